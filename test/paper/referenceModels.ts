import { parseModel } from '../../src/engine/models/text';
import type { Model } from '../../src/engine/models/types';
import fits from '../reference/fits.json';
import hard from '../reference/hard.json';
import prices from '../reference/prices.json';
import twoFactorFits from '../reference/two-factor-fits.json';

function modelsOf(texts: readonly unknown[]): Model[] {
  return [...new Set(texts)].filter((text) => typeof text === 'string').map(parseModel);
}

/** The distinct parameter sets of the reference values. */
export const ORDINARY_MODELS = modelsOf(prices.map(({ call }) => call[1]));
export const EXTREME_MODELS = modelsOf(hard.map(({ call }) => call[1]));
export const FITTED_MODELS = modelsOf(fits.map(({ model }) => model));
export const TWO_FACTOR_MODELS = modelsOf(twoFactorFits.map(({ model }) => model));
