import { REASON } from '../market/reasons';
import { hasSpread, hasVol } from '../market/smile';
import type { Expiry } from '../market/types';
import { optionName } from './calendarSpreads';
import { presentMark } from './expiryFit';
import type { MarkedMarket } from './market';
import { soundQuotes } from './quotedSmile';
import type { StoredMarks } from './types';

/** A quote is far from its mark where that lies this many of its spreads outside it, and this share of the forward. */
const FAR_OFF = { spreads: 2, least: 2e-5 };

/** Counts the sound quotes that are marked inside their spreads, and names any quote far from its mark, the worst first. */
export function audit(
  market: MarkedMarket,
  expiries: readonly Expiry[],
): Pick<StoredMarks, 'quotes' | 'inside'> & { far: string[] } {
  const far: { name: string; gap: number }[] = [];
  let [quotes, inside] = [0, 0];
  for (const expiry of expiries) {
    const offenders = expiry.quotes.filter(hasVol).filter(({ reason }) => reason === REASON.arbitrage);
    for (const quote of [...soundQuotes(expiry), ...offenders].filter(hasSpread)) {
      const mark = presentMark(quote, market.at(expiry.market, expiry.t).slice);
      const gap = Math.max(quote.bid - mark, mark - quote.ask);
      if (gap > Math.max(FAR_OFF.spreads * (quote.ask - quote.bid), FAR_OFF.least * expiry.forward)) {
        far.push({ name: optionName(expiry, quote), gap });
      }
      if (quote.reason === REASON.arbitrage) continue;
      quotes++;
      if (gap <= 0) inside++;
    }
  }
  return { quotes, inside, far: far.sort((left, right) => right.gap - left.gap).map(({ name }) => name) };
}
