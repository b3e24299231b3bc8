import { DAYS_PER_YEAR, integratedShift } from '../curves';
import { InputError } from '../errors';
import { createModel } from '../models/model';
import { ofFactor, withoutSuffix } from '../models/parameters';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import { Axis, rangeWithin } from './axis';
import { FactorCoordinates } from './factorCoordinates';
import { clamp, isHeld } from './limits';
import type { FitSetup } from './setup';
import { knotName } from './shiftKnots';

/** Coordinates in which the quotes determine a model well and every limit is a side of a box. */
export interface Coordinates {
  readonly axes: readonly Axis[];
  /** Where the anchor lies. */
  readonly origin: Float64Array;
  /** The model at a point, within every limit. `null` where it breaks a rule that ties parameters together. */
  modelAt(point: Float64Array): Model | null;
  /** The point nearest to a model of the same name. */
  pointOf(model: Model): Float64Array;
}

/** A model's shift on the setup's knots, each within its limit: where the knots differ, its mean over each span. */
function shiftValues({ knots, limits }: FitSetup, { shift }: Model): number[] {
  return knots.map((days, i) => {
    const [from, to] = [(knots[i - 1] ?? 0) / DAYS_PER_YEAR, days / DAYS_PER_YEAR];
    const mean = (integratedShift(shift, to) - integratedShift(shift, from)) / (to - from);
    return clamp(shift.find((knot) => knot.days === days)?.value ?? Math.max(mean, 0), limits[knotName(days)]);
  });
}

/**
 * The coordinates around one model: those of each factor in turn, and then the knots of the shift.
 * @param stretch whether the usual ranges stretch to hold the anchor; otherwise the origin is the nearest point inside
 */
export function coordinatesAround(setup: FitSetup, anchor: Model, stretch = true): Coordinates {
  const { knots, limits, contractRates } = setup;
  const definition = modelDefinition(setup.model);
  const factors = definition.suffixes.map((suffix, i) => {
    const own = new FactorCoordinates(
      definition,
      ofFactor(limits, suffix),
      contractRates[i],
      ofFactor(anchor.parameters, suffix),
    );
    const written = Object.keys(definition.rules)
      .map((name) => [name, withoutSuffix(name)])
      .filter(([name, bare]) => name === bare + suffix);
    return { suffix, own, written };
  });
  const anchorShift = shiftValues(setup, anchor);
  const freeKnots = [...knots.keys()].filter((i) => !isHeld(limits[knotName(knots[i])]));
  const axes = [
    ...factors.flatMap(({ suffix, own }) =>
      own.names.map((name) => new Axis(name + suffix, own.rangeOf(name, stretch))),
    ),
    ...freeKnots.map((i) => {
      const name = knotName(knots[i]);
      return new Axis(
        name,
        rangeWithin(definition.ranges.shift, limits[name], false, stretch ? anchorShift[i] : undefined),
      );
    }),
  ];

  function modelAt(point: Float64Array): Model | null {
    let next = 0;
    const nextValue = (): number => axes[next].value(point[next++]);
    const parameters: Record<string, number> = {};
    for (const { own, written } of factors) {
      const searched = { ...own.base };
      for (const name of own.names) searched[name] = nextValue();
      const values = own.written(searched);
      for (const [name, bare] of written) parameters[name] = values[bare];
    }
    const shift = knots.map((days, i) => ({ days, value: freeKnots.includes(i) ? nextValue() : anchorShift[i] }));
    try {
      return createModel(definition.name, parameters, shift);
    } catch (error) {
      if (error instanceof InputError) return null;
      throw error;
    }
  }

  function pointOf(model: Model): Float64Array {
    const shift = shiftValues(setup, model);
    const values = factors.flatMap(({ suffix, own }) => {
      const searched = model === anchor ? own.base : own.searched(ofFactor(model.parameters, suffix));
      return own.names.map((name) => searched[name]);
    });
    return Float64Array.from([...values, ...freeKnots.map((i) => shift[i])], (value, i) => axes[i].coordinate(value));
  }

  return { axes, origin: pointOf(anchor), modelAt, pointOf };
}

/** The nearest model that a fit may try, in the setup's units. `null` where that is no valid model. */
export function nearestAllowed(setup: FitSetup, model: Model, stretch: boolean): Model | null {
  const { modelAt, origin } = coordinatesAround(setup, model, stretch);
  return modelAt(origin);
}
