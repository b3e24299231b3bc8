import { InputError } from '../errors';
import type { OptionType } from '../market/types';
import {
  ANY_NUMBER,
  checkNumber,
  DECIMAL_RATE,
  NOT_NEGATIVE,
  type NumberRule,
  POSITIVE,
  wholeNumber,
  YEARS_TO_EXPIRY,
} from '../numberRules';
import { evenDates } from '../simulation/datedPath';

/** The terms of any product. Times are in years, index levels in points, and returns, variances and vols are decimals. */
export interface ExoticTerms {
  readonly t: number;
  /** Each is the model's or the market's own where it is omitted. */
  readonly spot?: number;
  readonly rate?: number;
  readonly dividend?: number;

  readonly type?: OptionType;
  readonly strike?: number;
  readonly barrier?: number;
  readonly knock?: 'in' | 'out';
  readonly rebate?: number;
  readonly monitor?: 'continuous' | 'daily';
  /** A number of dates evenly spaced up to t, or a list of them. */
  readonly fixings?: number | readonly number[];
  readonly average?: 'arithmetic' | 'geometric';
  readonly start?: number;
  readonly moneyness?: number;
  readonly localFloor?: number;
  readonly localCap?: number;
  readonly globalFloor?: number;
  readonly globalCap?: number;
  readonly trigger?: number;
  readonly coupon?: number;
  /** The level from which a cliquet's first return, or an autocall's loss, is measured; spot where it is omitted. */
  readonly initial?: number;
  readonly vixAbove?: number;
  readonly vixBelow?: number;
}

export type TermName = keyof ExoticTerms;

const COMMON_TERMS = ['t', 'spot', 'rate', 'dividend'] as const;
export const MOST_FIXINGS = 10_000;

export const TERM_CHOICES: Partial<Record<TermName, readonly string[]>> = {
  type: ['C', 'P'],
  knock: ['in', 'out'],
  monitor: ['continuous', 'daily'],
  average: ['arithmetic', 'geometric'],
};

function returnLimit(largest: number): NumberRule {
  return {
    allowed: `a decimal from -${largest} to ${largest} (0.03 is 3%), or left out for no limit`,
    accepts: (value) => Math.abs(value) <= largest,
    mistakenFor: () => 'a percentage',
  };
}

const VIX_LEVEL: NumberRule = {
  allowed: 'a level of 0 or more in VIX points (25)',
  accepts: (value) => value >= 1 || (value >= 0 && value <= 0.1),
  mistakenFor: (value) => (value > 0 ? 'a vol as a decimal' : undefined),
};

const TERM_RULES: Partial<Record<TermName, NumberRule>> = {
  t: YEARS_TO_EXPIRY,
  start: YEARS_TO_EXPIRY,
  spot: POSITIVE,
  rate: DECIMAL_RATE,
  dividend: DECIMAL_RATE,
  strike: POSITIVE,
  barrier: POSITIVE,
  trigger: POSITIVE,
  initial: POSITIVE,
  rebate: NOT_NEGATIVE,
  vixAbove: VIX_LEVEL,
  vixBelow: VIX_LEVEL,
  localFloor: returnLimit(1),
  localCap: returnLimit(1),
  globalFloor: returnLimit(3),
  globalCap: returnLimit(3),
  coupon: DECIMAL_RATE,
  moneyness: {
    allowed: 'a ratio above 0 and under 10 (0.95, or "95%")',
    accepts: (value) => value > 0 && value < 10,
    mistakenFor: (value) => (value > 0 ? 'a percentage or a strike' : undefined),
  },
};

/** The names that a product takes, beyond the common ones. */
export interface TermList {
  readonly name: string;
  readonly required: readonly TermName[];
  readonly optional: readonly TermName[];
  /** Rules of its own, for a term that is in other units here. */
  readonly rules?: Partial<Record<TermName, NumberRule>>;
}

export function termNames({ required, optional }: TermList): TermName[] {
  return [...required, ...optional, ...COMMON_TERMS];
}

/** Throws an InputError that names any term that is missing, unknown or out of range. */
export function checkTerms(product: TermList, terms: ExoticTerms): void {
  const names = termNames(product);
  const missing = (['t', ...product.required] as const).filter((name) => terms[name] === undefined);
  for (const [name, value] of Object.entries(terms) as [TermName, unknown][]) {
    if (value === undefined) continue;
    if (!names.includes(name))
      throw new InputError(`${name} is no term of ${product.name}, which takes ${names.join(', ')}`);
    const choices = TERM_CHOICES[name];
    if (choices && !choices.includes(value as string)) {
      throw new InputError(`${name} is "${value}"; it must be one of ${choices.join(', ')}`);
    }
    if (!choices && name !== 'fixings')
      checkNumber(name, value as number, product.rules?.[name] ?? TERM_RULES[name] ?? ANY_NUMBER);
  }
  if (missing.length > 0)
    throw new InputError(
      `${missing.join(', ')} ${missing.length > 1 ? 'are' : 'is'} missing from the terms of ${product.name}`,
    );
}

/** The fixings in years; and the dates of a path, which are today, those fixings, and t. */
export function fixingDates(t: number, fixings: number | readonly number[]): { count: number; dates: number[] } {
  if (t === 0) throw new InputError('t is 0; a product with fixings needs a t above 0');
  if (typeof fixings === 'number') {
    return {
      count: fixings,
      dates: [0, ...evenDates(t, checkNumber('fixings', fixings, wholeNumber(1, MOST_FIXINGS)))],
    };
  }
  if (fixings.length < 1 || fixings.length > MOST_FIXINGS) {
    throw new InputError(`fixings has ${fixings.length} dates; it must have from 1 to ${MOST_FIXINGS}`);
  }
  // A last fixing that was typed to fewer digits than t is still t.
  const dates = [0, ...fixings.map((date) => (Math.abs(date - t) < 1e-6 * t ? t : date))];
  dates.forEach((date, i) => {
    if (i > 0 && !(date > dates[i - 1] && date <= t)) {
      throw new InputError(`fixings has ${date} in place ${i}; they must rise, from after today up to t = ${t}`);
    }
  });
  return { count: fixings.length, dates: dates[fixings.length] < t ? [...dates, t] : dates };
}

/** The dates of a product that reads the index only at t. */
export function todayAnd(t: number): number[] {
  return t > 0 ? [0, t] : [0];
}

/** 1 for a call and −1 for a put. */
export function sideOf(type: OptionType): 1 | -1 {
  return type === 'C' ? 1 : -1;
}
