import { hasOuterClock, modelDefinition } from '../models/registry';
import { isPureJump } from './bounds';
import type { Heat } from './multistart';
import { type FitSetup, hasClockJumps } from './setup';
import type { Density } from './thinning';

/** How much work the search for one model gets. */
export interface Effort {
  /** Seeded starts that are scored, and how many of the best of them race. */
  readonly draws: number;
  readonly fresh: number;
  /** Starts grown from the fit of each nested model. */
  readonly grown: number;
  readonly heats: readonly Heat[];
}

/**
 * Heston's VIX has a floor with much of its mass just above it, so its objective has a step wherever that floor crosses
 * a put's strike. Only the quotes themselves show those, and the model is cheap enough to price them all.
 */
const EVERY_VIX_QUOTE: Density = {
  resolution: 'coarse',
  expiries: { SPX: 10, VIX: 12 },
  strikes: { SPX: 12, VIX: 14 },
};

/** For ranking starts. A shift needs an SPX expiry for about every knot, and can fit each VIX future on its own. */
export function sketchDensity({ model, knots }: FitSetup): Density {
  if (model === 'HESTON') return EVERY_VIX_QUOTE;
  const expiries = knots.length > 0 ? { SPX: 11, VIX: 9 } : { SPX: 6, VIX: 6 };
  return { resolution: 'coarse', expiries, strikes: { SPX: 8, VIX: 3 } };
}

/** For the first heat, where starts are many and far from any minimum. */
export function openingDensity(setup: FitSetup): Density {
  const sketch = sketchDensity(setup);
  return setup.knots.length > 0 ? sketch : { ...sketch, expiries: { SPX: 5, VIX: 4 } };
}

/** For the last iterations. Correction cancels the coarse surfaces' error, but their jitter would stall a close fit. */
export function polishDensity({ model, knots }: FitSetup): Density {
  const usual = { expiries: { SPX: knots.length > 0 ? 14 : 8, VIX: 12 }, strikes: { SPX: 12, VIX: 4 } };
  return { ...(model === 'HESTON' ? EVERY_VIX_QUOTE : usual), resolution: 'coarse', fineBelow: 5e-4 };
}

function effortOf(fresh: number, grown: number, runners: readonly [number, number, number]): Effort {
  const [second, third, fourth] = runners;
  const heats: Heat[] = [
    [Infinity, 2],
    [second, 2],
    [third, 3],
    [fourth, 3],
    [2, 3],
    [2, 3],
  ];
  return { draws: Math.ceil(1.5 * fresh), fresh, grown, heats };
}

/** Composites have the most minima. A shifted model, and GENERAL, inherit good starts from the models nested in them. */
export function effortFor(setup: FitSetup): Effort {
  const { model, knots } = setup;
  if (hasClockJumps(setup)) return effortOf(0, 4, [3, 2, 2]);
  const isComposite = hasOuterClock(modelDefinition(model));
  if (knots.length > 0) return isComposite ? effortOf(4, 2, [6, 4, 2]) : effortOf(4, 2, [4, 2, 2]);
  if (model === 'GENERAL') return effortOf(8, 2, [8, 4, 2]);
  // A low first score points to the best minimum of a model with jumps, but hardly to that of a diffusion.
  if (isPureJump(model) && isComposite) return { ...effortOf(18, 2, [10, 5, 3]), draws: 40 };
  if (isComposite) return effortOf(20, 2, [12, 6, 3]);
  return model === 'HESTON' ? effortOf(16, 0, [12, 8, 4]) : effortOf(7, 0, [5, 3, 2]);
}
