import type { Carry, Knot } from '../curves';
import { InputError } from '../errors';
import { LARGEST_RATE } from '../numberRules';
import type { Dynamics } from '../processes/types';
import { modelDefinition } from './registry';
import type { Model, ModelDefinition, Parameters } from './types';

const NO_CARRY: Carry = { spot: null, rate: [], dividend: [] };

/** The names of each process's speed and level, such as kappaU and thetaU. */
export function driftPairs({ rules }: ModelDefinition): [speed: string, level: string][] {
  return Object.keys(rules)
    .filter((name) => name.startsWith('kappa'))
    .map((name) => [name, name.replace('kappa', 'theta')]);
}

function checkedParameters(definition: ModelDefinition, given: Parameters): Parameters {
  const names = Object.keys(definition.rules);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`${unknown} is no parameter of ${definition.name}, which takes ${names.join(', ')}`);
  }
  const missing = names.filter((name) => given[name] === undefined && name in definition.typical);
  if (missing.length > 0) throw new InputError(`${definition.name} needs a value for ${missing.join(', ')}`);

  const parameters: Record<string, number> = {};
  for (const name of names) {
    const value = given[name] ?? 0;
    const rule = definition.rules[name];
    if (!Number.isFinite(value) || !rule.accepts(value)) {
      throw new InputError(`${name} is ${value}; it must be ${rule.allowed}`);
    }
    parameters[name] = value;
  }
  for (const [speed, level] of driftPairs(definition)) {
    if (parameters[speed] * parameters[level] < 0) {
      throw new InputError(
        `${speed} is ${parameters[speed]} and ${level} is ${parameters[level]}; they must not have opposite signs`,
      );
    }
  }
  definition.validate?.(parameters);
  return Object.freeze(parameters);
}

function checkedCurve(prefix: 'shift' | 'rate' | 'dividend', knots: readonly Knot[]): readonly Knot[] {
  const sorted = knots.map(({ days, value }) => Object.freeze({ days, value })).sort((a, b) => a.days - b.days);
  sorted.forEach(({ days, value }, index) => {
    const name = `${prefix}${days}d`;
    if (!(days > 0 && days < Infinity)) throw new InputError(`${name} must run to a positive number of days`);
    if (days === sorted[index - 1]?.days) throw new InputError(`${name} is given twice`);
    if (prefix === 'shift' && !(value >= 0 && value < Infinity)) {
      throw new InputError(`${name} is ${value}; it must be a variance of 0 or more`);
    }
    if (prefix !== 'shift' && !(Math.abs(value) < LARGEST_RATE)) {
      throw new InputError(`${name} is ${value}, which looks like a percentage; it must be a decimal (0.05 is 5%)`);
    }
  });
  return Object.freeze(sorted);
}

/** What `createModel` gave. Each is frozen, so it is still valid. */
const CREATED = new WeakSet<Model>();

/**
 * A valid, frozen model, with its name, parameters and knots in canonical form; or an InputError that names the fault.
 */
export function createModel(
  name: string,
  parameters: Parameters,
  shift: readonly Knot[] = [],
  carry: Carry = NO_CARRY,
): Model {
  const definition = modelDefinition(name);
  const { spot } = carry;
  if (spot !== null && !(spot > 0 && spot < Infinity)) throw new InputError(`spot is ${spot}; it must be above 0`);
  const model = Object.freeze({
    name: definition.name,
    parameters: checkedParameters(definition, parameters),
    shift: checkedCurve('shift', shift),
    carry: Object.freeze({
      spot,
      rate: checkedCurve('rate', carry.rate),
      dividend: checkedCurve('dividend', carry.dividend),
    }),
  });
  CREATED.add(model);
  return model;
}

/** The model itself if `createModel` gave it. Any other, such as a spread copy, is checked and copied as it is now. */
export function validModel(model: Model): Model {
  if (CREATED.has(model)) return model;
  if (typeof model?.name !== 'string' || typeof model.parameters !== 'object' || model.parameters === null) {
    throw new InputError('model has no name and parameters; it must come from parseModel or createModel');
  }
  return createModel(model.name, model.parameters, model.shift, model.carry);
}

/** The model in the one form that every pricer takes. */
export function dynamicsOf(model: Model): Dynamics {
  const { name, parameters, shift } = validModel(model);
  return { ...modelDefinition(name).dynamics(parameters), shift };
}
