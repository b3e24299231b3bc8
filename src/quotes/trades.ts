import type { Trade } from '../engine/book/types';
import { groupBy } from '../engine/groupBy';
import { listed } from '../engine/market/remarks';
import { applyTrades } from './apply/trades';
import type { NamedGrid, Options } from './cells';
import { unlistedExpiries } from './checks';
import { inferSchemas } from './infer';
import { isPerTable } from './options';
import type { TablesRead } from './read';
import { Log } from './remarks';
import { summaryOf } from './summary';

export interface TradesRead extends TablesRead {
  /** One for each row that counts, in order. A row that cannot be read has its `problem`. */
  readonly trades: readonly Trade[];
}

/** The options that hold for a book as they do for its quotes. The others describe the quotes' own tables. */
const SHARED_OPTIONS = ['date', 'dateorder', 'datesystem', 'decimal'];
/** A book's own options, and those of quotes that they stand for. */
export const TRADE_OPTION_NAMES = { tradecolumns: 'columns', tradeskiprows: 'skiprows', tradeprofile: 'profile' };

/** Two tables that list one contract may be a position and the trades behind it, or one account on two days. */
function warnOfOverlap(tables: readonly { name: string; trades: readonly Trade[] }[], log: Log): void {
  const held = tables.flatMap(({ name, trades }) =>
    trades.flatMap((trade) => (trade.problem === null ? { name, trade } : [])),
  );
  const contracts = groupBy(held, ({ trade: { underlying, expiry, t, strike, type } }) =>
    [underlying, expiry, t, strike, type].join(),
  );
  const shared = [...contracts.values()].find((rows) => rows.some(({ name }) => name !== rows[0].name));
  const names = [...new Set(shared?.map(({ name }) => name))];
  if (shared)
    log.warn(`The same contracts are in ${listed(names)}, and are added up. If one repeats another, leave it out.`);
}

/**
 * Tables of positions or transactions, read as quotes are. The notes say which columns gave the size and the sign.
 * @param options `tradeColumns`, `tradeSkipRows` and `tradeProfile` do for it what `columns`, `skipRows` and `profile` do for quotes
 */
export function readTrades(grids: readonly NamedGrid[], options: Options = {}): TradesRead {
  const shared = Object.entries(options).filter(([key, value]) => SHARED_OPTIONS.includes(key) && !isPerTable(value));
  const own = Object.entries(TRADE_OPTION_NAMES).map(([key, alias]) => [alias, options[key] ?? '']);
  const log = new Log();
  const inferred = inferSchemas(grids, Object.fromEntries([...shared, ...own]), 'trades', log);
  const tables = inferred.tables.map((table) => {
    const { place } = table.schema;
    const trades = applyTrades(grids[place.grid], table.schema);
    for (const warning of unlistedExpiries(trades)) log.warn(warning, place);
    return { name: place.name, trades, summary: summaryOf(table, trades) };
  });
  warnOfOverlap(tables, log);
  return {
    trades: tables.flatMap(({ trades }) => trades),
    tables: tables.map(({ summary }) => summary),
    failures: inferred.failures,
    ...log.told(tables.length + inferred.failures.length),
  };
}
