import { AccuracyError, InputError } from '../errors';
import { scaleVariance } from '../greeks/bumps';
import { nearbySlice } from '../greeks/slices';
import type { Model } from '../models/types';
import { VIX_WINDOW } from '../processes/moments';

const MOST_STEPS = 30;
/** In vol. */
const TOLERANCE = 1e-9;

/**
 * The model with u0, thetaU and the shift scaled so that its 30-day at-the-money SPX vol moves by `volMove`: the move
 * behind `modelVega`, in full. ln(vol) is nearly linear in ln(factor), with slope ½, so the secant method is quick.
 */
export function withVolMoved(model: Model, volMove: number): Model {
  if (volMove === 0) return model;
  const volOf = (scaled: Model): number =>
    nearbySlice(model, VIX_WINDOW, scaled, VIX_WINDOW).totalVol(0) / Math.sqrt(VIX_WINDOW);
  const start = volOf(model);
  if (!(start > 0 && start + volMove > 0)) {
    throw new InputError(`volMoves has ${volMove}; the model's 30-day vol of ${start.toFixed(4)} must stay above 0`);
  }
  let [logFactor, miss, slope] = [0, Math.log(start / (start + volMove)), 0.5];
  for (let i = 0; i < MOST_STEPS; i++) {
    const step = -miss / slope;
    logFactor += step;
    const scaled = scaleVariance(model, Math.exp(logFactor));
    const next = Math.log(volOf(scaled) / (start + volMove));
    if (Math.abs(next) * start < TOLERANCE) return scaled;
    [miss, slope] = [next, Math.max((next - miss) / step, 0.1)];
  }
  throw new AccuracyError(`no scaling of the model's variance moves its 30-day vol by ${volMove}`);
}
