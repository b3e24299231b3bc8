import { contractOf, isFullSize } from '../../../engine/market/contracts';
import { groupBy } from '../../../engine/groupBy';
import { cellOf, hasField } from '../../apply/entries';
import { isBlankOrZero, type Cell, type Grid } from '../../cells';
import { SIZE_FIELDS, TERM_FIELDS, VALUE_FIELDS, type Field } from '../../fields';
import { isName } from '../../names';
import { parseNumber } from '../../numbers';
import type { ColumnGroup } from '../../schema';
import { isAtTheMoney, parseDelta } from '../../values/deltas';
import { parseExpiry, parseStamp, parseTenor } from '../../values/stamps';
import { isVarianceSwap, parseSymbol, parseType, parseTypedStrike } from '../../values/symbols';
import { isMissingOrZero } from '../../values/text';
import type { Region } from './tableRegions';

/** The rows under a header, by what they hold. Empty rows and repeated headers are in none of these. */
export interface Rows {
  readonly counted: readonly number[];
  /** Titles, footers and the lines that head a group. */
  readonly lines: readonly number[];
  /** By why they do not count, in words that follow "Left out, as". */
  readonly skipped: ReadonlyMap<string, readonly number[]>;
}

/** What a row is: one that counts, a line, or the reason why it is left out. */
export type RowKind = 'counted' | 'line' | { readonly why: string };
export const TOTAL_ROW = { why: 'totals' } as const;

export function rowsByKind(kinds: ReadonlyMap<number, RowKind>): Rows {
  const rows = groupBy(kinds.keys(), (row) => {
    const kind = kinds.get(row) ?? 'line';
    return typeof kind === 'string' ? kind : kind.why;
  });
  const skipped = new Map([...rows].filter(([kind]) => kind !== 'counted' && kind !== 'line'));
  return { counted: rows.get('counted') ?? [], lines: rows.get('line') ?? [], skipped };
}

export const TOTAL =
  /^\s*(?:(?:grand |sub[- ]?)?totals?|sum(?:me|a)?|gesamt|average|mean|count)\b|\b(?:sub)?totals?:?\s*$/i;
const FIGURES: readonly Field[] = [...VALUE_FIELDS, 'forward', ...SIZE_FIELDS];

const isText = (cell: Cell | undefined): cell is string => typeof cell === 'string' && /^\s*\p{L}{2}/u.test(cell);
export const isLabel = (cell: Cell | undefined): boolean =>
  isText(cell) && !parseType(cell) && (isName(cell) || /^[\p{L} ]+:/u.test(cell));

export function hasFigure(group: ColumnGroup, cells: readonly Cell[]): boolean {
  return FIGURES.some((field) => field in group.columns && Boolean(parseNumber(cellOf(group, cells, field))));
}

function hasExpiry(group: ColumnGroup, cells: readonly Cell[]): boolean {
  const isTerm = (cell: Cell | undefined): boolean => Boolean(parseNumber(cell) ?? parseTenor(cell));
  return (
    parseExpiry(cellOf(group, cells, 'expiry')) !== null ||
    TERM_FIELDS.some((field) => isTerm(cellOf(group, cells, field)))
  );
}

/** Whether the row gives a type and an expiry, whatever else it lacks. */
export function isTyped(group: ColumnGroup, cells: readonly Cell[]): boolean {
  const type = cellOf(group, cells, 'type');
  return (parseType(type) !== null || isVarianceSwap(type)) && hasExpiry(group, cells);
}

/** Whether the row says which contract it is. */
export function namesContract(group: ColumnGroup, cells: readonly Cell[]): boolean {
  if ('symbol' in group.fixed) return !hasField(group, 'date') || parseStamp(cellOf(group, cells, 'date')) !== null;
  if ('strike' in group.fixed || !hasField(group, 'strike', 'moneyness', 'symbol')) return hasExpiry(group, cells);
  const strike = cellOf(group, cells, 'strike') ?? cellOf(group, cells, 'moneyness');
  if (parseNumber(strike) || (typeof strike === 'string' && parseTypedStrike(strike))) return true;
  if (('expiry' in group.fixed || 'tenor' in group.fixed) && (isAtTheMoney(strike) || parseDelta(strike))) return true;
  return parseSymbol(cellOf(group, cells, 'symbol')) !== null || parseType(cellOf(group, cells, 'type')) === 'F';
}

/** A note that begins with such a word makes no total of a row that names its option. */
export function isTotal(first: Cell | undefined, groups: readonly ColumnGroup[], cells: readonly Cell[]): boolean {
  const isOption = (group: ColumnGroup): boolean => {
    const [expiry, symbol] = [cellOf(group, cells, 'expiry'), cellOf(group, cells, 'symbol')];
    if (symbol === first) return false;
    const isDated = 'expiry' in group.columns && expiry !== first && parseStamp(expiry) !== null;
    const hasType = (parseType(cellOf(group, cells, 'type')) ?? parseSymbol(symbol)) !== null;
    return hasType || (isDated && 'strike' in group.columns && namesContract(group, cells));
  };
  return typeof first === 'string' && /\p{L}{3}/u.test(first) && TOTAL.test(first) && !groups.some(isOption);
}

/** The rows of a region that hold anything, each with its cells there and the first of them that is filled. */
export function* filledRows(
  grid: Grid,
  region: Region,
): Generator<{ row: number; own: readonly Cell[]; first: Cell | undefined }> {
  const [from, to] = [Math.max(0, region.from - TITLE_OVERHANG), region.to + TITLE_OVERHANG];
  for (let row = region.row + 1; row < region.end; row++) {
    const own = grid[row].slice(region.from, region.to + 1);
    const first = own.find((cell) => !isBlankOrZero(cell));
    const isFilled = first !== undefined || !grid[row].slice(from, to + 1).every(isBlankOrZero);
    if (isFilled && !region.repeats.has(row)) yield { row, own, first };
  }
}

/** A title may start a little left of its table's first name, and run on past the last. */
export const TITLE_OVERHANG = 2;
/** A damaged row has most of the cells of the rows around it. A title has few, or has labels. */
const LEAST_SHARE_FILLED = 0.5;

/** An exchange's file of settlements lists all its products. Beside full-size futures on an index, the rest are left out. */
function otherProducts(grid: Grid, rows: readonly number[], [group]: readonly ColumnGroup[]): number[] {
  if (hasField(group, 'strike') || !group.columns.symbol) return [];
  const futures = groupBy(rows, (row) => {
    const cell = cellOf(group, grid[row], 'symbol');
    const symbol = /\d{5}/.test(String(cell)) ? null : parseSymbol(cell);
    if (symbol?.type !== 'F' || !symbol.listing) return 'none';
    const contract = contractOf(symbol.listing);
    return contract && isFullSize(contract) ? 'ours' : 'other';
  });
  return futures.has('ours') ? (futures.get('other') ?? []) : [];
}

export function sortQuoteRows(grid: Grid, region: Region, groups: readonly ColumnGroup[]): Map<number, RowKind> {
  const kinds = new Map<number, RowKind>();
  const used = [...new Set(groups.flatMap(({ columns }) => Object.values(columns).map(({ index }) => index)))];
  const filledIn = (cells: readonly Cell[]): number => used.filter((index) => !isMissingOrZero(cells[index])).length;
  const counted: number[] = [];
  const isQuote = (cells: readonly Cell[], own: readonly Cell[], first: Cell | undefined): boolean => {
    const isNamed = groups.some((group) => namesContract(group, cells));
    const hasFigures = groups.some((group) => hasFigure(group, cells));
    if (isNamed && hasFigures && !isLabel(first)) return true;
    if (first === undefined) return false;
    const usual = counted.length === 0 ? used.length : filledIn(grid[counted[counted.length - 1]]);
    const isFull = filledIn(cells) >= Math.max(2, LEAST_SHARE_FILLED * usual);
    const isLoneDate = !isFull && parseStamp(first) !== null && filledIn(cells) <= 1 && !parseSymbol(first);
    const isDamaged = hasFigures && isFull && region.shape === 'list';
    if (groups.some((group) => isTyped(group, cells)) || (isNamed && hasFigures && isFull)) return true;
    return ((isNamed && !isLoneDate) || isDamaged) && !own.some(isLabel);
  };
  for (const { row, own, first } of filledRows(grid, region)) {
    if (isTotal(first, groups, grid[row])) kinds.set(row, TOTAL_ROW);
    else if (isQuote(grid[row], own, first)) {
      kinds.set(row, 'counted');
      counted.push(row);
    } else kinds.set(row, 'line');
  }
  for (const row of otherProducts(grid, counted, groups)) kinds.set(row, { why: 'other products' });
  return kinds;
}
