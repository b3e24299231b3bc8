/** Warnings on what was read, which no single row shows. */
import { isMonthlyExpiry, isTradingDay, settlementDate } from '../engine/market/calendar';
import { dayNumber, WEEKDAY, weekdayOf } from '../engine/market/calendarDates';
import { listed } from '../engine/market/remarks';
import type { IsoDate, RawQuote } from '../engine/market/types';
import { isVixExpiry } from './apply/times';
import { movesOf, TYPE_NAMES } from './smiles';

/** Excel turns a month typed as `Sep 26` or `Sep-2026` into the 26th or the 1st of it. */
export function unlistedExpiries(contracts: readonly Pick<RawQuote, 't' | 'problem' | 'expiry'>[]): string[] {
  const dated = new Set<IsoDate>();
  for (const { t, problem, expiry } of contracts)
    if (t === null && problem === null && expiry !== null) dated.add(expiry);
  const expiries = [...dated];
  const closed = expiries.filter((expiry) => !isTradingDay(settlementDate(expiry)));
  const isListed = (expiry: IsoDate): boolean =>
    isMonthlyExpiry(expiry) || isVixExpiry(expiry) || weekdayOf(dayNumber(expiry)) === WEEKDAY.friday;
  if (expiries.length > 1 && new Set(expiries.map((expiry) => expiry.slice(8))).size === 1 && !expiries.every(isListed))
    return [
      `Every expiry is on the same day of its month (${listed(expiries)}). If months were meant, write the dates in full.`,
    ];
  return closed.length > 0 ? [`The exchange is closed on ${listed(closed)}, so no option expires then.`] : [];
}

const ROWS_TO_CHECK = 4000;
const FEWEST_TO_JUDGE = 8;
/** Stale quotes break the slope here and there. This share of wrong steps means the wrong column. */
const SUSPICIOUS_SHARE = 0.4;

/** A last defence against columns that are not what their names say. */
export function wrongSlopes(quotes: readonly RawQuote[]): string[] {
  return (['C', 'P'] as const).flatMap((type) => {
    const wrong = type === 'C' ? 1 : -1;
    const moves = movesOf(quotes.slice(0, ROWS_TO_CHECK).filter((quote) => quote.type === type));
    const isWrong =
      moves.length >= FEWEST_TO_JUDGE &&
      moves.filter((move) => move === wrong).length >= SUSPICIOUS_SHARE * moves.length;
    const remedy = 'If they are vols, or of the other type, say so with columns.';
    return isWrong ? [`Prices of ${TYPE_NAMES[type]} ${wrong > 0 ? 'rise' : 'fall'} with the strike. ${remedy}`] : [];
  });
}
