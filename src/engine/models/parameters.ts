/** The parameters of the paper's family, X = L(U(V(t))), as a model has them unless it says otherwise. */
import type { NumberRule } from '../numberRules';
import type { ModelDefinition, ParameterRule, SearchRange } from './types';

const FINITE: NumberRule = { allowed: 'a finite number', accepts: () => true };
const NOT_NEGATIVE: NumberRule = { allowed: '0 or more', accepts: (value) => value >= 0 };
const CORRELATION: NumberRule = { allowed: 'between -1 and 1', accepts: (value) => Math.abs(value) <= 1 };

export const FAMILY_RULES: Readonly<Record<string, ParameterRule>> = {
  kappaU: { meaning: 'speed at which variance reverts', ...FINITE },
  thetaU: { meaning: 'level that variance reverts to', ...FINITE, isVariance: true },
  sigmaU: { meaning: 'volatility of variance', ...NOT_NEGATIVE },
  rho: { meaning: 'correlation of the index with variance', ...CORRELATION },
  sigmaL: { meaning: "size of the index's diffusion", ...NOT_NEGATIVE },
  eta: { meaning: 'rise in variance per unit fall of the index', ...NOT_NEGATIVE },
  C: { meaning: 'rate of jumps', ...NOT_NEGATIVE },
  G: { meaning: 'tempering of falls; lower is a fatter tail', allowed: 'above 0', accepts: (value) => value > 0 },
  M: { meaning: 'tempering of rises; lower is a fatter tail', allowed: 'above 1', accepts: (value) => value > 1 },
  Y: {
    meaning: 'weight of small jumps; near 2 they act as a diffusion',
    allowed: 'from -1 to below 2',
    accepts: (value) => value >= -1 && value < 2,
  },
  u0: { meaning: 'variance today, per unit of business time', ...NOT_NEGATIVE, isVariance: true, isState: true },
  kappaV: { meaning: "speed at which the clock's activity rate reverts", ...FINITE },
  thetaV: { meaning: 'activity rate that the clock reverts to', ...FINITE, held: 1 },
  sigmaV: { meaning: "volatility of the clock's activity rate", ...NOT_NEGATIVE },
  v0: { meaning: "the clock's activity rate today", ...NOT_NEGATIVE, isState: true },
  rhoV: {
    meaning: "correlation of the index with the clock's activity rate",
    ...CORRELATION,
    held: 0,
    whyHeld: 'with it SPX options have no transform, and simulated prices are too slow and too noisy to fit',
  },
  lambdaV: { meaning: "rate of jumps in the clock's activity rate", ...NOT_NEGATIVE, held: 0 },
  jumpV: { meaning: "mean jump in the clock's activity rate", ...NOT_NEGATIVE, held: 0 },
};

const SPEED: SearchRange = { min: 0.05, max: 100, scale: 0.3 };
const LEVEL: SearchRange = { min: 0.002, max: 1, scale: 0.005 };

export const FAMILY_RANGES: Readonly<Record<string, SearchRange>> = {
  speed: SPEED,
  level: LEVEL,
  inflow: { min: 1e-4, max: 100, scale: 0.01 },
  kappaU: SPEED,
  thetaU: LEVEL,
  sigmaU: { min: 0.01, max: 10, scale: 0.15 },
  rho: { min: -0.999, max: 0.999, scale: 0.4, isLinear: true, widest: { min: -1, max: 1 } },
  sigmaL: { min: 0, max: 0.999, scale: 0.25, isLinear: true },
  eta: { min: 0, max: 30, scale: 0.3 },
  C: { min: 1e-5, max: 1e5, scale: 1e-3 },
  G: { min: 0.1, max: 50, scale: 0.3, widest: { min: 0.01, max: Infinity } },
  M: { min: 1.5, max: 500, scale: 1, widest: { min: 1.01, max: Infinity } },
  Y: { min: 0.05, max: 1.97, scale: 0.3, isLinear: true, widest: { min: -1, max: 1.995 } },
  u0: { min: 0.0005, max: 2, scale: 0.01 },
  kappaV: { min: 0.02, max: 60, scale: 0.3 },
  thetaV: { min: 0.02, max: 20, scale: 0.1 },
  sigmaV: { min: 0.1, max: 12, scale: 0.3 },
  v0: { min: 0.02, max: 20, scale: 0.1 },
  lambdaV: { min: 0.01, max: 50, scale: 0.3 },
  jumpV: { min: 0.01, max: 10, scale: 0.1 },
  shift: { min: 0, max: 2, scale: 0.015 },
};

/** Of an affine factor: v trades against business time, and u against the size of L. */
export const FAMILY_SYMMETRIES: ModelDefinition['symmetries'] = {
  time: { thetaV: 1, v0: 1, sigmaV: 0.5, jumpV: 1, lambdaV: -1, thetaU: -1, u0: -1, kappaU: -1, sigmaU: -1, eta: -1 },
  variance: { C: 1, sigmaL: 0.5, sigmaU: -0.5, eta: -1, thetaU: -1, u0: -1, level: -1, inflow: -1 },
};

/** A parameter's name within its factor: kappaU for kappaU_2. */
export const withoutSuffix = (name: string): string => name.split('_')[0];

/** The entries of one factor, named without its suffix. */
export function ofFactor<Value>(all: Readonly<Record<string, Value>>, suffix: string): Record<string, Value> {
  const own: Record<string, Value> = {};
  for (const name in all) if (withoutSuffix(name) + suffix === name) own[withoutSuffix(name)] = all[name];
  return own;
}

export function withSuffix<Value>(own: Readonly<Record<string, Value>>, suffix: string): Record<string, Value> {
  return Object.fromEntries(Object.entries(own).map(([name, value]) => [name + suffix, value]));
}
