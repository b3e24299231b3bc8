import { InputError } from '../errors';
import { GENERAL } from './catalogue/general';
import { COMPOSITE_HESTON, HESTON } from './catalogue/heston';
import { COMPOSITE_JH, JH } from './catalogue/jh';
import { COMPOSITE_THREE_HALVES, THREE_HALVES } from './catalogue/threeHalves';
import { TWO_FACTOR } from './catalogue/twoFactor';
import { FAMILY_RULES } from './parameters';
import type { ModelDefinition } from './types';

export const MODELS: readonly ModelDefinition[] = [
  HESTON,
  COMPOSITE_HESTON,
  JH,
  COMPOSITE_JH,
  THREE_HALVES,
  COMPOSITE_THREE_HALVES,
  GENERAL,
  TWO_FACTOR,
];

/** The rule of every parameter that some model has. */
export const PARAMETER_RULES: ModelDefinition['rules'] = Object.assign(
  {},
  FAMILY_RULES,
  ...MODELS.map(({ rules }) => rules),
);

/** A name without the case, spaces, hyphens and underscores that users may add. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]+/g, '');
}

export function findModel(name: string): ModelDefinition | undefined {
  return MODELS.find((known) => known.name === name) ?? MODELS.find((known) => foldName(known.name) === foldName(name));
}

export function modelDefinition(name: string): ModelDefinition {
  const definition = findModel(name);
  if (definition) return definition;
  throw new InputError(`model is "${name}"; it must be one of ${MODELS.map((known) => known.name).join(', ')}`);
}

export function hasOuterClock(definition: ModelDefinition): boolean {
  return 'kappaV' in definition.typical;
}

/** Whether a parameter is today's value of a process, as u0 and v0 are. A knot of the shift is not. */
export const isState = (model: string, name: string): boolean => modelDefinition(model).rules[name]?.isState ?? false;
