import { isBlankOrZero, type Cell, type Grid } from '../../cells';
import type { Field } from '../../fields';
import { baseName, mappedAt, meaningsOf } from '../../names';
import { parseNumber } from '../../numbers';
import { sideOfWord } from '../../values/sides';
import { parseStamp } from '../../values/stamps';
import { parseSymbol } from '../../values/symbols';
import { mostly } from '../../values/text';
import { listingNamedIn } from '../../values/underlyings';
import {
  cellsBelow,
  columnsMeaning,
  hasSymbols,
  isComplete,
  isKnown,
  namesFutures,
  ROWS_TO_SAMPLE,
  slice,
  textAbove,
  type Header,
  type Search,
} from './headers';

/** Drops what lies beyond a gap at either end and holds no name of ours: a neighbour's cells, or its label. */
export function trimmed(grid: Grid, header: Header, search: Search): Header {
  const { row, from, names } = header;
  // A book's size or side must never be cut off, whatever it is called.
  const isOfBook = (name: string, column: number): boolean =>
    search.purpose === 'trades' && (meaningsOf(name).length > 0 || cellsBelow(grid, row, column).some(sideOfWord));
  const isOurs = (name: string, column: number): boolean =>
    name !== '' && (isKnown(name) || mappedAt(search.mapping, name, column) !== undefined || isOfBook(name, column));
  const ours = names.flatMap((name, index) => (isOurs(name, from + index) ? [index] : []));
  if (ours.length === 0) return header;
  const isLabel = (index: number): boolean =>
    names[index - 1] === '' && !isBlankOrZero(grid[row][from + index + 1]) && !names[index + 1];
  let [first] = ours;
  let last = ours.findLast((index) => index === first || !isLabel(index)) ?? first;
  while (first > 0 && names[first - 1] !== '') first--;
  while (last < names.length - 1 && names[last + 1] !== '') last++;
  const before = first > 0 ? cellsBelow(grid, row, from + first - 1) : [];
  const hasIndexColumn = first === 1 ? before.length > 0 : mostly(before, parseSymbol);
  return slice(header, from + first - Number(hasIndexColumn), from + last);
}

function hasOwnTitle(grid: Grid, header: Header): boolean {
  return textAbove(grid, header).some((text) => parseStamp(text) ?? listingNamedIn(text));
}

function repeatsColumn(grid: Grid, row: number, first: number, second: number): boolean {
  const rows = grid.slice(row + 1, row + 1 + ROWS_TO_SAMPLE).filter((cells) => !isBlankOrZero(cells[second]));
  return mostly(
    rows,
    ({ [first]: one, [second]: other }) => (parseNumber(one) ?? one) === (parseNumber(other) ?? other),
  );
}

/**
 * Whether two halves are one table that prints its strikes twice: its calls and puts, or two sets of figures for the
 * same options, as a join of two tables gives.
 */
function areHalves(grid: Grid, left: Header, right: Header, search: Search): boolean {
  const repeats = (...fields: Field[]): boolean => {
    const [[first], [second]] = [left, right].map((half) => columnsMeaning(half, search, ...fields));
    return first !== undefined && second !== undefined && repeatsColumn(grid, left.row, first, second);
  };
  if (hasOwnTitle(grid, right) || !repeats('strike')) return false;
  if (columnsMeaning(right, search, 'expiry', 't').length === 0) return true;
  const bothHave = (field: Field): boolean =>
    [left, right].every((half) => columnsMeaning(half, search, field).length > 0);
  const isAlike = left.names.map(baseName).join() === right.names.map(baseName).join();
  return !isAlike && repeats('expiry', 't') && !bothHave('bid') && (!bothHave('type') || repeats('type'));
}

const ROWS_TO_COMPARE = 200;
const NEARLY_ALL = 0.9;

/** Whether some columns are a user's workings on each row of a chain, such as a mid, a time and a forward. */
function areWorkings(grid: Grid, workings: Header, chain: Header, search: Search): boolean {
  const [[copy], [strike]] = [workings, chain].map((half) => columnsMeaning(half, search, 'strike'));
  const namesOptions = (header: Header): boolean =>
    columnsMeaning(header, search, 'expiry').some((column) =>
      mostly(cellsBelow(grid, header.row, column), parseStamp),
    ) || hasSymbols(grid, header, search);
  const isApart = (workings.from > chain.from && hasOwnTitle(grid, workings)) || namesFutures(grid, workings);
  if (isApart || columnsMeaning(workings, search, 'type', 'bid').length > 0 || namesOptions(workings)) return false;
  if (copy !== undefined)
    return strike !== undefined && namesOptions(chain) && repeatsColumn(grid, chain.row, strike, copy);
  const hasNumbers = (cells: readonly Cell[], { from, to }: Header): boolean =>
    cells.slice(from, to + 1).some((cell) => parseNumber(cell));
  const rows = grid.slice(chain.row + 1, chain.row + 1 + ROWS_TO_COMPARE).filter((cells) => hasNumbers(cells, chain));
  const isAlongside = rows.filter((cells) => hasNumbers(cells, workings)).length >= NEARLY_ALL * rows.length;
  return isAlongside && (strike !== undefined || hasSymbols(grid, chain, search));
}

/** Where a second table starts, at a gap or else where the first name comes round again; `null` if there is none. */
function secondStart(grid: Grid, header: Header, search: Search): number | null {
  const { from, to, names } = header;
  const firstName = baseName(names.find((name) => name !== '') ?? '');
  const starts = names.map((_, index) => from + index).slice(1);
  const afterGaps = starts.filter((start) => names[start - from] !== '' && names[start - from - 1] === '');
  const repeats = starts.filter((start) => baseName(names[start - from]) === firstName);
  const hasOneStrike = columnsMeaning(header, search, 'strike').length === 1;
  // A table of calls and puts repeats its first name within itself, so a repeat of all the names goes first.
  const periods = repeats.filter((start) =>
    names.slice(0, start - from).every((name, index) => baseName(name) === baseName(names[start - from + index] ?? '')),
  );
  const splits = (start: number): boolean => {
    const [left, right] = [trimmed(grid, slice(header, from, start - 1), search), slice(header, start, to)];
    if (!isComplete(grid, left, search) || !isComplete(grid, right, search)) return false;
    if (areWorkings(grid, right, left, search) || areWorkings(grid, left, right, search)) return false;
    const hasOwnKeys = [left, right].every((half) => columnsMeaning(half, search, 'expiry', 't').length > 0);
    return hasOneStrike ? hasOwnKeys || names[start - from - 1] === '' : !areHalves(grid, left, right, search);
  };
  return [...afterGaps, ...(hasOneStrike ? [] : [...periods, ...repeats])].find(splits) ?? null;
}

/** A neighbour is looked for in this many columns at a time, so that the work is in proportion to a row's width. */
const WIDEST_PAIR = 200;

/** Parts the tables that lie side by side under one run of names. */
export function* separate(grid: Grid, header: Header, search: Search): Generator<Header> {
  let { from } = header;
  for (;;) {
    const start = secondStart(grid, slice(header, from, Math.min(header.to, from + WIDEST_PAIR)), search);
    if (start === null) return yield slice(header, from, header.to);
    yield trimmed(grid, slice(header, from, start - 1), search);
    from = start;
  }
}
