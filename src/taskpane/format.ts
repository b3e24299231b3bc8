/** How the pane prints numbers and dates. A missing figure is a dash, never a zero. */
import { findModel } from '../engine/models/registry';

const MISSING = '–';
const DAY = new Intl.DateTimeFormat('en-US', { day: 'numeric', month: 'short', year: 'numeric', timeZone: 'UTC' });

export function count(value: number): string {
  return value.toLocaleString('en-US');
}

export function fixed(value: number | null, decimals: number): string {
  return value === null
    ? MISSING
    : value
        .toFixed(decimals)
        .replace(/^-(?=[0.]*$)/, '')
        .replace('-', '−');
}

/** A decimal as a percentage: 0.0523 is `5.2%`. */
export function percent(value: number | null, decimals = 1): string {
  return value === null ? MISSING : `${fixed(100 * value, decimals)}%`;
}

/** A volatility in points: 0.2134 is `21.3`. */
export function volPoints(value: number | null, decimals = 1): string {
  return fixed(value === null ? null : 100 * value, decimals);
}

/** A number printed by one of these functions, with a plus sign where it is positive. */
export function signed(text: string): string {
  return /^[\d.]*[1-9]/.test(text) ? `+${text}` : text;
}

export function significant(value: number | null, digits = 4): string {
  if (value === null) return MISSING;
  const rounded = Number(value.toPrecision(digits));
  const tiny = rounded !== 0 && Math.abs(rounded) < 1e-4;
  return (tiny ? rounded.toExponential(1) : String(rounded)).replace(/^-/, '−');
}

/** `15 Feb 2023` for `2023-02-15`. */
export function longDate(iso: string): string {
  const [month, day, year] = DAY.format(new Date(iso)).split(/,? /);
  return `${day} ${month} ${year}`;
}

/** `15 Feb 23` for `2023-02-15`. */
export function shortDate(iso: string): string {
  return longDate(iso).replace(/\d\d(\d\d)$/, '$1');
}

/** A message that begins with a name of the user's keeps its case; any message gets its full stop. */
export function sentence(text: string): string {
  const opened = /^[a-z]+ (?!is |must |has )/.test(text) ? text[0].toUpperCase() + text.slice(1) : text;
  return /[.?!]$/.test(opened) ? opened : `${opened}.`;
}

/** `Composite 3/2 + shift` for COMPOSITE_THREE_HALVES with a shift. */
export function modelTitle(name: string, hasShift = false): string {
  const title = findModel(name)?.title ?? name;
  return hasShift ? `${title} + shift` : title;
}

export function messageOf(error: unknown): string {
  return sentence(error instanceof Error ? error.message : String(error));
}
