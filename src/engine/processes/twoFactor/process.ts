import { MutableComplex } from '../../math/mutableComplex';
import { affineProcess } from '../affine/process';
import type { Exponent } from '../exponent';
import type { InnerProcess } from '../process';
import type { TwoFactorInner } from '../types';
import { SummedPath } from './path';
import { summedVix } from './vix';

function summedExponent(first: Exponent, second: Exponent): Exponent {
  const term = new MutableComplex();
  return {
    at(s, out) {
      first.at(s, out);
      second.at(s, term);
      out.set(out.re + term.re, out.im + term.im);
    },
  };
}

/** X = L₁(U₁) + L₂(U₂), for two independent affine factors. Their exponents add, and so do their terms of VIX². */
export function twoFactorProcess(inner: TwoFactorInner): InnerProcess {
  const [first, second] = inner.factors.map(affineProcess);
  const factors = [...first.factors, ...second.factors];
  const { slopes, ...vix } = summedVix(inner.factors, factors);
  return {
    factors,
    weights: slopes,
    transform(mRe, mIm, { tolerance, isAbsolute }) {
      const shared = { tolerance: tolerance / 2, isAbsolute };
      return summedExponent(first.transform(mRe, mIm, shared), second.transform(mRe, mIm, shared));
    },
    transformCost: 2,
    analyticReach: (alpha, s) => Math.min(first.analyticReach(alpha, s), second.analyticReach(alpha, s)),
    ...vix,
    pathSteps: (horizon, isSplit) => Math.max(first.pathSteps(horizon, isSplit), second.pathSteps(horizon, isSplit)),
    path: (random, plan) => new SummedPath([first.path(random, plan), second.path(random, plan)], slopes, plan.steps),
  };
}
