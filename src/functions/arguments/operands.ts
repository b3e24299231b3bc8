import type { OptionType } from '../../engine/market/types';
import {
  ANY_NUMBER,
  checkNumber,
  DECIMAL_RATE,
  POSITIVE,
  YEARS_TO_EXPIRY,
  type NumberRule,
} from '../../engine/numberRules';
import type { Cell } from '../../quotes/cells';
import { parseNumber } from '../../quotes/numbers';
import type { ParameterDeclaration } from '../declaration';
import { refusal } from './ranges';

/** A parameter that takes a range, element by element. */
export interface Operand<T> extends ParameterDeclaration {
  /** The value of a cell that is not blank, or an InputError. */
  readonly read: (cell: Cell) => T;
  /** Whether 0 stands for a blank, as some builds of Excel send it. */
  readonly zeroIsBlank?: boolean;
  /** Whether a blank element of a range stands for the default, as an omitted argument does. */
  readonly blankIsOmitted?: boolean;
  /** Whether elements with the same value share work, so that they are best computed one after another. */
  readonly sharesWork?: boolean;
}

export {
  ANY_NUMBER,
  DECIMAL_RATE,
  NOT_NEGATIVE,
  POSITIVE,
  wholeNumber,
  YEARS_TO_EXPIRY,
} from '../../engine/numberRules';
export type { NumberRule };

/** A number, or text that is plainly one, that keeps to the rule; otherwise an InputError. */
export function readNumber(name: string, cell: Cell, rule: NumberRule = ANY_NUMBER): number {
  const value = typeof cell === 'number' ? cell : typeof cell === 'string' ? parseNumber(cell) : null;
  if (value === null) throw refusal(name, cell, rule.allowed);
  return checkNumber(name, value, rule);
}

export function numberOperand(name: string, help: string, rule: NumberRule = ANY_NUMBER): Operand<number> {
  return { name, help, read: (cell) => readNumber(name, cell, rule) };
}

/** The same operand, `undefined` where it is omitted or is a single blank cell. */
export function optional<T>(operand: Operand<T>): Operand<T | undefined> {
  return { ...operand, optional: true };
}

const OPTION_TYPES = new Map<string, OptionType>([
  ['c', 'C'],
  ['call', 'C'],
  ['p', 'P'],
  ['put', 'P'],
]);

export const TYPE: Operand<OptionType> = {
  name: 'type',
  help: 'C, P, call or put.',
  zeroIsBlank: true,
  read(cell) {
    const type = typeof cell === 'string' ? OPTION_TYPES.get(cell.trim().toLowerCase()) : undefined;
    if (type === undefined) throw refusal('type', cell, 'C, P, call or put');
    return type;
  },
};

export const SPOT = numberOperand('spot', 'The index level, in points.', POSITIVE);

export const STRIKE: Operand<number> = {
  ...numberOperand('strike', 'The strike, in points.', POSITIVE),
  zeroIsBlank: true,
};

export const TIME: Operand<number> = {
  ...numberOperand('t', 'Years to expiry. CTC.YEARS gives them from dates.', YEARS_TO_EXPIRY),
  sharesWork: true,
};

export const RATE = optional(
  numberOperand(
    'rate',
    "Continuously compounded rate (0.05 is 5%). If omitted, the market's or the model's own, or 0.",
    DECIMAL_RATE,
  ),
);

export const DIVIDEND = optional(
  numberOperand(
    'dividend',
    "Continuous dividend yield (0.015 is 1.5%). If omitted, the market's or the model's own, or 0.",
    DECIMAL_RATE,
  ),
);

export const FUTURE = optional<number>({
  ...numberOperand(
    'future',
    "The VIX future for this expiry, in points. If omitted, the market's or the model's own.",
    POSITIVE,
  ),
  zeroIsBlank: true,
});
