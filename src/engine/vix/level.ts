/** What needs no law of the future state: VIX today, VIX in a given state, and variance swaps. */
import { integratedShift } from '../curves';
import { AccuracyError } from '../errors';
import { dynamicsOf } from '../models/model';
import type { Model } from '../models/types';
import { AffineReadout } from '../processes/affine/vixSquared';
import { logContractRate, quadraticVariationRate, VIX_WINDOW } from '../processes/moments';
import { type Grain, STANDARD } from '../processes/resolution';
import { threeHalvesMeanClock, ThreeHalvesReadout } from '../processes/threeHalves/vixSquared';
import type { Dynamics } from '../processes/types';
import type { Readout } from '../processes/vixSquared';

export function readoutOf({ inner, outer }: Dynamics, grain: Grain): Readout {
  if (inner.kind === 'affine') return new AffineReadout(inner, outer, VIX_WINDOW, logContractRate(inner));
  return new ThreeHalvesReadout(inner, outer, VIX_WINDOW, grain);
}

/** What the shift adds to (VIX/100)² at time t. */
export function vixShift({ shift }: Dynamics, t: number): number {
  return Math.max(0, integratedShift(shift, t + VIX_WINDOW) - integratedShift(shift, t)) / VIX_WINDOW;
}

/** (VIX/100)² at time t in years, shift included, given u and v then. With no outer clock v is ignored. */
export function vixSquaredOfState(dynamics: Dynamics, t: number): (u: number, v: number) => number {
  const readout = readoutOf(dynamics, STANDARD);
  const shift = vixShift(dynamics, t);
  return (u, v) => readout.at(u, v) + shift;
}

/** E U(V(t))/t: the mean pace of the inner clock up to t, in years. */
function meanActivity({ inner, outer }: Dynamics, t: number): number {
  const v0 = outer?.v0 ?? 1;
  if (t === 0) return inner.u0 * v0;
  const mean =
    inner.kind === 'affine'
      ? new AffineReadout(inner, outer, t, 1).at(inner.u0, v0)
      : threeHalvesMeanClock(inner, outer, t) / t;
  if (mean < Infinity) return mean;
  throw new AccuracyError(`variance grows past any number by t = ${t}`);
}

/** VIX today, in points. */
export function vixLevel(model: Model): number {
  const dynamics = dynamicsOf(model);
  return 100 * Math.sqrt(logContractRate(dynamics.inner) * meanActivity(dynamics, VIX_WINDOW) + vixShift(dynamics, 0));
}

/** The fair annualised variance to t years; at t = 0, today's. */
export function varianceSwap(model: Model, t: number): number {
  const dynamics = dynamicsOf(model);
  const shift = t > 0 ? integratedShift(model.shift, t) / t : (model.shift[0]?.value ?? 0);
  return quadraticVariationRate(dynamics.inner) * meanActivity(dynamics, t) + shift;
}
