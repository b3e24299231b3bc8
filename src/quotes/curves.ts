import type { Knot } from '../engine/curves';
import type { IsoDate } from '../engine/market/types';
import { isBlankOrZero, type Cell, type Grid } from './cells';
import { fromPercent, parseNumber } from './numbers';
import { dateOf, USUAL_READING } from './values/dates';
import { parseStamp, parseTenor } from './values/stamps';
import { foldText } from './values/text';

/** `1m:0.043, 1y:0.04` as values by days. A bare tenor is in days. */
export function parseCurve(text: string, read: (value: string) => number | null): Knot[] | null {
  const pairs = [...text.matchAll(/([\d.]+ ?[a-z]*) ?[:=] ?([^\s,;]+)[\s,;]*/giy)];
  const knots = pairs.map(([, tenor, value]) => ({
    days: parseTenor(tenor) ?? Number(tenor),
    value: read(value) ?? NaN,
  }));
  const isWhole = pairs.length > 0 && pairs.map(([pair]) => pair).join('') === text;
  return isWhole && knots.every(({ days, value }) => days > 0 && !Number.isNaN(value))
    ? knots.sort((left, right) => left.days - right.days)
    : null;
}

/** A Treasury yield, in percent and compounded twice a year, as a continuous rate: 2·ln(1 + y/2). */
export function continuousYield(cell: Cell): number | null {
  const percent = parseNumber(typeof cell === 'string' ? cell.replace('%', '') : cell);
  return percent === null ? null : 2 * Math.log1p(fromPercent(percent) / 2);
}

const FEWEST_TENORS = 3;

/** The Treasury's table of daily yields (`Date, 1 Mo, 2 Mo, …`, month first), as a curve for each date; otherwise `null`. */
export function treasuryCurves(grid: Grid): Map<IsoDate, Knot[]> | null {
  const start = grid.findIndex((cells) => !cells.every(isBlankOrZero));
  const [label, ...tenors] = grid[start] ?? [];
  const days = tenors.map(parseTenor);
  if (
    typeof label !== 'string' ||
    foldText(label) !== 'date' ||
    days[0] === null ||
    days.filter(Boolean).length < FEWEST_TENORS
  )
    return null;
  const curves = new Map<IsoDate, Knot[]>();
  for (const [day, ...yields] of grid.slice(start + 1)) {
    const stamp = parseStamp(day);
    const date = stamp && dateOf(stamp, USUAL_READING);
    const knots = days.map((each, index) => ({ days: each ?? NaN, value: continuousYield(yields[index]) ?? NaN }));
    if (date)
      curves.set(
        date,
        knots.filter((knot) => !Number.isNaN(knot.days + knot.value)),
      );
  }
  return curves;
}
