/** The special cases of a model, whose fits give it starts and a bound that it must not end above. */
import { InputError } from '../errors';
import { createModel } from '../models/model';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import type { Constraints } from './limits';
import { createSetup, type FitSetup, isExtended } from './setup';
import { knotDays } from './shiftKnots';

/** A model's name, and whether it has the shift. */
interface Variant {
  readonly model: string;
  readonly shift: boolean;
}

/** One model of those that are searched: the one asked for, or one nested in it. */
export interface NestedSetup {
  readonly setup: FitSetup;
  readonly nested: readonly NestedSetup[];
  /** The length of the longest chain of models nested in it. */
  readonly depth: number;
}

/** The variants that are special cases of this setup, and of none other of its special cases. */
function variantsIn(setup: FitSetup): Variant[] {
  const { model } = setup;
  const shift = setup.knots.length > 0;
  if (isExtended(setup)) return [{ model, shift }];
  const simpler = modelDefinition(model).nested.map(({ name }) => ({ model: name, shift }));
  // A model that takes no starts from its unshifted fit does not search for one.
  return shift && modelDefinition(model).search.shiftedEffort.grown > 0
    ? [{ model, shift: false }, ...simpler]
    : simpler;
}

/** The setup of a nested variant, under the constraints that mean the same in it. `null` where they leave it no model. */
function setupOf(variant: Variant, top: FitSetup, constraints: Constraints): FitSetup | null {
  const { rules, drift, search } = modelDefinition(variant.model);
  const isSameDrift = drift.speedGap === modelDefinition(top.model).drift.speedGap;
  const shared = Object.entries(constraints).filter(([name]) => {
    if (knotDays(name) !== null) return variant.shift;
    return name in rules && !search.extension?.start[name] && (isSameDrift || !['kappaU', 'thetaU'].includes(name));
  });
  try {
    return createSetup({ ...variant, constraints: Object.fromEntries(shared) }, top.knots);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** Every model nested in the setup's, each once, and that model last. */
export function nestedSetups(top: FitSetup, constraints: Constraints): NestedSetup[] {
  const all: NestedSetup[] = [];
  const enter = (setup: FitSetup): NestedSetup => {
    const nested = variantsIn(setup).flatMap((variant) => {
      const known = all.find(({ setup: own }) => own.model === variant.model && own.knots.length > 0 === variant.shift);
      const own = known ? null : setupOf(variant, top, constraints);
      return known ?? (own ? enter(own) : []);
    });
    all.push({ setup, nested, depth: Math.max(-1, ...nested.map(({ depth }) => depth)) + 1 });
    return all[all.length - 1];
  };
  enter(top);
  return all;
}

/** A nested model written as the setup's, with the same prices. */
export function embedded({ model, knots }: FitSetup, { name, parameters, shift }: Model): Model {
  const own = name === model ? parameters : modelDefinition(model).embed(modelDefinition(name), parameters);
  return createModel(model, own, shift.length > 0 ? shift : knots.map((days) => ({ days, value: 0 })));
}
