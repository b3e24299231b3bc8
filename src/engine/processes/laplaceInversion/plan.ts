/**
 * Chooses the nodes at which a distribution is recovered from its Laplace transform. Chernoff's bounds on the lower
 * tail, P(x < y) ≤ e^(zy)·φ(z), show where the density starts and how steeply. The nodes are even in ln(x − origin),
 * with the origin just under that start, which resolves a narrow distribution and a mass gathered at 0 alike.
 */
import { AccuracyError } from '../../errors';
import { zeros } from '../../math/vectors';
import type { Edge } from '../distribution';
import type { VixResolution } from '../resolution';
import { type Contour, contourOf, REAL_AXIS, STEP_RATIO } from './contour';
import type { LaplaceTransform } from './transform';

/** The nodes origin + e^(i·step), for i from `first` to `last`. */
export interface InversionPlan {
  readonly contour: Contour;
  readonly origin: number;
  readonly first: number;
  readonly last: number;
  /** The first of the contour's points that is read. */
  readonly firstPoint: number;
}

/** Of a contour, and of nodes: the room that kernels/inversion.ts has. */
const MAX_POINTS = 4096;
/** The contour that a Gaussian needs. An atom looks steeper still, but is lumped. */
const FINEST_LEVEL = 4;

/** Chernoff's bounds max (−ln φ(z) − ℓ)/z, which x lies below with probability under e^(−ℓ), for each rising ℓ. */
function lowerBounds(transform: LaplaceTransform, levels: readonly number[], finest: number): number[] {
  const bounds = zeros(levels.length);
  const deepest = levels.length - 1;
  const end = Math.log((4 * levels[deepest]) / finest) / REAL_AXIS.step;
  const begin = Math.floor(Math.min(end, (-0.5 * Math.log(transform.variance)) / REAL_AXIS.step));
  for (let n = begin; n < end + 1; n++) {
    const radius = REAL_AXIS.radius(n);
    const log = transform.logAt(n);
    const before = bounds[deepest];
    for (let i = 0; i <= deepest; i++) {
      const bound = (-log - levels[i]) / radius;
      if (bound > bounds[i]) bounds[i] = bound;
    }
    if (before > 0 && bounds[deepest] === before) break;
  }
  return bounds;
}

export function edgeOf(transform: LaplaceTransform, finest: number): Edge {
  const [shoulder, foot] = lowerBounds(transform, [3, 6], finest);
  return { place: shoulder, width: shoulder - foot };
}

const LEVELS = [1, 3, 6, 8, 10, 13, 16, 20];

/** Chernoff's bounds on one distribution, and the nodes that follow from them. */
export class LowerTail {
  /** The best origin for this distribution alone: a little under all its mass. */
  readonly origin: number;
  private readonly levels: number[];
  private readonly bounds: number[];

  /** @param finest the distance from the least x within which all mass may be lumped at one node */
  constructor(
    readonly transform: LaplaceTransform,
    readonly resolution: VixResolution,
    private readonly finest: number,
  ) {
    this.levels = LEVELS.filter((level) => level < resolution.depth);
    this.levels.push(resolution.depth + 1);
    this.bounds = lowerBounds(transform, this.levels, finest);
    const last = this.levels.length - 1;
    const floor = this.bounds[last];
    // The origin lies under the floor by a share of the lower tail's length. A tail that ends in a sharp rise of little
    // mass, as where a narrow variable is added to one that may be 0, is far shorter at its end than in its bulk.
    const slope = (this.bounds[last - 1] - floor) / (this.levels[last] - this.levels[last - 1]);
    this.origin = Math.max(0, floor - Math.min(0.3 * (this.bounds[1] - floor), this.levels[last] * slope));
  }

  /** The coarsest contour that resolves the distribution in ln(x − origin). */
  contourLevel(origin: number): number {
    const { levels, bounds, finest } = this;
    // A Gaussian's bounds lie √(2ℓ) deviations below its mean, so this counts deviations per unit of ln(x − origin).
    let steepness = 0;
    for (let i = 1; i < levels.length - 1 && bounds[i] - origin > (i < 3 ? finest / 4 : finest); i++) {
      const deviations = Math.sqrt(2 * levels[i]) - Math.sqrt(2 * levels[i - 1]);
      // Deep in the tail there is little mass, which needs fewer digits.
      const need = i < 3 ? 1 : Math.sqrt(1 - levels[i] / levels[levels.length - 1]);
      steepness = Math.max(steepness, (need * deviations) / Math.log((bounds[i - 1] - origin) / (bounds[i] - origin)));
    }
    const level = Math.floor(Math.log1p((steepness * steepness) / 4.5) / (2 * Math.log(STEP_RATIO)) + 0.8);
    return origin === this.origin ? Math.min(FINEST_LEVEL, level) : level;
  }

  plan(origin: number, contourLevel: number): InversionPlan {
    const { transform, resolution, finest, levels, bounds } = this;
    // The less mass there is to lump, the further up the lump may reach.
    let lowest = Math.max(finest, bounds[levels.length - 2] - origin);
    for (let i = 2; i < levels.length - 2; i++) {
      lowest = Math.max(lowest, Math.min(bounds[i] - origin, (finest * Math.exp(levels[i])) / 4));
    }
    const span = -Math.log(resolution.tail);
    const mean = Math.max(transform.mean - origin, lowest);
    const highest = mean + Math.sqrt(2 * span * transform.variance) + span * transform.tailScale;
    // Extrapolating under the first point z errs by about y·|z|⁵·E y⁴ in the mass at y.
    const reach = mean + transform.tailScale;
    const fourthMoment = (transform.variance + mean * mean) * reach * reach;
    const allowed = 10 * Math.exp(-resolution.depth) * Math.sqrt(transform.mean / (origin + highest));
    const logSmallest = Math.min(Math.log(allowed / (highest * fourthMoment)) / 5, Math.log(0.15 / reach));
    const contour = contourOf(resolution, contourLevel);
    const { step } = contour;
    const first = Math.floor(Math.log(lowest) / step);
    const last = Math.ceil(Math.log(highest) / step);
    const firstPoint = Math.floor(logSmallest / step);
    if (Math.max(contour.highest - firstPoint, last) - first < MAX_POINTS)
      return { contour, origin, first, last, firstPoint };
    throw new AccuracyError('the distribution of variance spans too many decades to be resolved at these parameters');
  }
}
