import type { OptionType } from '../../engine/market/types';
import { isBlankOrZero, showCell, type Cell, type Grid } from '../cells';
import type { Field } from '../fields';
import { splitColumn } from '../files/delimited';
import { parseNumber, parseNumberWith } from '../numbers';
import { rowsOf, type ColumnGroup, type Schema, type Section, type TableSchema } from '../schema';
import { isAtTheMoney } from '../values/deltas';
import { flagOf } from '../values/sides';
import { parseHeading, parseSymbol, type Security } from '../values/symbols';
import { isMissing, isMissingOrZero } from '../values/text';

/** One contract of one row. */
export interface Entry<Group = ColumnGroup, Part = Section> {
  readonly row: number;
  readonly cells: readonly Cell[];
  readonly group: Group;
  readonly section: Part;
  readonly symbol: Security | null;
}

/** The cells that a schema's rows and columns count in. */
export function cellsOf(grid: Grid, { pastedColumn }: Schema): Grid {
  return (pastedColumn === null ? null : splitColumn(grid, pastedColumn)) ?? grid;
}

export function hasField(group: Pick<ColumnGroup, 'columns' | 'fixed'>, ...fields: readonly Field[]): boolean {
  for (const field of fields) if (field in group.columns || field in group.fixed) return true;
  return false;
}

export const opposite = (type: OptionType): OptionType => (type === 'C' ? 'P' : 'C');

/** The bid and the ask of `0.80/0.85`, `12.3 x 12.8` or `12.3 - 12.8`. */
export const halvesOf = (cell: Cell): string[] =>
  String(cell)
    .split(/[/x×@]|(?<=\d ?)[-–](?= ?[\d.])/i, 3)
    .map((half) => half.trim());

/** A last price without the `s` that marks it as a settlement. */
export const unmarked = (cell: Cell): Cell => (typeof cell === 'string' ? cell.replace(/(?<=\d)s$/, '') : cell);

/** `3 Short` as -3, and `3 Long` as 3. */
function signed(cell: Cell): Cell {
  const match = typeof cell === 'string' && /^([\d,]+) (?:long|(short))$/i.exec(cell);
  return match ? (match[2] ? '-' : '') + match[1] : cell;
}

/** In a row of zeros, which some builds of Excel send for an empty one, a zero is no flag. */
function flaggedType(flagged: OptionType, cell: Cell | undefined, row: readonly Cell[]): Cell | undefined {
  const flag = flagOf(cell);
  if (flag === null || (cell === 0 && row.filter((other) => !isBlankOrZero(other)).length < 2)) return cell;
  return flag ? flagged : opposite(flagged);
}

export function cellOf(group: ColumnGroup, cells: readonly Cell[], field: Field): Cell | undefined {
  const column = group.columns[field];
  if (!column) return group.fixed[field];
  const cell = cells[column.index];
  if (column.atTheMoney && isAtTheMoney(cell)) return column.atTheMoney;
  if (column.flagged) return flaggedType(column.flagged, cell, cells);
  if (field === 'last') return unmarked(cell);
  if (field === 'quantity') return signed(cell);
  if (column.half === undefined || isMissingOrZero(cell)) return cell;
  const halves = halvesOf(cell);
  return halves.length === 2 ? halves[column.half] : `${cell} alone`;
}

export const cellAt = ({ group, cells }: Entry, field: Field): Cell | undefined => cellOf(group, cells, field);

function numberOf(cell: Cell | undefined, field: Field, { marks, isStrict }: TableSchema['decimals']): number | null {
  if (typeof cell === 'number') return Number.isFinite(cell) ? cell : null;
  if (typeof cell !== 'string' || cell === '') return null;
  const mark = marks[field] ?? '.';
  return parseNumberWith(cell, mark) ?? (isStrict ? null : parseNumberWith(cell, mark === '.' ? ',' : '.'));
}

/** A field as a number; `null` if it has none. */
export const numberAt = (entry: Entry, field: Field, decimals: TableSchema['decimals']): number | null =>
  numberOf(cellAt(entry, field), field, decimals);

interface Layout<Group, Part> extends Pick<TableSchema, 'layout' | 'carried'> {
  readonly groups: readonly Group[];
  readonly sections: readonly Part[];
}

/** An entry for each group of each row that counts. Where a group is one value, an empty cell is no entry. */
export function* entriesOf<Group extends ColumnGroup, Part extends Section>(
  grid: Grid,
  { layout, groups, sections, carried }: Layout<Group, Part>,
): Generator<Entry<Group, Part>> {
  const isSparse = layout === 'a grid of strikes by expiries' || layout === 'a contract in each column';
  const headings = groups.map(({ fixed }) => parseHeading(fixed.symbol));
  let previous: readonly Cell[] = [];
  const fill = (cell: Cell, at: number): Cell => (isBlankOrZero(cell) && carried.includes(at) ? previous[at] : cell);
  for (const section of sections) {
    for (const row of rowsOf(section.rows)) {
      const cells = (previous = carried.length === 0 ? grid[row] : grid[row].map(fill));
      for (let at = 0; at < groups.length; at++) {
        const group = groups[at];
        if (isSparse && (isMissing(cells[group.start]) || parseNumber(cells[group.start]) === 0)) continue;
        yield { row, cells, group, section, symbol: headings[at] ?? parseSymbol(cellOf(group, cells, 'symbol')) };
      }
    }
  }
}

/** `row 12`, as the user counts. */
export const rowName = (row: number): string => `row ${row + 1}`;

/** Reads one entry's cells, and keeps the first reason why they cannot be trusted. */
export class EntryReader {
  constructor(
    readonly entry: Entry,
    private readonly decimals: TableSchema['decimals'],
    public problem: string | null = null,
  ) {}

  get name(): string {
    return rowName(this.entry.row);
  }

  cell(field: Field): Cell | undefined {
    return cellAt(this.entry, field);
  }

  /** A number, or `null` for anything else. */
  optional(field: Field): number | null {
    return numberAt(this.entry, field, this.decimals);
  }

  /** A number, or `null` for no value. Any other text is a problem. */
  number(field: Field): number | null {
    const cell = this.cell(field);
    const value = numberOf(cell, field, this.decimals);
    if (value === null && !isMissing(cell)) this.refuseCell(field, 'a number');
    return value;
  }

  refuse(problem: string): void {
    this.problem ??= problem;
  }

  refuseCell(field: Field, expected: string): void {
    this.refuse(`${field.replace('Iv', '_iv')} in ${this.name} is ${showCell(this.cell(field))}, not ${expected}`);
  }
}

/** A reader for each entry of a table, which starts with the fault that the schema finds in its row. */
export function* readersOf(grid: Grid, schema: TableSchema): Generator<EntryReader> {
  const faults = new Map(schema.faults.toReversed().map(({ row, problem }) => [row, problem]));
  for (const entry of entriesOf(grid, schema)) yield new EntryReader(entry, schema.decimals, faults.get(entry.row));
}
