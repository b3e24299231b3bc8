import type { Range, SearchRange } from '../models/types';
import { clamp, UNBOUNDED } from './limits';

/** Values this close to a bound, in coordinates, are on it: the rest is rounding. */
const ON_BOUND = 1e-9;

/** One searched quantity and its coordinate, asinh(value/scale): a logarithm that can reach 0 and come back. */
export class Axis {
  readonly lower: number;
  readonly upper: number;

  constructor(
    readonly name: string,
    readonly range: SearchRange,
  ) {
    this.lower = this.unbounded(range.min);
    this.upper = this.unbounded(range.max);
  }

  coordinate(value: number): number {
    const coordinate = this.unbounded(value);
    if (!(coordinate > this.lower + ON_BOUND)) return this.lower;
    return coordinate < this.upper - ON_BOUND ? coordinate : this.upper;
  }

  value(coordinate: number): number {
    const { range } = this;
    if (coordinate <= this.lower) return range.min;
    if (coordinate >= this.upper) return range.max;
    return clamp(range.scale * (range.isLinear ? coordinate : Math.sinh(coordinate)), range);
  }

  private unbounded(value: number): number {
    const ratio = value / this.range.scale;
    return this.range.isLinear ? ratio : Math.asinh(ratio);
  }
}

const mirrored = ({ min, max }: Range): Range => ({ min: -max, max: -min });

/**
 * The range to search: each side that the user gives takes the place of the usual one.
 * @param isNegative whether the quantity is sought below 0, as a speed and its level may be
 * @param reach a value that the usual range is stretched to hold
 */
export function rangeWithin(usual: SearchRange, limit = UNBOUNDED, isNegative = false, reach?: number): SearchRange {
  if (isNegative) return { ...usual, ...mirrored(rangeWithin(usual, mirrored(limit), false, reach && -reach)) };
  const { widest = { min: 0, max: Infinity } } = usual;
  let min = limit.min > -Infinity ? Math.max(limit.min, widest.min) : usual.min;
  let max = limit.max < Infinity ? Math.min(limit.max, widest.max) : usual.max;
  // A lone bound past the far end of the usual range needs some room behind it.
  if (min >= max && limit.max === Infinity) max = Math.min(10 * min, widest.max);
  if (min >= max && limit.min === -Infinity) min = usual.isLinear ? widest.min : Math.max(max / 10, widest.min);
  if (reach !== undefined && Math.abs(clamp(reach, { min, max }) - reach) > ON_BOUND * Math.abs(reach)) {
    [min, max] = [Math.min(min, reach), Math.max(max, reach)];
  }
  return { ...usual, min: clamp(Math.min(min, max), limit), max: clamp(Math.max(min, max), limit) };
}
