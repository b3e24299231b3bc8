import type { Knot } from '../engine/curves';
import { parseTenor } from './values/stamps';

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

/** A Treasury yield y, a decimal that is compounded twice a year, as a continuous rate: 2·ln(1 + y/2). */
export function continuousYield(decimal: number): number {
  return 2 * Math.log1p(decimal / 2);
}
