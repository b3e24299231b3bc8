import { cellOf, rowName } from '../apply/entries';
import { isBlankOrZero } from '../cells';
import type { Field } from '../fields';
import { parseNumber } from '../numbers';
import type { TableSchema } from '../schema';
import { note, type TableContext } from './tableContext';

/** Columns that a pivot table or merged cells print only where the value changes. */
const CARRIED: readonly Field[] = ['date', 'time', 'underlying', 'root', 'expiry', 't', 'type'];

/** One underlying's strikes lie within this factor of each other. Those of a smaller contract or of VIX do not. */
const SAME_UNDERLYING = 5;

/** Whether each value of a column stands once, over a run of blanks. */
function isCarried({ table: { grid, groups, rows }, purpose }: TableContext, column: number): boolean {
  const strikeIn = (row: number): number => parseNumber(cellOf(groups[0], grid[row], 'strike')) ?? NaN;
  let [blanks, filled] = [0, rows.counted[0]];
  if (isBlankOrZero(grid[filled][column])) return false;
  for (let at = 1; at < rows.counted.length; at++) {
    const row = rows.counted[at];
    if (isBlankOrZero(grid[row][column])) {
      if (purpose === 'trades' && Math.abs(Math.log(strikeIn(row) / strikeIn(filled))) > Math.log(SAME_UNDERLYING))
        return false;
      blanks++;
    } else if (grid[row][column] === grid[rows.counted[at - 1]][column]) return false;
    else filled = row;
  }
  return 2 * blanks >= rows.counted.length;
}

export function inferCarried(context: TableContext): number[] {
  const { region, groups } = context.table;
  const fields = context.purpose === 'trades' ? (['underlying'] as const) : CARRIED;
  const columns = groups.flatMap((group) => fields.flatMap((field) => group.columns[field] ?? []));
  // A flag's zero is no blank.
  const carried = [...new Set(columns.flatMap(({ index, flagged }) => (flagged ? [] : index)))].filter((column) =>
    isCarried(context, column),
  );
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
