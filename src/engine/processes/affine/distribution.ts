import { AccuracyError } from '../../errors';
import { certainRate, type Edge, type RateLattice, type RateDistributions } from '../distribution';
import { checkedInversion, onOneLattice, invert, type InvertedMasses } from '../laplaceInversion/inversion';
import { edgeOf, type LaplaceTransform, LowerTail, type InversionPlan } from '../laplaceInversion/plan';
import { VIX_WINDOW } from '../moments';
import { floorScale, type VixResolution } from '../resolution';
import { ContourRiccati } from '../riccati/contour';
import { rateOf } from '../riccati/solution';
import { type AffineInner, isSameProcess } from '../types';
import { AffineLaplaceTransform, isCertain, SumLaplaceTransform } from './laplaceTransform';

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
  /** For each term, its solver if it jumps. */
  private readonly solvers: (ContourRiccati | null)[];

  /** @param donor those of a nearby process at the same resolution, whose Riccati solves are shared if they apply */
  constructor(
    private readonly terms: readonly AffineInner[],
    private readonly resolution: VixResolution,
    donor?: RateDistributions,
  ) {
    this.solvers = terms.map((term, k) => {
      if (donor instanceof AffineDistributions && isSameProcess(rateOf(term), rateOf(donor.terms[k])))
        return donor.solvers[k];
      if (!(term.jumps && term.eta > 0)) return null;
      return new ContourRiccati(rateOf(term), 0, 4 * Math.exp(-resolution.depth), (term.inflow * VIX_WINDOW) / 4);
    });
  }

  at(times: readonly number[], floor: number): RateLattice<InversionPlan[]> | null {
    const { resolution } = this;
    const transforms = times.map((s) => this.transformAt(s));
    const isAlone = transforms.length === 1;
    if (transforms.some(isCertain)) return isAlone ? certainRate(transforms[0].mean) : null;
    const finest = resolution.finest * floorScale(resolution, floor, transforms[transforms.length >> 1].mean);
    const tails = transforms.map((transform) => new LowerTail(transform, resolution, finest));
    const origin = Math.min(...tails.map((tail) => tail.origin));
    const level = Math.max(...tails.map((tail) => tail.contourLevel(origin)));
    const ownLevel = Math.max(...tails.map((tail) => tail.contourLevel(tail.origin)));
    if (!(level <= ownLevel + 1)) return null;

    for (let refinement = 0; refinement <= (isAlone ? MAX_REFINEMENT : 1); refinement++) {
      const inversions: InvertedMasses[] = [];
      for (const tail of tails) {
        const own = checkedInversion(tail, origin, level, refinement, floor);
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

  like({ plan }: RateLattice<InversionPlan[]>, times: readonly number[]): RateLattice<InversionPlan[]> {
    if (!plan) return certainRate(this.transformAt(times[0]).mean);
    return latticeOf(plan.map((own, k) => invert(this.transformAt(times[k]), own, this.resolution.depth)));
  }

  edgeAt(s: number, floor: number): Edge {
    const transform = this.transformAt(s);
    if (isCertain(transform)) return { place: transform.mean, width: 0 };
    return edgeOf(transform, 0.01 * Math.max(floor, 0.01 * transform.mean));
  }

  private transformAt(s: number): LaplaceTransform {
    const terms = this.terms.map((term, k) => new AffineLaplaceTransform(rateOf(term), this.solvers[k], s));
    const transform = terms.length === 1 ? terms[0] : new SumLaplaceTransform(terms);
    if (transform.variance < Infinity) return transform;
    throw new AccuracyError('variance grows past any number at these parameters');
  }
}
