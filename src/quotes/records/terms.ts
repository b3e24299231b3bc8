import { DAYS_PER_YEAR } from '../../engine/curves';
import { hasField } from '../layout/legs';
import type { Field } from '../layout/names';
import { parseTenor } from '../values/stamps';
import { cellAt, needs, spoilCell, type Entry, type Job } from './job';
import type { NumberReader } from './numberReader';

const TERM_FIELDS: readonly Field[] = ['t', 'years', 'days', 'tenor'];
const LONGEST_YEARS = 30;
/** Whole numbers up to this could be years as well as days. */
const LONGEST_USUAL_YEARS = 10;

/** A column of times to expiry. */
export interface Terms {
  readonly field: Field;
  /** Whether it is our own `t`, which stands even beside an expiry date. A vendor's day count does not. */
  readonly isBinding: boolean;
  readonly yearsOf: (entry: Entry) => number | null;
}

/** A unit that a header or a grid's corner names, and how many of it make a year. */
type Unit = readonly [name: string, words: RegExp, perYear: number];
const DAYS: Unit = ['days, 365 to a year', /\bdays\b|\((d|day)\)/i, DAYS_PER_YEAR];
const YEARS: Unit = ['years', /\b(years|yrs)\b|\((y|yr|year)\)/i, 1];
const UNITS: readonly Unit[] = [
  ['months', /\b(months|mths|mos)\b|\((m|mo|month)\)/i, 12],
  ['weeks', /\b(weeks|wks)\b|\((w|wk|week)\)/i, DAYS_PER_YEAR / 7],
  DAYS,
  YEARS,
];

function namedUnit({ table: { legs, frame } }: Job, field: Field): Unit | undefined {
  const column = legs[0].columns[field];
  if (column && column.rank < 0) return undefined;
  const header = (column?.header ?? frame.names.join(' ')).replaceAll('_', ' ');
  return UNITS.find(([, words]) => words.test(header));
}

function isInDays(job: Job, field: Field, values: readonly number[], isNeeded: boolean): boolean {
  if (field !== 't' && field !== 'tenor') return field === 'days';
  const longest = values.reduce((most, value) => Math.max(most, value), 0);
  const areWhole = values.every(Number.isInteger);
  if (field === 't') {
    const isDays = areWhole && longest > LONGEST_USUAL_YEARS && longest < LONGEST_YEARS * DAYS_PER_YEAR;
    if (!isDays || !isNeeded) return isDays;
    throw needs(
      job,
      `has t up to ${longest}, which looks like days; t must be in years, or set columns=days:t`,
      'columns',
    );
  }
  if (isNeeded && areWhole && longest > 0 && longest <= LONGEST_USUAL_YEARS) {
    const name = job.table.legs[0].columns.tenor?.header;
    const remedy = name ? `set columns=days:${name} or columns=years:${name}` : 'write them as 7d or 1y';
    throw needs(job, `has times to expiry up to ${longest}, which may be days or years; ${remedy}`, 'columns');
  }
  return longest > LONGEST_USUAL_YEARS;
}

/** @param hasExpiries whether the rows have expiry dates too, so that a doubtful unit need not stop the reading */
export function termsOf(job: Job, entries: readonly Entry[], read: NumberReader, hasExpiries: boolean): Terms | null {
  const field = TERM_FIELDS.find((each) => hasField(job.table.legs[0], each));
  if (!field) return null;
  const values = entries.flatMap((entry) => read(entry, field, true) ?? []);
  const [unit, , perYear] = namedUnit(job, field) ?? (isInDays(job, field, values, !hasExpiries) ? DAYS : YEARS);
  const isBinding = field === 't' && perYear === 1;
  if (hasExpiries && field === 't' && !isBinding)
    job.note('t is not in years, so times are taken from the expiry dates.');
  if (!hasExpiries && !isBinding)
    job.note(`Times to expiry are read ${values.length === 0 ? 'from tenors' : `as ${unit}`}.`);
  const yearsOf = (entry: Entry): number | null => {
    const tenor = parseTenor(cellAt(entry, field));
    if (tenor !== null) return tenor / DAYS_PER_YEAR;
    const isIncidental = hasExpiries && !isBinding;
    const value = read(entry, field, isIncidental);
    const years = value === null ? null : value / perYear;
    if (years === null || (years >= 0 && years <= LONGEST_YEARS)) return years;
    if (!isIncidental)
      spoilCell(
        entry,
        field,
        years > 10_000 ? 'years to expiry: it looks like a date' : `years from 0 to ${LONGEST_YEARS}`,
      );
    return null;
  };
  return { field, isBinding, yearsOf };
}
