/** What the set-up knows of each table, and how that follows a table through renames, moves and pastes. */
import { intersection } from '../areas';
import { NEW_TABLE, type QuoteSetup, type TableRecord } from '../setup/format';
import type { FoundTable } from '../state/types';
import { leftoverRows, rowCount } from './digests';

function isAt(record: TableRecord, { area }: FoundTable): boolean {
  return record.sheet === area.sheet && record.row === area.row && record.column === area.column;
}

export function recordOf({ tables }: QuoteSetup, table: FoundTable): TableRecord {
  const { sheet, row, column } = table.area;
  return tables.find((record) => isAt(record, table)) ?? { ...NEW_TABLE, sheet, row, column };
}

export function withRecord(setup: QuoteSetup, table: FoundTable, changes: Partial<TableRecord>): QuoteSetup {
  const others = setup.tables.filter((record) => !isAt(record, table));
  return { ...setup, tables: [...others, { ...recordOf(setup, table), ...changes }] };
}

/** The set-up with each sheet under the name that it has now. */
export function followRenames(setup: QuoteSetup, sheets: readonly { name: string; id: string }[]): QuoteSetup {
  const names = new Map(sheets.map(({ name, id }) => [id, name]));
  const nameOf = (sheet: string): string => names.get(setup.sheetIds[sheet]) ?? sheet;
  const renamed = <Item extends { sheet: string }>(item: Item): Item => ({ ...item, sheet: nameOf(item.sheet) });
  return {
    ...setup,
    sheetIds: Object.fromEntries(sheets.map(({ name, id }) => [name, id])),
    sheets: setup.sheets.map(nameOf),
    inputSheets: Object.fromEntries(Object.entries(setup.inputSheets).map(([role, sheet]) => [role, nameOf(sheet)])),
    selections: setup.selections.map(renamed),
    tables: setup.tables.map(renamed).filter(({ sheet }) => sheets.some(({ name }) => name === sheet)),
    last: setup.last && { ...setup.last, sheets: setup.last.sheets.map(nameOf) },
  };
}

/** The last rows of a table that seem to be left from an earlier paste, and that the user has not yet judged. */
export function doubtfulRows({ seen: before, isFeed }: TableRecord, { seen }: FoundTable): string {
  return before?.bottom === seen.bottom && !isFeed ? leftoverRows(before.rows, seen.rows) : '';
}

/** The record of a table that has moved: one of its sheet that no table has, with its headers or inside it. */
function movedRecord(records: readonly TableRecord[], table: FoundTable): TableRecord | undefined {
  const own = records.filter(({ sheet }) => sheet === table.area.sheet);
  const covers = ({ sheet, row, column, seen }: TableRecord): boolean =>
    intersection(table.area, { sheet, row, column, rows: (seen?.bottom ?? row + 1) - row, columns: 1 }) !== null;
  const twins = own.filter(({ seen }) => seen?.headers === table.seen.headers);
  return twins.length === 1 ? twins[0] : own.find(covers);
}

/** The set-up with a record at each table's first cell, which has seen it as it is, unless its last rows are in doubt. */
export function followTables(setup: QuoteSetup, found: readonly FoundTable[]): QuoteSetup {
  let unclaimed = setup.tables.filter((record) => !found.some((table) => isAt(record, table)));
  const records = found.map((table) => {
    const known = setup.tables.find((record) => isAt(record, table)) ?? movedRecord(unclaimed, table);
    unclaimed = unclaimed.filter((record) => record !== known);
    const { sheet, row, column } = table.area;
    const record = { ...NEW_TABLE, ...known, sheet, row, column };
    const leftovers = table.seen.rows.endsWith(record.leftovers) ? record.leftovers : '';
    return { ...record, leftovers, seen: doubtfulRows(record, table) ? record.seen : table.seen };
  });
  return { ...setup, tables: [...unclaimed, ...records] };
}

/** The table down to the rows that the user has said an earlier paste left. */
export function withoutLeftovers(setup: QuoteSetup, table: FoundTable): FoundTable {
  const rows = table.area.rows - rowCount(recordOf(setup, table).leftovers);
  return { ...table, area: { ...table.area, rows }, cells: table.cells.slice(0, rows) };
}
