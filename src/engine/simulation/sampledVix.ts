import { AccuracyError } from '../errors';
import { meanLevel } from '../processes/paths/squareRoot';
import type { Inner } from '../processes/types';
import { meanOf, standardErrorOf } from './sample';

/** VIX at one expiry from a sample. All values are in VIX points, undiscounted. */
export interface SampledVixSlice {
  readonly future: number;
  call(strike: number): number;
  put(strike: number): number;
  /** Of the call, or of the put; at a strike of 0, of the future. */
  standardError(strike: number, type?: 'C' | 'P'): number;
}

/** What the schemes may be out by, as a share of the future, even where VIX is all but certain. */
const SCHEME_ERROR = 3e-5;

/** u itself, or in a 3/2 model 1/u, as a process with drift inflow − speed·x. */
export function linearState(inner: Inner): { start: number; inflow: number; speed: number } {
  if (inner.kind === 'affine') return { start: inner.u0, inflow: inner.inflow, speed: inner.speed };
  const { kappaU, thetaU, sigmaU, u0 } = inner;
  return { start: 1 / u0, inflow: kappaU + sigmaU * sigmaU, speed: kappaU * thetaU };
}

/** How far that process lies from its mean, given u and the business time that has passed. This has mean 0. */
export function surprise(inner: Inner, u: number, businessTime: number): number {
  const { start, inflow, speed } = linearState(inner);
  if (start === Infinity) return 0;
  return (inner.kind === 'affine' ? u : 1 / u) - meanLevel(start, inflow, speed, businessTime);
}

/**
 * Prices from draws of VIX, with a control variate of mean 0. The regression on the control is written as weights on
 * the draws, the same for every payoff, so calls, puts and the future keep parity exactly.
 */
export function sampledVixSlice(levels: Float64Array, controls: Float64Array): SampledVixSlice {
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
    future,
    call: (strike) => priceOf(payoffsOf(strike, 1)),
    put: (strike) => priceOf(payoffsOf(strike, -1)),
    standardError(strike, type = 'C') {
      const payoffs = payoffsOf(strike, type === 'C' ? 1 : -1);
      const slope = slopeOf(payoffs);
      // Far out, the few draws that pay understate the error. So add what one more of them would be worth.
      const payoff = Math.max(spread, (strike - future) / 2);
      return Math.hypot(
        standardErrorOf(payoffs.map((value, i) => value - slope * centred[i])),
        payoff / count,
        SCHEME_ERROR * future,
      );
    },
  };
}
