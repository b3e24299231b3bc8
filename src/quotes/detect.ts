import type { Grid } from './cells';
import { findTables, kindOf } from './infer/layout/tables';
import { outlineOf, type Extent, type TableOutline } from './infer/outline';

const SEARCH = { purpose: 'quotes', mapping: [] } as const;

/**
 * The tables of quotes in a sheet's cells, without reading their values. Lists of trades, and what QUOTES, CHECK or BOOK
 * spilled, are not among them.
 */
export function findQuoteTables(grid: Grid): TableOutline[] {
  const { tables } = findTables(grid, 'the sheet', SEARCH);
  return tables.filter((table) => kindOf(table) === 'quotes').map((table) => outlineOf(table));
}

/** Where a sheet has rates by tenor, from their header down to the next one. */
export function findCurveTables(grid: Grid): Extent[] {
  return findTables(grid, 'the sheet', SEARCH).curves.map(({ region: { row, end, from, to }, pastedColumn }) => ({
    row,
    rows: end - row,
    column: pastedColumn ?? from,
    columns: pastedColumn === null ? to - from + 1 : 1,
  }));
}
