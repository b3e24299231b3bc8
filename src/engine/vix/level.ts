/**
 * What needs no distribution of the future state: VIX today, VIX in a given state, and variance swaps. The VIX formula
 * itself belongs to each process: see processes/affine/vixSquared.ts.
 */
import { integratedShift } from '../curves';
import { AccuracyError } from '../errors';
import { dynamicsOf, validModel } from '../models/model';
import type { Model } from '../models/types';
import { VIX_WINDOW } from '../processes/moments';
import { innerProcess } from '../processes/process';
import { STANDARD } from '../processes/resolution';
import type { Dynamics } from '../processes/types';

/** What the shift adds to (VIX/100)² at time t. */
export function vixShift({ shift }: Dynamics, t: number): number {
  return Math.max(0, integratedShift(shift, t + VIX_WINDOW) - integratedShift(shift, t)) / VIX_WINDOW;
}

/** (VIX/100)² at time t in years, shift included, given u and v then. With no outer clock v is ignored. */
export function vixSquaredOfState(dynamics: Dynamics, t: number): (u: number, v: number) => number {
  const vixSquared = innerProcess(dynamics.inner).vixSquared(dynamics.outer, STANDARD);
  const shift = vixShift(dynamics, t);
  return (u, v) => vixSquared.at(u, v) + shift;
}

type VarianceRate = 'logContractRate' | 'quadraticVariationRate';

/** The yearly variance expected up to t: Σ rate·E U(V(t))/t over the factors, for a variance per unit of U. */
function meanVariance({ inner, outer }: Dynamics, t: number, rate: VarianceRate): number {
  let sum = 0;
  for (const factor of innerProcess(inner).factors) {
    sum += factor[rate] * (t === 0 ? factor.u0 * (outer?.v0 ?? 1) : factor.meanActivity(outer, t));
  }
  if (sum < Infinity) return sum;
  throw new AccuracyError(`variance grows past any number by t = ${t}`);
}

/** VIX today, in points: 100·√(M̄·E[U(V(τ))]/τ), the paper's equation `VIX general`, with the shift under the root. */
export function modelVixLevel(model: Model): number {
  const dynamics = dynamicsOf(validModel(model));
  return 100 * Math.sqrt(meanVariance(dynamics, VIX_WINDOW, 'logContractRate') + vixShift(dynamics, 0));
}

/** The fair annualised variance to t years; at t = 0, today's. */
export function modelVarianceSwap(model: Model, t: number): number {
  const dynamics = dynamicsOf(validModel(model));
  const shift = t > 0 ? integratedShift(dynamics.shift, t) / t : (dynamics.shift[0]?.value ?? 0);
  return meanVariance(dynamics, t, 'quadraticVariationRate') + shift;
}
