import { MutableComplex } from '../../math/mutableComplex';
import { Resident } from '../../math/workspace';
import type { Exponent } from '../exponent';
import { allocateRate, type AffineRate, solvedExponent } from '../riccati/solution';
import type { OuterClock } from '../types';

/** ln E exp(z·V(t)) as a function of t, for z off the real axis or left of the moment that explodes. */
export type ClockTransform = (zRe: number, zIm: number, tolerance?: number) => Exponent;

export function hasClockJumps({ lambdaV, jumpV }: OuterClock): boolean {
  return lambdaV > 0 && jumpV > 0;
}

/** v as an affine rate. Exponential jumps are one side of CGMY at Y = −1, so the inner clock's solver serves. */
export function clockRate(outer: OuterClock): AffineRate {
  const { kappaV, thetaV, sigmaV, v0, lambdaV, jumpV } = outer;
  const jumps = hasClockJumps(outer) ? { C: lambdaV / jumpV, G: 1 / jumpV, Y: -1 } : null;
  return { start: v0, inflow: kappaV * thetaV, speed: kappaV, variance: sigmaV * sigmaV, eta: 1, jumps };
}

/**
 * The paper's equation `ODE for V`: the exponent is kappaV·thetaV·∫b + v0·b, where b(0) = 0 and
 * b′ = z − kappaV·b + sigmaV²·b²/2 + lambdaV·(1/(1 − jumpV·b) − 1 − jumpV·b).
 */
export function clockTransform(outer: OuterClock): ClockTransform {
  const rate = new Resident((space) => allocateRate(space, clockRate(outer)));
  return (zRe, zIm, tolerance = 1e-14) =>
    solvedExponent((space) => space.kernels.solveIntegral(rate.addressIn(space), zRe, zIm, tolerance));
}

/** ln E e^(z·V(t)) for a real z. It is +Infinity where that moment has exploded. */
export function clockLogMoment(outer: OuterClock, t: number): (z: number, tolerance?: number) => number {
  const [transform, value] = [clockTransform(outer), new MutableComplex()];
  return (z, tolerance) => {
    transform(z, 0, tolerance).at(t, value);
    return value.re;
  };
}
