/** SPX's variance accrues slowly while the exchange is closed. Times are in years from the quotes. */
import { DAYS_PER_YEAR } from '../curves';
import { CLOSE_MINUTE } from '../market/calendar';
import { dayNumber, daysBetween, MINUTES_PER_DAY } from '../market/calendarDates';
import { isOpenDay, openDayOnOrBefore } from '../market/calendarHolidays';
import type { ListedExpiry, MarketData } from './types';

/** The share of the variance between two times that has accrued at a third between them. */
export type VarianceClock = (left: number, t: number, right: number) => number;

export const CALENDAR_CLOCK: VarianceClock = (left, t, right) => (t - left) / (right - left);

/** For VIX, whose total variance levels off as it reverts to its mean, and is smoother in ln t. From t = 0 it is linear. */
export const LOG_CLOCK: VarianceClock = (left, t, right) =>
  left > 0 ? Math.log(t / left) / Math.log(right / left) : t / right;

type Valuation = Pick<MarketData, 'date' | 'minute'>;

/** Over more days than this, closed days even out. */
const LONGEST_GAP = 70;

/** Variance accrues evenly from one close to the next, so a weekend's is spread from Friday's close to Monday's. */
export function tradingClock({ date, minute }: Valuation, closedDayShare: number): VarianceClock {
  if (date === null || closedDayShare === 1) return CALENDAR_CLOCK;
  const now = dayNumber(date) + (minute - CLOSE_MINUTE) / MINUTES_PER_DAY;
  const accrued = (from: number, to: number): number => {
    const [start, end] = [from * DAYS_PER_YEAR, to * DAYS_PER_YEAR];
    let sum = 0;
    for (let close = openDayOnOrBefore(Math.floor(now + start)), next = close; close - now < end; close = next) {
      do next++;
      while (!isOpenDay(next));
      const perDay = (1 + closedDayShare * (next - close - 1)) / (next - close);
      sum += perDay * (Math.min(end, next - now) - Math.max(start, close - now));
    }
    return sum;
  };
  return (left, t, right) =>
    (right - left) * DAYS_PER_YEAR > LONGEST_GAP
      ? CALENDAR_CLOCK(left, t, right)
      : accrued(left, t) / accrued(left, right);
}

const CLOSED_DAY_SHARES = [1, 0.6, 0.4, 0.25, 0.1];
/** With fewer expiries than this, a bend in the term structure would pass for a weekend. */
const FEWEST_EXPIRIES = 8;

/**
 * The share under which each expiry's at-the-money variance is best foretold by its two neighbours'. It is 1 where the
 * quotes' own t do not count every calendar day.
 * @param expiries in strictly rising order of t, each with its vol·√t at the money
 */
export function closedDayShareOf(
  valuation: Valuation,
  expiries: readonly (Pick<ListedExpiry, 't' | 'expiry'> & { readonly width: number })[],
): number {
  const { date } = valuation;
  const countsEveryDay = expiries.every(
    ({ t, expiry }) => date && expiry && Math.abs(t * DAYS_PER_YEAR - daysBetween(date, expiry)) < 2.5 + t,
  );
  if (!countsEveryDay || expiries.length < FEWEST_EXPIRIES) return 1;
  const errors = CLOSED_DAY_SHARES.map((share) => {
    const clock = tradingClock(valuation, share);
    return expiries.slice(1, -1).reduce((sum, { t, width }, i) => {
      const [left, right] = [expiries[i], expiries[i + 2]];
      const variance = left.width ** 2 + clock(left.t, t, right.t) * (right.width ** 2 - left.width ** 2);
      return sum + Math.abs(variance / width ** 2 - 1);
    }, 0);
  });
  return CLOSED_DAY_SHARES[errors.indexOf(Math.min(...errors))];
}
