import { isBlankOrZero, type Cell, type Grid } from '../../cells';
import { TERM_FIELDS } from '../../fields';
import { isName, meaningsOf } from '../../names';
import { parseNumber } from '../../numbers';
import { isAtTheMoney, parseDelta } from '../../values/deltas';
import { parseStamp, parseTenor } from '../../values/stamps';
import { cleanText, foldText, memoize, mostly } from '../../values/text';
import { cellsBelow, textAbove, type Header } from './headers';

const MOST_LEADING_COLUMNS = 6;
const LONGEST_LABEL = 40;

const isDateOrTenor = (cell: Cell | undefined): boolean => parseTenor(cell) !== null || parseStamp(cell) !== null;
const isPositive = (cell: Cell | undefined): boolean => (parseNumber(cell) ?? 0) > 0;
const isValue = (cell: Cell): boolean => parseNumber(cell) !== null && parseStamp(cell) === null;

/** Which axis a corner cell names first, as in `Strike \ Expiry`: it is the one that runs down. */
const axisDown = memoize((text: string): 'strikes' | 'expiries' | null => {
  const [word] = cleanText(text).split(/\s*[\\/|]\s*| (?:by|vs|x) /);
  const fields = meaningsOf(word).map(({ field }) => field);
  if (fields.some((field) => ['strike', 'moneyness', 'delta'].includes(field)) || foldText(text) === 'kf')
    return 'strikes';
  return fields.some((field) => field === 'expiry' || TERM_FIELDS.includes(field)) ? 'expiries' : null;
});

const isLeadingName = (cell: Cell | undefined): boolean =>
  typeof cell === 'string' && cell.length <= LONGEST_LABEL && (isName(cell) || axisDown(cell) !== null);

function lastOfRun(cells: readonly Cell[], from: number, test: (cell: Cell) => boolean): number {
  let last = from - 1;
  while (last + 1 < cells.length && test(cells[last + 1])) last++;
  return last;
}

function isOrdered(cells: readonly Cell[]): boolean {
  const steps = cells.slice(1).map((cell, index) => (parseNumber(cell) ?? NaN) - (parseNumber(cells[index]) ?? NaN));
  return steps.every((step) => step > 0) || steps.every((step) => step < 0);
}

/** `ATM` is 1 or 100, as the moneyness in the other cells is a ratio or in percent. Among strikes it has no value. */
export function atTheMoneyAmong(others: readonly Cell[]): number | null {
  const values = others.flatMap((other) => parseNumber(other) ?? []);
  return [1, 100].find((level) => mostly(values, (value) => value >= level / 2 && value <= 2 * level)) ?? null;
}

/** Labels with a number in place of `ATM`. */
export function withAtTheMoney(labels: readonly Cell[]): Cell[] {
  const level = labels.some(isAtTheMoney) ? atTheMoneyAmong(labels) : null;
  return labels.map((cell) => (level && isAtTheMoney(cell) ? level : cell));
}

export const namesDelta = (text: string): boolean => /delta|[Δ∆]/i.test(text);

/** Labels that are deltas: by a spelling such as `25DP`, by `25P` and `25C` around `ATM`, or because the titles say so. */
export function areDeltas(labels: readonly Cell[], areCalledDeltas: boolean): boolean {
  const isNumber = (cell: Cell): boolean => Math.abs(parseNumber(cell) ?? Infinity) < 100;
  const isLabel = (cell: Cell): boolean => isAtTheMoney(cell) || parseDelta(cell) !== null;
  if (areCalledDeltas) return mostly(labels, (cell) => isLabel(cell) || isNumber(cell));
  const isTelling =
    labels.some((cell) => parseDelta(cell)?.isSure) || (labels.some(isAtTheMoney) && labels.some(parseDelta));
  return isTelling && mostly(labels, isLabel);
}

const mayBeLabel = (cell: Cell): boolean =>
  Boolean(parseNumber(cell)) || isAtTheMoney(cell) || isDateOrTenor(cell) || parseDelta(cell) !== null;

/** The highest time in years that is told from a strike by its size alone. */
const LONGEST_BARE_YEARS = 5;

/** The grid whose first column of values is `first`, if there is one. */
function gridHeaderAt(grid: Grid, row: number, first: number): Header | null {
  const cells = grid[row];
  const run = withAtTheMoney(cells.slice(first, lastOfRun(cells, first, mayBeLabel) + 1));
  if (run.length === 0) return null;
  const leading = (test: (cell: Cell) => boolean): Cell[] => run.slice(0, lastOfRun(run, 0, test) + 1);
  const dates = leading(isDateOrTenor);
  const numbers = leading((cell) => isPositive(cell) && parseStamp(cell) === null);
  const areNumbers = numbers.length > 1 && isOrdered(numbers);

  let from = first - 1;
  while (first - from < MOST_LEADING_COLUMNS && isLeadingName(cells[from - 1])) from--;
  const names = cells.slice(from, first).map((cell) => (typeof cell === 'string' ? cleanText(cell) : ''));
  // pandas names the axis that runs across in the corner, and the one that runs down in a row of its own under it.
  const [below, ...rest] = grid[row + 1]?.slice(first - 1, first + run.length) ?? [];
  const indexName = typeof below === 'string' && rest.every(isBlankOrZero) ? [below] : [];
  const named = [...indexName, ...names].map(axisDown).find((axis) => axis !== null);
  const labels = (column: number): Cell[] => cellsBelow(grid, row, column);
  const headerOf = (shape: Header['shape'], { length }: readonly Cell[]): Header | null => {
    const values = Array.from({ length }, (_, index) => labels(first + index)).flat();
    return mostly(values, isValue) ? { shape, row, from, to: first + length - 1, names } : null;
  };
  const areCalledDeltas = [...names, ...textAbove(grid, { row, from, to: first + run.length })].some(namesDelta);

  const isExpiryColumn = (name: string, index: number): boolean => {
    const isYears = (cell: Cell): boolean => isPositive(cell) && Number(parseNumber(cell)) <= LONGEST_BARE_YEARS;
    const mayBeYears = !/moneyness|\//i.test(name) && (parseNumber(run[0]) ?? Infinity) > LONGEST_BARE_YEARS;
    const isTerm = axisDown(name) === 'expiries' ? isPositive : (cell: Cell) => mayBeYears && isYears(cell);
    const startsAtOnce = name !== '' || !isBlankOrZero(grid[row + 1]?.[from + index]);
    const isExpiry = (cell: Cell): boolean => !parseDelta(cell)?.isSure && (isDateOrTenor(cell) || isTerm(cell));
    return startsAtOnce && mostly(labels(from + index), isExpiry);
  };
  const hasDeltasDown = labels(from).length > 1 && areDeltas(labels(from), areCalledDeltas && named !== 'expiries');
  const hasDeltasAcross = areDeltas(run, areCalledDeltas) && !(hasDeltasDown && dates.length === run.length);
  const across = hasDeltasAcross ? run : areNumbers ? numbers : [];
  if (across.length > 2 && names.some(isExpiryColumn)) return headerOf('strikesAcross', across);

  const expiries = named === 'strikes' && areNumbers ? numbers : dates;
  const hasStrikes = named !== 'expiries' && labels(from).length > 1 && mostly(labels(from), isValue);
  const hasExpiries = expiries.length > (named === 'strikes' ? 0 : 1);
  return hasExpiries && (hasStrikes || hasDeltasDown) ? headerOf('expiriesAcross', expiries) : null;
}

const isLabelText = memoize(mayBeLabel);

/** A corner is blank or a short label, and is no date or delta. */
function isCorner(cell: Cell | undefined): boolean {
  if (isBlankOrZero(cell)) return true;
  return (
    typeof cell === 'string' &&
    cell.length <= LONGEST_LABEL &&
    /^\s*\p{L}/u.test(cell) &&
    !/\d{4}/.test(cell) &&
    !isLabelText(cell)
  );
}

const startsWithDigit = (cell: Cell | undefined): boolean => !isBlankOrZero(cell) && /^\s*[\d.-]/.test(String(cell));

/**
 * The headers of grids in one row: dates or tenors over a column of strikes or deltas, or those over a column of expiries.
 * Within a list's columns, one must name its axis or start at the list's left edge below a break in the numbers.
 * @param ownerOf the table whose rows are running down this column
 */
export function gridHeadersIn(grid: Grid, row: number, ownerOf: (column: number) => Header | undefined): Header[] {
  const [cells, above = []] = [grid[row], grid[row - 1]];
  const headers: Header[] = [];
  for (let column = 0; column < cells.length - 1; column++) {
    const corner = cells[column];
    if (isBlankOrZero(cells[column + 1]) || !isCorner(corner)) continue;
    if (typeof corner !== 'string' || axisDown(corner) === null) {
      const owner = ownerOf(column);
      const followsNumbers = startsWithDigit(above[column + 1]) || startsWithDigit(above[column + 2]);
      if (owner ? column !== owner.from || (owner.shape === 'list' && followsNumbers) : ownerOf(column + 1)) continue;
    }
    const header = gridHeaderAt(grid, row, column + 1);
    if (!header) continue;
    headers.push(header);
    column = header.to;
  }
  return headers;
}
