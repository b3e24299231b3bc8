/** A VIX future's beta is its elasticity to SPX: it moves to F·(S/S₀)^β. */
import type { Model } from '../models/types';
import { VIX_WINDOW } from '../processes/moments';
import { modelSmile, shapeModel } from '../surface/modelSmile';
import { logContractVariance } from './logContract';

/** The rule of thumb: the 30-day future moves about three percent, the other way, for each percent that SPX moves. */
export const USUAL_VIX_BETA = -3;

/** The rule's beta at t years. Beyond 30 days it fades as 1/√t, as moves in implied vol do. */
export function ruleBeta(vixBeta: number, t: number): number {
  return vixBeta * Math.sqrt(VIX_WINDOW / Math.max(t, VIX_WINDOW));
}

/** In ln S. */
const STEP = 1e-3;

/**
 * The beta that the model's SPX smiles imply. VIX² at t is the forward variance W(t + 30 days) − W(t) of the log
 * contract, so β = ½·∂ln(that)/∂ln S, with each strike keeping its vol. Null where the model has no variance.
 */
export function impliedBeta(model: Model, t: number): number | null {
  const shape = shapeModel(model);
  const [near, far] = [t, t + VIX_WINDOW].map((years) => {
    const smile = years > 0 ? modelSmile(shape, 'SPX', years) : null;
    return (shift: number): number =>
      smile ? logContractVariance((k) => smile.vol(k + shift), years, smile.vol(0) * Math.sqrt(years)) : 0;
  });
  const beta = Math.log((far(STEP) - near(STEP)) / (far(-STEP) - near(-STEP))) / (4 * STEP);
  return Number.isFinite(beta) ? beta : null;
}

/** A market's default. Skew carries a premium for crashes, and so overstates how vol follows spot: the rule caps it. */
export function marketBeta(model: Model, t: number): number {
  const rule = ruleBeta(USUAL_VIX_BETA, t);
  return Math.max(impliedBeta(model, t) ?? rule, rule);
}
