import { MutableComplex } from '../../math/mutableComplex';
import type { Exponent } from '../exponent';
import type { AffineState, RiccatiEquation } from './equation';

const scratch = new MutableComplex();

/**
 * The square-root process's exponent (Heston, 1993). With d = √(speed² − 2·variance·source), r = 2·source/(speed + d),
 * E = (1 − e^(−ds))/d and y = variance·r·E/2,
 *
 *     b = source·E/(1 + y),    ∫b = r·(s − E·ln(1 + y)/y),
 *
 * which has no 0/0 as the variance goes to 0.
 */
class ClosedExponent implements Exponent {
  constructor(
    private readonly state: AffineState,
    private readonly equation: RiccatiEquation,
    private readonly dRe: number,
    private readonly dIm: number,
    private readonly rRe: number,
    private readonly rIm: number,
  ) {}

  at(s: number, out: MutableComplex): void {
    const { dRe, dIm, rRe, rIm } = this;
    const { start, inflow, variance } = this.state;
    const { re: eRe, im: eIm } = out
      .set(-dRe * s, -dIm * s)
      .expm1()
      .over(-dRe, -dIm);
    const yRe = (variance / 2) * (rRe * eRe - rIm * eIm);
    const yIm = (variance / 2) * (rRe * eIm + rIm * eRe);
    if (yRe * yRe + yIm * yIm < 1e-18) scratch.set(1 - yRe / 2, -yIm / 2);
    else scratch.set(yRe, yIm).log1p().over(yRe, yIm);
    scratch.times(-eRe, -eIm).re += s;
    scratch.times(rRe, rIm);
    out.times(this.equation.sourceRe, this.equation.sourceIm).over(1 + yRe, yIm);
    out.set(inflow * scratch.re + start * out.re, inflow * scratch.im + start * out.im);
  }
}

/**
 * The exponent in closed form, or `null` where that is not safe. 1 + y is (1 − g·e^(−ds))/(1 − g) with
 * g = (speed − d)/(speed + d), so while |g| ≤ 1 and Re d > 0 it never crosses the logarithm's cut, nor explodes.
 */
export function closedExponent(state: AffineState, equation: RiccatiEquation): Exponent | null {
  if (state.jumps) return null;
  const { sourceRe, sourceIm, speedRe, speedIm } = equation;
  const twice = 2 * state.variance;
  scratch.set(speedRe * speedRe - speedIm * speedIm - twice * sourceRe, 2 * speedRe * speedIm - twice * sourceIm);
  const { re: dRe, im: dIm } = scratch.sqrt();
  const cancels = !(1e3 * (Math.abs(speedRe + dRe) + Math.abs(speedIm + dIm)) > state.inflow + 1e-30);
  if (!(dRe > 0) || speedRe * dRe + speedIm * dIm < 0 || cancels) return null;
  scratch.set(2 * sourceRe, 2 * sourceIm).over(speedRe + dRe, speedIm + dIm);
  return new ClosedExponent(state, equation, dRe, dIm, scratch.re, scratch.im);
}
