/** How good a market is, measured through its text and the worksheet functions. The tests and the benchmark share it. */
import { prepareQuotes } from '../../src/engine/market/prepare';
import { hasSpread } from '../../src/engine/market/smile';
import type { Expiry, Market, Quote, QuoteSet, RawQuote } from '../../src/engine/market/types';
import type { Model } from '../../src/engine/models/types';
import { markMarket } from '../../src/engine/surface/build';
import { soundQuotes } from '../../src/engine/surface/quotedSmile';
import { call, column } from '../functions/support';
import { steps } from '../market/fixtures';

export const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** One cell, by the quote's own date and root. */
export function markOf(market: string, { raw, type }: Quote): number {
  const [t, side] = [`${raw.expiry} ${raw.root ?? ''}`, type === 'C' ? 'CALL' : 'PUT'];
  return raw.market === 'SPX'
    ? call(`PRICE_${side}`, market, null, raw.strike, t)
    : call(`VIX_${side}`, market, raw.strike, t);
}

/** An error counts as outside. */
export function shareInside(market: string, quotes: readonly Quote[], side: Market): number {
  const own = quotes.filter(({ raw }) => raw.market === side);
  return mean(
    own.map((quote) => [markOf(market, quote)].filter((x) => x >= (quote.bid ?? 0) && x <= quote.ask!).length),
  );
}

const liveOptions = ({ expiries }: QuoteSet) =>
  expiries.flatMap(({ quotes }) => quotes).filter(({ type }) => type !== 'F');

/** In the money too. */
export const twoSided = (quotes: QuoteSet) =>
  liveOptions(quotes).filter((quote) => hasSpread(quote) && quote.bid > 0 && quote.reason !== 'arbitrage');

export const unbid = (quotes: QuoteSet) => liveOptions(quotes).filter(({ reason, ask }) => reason === 'no bid' && ask);

/** The quotes without every fifth strike, and the options out of the money that were taken out. */
export function withoutFifths(raws: readonly RawQuote[], offset: number) {
  const held: Quote[] = [];
  const removed = new Set<RawQuote>();
  for (const expiry of prepareQuotes(raws).expiries) {
    const fifths = soundQuotes(expiry).filter((_, i) => i % 5 === offset);
    const strikes = new Set<number | null>(fifths.map(({ raw }) => raw.strike));
    held.push(...fifths);
    for (const { raw } of expiry.quotes) if (strikes.has(raw.strike)) removed.add(raw);
  }
  return { held, quotes: prepareQuotes(raws.filter((raw) => !removed.has(raw))) };
}

const RATIOS = steps(0.2, 3, 0.01);

/**
 * The worst breach of each bound over these days and K/F from 0.2 to 3, per unit of the discounted forward. None is
 * above 0 on a surface with no arbitrage, but for rounding.
 */
export function arbitrageOf(market: string, side: Market, days: readonly number[]) {
  const worst = { negative: 0, vertical: 0, butterfly: 0, parity: 0, calendar: 0 };
  const breach = (bound: keyof typeof worst, size: number) => (worst[bound] = Math.max(worst[bound], size));
  let earlier: number[] | undefined;
  for (const t of days.map((day) => day / 365)) {
    const prices = (type: string, strikes: any[]): number[] => {
      const args = [column(...strikes), t];
      return (
        side === 'SPX' ? call(`PRICE_${type}`, market, null, ...args) : call(`VIX_${type}`, market, ...args)
      ).flat();
    };
    const strikes = RATIOS.map((ratio) => `${100 * ratio}%F`);
    const [calls, puts] = [prices('CALL', strikes), prices('PUT', strikes)];
    const unit = (calls[0] - puts[0]) / (1 - RATIOS[0]);
    RATIOS.forEach((ratio, i) => {
      breach('negative', -Math.min(calls[i], puts[i]) / unit);
      breach('parity', Math.abs((calls[i] - puts[i]) / unit - (1 - ratio)));
      if (i > 0) breach('vertical', Math.max(calls[i] - calls[i - 1], puts[i - 1] - puts[i]) / unit);
      if (i > 1) breach('butterfly', (2 * calls[i - 1] - calls[i - 2] - calls[i]) / unit);
      if (earlier && side === 'SPX') breach('calendar', earlier[i] - calls[i] / unit);
    });
    earlier = calls.map((price) => price / unit);
  }
  return worst;
}

/** From a minute to ten years, each a tenth more than the last. */
export const MANY_DAYS = steps(0, 162, 1).map((i) => 1.1 ** i / 1440);

export const interiorExpiries = ({ expiries }: QuoteSet, side: Market) =>
  expiries.filter((one) => one.market === side && one.used.length > 0).slice(1, -1);

export const without = (quotes: QuoteSet, isOut: (expiry: Expiry) => boolean): QuoteSet => ({
  ...quotes,
  expiries: quotes.expiries.filter((expiry) => !isOut(expiry)),
});

/**
 * With these expiries taken out together, the mean vol errors of each one's marks and of the bare model, and the error
 * of its forward in points. A price with no vol misses by the whole of the quote's.
 */
export function missingExpiryErrors(model: Model, quotes: QuoteSet, missing: readonly Expiry[]) {
  const market = markMarket(
    model,
    without(quotes, (expiry) => missing.includes(expiry)),
  );
  const bare = call('MODEL', market.text);
  return missing.map(({ market: side, t, forward, used }) => {
    const strikes = column(...used.map(({ raw }) => raw.strike));
    const errorOf = (source: string, ...carry: number[]) => {
      const vols =
        side === 'VIX'
          ? call('VIX_IV', source, strikes, t, forward)
          : call('IMPLIED_VOL', source, source === bare ? forward : null, strikes, t, ...carry);
      return mean(used.map(({ iv }, i) => Math.abs((Number(vols[i][0]) || 0) - iv)));
    };
    const forwardError = Math.abs(market.at(side, t).forward - forward);
    return { marked: errorOf(market.text), model: errorOf(bare, 0, 0), forward: forwardError };
  });
}
