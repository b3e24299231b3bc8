import { InputError } from '../../../engine/errors';
import { medianOfGiven } from '../../../engine/math/median';
import { isBlankOrZero, type Cell, type Grid } from '../../cells';
import { SIZE_FIELDS, VALUE_FIELDS, type Field } from '../../fields';
import { baseName } from '../../names';
import { parseNumber } from '../../numbers';
import { listingNamedIn } from '../../values/underlyings';
import { gridHeadersIn } from './gridHeaders';
import { cellsBelow, columnsMeaning, type Header, type Search } from './headers';
import { MOST_SIDE_BY_SIDE, wordHeadersIn } from './listHeaders';

/** A header and the rows under it, up to the next header in its columns. */
export interface Region extends Header {
  /** The first row that is no longer its own. */
  end: number;
  /** Rows that print the header again. */
  readonly repeats: Set<number>;
  /** Whether a table lies to its left, and the first column of the nearest one to its right. */
  readonly beside: { left: boolean; right: number };
}

export const overlap = (left: Header, right: Header): boolean => left.from <= right.to && right.from <= left.to;

/** Strikes that differ by more than this factor under one repeated header may be of another underlying. */
const SAME_LEVEL = 6;
const TITLE_ROWS = 4;

/** Whether a header only repeats the one above it, as it does for each expiry or each page. */
function continues(grid: Grid, region: Region, header: Header, search: Search): boolean {
  if (header.shape !== 'list' || region.shape !== 'list' || header.from !== region.from) return false;
  if (header.names.map(baseName).join() !== region.names.map(baseName).join()) return false;
  const titles = grid
    .slice(Math.max(region.row + 1, header.row - TITLE_ROWS), header.row)
    .map((cells) => cells.slice(header.from, header.to + 1).filter((cell) => !isBlankOrZero(cell)))
    .filter((cells) => 2 * cells.length <= header.names.length);
  if (titles.some((cells) => listingNamedIn(cells.join(' ')))) return false;
  const [strike] = columnsMeaning(header, search, 'strike');
  const level = (row: number): number =>
    medianOfGiven(cellsBelow(grid, row, strike).map((cell) => parseNumber(cell))) ?? NaN;
  const isOtherLevel = Math.abs(Math.log(level(header.row) / level(region.row))) > Math.log(SAME_LEVEL);
  return !isOtherLevel;
}

/** Among trades, a few words such as `Index, Option` head a group of them. Another table would name a strike or a figure. */
function headsGroup(region: Region, header: Header, search: Search): boolean {
  const count = ({ names }: Header): number => names.filter((name) => name !== '').length;
  const has = (each: Header, ...fields: readonly Field[]): boolean =>
    columnsMeaning(each, search, ...fields).length > 0;
  if (header.shape === 'other' && 2 * count(header) <= count(region)) return true;
  const isTable = has(header, 'strike', 'quantity', ...VALUE_FIELDS) || (has(header, 'long') && has(header, 'short'));
  return has(region, ...SIZE_FIELDS) && count(header) <= count(region) && !isTable;
}

/**
 * What only looks like a header: a row of units or of figures' names under the real one, words such as `Index` among a
 * row's numbers, or the few words that head a group of trades.
 */
function isPartOf(grid: Grid, region: Region, header: Header, search: Search): boolean {
  if (header.profile) return false;
  if (header.row === region.row + 1 && (header.shape === 'other' || region.shape === 'contractsAcross')) return true;
  if (search.purpose === 'trades' && headsGroup(region, header, search)) return true;
  const hasNumbers = grid[header.row].slice(region.from, region.to + 1).some((cell) => parseNumber(cell));
  return (
    hasNumbers &&
    (header.shape === 'other' || (header.shape === 'list' && header.from >= region.from && header.to <= region.to))
  );
}

/** A number, a date or a symbol, which no name is. */
const isFigure = (cell: Cell | undefined): boolean =>
  typeof cell === 'string' ? /^[\d.-]+$|\d{6}/.test(cell) : typeof cell === 'number' && cell !== 0;

/** Whether each cell is a figure under a figure, or repeats one of the two above it. Such a row heads nothing that they did not. */
function isLikeRowsAbove(grid: Grid, row: number): boolean {
  const [cells, above, higher] = [grid[row], grid[row - 1], grid[row - 2]];
  const isAlike = (cell: Cell, at: number): boolean =>
    cell === above[at] || cell === higher[at] || (isFigure(cell) && isFigure(above[at]));
  return cells.length === above.length && !isBlankOrZero(cells[0]) && cells.every(isAlike);
}

function meet(one: Region, other: Region): void {
  const [left, right] = one.from < other.from ? [one, other] : [other, one];
  if (left.shape !== 'other') right.beside.left = true;
  if (right.shape !== 'other') left.beside.right = Math.min(left.beside.right, right.from);
}

/**
 * Every header in a grid, in reading order, in one pass over its rows.
 * @param name what messages call the grid
 */
export function findRegions(grid: Grid, name: string, search: Search): Region[] {
  const regions: Region[] = [];
  let open: Region[] = [];
  const ownerOf = (column: number): Region | undefined =>
    open.find(({ shape, from, to }) => shape !== 'other' && column >= from && column <= to);
  let lastHeaded = 0;
  for (let row = 0; row < grid.length; row++) {
    if (row > lastHeaded + 2 && isLikeRowsAbove(grid, row)) continue;
    const lists = wordHeadersIn(grid, row, search);
    const grids = search.purpose === 'quotes' ? gridHeadersIn(grid, row, ownerOf) : [];
    if (lists.length + grids.length === 0) continue;
    lastHeaded = row;
    if (Math.max(lists.length + grids.length, open.length) > MOST_SIDE_BY_SIDE)
      throw new InputError(
        `${name} has more than ${MOST_SIDE_BY_SIDE} tables side by side; put them one under another`,
      );
    const winsOver = (list: Header, header: Header): boolean =>
      overlap(list, header) && (list.shape === 'list' ? list.from < header.from : list.shape === 'contractsAcross');
    const headers = grids.filter((header) => !lists.some((list) => winsOver(list, header)));
    headers.push(...lists.filter((list) => !headers.some((header) => overlap(list, header))));
    for (const header of headers.sort((left, right) => left.from - right.from)) {
      const above = open.filter((region) => overlap(region, header));
      if (above.some((region) => region.shape !== 'other' && isPartOf(grid, region, header, search))) continue;
      if (above.length === 1 && continues(grid, above[0], header, search)) {
        above[0].repeats.add(row);
        continue;
      }
      for (const region of above) region.end = row;
      const region = {
        ...header,
        end: grid.length,
        repeats: new Set<number>(),
        beside: { left: false, right: Infinity },
      };
      open = open.filter((each) => !above.includes(each));
      for (const neighbour of open) meet(region, neighbour);
      open.push(region);
      regions.push(region);
    }
  }
  return regions;
}
