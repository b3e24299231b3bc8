/** The special cases of a model, whose fits it must not end above. */
import { InputError } from '../errors';
import { createModel } from '../models/model';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import type { Constraints } from './limits';
import { createSetup, extensionNames, type FitSetup, isExtended } from './setup';
import { knotDays } from './shiftKnots';

/** A setup, and the user's constraints that it was made from. */
export interface ConstrainedSetup {
  readonly setup: FitSetup;
  readonly constraints: Constraints;
}

/**
 * The setups that are special cases of this one, and of none other of its special cases. Each has the constraints that
 * mean the same in it, and is left out where those leave it no model.
 */
export function nestedIn({ setup, constraints: all }: ConstrainedSetup): ConstrainedSetup[] {
  const [own, hasShift] = [modelDefinition(setup.model), setup.knots.length > 0];
  const simpler = own.nested.map((definition) => [definition, hasShift] as const);
  const variants = isExtended(setup)
    ? [[own, hasShift] as const]
    : hasShift
      ? [[own, false] as const, ...simpler]
      : simpler;
  return variants.flatMap(([{ name: model, rules, drift }, shift]) => {
    const differs = [...extensionNames(own), ...(drift.speedGap === own.drift.speedGap ? [] : ['kappaU', 'thetaU'])];
    const isShared = (name: string): boolean =>
      knotDays(name) === null ? name in rules && !differs.includes(name) : shift;
    const constraints = Object.fromEntries(Object.entries(all).filter(([name]) => isShared(name)));
    try {
      return { setup: createSetup({ model, shift, constraints }, setup.knots), constraints };
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** A nested model written as the setup's, with the same prices. */
export function embedded({ model, knots }: FitSetup, { name, parameters, shift }: Model): Model {
  const own = name === model ? parameters : modelDefinition(model).embed(modelDefinition(name), parameters);
  return createModel(model, own, shift.length > 0 ? shift : knots.map((days) => ({ days, value: 0 })));
}
