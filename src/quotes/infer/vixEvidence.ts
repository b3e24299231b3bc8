import { isMonthlyVixExpiry } from '../../engine/market/calendar';
import { dayNumber, daysBetween, WEEKDAY, weekdayOf } from '../../engine/market/calendarDates';
import type { IsoDate } from '../../engine/market/types';
import { rowName } from '../apply/entries';
import { expiryStamp, timeReader, type Times } from '../apply/times';
import type { TableSchema } from '../schema';
import { needs, readerOf, warn, type Observation, type TableContext } from './tableContext';

/** Some funds have Wednesday expiries too, but list them only about two weeks ahead. */
const FURTHEST_FUND_WEDNESDAY = 21;
/** A few mistyped dates are no evidence. */
const MOST_ODD_SHARE = 0.1;

/** VIX expires on a Wednesday, or on the Tuesday before because of a holiday. */
function isVixWeekday(expiry: IsoDate): boolean {
  const weekday = weekdayOf(dayNumber(expiry));
  return weekday === WEEKDAY.wednesday || weekday === WEEKDAY.tuesday;
}

function isListedOnlyForVix({ date, expiry }: Times): boolean {
  if (expiry === null || (date !== null && daysBetween(date, expiry) <= FURTHEST_FUND_WEDNESDAY)) return false;
  return isMonthlyVixExpiry(expiry);
}

/**
 * Many stocks and funds trade at VIX's level, and some have VIX in their names, so a guess must agree with VIX's
 * calendar. A guess by level that the calendar contradicts is refused, and one that it cannot confirm gets a warning.
 * @param guessed taken to be VIX's, although neither their own cells nor an option say so
 * @returns the trades that the calendar contradicts
 */
export function checkVixGuess(
  context: TableContext,
  guessed: readonly Observation[],
  by: 'title' | 'level',
  schema: Pick<TableSchema, 'decimals' | 'dating' | 'expiries'>,
): TableSchema['faults'] {
  if (guessed.length === 0) return [];
  const readTimes = timeReader(schema);
  // A bare month, or a place in line, was given its day by the guess itself.
  const dated = guessed
    .filter((each) => (expiryStamp(each, schema.expiries.given)?.form ?? 'month') !== 'month')
    .map((each) => ({ row: each.row, ...readTimes(readerOf(each, schema.decimals), each.contract) }))
    .filter(({ expiry }) => expiry !== null);
  const odd = dated.filter(({ expiry }) => !isVixWeekday(expiry ?? ''));
  const isContradicted = odd.length > MOST_ODD_SHARE * dated.length;
  const faultOf = ({ expiry }: Times): string => `${expiry} is no VIX expiry`;
  if (by === 'title') {
    if (isContradicted)
      warn(context, `The title names VIX, but ${faultOf(odd[0])}. Set underlying if this is a fund.`, 'underlying');
  } else if (context.purpose === 'trades') {
    return odd.map((each) => ({
      row: each.row,
      problem: `${rowName(each.row)} does not name its underlying, and ${faultOf(each)}`,
    }));
  } else if (isContradicted) {
    const fault = `does not name its underlying: its strikes could be VIX's, but ${faultOf(odd[0])}; set underlying to its ticker`;
    throw needs(context, fault, 'underlying');
  } else if (!dated.some(isListedOnlyForVix)) {
    const sentence =
      "Only the size of the strikes says that these are VIX's. Set underlying, to VIX or to their own ticker.";
    warn(context, sentence, 'underlying');
  }
  return [];
}
