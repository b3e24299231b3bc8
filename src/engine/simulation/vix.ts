import { AccuracyError } from '../errors';
import { meanLevel } from '../processes/moments';
import { type InnerProcess, innerProcess } from '../processes/process';
import type { Dynamics } from '../processes/types';
import { type Slice, sliceOfPrices } from '../slice';
import { vixSquaredOfState } from '../vix/level';
import { pathToExpiry } from './path';
import { meanOf, standardErrorOf } from './sample';
import { pathsOf, type SimulationSettings, withRhoV } from './settings';

/** What the schemes may be out by, as a share of the future, even where VIX is all but certain. */
const SCHEME_ERROR = 3e-5;

/**
 * A control variate of mean 0: u, or in a 3/2 model 1/u, less its mean given the business time that has passed.
 * @param rateOf each factor's activity rate, by its index
 */
export function rateControl(process: InnerProcess, rateOf: (factor: number) => number, businessTime: number): number {
  return process.factors.reduce((sum, { linearState: { start, inflow, speed, isReciprocal } }, i) => {
    if (start === Infinity) return sum;
    const level = isReciprocal ? 1 / rateOf(i) : rateOf(i);
    return sum + process.weights[i] * (level - meanLevel(start, inflow, speed, businessTime));
  }, 0);
}

/**
 * Prices from draws of VIX in points, with a control variate of mean 0. The regression on the control is linear in the
 * payoff, so calls, puts and the future keep parity exactly.
 */
export function sampledVixSlice(levels: Float64Array, controls: Float64Array): Required<Slice> {
  const count = levels.length;
  const controlMean = meanOf(controls);
  const centred = controls.map((control) => control - controlMean);
  const controlVariance = meanOf(centred.map((control) => control * control));
  // A control that differs from its mean only by rounding or by the scheme's error says nothing.
  const useful = Math.abs(controlMean) < 6 * Math.sqrt(controlVariance / count);

  const slopeOf = (payoffs: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += payoffs[i] * centred[i];
    return useful ? sum / count / controlVariance : 0;
  };
  const priceOf = (payoffs: Float64Array): number => Math.max(0, meanOf(payoffs) - slopeOf(payoffs) * controlMean);
  const payoffsOf = (strike: number, side: number): Float64Array =>
    levels.map((level) => Math.max(0, side * (level - strike)));

  const future = priceOf(levels);
  if (!Number.isFinite(future)) throw new AccuracyError('VIX overflows on a simulated path; try a shorter t');
  const spread = standardErrorOf(levels) * Math.sqrt(count);
  return {
    ...sliceOfPrices(future, (k) => priceOf(payoffsOf(future * Math.exp(k), k < 0 ? -1 : 1)) / future),
    standardError(k, type) {
      const strike = future * Math.exp(k);
      const payoffs = payoffsOf(strike, type === 'C' ? 1 : -1);
      const slope = slopeOf(payoffs);
      const sampling = standardErrorOf(payoffs.map((value, i) => value - slope * centred[i]));
      // Far out, the few draws that pay understate the error. So add what one more of them would be worth.
      const payoff = Math.max(spread, (strike - future) / 2);
      return Math.hypot(sampling, payoff / count, SCHEME_ERROR * future) / future;
    },
  };
}

/** VIX at t > 0 years, by simulating the paths of v and u and reading VIX off their ends. */
export function simulatedVixSlice(dynamics: Dynamics, t: number, settings: SimulationSettings = {}): Required<Slice> {
  const paths = pathsOf(settings);
  const path = pathToExpiry(withRhoV(dynamics, 0), t, settings);
  const vixSquared = vixSquaredOfState(dynamics, t);
  const process = innerProcess(dynamics.inner);
  const [levels, controls] = [new Float64Array(paths), new Float64Array(paths)];
  for (let i = 0; i < paths; i++) {
    path.restart(i);
    path.advanceState(t);
    levels[i] = 100 * Math.sqrt(vixSquared(path.inner.u, path.v));
    controls[i] = rateControl(process, (factor) => path.inner.factors[factor].u, path.businessTime);
  }
  return sampledVixSlice(levels, controls);
}
