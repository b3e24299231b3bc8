/** Chooses the lattice on which a law is inverted, from Chernoff's bounds on its lower tail. */
import { AccuracyError } from '../../errors';
import { MutableComplex } from '../../math/mutableComplex';
import type { Grain } from '../resolution';
import type { Edge } from '../samples';
import { type Contour, contourOf, RAY_RATIO, type Ray, REAL_RAY } from './contour';

/** The law of a variable x ≥ 0, known by its Laplace transform φ. */
export interface LaplaceLaw {
  readonly mean: number;
  readonly variance: number;
  /** The upper tail falls at least as fast as e^(−x/tailScale). */
  readonly tailScale: number;
  /** Replaces z, the ray's nth point, by ln φ(z). */
  logTransform(ray: Ray, n: number, z: MutableComplex): void;
}

/** Where a law is sampled: at origin + e^(i·step) for i from `first` to `last`. */
export interface WedgePlan {
  readonly contour: Contour;
  readonly origin: number;
  readonly first: number;
  readonly last: number;
  /** The first of the ray's points that is read. */
  readonly firstPoint: number;
}

export const MAX_POINTS = 4096;
/** The ray that a Gaussian needs. An atom looks steeper still, but is lumped. */
const FINEST_LEVEL = 4;

const z = new MutableComplex();

/** Chernoff's bounds max (−ln φ(z) − ℓ)/z, which x lies below with probability under e^(−ℓ), for each rising ℓ. */
function lowerBounds(law: LaplaceLaw, levels: readonly number[], finest: number): number[] {
  const bounds = Array.from(levels, () => 0);
  const deepest = levels.length - 1;
  const end = Math.log((4 * levels[deepest]) / finest) / REAL_RAY.step;
  const begin = Math.floor(Math.min(end, (-0.5 * Math.log(law.variance)) / REAL_RAY.step));
  for (let n = begin; n < end + 1; n++) {
    const radius = REAL_RAY.radius(n);
    law.logTransform(REAL_RAY, n, z.set(radius, 0));
    const before = bounds[deepest];
    for (let i = 0; i <= deepest; i++) {
      const bound = (-z.re - levels[i]) / radius;
      if (bound > bounds[i]) bounds[i] = bound;
    }
    if (before > 0 && bounds[deepest] === before) break;
  }
  return bounds;
}

export function edgeOf(law: LaplaceLaw, finest: number): Edge {
  const [shoulder, foot] = lowerBounds(law, [3, 6], finest);
  return { place: shoulder, width: shoulder - foot };
}

const LEVELS = [1, 3, 6, 8, 10, 13, 16, 20];

/** A law's lower tail, from which its lattice follows. */
export class LowerTail {
  /** The best origin for this law alone: a little under all its mass. */
  readonly origin: number;
  private readonly levels: number[];
  private readonly bounds: number[];

  /** @param finest the distance from the law's floor within which x may be lumped */
  constructor(
    readonly law: LaplaceLaw,
    private readonly grain: Grain,
    private readonly finest: number,
  ) {
    this.levels = LEVELS.filter((level) => level < grain.depth);
    this.levels.push(grain.depth + 1);
    this.bounds = lowerBounds(law, this.levels, finest);
    const floor = this.bounds[this.levels.length - 1];
    this.origin = Math.max(0, floor - 0.3 * (this.bounds[1] - floor));
  }

  /** The coarsest ray that resolves the law in ln(x − origin). */
  rayLevel(origin: number): number {
    const bulk = this.bounds[0] - origin;
    const shoulder = this.bounds[1] - origin;
    const foot = this.bounds[2] - origin;
    // A Gaussian's bounds lie √(2ℓ) deviations below its mean, so these count deviations per unit of ln(x − origin).
    const steepness = Math.max(
      shoulder > this.finest / 4 ? 1.04 / Math.log(bulk / shoulder) : 0,
      foot > this.finest / 4 ? 1.01 / Math.log(shoulder / foot) : 0,
    );
    const level = Math.floor(Math.log1p((steepness * steepness) / 4.5) / (2 * Math.log(RAY_RATIO)) + 0.8);
    return origin === this.origin ? Math.min(FINEST_LEVEL, level) : level;
  }

  plan(origin: number, rayLevel: number): WedgePlan {
    const { law, grain, finest, levels, bounds } = this;
    // The less mass there is to lump, the further up the lump may reach.
    let lowest = Math.max(finest, bounds[levels.length - 2] - origin);
    for (let i = 2; i < levels.length - 2; i++) {
      lowest = Math.max(lowest, Math.min(bounds[i] - origin, (finest * Math.exp(levels[i])) / 4));
    }
    const span = -Math.log(grain.tail);
    const mean = Math.max(law.mean - origin, lowest);
    const highest = mean + Math.sqrt(2 * span * law.variance) + span * law.tailScale;
    // Extrapolating under the first point z errs by about y·|z|⁵·E y⁴ in the mass at y.
    const reach = mean + law.tailScale;
    const fourthMoment = (law.variance + mean * mean) * reach * reach;
    const allowed = 10 * Math.exp(-grain.depth) * Math.sqrt(law.mean / (origin + highest));
    const logSmallest = Math.min(Math.log(allowed / (highest * fourthMoment)) / 5, Math.log(0.15 / reach));
    const contour = contourOf(grain, rayLevel);
    const { step } = contour.ray;
    const first = Math.floor(Math.log(lowest) / step);
    const firstPoint = Math.floor(logSmallest / step);
    if (contour.highest - first - firstPoint < MAX_POINTS && highest < Infinity) {
      return { contour, origin, first, last: Math.ceil(Math.log(highest) / step), firstPoint };
    }
    throw new AccuracyError('the law of variance spans too many decades to be resolved at these parameters');
  }
}
