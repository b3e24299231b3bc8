import type { CalibrationRequest, Constraint } from '../../engine/calibration/types';
import { InputError } from '../../engine/errors';
import type { QuoteSet } from '../../engine/market/types';
import { modelDefinition } from '../../engine/models/registry';
import { canonicalName, entriesOf } from '../../engine/models/text';
import type { Options } from '../../quotes/cells';
import { type ModelToFit, modelToFitArgument } from '../arguments/model';
import { NOT_NEGATIVE, readNumber, wholeNumber } from '../arguments/operands';
import { choiceOption, flagOption, numberOption } from '../arguments/options';
import { refusal } from '../arguments/ranges';
import type { Argument } from '../declaration';

/** Every option of a fit, beside those that read its quotes. */
export const CALIBRATION_OPTIONS: readonly { readonly key: string; readonly help: string }[] = [
  { key: 'shift', help: 'true to fit a variance shift too; by default, whether the block has one' },
  { key: 'search', help: 'auto (the default), global, local (from the block alone) or state (u0, v0 and u0_2 alone)' },
  { key: 'pull', help: "a pull towards the block's parameters: 0.01 is light and 0.1 firm" },
  { key: 'seed', help: 'a whole number that picks the starts (1)' },
  { key: 'weights', help: 'relative (the default), spread or vega' },
  { key: 'vixWeight', help: 'the weight of the VIX options, where SPX has 1 (1)' },
  { key: 'futuresWeight', help: 'the weight of the VIX futures (0)' },
  { key: 'loss', help: 'squared (the default), or robust to discount outliers' },
  { key: 'fix', help: "parameters to hold, such as rho:-0.7,Y:1.5; a bare name holds the block's value" },
  { key: 'min', help: 'lower bounds, such as kappaU:1,u0:0.01' },
  { key: 'max', help: 'upper bounds, such as sigmaU:2' },
  { key: 'free', help: 'parameters to fit that are held by default, such as lambdaV,jumpV' },
];

type ListKey = 'fix' | 'min' | 'max' | 'free';

/** The items of an option such as `rho:-0.7,u0`, by canonical name. A comma before a digit belongs to the number. */
function itemsOf(options: Options, key: ListKey, model: string): [name: string, value: number | undefined][] {
  const text = String(options[key] ?? '').replace(/\s*[:=]\s*/g, ':');
  return text
    .split(/[\s;]+|,(?!\d)/)
    .filter((item) => item !== '')
    .map((item) => {
      const [typed, value, ...rest] = item.split(':');
      const name = canonicalName(modelDefinition(model), typed);
      if (name === undefined)
        throw new InputError(`the option ${key} names ${typed}, which is no parameter of ${model}`);
      if (rest.length > 0 || (key === 'free' && value !== undefined)) {
        throw refusal(`the option ${key}`, options[key], key === 'free' ? 'a list of names' : 'a list of name:value');
      }
      return [name, value === undefined ? undefined : readNumber(`${key} for ${name}`, value)];
    });
}

/** The block's constraints, and over them those of the options. */
function constraintsOf(
  { name: model, start, constraints: given }: ModelToFit,
  options: Options,
): Record<string, Constraint> {
  const constraints = { ...given };
  const own = { ...start?.parameters, ...Object.fromEntries(start ? entriesOf(start) : []) };
  for (const [name] of itemsOf(options, 'free', model)) constraints[name] = { ...constraints[name], fix: false };
  for (const key of ['fix', 'min', 'max'] as const) {
    for (const [name, value = key === 'fix' ? own[name] : undefined] of itemsOf(options, key, model)) {
      if (value === undefined)
        throw new InputError(`the option ${key} has no value for ${name}; write it as ${name}:0.5`);
      constraints[name] = { ...constraints[name], [key]: value };
    }
  }
  return constraints;
}

/**
 * The fit that a user asks for.
 * @param model a name, or a text form or block to start from, whose `fix`, `min` and `max` are obeyed
 */
export function calibrationRequest(model: Argument, quotes: QuoteSet, options: Options): CalibrationRequest {
  const toFit = modelToFitArgument(model);
  return {
    model: toFit.name,
    quotes,
    start: toFit.start,
    constraints: constraintsOf(toFit, options),
    shift: flagOption(options, 'shift'),
    search: choiceOption(options, 'search', ['auto', 'global', 'local', 'state']),
    pull: numberOption(options, 'pull', NOT_NEGATIVE),
    seed: numberOption(options, 'seed', wholeNumber(0, Number.MAX_SAFE_INTEGER)),
    weights: choiceOption(options, 'weights', ['relative', 'spread', 'vega']),
    vixWeight: numberOption(options, 'vixWeight', NOT_NEGATIVE),
    futuresWeight: numberOption(options, 'futuresWeight', NOT_NEGATIVE),
    loss: choiceOption(options, 'loss', ['squared', 'robust']),
  };
}
