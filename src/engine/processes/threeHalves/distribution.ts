import { type ChiSquare, chiSquareAt, chiSquareOf } from '../../math/chiSquare';
import { relativeExp } from '../../math/special';
import { certainRate, type Edge, type RateLattice, type Resampler, type RateDistributions } from '../distribution';
import { CERTAIN, type VixResolution } from '../resolution';
import { scaleTo } from '../../math/vectors';
import type { ThreeHalvesInner } from '../types';

/** Nodes at ln u = start + i·step, for i under `count`. */
interface LogNodes {
  readonly start: number;
  readonly step: number;
  readonly count: number;
}

/** Roughly the mean and the deviation of ln u. */
function logSpread({ scale, shape, intensity }: ChiSquare): { centre: number; deviation: number } {
  const count = shape + intensity;
  return { centre: -Math.log(scale * count), deviation: Math.sqrt(count + intensity) / count };
}

/** The density of ln u. */
function densityAt(reciprocal: ChiSquare, logU: number): number {
  const x = Math.exp(-logU) / reciprocal.scale;
  return x * Math.exp(chiSquareAt(reciprocal, x).logDensity);
}

function latticeOn(plan: LogNodes, reciprocals: readonly ChiSquare[]): RateLattice<LogNodes> {
  const nodes: number[] = [];
  for (let i = 0; i < plan.count; i++) nodes.push(Math.exp(plan.start + i * plan.step));
  const masses = reciprocals.map((reciprocal) => {
    const own: number[] = [];
    for (let i = 0; i < plan.count; i++) own.push(densityAt(reciprocal, plan.start + i * plan.step));
    return scaleTo(own, 1);
  });
  return { nodes, masses, plan };
}

/**
 * The distributions of a 3/2 u, in closed form: 1/u is a square-root process with inflow kappaU + sigmaU² and speed
 * kappaU·thetaU, and so a non-central chi-square.
 */
export class ThreeHalvesDistributions implements RateDistributions<LogNodes> {
  /** u rises along a steep logistic curve, which can hide in a tail of business time. */
  readonly movesSteadily = false;

  constructor(
    private readonly inner: ThreeHalvesInner,
    private readonly resolution: VixResolution,
  ) {}

  at(times: readonly number[]): RateLattice<LogNodes> | null {
    const { step: baseStep, tail } = this.resolution;
    const reciprocals = times.map((s) => this.reciprocalAt(s));
    const spreads = reciprocals.map(logSpread);
    const deviations = spreads.map(({ deviation }) => deviation);
    const narrowest = Math.min(...deviations);
    if (!(narrowest > CERTAIN)) return times.length === 1 ? this.certainAt(times[0]) : null;
    const centres = spreads.map(({ centre }) => centre);
    const [low, high] = [Math.min(...centres), Math.max(...centres)];
    if (high - low + 12 * Math.max(...deviations) > Math.min(50, 6 + 6 * times.length) * narrowest) return null;
    const step = (baseStep * 1.6 * narrowest) / Math.hypot(1, narrowest);
    /** How many steps the lattice runs from `from` before every distribution has died. */
    const stepsFrom = (from: number, direction: number): number => {
      let count = 2;
      for (const reciprocal of reciprocals)
        while (step * densityAt(reciprocal, from + direction * count * step) > tail) count += 2;
      return count;
    };
    const below = stepsFrom(low, -1);
    const count = below + Math.ceil((high - low) / step) + stepsFrom(high, 1);
    return latticeOn({ start: low - (below - 1) * step, step, count }, reciprocals);
  }

  towards(nearby: readonly this[]): Resampler<LogNodes>[] {
    return [...nearby];
  }

  on({ plan }: RateLattice<LogNodes>, times: readonly number[]): RateLattice<LogNodes> {
    const reciprocals = times.map((s) => this.reciprocalAt(s));
    return plan ? latticeOn(plan, reciprocals) : this.certainAt(times[0]);
  }

  edgeAt(s: number): Edge {
    const { centre, deviation } = logSpread(this.reciprocalAt(s));
    if (!(deviation > CERTAIN)) return { place: this.certainAt(s).nodes[0], width: 0 };
    const place = Math.exp(centre) / (1 + 2.4 * deviation);
    return { place, width: (place * deviation) / (1 + 3.4 * deviation) };
  }

  private reciprocalAt(s: number): ChiSquare {
    const { kappaU, thetaU, sigmaU, u0 } = this.inner;
    return chiSquareOf(1 / u0, kappaU + sigmaU * sigmaU, kappaU * thetaU, sigmaU * sigmaU, s);
  }

  /** The logistic curve that u follows with no noise. */
  private certainAt(s: number): RateLattice<LogNodes> {
    const { kappaU, thetaU, u0 } = this.inner;
    const growth = kappaU * thetaU * s;
    return certainRate(u0 === 0 ? 0 : u0 / (Math.exp(-growth) + u0 * kappaU * s * relativeExp(-growth)));
  }
}
