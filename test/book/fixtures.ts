import { positionsOn, priceBook } from '../../src/engine/book/book';
import { markOf, modelMark } from '../../src/engine/book/marks';
import { isFailed } from '../../src/engine/book/positions';
import type { PricedTrade, Trade } from '../../src/engine/book/types';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { Expiry, Market, QuoteSet, RawQuote, UsedQuote } from '../../src/engine/market/types';
import type { Model } from '../../src/engine/models/types';

/** On the sample's expiries. */
export const MIXED_BOOK = [
  ['underlying', 'root', 'expiry', 'strike', 'type', 'quantity'],
  ['SPX', 'SPX', '2026-03-20', 4900, 'P', 10],
  ['SPX', 'SPX', '2026-03-20', 4600, 'P', -10],
  ['SPX', 'SPX', '2026-06-18', 5400, 'C', -5],
  ['VIX', 'VIX', '2026-03-18', 22, 'C', 100],
  ['VIX', 'VIX', '2026-03-18', 30, 'C', -100],
  ['VIX', 'VIX', '2026-03-18', '', 'F', -2],
];

export function trade(fields: Partial<Trade>): Trade {
  const underlying = fields.underlying ?? 'SPX';
  const blanks = {
    root: null,
    date: null,
    expiry: null,
    t: null,
    strike: null,
    multiplier: null,
    price: null,
    problem: null,
  };
  const market = underlying === 'VIX' ? 'VIX' : 'SPX';
  return { source: { table: 0, row: 0, column: 0 }, ...blanks, market, underlying, type: 'C', quantity: 1, ...fields };
}

export function tradeIn({ raw: { underlying, root, expiry, strike }, type }: UsedQuote): Trade {
  return trade({ underlying, root, expiry, strike, type });
}

/** The rows of a book in which no trade may fail. */
export function pricedRows(...args: Parameters<typeof priceBook>): PricedTrade[] {
  return priceBook(...args).rows.map((row) => {
    if (isFailed(row)) throw row.error;
    return row;
  });
}

/** Marks and the raw model's prices, without the cost of their Greeks. */
export function marksOf(model: Model, trades: readonly Trade[], quotes: QuoteSet) {
  const positions = positionsOn(model, trades, quotes, {});
  const marks = positions.map((position) => {
    const { price, iv } = modelMark(position, positions.market, position.expiry.carry.modelForward);
    return { ...markOf(position, positions.market), modelPrice: price, modelIv: iv };
  });
  return marks.map((mark) => {
    if (isFailed(mark)) throw mark.error;
    return mark;
  });
}

/** A spilled table's rows by column name. */
export function recordsOf([header, ...rows]: any[][]): Record<string, any>[] {
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

export function expectNear(actual: number, expected: number, relative: number) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(relative * Math.abs(expected));
}

/** With every fifth strike taken out of the quotes, the share of those options that is marked inside its spread. */
export function insideSpreadShares(model: Model, raws: readonly RawQuote[], offset: number): Record<Market, number> {
  const held: UsedQuote[] = [];
  const removed = new Set<RawQuote>();
  for (const { used, quotes } of prepareQuotes(raws).expiries) {
    const fifths = used.filter((_, i) => i % 5 === offset);
    const strikes = new Set<number | null>(fifths.map(({ raw }) => raw.strike));
    held.push(...fifths);
    for (const { raw } of quotes) if (strikes.has(raw.strike)) removed.add(raw);
  }
  const marks = marksOf(model, held.map(tradeIn), prepareQuotes(raws.filter((raw) => !removed.has(raw))));
  const shareIn = (market: Market) => {
    const inside = held.flatMap(({ raw, bid, ask }, i) =>
      raw.market === market ? [marks[i].price >= bid! && marks[i].price <= ask!] : [],
    );
    return inside.filter(Boolean).length / inside.length;
  };
  return { SPX: shareIn('SPX'), VIX: shareIn('VIX') };
}

const interiorExpiries = ({ expiries }: QuoteSet, market: Market) =>
  expiries.filter((one) => one.market === market && one.used.length > 0).slice(1, -1);

/** The mark of one expiry's VIX future, with that expiry taken out of the quotes. */
export function missingFuture(model: Model, quotes: QuoteSet, { expiry }: Pick<Expiry, 'expiry'>): number {
  const expiries = quotes.expiries.filter((one) => one.market === 'SPX' || one.expiry !== expiry);
  return marksOf(model, [trade({ underlying: 'VIX', expiry, type: 'F' })], { ...quotes, expiries })[0].price;
}

export const vixAlone = (quotes: QuoteSet): QuoteSet => ({
  ...quotes,
  expiries: quotes.expiries.filter(({ market }) => market === 'VIX'),
});

/** With each interior VIX expiry taken out in turn, the mean error of its future's mark, in points. */
export function missingFutureError(model: Model, quotes: QuoteSet): number {
  const errors = interiorExpiries(quotes, 'VIX').map((one) =>
    Math.abs(missingFuture(model, quotes, one) - one.forward),
  );
  return errors.reduce((sum, error) => sum + error, 0) / errors.length;
}

/**
 * With each interior expiry of one market taken out in turn, the mean vol errors of its marks and of the raw model.
 * A price with no vol has no time value, so it misses by the whole of the quote's vol.
 */
export function missingExpiryErrors(model: Model, quotes: QuoteSet, market: Market, stride = 1) {
  return interiorExpiries(quotes, market)
    .filter((_, i) => i % stride === 0)
    .map(({ expiry, used }) => {
      const expiries = quotes.expiries.filter((one) => one.market !== market || one.expiry !== expiry);
      const marks = marksOf(model, used.map(tradeIn), { ...quotes, expiries });
      const meanError = (field: 'iv' | 'modelIv') =>
        used.reduce((sum, { iv }, i) => sum + Math.abs((marks[i][field] ?? 0) - iv), 0) / used.length;
      return { expiry, marked: meanError('iv'), model: meanError('modelIv') };
    });
}
