import type { Address } from '../../math/kernels';
import { Resident, type Workspace, workspace } from '../../math/workspace';
import { CERTAIN } from '../resolution';
import { REAL_AXIS } from './contour';

/** A variable x ≥ 0 whose Laplace transform the kernels can evaluate. */
export interface LaplaceTerm {
  readonly mean: number;
  readonly variance: number;
  /** The upper tail falls at least as fast as e^(−x/tailScale). */
  readonly tailScale: number;
  /** Puts its exponent before a chain of the kernels' terms, or before 0 for none, and returns the longer chain. */
  prepend(space: Workspace, chain: Address): Address;
}

export function isCertain({ mean, variance }: Pick<LaplaceTerm, 'mean' | 'variance'>): boolean {
  return variance <= (CERTAIN * mean) ** 2;
}

/** φ(z) = E e^(−zx), for x a sum of independent terms: the product of their transforms. */
export class LaplaceTransform {
  readonly mean: number = 0;
  readonly variance: number = 0;
  readonly tailScale: number = 0;
  readonly chain: Resident;

  constructor(terms: readonly LaplaceTerm[]) {
    for (const { mean, variance, tailScale } of terms) {
      this.mean += mean;
      this.variance += variance;
      if (variance > 0) this.tailScale = Math.max(this.tailScale, tailScale);
    }
    this.chain = new Resident((space) => terms.reduce((chain, term) => term.prepend(space, chain), 0));
  }

  /** ln φ at the nth point of `REAL_AXIS`. */
  logAt(n: number): number {
    const space = workspace();
    space.makeRoom();
    return space.kernels.realLogTransform(this.chain.addressIn(space), REAL_AXIS.record.addressIn(space), n);
  }
}
