import { groupBy } from '../../../engine/groupBy';
import type { OptionType } from '../../../engine/market/types';
import { opposite } from '../../apply/entries';
import { type Grid } from '../../cells';
import { VALUE_FIELDS, type Field } from '../../fields';
import { baseName } from '../../names';
import { rangeOf } from '../../numbers';
import type { ColumnGroup } from '../../schema';
import { parseStamp } from '../../values/stamps';
import { type FoundColumn } from './columns';
import { expiryGroupsOf } from './expiryGroups';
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

export function groupOf(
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
    start: rangeOf(
      (own.length > 0 ? own : shared).filter(({ field }) => field in columns).map(({ index }) => index),
    )[0],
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

export const isValue = ({ field }: FoundColumn): boolean => VALUE_FIELDS.includes(field);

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

/** The groups of a list: one, or a call's and a put's, under each expiry if several lie side by side. */
export function groupsOfList(grid: Grid, region: Region, columns: readonly FoundColumn[]): FoundGroup[] {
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
