/** How many options stand for all the quotes at each step of a search. */
import { modelDefinition } from '../models/registry';
import type { FitSetup } from './setup';
import type { GridSize } from './thinning';

/** Only the quotes themselves show the steps in an objective that has them. */
const EVERY_VIX_QUOTE: GridSize = {
  resolution: 'coarse',
  expiries: { SPX: 10, VIX: 12 },
  strikes: { SPX: 12, VIX: 14 },
};

const hasSteps = ({ model }: FitSetup): boolean => modelDefinition(model).search.hasSteps ?? false;

/** For ranking starts. A shift needs an SPX expiry for about every knot, and can fit each VIX future on its own. */
export function rankingSize(setup: FitSetup): GridSize {
  if (hasSteps(setup)) return EVERY_VIX_QUOTE;
  const expiries = setup.knots.length > 0 ? { SPX: 11, VIX: 9 } : { SPX: 6, VIX: 6 };
  return { resolution: 'coarse', expiries, strikes: { SPX: 8, VIX: 3 } };
}

/** For the first stage, where starts are many and far from any minimum. */
export function openingSize(setup: FitSetup): GridSize {
  const size = rankingSize(setup);
  return setup.knots.length > 0 ? size : { ...size, expiries: { SPX: 5, VIX: 4 } };
}

/** For the last iterations. Defect correction would cancel the coarse prices' error, but not that of their slopes. */
export function polishingSize(setup: FitSetup): GridSize {
  const usual = { expiries: { SPX: setup.knots.length > 0 ? 14 : 8, VIX: 12 }, strikes: { SPX: 12, VIX: 4 } };
  return { ...(hasSteps(setup) ? EVERY_VIX_QUOTE : usual), resolution: 'fine' };
}
