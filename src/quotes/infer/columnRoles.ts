import { cellOf, hasField } from '../apply/entries';
import type { Cell } from '../cells';
import { VALUE_FIELDS, type Field } from '../fields';
import { mappedAt } from '../names';
import { parseNumber, rangeOf } from '../numbers';
import type { ColumnGroup, TableSchema } from '../schema';
import { foldText, mostly } from '../values/text';
import type { FoundGroup } from './layout/columnGroups';
import { isGrid, namesFutures } from './layout/headers';
import type { Table } from './layout/tables';
import type { FoundSection } from './sections';
import { needs, note, warn, type TableContext } from './tableContext';

/** The columns that no group reads, and that neither the user nor a profile has set aside. */
export function unreadColumns({ region, groups, mapping }: Table): TableSchema['unread'] {
  const read = new Set(groups.flatMap(({ columns }) => Object.values(columns).map(({ index }) => index)));
  return region.names
    .map((header, offset) => ({ index: region.from + offset, header }))
    .filter(({ index, header }) => !read.has(index) && mappedAt(mapping, header, index)?.field !== 'ignore');
}

/** A column's cells in the rows that count. */
export const cellsIn = ({ grid, rows }: Table, index: number): Cell[] => rows.counted.map((row) => grid[row][index]);

/** A table with no strikes is of futures. A book must say so, since its options may only be spelled in a way that is not known. */
export function withStatedType({ table, options, purpose }: TableContext, group: FoundGroup): FoundGroup {
  if (group.type !== null || group.likelyType) return group;
  const hasStrikes = hasField(group, 'strike', 'moneyness', 'delta', 'symbol', 'type');
  const areFutures = purpose !== 'trades' || hasField(group, 'forward') || namesFutures(table.grid, table.region);
  return { ...group, type: !hasStrikes && areFutures ? 'F' : (options.type ?? null) };
}

/** Across one expiry, prices span a far wider range than vols do. */
const WIDEST_SMILE = 12;

/** Whether a grid holds prices, by the option, its title, or else its values, which must then look like vols. */
function holdsPrices(context: TableContext, [first]: readonly FoundSection[]): boolean {
  const { grid, region, rows, groups } = context.table;
  const said = context.options.gridValues ?? first.said.values;
  if (said === 'other') {
    const fault = 'is a grid whose title speaks of neither implied vols nor prices; set gridValues if it holds them';
    throw needs(context, fault, 'gridValues', ['vols', 'prices']);
  }
  if (said) return said === 'prices';
  const smiles =
    region.shape === 'strikesAcross'
      ? rows.counted.map((row) => groups.map(({ start }) => grid[row][start]))
      : groups.map(({ start }) => cellsIn(context.table, start));
  for (const smile of smiles) {
    const [least, most] = rangeOf(smile.map((cell) => parseNumber(cell) ?? 0).filter((value) => value > 0));
    if (most <= WIDEST_SMILE * least) continue;
    const fault = `is a grid whose values run from ${least} to ${most} within one expiry, which is wide for vols; set gridValues=vols or gridValues=prices`;
    throw needs(context, fault, 'gridValues', ['vols', 'prices']);
  }
  note(context, 'The grid is read as vols.', 'gridValues');
  return false;
}

/** Dollars a point of the contracts whose premium vendors print beside their price. */
const MULTIPLIERS = [5, 50, 100, 250, 1000];
const ROWS_TO_COMPARE = 50;

function withoutDollars(context: TableContext, group: FoundGroup): FoundGroup {
  const { grid, rows } = context.table;
  const { price, ...columns } = group.columns;
  if (price?.by !== 'name' || !columns.last) return group;
  const ratios = rows.counted.slice(0, ROWS_TO_COMPARE).flatMap((row) => {
    const [dollars, points] = (['price', 'last'] as const).map((field) => parseNumber(cellOf(group, grid[row], field)));
    return dollars && points ? dollars / points : [];
  });
  const multiplier = MULTIPLIERS.find(
    (each) => ratios.length > 2 && mostly(ratios, (ratio) => Math.abs(ratio / each - 1) < 0.01),
  );
  if (!multiplier) return group;
  note(
    context,
    `${price.header} is ${multiplier} times ${columns.last.header}, so it is in dollars and is not read.`,
    'columns',
  );
  return { ...group, columns };
}

/** Half a spread is no quote, and falling back on a last price or a vendor's vol would hide that a column was missed. */
function refuseMissingValues(context: TableContext, group: ColumnGroup): void {
  if (!hasField(group, ...VALUE_FIELDS, 'forward'))
    throw needs(context, 'has no prices or vols: those columns are empty', 'columns');
  const [bid, ask, mid]: readonly Field[] = hasField(group, 'bid', 'ask')
    ? ['bid', 'ask', 'price']
    : ['bidIv', 'askIv', 'iv'];
  if (hasField(group, bid) === hasField(group, ask) || (mid === 'iv' && hasField(group, mid, 'price'))) return;
  const [has, lacks] = hasField(group, bid) ? [bid, ask] : [ask, bid];
  const fault = `has a column for the ${has} but none for the ${lacks}; add it, or name it with columns, such as columns=${lacks}:#5`;
  throw needs(context, fault, 'columns');
}

function warnOfRivalBids(context: TableContext): void {
  for (const { rivals, columns } of context.table.groups) {
    const rival = rivals.find(
      ({ field, rank }) => (field === 'bid' || field === 'bidIv') && columns[field]?.rank === rank,
    );
    const chosen = rival && columns[rival.field];
    if (!chosen) continue;
    const [read, passed] = [chosen, rival].map(({ index, header }) => `${index + 1} (${header})`);
    return warn(
      context,
      `There are several columns of bids. Column ${read} is read, and not column ${passed}. Set columns to choose.`,
      'columns',
    );
  }
}

const NOT_A_QUOTE =
  /size$|sz|qty|count|time|date|exch|cond|und|prev|spread|strike|exerc|spot|stock|index|forward|fwd|fut|model|theo|ch(an)?ge?|err|diff|open|high|low|hist|reali[sz]|volu|volm|^vol$|avg|average|trade|cost/;
const PRICE_WORDS = /mid|mark|price|prem|(?<![a-z])px/i;
const VOL_WORDS = /vol|(?<![a-z])iv|iv(?![a-z])/i;

/** Under a name that is not known, better figures than those read would go unremarked, and so would a whole side of the chain. */
function warnOfUnreadValues(context: TableContext): void {
  const { table } = context;
  const reads = (...fields: readonly Field[]): boolean => table.groups.some((group) => hasField(group, ...fields));
  const isRival = new Set(table.groups.flatMap(({ rivals }) => rivals.map(({ index }) => index)));
  const unread = unreadColumns(table).filter(
    ({ header, index }) => !isRival.has(index) && !NOT_A_QUOTE.test(foldText(header.replace(/ x size/i, ''))),
  );
  const named = (words: RegExp): string | undefined => unread.find(({ header }) => words.test(header))?.header;
  const [bid, ask] = [named(/bid/i), named(/ask|offer/i)];
  const isOtherSide = table.groups.length === 1 && /call|put/i.test(bid ?? '');
  if (bid && ask && bid !== ask && (isOtherSide || !reads('bid', 'bidIv')))
    return warn(
      context,
      `The columns ${bid} and ${ask} are not read. If they are the bid and the ask, rename them or set columns.`,
      'columns',
    );
  if (reads('bid', 'bidIv', 'price')) return;
  const isMissed = ({ header, index }: (typeof unread)[number]): boolean =>
    (PRICE_WORDS.test(header) || (!reads('iv') && VOL_WORDS.test(header))) &&
    cellsIn(table, index).some((cell) => parseNumber(cell));
  const missed = unread.find(isMissed);
  if (missed)
    warn(
      context,
      `The column ${missed.header} is not read. If it holds the prices or vols, rename it or set columns.`,
      'columns',
    );
}

/** The groups of a table of quotes, with each column of values in its final role. */
export function inferValueColumns(context: TableContext, sections: readonly FoundSection[]): FoundGroup[] {
  const { region, groups } = context.table;
  for (const group of groups) refuseMissingValues(context, group);
  warnOfRivalBids(context);
  if (region.shape === 'list') warnOfUnreadValues(context);
  if (!isGrid(region)) return groups.map((group) => withoutDollars(context, group));
  const areNamed = groups.some(
    ({ columns }) => !columns.iv || hasField({ columns, fixed: {} }, 'bid', 'bidIv', 'price'),
  );
  if (areNamed || !holdsPrices(context, sections)) return [...groups];
  return groups.map(({ columns: { iv, ...columns }, ...group }) => ({
    ...group,
    columns: { ...columns, price: iv && { ...iv, field: 'price' } },
  }));
}
