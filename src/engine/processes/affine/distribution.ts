import { AccuracyError } from '../../errors';
import { certainRate, type Edge, type RateLattice, type RateDistributions, type Resampler } from '../distribution';
import { checkedInversion, onOneLattice, invert, type InvertedMasses } from '../laplaceInversion/inversion';
import { edgeOf, type InversionPlan, LowerTail } from '../laplaceInversion/plan';
import { isCertain, LaplaceTransform } from '../laplaceInversion/transform';
import { VIX_WINDOW } from '../moments';
import { floorScale, type VixResolution } from '../resolution';
import type { AffineRate } from '../riccati/solution';
import { AffineLaplace } from './laplaceTransform';

const MAX_REFINEMENT = 3;

/**
 * The inversion's noise may leave a mass negative. The nodes below it make that up, or failing them the nodes above, so
 * that no probability moves far.
 */
function clearNegatives(masses: number[]): void {
  let debt = 0;
  for (let n = 1 - masses.length; n < masses.length && (n <= 0 || debt < 0); n++) {
    const i = Math.abs(n);
    const mass = masses[i] + debt;
    debt = mass < 0 ? mass : 0;
    masses[i] = mass - debt;
  }
}

function latticeOf(inversions: readonly InvertedMasses[]): RateLattice<InversionPlan[]> {
  const { nodes, masses } = onOneLattice(inversions);
  masses.forEach(clearNegatives);
  return { nodes, masses, plan: inversions.map(({ plan }) => plan) };
}

/** The distributions of an affine u, or of a sum of independent ones, by inverting the Laplace transform. */
export class AffineDistributions implements RateDistributions<InversionPlan[]> {
  readonly movesSteadily = true;

  /** @param terms the transforms of the rates */
  constructor(
    private readonly rates: readonly AffineRate[],
    private readonly resolution: VixResolution,
    private readonly terms = rates.map((rate) => {
      const typical = (rate.inflow * VIX_WINDOW) / 4;
      return new AffineLaplace(rate, { source: 0, tolerance: 4 * Math.exp(-resolution.depth), typical });
    }),
  ) {}

  at(times: readonly number[], doubling: number): RateLattice<InversionPlan[]> | null {
    const { resolution } = this;
    const transforms = times.map((s) => this.transformAt(s));
    const isAlone = transforms.length === 1;
    if (transforms.some(isCertain)) return isAlone ? certainRate(transforms[0].mean) : null;
    const finest = resolution.finest * floorScale(resolution, doubling, transforms[transforms.length >> 1].mean);
    const tails = transforms.map((transform) => new LowerTail(transform, resolution, finest));
    const origin = Math.min(...tails.map((tail) => tail.origin));
    const level = Math.max(...tails.map((tail) => tail.contourLevel(origin)));
    const ownLevel = Math.max(...tails.map((tail) => tail.contourLevel(tail.origin)));
    if (!(level <= ownLevel + 1)) return null;

    for (let refinement = 0; refinement <= (isAlone ? MAX_REFINEMENT : 1); refinement++) {
      const inversions: InvertedMasses[] = [];
      for (const tail of tails) {
        const own = checkedInversion(tail, origin, level, refinement, doubling);
        if (!own) break;
        inversions.push(own);
      }
      if (inversions.length === tails.length) return latticeOf(inversions);
    }
    if (!isAlone) return null;
    throw new AccuracyError(
      `the distribution of u at business time ${times[0]} cannot be resolved at these parameters`,
    );
  }

  towards(nearby: readonly this[]): Resampler<InversionPlan[]>[] {
    const moved = this.terms.map((term, k) => term.towards(nearby.map(({ rates }) => rates[k])));
    const termsOf = (d: number): AffineLaplace[] => moved.map((each) => each[d]);
    return nearby.map(({ rates }, d) => new AffineDistributions(rates, this.resolution, termsOf(d)));
  }

  on({ plan }: RateLattice<InversionPlan[]>, times: readonly number[]): RateLattice<InversionPlan[]> {
    if (!plan) return certainRate(this.transformAt(times[0]).mean);
    return latticeOf(plan.map((own, k) => invert(this.transformAt(times[k]), own, this.resolution.depth)));
  }

  edgeAt(s: number, doubling: number): Edge {
    const transform = this.transformAt(s);
    if (isCertain(transform)) return { place: transform.mean, width: 0 };
    return edgeOf(transform, 0.01 * Math.max(doubling, 0.01 * transform.mean));
  }

  private transformAt(s: number): LaplaceTransform {
    const transform = new LaplaceTransform(this.terms.map((term) => term.at(s)));
    if (transform.variance < Infinity) return transform;
    throw new AccuracyError('variance grows past any number at these parameters');
  }
}
