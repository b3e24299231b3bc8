/**
 * The distribution of V = ∫₀ᵗ v given v at both ends, for a square-root v (Pitman and Yor, 1982). Let N be the Poisson
 * count in the chi-square form of v(t) (see `ChiSquare`), and x = (kappaV² + 2·sigmaV²·λ)·t²/4. Then E[e^(−λV) | v, N]
 * is the ratio to its value at λ = 0 of
 *
 *     exp(−(v0 + v)·2/(sigmaV²·t)·√x·coth √x) · (√x/sinh √x)^(shape + 2N).
 */
import { AccuracyError } from '../../errors';
import type { ChiSquarePoint } from '../../math/chiSquare';
import { MutableComplex } from '../../math/mutableComplex';
import { sumOf, zeros } from '../../math/vectors';
import type { OuterClock } from '../types';

/** Taylor coefficients in x of F = √x·coth √x, from 2x·F′ = F − F² + x. */
const COTH_SERIES = [1, 1 / 3];
for (let n = 2; n < 22; n++) {
  let square = 0;
  for (let j = 1; j < n; j++) square += COTH_SERIES[j] * COTH_SERIES[n - j];
  COTH_SERIES.push(-square / (2 * n + 1));
}

/** The first three derivatives in x of √x·coth √x, then of ln(sinh √x/√x), whose first is (F − 1)/2x. */
function derivativesAt(x: number): number[] {
  if (x < 1) {
    const derivatives = [0, 0, 0, 0, 0, 0];
    for (let n = COTH_SERIES.length - 1; n > 0; n--) {
      for (let k = 0, factor = COTH_SERIES[n]; k < 3 && k < n; k++) {
        derivatives[k] = derivatives[k] * x + factor * n;
        derivatives[k + 3] = derivatives[k + 3] * x + factor / 2;
        factor *= n - 1 - k;
      }
    }
    return derivatives;
  }
  const f = Math.sqrt(x) / Math.tanh(Math.sqrt(x));
  const f1 = (f - f * f + x) / (2 * x);
  const f2 = (1 - f1 - 2 * f * f1) / (2 * x);
  const f3 = (-3 * f2 - 2 * f1 * f1 - 2 * f * f2) / (2 * x);
  const g1 = (f - 1) / (2 * x);
  const g2 = (f1 - 2 * g1) / (2 * x);
  return [f1, f2, f3, g1, g2, (f2 - 4 * g2) / (2 * x)];
}

/** V is `shift` plus an inverse Gaussian of this mean and variance. */
export interface ShiftedInverseGaussian {
  readonly shift: number;
  readonly mean: number;
  readonly variance: number;
}

export function matchedDensity({ shift, mean, variance }: ShiftedInverseGaussian, s: number): number {
  const y = s - shift;
  if (!(y > 0)) return 0;
  const ratio = mean / y;
  return Math.exp((-ratio * (y - mean) ** 2) / (2 * variance)) * ratio * Math.sqrt(ratio / (2 * Math.PI * variance));
}

/** One end point of the bridge. */
export interface BridgeEnd {
  readonly v: number;
  readonly mass: number;
  /** The probabilities of N = 0, 1, … */
  readonly counts: readonly number[];
}

const MAX_NODES = 2000;
const root = new MutableComplex();
const ends = new MutableComplex();
const power = new MutableComplex();
const term = new MutableComplex();

/** Leaves √x·coth √x in `ends` and ln(√x/sinh √x) in `power`, for Im x ≥ 0 and x right of −π². */
function evaluate(re: number, im: number): void {
  root.set(re === 0 ? 1e-30 : re, im).sqrt();
  term.set(-2 * root.re, -2 * root.im).expm1();
  ends
    .set(2 + term.re, term.im)
    .times(root.re, root.im)
    .over(-term.re, -term.im);
  power
    .set(2 * root.re, 2 * root.im)
    .over(-term.re, -term.im)
    .log();
  power.set(power.re - root.re, power.im - root.im);
}

export class Bridge {
  private readonly shape: number;
  /** x = atRest + gain·λ. */
  private readonly atRest: number;
  private readonly gain: number;
  private readonly endWeight: number;
  private readonly derivatives: number[];
  private readonly endsAtRest: number;
  private readonly powerAtRest: number;

  constructor(
    private readonly outer: OuterClock,
    t: number,
  ) {
    const variance = outer.sigmaV ** 2;
    this.shape = (2 * outer.kappaV * outer.thetaV) / variance;
    this.atRest = ((outer.kappaV * t) / 2) ** 2;
    this.gain = (variance * t * t) / 2;
    this.endWeight = 2 / (variance * t);
    this.derivatives = derivativesAt(this.atRest);
    evaluate(this.atRest, 0);
    this.endsAtRest = ends.re;
    this.powerAtRest = power.re;
  }

  /**
   * The distribution with V's first three cumulants given v. A wide distribution keeps two, so that it still reaches
   * down to 0.
   */
  matched(v: number, count: Omit<ChiSquarePoint, 'logDensity'>): ShiftedInverseGaussian {
    const { gain, derivatives: d } = this;
    const weight = (this.outer.v0 + v) * this.endWeight;
    const units = this.shape + 2 * count.mean;
    const mean = gain * (weight * d[0] + units * d[3]);
    const variance = gain ** 2 * (4 * count.variance * d[3] ** 2 - weight * d[1] - units * d[4]);
    const fromCount = 8 * count.third * d[3] ** 3 - 12 * count.variance * d[3] * d[4];
    const third = gain ** 3 * (weight * d[2] + units * d[5] + fromCount);
    const shift = (mean - (3 * variance * variance) / third) / (1 + ((3 * variance) / (mean * mean)) ** 2);
    return { shift, mean: mean - shift, variance };
  }

  /**
   * The joint density of V = s and each end point, by Bromwich's integral along x = (a + iy)² − π², a parabola that
   * has every singularity on one side at distance a. The trapezoid rule in y is halved until it settles.
   * @param tilt a real λ near the saddle point of e^(λs)·E e^(−λV)
   * @param variance of V, under that tilt
   * @param weight the probability that this s stands for
   * @returns the densities, up to a factor
   */
  densities(
    rows: readonly BridgeEnd[],
    s: number,
    tilt: number,
    variance: number,
    depth: number,
    weight: number,
  ): number[] {
    const { gain } = this;
    const rate = s / gain;
    const a = Math.sqrt(Math.max(this.atRest + Math.PI ** 2 + gain * tilt, 1.5 / rate));
    const vertex = zeros(rows.length);
    const size = this.addTerms(rows, a, 0, rate, vertex);
    // An end point is left out where this s holds a negligible share of its own mass.
    const least = (a * size * Math.exp(-depth - 2)) / weight;
    const kept = rows.map((_, j) => j).filter((j) => vertex[j] > least * rows[j].mass);
    const live = kept.map((j) => rows[j]);
    const even = kept.map((j) => vertex[j] / 2);
    const odd = zeros(live.length);

    const curvature = (4 * a * a * variance) / (gain * gain) + 2 * rate;
    let step = (2 * Math.PI) / Math.max(Math.sqrt(2 * depth * curvature), (0.7 * depth) / a);
    const negligible = Math.exp(-depth) * size;
    let count = 1;
    while (this.addTerms(live, a, count * step, rate, count & 1 ? odd : even) > negligible && count < MAX_NODES)
      count++;
    for (; count < MAX_NODES; count *= 2, step /= 2) {
      let change = 0;
      for (let j = 0; j < live.length; j++) {
        change += Math.abs(odd[j] - even[j]);
        even[j] += odd[j];
        odd[j] = 0;
      }
      if (change <= Math.max(Math.exp(-depth / 2) * sumOf(even), a * negligible * count)) {
        const densities = zeros(rows.length);
        kept.forEach((j, n) => (densities[j] = Math.max(0, even[n])));
        return densities;
      }
      for (let n = 0; n < count; n++) this.addTerms(live, a, (n + 0.5) * step, rate, odd);
    }
    throw new AccuracyError(
      'the joint distribution of the outer clock and its activity rate cannot be resolved at these parameters',
    );
  }

  /** Adds Bromwich's integrand at one point of the parabola to each end point's sum, and returns the terms' size. */
  private addTerms(rows: readonly BridgeEnd[], a: number, y: number, rate: number, sums: number[]): number {
    const { shape, endWeight, endsAtRest, powerAtRest } = this;
    const xRe = a * a - y * y - Math.PI ** 2;
    const xIm = 2 * a * y;
    evaluate(xRe, xIm);
    const endRe = endWeight * (endsAtRest - ends.re);
    const endIm = -endWeight * ends.im;
    const baseRe = rate * (xRe - this.atRest) + shape * (power.re - powerAtRest) + this.outer.v0 * endRe;
    const baseIm = rate * xIm + shape * power.im + this.outer.v0 * endIm;
    const { re: ratioRe, im: ratioIm } = power.set(2 * (power.re - powerAtRest), 2 * power.im).exp();
    let size = 0;
    for (let j = 0; j < rows.length; j++) {
      const { v, mass, counts } = rows[j];
      let re = 0;
      let im = 0;
      for (let n = counts.length - 1; n >= 0; n--) {
        const next = re * ratioRe - im * ratioIm + counts[n];
        im = re * ratioIm + im * ratioRe;
        re = next;
      }
      term
        .set(baseRe + v * endRe, baseIm + v * endIm)
        .exp()
        .times(mass * re, mass * im);
      sums[j] += a * term.re - y * term.im;
      size += Math.abs(term.re) + Math.abs(term.im);
    }
    return size;
  }
}
