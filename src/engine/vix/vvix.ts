import { InputError } from '../errors';
import { dynamicsOf, validModel } from '../models/model';
import type { Model } from '../models/types';
import { logDecayRate } from '../processes/affine/process';
import { innerProcess } from '../processes/process';
import { clockRate } from '../processes/timeChange/transform';

/** The two terms of (VVIX/100)² over a vanishing window, as yearly variances. Either may be negative. */
export interface VvixSplit {
  /** −v·𝒜ᵘ ln u. With several factors u is their whole variance, Σ M̄·u. */
  readonly inner: number;
  /** −𝒜ᵛ ln v, which is 0 with no outer clock. */
  readonly outer: number;
  /** |outer|/(|inner| + |outer|), and 0 where both are 0. */
  readonly outerShare: number;
}

function positive(name: string, value: number): number {
  if (value > 0) return value;
  throw new InputError(`${name} is ${value}; the split of VVIX takes its logarithm, so it must be above 0`);
}

/**
 * What each clock gives to VVIX² today, from its generator 𝒜, without the shift. These are the terms of the paper's
 * Proposition 5, but for its 2r, which belongs to neither clock.
 */
export function vvixSplit(model: Model): VvixSplit {
  const dynamics = dynamicsOf(validModel(model));
  const outer = dynamics.outer ? logDecayRate(clockRate(dynamics.outer), positive('v0', dynamics.outer.v0)) : 0;
  const { factors } = innerProcess(dynamics.inner);
  let inner = 0;
  for (const factor of factors) {
    const others = factors.reduce((sum, each) => sum + (each === factor ? 0 : each.logContractRate * each.u0), 0);
    const level = factor.u0 + (others / factor.logContractRate || 0);
    inner += (dynamics.outer?.v0 ?? 1) * factor.logDecayRate(positive('u0', level));
  }
  return { inner, outer, outerShare: outer === 0 ? 0 : Math.abs(outer) / (Math.abs(inner) + Math.abs(outer)) };
}
