import Complex from 'complex.js';
import { MutableComplex } from '../../math/mutableComplex';
import { Resident } from '../../math/workspace';
import { solvedExponent } from '../riccati/solution';
import type { AffineInner } from '../types';
import { allocateFactor } from './transform';

const TOLERANCE = 1e-11;

/**
 * ln E exp(Σ zⱼ·ΔLⱼ), where ΔLⱼ is the change of L(U) over the j-th of consecutive periods of business time, and
 * 0 ≤ Re zⱼ ≤ 1. By the tower property the Riccati equation is solved from the last period back to the first, each time
 * from the b that the later one reached.
 */
export function periodTransform(inner: AffineInner, lengths: readonly number[]): (zs: readonly Complex[]) => Complex {
  const { u0, inflow } = inner;
  // The exponent u0·b + inflow·∫b, with each of its two terms alone.
  const [forIntegral, forB] = [{ u0: 0 }, { u0: 1, inflow: 0 }].map(
    (weights) => new Resident((space) => allocateFactor(space, { ...inner, ...weights })),
  );
  const value = new MutableComplex();
  const gain = (factor: Resident, z: Complex, b: Complex, length: number): Complex => {
    const exponent = solvedExponent((space) =>
      space.kernels.solvePeriod(factor.addressIn(space), z.re, z.im, b.re, b.im, TOLERANCE),
    );
    exponent.at(length, value);
    return new Complex(value.re, value.im);
  };

  return (zs) => {
    let [a, b] = [Complex.ZERO, Complex.ZERO];
    for (let j = lengths.length - 1; j >= 0; j--) {
      a = a.add(b.mul(inflow * lengths[j])).add(gain(forIntegral, zs[j], b, lengths[j]));
      b = b.add(gain(forB, zs[j], b, lengths[j]));
    }
    return a.add(b.mul(u0));
  };
}
