import {
  isMonthlyExpiry,
  isOldSaturday,
  isTradingDay,
  settlementDate,
  tradingDayOnOrBefore,
} from '../../engine/market/calendar';
import { addDays, dayNumber, daysBetween, WEEKDAY, weekdayOf } from '../../engine/market/calendarDates';
import type { IsoDate, Market } from '../../engine/market/types';
import { dateOf, expiryOf, lacksYear, USUAL_READING, type DateReading } from '../values/dates';
import type { Stamp } from '../values/stamps';
import { needs, note, warn, type TableContext } from './tableContext';

/** The dates of one row, with whatever else bears on them. */
export interface Sighting {
  readonly row: number;
  readonly market: Market;
  readonly date: Stamp | null;
  /** A download may be stamped on a day when the exchange is closed. */
  readonly isDateFromTitle: boolean;
  readonly expiry: Stamp | null;
  readonly symbolExpiry: Stamp | null;
  /** Days to expiry, roughly, where the table gives them. */
  readonly days: number | null;
}

/** How badly a reading fits, from the gravest kind of fault to the lightest. */
interface Trial {
  readonly reading: DateReading;
  readonly outcome: string;
  readonly faults: readonly [impossible: number, contradictory: number, unusual: number];
}

const LONGEST_LISTING_DAYS = 6.5 * 365;
/** Beyond this, only Fridays and the ends of months are listed. */
const DAILY_EXPIRIES_DAYS = 70;

function isUsualExpiry(expiry: IsoDate, today: IsoDate | null, market: Market): boolean {
  const settles = settlementDate(expiry);
  const weekday = weekdayOf(dayNumber(settles));
  if (weekdayOf(dayNumber(expiry)) === WEEKDAY.saturday) return isOldSaturday(expiry);
  if (market === 'VIX') return weekday === WEEKDAY.tuesday || weekday === WEEKDAY.wednesday;
  if (weekday === WEEKDAY.friday || isMonthlyExpiry(expiry) || !isTradingDay(addDays(settles, 1))) return true;
  const monthEnd = addDays(`${addDays(`${settles.slice(0, 8)}28`, 4).slice(0, 8)}01`, -1);
  return (
    settles === tradingDayOnOrBefore(monthEnd) || today === null || daysBetween(today, settles) <= DAILY_EXPIRIES_DAYS
  );
}

function isContradictory(
  sighting: Sighting,
  today: IsoDate | null,
  expiry: IsoDate | null,
  reading: DateReading,
): boolean {
  const { symbolExpiry, market, days, isDateFromTitle } = sighting;
  if (today !== null && !isDateFromTitle && !isTradingDay(today)) return true;
  if (expiry === null) return false;
  const bySymbol = symbolExpiry && expiryOf(symbolExpiry, reading, today, market);
  if (!isTradingDay(settlementDate(expiry)) || (bySymbol && Math.abs(daysBetween(expiry, bySymbol)) > 2)) return true;
  const span = today === null ? 0 : daysBetween(today, expiry);
  const isOffGivenDays = today !== null && days !== null && Math.abs(span - days) > Math.max(4, 0.1 * days);
  return span < 0 || span > LONGEST_LISTING_DAYS || isOffGivenDays;
}

function tryReading(reading: DateReading, sightings: readonly Sighting[]): Trial {
  const faults: [number, number, number] = [0, 0, 0];
  const outcomes = sightings.map((sighting) => {
    const today = sighting.date && dateOf(sighting.date, reading);
    const expiry = sighting.expiry && expiryOf(sighting.expiry, reading, today, sighting.market);
    const isUnread = sighting.expiry && !expiry && (today !== null || !lacksYear(sighting.expiry));
    if ((sighting.date && !today) || isUnread) faults[0]++;
    else if (isContradictory(sighting, today, expiry, reading)) faults[1]++;
    else if (expiry && !isUsualExpiry(expiry, today, sighting.market)) faults[2]++;
    return `${today} ${expiry}`;
  });
  return { reading, faults, outcome: outcomes.join() };
}

const countFaults = ({ faults }: Trial): number => faults[0] + faults[1] + faults[2];
/** One reading beats another that has this many times its faults, so that a stray row does not decide. */
const CLEAR_MARGIN = 4;

/** The trials that no other clearly beats. */
function survivors(trials: readonly Trial[]): Trial[] {
  let left = trials.filter((trial, index) => trials.findIndex(({ outcome }) => outcome === trial.outcome) === index);
  for (const kind of [0, 1, 2]) {
    const weight = ({ faults }: Trial): number => faults.slice(0, kind + 1).reduce((sum, count) => sum + count);
    const least = Math.min(...left.map(weight));
    left = left.filter((trial) => weight(trial) === least || weight(trial) < CLEAR_MARGIN * least);
  }
  return left;
}

const ORDER_NAMES = { mdy: 'month first', dmy: 'day first', ymd: 'year first' } as const;

function ambiguity(context: TableContext, [one, other]: readonly Trial[], sightings: readonly Sighting[]): Error {
  const isOfOrder = one.reading.order !== other.reading.order;
  for (const { row, date, expiry, market } of sightings) {
    for (const stamp of [date, expiry].filter((each) => each !== null)) {
      const [first, second] = [one, other].map(({ reading }) =>
        expiryOf(stamp, reading, date && dateOf(date, reading), market),
      );
      if (first === second) continue;
      const doubt = first && second ? `which may be ${first} or ${second}` : 'and other dates in the opposite order';
      const fault = `has "${stamp.text}" in row ${row + 1}, ${doubt}; `;
      const orders = [one.reading.order, other.reading.order];
      if (isOfOrder)
        return needs(context, `${fault}set dateOrder=${orders.join(' or dateOrder=')}`, 'dateOrder', orders);
      return needs(context, `${fault}write the expiries with their day and year`, 'expiry');
    }
  }
  return needs(context, 'has dates that can be read in two ways; set dateOrder', 'dateOrder', ['mdy', 'dmy']);
}

/** Excel turns text into a date only where the text fits its own order, and leaves the rest as text. */
function mayBeSwapped(stamps: readonly Stamp[]): boolean {
  const texts = stamps.filter((stamp) => stamp.form === 'numeric');
  const serials = stamps.filter((stamp) => stamp.form === 'serial');
  const canSwap = (stamp: Stamp): boolean => dateOf(stamp, { ...USUAL_READING, isSwapped: true }) !== null;
  return (
    texts.length > 0 &&
    serials.length > 0 &&
    serials.every(canSwap) &&
    texts.every(({ first, second }) => Math.max(first, second) > 12)
  );
}

/** A reading that people rarely mean wins only by fitting perfectly where the usual one fails in this share of rows. */
const SHARE_FOR_1904 = 0.2;

function reconsider(
  context: TableContext,
  usual: Trial,
  stamps: readonly Stamp[],
  sightings: readonly Sighting[],
): DateReading {
  const { reading } = usual;
  if (mayBeSwapped(stamps)) {
    const swapped = tryReading({ ...reading, isSwapped: true }, sightings);
    const cause = 'Some dates are text and some are Excel dates';
    if (countFaults(swapped) === 0 && countFaults(usual) > 0) {
      warn(context, `${cause} whose day and month Excel swapped on pasting. They are swapped back.`);
      return swapped.reading;
    }
    if (swapped.outcome !== usual.outcome && countFaults(swapped) <= countFaults(usual)) {
      warn(context, `${cause}. Check that Excel did not swap their day and month on pasting.`);
    }
  }
  const isDoubtful = countFaults(usual) >= Math.max(1, SHARE_FOR_1904 * sightings.length);
  if (context.options.dateSystem || !isDoubtful || !stamps.some(({ form }) => form === 'serial')) return reading;
  const other = tryReading({ ...reading, system: 1904 }, sightings);
  if (countFaults(other) > 0) return reading;
  note(
    context,
    'Serial dates are read in the 1904 system, in which they fit the expiry calendar. Set dateSystem to change that.',
    'dateSystem',
  );
  return other.reading;
}

/**
 * How to read a table's dates, from all of them together and the expiry calendar; a NeedsOption if that leaves a doubt.
 * A book may get a second reading, of `Sep 26` as a month, since no option settles that and only those rows are in doubt.
 * @param earlier the order that an earlier table on the same sheet settled
 */
export function chooseReading(
  context: TableContext,
  sightings: readonly Sighting[],
  earlier?: DateReading['order'],
): [DateReading, DateReading?] {
  const { dateOrder, dateSystem = 1900 } = context.options;
  const stamps = sightings.flatMap(({ date, expiry }) => [date, expiry]).filter((stamp) => stamp !== null);
  const numeric = stamps.filter((stamp) => stamp.form === 'numeric');
  const hasShort = stamps.some((stamp) => stamp.form === 'short' && stamp.mayBeYear);
  const orders = dateOrder ? [dateOrder] : numeric.length > 0 ? (['mdy', 'dmy'] as const) : (['mdy'] as const);
  const trials = (candidates: readonly DateReading['order'][]): Trial[] =>
    candidates.flatMap((order) =>
      (hasShort ? [false, true] : [false]).map((shortIsMonth) =>
        tryReading({ order, system: dateSystem, isSwapped: false, shortIsMonth }, sightings),
      ),
    );
  let left = survivors(trials(orders));
  if (!dateOrder && numeric.length > 0 && numeric.every(({ last }) => last <= 31)) {
    // 23-02-15 may well have its year first. With slashes or points that is rare, so it must also fit better.
    const [yearFirst] = trials(['ymd']);
    const hasDashes = numeric.every(({ text }) => text.includes('-'));
    if (hasDashes || left[0].faults[0] + left[0].faults[1] > 0) left = survivors([...left, yearFirst]);
    else if (countFaults(yearFirst) === 0 && countFaults(left[0]) > 0) left.push(yearFirst);
  }
  const customary = numeric.length > 0 && numeric.every(({ text }) => text.includes('.')) ? 'dmy' : earlier;
  const isMixed = left.some(({ faults }) => faults[0] > 0);
  if (!isMixed && left.some(({ reading }) => reading.order === customary))
    left = left.filter(({ reading }) => reading.order === customary);
  const [chosen, rival] = left;
  const isOfRows = context.purpose === 'trades' && left.every(({ reading }) => reading.order === chosen.reading.order);
  if (left.length > 1 && !isOfRows) throw ambiguity(context, left, sightings);
  if (numeric.length > 0 && !dateOrder)
    note(context, `Dates such as ${numeric[0].text} are read ${ORDER_NAMES[chosen.reading.order]}.`, 'dateOrder');
  return [reconsider(context, chosen, stamps, sightings), rival?.reading];
}
