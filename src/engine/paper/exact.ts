import { InputError } from '../errors';
import { createRandom, type Random } from '../math/random';
import { SquareRootStep } from '../processes/affine/squareRootStep';
import { meanBusinessTime } from '../processes/moments';
import { type Factor, innerProcess } from '../processes/process';
import { hasClockJumps } from '../processes/timeChange/transform';
import type { Dynamics } from '../processes/types';
import { pathsOf, seedOf, type SimulationSettings } from '../simulation/settings';
import { rateControl, sampledVixSlice } from '../simulation/vix';
import type { Slice } from '../slice';
import { vixSquaredOfState } from '../vix/level';
import { rateQuantiles } from './rateQuantiles';
import { hasCoJumps } from './rateTransform';

/** The terms of the Glasserman-Kim expansion that are drawn one by one. */
const GAMMA_TERMS = 10;

/** Whether v is a square-root process, as the exact scheme needs. */
export function hasExactScheme({ outer }: Dynamics): boolean {
  return !(outer && hasClockJumps(outer));
}

/** Draws u after a business time. With no co-jumps u is a non-central chi-square, and in a 3/2 model 1/u is. */
function rateSampler(random: Random, factor: Factor, times: Float64Array, meanTime: number): (s: number) => number {
  const { start, inflow, speed, sigma, isReciprocal } = factor.linearState;
  if (meanTime === 0 || start === Infinity) return () => factor.u0;
  if (factor.affine && hasCoJumps(factor.affine)) {
    const quantile = rateQuantiles(factor.affine, times, meanTime);
    return (s) => quantile(s, random.normal());
  }
  const step = new SquareRootStep(random, speed, inflow, sigma);
  return isReciprocal ? (s) => 1 / step.drawEnd(start, s) : (s) => step.drawEnd(start, s);
}

/** VIX at t > 0 years by the paper's exact simulation (Algorithm 3), which draws the state at expiry with no time steps. */
export function exactVixSlice(dynamics: Dynamics, t: number, settings: SimulationSettings = {}): Required<Slice> {
  const { inner, outer } = dynamics;
  if (!hasExactScheme(dynamics)) {
    throw new InputError(
      'method is exact, which needs a clock with no jumps; with lambdaV it must be quadrature or simulation',
    );
  }
  const paths = pathsOf(settings);
  const random = createRandom(seedOf(settings));
  const vixSquared = vixSquaredOfState(dynamics, t);

  // Steps 1 and 2: v from its non-central chi-square, and V given v from the gamma expansion.
  const outerRates = new Float64Array(paths).fill(1);
  const times = new Float64Array(paths).fill(t);
  if (outer) {
    const clock = new SquareRootStep(random, outer.kappaV, outer.kappaV * outer.thetaV, outer.sigmaV, GAMMA_TERMS);
    for (let i = 0; i < paths; i++) {
      outerRates[i] = clock.draw(outer.v0, t);
      times[i] = clock.integral;
    }
  }

  // Step 3: each factor's u at business time V.
  const process = innerProcess(inner);
  const meanTime = meanBusinessTime(outer, t);
  const rates = process.factors.map((factor) => times.map(rateSampler(random, factor, times, meanTime)));

  // Step 4: VIX from u and v.
  const weightedRate = (i: number): number => process.weights.reduce((sum, weight, f) => sum + weight * rates[f][i], 0);
  return sampledVixSlice(
    outerRates.map((v, i) => 100 * Math.sqrt(vixSquared(weightedRate(i), v))),
    times.map((time, i) => rateControl(process, (factor) => rates[factor][i], time)),
  );
}
