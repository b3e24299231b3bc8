import { groupBy } from '../../../engine/groupBy';
import type { OptionType } from '../../../engine/market/types';
import { opposite } from '../../apply/entries';
import { isBlankOrZero, type Cell, type Grid } from '../../cells';
import { TERM_FIELDS, VALUE_FIELDS, type Field } from '../../fields';
import { baseName, meaningsOf } from '../../names';
import { parseNumber, rangeOf } from '../../numbers';
import type { ColumnGroup } from '../../schema';
import { parseStamp } from '../../values/stamps';
import { parseHeading } from '../../values/symbols';
import { mostly } from '../../values/text';
import { columnsOf, type FoundColumn } from './columns';
import { expiryGroupsOf } from './expiryGroups';
import { atTheMoneyAmong, withAtTheMoney } from './gridHeaders';
import { cellsBelow, isGrid, isWords, type Search } from './headers';
import type { Region } from './tableRegions';

/** A group of columns, with what is known of it besides. */
export interface FoundGroup extends ColumnGroup {
  readonly columns: Partial<Record<Field, FoundColumn>>;
  /** The type that its place suggests, if nothing else tells. */
  readonly likelyType: OptionType | null;
  /** A row beside the header that labels its columns, and so is no title. */
  readonly labelRow?: number;
  /** The columns that are passed over for another of the same field. */
  readonly rivals: readonly FoundColumn[];
}

const best = (columns: readonly FoundColumn[]): FoundColumn | undefined =>
  columns.reduce<FoundColumn | undefined>(
    (chosen, column) => (chosen && chosen.rank <= column.rank ? chosen : column),
    undefined,
  );

/** A delta stands for a strike only beside vols alone. */
function isByDelta(columns: FoundGroup['columns']): boolean {
  return !(['strike', 'moneyness', 'symbol', 'bid', 'last'] as const).some((field) => field in columns);
}

function groupOf(
  own: readonly FoundColumn[],
  shared: readonly FoundColumn[],
  rest: Partial<FoundGroup> = {},
): FoundGroup {
  const columns: FoundGroup['columns'] = {};
  for (const part of [shared, own]) {
    for (const [field, rivals] of groupBy(part, (column) => column.field)) columns[field] = best(rivals);
  }
  if (!isByDelta(columns)) delete columns.delta;
  return {
    columns,
    fixed: {},
    type: null,
    likelyType: null,
    rivals: own.filter((column) => columns[column.field] !== column),
    start: rangeOf((own.length > 0 ? own : shared).map(({ index }) => index))[0],
    ...rest,
  };
}

/** The type of the left half, from `Calls` and `Puts` in the header or the rows just above it. */
function labelledLeft(grid: Grid, { row, from, to }: Region): OptionType | null {
  for (const cells of grid.slice(Math.max(0, row - 2), row + 1).reverse()) {
    const place = (word: RegExp): number => cells.slice(from, to + 1).findIndex((cell) => word.test(String(cell)));
    const [call, put] = [place(/\bcalls?\b/i), place(/\bputs?\b/i)];
    if (call >= 0 && put >= 0 && call !== put) return call < put ? 'C' : 'P';
  }
  return null;
}

const isValue = ({ field }: FoundColumn): boolean => VALUE_FIELDS.includes(field);

/** Two groups from a header that prints its names twice: the first of each name is the left group's. */
function repeatedGroups(grid: Grid, region: Region, columns: readonly FoundColumn[]): FoundGroup[] | null {
  const namesakes = [
    ...groupBy(columns, ({ field, header, by }) => `${field} ${by === 'option' ? '' : baseName(header)}`).values(),
  ];
  const pairs = namesakes.filter((same) => same.length === 2 && same[0].side === null);
  const values = pairs.filter(([first]) => isValue(first));
  const has = (field: Field): boolean => values.some(([first]) => first.field === field);
  const hasLoneSpread = columns.some(({ field }) => field === 'bid' || field === 'ask') && !has('bid') && !has('ask');
  const hasLoneType = columns.filter(({ field }) => field === 'type').length === 1;
  if (values.length === 0 || hasLoneSpread || hasLoneType) return null;

  const left = labelledLeft(grid, region) ?? 'C';
  const lastOfLeft = Math.max(...values.map(([first]) => first.index));
  const firstOfRight = Math.min(...values.map(([, second]) => second.index));
  const places = new Map(pairs.flatMap((pair) => pair.map((column, place) => [column, place])));
  const halfOf = (column: FoundColumn): number | null => {
    const place = places.get(column);
    if (place !== undefined) return place;
    if (column.side !== null) return column.side === left ? 0 : 1;
    if (column.field !== 'symbol' && column.field !== 'volume' && (!isValue(column) || column.field === 'iv'))
      return null;
    return column.index < (lastOfLeft + firstOfRight) / 2 ? 0 : 1;
  };
  const halves = groupBy(columns, halfOf);
  return [left, opposite(left)].map((likelyType, half) =>
    groupOf(halves.get(half) ?? [], halves.get(null) ?? [], { likelyType }),
  );
}

/**
 * A group for each side that the names mark. One unmarked vol may serve both, but an unmarked price serves neither,
 * unless only one side is marked: an unmarked bid and ask are then the other's.
 */
function namedGroups(columns: readonly FoundColumn[]): FoundGroup[] | null {
  const sides = groupBy(columns, ({ side }) => side);
  const unmarked = sides.get(null) ?? [];
  const marked = (['C', 'P'] as const).filter((side) => sides.get(side)?.some(isValue));
  const hasSpread = (group: readonly FoundColumn[]): boolean =>
    group.some(({ field }) => field === 'bid' || field === 'bidIv');
  if (marked.length === 0 || (hasSpread(unmarked) && !marked.some((side) => hasSpread(sides.get(side) ?? []))))
    return null;
  const [only] = marked;
  if (marked.length === 1 && hasSpread(unmarked) && !unmarked.some(({ field }) => field === 'type')) {
    const isSided = (column: FoundColumn): boolean => isValue(column) || column.field === 'volume';
    const common = unmarked.filter((column) => !isSided(column));
    const other = [...unmarked.filter(isSided), ...(sides.get(opposite(only)) ?? [])];
    const halves = [
      groupOf(sides.get(only) ?? [], common, { type: only }),
      groupOf(other, common, { type: opposite(only) }),
    ];
    return halves.sort((left, right) => left.start - right.start);
  }
  const shared = unmarked.filter(({ field }) => !['bid', 'ask', 'price', 'last', 'type'].includes(field));
  return marked
    .map((side) => groupOf(sides.get(side) ?? [], shared, { type: side }))
    .sort((left, right) => left.start - right.start);
}

function listGroups(grid: Grid, region: Region, columns: readonly FoundColumn[]): FoundGroup[] {
  const unmarked = columns.filter((column) => column.side === null || !isValue(column));
  return namedGroups(columns) ?? repeatedGroups(grid, region, columns) ?? [groupOf(unmarked, [])];
}

/** Rows of a grid that hold a figure for each expiry, labelled where a strike would be. */
function figureRows(grid: Grid, region: Region): [Field, readonly Cell[]][] {
  return grid.slice(Math.max(0, region.row - 3), region.end).flatMap((cells) => {
    const label = cells[region.from];
    const field = typeof label === 'string' ? meaningsOf(label).at(-1)?.field : undefined;
    return field && ['forward', 'rate', 't', 'spot'].includes(field)
      ? [[field, cells] as [Field, readonly Cell[]]]
      : [];
  });
}

/** Moneyness is rounded, and so are the strikes printed under it. */
const SAME_SPOT = 1.005;

/** The strikes that a row under a header of moneyness gives, in proportion to it and with no expiry; or `null`. */
function strikesUnder(grid: Grid, { row, from, to, names }: Region, labels: readonly Cell[]): readonly Cell[] | null {
  const cells = grid[row + 1] ?? [];
  const strikes = cells.slice(from + names.length, to + 1);
  const [least, most] = rangeOf(
    labels.map((label, at) => (parseNumber(strikes[at]) ?? NaN) / (parseNumber(label) ?? NaN)),
  );
  const hasNoExpiry = isBlankOrZero(cells[from]) || /^\W*strikes?\W*$/i.test(String(cells[from]));
  return hasNoExpiry && least > 0 && most <= SAME_SPOT * least ? strikes : null;
}

const figureIn = (text: Cell | undefined): Field | undefined =>
  isWords(text) ? meaningsOf(text).find(({ field }) => VALUE_FIELDS.includes(field))?.field : undefined;

/** The figure under each cell of a row over a grid's labels, as in a pivot of bids and asks; `null` unless it names several. */
function figuresAbove(cells: readonly Cell[]): Field[] | null {
  let field: Field | undefined;
  const fields = cells.map((cell) => (field = isBlankOrZero(cell) ? field : figureIn(cell)));
  return new Set(fields).size > 1 && fields.every((each) => each !== undefined) ? fields : null;
}

function gridGroups(grid: Grid, region: Region, named: readonly FoundColumn[]): FoundGroup[] {
  const { shape, row, from, to, names } = region;
  const expiryField = (cells: readonly Cell[]): Field => (mostly(cells, parseStamp) ? 'expiry' : 'tenor');
  const axisFields: readonly Field[] =
    shape === 'expiriesAcross' ? ['strike', 'moneyness'] : ['expiry', ...TERM_FIELDS];
  const field = shape === 'expiriesAcross' ? 'strike' : expiryField(cellsBelow(grid, row, from));
  const shared = named.filter(
    (column) =>
      !isValue(column) && column.field !== 'delta' && (shape === 'expiriesAcross' || column.field !== 'strike'),
  );
  if (!shared.some((column) => axisFields.includes(column.field))) {
    const others = shared.filter(({ index }) => index !== from);
    shared.splice(0, shared.length, ...others, {
      field,
      rank: 0,
      side: null,
      by: 'place',
      index: from,
      header: names[0],
    });
  }
  shared.forEach((column, at) => {
    if (column.field !== 'strike' && column.field !== 'moneyness') return;
    const cells = grid.slice(row + 1, region.end).map((each) => each[column.index]);
    shared[at] = { ...column, atTheMoney: atTheMoneyAmong(cells) };
  });
  const printed = withAtTheMoney(grid[row].slice(from + names.length, to + 1));
  const strikes = shape === 'strikesAcross' ? strikesUnder(grid, region, printed) : null;
  const figures = shape === 'expiriesAcross' ? figureRows(grid, region) : [];
  const first = from + names.length;
  const fields = figuresAbove(grid[row - 1]?.slice(first, to + 1) ?? []);
  const columns = (strikes ?? printed).map((label, offset) => {
    const own: FoundColumn = {
      field: fields?.[offset] ?? 'iv',
      rank: 0,
      side: null,
      by: 'place',
      index: first + offset,
      header: String(label),
    };
    return { label, own };
  });
  return [...groupBy(columns, ({ label, own }) => (fields ? label : own)).values()].map((same) => {
    const [{ label, own }] = same;
    const fixed: FoundGroup['fixed'] = Object.fromEntries(figures.map(([figure, cells]) => [figure, cells[own.index]]));
    fixed[shape === 'expiriesAcross' ? expiryField([label]) : 'strike'] = label;
    return groupOf(
      same.map((each) => each.own),
      shared,
      { fixed, labelRow: strikes ? row + 1 : fields ? row - 1 : undefined },
    );
  });
}

/** A group for each contract that heads a column. The row below, or the heading's last word, may name each one's figure. */
function contractGroups(grid: Grid, { row, from, names }: Region): FoundGroup[] {
  const hasFigureRow = names.some((_, offset) => figureIn(grid[row + 1]?.[from + offset]));
  let contract = '';
  const columns = names.flatMap((name, offset) => {
    const [index, below] = [from + offset, grid[row + 1]?.[from + offset]];
    if (name !== '' || !hasFigureRow) contract = parseHeading(name) ? name : '';
    const last = / (\w+)$/.exec(contract)?.[1];
    const isSuffixed = !hasFigureRow && figureIn(last) !== undefined;
    const field = hasFigureRow ? figureIn(below) : isSuffixed ? figureIn(last) : 'price';
    if (contract === '' || !field) return [];
    const column: FoundColumn = { field, rank: 0, side: null, by: 'place', index, header: contract };
    return [{ column, symbol: isSuffixed ? contract.replace(/ \w+$/, '') : contract }];
  });
  const date: FoundColumn = { field: 'date', rank: 0, side: null, by: 'values', index: from, header: names[0] };
  const shared = !parseHeading(names[0]) && cellsBelow(grid, row, from).some(parseStamp) ? [date] : [];
  return [...groupBy(columns, ({ symbol }) => symbol)].map(([symbol, own]) =>
    groupOf(
      own.map(({ column }) => column),
      shared,
      { fixed: { symbol }, labelRow: hasFigureRow ? row + 1 : undefined },
    ),
  );
}

export function groupsOf(grid: Grid, region: Region, search: Search): FoundGroup[] {
  if (region.shape === 'contractsAcross') return contractGroups(grid, region);
  const columns = columnsOf(grid, region, search);
  if (isGrid(region)) return gridGroups(grid, region, columns);
  const { groups, labelRow } = expiryGroupsOf(grid, region, columns) ?? {};
  if (!groups) return listGroups(grid, region, columns);
  return groups.flatMap(({ label, columns: own }) =>
    listGroups(grid, region, own).map((group) => ({
      ...group,
      labelRow,
      fixed: { [parseStamp(label) ? 'expiry' : 'tenor']: label },
      start: rangeOf(
        Object.values(group.columns)
          .filter(isValue)
          .map(({ index }) => index),
      )[0],
    })),
  );
}
