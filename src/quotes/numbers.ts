import type { Cell } from './cells';

export type DecimalMark = '.' | ',';

const LONGEST_NUMBER = 100;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const CURRENCY = /^(?:US\$|USD|[$€£])\s*|\s*(?:USD|[$€£])$/gi;
/** Digits before the decimal mark, grouped in threes (or in the Indian way) by the other mark, a space or an apostrophe. */
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[1-9]\d{0,2}(?:,\d{2})*(?:[, '’]\d{3})+(?:\.\d*)?$/,
  ',': /^[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?$/,
};

function unsignedValue(text: string, mark: DecimalMark): number | null {
  let digits = text;
  if (GROUPED[mark].test(text)) digits = text.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '');
  else if (text.includes(mark === '.' ? ',' : '.')) return null;
  digits = digits.replace(',', '.');
  return /^[\d.]/.test(digits) && PLAIN.test(digits) ? Number(digits) : null;
}

/** Text as a number written with this decimal mark. It may have grouped digits, a currency, `%` or an accountant's brackets. */
export function parseNumberWith(text: string, mark: DecimalMark): number | null {
  if (text.length > LONGEST_NUMBER) return null;
  const value = mark === '.' && PLAIN.test(text) ? Number(text) : decoratedValue(text, mark);
  return value !== null && Number.isFinite(value) ? value : null;
}

/** Most text fails this at once: it has no digit, or a letter that is in no exponent or currency. */
const NO_NUMBER = /^\P{Nd}*$|[a-cf-rtv-z]/iu;

function decoratedValue(text: string, mark: DecimalMark): number | null {
  if (NO_NUMBER.test(text)) return null;
  let rest = text
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .trim()
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(CURRENCY, '');
  const bracketed = /^\((.*)\)$/.exec(rest) ?? /^(\d.*)-$/.exec(rest);
  if (bracketed) rest = `-${bracketed[1]}`;
  const sign = rest.startsWith('-') ? -1 : 1;
  rest = rest.replace(/^[+-]\s*/, '').replace(CURRENCY, '');
  const percent = rest.endsWith('%');
  const value = unsignedValue(percent ? rest.slice(0, -1).trimEnd() : rest, mark);
  if (value === null) return null;
  return sign * (percent ? fromPercent(value) : value);
}

/** Vendors write 0, -1 or -99.99 for no value, and some builds of Excel send 0 for a blank. */
export const positive = (value: number | null): number | null => (value !== null && value > 0 ? value : null);

export const within = (value: number, [least, most]: readonly [number, number]): boolean =>
  value >= least && value <= most;

/** The least and the most of however many values. */
export function rangeOf(values: readonly number[]): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

export const hasPercentSign = (cell: Cell | undefined): boolean => typeof cell === 'string' && /[%％]/.test(cell);

/** 4.1 gives the double nearest to 0.041, which 4.1 / 100 is not. */
export function fromPercent(value: number): number {
  const [digits, exponent = '0'] = String(value).split('e');
  return Number(`${digits}e${Number(exponent) - 2}`);
}

/**
 * A number, or text that is plainly one: `"5,100.00"`, `"4.5%"`, `"$1.25"`, `"0,25"`. Otherwise `null`.
 * A lone value that either decimal mark would fit (`"5,100"`) is read with the point.
 */
export function parseNumber(cell: Cell | undefined): number | null {
  if (typeof cell === 'number') return Number.isFinite(cell) ? cell : null;
  if (typeof cell !== 'string') return null;
  return parseNumberWith(cell, '.') ?? parseNumberWith(cell, ',');
}
