import { priceBook } from '../../src/engine/book/book';
import { isFailed } from '../../src/engine/book/positions';
import type { PricedTrade, Trade } from '../../src/engine/book/types';
import type { UsedQuote } from '../../src/engine/market/types';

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

/** A spilled table's rows by column name. */
export function recordsOf([header, ...rows]: any[][]): Record<string, any>[] {
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

export function expectNear(actual: number, expected: number, relative: number) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(relative * Math.abs(expected));
}
