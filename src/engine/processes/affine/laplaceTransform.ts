/**
 * The Laplace transform of an affine rate x at any time s:
 *
 *     E exp(−z·x(s) − source·∫x) = exp(x(0)·b(s) + inflow·∫b),
 *
 * where b starts at −z and obeys the Riccati equation of the paper's Corollary 1 at frequency 0. With no jumps x(s) is
 * a non-central chi-square. With them kernels/laplace.ts solves the equation, once at each z for all s.
 */
import { relativeExp } from '../../math/special';
import { Resident } from '../../math/workspace';
import { isCertain, type LaplaceTerm } from '../laplaceInversion/transform';
import { type AffineRate, allocateRate, linearCoefficient } from '../riccati/solution';
import { isSameProcess } from '../types';

export interface SolverSettings {
  /** It must be 0 for a rate that does not jump. */
  readonly source: number;
  /** The relative error of b over one step. */
  readonly tolerance: number;
  /** The size of x that matters. A far larger b shapes only the distribution near its floor, and may be rougher. */
  readonly typical: number;
}

/** One column of a solver: its exponent, or from 1 on a tangent. */
interface Column {
  readonly solver: Resident;
  readonly column: number;
}

const hasJumps = (rate: AffineRate): boolean => rate.jumps !== null && rate.eta > 0;

function solverOf(rate: AffineRate, settings: SolverSettings, nearby: readonly AffineRate[]): Resident {
  return new Resident((space) => {
    const address = allocateRate(space, rate);
    nearby.forEach((other, d) => {
      allocateRate(space, other);
      space.kernels.addTangent(address, d + 1);
    });
    return space.kernels.newSolver(address, settings.source, settings.tolerance, settings.typical);
  });
}

export class AffineLaplace {
  /** The variance of x per unit of ∫x, and the scale of a jump's tail. */
  private readonly noise: number;
  private readonly jumpScale: number;

  /** @param columns those whose sum is the exponent; none where it has a closed form */
  constructor(
    private readonly rate: AffineRate,
    private readonly settings: SolverSettings,
    private readonly columns: readonly Column[] = hasJumps(rate)
      ? [{ solver: solverOf(rate, settings, []), column: 0 }]
      : [],
  ) {
    const { variance, eta, jumps } = rate;
    this.jumpScale = jumps ? eta / jumps.G : 0;
    this.noise = variance + (jumps ? linearCoefficient(jumps, jumps.G) * eta * this.jumpScale : 0);
  }

  /** The mean and variance are those with no source. */
  at(s: number): LaplaceTerm {
    const { start, inflow, speed } = this.rate;
    const decay = Math.exp(-speed * s);
    const memory = s * relativeExp(-speed * s);
    const [kept, added, scale] = [start * decay, inflow * memory, (this.noise * memory) / 2];
    const term: LaplaceTerm = {
      mean: kept + added,
      variance: scale * (2 * kept + added),
      tailScale: scale + this.jumpScale * Math.max(1, decay),
      prepend: (space, chain) => {
        if (isCertain(term)) return space.kernels.squareRootTerm(chain, kept, added, 0);
        if (this.columns.length === 0) return space.kernels.squareRootTerm(chain, kept, added, scale);
        return this.columns.reduce(
          (next, { solver, column }) => space.kernels.riccatiTerm(next, solver.addressIn(space), s, column),
          chain,
        );
      },
    };
    return term;
  }

  /**
   * The transforms of rates a small step away, to first order: this one's solves plus a tangent, from one more solve.
   */
  towards(nearby: readonly AffineRate[]): AffineLaplace[] {
    const { rate, settings, columns } = this;
    const moved = nearby.filter((other) => hasJumps(rate) && other.jumps && !isSameProcess(rate, other));
    const solver = solverOf(rate, settings, moved);
    return nearby.map((other) => {
      const column = moved.indexOf(other) + 1;
      if (column > 0) return new AffineLaplace(other, settings, [...columns, { solver, column }]);
      // A step from no jumps to some is taken against the closed form, so its solve must be as exact.
      return isSameProcess(rate, other) ? this : new AffineLaplace(other, { ...settings, tolerance: 1e-13 });
    });
  }
}
