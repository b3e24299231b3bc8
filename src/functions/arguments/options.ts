import { InputError } from '../../engine/errors';
import { foldName } from '../../engine/models/registry';
import { isBlank, isCellError, type Cell, type Grid, type Options } from '../../quotes/cells';
import type { Argument, ParameterDeclaration } from '../declaration';
import { ANY_NUMBER, readNumber, type NumberRule } from './operands';
import { isBlankOrZero, isGrid, refusal, showValue, transpose, widthOf } from './ranges';

type Pair = readonly [key: string, value: Cell];

const FORMS = 'text such as "key=value key=value", or a range of two columns';
const NO_OPTIONS: Options = Object.freeze({});

/** The last parameter of a function that takes options. `sample` is text such as `paths=200000 seed=7`. */
export function optionsParameter(sample: string): ParameterDeclaration {
  return { name: 'options', help: `Text such as "${sample}", or a range of two columns.`, optional: true };
}

/** `key=`, and a value that is quoted or else runs up to the next key, so that it may hold spaces and commas. */
const PAIR =
  /[\s,;]*([\p{L}][\p{L}\d_.-]*)\s*=(?:\s*"([^"]*)"|\s*'([^']*)'|([^=]*?)(?=[\s,;][\p{L}][\p{L}\d_.-]*\s*=|$))/uy;
const LONGEST_TEXT = 32_767;

function pairsOfText(name: string, text: string): Pair[] {
  if (text.length > LONGEST_TEXT) throw refusal(name, text, `${LONGEST_TEXT} characters at most`);
  const pairs: Pair[] = [];
  PAIR.lastIndex = 0;
  while (/[^\s,;]/.test(text.slice(PAIR.lastIndex))) {
    const match = PAIR.exec(text);
    if (!match) throw refusal(name, text, FORMS);
    const [, key, doubleQuoted, singleQuoted, bare] = match;
    pairs.push([key, doubleQuoted ?? singleQuoted ?? bare.trim().replace(/[\s,;]+$/, '')]);
  }
  return pairs;
}

function pairsOfRange(name: string, range: Grid): Pair[] {
  const cells = range.flat().filter((cell) => !isBlankOrZero(cell));
  if (cells.every((cell) => typeof cell === 'string' && cell.includes('='))) return pairsOfText(name, cells.join(' '));
  const rows = widthOf(range) !== 2 && range.length === 2 ? transpose(range) : range;
  if (widthOf(rows) !== 2) throw refusal(name, range, FORMS);
  return rows
    .filter(([key, value]) => !isBlankOrZero(key) || !isBlankOrZero(value))
    .filter(([, value], index) => index > 0 || typeof value !== 'string' || foldName(value) !== 'value')
    .map(([key, value]) => {
      if (typeof key === 'string' && !isBlank(key)) return [key.trim(), value];
      throw new InputError(`${name} has ${showValue(value)} beside a name that is ${showValue(key)}`);
    });
}

function pairsOf(name: string, argument: Argument): Pair[] {
  if (isGrid(argument)) return pairsOfRange(name, argument);
  if (typeof argument === 'string') return pairsOfText(name, argument);
  throw refusal(name, argument, FORMS);
}

/**
 * Options by folded key. An unknown or repeated key is an error, and one with a blank value is left out. Values from
 * text stay text: read them with `numberOption`, `choiceOption` and `flagOption`.
 * @param known the keys that this function takes, as its help spells them
 * @param name the argument's, in the plural
 */
export function optionsArgument(argument: Argument, known: readonly string[], name = 'options'): Options {
  if (!isGrid(argument) && isBlankOrZero(argument)) return NO_OPTIONS;
  const options: Record<string, string | number | boolean> = {};
  const knownKeys = known.map(foldName);
  for (const [typed, value] of pairsOf(name, argument)) {
    const key = foldName(typed);
    if (!knownKeys.includes(key)) {
      throw new InputError(`${name} has the unknown key ${showValue(typed)}; it takes ${known.join(', ')}`);
    }
    if (isCellError(value)) throw refusal(`the ${name.slice(0, -1)} ${typed}`, value, 'a value');
    if (value === null || isBlank(value)) continue;
    if (Object.hasOwn(options, key)) throw new InputError(`the ${name.slice(0, -1)} ${typed} is given twice`);
    options[key] = value;
  }
  return options;
}

function valueOf(options: Options, key: string): Cell | undefined {
  return options === NO_OPTIONS ? undefined : options[foldName(key)];
}

export function numberOption(options: Options, key: string, rule: NumberRule = ANY_NUMBER): number | undefined {
  const value = valueOf(options, key);
  return value === undefined ? undefined : readNumber(key, value, rule);
}

/** One of the choices, in any case; otherwise an InputError that lists them. */
export function readChoice<const Choice extends string>(name: string, cell: Cell, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => typeof cell === 'string' && foldName(candidate) === foldName(cell));
  if (choice === undefined) throw refusal(name, cell, `one of ${choices.join(', ')}`);
  return choice;
}

export function choiceOption<const Choice extends string>(
  options: Options,
  key: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = valueOf(options, key);
  return value === undefined ? undefined : readChoice(key, value, choices);
}

/** TRUE or FALSE, which may also be spelled yes, no, on, off, 1 or 0. */
export function readFlag(name: string, cell: Cell): boolean {
  const word = String(cell).trim().toLowerCase();
  if (['true', 'yes', 'y', 'on', '1'].includes(word)) return true;
  if (['false', 'no', 'n', 'off', '0'].includes(word)) return false;
  throw refusal(name, cell, 'true or false');
}

export function flagOption(options: Options, key: string): boolean | undefined {
  const value = valueOf(options, key);
  return value === undefined ? undefined : readFlag(key, value);
}
