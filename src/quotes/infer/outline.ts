import type { OptionType } from '../../engine/market/types';
import type { Field } from '../fields';
import type { ColumnGroup, TableSchema } from '../schema';
import { layoutOf, type Table } from './layout/tables';

/** A rectangle of a grid. Rows and columns count from 0. */
export interface Extent {
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

export interface ColumnSummary {
  /** From 0. The `columns` option calls it `#${index + 1}`. */
  readonly index: number;
  readonly header: string;
  /** `null` for a column that is not read. */
  readonly field: Field | null;
  readonly side: OptionType | null;
}

/** Where a table lies, with its titles, and what its columns are read as. */
export interface TableOutline {
  readonly extent: Extent;
  readonly headerRow: number;
  readonly layout: TableSchema['layout'];
  readonly columns: readonly ColumnSummary[];
}

function extentOf({ grid, region, rows, titles, span, pastedColumn }: Table): Extent {
  const above = grid[region.row - 1]?.slice(region.from, region.to + 1) ?? [];
  const hasLabelsAbove = above.some((cell) => typeof cell === 'string' && /\p{L}/u.test(cell));
  const first = Math.min(region.row - Number(hasLabelsAbove), titles[0]?.row ?? Infinity);
  const last = Math.max(
    rows.counted[rows.counted.length - 1],
    titles.findLast(({ dates }) => dates.length > 0)?.row ?? 0,
  );
  let [from, to] = [region.from - Number(region.isShifted ?? false), region.to];
  for (const { row } of titles) {
    for (let column = span.from; column <= span.to; column++)
      if (grid[row][column]) [from, to] = [Math.min(from, column), Math.max(to, column)];
  }
  return {
    row: first,
    column: pastedColumn ?? from,
    rows: last - first + 1,
    columns: pastedColumn === null ? to - from + 1 : 1,
  };
}

/** @param groups those of its schema, where it has one */
export function outlineOf(table: Table, groups: readonly ColumnGroup[] = table.groups): TableOutline {
  const { region, grid } = table;
  const read = new Map<number, Pick<ColumnSummary, 'field' | 'side'>>();
  groups.forEach(({ columns, type }, at) => {
    const side = groups.length === 1 || type === 'F' ? null : (type ?? table.groups[at].likelyType);
    for (const [field, { index, half }] of Object.entries(columns)) {
      const other = read.get(index);
      if (half !== 1) read.set(index, other ? { ...other, side: null } : { field: field as Field, side });
    }
  });
  const columns = Array.from({ length: region.to - region.from + 1 }, (_, offset): ColumnSummary => {
    const index = region.from + offset;
    return {
      index,
      header: region.names[offset] ?? String(grid[region.row][index]),
      field: null,
      side: null,
      ...read.get(index),
    };
  });
  return { extent: extentOf(table), headerRow: region.row, layout: layoutOf(table), columns };
}
