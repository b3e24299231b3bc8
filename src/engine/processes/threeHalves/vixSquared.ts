import { relativeExp } from '../../math/special';
import { STENCIL, STENCIL_BACK, stencilWeights } from '../../math/stencil';
import type { VixSquared } from '../distribution';
import type { VixResolution } from '../resolution';
import { clockDistribution } from '../timeChange/distribution';
import type { OuterClock, ThreeHalvesInner } from '../types';
import { ThreeHalvesMean } from './mean';

/** A rule for the business time ahead, with each node as ln(y/u). */
interface Horizon {
  readonly logReaches: number[];
  readonly weights: Float64Array;
}

/** Offsets from ln u at which two rules must agree. At one alone they may do so by chance. */
const PROBES = [-2.5, 0, 2.5];

/**
 * Two rules need agree no more closely than this, which is 5e-6 points where VIX is 1,000. The finer is the one kept.
 */
const CLOSEST = 1e-8;

/** The first rule that agrees with the one before it, around this u. */
function horizonOf(mean: ThreeHalvesMean, outer: OuterClock | null, t: number, tolerance: number, u: number): Horizon {
  const businessTime = clockDistribution(outer, t, tolerance);
  // Where the clock mostly stops, the mean comes from a rare tail and is no better than the weights there. Only a grid
  // is allowed that much: two Gauss rules that both miss the tail would agree within it.
  const tailNoise = businessTime.weightError * mean.at(Math.log(u) + mean.logReach(businessTime.ceiling));
  let before = PROBES.map(() => NaN);
  for (let level = Math.min(2, businessTime.levels - 1); ; level++) {
    const { nodes, weights } = businessTime.rule(level);
    const horizon = { logReaches: Array.from(nodes, (s) => mean.logReach(s)), weights };
    const values = PROBES.map((offset) => meanOver(mean, horizon, Math.log(u) + offset));
    const noise = level > businessTime.gridLevel ? tailNoise : 0;
    const share = Math.max(300 * tolerance, CLOSEST);
    const agrees = values.every((value, i) => Math.abs(value - before[i]) <= share * value + noise);
    if (agrees || level === businessTime.levels - 1) return horizon;
    before = values;
  }
}

function meanOver(mean: ThreeHalvesMean, { logReaches, weights }: Horizon, logU: number): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * mean.at(logU + logReaches[k]);
  return sum;
}

/** E U(V(t)) for a 3/2 model, to about 1e-8 of itself. */
export function threeHalvesMeanClock(inner: ThreeHalvesInner, outer: OuterClock | null, t: number): number {
  const mean = new ThreeHalvesMean(inner);
  return meanOver(mean, horizonOf(mean, outer, t, 1e-12, inner.u0), Math.log(inner.u0));
}

interface TableRow {
  readonly horizon: Horizon;
  /** By column, in the order 0, −1, 1, −2, …, and NaN until it is asked for. */
  readonly values: number[];
}

/**
 * The exponent by which u has reached its level from any start, and how far the coordinate of v is stretched for it.
 */
const SATURATION = 14;
const CROWDING = 20;

/** The sum of the eight samples from `k` on that lie `hop` apart, each times one of the weights from `n` on. */
function weighted(w: Float64Array, n: number, samples: Float64Array, k: number, hop: number): number {
  const head = w[n] * samples[k] + w[n + 1] * samples[k + hop] + w[n + 2] * samples[k + 2 * hop];
  const middle = w[n + 3] * samples[k + 3 * hop] + w[n + 4] * samples[k + 4 * hop];
  const tail = w[n + 5] * samples[k + 5 * hop] + w[n + 6] * samples[k + 6 * hop] + w[n + 7] * samples[k + 7 * hop];
  return head + middle + tail;
}

/** Writes to out[at + i] the sum of the eight samples from firsts[i] on, each times one of the ith eight weights. */
function interpolate(
  samples: Float64Array,
  firsts: Int32Array,
  weights: Float64Array,
  out: Float64Array,
  at: number,
): void {
  for (let i = 0; i < firsts.length; i++) out[at + i] = weighted(weights, STENCIL * i, samples, firsts[i], 1);
}

/**
 * (VIX/100)² = E[U(V(t))]/t at t = 30 days for a 3/2 model, where it has no closed form (the paper's non-affine case).
 * It is `ThreeHalvesMean` averaged over V(t). Under an outer clock that average is interpolated in a table over ln u
 * and a coordinate of v, whose entries are computed as they are asked for.
 */
export class ThreeHalvesVixSquared implements VixSquared {
  private readonly mean: ThreeHalvesMean;
  private readonly step: number;
  private readonly offset: number;
  /** By how much a unit of v raises ln E U(V(t)) while u is small and grows at kappaU·thetaU. */
  private readonly growth: number;
  private readonly rows: (TableRow | undefined)[] = [];
  private readonly weights = new Float64Array(STENCIL);

  constructor(
    private readonly inner: ThreeHalvesInner,
    private readonly outer: OuterClock | null,
    private readonly t: number,
    private readonly resolution: VixResolution,
  ) {
    this.mean = new ThreeHalvesMean(inner);
    this.step = 1.8 * resolution.step;
    // Well under the v that doubles the time ahead, since the first cells are read by a one-sided stencil.
    this.offset = outer ? Math.max((outer.kappaV * outer.thetaV * t) / 8, 1e-4 * outer.v0, 1e-12) : 0;
    this.growth = outer ? inner.kappaU * inner.thetaU * t * relativeExp(-outer.kappaV * t) : 0;
  }

  at(u: number, v: number): number {
    if (!this.outer) return this.mean.at(Math.log(u) + this.mean.logReach(this.t)) / this.t;
    const out = new Float64Array(1);
    this.fill([u], [v], 0, out, 1);
    return out[0];
  }

  fill(u: readonly number[], v: readonly number[], shift: number, out: Float64Array, stride: number): void {
    if (!this.outer || u[0] === 0) {
      for (let j = 0; j < v.length; j++)
        u.forEach((node, i) => (out[j * stride + i] = shift + (node > 0 ? this.at(node, v[j]) : 0)));
      return;
    }
    // There are no rows under v = 0, so the first cells take the lowest stencil that fits.
    const places = v.map((node) => this.coordinateOf(node) / this.step);
    const firstRowOf = (place: number): number => Math.max(0, Math.floor(place) - STENCIL_BACK);
    const lowest = firstRowOf(places[0]);
    const alongU = this.rowsAt(u, lowest, firstRowOf(places[v.length - 1]) + STENCIL);
    places.forEach((place, j) => {
      const first = firstRowOf(place);
      stencilWeights(place - first - STENCIL_BACK, this.weights);
      for (let i = 0, k = (first - lowest) * u.length; i < u.length; i++, k++) {
        out[j * stride + i] = shift + Math.max(0, weighted(this.weights, 0, alongU, k, u.length));
      }
    });
  }

  /** The table's rows from `lowest` to before `end`, each interpolated to every u. */
  private rowsAt(u: readonly number[], lowest: number, end: number): Float64Array {
    const places = u.map((node) => Math.log(node) / this.step);
    const firstColumn = Math.floor(places[0]) - STENCIL_BACK;
    const columns = Math.floor(places[u.length - 1]) - STENCIL_BACK + STENCIL - firstColumn;
    const weights = new Float64Array(STENCIL * u.length);
    const firsts = Int32Array.from(places, (place, i) => {
      const cell = Math.floor(place);
      stencilWeights(place - cell, this.weights);
      weights.set(this.weights, STENCIL * i);
      return cell - STENCIL_BACK - firstColumn;
    });
    const entries = new Float64Array(columns);
    const result = new Float64Array((end - lowest) * u.length);
    for (let index = lowest; index < end; index++) {
      this.readRow(index, firstColumn, entries);
      interpolate(entries, firsts, weights, result, (index - lowest) * u.length);
    }
    return result;
  }

  /** Fills `entries` with a row of the table, from `firstColumn` on. */
  private readRow(index: number, firstColumn: number, entries: Float64Array): void {
    const { horizon, values } = this.rowOf(index);
    for (let k = 0, column = firstColumn; k < entries.length; k++, column++) {
      const place = column < 0 ? -2 * column - 1 : 2 * column;
      while (values.length <= place) values.push(NaN);
      if (Number.isNaN(values[place])) values[place] = meanOver(this.mean, horizon, column * this.step) / this.t;
      entries[k] = values[place];
    }
  }

  /** ln(1 + v/offset), plus a term that crowds the rows where VIX² grows exponentially in v. */
  private coordinateOf(v: number): number {
    return Math.log1p(v / this.offset) + (CROWDING * this.growth * v) / (SATURATION + this.growth * v);
  }

  private rowOf(index: number): TableRow {
    const { mean, outer, inner, t, resolution } = this;
    const known = this.rows[index];
    if (known) return known;
    // The coordinate is concave, so Newton's steps from 0 rise to the root.
    let v0 = 0;
    for (let gap = index * this.step; gap > 1e-13; gap = index * this.step - this.coordinateOf(v0)) {
      v0 +=
        gap / (1 / (this.offset + v0) + (CROWDING * SATURATION * this.growth) / (SATURATION + this.growth * v0) ** 2);
    }
    return (this.rows[index] = {
      horizon: horizonOf(mean, outer && { ...outer, v0 }, t, resolution.tail, inner.u0),
      values: [],
    });
  }
}
