import { affineProcess } from '../affine/process';
import type { InnerProcess } from '../process';
import type { TwoFactorInner } from '../types';
import { SummedPath } from './path';
import { summedVix } from './vix';

/** X = L₁(U₁) + L₂(U₂), for two independent affine factors. Their exponents add, and so do their terms of VIX². */
export function twoFactorProcess(inner: TwoFactorInner): InnerProcess {
  const [first, second] = inner.factors.map(affineProcess);
  const factors = [...first.factors, ...second.factors];
  const { slopes, ...vix } = summedVix(inner.factors, factors);
  return {
    factors,
    weights: slopes,
    // A step in one factor leaves the other's solutions as they are, and adds no tangent to them.
    transform(nearby: readonly TwoFactorInner[] = []) {
      const transforms = [first, second].map((part, i) => part.transform(nearby.map((other) => other.factors[i])));
      return (frequencies) => {
        const shared = { ...frequencies, tolerances: frequencies.tolerances.map((tolerance) => tolerance / 2) };
        const parts = transforms.map((transform) => transform(shared));
        return { addTo: (table, column) => parts.forEach((part) => part.addTo(table, column)) };
      };
    },
    transformCost: 2,
    analyticReach: (alpha, s) => Math.min(first.analyticReach(alpha, s), second.analyticReach(alpha, s)),
    ...vix,
    pathSteps: (horizon, isSplit) => Math.max(first.pathSteps(horizon, isSplit), second.pathSteps(horizon, isSplit)),
    path: (random, plan) => new SummedPath([first.path(random, plan), second.path(random, plan)], slopes, plan.steps),
  };
}
