/**
 * The Laplace transform of an affine rate x that jumps, along contours of arguments z:
 *
 *     E exp(−z·x(s) − source·∫x) = exp(x(0)·b(s) + inflow·∫b),
 *
 * where b starts at −z and obeys the Riccati equation of the paper's Corollary 1 at frequency 0. One solve at each z
 * serves all business times.
 */
import type { Address } from '../../math/kernels';
import type { MutableComplex } from '../../math/mutableComplex';
import { slotOf } from '../../math/vectors';
import { Resident, workspace } from '../../math/workspace';
import type { Contour } from '../laplaceInversion/contour';
import { type AffineRate, allocateRate } from './solution';

/** Room for the solutions from this many points of a contour, to begin with. */
const SLOTS = 256;

export class ContourRiccati {
  private readonly space = workspace();
  private readonly rate: Resident;
  /** The solutions begun since the workspace was last cleared, by contour and point. */
  private readonly solutions = new Map<Contour, (Address | undefined)[]>();
  private generation = -1;
  private lastContour: Contour | null = null;
  private lastSolutions: (Address | undefined)[] = [];

  /**
   * @param tolerance the relative error of b over one step
   * @param typical the size of x that matters. A far larger b shapes only the distribution near its floor, and may be
   *   rougher
   * @param nearby up to 31 rates that jump, each a small step away, for `changes`
   */
  constructor(
    rate: AffineRate,
    private readonly source: number,
    private readonly tolerance: number,
    private readonly typical: number,
    nearby: readonly AffineRate[] = [],
  ) {
    this.rate = new Resident((space) => {
      const address = allocateRate(space, rate);
      nearby.forEach((other, d) => {
        allocateRate(space, other);
        space.kernels.addTangent(address, d + 1);
      });
      return address;
    });
  }

  /** Replaces z, the contour's nth point, by the logarithm of the transform at horizon s. */
  logTransform(contour: Contour, n: number, z: MutableComplex, s: number): void {
    const at = this.changes(contour, n, z, s) >> 3;
    z.set(this.space.doubles[at], this.space.doubles[at + 1]);
  }

  /**
   * Where the workspace holds that logarithm, and after it its first-order change towards each nearby rate. They last until
   * any exponent is next read.
   */
  changes(contour: Contour, n: number, z: MutableComplex, s: number): Address {
    const { space } = this;
    space.makeRoom();
    if (this.generation !== space.generation) {
      this.generation = space.generation;
      this.solutions.clear();
      this.lastContour = null;
    }
    if (contour !== this.lastContour) {
      this.lastContour = contour;
      this.lastSolutions = this.solutions.get(contour) ?? new Array<Address | undefined>(SLOTS);
      this.solutions.set(contour, this.lastSolutions);
    }
    const solution = (this.lastSolutions[slotOf(n)] ??= space.kernels.solveLaplace(
      this.rate.addressIn(space),
      z.re,
      z.im,
      this.source,
      this.tolerance,
      this.typical,
    ));
    return space.kernels.exponentAt(solution, s);
  }
}
