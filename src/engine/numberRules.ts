import { InputError } from './errors';

/** The numbers that an argument or option allows. */
export interface NumberRule {
  /** Words that follow "it must be". */
  readonly allowed: string;
  readonly accepts: (value: number) => boolean;
  /** What a refused value was probably meant as, to follow "which looks like". */
  readonly mistakenFor?: (value: number) => string | undefined;
}

export const ANY_NUMBER: NumberRule = { allowed: 'a number', accepts: () => true };
export const POSITIVE: NumberRule = { allowed: 'a number above 0', accepts: (value) => value > 0 };
export const NOT_NEGATIVE: NumberRule = { allowed: 'a number of 0 or more', accepts: (value) => value >= 0 };

export function wholeNumber(min: number, max: number): NumberRule {
  return {
    allowed: `a whole number from ${min} to ${max}`,
    accepts: (value) => Number.isInteger(value) && value >= min && value <= max,
  };
}

const LONGEST_EXPIRY = 100;
/** The serial number of a day in 1927. */
const EARLIEST_DATE_SERIAL = 10_000;

export const YEARS_TO_EXPIRY: NumberRule = {
  allowed: `the years to expiry, from 0 to ${LONGEST_EXPIRY} (CTC.YEARS gives them from dates)`,
  accepts: (value) => value >= 0 && value <= LONGEST_EXPIRY,
  mistakenFor: (value) => (value >= EARLIEST_DATE_SERIAL ? 'a date' : value > 0 ? 'days or a date' : undefined),
};

/** A rate of this size or more, as a decimal, is taken for a percentage typed as a number. */
export const LARGEST_RATE = 1;

export const DECIMAL_RATE: NumberRule = {
  allowed: 'a decimal between -1 and 1 (0.05 is 5%)',
  accepts: (value) => Math.abs(value) < LARGEST_RATE,
  mistakenFor: () => 'a percentage',
};

/** The value, if it is finite and keeps to the rule; otherwise an InputError that names it. */
export function checkNumber(name: string, value: number, rule: NumberRule): number {
  const isFinite = Number.isFinite(value);
  if (isFinite && rule.accepts(value)) return value + 0; // Adding 0 turns -0 into 0.
  const guess = isFinite ? rule.mistakenFor?.(value) : undefined;
  throw new InputError(`${name} is ${value}${guess ? `, which looks like ${guess}` : ''}; it must be ${rule.allowed}`);
}
