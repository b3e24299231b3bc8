import type { Knot } from '../curves';
import { InputError } from '../errors';
import { createModel, validModel } from './model';
import { findModel, foldName, hasOuterClock, modelDefinition } from './registry';
import type { Model, ModelDefinition } from './types';

/** A parameter, knot or spot by name: one row of a block, or one `name=value` of the text form. */
export type Entry = readonly [name: string, value: number];

const GREEK_LETTERS: Readonly<Record<string, string>> = {
  κ: 'kappa',
  θ: 'theta',
  σ: 'sigma',
  ς: 'sigma',
  ρ: 'rho',
  η: 'eta',
  λ: 'lambda',
};
const ALIASES = new Map([
  ['kappa', 'kappaU'],
  ['theta', 'thetaU'],
  ['sigma', 'sigmaU'],
  ['rhou', 'rho'],
  ['etau', 'eta'],
]);
const KNOT_NAME = /^(shift|rate|dividend)(\d+(?:\.\d+)?)d$/;
export const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The canonical spelling of a name as a user typed it, or undefined if this model has no such entry. */
export function canonicalName(definition: ModelDefinition, typed: string): string | undefined {
  if (Object.hasOwn(definition.typical, typed)) return typed;
  const folded = foldName(typed.normalize('NFKC')).replace(/[κθσςρηλ]/g, (letter) => GREEK_LETTERS[letter]);
  const knot = KNOT_NAME.exec(folded);
  if (knot) return `${knot[1]}${Number(knot[2])}d`;
  if (folded === 'spot') return folded;
  for (const suffix of definition.suffixes) {
    const ending = foldName(suffix);
    if (!folded.endsWith(ending)) continue;
    const stem = folded.slice(0, folded.length - ending.length);
    const wanted = (stem === 'v0' && !hasOuterClock(definition) ? 'u0' : (ALIASES.get(stem) ?? stem)) + suffix;
    const name = Object.keys(definition.rules).find((known) => known.toLowerCase() === wanted.toLowerCase());
    if (name) return name;
  }
  return undefined;
}

/** A model from entries named as a user may type them. */
export function modelFromEntries(name: string, entries: readonly Entry[]): Model {
  const definition = modelDefinition(name);
  const parameters: Record<string, number> = {};
  const curves: Record<string, Knot[]> = { shift: [], rate: [], dividend: [] };
  const seen = new Set<string>();
  let spot: number | null = null;
  for (const [typed, value] of entries) {
    const canonical = canonicalName(definition, typed);
    if (canonical === undefined) {
      const names = Object.keys(definition.rules).join(', ');
      throw new InputError(`${typed} is no parameter of ${definition.name}, which takes ${names}`);
    }
    if (seen.has(canonical)) throw new InputError(`${canonical} is given twice`);
    seen.add(canonical);
    const knot = canonical.endsWith('d') ? KNOT_NAME.exec(canonical) : null;
    if (knot) curves[knot[1]].push({ days: Number(knot[2]), value });
    else if (canonical === 'spot') spot = value;
    else parameters[canonical] = value;
  }
  return createModel(definition.name, parameters, curves.shift, { spot, rate: curves.rate, dividend: curves.dividend });
}

/** A model's entries in the order that they are written. Optional parameters that are 0 are left out. */
export function entriesOf(model: Model): Entry[] {
  const { name, parameters, shift, carry } = validModel(model);
  const { optional } = modelDefinition(name);
  const knots = (prefix: string, curve: readonly Knot[]): Entry[] =>
    curve.map(({ days, value }) => [`${prefix}${days}d`, value]);
  return [
    ...Object.entries(parameters).filter(([key, value]) => value !== 0 || !optional.includes(key)),
    ...knots('shift', shift),
    ...(carry.spot === null ? [] : [['spot', carry.spot] as const]),
    ...knots('rate', carry.rate),
    ...knots('dividend', carry.dividend),
  ];
}

/** The one-line text form, at full precision: `parseModel` gives back the same bits. */
export function formatModel(model: Model): string {
  return [model.name, ...entriesOf(model).map(([name, value]) => `${name}=${value}`)].join(' ');
}

function parseValue(name: string, text: string): number {
  if (PLAIN_NUMBER.test(text)) return Number(text);
  const digits = text.replace('−', '-').replace(/^([+-]?[1-9]\d{0,2}),(\d{3}\.\d*)$/, '$1$2');
  const percent = digits.endsWith('%');
  const plain = percent ? digits.slice(0, -1) : digits;
  if (PLAIN_NUMBER.test(plain)) return percent ? Number(plain) / 100 : Number(plain);
  const fault = text === '' ? 'has no value' : `is "${text}"`;
  throw new InputError(`${name} ${fault}; it must be a number, written with a decimal point`);
}

/** The model's name and the first parameter's name, which have only spaces between them. */
function splitHead(head: string): [model: string, firstName: string] {
  const words = head.split(/[\s,;:]+/).filter((word) => word !== '');
  for (let count = words.length; count > 0; count--) {
    const name = words.slice(0, count).join(' ');
    if (findModel(name)) return [name, words.slice(count).join(' ')];
  }
  return [words[0] ?? '', words.slice(1).join(' ')];
}

/** Reads `HESTON kappaU=2 thetaU=0.04 …`. Pairs may be parted by spaces, commas or semicolons. */
export function parseModel(text: string): Model {
  const [head, ...pieces] = text.replace(/^\s*model\s*=/i, '').split('=');
  const [model, firstName] = splitHead(head);
  const definition = modelDefinition(model);
  const entries: Entry[] = [];
  let name = firstName;
  pieces.forEach((piece, index) => {
    if (name === '') throw new InputError(`the model text has a value with no name before it: "=${piece.trim()}"`);
    const [, value = '', rest = ''] = /^\s*(\S*?)(?:[\s,;]+(\p{L}[^]*?)?)?\s*$/u.exec(piece) ?? [piece, piece.trim()];
    const valueIsNextName = index < pieces.length - 1 && rest === '' && canonicalName(definition, value) !== undefined;
    entries.push([name, parseValue(name, valueIsNextName ? '' : value)]);
    name = rest;
  });
  if (name !== '') throw new InputError(`${name} has no value in the model text; write it as name=value`);
  return modelFromEntries(definition.name, entries);
}
