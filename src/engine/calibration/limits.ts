/** What the user fixes and bounds, checked and written as a range for each parameter. */
import { InputError } from '../errors';
import { driftPairs } from '../models/model';
import { withoutSuffix } from '../models/parameters';
import type { Model, ModelDefinition, Range, SearchRange } from '../models/types';
import { knotDays, knotName } from './shiftKnots';
import type { Constraint } from './types';

/** By the names of parameters and knots as written. A held one has `min` = `max`. */
export type Limits = Record<string, Range>;
export type Constraints = Readonly<Record<string, Constraint>>;

export const UNBOUNDED: Range = { min: -Infinity, max: Infinity };

export const clamp = (value: number, { min, max } = UNBOUNDED): number => Math.min(Math.max(value, min), max);

export const isHeld = (range: Range | undefined): boolean => range !== undefined && range.min === range.max;

export const heldAt = (value: number): Range => ({ min: value, max: value });

/** The range that a fit searches for a parameter, a coordinate of the drift or a knot, unless the user gives another. */
export function searchRange({ ranges }: ModelDefinition, name: string): SearchRange {
  return ranges[knotDays(name) === null ? withoutSuffix(name) : 'shift'];
}

function checkedRange(definition: ModelDefinition, name: string, constraint: Constraint): Range {
  const { fix, min = -Infinity, max = Infinity } = constraint;
  if (!(min <= max)) throw new InputError(`${name} has a min of ${min} and a max of ${max}; min must not exceed max`);
  const rule = definition.rules[name] ?? definition.rules.u0;
  const value = typeof fix === 'number' ? fix : min === max ? min : null;
  if (value !== null) {
    if (!Number.isFinite(value) || !rule.accepts(value)) {
      throw new InputError(`${name} is fixed at ${value}; it must be ${rule.allowed}`);
    }
    if (value < min || value > max) {
      const bound = value < min ? `below its min of ${min}` : `above its max of ${max}`;
      throw new InputError(`${name} is fixed at ${value}, which is ${bound}; change one of them`);
    }
    return heldAt(value);
  }
  const nearest = rule.whyHeld ? 0 : clamp(clamp(1, searchRange(definition, name)), { min, max });
  if (!Number.isFinite(nearest) || !rule.accepts(nearest)) {
    const bound = nearest === min ? `min of ${min}` : `max of ${max}`;
    throw new InputError(`${name} has a ${bound}, which leaves it no value; it must be ${rule.allowed}`);
  }
  return { min, max };
}

/** The limits that the user states, or an InputError where no fit could keep to them. */
export function statedLimits(definition: ModelDefinition, constraints: Constraints, start?: Model): Limits {
  const { rules } = definition;
  const limits: Limits = {};
  for (const [name, constraint] of Object.entries(constraints)) {
    const days = knotDays(name);
    if (!Object.hasOwn(rules, name) && !(days !== null && days > 0 && name === knotName(days))) {
      const moved = Object.keys(rules).join(', ');
      throw new InputError(`${name} cannot be fixed or bounded: a fit of ${definition.name} moves ${moved}`);
    }
    const range = checkedRange(definition, name, constraint);
    if (range.min > -Infinity || range.max < Infinity) limits[name] = range;
  }
  for (const [name, { held, whyHeld }] of Object.entries(rules)) {
    if (!whyHeld) continue;
    if (constraints[name]?.fix === false || (limits[name] && !isHeld(limits[name]))) {
      throw new InputError(`${name} cannot be freed in a fit: ${whyHeld}. Leave it at ${held}, with no min or max`);
    }
    const value = limits[name]?.min ?? start?.parameters[name] ?? held;
    if (value !== held) throw new InputError(`${name} is ${value}; in a fit it must be ${held}: ${whyHeld}`);
  }
  definition.search.checkLimits?.(limits);
  return limits;
}

/** A speed and its level share a sign. Where kappaU is not what is searched, a sign on thetaU must limit it too. */
export function shareSigns(definition: ModelDefinition, limits: Limits): void {
  for (const [speed, level] of driftPairs(definition)) {
    const [kappa = UNBOUNDED, theta = UNBOUNDED] = [limits[speed], limits[level]];
    if ((kappa.max < 0 && theta.min > 0) || (kappa.min > 0 && theta.max < 0)) {
      throw new InputError(`the limits on ${speed} and ${level} give them opposite signs, which they must not have`);
    }
    if (withoutSuffix(speed) !== 'kappaU' || !definition.drift.speedGap || isHeld(kappa)) continue;
    const least = searchRange(definition, speed).min;
    if (theta.min >= 0 && theta.max > 0 && kappa.max > least)
      limits[speed] = { ...kappa, min: Math.max(kappa.min, least) };
    if (theta.max < 0 && kappa.min < -least) limits[speed] = { ...kappa, max: Math.min(kappa.max, -least) };
  }
}
