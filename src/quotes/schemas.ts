import type { Remarks } from '../engine/market/remarks';
import type { NamedGrid, Options } from './cells';
import { findTables, kindOf } from './infer/layout/tables';
import { allMappedColumns } from './options';
import { readQuotes } from './read';
import type { Schema } from './schema';
import { readTrades, TRADE_OPTION_NAMES } from './trades';

/** Whether there are positions, and no quotes. */
function holdsPositions(grids: readonly NamedGrid[], options: Options): boolean {
  const kinds = (purpose: 'quotes' | 'trades'): string[] =>
    grids.flatMap((grid) =>
      findTables(grid, grid.name ?? 'the range', { purpose, mapping: allMappedColumns(options) }).tables.map(kindOf),
    );
  return !kinds('quotes').includes('quotes') && kinds('trades').length > 0;
}

/** How each table would be read: as quotes and rates, or as trades where there are no quotes. `columns` serves either. */
export function readSchemas(grids: readonly NamedGrid[], options: Options = {}): Remarks & { schemas: Schema[] } {
  const asTrades = Object.entries(TRADE_OPTION_NAMES).map(([key, alias]) => [
    key,
    options[key] ?? options[alias] ?? '',
  ]);
  const { tables, curves, notes, warnings } = holdsPositions(grids, options)
    ? { ...readTrades(grids, { ...options, ...Object.fromEntries(asTrades) }), curves: [] }
    : readQuotes(grids, options);
  return { schemas: [...tables, ...curves].map(({ schema }) => schema), notes, warnings };
}
