import { perModelAndExpiry } from '../models/memo';
import { dynamicsOf } from '../models/model';
import type { Model } from '../models/types';
import { keptLaw } from '../pricing/keptLaw';
import { needsSimulation } from '../pricing/spx';
import { VIX_WINDOW } from '../processes/moments';
import { simulatedSlice } from '../simulation/slice';
import { simulationSteps } from '../simulation/steps';
import { fourierSlice } from '../spx/fourier';
import { DIFFERENTIABLE_PRECISION } from '../spx/precision';
import { spxSlice } from '../spx/pricer';
import type { SpxSlice } from '../spx/slice';
import { POINT } from './black';
import { applyStencil, stencilOf, VARIANCE_SCALE } from './bumps';
import { SIMULATED_STEP, SMOOTH_STEP } from './difference';

const sharpSlice = perModelAndExpiry((dynamics, t) => fourierSlice(dynamics, t, DIFFERENTIABLE_PRECISION));

export function spxStep(model: Model): number {
  return needsSimulation(model) ? SIMULATED_STEP / 4 : SMOOTH_STEP;
}

/**
 * The SPX law of a model and expiry near the given ones, with digits enough to be differenced. A simulation keeps the
 * same draws and the same number of steps.
 */
export function nearbySlice(base: Model, baseT: number, model: Model, t: number): SpxSlice {
  if (!needsSimulation(model)) return sharpSlice(model, t);
  if (model === base && t === baseT) return spxSlice(model, t);
  const settings = { steps: simulationSteps(dynamicsOf(needsSimulation(base) ? base : model), baseT) };
  return keptLaw(model, t, settings, () => simulatedSlice(dynamicsOf(model), t, settings));
}

const volSlopes = new WeakMap<Model, number>();

/** The points by which 30-day at-the-money-forward SPX vol rises per unit of the variance scale. */
export function volPointsPerScale(model: Model): number {
  let slope = volSlopes.get(model);
  if (slope === undefined) {
    const totalVolSlope = applyStencil(stencilOf(model, VARIANCE_SCALE, spxStep(model)), (scaled) =>
      nearbySlice(model, VIX_WINDOW, scaled, VIX_WINDOW).totalVol(0),
    );
    volSlopes.set(model, (slope = totalVolSlope / Math.sqrt(VIX_WINDOW) / POINT));
  }
  return slope;
}
