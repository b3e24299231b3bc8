import { DAYS_PER_YEAR } from '../curves';
import { createModel } from '../models/model';
import { modelDefinition } from '../models/registry';
import type { Draws, VarianceGuess } from '../models/starts';
import type { Model } from '../models/types';
import { embedded } from './nesting';
import { centralVol, type Smile } from './objective';
import { type FitSetup, isExtended } from './setup';

/** A variance swap is worth about this much more than the square of the at-the-money vol. */
const SKEW_PREMIUM = 1.3;

export function varianceGuess(smiles: readonly Smile[]): VarianceGuess {
  const spx = smiles.filter(({ market }) => market === 'SPX');
  const variances =
    spx.length > 0
      ? spx.map((smile) => SKEW_PREMIUM * centralVol(smile) ** 2)
      : smiles.map(({ forward }) => (forward / 100) ** 2);
  return { near: variances[0], far: variances[variances.length - 1] };
}

/** A start whose extension is freed but is 0, given small values there: at 0 the objective has no slope in them. */
export function withExtension(setup: FitSetup, { name, parameters, shift }: Model): Model | null {
  const small = Object.entries(modelDefinition(name).search.extension?.start ?? {});
  if (!isExtended(setup) || small.every(([key]) => parameters[key] > 0)) return null;
  const started = small.map(([key, value]) => [key, parameters[key] || value]);
  return createModel(name, { ...parameters, ...Object.fromEntries(started) }, shift);
}

/** A plausible model at the market's level of variance. It may break the setup's limits. */
export function freshStart(draws: Draws, { model, knots }: FitSetup, { near, far }: VarianceGuess): Model {
  const share = knots.length > 0 ? draws.between('shift', 0.1, 0.6) : 0;
  const shift = knots.map((days) => ({ days, value: share * near * Math.exp((-3 * days) / DAYS_PER_YEAR) }));
  return createModel(model, modelDefinition(model).search.draw(draws, { near: (1 - share) * near, far }), shift);
}

/** A nested model's fit, with random values for what it lacks. */
export function grownStart(draws: Draws, setup: FitSetup, nested: Model): Model {
  const { name, parameters, shift } = embedded(setup, nested);
  const { extension, grow } = modelDefinition(name).search;
  const added = isExtended(setup) ? extension?.draw(draws) : name === nested.name ? {} : grow?.(draws, parameters);
  return createModel(name, { ...parameters, ...added }, shift);
}
