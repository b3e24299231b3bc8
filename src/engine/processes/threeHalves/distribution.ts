import { type ChiSquare, chiSquareAt, chiSquareOf } from '../../math/chiSquare';
import { relativeExp } from '../../math/special';
import { certainVariance, type LogLattice, type VarianceGroup, type VarianceLaws } from '../distribution';
import type { Grain } from '../resolution';
import { type Edge, scaleTo } from '../samples';
import type { ThreeHalvesInner } from '../types';

/** A law whose relative deviation is under this is taken for certain. */
const CERTAIN = 1e-7;

/** Roughly the mean and the deviation of ln u. */
function outlineOf({ scale, shape, intensity }: ChiSquare): { centre: number; deviation: number } {
  const count = shape + intensity;
  return { centre: -Math.log(scale * count), deviation: Math.sqrt(count + intensity) / count };
}

/** The density of ln u. */
function densityAt(reciprocal: ChiSquare, logU: number): number {
  const x = Math.exp(-logU) / reciprocal.scale;
  return x * Math.exp(chiSquareAt(reciprocal, x).logDensity);
}

function groupOn(plan: LogLattice, laws: readonly ChiSquare[]): VarianceGroup {
  const nodes: number[] = [];
  for (let i = 0; i < plan.count; i++) nodes.push(Math.exp(plan.start + i * plan.step));
  const masses = laws.map((law) => {
    const own: number[] = [];
    for (let i = 0; i < plan.count; i++) own.push(densityAt(law, plan.start + i * plan.step));
    return scaleTo(own, 1);
  });
  return { nodes, masses, plan };
}

/** The laws of a 3/2 u. Its reciprocal is a square-root process with inflow kappaU + sigmaU² and speed kappaU·thetaU. */
export class ThreeHalvesVariance implements VarianceLaws {
  constructor(
    private readonly inner: ThreeHalvesInner,
    private readonly grain: Grain,
  ) {}

  at(times: readonly number[]): VarianceGroup | null {
    const { step: baseStep, tail } = this.grain;
    const laws = times.map((s) => this.reciprocalAt(s));
    const outlines = laws.map(outlineOf);
    const deviations = outlines.map(({ deviation }) => deviation);
    const narrowest = Math.min(...deviations);
    if (!(narrowest > CERTAIN)) return times.length === 1 ? this.certainAt(times[0]) : null;
    const centres = outlines.map(({ centre }) => centre);
    const [low, high] = [Math.min(...centres), Math.max(...centres)];
    if (high - low + 12 * Math.max(...deviations) > Math.min(50, 6 + 6 * times.length) * narrowest) return null;
    const step = (baseStep * 1.6 * narrowest) / Math.hypot(1, narrowest);
    /** How many steps the lattice runs from `from` before every law has died. */
    const stepsFrom = (from: number, direction: number): number => {
      let count = 2;
      for (const law of laws) while (step * densityAt(law, from + direction * count * step) > tail) count += 2;
      return count;
    };
    const below = stepsFrom(low, -1);
    const count = below + Math.ceil((high - low) / step) + stepsFrom(high, 1);
    return groupOn({ start: low - (below - 1) * step, step, count }, laws);
  }

  like({ plan }: VarianceGroup, times: readonly number[]): VarianceGroup {
    if (!plan || !('count' in plan)) return this.certainAt(times[0]);
    return groupOn(
      plan,
      times.map((s) => this.reciprocalAt(s)),
    );
  }

  edgeAt(s: number): Edge {
    const { centre, deviation } = outlineOf(this.reciprocalAt(s));
    if (!(deviation > CERTAIN)) return { place: this.certainAt(s).nodes[0], width: 0 };
    const place = Math.exp(centre) / (1 + 2.4 * deviation);
    return { place, width: (place * deviation) / (1 + 3.4 * deviation) };
  }

  private reciprocalAt(s: number): ChiSquare {
    const { kappaU, thetaU, sigmaU, u0 } = this.inner;
    return chiSquareOf(1 / u0, kappaU + sigmaU * sigmaU, kappaU * thetaU, sigmaU * sigmaU, s);
  }

  /** The logistic curve that u follows with no noise. */
  private certainAt(s: number): VarianceGroup {
    const { kappaU, thetaU, u0 } = this.inner;
    const growth = kappaU * thetaU * s;
    return certainVariance(u0 === 0 ? 0 : u0 / (Math.exp(-growth) + u0 * kappaU * s * relativeExp(-growth)));
  }
}
