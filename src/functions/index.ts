import { InputError } from '../engine/errors';
import type { Cell } from '../quotes/cells';
import { isGrid, showValue, unwrap, widthOf } from './arguments/ranges';
import type { Argument, FunctionDeclaration, Result } from './declaration';
import { toCellError } from './errors';
import { BLACK_FUNCTIONS } from './families/black';
import { BOOK_FUNCTIONS } from './families/book';
import { CALENDAR_FUNCTIONS } from './families/calendar';
import { CALIBRATE_FUNCTIONS } from './families/calibrate';
import { CHECK_FUNCTIONS } from './families/check';
import { EXOTIC_FUNCTIONS } from './families/exotics';
import { GREEKS_FUNCTIONS } from './families/greeks';
import { MARKET_FUNCTIONS } from './families/market';
import { MARKS_FUNCTIONS } from './families/marks';
import { MODEL_FUNCTIONS } from './families/models';
import { SIMULATE_FUNCTIONS } from './families/simulate';
import { SPX_FUNCTIONS } from './families/spx';
import { VIX_FUNCTIONS } from './families/vix';

/** Every worksheet function, in the manual's order. */
export const FUNCTIONS: readonly FunctionDeclaration[] = [
  ...MARKS_FUNCTIONS,
  ...SPX_FUNCTIONS,
  ...VIX_FUNCTIONS,
  ...BLACK_FUNCTIONS,
  ...MODEL_FUNCTIONS,
  ...CALIBRATE_FUNCTIONS,
  ...SIMULATE_FUNCTIONS,
  ...EXOTIC_FUNCTIONS,
  ...GREEKS_FUNCTIONS,
  ...MARKET_FUNCTIONS,
  ...CHECK_FUNCTIONS,
  ...BOOK_FUNCTIONS,
  ...CALENDAR_FUNCTIONS,
];

const BY_NAME = new Map(FUNCTIONS.map((declaration) => [declaration.name, declaration]));

/** A function by its name in any case, with or without `CTC.`. */
export function findFunction(name: string): FunctionDeclaration | undefined {
  return BY_NAME.get(name) ?? BY_NAME.get(name.toUpperCase().replace(/^CTC\./, ''));
}

/** The same, or an InputError that lists the functions. */
export function functionNamed(name: string): FunctionDeclaration {
  const declaration = findFunction(name);
  if (declaration) return declaration;
  throw new InputError(`there is no function ${showValue(name)}; there are ${[...BY_NAME.keys()].join(', ')}`);
}

/** As a formula writes it: `VIX_IV(model, strike, t, [future])`. */
export function signatureOf({ name, parameters }: FunctionDeclaration): string {
  return `${name}(${parameters.map((each) => (each.optional ? `[${each.name}]` : each.name)).join(', ')})`;
}

/** One argument for each parameter, as `evaluate` and `isLong` take them. */
export function argumentsFor(declaration: FunctionDeclaration, given: readonly Argument[]): Argument[] {
  const { parameters } = declaration;
  if (given.length > parameters.length && given.slice(parameters.length).some((extra) => extra !== null)) {
    throw new InputError(`there are ${given.length} arguments, too many for ${signatureOf(declaration)}`);
  }
  const args = new Array<Argument>(parameters.length);
  for (let i = 0; i < parameters.length; i++) {
    const argument = unwrap(given[i]);
    if (argument === null && !parameters[i].optional) {
      throw new InputError(`${parameters[i].name} is missing from ${signatureOf(declaration)}`);
    }
    if (isGrid(argument) && argument.length > 0 && !Array.isArray(argument[0])) {
      throw new InputError(`${parameters[i].name} is a flat array; a range must be an array of rows`);
    }
    args[i] = argument;
  }
  return args;
}

function isShowable(cell: Cell | undefined): boolean {
  return typeof cell === 'number' ? Number.isFinite(cell) : cell !== null && cell !== undefined;
}

function showable(cell: Cell | undefined): Cell {
  if (typeof cell !== 'number' || Number.isFinite(cell)) return cell ?? '';
  return { error: '#N/A', message: 'the result is beyond the range of numbers for these arguments' };
}

/** A result that Excel shows truly: it prints NaN and null as 0, and refuses ragged rows. */
export function showableResult(result: Result): Result {
  if (!isGrid(result)) return showable(result);
  const width = widthOf(result);
  if (width === 0) return '';
  let isSound = true;
  for (const row of result) for (let column = 0; column < width; column++) isSound &&= isShowable(row[column]);
  return isSound ? result : result.map((row) => Array.from({ length: width }, (_, column) => showable(row[column])));
}

/**
 * Evaluates a worksheet function on this thread. It never throws: a call that fails gives a CellError.
 * @param args values, or ranges as arrays of rows; `null` for an omitted argument and `''` for a blank one
 */
export function callFunction(name: string, args: readonly Argument[]): Result {
  try {
    const declaration = functionNamed(name);
    return showableResult(declaration.evaluate(argumentsFor(declaration, args)));
  } catch (error) {
    return toCellError(error);
  }
}

/** The same, but `null`, with nothing computed, for a call that may take seconds. */
export function callIfQuick(name: string, given: readonly Argument[]): Result | null {
  try {
    const declaration = functionNamed(name);
    const args = argumentsFor(declaration, given);
    return declaration.isLong?.(args) ? null : showableResult(declaration.evaluate(args));
  } catch (error) {
    return toCellError(error);
  }
}
