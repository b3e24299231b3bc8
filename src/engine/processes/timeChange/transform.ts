import { MutableComplex } from '../../math/mutableComplex';
import type { Exponent } from '../exponent';
import { JumpSide } from '../jumpSide';
import { riccatiExponent } from '../riccati/solve';
import type { OuterClock } from '../types';

/** ln E exp(z·V(t)) as a function of t, for z off the real axis or left of the moment that explodes. */
export type ClockTransform = (zRe: number, zIm: number, tolerance?: number) => Exponent;

export function hasClockJumps({ lambdaV, jumpV }: OuterClock): boolean {
  return lambdaV > 0 && jumpV > 0;
}

/**
 * The paper's equation `ODE for V`: the exponent is kappaV·thetaV·∫b + v0·b, where b(0) = 0 and
 * b′ = z − kappaV·b + sigmaV²·b²/2 + lambdaV·(1/(1 − jumpV·b) − 1 − jumpV·b). Exponential jumps are one side of CGMY
 * at Y = −1, so the inner clock's solver serves.
 */
export function clockTransform(outer: OuterClock): ClockTransform {
  const { kappaV, thetaV, sigmaV, v0, lambdaV, jumpV } = outer;
  const jumps = hasClockJumps(outer) ? new JumpSide(lambdaV / jumpV, 1 / jumpV, -1) : null;
  const state = { start: v0, inflow: kappaV * thetaV, variance: sigmaV * sigmaV, eta: 1, jumps };
  return (sourceRe, sourceIm, tolerance = 1e-14) => {
    const equation = { sourceRe, sourceIm, speedRe: kappaV, speedIm: 0, offsetRe: 0, offsetIm: 0, lastingShare: 0 };
    return riccatiExponent(state, equation, { tolerance, isAbsolute: false });
  };
}

/** ln E exp(z·V(t)) at one argument, into `out[0]` and `out[1]`; +Infinity where a real moment has exploded. */
export function clockLogTransform(outer: OuterClock, t: number, zRe: number, zIm: number, out: Float64Array): void {
  const value = new MutableComplex();
  clockTransform(outer)(zRe, zIm).at(t, value);
  out[0] = value.re;
  out[1] = value.im;
}
