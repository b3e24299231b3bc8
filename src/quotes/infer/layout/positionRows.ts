import { groupBy } from '../../../engine/groupBy';
import { cellOf, hasField } from '../../apply/entries';
import { isBlankOrZero, type Cell, type Grid } from '../../cells';
import { SIZE_FIELDS, type Field } from '../../fields';
import { meaningsOf } from '../../names';
import { parseNumber } from '../../numbers';
import type { ColumnGroup } from '../../schema';
import { parseStamp } from '../../values/stamps';
import { parseSymbol } from '../../values/symbols';
import { foldText, isMissingOrZero } from '../../values/text';
import { filledRows, isLabel, isTotal, isTyped, namesContract, TOTAL, TOTAL_ROW, type RowKind } from './rows';
import type { Region } from './tableRegions';

/** What a statement calls its lines, from the coarsest to the finest. Each level adds up to the one before. */
const LEVELS = [
  /^(summary|position|net|aggregate)$/,
  /^order$/,
  /^(trade|execution|fill|leg)$/,
  /^(lot|openlot|taxlot|detail)$/,
  /^(closedlot|washsales?|(sub|grand)?total|(symbol|asset)summary)$/,
];
/** The last level repeats other lines, and never counts. */
const NEVER = LEVELS.length;

/** From 1 for the coarsest; `null` for any other word. */
export function levelOfDetail(cell: Cell | undefined): number | null {
  return (typeof cell === 'string' && LEVELS.findIndex((words) => words.test(foldText(cell))) + 1) || null;
}

const CONTRACT_FIELDS: readonly Field[] = ['symbol', 'underlying', 'root', 'expiry', 't', 'strike', 'type'];

/** The same for the rows that spell one contract alike. */
export function contractKey(group: ColumnGroup, cells: readonly Cell[]): string {
  const symbol = cellOf(group, cells, 'symbol');
  return parseSymbol(symbol) ? String(symbol) : CONTRACT_FIELDS.map((field) => cellOf(group, cells, field)).join();
}

/** The ticker that a line gives to the rows under it, whose symbols have none: `SPX`, `/MES`. */
export function groupTicker(group: ColumnGroup, cells: readonly Cell[]): string | null {
  const cell = cellOf(group, cells, 'symbol');
  return typeof cell === 'string' && /^[/$^.]?[A-Z][A-Z\d./:]{0,10}$/.test(cell.trim()) ? cell.trim() : null;
}

export function hasUnnamedSymbols(grid: Grid, rows: readonly number[], group: ColumnGroup): boolean {
  const isUnnamed = (row: number): boolean => parseSymbol(cellOf(group, grid[row], 'symbol'))?.listing === null;
  return !hasField(group, 'underlying') && rows.some(isUnnamed);
}

const CASH = /^\s*(cash|usd|eur|gbp|chf|cad|aud|jpy)\b/i;
export const REPEATED_TOTAL = { why: 'totals of other rows of the same contract' } as const;
export const DETAIL = { why: 'lots and details of other rows' } as const;
const FEWEST_CELLS = 3;

/** A row with a quantity is a trade, if a faulty one, unless it is plainly cash, a total or a label and its value. */
function kindOf(group: ColumnGroup, cells: readonly Cell[], own: readonly Cell[], first: Cell | undefined): RowKind {
  const symbol = cellOf(group, cells, 'symbol');
  if (isTotal(first, [group], cells) || (parseSymbol(symbol) && TOTAL.test(String(symbol)))) return TOTAL_ROW;
  if (first === undefined) return 'line';
  if (parseSymbol(symbol) || isTyped(group, cells)) return 'counted';
  const hasSize = SIZE_FIELDS.some((field) => parseNumber(cellOf(group, cells, field)));
  const filled = own.filter((cell) => !isMissingOrZero(cell)).length;
  const mayBeHolding = meaningsOf(String(first)).some(
    ({ field }) => CONTRACT_FIELDS.includes(field) && field !== 'expiry',
  );
  if (isLabel(first) && filled < FEWEST_CELLS && !(hasSize && mayBeHolding)) return 'line';
  const isLoneDate = filled === 1 && parseStamp(first) !== null;
  if (namesContract(group, cells) && !isLoneDate) return 'counted';
  if (CASH.test(String(first)) || CASH.test(String(symbol))) return { why: 'cash' };
  const used = Object.values(group.columns).filter(({ index }) => !isMissingOrZero(cells[index])).length;
  return (hasField(group, ...SIZE_FIELDS) ? hasSize : used > 1 && !isLabel(first)) ? 'counted' : 'line';
}

/** The rows of each contract that repeat its coarsest lines. */
function detailRows(grid: Grid, contracts: readonly number[][], group: ColumnGroup): number[] {
  const levelOf = (row: number): number | null => levelOfDetail(cellOf(group, grid[row], 'detail'));
  return contracts.flatMap((rows) => {
    const coarsest = rows.reduce((least, row) => Math.min(least, levelOf(row) ?? least), NEVER - 1);
    const details = rows.filter((row) => (levelOf(row) ?? 0) > coarsest);
    return details.length < rows.length || group.columns.detail?.by !== 'values' ? details : [];
  });
}

/** A row that is marked as a total is one only if its contract has other rows. */
function markedTotals(grid: Grid, contracts: readonly number[][], { from, to }: Region): number[] {
  const isMark = (cell: Cell): boolean =>
    typeof cell === 'string' && /^(sub|grand|net)?totals?$|^(sum|net)$/.test(foldText(cell));
  return contracts.flatMap((rows) => {
    const marked = rows.length > 1 ? rows.filter((row) => grid[row].slice(from, to + 1).some(isMark)) : [];
    return marked.length < rows.length ? marked : [];
  });
}

/** Whether a ticker's line only repeats the quantity of the stock or the future that is spelled out under it. */
function headsItsHolding(group: ColumnGroup, cells: readonly Cell[], below: readonly Cell[]): boolean {
  const isSpelledOut = !groupTicker(group, below) && !parseSymbol(cellOf(group, below, 'symbol'))?.strike;
  return groupTicker(group, cells) !== null && isSpelledOut && Boolean(parseNumber(cellOf(group, below, 'quantity')));
}

/** After the last contract and an empty row, a wide table's lines of a name and an amount are the account's balances. */
function footerRows(grid: Grid, { from, to }: Region, group: ColumnGroup, counted: readonly number[]): number[] {
  const filled = (row: number): number => grid[row].slice(from, to + 1).filter((cell) => !isMissingOrZero(cell)).length;
  const last = counted.findLast((row) => filled(row) >= FEWEST_CELLS || namesContract(group, grid[row]));
  if (last === undefined || to - from < FEWEST_CELLS) return [];
  let gap = last + 1;
  while (gap < grid.length && filled(gap) > 0) gap++;
  return counted.filter((row) => row > gap);
}

function profileFilter({ profile, names, from }: Region): (cells: readonly Cell[]) => boolean {
  const tests = Object.entries(profile?.rows ?? {}).map(([header, words]) => ({
    column: from + names.findIndex((name) => foldText(name) === foldText(header)),
    words: words.map(foldText),
  }));
  const passes = (cell: Cell, words: readonly string[]): boolean =>
    isBlankOrZero(cell) || words.includes(foldText(String(cell)));
  return (cells) => tests.every(({ column, words }) => column < from || passes(cells[column], words));
}

export function sortPositionRows(grid: Grid, region: Region, [group]: readonly ColumnGroup[]): Map<number, RowKind> {
  const isKept = profileFilter(region);
  const kinds = new Map<number, RowKind>();
  for (const { row, own, first } of filledRows(grid, region)) {
    const kind = kindOf(group, grid[row], own, first);
    kinds.set(row, kind === 'counted' && !isKept(grid[row]) ? { why: 'totals and movements of cash' } : kind);
  }
  const counted = (): number[] => [...kinds].flatMap(([row, kind]) => (kind === 'counted' ? [row] : []));
  const contracts = (): number[][] => [...groupBy(counted(), (row) => contractKey(group, grid[row])).values()];
  if (region.profile?.hasTickerLines)
    for (const row of counted()) if (headsItsHolding(group, grid[row], grid[row + 1] ?? [])) kinds.set(row, 'line');
  for (const row of footerRows(grid, region, group, counted())) kinds.set(row, 'line');
  if (hasField(group, 'detail')) for (const row of detailRows(grid, contracts(), group)) kinds.set(row, DETAIL);
  for (const row of markedTotals(grid, contracts(), region)) kinds.set(row, REPEATED_TOTAL);
  return kinds;
}
