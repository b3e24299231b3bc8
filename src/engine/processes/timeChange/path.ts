import type { Random } from '../../math/random';
import { JumpMixture, NO_JUMPS } from '../affine/jumpMixture';
import { RatePath, rateSteps } from '../affine/ratePath';
import type { OuterClock } from '../types';
import { hasClockJumps } from './transform';

/** A path of v, whose integral is the business time V. */
export function clockPath(random: Random, outer: OuterClock): RatePath {
  const { kappaV, thetaV, sigmaV, lambdaV, jumpV } = outer;
  const jumps = hasClockJumps(outer) ? new JumpMixture([{ rate: lambdaV, mean: jumpV }]) : NO_JUMPS;
  return new RatePath(random, { speed: kappaV, inflow: kappaV * thetaV, sigma: sigmaV, gain: 1, jumps });
}

/** The steps that v needs over t years. */
export function clockSteps(outer: OuterClock, t: number, isSplit = hasClockJumps(outer)): number {
  const { v0, kappaV, thetaV, sigmaV, lambdaV, jumpV } = outer;
  return rateSteps(v0, kappaV * thetaV, kappaV, sigmaV ** 2 + 2 * lambdaV * jumpV ** 2, isSplit, t);
}
