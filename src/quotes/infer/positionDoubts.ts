import { groupBy } from '../../engine/groupBy';
import { listed } from '../../engine/market/remarks';
import { cellOf, hasField, numberAt, rowName } from '../apply/entries';
import { SIZE_FIELDS } from '../fields';
import { isName } from '../names';
import { parseNumber } from '../numbers';
import { parseSide } from '../values/sides';
import { isMissingOrZero, mostly } from '../values/text';
import { cellsIn, unreadColumns } from './columnRoles';
import { contractKey, DETAIL, REPEATED_TOTAL } from './layout/positionRows';
import { note, warn, type Decimals, type Observation, type TableContext } from './tableContext';

const rowNames = (rows: readonly number[]): string => listed(rows.map(rowName));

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

/** Says whatever suggests that the rows that count are not what is held. */
export function remarkOnPositions(context: TableContext, all: readonly Observation[], decimals: Decimals): void {
  remarkOnSize(context);
  warnOfUnmarkedTotals(context, all, decimals);
  warnOfMarkedRows(context);
  warnOfCostInDollars(context, all, decimals);
  warnOfLoneClosings(context, all);
  warnOfRepeatedDays(context, all);
  if (context.table.region.profile?.holds === 'transactions')
    note(context, 'These are transactions. They add up to the position only if they go back to when it was opened.');
}
