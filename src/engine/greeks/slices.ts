import { cached } from '../methods/cache';
import { needsSimulation } from '../methods/slices';
import { dynamicsOf } from '../models/model';
import type { Model } from '../models/types';
import { VIX_WINDOW } from '../processes/moments';
import { simulatedSlice } from '../simulation/slice';
import { type Slice, sliceOfPrices } from '../slice';
import { crossingOf, type FourierSlice, fourierSlice } from '../spx/fourier';
import { DIFFERENTIABLE_PRECISION } from '../spx/precision';
import { POINT } from './black';
import { applyStencil, stencilOf, VARIANCE_SCALE } from './bumps';
import { SMOOTH_STEP } from './difference';
import { ownPaths, rhoVEffect } from './rhoVEffect';

function differentiableSlice(model: Model, t: number): FourierSlice {
  return cached(model, 'differentiable', t, (dynamics) => fourierSlice(dynamics, t, DIFFERENTIABLE_PRECISION));
}

/**
 * The derivative of the out-of-the-money price per unit forward in a parameter, carried through the transform. It is NaN
 * where there is none to carry: on a parameter's bound, or under rhoV.
 */
export function transformSlope(model: Model, t: number, name: string, k: number): number {
  const { step, at } = stencilOf(model, name, SMOOTH_STEP);
  const [down, up] = [at(-1), at(1)];
  if (!down || !up || needsSimulation(down) || needsSimulation(up)) return NaN;
  const change = cached(model, `change with ${name}`, t, () => {
    const crossing = cached(model, `crossing ${name}`, 0, (dynamics) =>
      crossingOf(dynamics, [dynamicsOf(down), dynamicsOf(up)]),
    );
    return differentiableSlice(model, t).changeOver(crossing);
  });
  return change(k) / (2 * step);
}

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
  const fourier = differentiableSlice(model, t);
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
