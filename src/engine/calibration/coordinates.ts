import { DAYS_PER_YEAR, integratedShift } from '../curves';
import { InputError } from '../errors';
import { createModel } from '../models/model';
import type { Model } from '../models/types';
import { jumpConvexity, meanFall } from '../processes/cgmy';
import { Axis, rangeWithin } from './axis';
import { clamp, isPureJump, isThreeHalves, type Range, searchRange, UNBOUNDED } from './bounds';
import { type FitSetup, inTimeUnit, isHeld, parameterNames, valuesOf } from './setup';
import { knotName } from './shiftKnots';
import { contractRateOf, type Powers, rescale, VARIANCE_POWERS } from './units';

type Values = Record<string, number>;

/**
 * Coordinates in which the quotes determine a model well and every limit is a side of a box. C follows from M̄, and a JH
 * model is searched by its true speed and level.
 */
export interface Coordinates {
  readonly axes: readonly Axis[];
  /** Where the anchor lies. */
  readonly origin: Float64Array;
  /** The model at a point, within every limit. `null` where it breaks a rule that ties parameters together. */
  modelAt(point: Float64Array): Model | null;
  /** The point nearest to a model of the same name. */
  pointOf(model: Model): Float64Array;
}

/** What eta times the mean fall adds to a JH model's true speed to give its kappaU. */
const speedGap = ({ eta, C, G, M, Y }: Values): number => (eta * C > 0 ? eta * meanFall({ C, G, M, Y }) : 0);

/** The model's values in the setup's units and on its knots, each within its limit. */
function admitted({ model: name, knots, limits, contractRate }: FitSetup, model: Model): Values {
  let values = inTimeUnit(name, limits, model.parameters);
  if (contractRate !== null) values = rescale(values, VARIANCE_POWERS, contractRate / contractRateOf(name, values));
  // With M̄ free, a parameter that is held sets the units. Otherwise only a limit on C can.
  const setsUnits = (key: string): boolean =>
    contractRate === null && isHeld(limits[key]) && limits[key].min * values[key] > 0;
  const setter = Object.keys(VARIANCE_POWERS).find(setsUnits) ?? 'C';
  const ratio = clamp(values[setter], limits[setter] ?? UNBOUNDED) / values[setter];
  values = rescale(values, VARIANCE_POWERS, ratio ** (1 / VARIANCE_POWERS[setter]));
  const own = valuesOf(model);
  knots.forEach((days, i) => {
    const [from, to] = [(knots[i - 1] ?? 0) / DAYS_PER_YEAR, days / DAYS_PER_YEAR];
    const mean = (integratedShift(model.shift, to) - integratedShift(model.shift, from)) / (to - from);
    values[knotName(days)] = own[knotName(days)] ?? Math.max(mean, 0);
  });
  const inflow = values.kappaU * values.thetaU;
  for (const key in limits) values[key] = clamp(values[key], limits[key]);
  if (isPureJump(name) && limits.kappaU && values.kappaU !== 0 && inflow !== values.kappaU * values.thetaU) {
    values.thetaU = clamp(inflow / values.kappaU, limits.thetaU ?? UNBOUNDED);
  }
  return values;
}

/**
 * The two quantities by which the drift of u is searched. A JH model's kappaU and thetaU swing wildly with its jumps,
 * so they are axes only while a limit presses on them. A 3/2 model reverts at the speed kappaU·thetaU, which the quotes
 * determine far better than either.
 */
function driftNames({ model, limits }: FitSetup, values: Values): [string, string] {
  const presses = (name: string): boolean => {
    const { min, max } = limits[name] ?? UNBOUNDED;
    return Math.min(values[name] - min, max - values[name]) <= 1e-3 * Math.abs(values[name]);
  };
  const hasTrueLevel = !isPureJump(model) && !isThreeHalves(model);
  if (hasTrueLevel || presses('thetaU') || values.kappaU === 0) return ['kappaU', 'thetaU'];
  return isThreeHalves(model) || presses('kappaU') || values.kappaU <= speedGap(values)
    ? ['kappaU', 'inflow']
    : ['speed', 'level'];
}

/** Whether a speed or level is sought below 0: where a limit puts either there, or else where the anchor is. */
function isNegative({ limits }: FitSetup, name: string, values: Values): boolean {
  const clock = /^(?:kappa|theta)([UV])$/.exec(name)?.[1];
  if (!clock) return false;
  const pair = [`kappa${clock}`, `theta${clock}`];
  if (pair.some((key) => limits[key]?.max < 0)) return true;
  return !pair.some((key) => limits[key]?.min >= 0) && pair.some((key) => values[key] < 0);
}

/** sigmaL² may take all of M̄ and no more; where C is searched for itself, M̄ is free and so is sigmaL. */
function largestSigmaL({ limits, contractRate }: FitSetup, usual: Range): number {
  if (contractRate === null) return Math.min(limits.sigmaL?.max ?? Infinity, 10 * Math.max(usual.min, 1));
  return Math.min(usual.max, limits.sigmaL ? Math.sqrt(contractRate) : 1);
}

function axisOf(setup: FitSetup, name: string, anchor: Values, stretch: boolean): Axis {
  const usual = searchRange(setup.model, name);
  const negative = isNegative(setup, name, anchor);
  const isReachable = stretch && (usual.isLinear || (negative ? anchor[name] <= 0 : anchor[name] >= 0));
  const range = rangeWithin(usual, setup.limits[name], negative, isReachable ? anchor[name] : undefined);
  return new Axis(name, name === 'sigmaL' ? { ...range, max: largestSigmaL(setup, range) } : range);
}

/**
 * The coordinates around one model.
 * @param stretch whether the usual ranges stretch to hold the anchor; otherwise the origin is the nearest point inside
 */
export function coordinatesAround(setup: FitSetup, anchor: Model, stretch = true): Coordinates {
  const { model: name, knots, limits, contractRate } = setup;
  const anchored = admitted(setup, anchor);
  const drift = driftNames(setup, anchored);
  const written = parameterNames(name);
  const others = written.filter(
    (key) => key !== 'kappaU' && key !== 'thetaU' && (key !== 'C' || contractRate === null),
  );
  const names = [...drift, ...others, ...knots.map(knotName)];
  // A quantity with a limit is searched as written, and the rest in the units where M̄ = 1.
  const unitPowers: Powers = Object.fromEntries(Object.entries(VARIANCE_POWERS).filter(([key]) => !limits[key]));

  function searched(values: Values): Values {
    const all: Values = { ...values, inflow: values.kappaU * values.thetaU };
    if (isPureJump(name)) {
      all.speed = values.kappaU - speedGap(values);
      all.level = all.inflow / all.speed;
    }
    if (contractRate === null) return all;
    return rescale(all, unitPowers, 1 / (limits.C ? contractRateOf(name, values) : contractRate));
  }

  const base = searched(anchored);
  const axes = names.filter((key) => !isHeld(limits[key])).map((key) => axisOf(setup, key, base, stretch));

  function withJumpRate(values: Values, rate: number): Values {
    const { G, M, Y, sigmaL = 0 } = values;
    const diffusiveShare = Math.min(limits.sigmaL ? sigmaL ** 2 / rate : sigmaL ** 2, 1);
    const unitC = (1 - diffusiveShare) / (2 * jumpConvexity({ C: 1, G, M, Y }));
    const C = clamp(rate * unitC, limits.C ?? UNBOUNDED);
    return { ...rescale(values, unitPowers, limits.C ? C / unitC : rate), C };
  }

  function modelAt(point: Float64Array): Model | null {
    let values = { ...base };
    axes.forEach((axis, i) => (values[axis.name] = axis.value(point[i])));
    if (contractRate !== null) values = withJumpRate(values, contractRate);
    if (drift[0] === 'speed') {
      values.kappaU = clamp(values.speed + speedGap(values), limits.kappaU ?? UNBOUNDED);
      values.inflow = values.speed * values.level;
    }
    if (drift[1] !== 'thetaU') values.thetaU = clamp(values.inflow / values.kappaU, limits.thetaU ?? UNBOUNDED);
    try {
      const shift = knots.map((days) => ({ days, value: values[knotName(days)] }));
      return createModel(name, Object.fromEntries(written.map((key) => [key, values[key]])), shift);
    } catch (error) {
      if (error instanceof InputError) return null;
      throw error;
    }
  }

  const pointAt = (values: Values): Float64Array =>
    Float64Array.from(axes, (axis) => axis.coordinate(values[axis.name]));
  return { axes, origin: pointAt(base), modelAt, pointOf: (model) => pointAt(searched(admitted(setup, model))) };
}

/** The nearest model that a fit may try, in the setup's units. `null` where that is no valid model. */
export function nearestAllowed(setup: FitSetup, model: Model, stretch: boolean): Model | null {
  const { modelAt, origin } = coordinatesAround(setup, model, stretch);
  return modelAt(origin);
}
