import { AccuracyError, InputError } from '../errors';
import { gamma } from '../math/special';
import { meanBusinessTime, meanIntegral } from '../processes/moments';
import { hasClockJumps } from '../processes/timeChange/transform';
import type { AffineInner, Dynamics, OuterClock, ThreeHalvesInner } from '../processes/types';

export const MOST_STEPS = 100_000;
/** Steps and jumps over all paths: a minute or two. */
const MOST_WORK = 4e8;

const FEWEST_STEPS = 12;
const FEWEST_SPLIT_STEPS = 32;
/** The most that mean reversion may do in one step, with and without jumps to split it from. */
const SPLIT_REVERSION = 0.12;
const PLAIN_REVERSION = 0.5;

/** Whether the index and v share noise, so that SPX has no transform. */
export function clockIsCorrelated({ inner, outer }: Dynamics): boolean {
  return outer !== null && outer.rhoV !== 0 && inner.kind === 'affine';
}

export function withoutRhoV(dynamics: Dynamics): Dynamics {
  return { ...dynamics, outer: dynamics.outer && { ...dynamics.outer, rhoV: 0 } };
}

/**
 * Steps for an affine rate over a horizon.
 * @param variance its variance per unit of its own clock, of which `split` says whether some comes from jumps
 */
function rateSteps(
  start: number,
  inflow: number,
  speed: number,
  variance: number,
  split: boolean,
  horizon: number,
): number {
  const integral = meanIntegral(start, inflow, speed, horizon);
  // The spread that noise alone would give the rate, over its mean.
  const roughness = integral > 0 ? Math.min(32, horizon * Math.sqrt(variance / integral)) : 0;
  const reversion = Math.abs(speed) * horizon;
  return split
    ? Math.max(FEWEST_SPLIT_STEPS, reversion / SPLIT_REVERSION, 8 * roughness)
    : Math.max(FEWEST_STEPS, reversion / PLAIN_REVERSION, 2 * roughness);
}

function affineSteps({ u0, inflow, speed, sigmaU, eta, jumps }: AffineInner, horizon: number, split: boolean): number {
  const fallVariance = jumps ? jumps.C * gamma(2 - jumps.Y) * jumps.G ** (jumps.Y - 2) : 0;
  return rateSteps(u0, inflow, speed, sigmaU ** 2 + eta ** 2 * fallVariance, split || jumps !== null, horizon);
}

/** The steps that v alone needs over t years. */
export function clockSteps(outer: OuterClock, t: number, split = hasClockJumps(outer)): number {
  const { v0, kappaV, thetaV, sigmaV, lambdaV, jumpV } = outer;
  return rateSteps(v0, kappaV * thetaV, kappaV, sigmaV ** 2 + 2 * lambdaV * jumpV ** 2, split, t);
}

/** A bound on E U for a 3/2 model: u lies mostly under u0 or thetaU. */
export function threeHalvesClockBound({ u0, thetaU }: ThreeHalvesInner, horizon: number): number {
  return Math.max(u0, thetaU) * horizon;
}

/**
 * The steps to t years that are taken unless the user sets them. Differences of simulated prices are least noisy when
 * both sides take the same steps.
 */
export function simulationSteps(dynamics: Dynamics, t: number): number {
  const { inner, outer } = dynamics;
  const horizon = meanBusinessTime(outer, t);
  const correlated = clockIsCorrelated(dynamics);
  const steps = Math.max(
    inner.kind === 'affine'
      ? affineSteps(inner, horizon, correlated)
      : Math.max(FEWEST_SPLIT_STEPS, (inner.kappaU * inner.thetaU * horizon) / 0.05),
    outer && correlated ? clockSteps(outer, t, true) : 0,
  );
  if (steps <= MOST_STEPS) return 4 * Math.ceil(steps / 4);
  throw new AccuracyError(`these parameters need more than ${MOST_STEPS} steps to simulate to t = ${t}`);
}

/** Refuses a simulation that would keep the user waiting for minutes. */
export function checkWork(paths: number, workPerPath: number): void {
  if (paths * workPerPath <= MOST_WORK) return;
  const affordable = Math.floor(MOST_WORK / workPerPath);
  if (!(affordable >= 100)) throw new AccuracyError('these parameters take too many steps and jumps to simulate');
  throw new InputError(
    `paths is ${paths}; at about ${Math.round(workPerPath)} steps and jumps a path it must be ${affordable} or fewer`,
  );
}
