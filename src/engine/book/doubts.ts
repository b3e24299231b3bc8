/** Terms of a trade that can be priced, but are more likely a mistake. Each is a warning in its row and beside the total. */
import { isMonthlyExpiry, isQuarterlyExpiry, isTradingDay, isVixExpiry, settlementDate } from '../market/calendar';
import { daysBetween } from '../market/calendarDates';
import { contractOf } from '../market/contracts';
import { contradictsDays } from '../market/contradictions';
import type { IsoDate, Market } from '../market/types';
import type { Mark, Trade } from './types';

/** As shares of the forward. A strike outside them is more likely of another contract. */
const LIKELY_STRIKES: Readonly<Record<Market, { least: number; most: number }>> = {
  SPX: { least: 0.15, most: 5 },
  VIX: { least: 0.05, most: 25 },
};
/** As a share of the forward. A cost that is further above the mark is more likely in dollars. */
const MOST_LOST: Readonly<Record<Market, number>> = { SPX: 0.3, VIX: 4 };
/** A realised vol under this is more likely a decimal that was taken for vol points. */
const LEAST_REALISED = 0.01;

/** Why its contract lists no such expiry, if it does not. */
function unlistedExpiry(trade: Trade, expiry: IsoDate): string | null {
  const { market, root, type } = trade;
  if (!isTradingDay(settlementDate(expiry))) return 'is no trading day; check its day and month';
  if (market === 'VIX') return isVixExpiry(expiry) ? null : 'is no day on which VIX settles; give its Wednesday';
  if (type === 'F') {
    const isListed = !contractOf(trade)?.onFuture || isQuarterlyExpiry(expiry);
    return isListed ? null : "is no quarterly future's; give the third Friday of its month";
  }
  const isMorningWeekly = root === 'SPX' && type !== 'V' && !isMonthlyExpiry(expiry);
  return isMorningWeekly ? 'is no monthly, yet the root SPX settles in the morning; a weekly has the root SPXW' : null;
}

/**
 * @param today the date of valuation
 * @param isQuoted whether the market's quotes have that very expiry
 */
export function timeDoubts(trade: Trade, today: IsoDate | null, isQuoted: boolean): string[] {
  const { t, expiry } = trade;
  if (expiry === null || today === null) return [];
  if (t !== null) {
    const days = daysBetween(today, expiry);
    const doubt = `t is used, but ${expiry} is ${days} days away; correct t, or remove its column`;
    return contradictsDays(t, days) ? [doubt] : [];
  }
  const reason = isQuoted && trade.type !== 'F' ? null : unlistedExpiry(trade, expiry);
  return reason ? [`expiry ${expiry} ${reason}`] : [];
}

export function strikeDoubts({ market }: Trade, strike: number, forward: number): string[] {
  const { least, most } = LIKELY_STRIKES[market];
  if (strike >= least * forward && strike <= most * forward) return [];
  const cure = market === 'SPX' ? 'its root, such as XSP' : 'its underlying';
  return [`strike ${strike} is far from the forward of ${forward.toFixed(0)}; check ${cure}`];
}

export function realisedDoubts({ realised }: Trade): string[] {
  if (!realised || realised >= LEAST_REALISED) return [];
  return [`realised is read as ${(100 * realised).toFixed(2)}%; write the whole column in one unit, such as 15%`];
}

export function costDoubts({ market, cost }: Trade, { price, forward }: Mark): string[] {
  if (!cost || cost <= price + MOST_LOST[market] * forward) return [];
  return [`cost ${cost} is far above the mark; it must be in points for one unit, not in dollars`];
}
