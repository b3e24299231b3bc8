import { DAYS_PER_YEAR } from '../curves';
import { isTradingDay, settlementDate } from '../market/calendar';
import { addDays, daysBetween } from '../market/calendarDates';
import type { IsoDate } from '../market/types';

/** An SPX expiry's place in time. */
export interface Moment {
  readonly t: number;
  readonly expiry: IsoDate | null;
}

/** The share of the variance between two expiries that has accrued at a third between them. */
export type MarketClock = (left: Moment, middle: Moment, right: Moment) => number;

/** What a closed day's variance may be, as a share of an open day's. */
const CLOSED_DAY_SHARES = [1, 0.6, 0.4, 0.25, 0.1];
/** Over more days than this, closed days even out. */
const LONGEST_GAP = 70;
/** With fewer expiries than this, a bend in the term structure would pass for a weekend. */
const FEWEST_EXPIRIES = 8;

/** Open and closed days from one moment to a later one; null unless their t count every calendar day. */
function daysSpanned(from: Moment, to: Moment): { open: number; closed: number } | null {
  if (from.expiry === null || to.expiry === null) return null;
  const start = settlementDate(from.expiry);
  const dates = daysBetween(start, settlementDate(to.expiry));
  const days = (to.t - from.t) * DAYS_PER_YEAR;
  if (days > LONGEST_GAP || Math.abs(days - dates) > 1.1) return null;
  let closed = 0;
  for (let day = 1; day < dates; day++) if (!isTradingDay(addDays(start, day))) closed++;
  return { open: Math.max(days - closed, 0), closed };
}

function shareOfWay(left: Moment, middle: Moment, right: Moment): (closedDayShare: number) => number {
  const [before, after] = [daysSpanned(left, middle), daysSpanned(middle, right)];
  if (!before || !after) return () => (middle.t - left.t) / (right.t - left.t);
  return (share) =>
    (before.open + share * before.closed) / (before.open + after.open + share * (before.closed + after.closed));
}

/**
 * SPX variance accrues slowly while the exchange is closed. How slowly is read from the quotes: the pace under which each
 * expiry's at-the-money variance is best foretold by its two neighbours'.
 * @param expiries in strictly rising order of t, each with its total variance at the money
 */
export function marketClock(expiries: readonly (Moment & { readonly variance: number })[]): MarketClock {
  const errors = CLOSED_DAY_SHARES.map(() => 0);
  for (let i = 1; i < expiries.length - 1; i++) {
    const [left, middle, right] = expiries.slice(i - 1, i + 2);
    const share = shareOfWay(left, middle, right);
    CLOSED_DAY_SHARES.forEach((pace, j) => {
      errors[j] += Math.abs((left.variance + share(pace) * (right.variance - left.variance)) / middle.variance - 1);
    });
  }
  const pace = expiries.length < FEWEST_EXPIRIES ? 1 : CLOSED_DAY_SHARES[errors.indexOf(Math.min(...errors))];
  return (left, middle, right) => shareOfWay(left, middle, right)(pace);
}
