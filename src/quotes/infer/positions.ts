import { groupBy } from '../../engine/groupBy';
import { counted, listed } from '../../engine/market/remarks';
import { median } from '../../engine/math/median';
import { cellOf, hasField, numberAt, rowName } from '../apply/entries';
import { showCell, type Cell } from '../cells';
import { SIZE_FIELDS } from '../fields';
import { isName, meaningsOf } from '../names';
import { parseNumber } from '../numbers';
import type { TableSchema, TradeSchema } from '../schema';
import { possibleDates } from '../values/dates';
import { parseSide } from '../values/sides';
import { parseStamp } from '../values/stamps';
import { foldText, isMissingOrZero, mostly } from '../values/text';
import { cellsIn, unreadColumns } from './columnRoles';
import { bareSizes, HIGHEST_DECIMAL_VOL } from './figures';
import { textAbove } from './layout/headers';
import { contractKey, DETAIL, levelOfDetail, REPEATED_TOTAL } from './layout/positionRows';
import type { Table } from './layout/tables';
import { note, warn, type Decimals, type Observation, type TableContext } from './tableContext';

const rowNames = (rows: readonly number[]): string => listed(rows.map(rowName));

/** A column of the days that positions were held on, and not of those that they were traded on. */
const AS_OF = /asof|report|valuation|position|statement|business|snapshot|cob|eod/;

/** Positions of several days must not be added up: those of the day asked for count, or else the latest before it. */
export function keepOneDay(context: TableContext): Table {
  const { table, options } = context;
  const { grid, rows } = table;
  const column = table.groups[0].columns.date;
  if (!column || !AS_OF.test(foldText(column.header))) return table;
  const dayOf = (cell: Cell): string => {
    const stamp = parseStamp(cell);
    return (stamp && possibleDates(stamp).at(options.dateOrder === 'dmy' ? -1 : 0)) ?? '';
  };
  const days = [...new Set(cellsIn(table, column.index).map(dayOf))].filter((day) => day !== '').sort();
  if (days.length < 2) return table;
  const wanted = options.date && possibleDates(options.date)[0];
  const day = days.findLast((each) => !wanted || each <= wanted) ?? days[0];
  const parts = groupBy(rows.counted, (row) => [day, ''].includes(dayOf(grid[row][column.index])));
  (day === wanted ? note : warn)(
    context,
    `${column.header} has ${counted(days.length, 'day')}, and only the positions of ${day} count.`,
    'date',
  );
  const skipped = new Map([...rows.skipped, ['positions of other days', parts.get(false) ?? []]]);
  return { ...table, rows: { ...rows, counted: parts.get(true) ?? [], skipped } };
}

const NOT_HELD =
  /^(cancel|reject|working|pending|submitted|queued|void|bust|closed|expired|assigned|exercised|unfilled|partial)/;
const NOT_HELD_HEADING =
  /^\W*((closed|expired)( (position|trade|lot|option)s?\b|\W*$)|(working|open|cancell?ed|pending) orders|order history)/i;

/** Rows that are listed, but may not be held: by their status, by the heading above them, or as lines of an unknown kind. */
export function unheldRows({
  table: {
    grid,
    region,
    rows,
    groups: [group],
  },
}: TableContext): TableSchema['faults'] {
  const lines = new Set(rows.lines);
  let heading = textAbove(grid, region).findLast((text) => NOT_HELD_HEADING.test(text));
  const faults: { row: number; problem: string }[] = [];
  for (const row of [...rows.counted, ...rows.lines].sort((left, right) => left - right)) {
    if (lines.has(row)) {
      const first = String(grid[row].slice(region.from).find((cell) => !isMissingOrZero(cell)));
      const isHeading = NOT_HELD_HEADING.test(first);
      if (isHeading || /\b(open|positions|holdings|trades|fill(s|ed))\b/i.test(first))
        heading = isHeading ? first : undefined;
      continue;
    }
    const [status, detail] = (['status', 'detail'] as const).map((field) => cellOf(group, grid[row], field));
    const remedy = 'so it may not be held; if it is, set tradeColumns to ignore that column';
    if (heading)
      faults.push({ row, problem: `${rowName(row)} lies under ${showCell(heading)}, so it may not be held` });
    else if (typeof status === 'string' && NOT_HELD.test(foldText(status)))
      faults.push({ row, problem: `status in ${rowName(row)} is ${showCell(status)}, ${remedy}` });
    else if (hasField(group, 'detail') && levelOfDetail(detail) === null)
      faults.push({ row, problem: `the kind of line in ${rowName(row)} is ${showCell(detail)}, ${remedy}` });
  }
  return faults;
}

/** A quantity under a name that is not known would leave every trade at one contract, and a second one may be the true one. */
function remarkOnSize(context: TableContext): void {
  const { table } = context;
  const [{ columns, rivals }] = table.groups;
  const chosen = columns.quantity ?? columns.long ?? columns.short;
  const numbersIn = (index: number): number[] => cellsIn(table, index).map((cell) => Math.abs(parseNumber(cell) ?? 0));
  if (!chosen) {
    const unread = unreadColumns(table).filter(
      ({ header, index }) => !isName(header) && numbersIn(index).some(Boolean),
    );
    const names = listed(unread.map(({ header, index }) => header || `column ${index + 1}`));
    if (unread.length === 0) return note(context, 'Each trade is 1 contract, since no column gives a quantity.');
    const remedy = 'If that is the quantity, rename it or set tradeColumns.';
    return warn(
      context,
      `Each trade is taken as 1 contract, since no column is named quantity. Not read: ${names}. ${remedy}`,
    );
  }
  if (chosen.by !== 'name' || table.region.profile) return;
  const sizes = numbersIn(chosen.index);
  const others = [...rivals, ...(columns.quantity ? [columns.long, columns.short] : [])];
  const rival = others.find((column) => {
    if (!column || !SIZE_FIELDS.includes(column.field)) return false;
    const own = numbersIn(column.index);
    const isMoney = /^amount$/i.test(column.header) && /^(quantity|qty)$/i.test(chosen.header);
    return !isMoney && own.some((size, at) => size !== 0 && size !== sizes[at]);
  });
  if (rival)
    warn(context, `The size is read from ${chosen.header}, and not from ${rival.header}. Set tradeColumns to choose.`);
}

/** A total that nothing marks has the size of the rows beside it together, and lacks or has a cell that they all differ in. */
function warnOfUnmarkedTotals(context: TableContext, all: readonly Observation[], decimals: Decimals): void {
  const { from, to } = context.table.region;
  const shapeOf = ({ cells }: Observation): string =>
    cells
      .slice(from, to + 1)
      .map((cell) => Number(isMissingOrZero(cell)))
      .join('');
  const sizeOf = (each: Observation): number =>
    (numberAt(each, 'quantity', decimals) ?? NaN) * (parseSide(cellOf(each.group, each.cells, 'direction')) ?? 1);
  const suspects = [...groupBy(all, ({ group, cells }) => contractKey(group, cells)).values()].flatMap((rows) => {
    const sum = rows.reduce((total, each) => total + sizeOf(each), 0);
    const isTotal = (each: Observation): boolean =>
      sum !== 0 &&
      2 * sizeOf(each) === sum &&
      rows.every((other) => other === each || shapeOf(other) !== shapeOf(each));
    return (rows.length > 1 && [rows[rows.length - 1], rows[0]].find(isTotal)?.row) || [];
  });
  if (suspects.length > 0)
    warn(
      context,
      `The quantity in ${rowNames(suspects)} is that of its contract's other rows together. If it is their total, set skipRows.`,
      'skipRows',
    );
}

/** A word in a column that is not named for it may mark a total or a lot, or be only a remark. */
function warnOfMarkedRows(context: TableContext): void {
  const { rows, groups } = context.table;
  for (const { why } of [REPEATED_TOTAL, ...(groups[0].columns.detail?.by === 'values' ? [DETAIL] : [])]) {
    const marked = rows.skipped.get(why);
    if (marked) warn(context, `Not counted, as marked as ${why}: ${rowNames(marked)}.`);
  }
}

/** The most that a contract plausibly cost: for an SPX option as a share of its strike, and otherwise of its strike or mark. */
const DEAREST = { spxOption: 0.5, other: 4 } as const;

function warnOfCostInDollars(context: TableContext, all: readonly Observation[], decimals: Decimals): void {
  const isInDollars = (each: Observation): boolean => {
    const [cost, mark] = (['cost', 'price'] as const).map((field) => Math.abs(numberAt(each, field, decimals) ?? 0));
    const level = each.contract.strike ?? mark;
    return (
      each.contract.type !== 'V' &&
      level > 0 &&
      cost > DEAREST[each.contract.market === 'SPX' && each.contract.strike ? 'spxOption' : 'other'] * level
    );
  };
  const first = all.find(isInDollars);
  const header = first?.group.columns.cost?.header;
  if (first)
    warn(
      context,
      `${header} is read as a price in points, but looks like dollars in ${rowName(first.row)}. If so, set tradeColumns to ignore it.`,
    );
}

const CLOSES = /to ?_?close|^(btc|stc)$|closing transaction/i;

/** A list of transactions that starts after a position was opened holds only its closing, which passes for its opposite. */
function warnOfLoneClosings(context: TableContext, all: readonly Observation[]): void {
  const { from, to } = context.table.region;
  const closes = ({ cells }: Observation): boolean =>
    cells.slice(from, to + 1).some((cell) => typeof cell === 'string' && CLOSES.test(cell));
  const named = all.filter(({ problem }) => problem === null);
  const contracts = [...groupBy(named, ({ group, cells }) => contractKey(group, cells)).values()];
  const lone = contracts.filter((rows) => rows.every(closes)).map(([{ row }]) => row);
  if (lone.length > 0)
    warn(
      context,
      `Nothing here opens the position that is closed in ${rowNames(lone)}, so it counts as a position of its own.`,
    );
}

/** A plain `date` may be the day of a trade, or of a whole list that is repeated for each day. */
function warnOfRepeatedDays(context: TableContext, all: readonly Observation[]): void {
  const [group] = context.table.groups;
  if (!hasField(group, 'date') || hasField(group, 'direction') || context.table.region.profile) return;
  const days = [...groupBy(all, ({ cells }) => cellOf(group, cells, 'date')).values()];
  const keysOf = (day: readonly Observation[]): string[] =>
    day.map(({ cells }) => `${contractKey(group, cells)} ${cellOf(group, cells, 'quantity')}`);
  const first = new Set(keysOf(days[0]));
  if (days.length > 1 && days.slice(1).every((day) => mostly(keysOf(day), (key) => first.has(key))))
    warn(
      context,
      'The same positions are listed on several dates, and all are added up. If they are one book on several days, keep one.',
    );
}

const IDENTIFIER =
  /(id|no|number|ref|ticket|book|account|acct|strategy|group|portfolio|desk|tag|label|trade|deal|order)$|^$/;
const MOST_LABELS = 40;

/** The columns of words, and those of numbers that only name something. */
function labelsOf(table: Table): TradeSchema['labels'] {
  const isLabel = ({ header, index }: TradeSchema['labels'][number]): boolean => {
    const cells = cellsIn(table, index).filter((cell) => !isMissingOrZero(cell));
    const isIdentifier =
      IDENTIFIER.test(foldText(header)) &&
      !meaningsOf(header).some(({ field }) => field === 'bid' || field === 'price');
    return header !== '' && cells.length > 0 && (isIdentifier || cells.some((cell) => parseNumber(cell) === null));
  };
  return [...groupBy(unreadColumns(table).filter(isLabel), ({ header }) => header).values()]
    .map(([first]) => first)
    .slice(0, MOST_LABELS);
}

/** Realised vol has never been this high as a decimal, nor this low in percent. */
const HIGHEST_REALISED = 2;

/** What a table of trades needs besides its contracts. */
export function inferPositions(
  context: TableContext,
  all: readonly Observation[],
  decimals: Decimals,
): Pick<TradeSchema, 'isQuantitySigned' | 'arePricesSigned' | 'inPercent' | 'labels'> {
  const { table } = context;
  remarkOnSize(context);
  warnOfUnmarkedTotals(context, all, decimals);
  warnOfMarkedRows(context);
  warnOfCostInDollars(context, all, decimals);
  warnOfLoneClosings(context, all);
  warnOfRepeatedDays(context, all);
  if (table.region.profile?.holds === 'transactions')
    note(context, 'These are transactions. They add up to the position only if they go back to when it was opened.');
  const value = (each: Observation, field: 'quantity' | 'price'): number => numberAt(each, field, decimals) ?? 0;
  const isSale = (each: Observation): boolean => parseSide(cellOf(each.group, each.cells, 'direction')) === -1;
  const sales = all.filter(isSale);
  const negatives = all.filter((each) => value(each, 'price') < 0);
  const isAbove = (seen: readonly Observation[], field: 'iv' | 'realised', highest: number): boolean =>
    median(bareSizes(seen, field, decimals)) > highest;
  const swaps = all.filter(({ contract }) => contract.type === 'V');
  return {
    isQuantitySigned:
      sales.length > 0
        ? sales.every((each) => value(each, 'quantity') <= 0)
        : all.some((each) => value(each, 'quantity') < 0),
    arePricesSigned:
      table.region.profile?.hasSignedPrices ??
      (negatives.length > 0 && negatives.every((each) => value(each, 'quantity') < 0 || isSale(each))),
    inPercent: [
      ...(isAbove(all, 'iv', HIGHEST_DECIMAL_VOL.SPX) ? (['iv'] as const) : []),
      ...(isAbove(swaps, 'realised', HIGHEST_REALISED) ? (['realised'] as const) : []),
    ],
    labels: labelsOf(table),
  };
}
