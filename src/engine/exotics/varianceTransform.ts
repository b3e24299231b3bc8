import Complex from 'complex.js';
import { integratedShift } from '../curves';
import { MutableComplex } from '../math/mutableComplex';
import { Resident } from '../math/workspace';
import { LineIntegral } from '../paper/lineIntegral';
import { meanBusinessTime } from '../processes/moments';
import { allocateRate, solvedExponent } from '../processes/riccati/solution';
import type { Dynamics } from '../processes/types';
import { affineFactors } from './returnTransform';

/** As a share of the strike. */
const TOLERANCE = 1e-9;

/**
 * A put on Q, the annualised quadratic variation to t, undiscounted. With no jumps t·Q is Σ sigmaL²·U plus the shift, and
 * the integral U of a square-root process has a Laplace transform. Then, on any line Re z > 0,
 *
 *     E(K − Q)⁺ = 1/π · ∫₀^∞ Re[E e^(−zQ) · e^(zK) / z²] d(Im z).
 *
 * @returns `null` unless the model is affine and has no jumps
 */
export function variancePut(dynamics: Dynamics, t: number, strike: number): number | null {
  const factors = affineFactors(dynamics);
  if (!factors || factors.some(({ jumps }) => jumps)) return null;
  const floor = integratedShift(dynamics.shift, t) / t;
  if (strike <= floor) return 0;
  const [businessTime, value] = [meanBusinessTime(dynamics.outer, t), new MutableComplex()];
  const exponents = factors.map(({ u0, inflow, speed, sigmaU, sigmaL }) => {
    const rate = new Resident((space) =>
      allocateRate(space, { start: u0, inflow, speed, variance: sigmaU ** 2, eta: 0, jumps: null }),
    );
    return (z: Complex): Complex => {
      const { re, im } = z.mul(-(sigmaL ** 2) / t);
      solvedExponent((space) => space.kernels.solveIntegral(rate.addressIn(space), re, im, 1e-13)).at(
        businessTime,
        value,
      );
      return new Complex(value.re, value.im);
    };
  });
  const exponent = (z: Complex): Complex => exponents.reduce((sum, each) => sum.add(each(z)), z.mul(-floor));
  const line = new LineIntegral(exponent, 1 / strike, (omega) => 1 / omega, TOLERANCE * strike);
  return Math.max(0, line.against((z) => z.mul(z).inverse())(-strike) / Math.PI);
}
