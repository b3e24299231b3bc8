import { InputError } from '../errors';
import { dynamicsOf, validModel } from '../models/model';
import type { Model } from '../models/types';
import { jumpConcavity } from '../processes/cgmy';
import { innerProcess } from '../processes/process';
import { hasClockJumps } from '../processes/timeChange/transform';
import type { OuterClock } from '../processes/types';

/** The two terms of (VVIX/100)² over a vanishing window, as yearly variances. Either may be negative. */
export interface VvixSplit {
  /** −v·𝒜ᵘ ln u. With several factors u is their whole variance, Σ M̄·u. */
  readonly inner: number;
  /** −𝒜ᵛ ln v, which is 0 with no outer clock. */
  readonly outer: number;
  /** |outer|/(|inner| + |outer|), and 0 where both are 0. */
  readonly outerShare: number;
}

function checkPositive(name: string, value: number): void {
  if (!(value > 0))
    throw new InputError(`${name} is ${value}; the split of VVIX takes its logarithm, so it must be above 0`);
}

function outerTerm(outer: OuterClock): number {
  const { v0, kappaV, thetaV, sigmaV, lambdaV, jumpV } = outer;
  checkPositive('v0', v0);
  const exponential = { C: lambdaV / jumpV, G: 1 / jumpV, M: Infinity, Y: -1 };
  const jumps = hasClockJumps(outer) ? v0 * jumpConcavity(exponential, 1 / v0) : 0;
  return kappaV + ((sigmaV * sigmaV) / 2 - kappaV * thetaV) / v0 + jumps;
}

/** What each clock gives to VVIX² today, from its generator 𝒜 (the paper's Proposition 5), without the shift. */
export function vvixSplit(model: Model): VvixSplit {
  const dynamics = dynamicsOf(validModel(model));
  const outer = dynamics.outer ? outerTerm(dynamics.outer) : 0;
  const { factors } = innerProcess(dynamics.inner);
  let inner = 0;
  for (const factor of factors) {
    const others = factors.reduce((sum, each) => sum + (each === factor ? 0 : each.logContractRate * each.u0), 0);
    const level = factor.u0 + (others / factor.logContractRate || 0);
    checkPositive('u0', level);
    inner += (dynamics.outer?.v0 ?? 1) * factor.logDecayRate(level);
  }
  return { inner, outer, outerShare: outer === 0 ? 0 : Math.abs(outer) / (Math.abs(inner) + Math.abs(outer)) };
}
