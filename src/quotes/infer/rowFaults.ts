import { rowName } from '../apply/entries';
import { isBlankOrZero, type Cell } from '../cells';
import type { Field } from '../fields';
import type { TableSchema } from '../schema';
import { note, type TableContext } from './tableContext';

/** Columns that a pivot table or merged cells print only where the value changes. */
const CARRIED: readonly Field[] = ['date', 'time', 'underlying', 'root', 'expiry', 't', 'type'];

/** Columns in which each value stands once, over a run of blanks. */
export function inferCarried(context: TableContext): number[] {
  const { grid, region, groups, rows } = context.table;
  const fields = context.purpose === 'trades' ? (['underlying'] as const) : CARRIED;
  const columns = new Set(groups.flatMap((group) => fields.flatMap((field) => group.columns[field]?.index ?? [])));
  const carried = [...columns].filter((column) => {
    if (isBlankOrZero(grid[rows.counted[0]][column])) return false;
    let blanks = 0;
    let previous: Cell | undefined;
    for (const row of rows.counted) {
      const cell = grid[row][column];
      if (isBlankOrZero(cell)) blanks++;
      else if (cell === previous) return false;
      previous = cell;
    }
    return 2 * blanks >= rows.counted.length;
  });
  const names = carried.map((column) => region.names[column - region.from]);
  if (carried.length > 0) note(context, `Blanks under ${names.join(' and ')} take the value above.`);
  return carried;
}

/** In a text file, a line with more fields than its header has slipped, and a short last line was cut off. */
export function raggedRows({ table: { grid, region, rows } }: TableContext): TableSchema['faults'] {
  const width = grid[region.row].length + Number(region.isShifted ?? false);
  if (region.to < width - 2 - Number(region.isShifted ?? false)) return [];
  const isCut = (row: number): boolean =>
    row === grid.length - 1 &&
    rows.counted.length > 1 &&
    rows.counted.every((other) => (other === row) === grid[other].length < width);
  return rows.counted.flatMap((row) => {
    const cells = grid[row];
    if (cells.length > width && !cells.slice(width).every(isBlankOrZero))
      return { row, problem: `${rowName(row)} has ${cells.length} fields, but its header has ${width}` };
    return isCut(row) ? { row, problem: `${rowName(row)} is cut short` } : [];
  });
}
