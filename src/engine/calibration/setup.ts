import { InputError } from '../errors';
import { createModel } from '../models/model';
import { ofFactor } from '../models/parameters';
import { isState, modelDefinition } from '../models/registry';
import type { Model, ModelDefinition, Parameters, Powers } from '../models/types';
import { innerProcess } from '../processes/process';
import { clamp, type Constraints, heldAt, isHeld, type Limits, shareSigns, statedLimits } from './limits';
import { knotDays, knotName } from './shiftKnots';
import type { CalibrationRequest } from './types';

/** The set of models that one fit chooses from: plain data, so that it can cross to a worker. */
export interface FitSetup {
  readonly model: string;
  /** The days of the shift's knots. */
  readonly knots: readonly number[];
  readonly limits: Readonly<Limits>;
  /** For each factor, the M̄ that C is chosen to give, or `null` where C is searched for itself. */
  readonly contractRates: readonly (number | null)[];
  /** Tikhonov's: a penalty on the distance from a model. Users know it as `pull`. */
  readonly regularisation: { readonly towards: Model; readonly strength: number } | null;
}

/** What a setup is made from. */
export type SetupRequest = Pick<CalibrationRequest, 'model' | 'shift' | 'start' | 'search' | 'pull' | 'constraints'>;

/** A model's parameters and shift knots by name. */
export function valuesOf({ parameters, shift }: Model): Record<string, number> {
  const values = { ...parameters };
  for (const { days, value } of shift) values[knotName(days)] = value;
  return values;
}

export const extensionNames = ({ search }: ModelDefinition): string[] => Object.keys(search.extension?.[0] ?? {});

/** Whether the user has freed the model's extension, such as jumps in the clock. */
export function isExtended({ model, limits }: FitSetup): boolean {
  const names = extensionNames(modelDefinition(model));
  return names.length > 0 && names.every((name) => limits[name]?.max !== 0);
}

export function meetsLimits({ limits }: FitSetup, model: Model): boolean {
  const values = valuesOf(model);
  return Object.entries(limits).every(([name, range]) => clamp(values[name], range) === values[name]);
}

/** The model with its factors in their standard order, or `null` where they are so already or the limits forbid it. */
export function reordered(setup: FitSetup, { name, parameters, shift }: Model): Model | null {
  const ordered = modelDefinition(name).inOrder?.(parameters) ?? parameters;
  const model =
    ordered === parameters || new Set(setup.contractRates).size > 1 ? null : createModel(name, ordered, shift);
  return model && meetsLimits(setup, model) ? model : null;
}

/** A factor's parameters in other units. A multiplier that is not positive and finite changes nothing. */
export function rescale(parameters: Parameters, powers: Powers, multiplier: number): Record<string, number> {
  const rescaled = { ...parameters };
  if (!(multiplier > 0 && multiplier < Infinity) || multiplier === 1) return rescaled;
  for (const name in powers) if (name in rescaled) rescaled[name] *= multiplier ** powers[name];
  return rescaled;
}

/** M̄ of a factor's parameters. */
export const contractRateOf = (definition: ModelDefinition, parameters: Parameters): number =>
  innerProcess(definition.factor(parameters)).factors[0].logContractRate;

/** A factor's parameters with the thetaV that the limits hold, if they hold one. */
export function inTimeUnit(
  { symmetries }: ModelDefinition,
  { thetaV }: Limits,
  parameters: Parameters,
): Record<string, number> {
  return rescale(parameters, symmetries.time, isHeld(thetaV) ? thetaV.min / parameters.thetaV : 1);
}

/** Whether a change of units would carry the start outside a limit that it meets as written. */
function breaksLimits(start: Parameters, limits: Limits, powers: Powers, multiplier: number): boolean {
  const rescaled = rescale(start, powers, multiplier);
  const meets = (name: string, value: number): boolean => clamp(value, limits[name]) === value;
  return Object.keys(rescaled).some((name) => meets(name, start[name]) && !meets(name, rescaled[name]));
}

/**
 * Holds what a fit holds by default. thetaV only sets the unit of business time, so limits in the start's unit keep
 * that.
 */
function holdDefaults(definition: ModelDefinition, limits: Limits, constraints: Constraints, start?: Model): void {
  const { rules, symmetries } = definition;
  if (rules.thetaV?.held && constraints.thetaV?.fix !== false) {
    const own = start?.parameters.thetaV ?? 1;
    const keepsUnit = start && breaksLimits(start.parameters, limits, symmetries.time, 1 / own);
    const sign = (limits.kappaV?.max ?? 0) < 0 ? -1 : 1;
    limits.thetaV = heldAt(clamp(keepsUnit ? own : sign * rules.thetaV.held, limits.thetaV));
  }
  const isAskedFor = (name: string): boolean =>
    limits[name] ? limits[name].max > 0 : constraints[name]?.fix === false;
  const freed = extensionNames(definition).some(isAskedFor) ? extensionNames(definition) : [];
  for (const name in rules) if (rules[name].held === 0 && !freed.includes(name)) limits[name] = heldAt(0);
}

/**
 * The M̄ of the factor with this suffix: 1, unless the user's limits choose other units. With no jumps it holds sigmaL.
 */
function contractRateFor(
  definition: ModelDefinition,
  suffix: string,
  all: Limits,
  { constraints, start }: SetupRequest,
): number | null {
  const limits = ofFactor(all, suffix);
  const { sigmaL, C, u0 } = limits;
  if (!definition.rules.C || constraints?.[`C${suffix}`]?.fix === false) return null;
  if (C?.max === 0 && !sigmaL) all[`sigmaL${suffix}`] = heldAt(1);
  // u0 = 1 is the other usual choice of units, as in plain CGMY.
  if (C?.max === 0 || (C && sigmaL) || (isHeld(u0) && u0.min === 1)) return null;
  const timed = start && inTimeUnit(definition, limits, ofFactor(start.parameters, suffix));
  const own = timed ? contractRateOf(definition, timed) : 1;
  const rate = timed && own > 0 && breaksLimits(timed, limits, definition.symmetries.variance, 1 / own) ? own : 1;
  // A diffusion that takes all of M̄ would leave no room for jumps, and sigmaL = 1 is itself a choice of units.
  return sigmaL && Math.max(sigmaL.min, 0) ** 2 > 0.9 * Math.min(rate, 1) ? null : rate;
}

function knotsFor({ shift, start }: SetupRequest, limits: Limits, informed: readonly number[]): number[] {
  const own = start?.shift.map((knot) => knot.days) ?? [];
  const named = Object.keys(limits).flatMap((name) => knotDays(name) ?? []);
  if (shift === false && named.length > 0) {
    throw new InputError(`${knotName(named[0])} is fixed or bounded, but shift is false; change one of them`);
  }
  if (!(shift ?? own.length + named.length > 0)) return [];
  return [...new Set([...(own.length > 0 ? own : informed), ...named])].sort((left, right) => left - right);
}

/**
 * Checks what the user asks of a fit, and settles what it leaves open.
 * @param informed the days of the knots to use where a shift is wanted and the start has none
 */
export function createSetup(request: SetupRequest, informed: readonly number[]): FitSetup {
  const { start, search, pull = 0, constraints = {} } = request;
  const definition = modelDefinition(request.model);
  const model = definition.name;
  if (start && start.name !== model)
    throw new InputError(`the start is a ${start.name} model, and the fit is ${model}`);
  if (!(pull >= 0 && pull < Infinity)) throw new InputError(`pull is ${pull}; it must be 0 or more`);
  if (!start && (pull > 0 || search === 'local' || search === 'state')) {
    const option = pull > 0 ? `pull=${pull}` : `search=${search}`;
    throw new InputError(`${option} needs parameters to start from; give a block in place of the name ${model}`);
  }

  const limits = statedLimits(definition, constraints, start);
  const knots = knotsFor(request, limits, informed);
  if (start && search === 'state') {
    const values = valuesOf(start);
    for (const name of [...Object.keys(definition.rules), ...knots.map(knotName)]) {
      if (!isState(model, name)) limits[name] = heldAt(clamp(values[name] ?? 0, limits[name]));
    }
  } else {
    holdDefaults(definition, limits, constraints, start);
  }
  shareSigns(definition, limits);
  const contractRates = definition.suffixes.map((suffix) => contractRateFor(definition, suffix, limits, request));
  const regularisation = start && pull > 0 ? { towards: start, strength: pull } : null;
  return { model, knots, limits, contractRates, regularisation };
}
