import { InputError } from '../errors';
import { cached } from '../methods/cache';
import { createModel } from '../models/model';
import { withoutSuffix } from '../models/parameters';
import { modelDefinition } from '../models/registry';
import { entriesOf, modelFromEntries } from '../models/text';
import type { Model } from '../models/types';
import { slopeAtZero } from './difference';

/** The models at whole steps from one model along one parameter. */
export interface Stencil {
  readonly name: string;
  readonly step: number;
  /** `null` past a bound. */
  at(steps: number): Model | null;
}

/** The name under which `stencilOf` scales every factor's u0 and thetaU, and the shift, together. */
export const VARIANCE_SCALE = 'variance scale';

/** The model with every factor's u0 and thetaU, and the shift, multiplied by one factor. */
export function scaleVariance({ name, parameters, shift, carry }: Model, factor: number): Model {
  const { rules } = modelDefinition(name);
  const scaled = { ...parameters };
  for (const key in scaled) if (rules[key].isVariance) scaled[key] *= factor;
  const scaledShift = shift.map(({ days, value }) => ({ days, value: factor * value }));
  return createModel(name, scaled, scaledShift, carry);
}

/**
 * For the jumps of v, which have no typical value. Prices feel them weakly, so a short step would magnify their noise.
 */
const OPTIONAL_SCALE = 6;

/** The distance over which a parameter changes prices by about their own size. */
export function scaleOf(model: Model, name: string, value: number): number {
  if (name.startsWith('rho')) return Math.max(1 - Math.abs(value), 0.02);
  if (withoutSuffix(name) === 'Y') return 0.2;
  const typical = modelDefinition(model.name).typical[name] ?? (name.startsWith('shift') ? 0.02 : OPTIONAL_SCALE);
  // Next to 0 the pricers change method, so a parameter there needs a long step.
  return Math.abs(value) < 1e-4 * typical ? 4 * typical : Math.max(Math.abs(value), 0.01 * typical);
}

/** The model with these changes added to its parameters or shift knots; `null` past a bound. */
export function movedModel(model: Model, changes: readonly (readonly [name: string, change: number])[]): Model | null {
  const entries = new Map(entriesOf(model));
  for (const [name, change] of changes) entries.set(name, (entries.get(name) ?? 0) + change);
  try {
    return modelFromEntries(model.name, [...entries]);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function buildStencil(model: Model, name: string, relativeStep: number): Stencil {
  const isScale = name === VARIANCE_SCALE;
  const step = relativeStep * (isScale ? 4 : scaleOf(model, name, new Map(entriesOf(model)).get(name) ?? 0));
  const moved = (by: number): Model | null =>
    isScale ? scaleVariance(model, 1 + by) : movedModel(model, [[name, by]]);
  const models = new Map<number, Model | null>([[0, model]]);
  function at(steps: number): Model | null {
    if (!models.has(steps)) models.set(steps, moved(steps * step));
    return models.get(steps) ?? null;
  }
  return { name, step, at };
}

/** The stencil of a parameter or shift knot, by canonical name. It is kept, so that options share its models' work. */
export function stencilOf(model: Model, name: string, relativeStep: number): Stencil {
  return cached(model, `stencil ${name}`, relativeStep, () => buildStencil(model, name, relativeStep));
}

/** The derivative of a value along a stencil. */
export function applyStencil({ name, step, at }: Stencil, value: (model: Model) => number): number {
  const slope = slopeAtZero((steps) => {
    const model = at(steps);
    return model && value(model);
  });
  if (slope === null) throw new InputError(`${name} cannot move either way in this model, so it has no sensitivity`);
  return slope / step;
}
