import { cached } from '../methods/cache';
import { needsSimulation, spxSlice } from '../methods/slices';
import { dynamicsOf } from '../models/model';
import type { Model } from '../models/types';
import { VIX_WINDOW } from '../processes/moments';
import { simulationSteps } from '../simulation/settings';
import type { Slice } from '../slice';
import { fourierSlice } from '../spx/fourier';
import { DIFFERENTIABLE_PRECISION } from '../spx/precision';
import { POINT } from './black';
import { applyStencil, stencilOf, VARIANCE_SCALE } from './bumps';
import { SIMULATED_STEP, SMOOTH_STEP } from './difference';

export function spxStep(model: Model): number {
  return needsSimulation(model) ? SIMULATED_STEP / 4 : SMOOTH_STEP;
}

/**
 * The SPX slice of a model and expiry near the given ones, with digits enough to be differenced. A simulation keeps the
 * same draws and the same number of steps.
 */
export function nearbySlice(base: Model, baseT: number, model: Model, t: number): Slice {
  if (!needsSimulation(model)) {
    return cached(model, 'differentiable', t, (dynamics) => fourierSlice(dynamics, t, DIFFERENTIABLE_PRECISION));
  }
  if (model === base && t === baseT) return spxSlice(model, t);
  return spxSlice(model, t, { steps: simulationSteps(dynamicsOf(needsSimulation(base) ? base : model), baseT) });
}

/** The points by which 30-day at-the-money-forward SPX vol rises per unit of the variance scale. */
export function volPointsPerScale(model: Model): number {
  return cached(model, 'vol per scale', VIX_WINDOW, (_, t) => {
    const stencil = stencilOf(model, VARIANCE_SCALE, spxStep(model));
    return applyStencil(stencil, (scaled) => nearbySlice(model, t, scaled, t).totalVol(0)) / Math.sqrt(t) / POINT;
  });
}
