/**
 * The distribution of V = ∫₀ᵗ v given v at both ends, for a square-root v (Pitman and Yor, 1982). Let N be the Poisson
 * count in the chi-square form of v(t) (see `ChiSquare`), and x = (kappaV² + 2·sigmaV²·λ)·t²/4. Then E[e^(−λV) | v, N]
 * is the ratio to its value at λ = 0 of
 *
 *     exp(−(v0 + v)·2/(sigmaV²·t)·√x·coth √x) · (√x/sinh √x)^(shape + 2N).
 */
import { AccuracyError } from '../../errors';
import type { ChiSquarePoint } from '../../math/chiSquare';
import { zeros } from '../../math/vectors';
import { Resident, workspace } from '../../math/workspace';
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

/** The density at s of each, times its mass. */
export function matchedDensities(
  matched: readonly ShiftedInverseGaussian[],
  masses: readonly number[],
  s: number,
): number[] {
  const densities = zeros(masses.length);
  for (let j = 0; j < masses.length; j++) {
    const { shift, mean, variance } = matched[j];
    const y = s - shift;
    if (!(y > 0)) continue;
    const steepness = mean / (2 * variance * y);
    const density = (Math.exp(-steepness * (y - mean) * (y - mean)) * mean * Math.sqrt(steepness / Math.PI)) / y;
    densities[j] = masses[j] * density;
  }
  return densities;
}

/** One end point of the bridge. */
interface BridgeEnd {
  readonly v: number;
  readonly mass: number;
  /** The probabilities of N = 0, 1, … */
  readonly counts: readonly number[];
}

/**
 * The joint density of V = s and each end point, up to a factor. The arguments are `bridgeDensities`'s, in kernels/.
 */
export type BridgeDensities = (s: number, tilt: number, variance: number, depth: number, weight: number) => number[];

export class Bridge {
  private readonly shape: number;
  /** x = atRest + gain·λ. */
  private readonly atRest: number;
  private readonly gain: number;
  private readonly endWeight: number;
  private readonly derivatives: number[];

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
    const fromCount = d[3] * (8 * count.third * d[3] * d[3] - 12 * count.variance * d[4]);
    const third = gain * gain * gain * (weight * d[2] + units * d[5] + fromCount);
    const shift = (mean - (3 * variance * variance) / third) / (1 + ((3 * variance) / (mean * mean)) ** 2);
    return { shift, mean: mean - shift, variance };
  }

  /** By inverting the transform, which holds however wide the distribution is. */
  inverted(ends: readonly BridgeEnd[]): BridgeDensities {
    const table = ends.flatMap(({ v, mass, counts }) => [v, mass, counts.length, ...counts]);
    const record = new Resident((space) => {
      const address = space.write(space.kernels.allocate(8 * table.length), table);
      const { shape, endWeight, atRest, gain } = this;
      return space.kernels.newBridge(this.outer.v0, shape, endWeight, atRest, gain, address, ends.length);
    });
    return (s, tilt, variance, depth, weight) => {
      const space = workspace();
      space.makeRoom();
      const at = space.kernels.bridgeDensities(record.addressIn(space), s, tilt, variance, depth, weight) >> 3;
      if (at === 0) {
        throw new AccuracyError(
          'the outer clock and its activity rate cannot be resolved together at these parameters',
        );
      }
      const densities: number[] = [];
      for (let j = 0; j < ends.length; j++) densities.push(Math.max(0, space.doubles[at + j]));
      return densities;
    };
  }
}
