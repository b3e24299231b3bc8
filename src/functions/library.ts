/** What the library adds to the engine: options as an object, checked as a formula's are. */
import type { VendorPoint } from '../engine/book/vendor';
import type { QuoteSet } from '../engine/market/types';
import type { MarkedMarket } from '../engine/surface/market';
import type { Grid } from '../quotes/cells';
import { loadQuoteSet } from '../quotes/load';
import { QUOTE_OPTIONS, type QuoteOption } from '../quotes/options';
import { readSchemas as schemasOf } from '../quotes/schemas';
import { readTrades as readTradeTables, type TradesRead } from '../quotes/trades';
import { optionsArgument } from './arguments/options';
import { keysOf, TRADE_TABLE_OPTIONS } from './book/inputs';
import { readVendorPoints } from './book/verifyTable';

export type QuoteOptions = { readonly [Key in QuoteOption]?: string | number };

/** One day's market from tables in any layout that a cell accepts. */
export function readQuoteSet(tables: readonly Grid[], options: QuoteOptions = {}): QuoteSet {
  return loadQuoteSet(tables, optionsArgument(Object.entries(options), QUOTE_OPTIONS));
}

export type TradeOptions = QuoteOptions & {
  readonly [Key in (typeof TRADE_TABLE_OPTIONS)[number]['key']]?: string;
};

const TRADE_KEYS = keysOf(TRADE_TABLE_OPTIONS);

/** How each table would be read, as plain data: quotes and rates, or else positions. */
export function readSchemas(tables: readonly Grid[], options: TradeOptions = {}): ReturnType<typeof schemasOf> {
  return schemasOf(tables, optionsArgument(Object.entries(options), TRADE_KEYS));
}

/** Positions from tables in any layout that a cell accepts, with what the reader inferred and doubts. */
export function readTrades(tables: readonly Grid[], options: TradeOptions = {}): TradesRead {
  return readTradeTables(tables, optionsArgument(Object.entries(options), TRADE_KEYS));
}

/** Another source's prices or vols of the market's day: quotes, trades with marks, or grids. */
export function readVendor(
  market: MarkedMarket,
  tables: readonly Grid[],
  options: TradeOptions = {},
): { points: readonly VendorPoint[]; warnings: readonly string[] } {
  return readVendorPoints(market, tables, optionsArgument(Object.entries(options), TRADE_KEYS));
}
