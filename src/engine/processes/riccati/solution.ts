/** The host's side of the Riccati solver in kernels/, which serves both clocks. */
import type { Address } from '../../math/kernels';
import { gamma } from '../../math/special';
import { Resident, type Workspace, workspace } from '../../math/workspace';
import type { Exponent } from '../exponent';
import type { AffineInner, Jumps } from '../types';

/** dx = (inflow − speed·x) ds + √(variance·x) dB + eta·dJ(∫x), where J adds up the sizes of the falls, compensated. */
export interface AffineRate {
  readonly start: number;
  readonly inflow: number;
  readonly speed: number;
  readonly variance: number;
  readonly eta: number;
  readonly jumps: Omit<Jumps, 'M'> | null;
}

export function rateOf({ u0, inflow, speed, sigmaU, eta, jumps }: AffineInner): AffineRate {
  return { start: u0, inflow, speed, variance: sigmaU * sigmaU, eta, jumps };
}

/** C·Γ(2−Y)·λ^(Y−1), by which the kernels know the intensity of one side of the jumps. */
export function linearCoefficient({ C, Y }: Pick<Jumps, 'C' | 'Y'>, tempering: number): number {
  return C * gamma(2 - Y) * tempering ** (Y - 1);
}

export function allocateRate(
  { kernels }: Workspace,
  { start, inflow, speed, variance, eta, jumps }: AffineRate,
): Address {
  const linear = jumps ? linearCoefficient(jumps, jumps.G) : 0;
  return kernels.newRate(start, inflow, speed, variance, eta, linear, jumps?.G ?? 0, jumps?.Y ?? 0);
}

/** The exponent of the solution that `solve` begins. */
export function solvedExponent(solve: (space: Workspace) => Address): Exponent {
  const solution = new Resident(solve);
  const space = workspace();
  return {
    at(horizon, out) {
      space.makeRoom();
      const at = space.kernels.exponentAt(solution.addressIn(space), horizon) >> 3;
      out.set(space.doubles[at], space.doubles[at + 1]);
    },
  };
}
