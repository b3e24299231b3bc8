import { InputError } from '../errors';
import { createRandom, type Random } from '../math/random';
import { meanBusinessTime } from '../processes/moments';
import { SquareRootStep } from '../processes/paths/squareRoot';
import { hasClockJumps } from '../processes/timeChange/transform';
import type { Dynamics, Inner } from '../processes/types';
import { linearState, type SampledVixSlice, sampledVixSlice, surprise } from '../simulation/sampledVix';
import { pathsOf, seedOf, type SimulationSettings } from '../simulation/settings';
import { vixSquaredOfState } from '../vix/level';
import { varianceQuantiles } from './varianceQuantiles';
import { hasCoJumps } from './varianceTransform';

export type ExactSettings = Omit<SimulationSettings, 'steps'>;

/** The terms of the Glasserman-Kim expansion that are drawn one by one. */
const GAMMA_TERMS = 10;

/** Whether v is a square-root process, as the exact scheme needs. */
export function hasExactScheme({ outer }: Dynamics): boolean {
  return !(outer && hasClockJumps(outer));
}

/** Draws u after a business time. With no co-jumps u is a non-central chi-square, and in a 3/2 model 1/u is. */
function varianceSampler(random: Random, inner: Inner, times: Float64Array, meanTime: number): (s: number) => number {
  if (meanTime === 0 || (inner.kind === 'threeHalves' && inner.u0 === 0)) return () => inner.u0;
  if (inner.kind === 'affine' && hasCoJumps(inner)) {
    const quantile = varianceQuantiles(inner, times, meanTime);
    return (s) => quantile(s, random.normal());
  }
  const { start, inflow, speed } = linearState(inner);
  const step = new SquareRootStep(random, speed, inflow, inner.sigmaU);
  return inner.kind === 'affine' ? (s) => step.drawEnd(start, s) : (s) => 1 / step.drawEnd(start, s);
}

/** VIX at t > 0 years by the paper's exact simulation, which draws the state at expiry and takes no steps in time. */
export function exactVixSlice(dynamics: Dynamics, t: number, settings: ExactSettings = {}): SampledVixSlice {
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
  const paces = new Float64Array(paths).fill(1);
  const times = new Float64Array(paths).fill(t);
  if (outer) {
    const clock = new SquareRootStep(random, outer.kappaV, outer.kappaV * outer.thetaV, outer.sigmaV, GAMMA_TERMS);
    for (let i = 0; i < paths; i++) {
      paces[i] = clock.draw(outer.v0, t);
      times[i] = clock.integral;
    }
  }

  // Step 3: u at business time V.
  const variances = times.map(varianceSampler(random, inner, times, meanBusinessTime(outer, t)));

  // Step 4: VIX from u and v.
  return sampledVixSlice(
    variances.map((u, i) => 100 * Math.sqrt(vixSquared(u, paces[i]))),
    variances.map((u, i) => surprise(inner, u, times[i])),
  );
}
