import { groupBy } from '../../engine/groupBy';
import type { Source } from '../../engine/market/types';
import type { Cell } from '../../quotes/cells';
import type { Place } from '../../quotes/errors';
import { intersection, within } from '../areas';
import type { FoundTable, Range, Reading } from '../state/types';
import type { Area } from '../workbook';

function boundsOf(areas: readonly Area[]): Area {
  const [row, column] = [Math.min(...areas.map((area) => area.row)), Math.min(...areas.map((area) => area.column))];
  const rows = Math.max(...areas.map((area) => area.row + area.rows)) - row;
  const columns = Math.max(...areas.map((area) => area.column + area.columns)) - column;
  return { sheet: areas[0].sheet, row, column, rows, columns };
}

function joined(area: Area, tables: readonly FoundTable[]): Range {
  const cells = Array.from({ length: area.rows }, () => new Array<Cell>(area.columns).fill(null));
  for (const table of tables) {
    const [down, across] = [table.area.row - area.row, table.area.column - area.column];
    table.cells.forEach((line, row) => cells[down + row].splice(across, line.length, ...line));
  }
  return { area, cells };
}

/**
 * The tables of one sheet as one range, so that a title above the first dates the others too, and so that a formula can
 * take them all. They stay apart where that range would take in a table that is left out.
 */
export function rangesOf(tables: readonly FoundTable[], leftOut: readonly FoundTable[]): Range[] {
  return [...groupBy(tables, ({ area }) => area.sheet).values()].flatMap((group): Range[] => {
    const area = boundsOf(group.map((table) => table.area));
    const staysApart = group.length === 1 || leftOut.some((table) => intersection(table.area, area));
    return staysApart ? group : [joined(area, group)];
  });
}

/** How many columns into its range a table begins. Lines of text pasted into one column count their own fields. */
export function columnOffset({ area }: FoundTable, ranges: readonly Range[]): number {
  const range = ranges.find((each) => intersection(each.area, area));
  return range && area.columns > 1 ? area.column - range.area.column : 0;
}

type Position = Omit<Place, 'name'>;

function cellAt({ ranges }: Reading, { grid, row, column }: Position): Area {
  const { area } = ranges[grid];
  return within(area, row, Math.min(column, area.columns - 1));
}

/** The table that a place in the reader's ranges lies in. */
export function tableAt(reading: Reading, place: Position): FoundTable | undefined {
  return reading.used.find(({ area }) => intersection(area, cellAt(reading, place)));
}

/** The cells of the sheet that a quote was read from. */
export function rowOfQuote(reading: Reading, { table: grid, row, column }: Source): Area {
  const place = { grid, row, column };
  return { ...(tableAt(reading, place) ?? reading.ranges[grid]).area, row: cellAt(reading, place).row, rows: 1 };
}
