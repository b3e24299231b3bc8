import { isBlankOrZero, type Cell, type Grid } from '../../cells';
import type { Field } from '../../fields';
import { mappedAt, meaningsOf, RANK } from '../../names';
import { parseNumber } from '../../numbers';
import { profileOf } from '../../profiles';
import type { Profile } from '../../profiles/profile';
import { parseStamp } from '../../values/stamps';
import { parseHeading, parseSymbol, parseType } from '../../values/symbols';
import { cleanText, foldText, isMissingOrZero, mostly } from '../../values/text';
import { curveHeaderIn } from '../curves';
import {
  cellsBelow,
  columnsMeaning,
  isComplete,
  isKnown,
  isSideLabel,
  isWords,
  ROWS_TO_SAMPLE,
  slice,
  withProfile,
  type Header,
  type Search,
} from './headers';
import { separate, trimmed } from './sideBySide';

const nameOf = (cell: Cell | undefined): string => (isWords(cell) ? cleanText(cell) : '');

/**
 * A run's names, with what the row above adds. It may group them (`Implied vol` over `Bid` and `Ask`), or hold the name of
 * a cell merged over both rows. `Calls` and `Puts` may be centred anywhere over their columns, so they are not joined.
 */
function withRowAbove(grid: Grid, run: Header): Header {
  const above = (grid[run.row - 1] ?? []).slice(run.from, run.to + 1);
  if (!above.every((cell) => isBlankOrZero(cell) || isWords(cell))) return run;
  let group = '';
  const names = run.names.map((own, index) => {
    const upper = nameOf(above[index]);
    if (own === '') return isKnown(upper) ? upper : '';
    group = upper || group;
    const joined = `${group} ${own}`;
    const [meaning] = group === '' || isSideLabel(group) ? [] : meaningsOf(joined);
    const [alone] = meaningsOf(own);
    const isPlain = meaning && meaning.rank < 2 * RANK.decoration;
    return isPlain && (meaning.field !== alone?.field || meaning.side !== alone.side) ? joined : own;
  });
  return { ...run, names };
}

/** How many of the first rows have a type, an expiry or a strike that is none, or a bid above its ask. */
function countMisfits(grid: Grid, header: Header, search: Search): number {
  const columns = (field: Field): number[] => columnsMeaning(header, search, field);
  const [bids, asks] = [columns('bid'), columns('ask')];
  const tests = [
    ['type', parseType],
    ['expiry', parseStamp],
    ['strike', parseNumber],
  ] as const;
  const failures = tests.flatMap(([field, test]) =>
    columns(field).filter((column) => !mostly(cellsBelow(grid, header.row, column), test)),
  );
  const rows = grid.slice(header.row + 1, header.row + 1 + ROWS_TO_SAMPLE);
  const isCrossed = (bid: number, at: number): boolean =>
    mostly(rows, (cells) => (parseNumber(cells[bid]) ?? 0) > (parseNumber(cells[asks[at]]) ?? Infinity));
  return failures.length + bids.filter(isCrossed).length;
}

/** Rows that begin with an empty cell which the header lacks put every value one column to the right of its name. */
function aligned(grid: Grid, header: Header, search: Search): Header {
  const { row, from, to } = header;
  const [first, beyond] = [from, to + 1].map((column) => cellsBelow(grid, row, column));
  if (first.length > 0 || beyond.length === 0 || !isMissingOrZero(grid[row][to + 1])) return header;
  const shifted = { ...header, from: from + 1, to: to + 1, isShifted: true };
  return countMisfits(grid, shifted, search) < countMisfits(grid, header, search) ? shifted : header;
}

/** Symbols or futures' places in line, each over a column of numbers, and perhaps over the name of its figure. */
function contractsAcross(grid: Grid, run: Header): Header | null {
  const { row, from, names } = run;
  if (grid[row].some((cell) => parseNumber(cell))) return null;
  const hasFigures = (offset: number): boolean =>
    cellsBelow(grid, row, from + offset).some((cell) => parseNumber(cell));
  const headed = names.flatMap((name, offset) => (parseHeading(name) && hasFigures(offset) ? [offset] : []));
  const hasDates = headed[0] > 0 && cellsBelow(grid, row, from).some(parseStamp);
  const isList = names.some((name) => meaningsOf(name).some(({ field }) => field === 'strike' || field === 'bid'));
  return headed.length >= (hasDates ? 1 : 2) && !isList ? { ...run, shape: 'contractsAcross' } : null;
}

function countKnown(cells: readonly Cell[], from: number, to: number, { mapping }: Search): number {
  let count = 0;
  for (let column = from; column <= to; column++) {
    const cell = cells[column];
    if (isWords(cell) && (isKnown(cell) || mappedAt(mapping, cell, column))) count++;
  }
  return count;
}

function profileFor({ names }: Header, { profile }: Search): Profile | undefined {
  if (profile === undefined) return profileOf(names) ?? undefined;
  const signature = profile?.signature.flatMap((either) => either.split('|').map(foldText)) ?? [];
  return profile && names.filter((name) => signature.includes(foldText(name))).length > 1 ? profile : undefined;
}

/** A broker's table is what its profile says, whatever its rows hold today. */
function statementHeader(grid: Grid, run: Header, profile: Profile, search: Search): Header {
  const header = trimmed(grid, run, { ...search, mapping: withProfile(search.mapping, profile) });
  return { ...header, shape: profile.holds === 'other' ? 'other' : 'list' };
}

/** The most headers that one row may hold. */
export const MOST_SIDE_BY_SIDE = 256;

function listHeaders(grid: Grid, run: Header, known: number, search: Search): Header[] {
  const header = trimmed(grid, withRowAbove(grid, run), search);
  if (header.names.some(parseSymbol) || (known === 0 && !header.names.some(isKnown))) return [];
  if (!isComplete(grid, header, search)) return known >= 2 ? [{ ...header, shape: 'other' }] : [];
  const headers: Header[] = [];
  for (const part of separate(grid, aligned(grid, header, search), search)) {
    if (headers.push(part) > MOST_SIDE_BY_SIDE) break;
  }
  return headers;
}

function headersOfRun(grid: Grid, row: number, from: number, to: number, search: Search): Header[] {
  const cells = grid[row];
  const known = countKnown(cells, from, to, search);
  const hasSideLabels = to > from && cells.slice(from, to + 1).some((cell) => isWords(cell) && isSideLabel(cell));
  const isUnderNames = hasSideLabels && (known === 1 || countKnown(grid[row - 1] ?? [], from, to, search) > 1);
  const mayBeList = known >= 2 || isUnderNames || (known === 1 && search.purpose === 'trades' && row === 0);
  // A row of data has numbers around its words. A header that has no names of ours stands alone, or beside a gap.
  const standsAlone =
    (from === 0 || isBlankOrZero(cells[from])) && (to === cells.length - 1 || isBlankOrZero(cells[to]));
  if (!mayBeList && !(standsAlone && cells.slice(from, to + 1).filter(isWords).length > 1)) return [];

  const plain: Header = { shape: 'list', row, from, to, names: cells.slice(from, to + 1).map(nameOf) };
  const profile = profileFor(plain, search);
  const run = profile ? { ...plain, profile } : plain;
  if (profile && profile.holds !== 'quotes') return [statementHeader(grid, run, profile, search)];
  const named = { ...search, mapping: withProfile(search.mapping, profile) };
  const first = Math.max(from, from + run.names.findIndex((name) => name !== '') - 1);
  const corner = cellsBelow(grid, row, first).length > 0 || run.names[first - from] !== '' ? first : first + 1;
  const filled = slice(run, corner, to);
  const across = search.purpose === 'quotes' ? contractsAcross(grid, filled) : null;
  if (across) return [across];
  const lists = mayBeList ? listHeaders(grid, run, known, named) : [];
  const curve =
    search.purpose === 'quotes' && lists.every(({ shape }) => shape === 'other') && curveHeaderIn(grid, filled);
  return curve ? [curve] : lists;
}

/** The headers in one row that are runs of text with no number among them. */
export function wordHeadersIn(grid: Grid, row: number, search: Search): Header[] {
  const cells = grid[row];
  const headers: Header[] = [];
  for (let from = 0, to = 0; from < cells.length; from = to + 1) {
    let words = 0;
    for (to = from; to < cells.length; to++) {
      if (isWords(cells[to])) words++;
      else if (!isBlankOrZero(cells[to]) && cells[to] !== '#') break;
    }
    if (words > 0) headers.push(...headersOfRun(grid, row, from, to - 1, search));
  }
  return headers;
}
