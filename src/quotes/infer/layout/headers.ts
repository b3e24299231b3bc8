import { isBlankOrZero, type Cell, type Grid } from '../../cells';
import { TERM_FIELDS, VALUE_FIELDS, type Field } from '../../fields';
import { isName, mappedAt, meaningsOf, RANK, type MappedColumn, type Meaning } from '../../names';
import { parseNumber, within } from '../../numbers';
import type { Profile } from '../../profiles/profile';
import { parseStamp } from '../../values/stamps';
import { parseSymbol } from '../../values/symbols';
import { foldText, isMissingOrZero, memoize, mostly } from '../../values/text';
import { VIX_LEVELS } from '../../values/underlyings';

/** The header of a table, in columns `from` to `to` of one row. */
export interface Header {
  /**
   * `list`: an option, or a call and a put, in each row. `expiriesAcross` and `strikesAcross`: a grid of one value for
   * each strike and expiry. `contractsAcross`: a contract in each column, and a day in each row. `curve`: rates by
   * tenor. `other`: column names that make none of these.
   */
  readonly shape: 'list' | 'expiriesAcross' | 'strikesAcross' | 'contractsAcross' | 'curve' | 'other';
  readonly row: number;
  readonly from: number;
  readonly to: number;
  /** Each column's name, from `from` on; `''` for none. A grid names only the columns before its values. */
  readonly names: readonly string[];
  readonly profile?: Profile;
  /** Whether the names are printed one column to the left of their values. */
  readonly isShifted?: boolean;
}

/** What is looked for. */
export interface Search {
  readonly purpose: 'quotes' | 'trades';
  readonly mapping: readonly MappedColumn[];
  /** The user's choice of profile: `null` for none. */
  readonly profile?: Profile | null;
}

export const isGrid = ({ shape }: Header): boolean => shape === 'expiriesAcross' || shape === 'strikesAcross';

export const ROWS_TO_SAMPLE = 12;
const MOST_HOLDINGS = 500;
const TITLE_ROWS = 3;

/** The first values under a header cell. */
export function cellsBelow(grid: Grid, row: number, column: number): Cell[] {
  const rows = grid.slice(row + 1, row + 1 + ROWS_TO_SAMPLE);
  return rows.map((cells) => cells[column]).filter((cell) => !isMissingOrZero(cell));
}

export function textAbove(grid: Grid, { row, from, to }: Pick<Header, 'row' | 'from' | 'to'>): string[] {
  return grid.slice(Math.max(0, row - TITLE_ROWS), row).flatMap((cells) =>
    cells
      .slice(from, to + 1)
      .filter((cell) => !isBlankOrZero(cell))
      .map(String),
  );
}

/** Text that could be a name. Most cells of a large table fail the first test, which keeps the scan quick. */
export function isWords(cell: Cell | undefined): cell is string {
  return typeof cell === 'string' && /\p{L}/u.test(cell) && !/^\s*[+-]?[\d.,]+e[+-]?\d+\s*$/i.test(cell);
}

export const isSideLabel = (name: string): boolean => /^\W*(calls?|puts?)\W*$/i.test(name);
const isKnownName = memoize((text: string) => isName(text) && !isSideLabel(text));
/** No name has five digits in a row, and most symbols do, so they need not be looked up one by one. */
export const isKnown = (text: string): boolean => !/\d{5}/.test(text) && isKnownName(text);

export function meaningsAt(name: string, column: number, mapping: readonly MappedColumn[]): readonly Meaning[] {
  const mapped = mappedAt(mapping, name, column);
  return mapped ? [mapped] : meaningsOf(name);
}

/** The user's columns, then the profile's. */
export function withProfile(mapping: readonly MappedColumn[], profile: Profile | undefined): readonly MappedColumn[] {
  const own = Object.entries(profile?.columns ?? {}).map(([header, field]): MappedColumn => ({
    column: foldText(header),
    meaning: { field, rank: RANK.profile, side: null, by: 'profile' },
  }));
  return own.length > 0 ? [...mapping, ...own] : mapping;
}

export function slice(header: Header, from: number, to: number): Header {
  return { ...header, from, to, names: header.names.slice(from - header.from, to - header.from + 1) };
}

/** The columns whose names may mean one of these fields. */
export function columnsMeaning(
  header: Header,
  { mapping }: Pick<Search, 'mapping'>,
  ...fields: readonly Field[]
): number[] {
  const columns: number[] = [];
  header.names.forEach((name, offset) => {
    const column = header.from + offset;
    if (meaningsAt(name, column, mapping).some(({ field }) => fields.includes(field))) columns.push(column);
  });
  return columns;
}

/** A short table may have a total or another table under it, and an account may list its stocks before its options. */
export function hasSymbols(grid: Grid, { row, from, names }: Header, { purpose }: Search): boolean {
  return names.some((name, index) => {
    const cells = cellsBelow(grid, row, from + index);
    if (mostly(cells, parseSymbol) || parseSymbol(cells[0])) return true;
    const isOfSymbols = purpose === 'trades' && meaningsOf(name)[0]?.field === 'symbol';
    const hasOption = (each: readonly Cell[]): boolean => parseSymbol(each[from + index]) !== null;
    return isOfSymbols && grid.slice(row + 1, row + 1 + MOST_HOLDINGS).some(hasOption);
  });
}

export function namesFutures(grid: Grid, header: Header): boolean {
  return textAbove(grid, header).some((text) => /\bfutures?\b/i.test(text));
}

/** Options repeat their expiry. Several that each stand once a day, with a price at VIX's level, are its futures. */
function looksLikeVixFutures(grid: Grid, header: Header, search: Search): boolean {
  const below = (...fields: readonly Field[]): Cell[] =>
    cellsBelow(grid, header.row, columnsMeaning(header, search, ...fields)[0]);
  const [expiries, dates, prices] = [below('expiry').filter(parseStamp), below('date'), below('price', 'last', 'bid')];
  const isLevel = (cell: Cell): boolean => within(parseNumber(cell) ?? 0, VIX_LEVELS);
  return (
    search.purpose === 'quotes' &&
    expiries.length > 2 &&
    new Set(expiries).size > 1 &&
    new Set(expiries.map((expiry, at) => `${expiry} ${dates[at]}`)).size === expiries.length &&
    mostly(prices, isLevel)
  );
}

/** Whether these columns alone say which contracts they hold and, for quotes, what those are worth. */
export function isComplete(grid: Grid, header: Header, search: Search): boolean {
  const has = (...fields: readonly Field[]): boolean => columnsMeaning(header, search, ...fields).length > 0;
  const hasTimes = has('expiry', ...TERM_FIELDS);
  const isQuotes = search.purpose === 'quotes';
  if (isQuotes && !has(...VALUE_FIELDS) && !(hasTimes && has('forward'))) return false;
  if (has('strike', 'moneyness')) return true;
  const isByDelta = isQuotes && has('delta') && has('iv', 'bidIv') && !has('bid', 'last');
  const mayBeFutures = (): boolean =>
    has('type', 'forward') || namesFutures(grid, header) || looksLikeVixFutures(grid, header, search);
  return (hasTimes && (isByDelta || mayBeFutures())) || hasSymbols(grid, header, search);
}
