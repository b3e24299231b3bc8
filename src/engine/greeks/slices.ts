import { cached } from '../methods/cache';
import { needsSimulation } from '../methods/slices';
import type { Model } from '../models/types';
import { VIX_WINDOW } from '../processes/moments';
import { simulatedSlice } from '../simulation/slice';
import { type Slice, sliceOfPrices } from '../slice';
import { fourierSlice } from '../spx/fourier';
import { DIFFERENTIABLE_PRECISION } from '../spx/precision';
import { POINT } from './black';
import { applyStencil, stencilOf, VARIANCE_SCALE } from './bumps';
import { SMOOTH_STEP } from './difference';
import { ownPaths, rhoVEffect } from './rhoVEffect';

/** The SPX slice of a model and expiry near the given ones, smooth enough and with digits enough to be differenced. */
export function nearbySlice(base: Model, baseT: number, model: Model, t: number): Slice {
  if (needsSimulation(model) && model === base && t === baseT) {
    return cached(
      model,
      'on its own paths',
      t,
      (dynamics) => simulatedSlice(dynamics, t, {}, ownPaths(model, t)),
      () => 2e6,
    );
  }
  const fourier = cached(model, 'differentiable', t, (dynamics) => fourierSlice(dynamics, t, DIFFERENTIABLE_PRECISION));
  if (!needsSimulation(model) && !needsSimulation(base)) return fourier;
  const effect = rhoVEffect(base, baseT, model, t);
  return sliceOfPrices(1, (k) => Math.max(0, fourier.outOfTheMoney(k) + effect(k)));
}

/** The points by which 30-day at-the-money-forward SPX vol rises per unit of the variance scale. */
export function volPointsPerScale(model: Model): number {
  return cached(model, 'vol per scale', VIX_WINDOW, (_, t) => {
    const stencil = stencilOf(model, VARIANCE_SCALE, SMOOTH_STEP);
    return applyStencil(stencil, (scaled) => nearbySlice(model, t, scaled, t).totalVol(0)) / Math.sqrt(t) / POINT;
  });
}
