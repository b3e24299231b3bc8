import Complex from 'complex.js';
import { MutableComplex } from '../../math/mutableComplex';
import type { RiccatiEquation } from '../riccati/equation';
import { riccatiExponent } from '../riccati/solve';
import type { AffineInner } from '../types';
import { affineRiccati } from './transform';

const ACCURACY = { tolerance: 1e-11, isAbsolute: false };

/**
 * ln E exp(Σ zⱼ·ΔLⱼ), where ΔLⱼ is the change of L(U) over the j-th of consecutive periods of business time, and
 * 0 ≤ Re zⱼ ≤ 1. By the tower property the Riccati equation is solved from the last period back to the first, each time
 * from the b that the later one reached. The solver starts at 0, so it is given the equation of b less that start.
 */
export function periodTransform(inner: AffineInner, lengths: readonly number[]): (zs: readonly Complex[]) => Complex {
  const { state, equationAt } = affineRiccati(inner);
  const { start, inflow, variance, eta, jumps } = state;
  const value = new MutableComplex();
  const read = ({ re, im }: MutableComplex): Complex => new Complex(re, im);
  const jumpExponent = (z: Complex): Complex => (jumps ? read(jumps.apply(value.set(z.re, z.im))) : Complex.ZERO);

  const startingFrom = (b: Complex, equation: RiccatiEquation): RiccatiEquation => {
    const speed = new Complex(equation.speedRe, equation.speedIm);
    const offset = new Complex(equation.offsetRe, equation.offsetIm);
    const { re: speedRe, im: speedIm } = speed.sub(b.mul(variance));
    const { re: offsetRe, im: offsetIm } = offset.sub(b.mul(eta));
    const { re: sourceRe, im: sourceIm } = new Complex(equation.sourceRe, equation.sourceIm)
      .sub(b.mul(speed.sub(b.mul(variance / 2))))
      .add(jumpExponent(new Complex(offsetRe, offsetIm)).sub(jumpExponent(offset)));
    return { sourceRe, sourceIm, speedRe, speedIm, offsetRe, offsetIm, lastingShare: 0 };
  };

  return (zs) => {
    let [a, b] = [Complex.ZERO, Complex.ZERO];
    for (let j = lengths.length - 1; j >= 0; j--) {
      // The equation exists wherever 0 ≤ Re z ≤ 1.
      const equation = startingFrom(b, equationAt(zs[j].re, zs[j].im)!);
      const solve = (weights: { start: number; inflow: number }): Complex => {
        riccatiExponent({ ...state, ...weights }, equation, ACCURACY).at(lengths[j], value);
        return read(value);
      };
      a = a.add(b.mul(inflow * lengths[j])).add(solve({ start: 0, inflow }));
      b = b.add(solve({ start: 1, inflow: 0 }));
    }
    return a.add(b.mul(start));
  };
}
