import { DAYS_PER_YEAR } from '../../engine/curves';
import { hasField, numberAt, type Entry } from '../apply/entries';
import { LONGEST_YEARS } from '../apply/times';
import { TERM_FIELDS, type Field } from '../fields';
import { rangeOf } from '../numbers';
import type { Expiries } from '../schema';
import { DAYS, unitNamedIn, YEARS, type Unit } from '../values/tenors';
import { needs, note, warn, type Decimals, type TableContext } from './tableContext';

/** Whole numbers up to this could be years as well as days. */
const LONGEST_USUAL_YEARS = 10;

/** @param isNeeded whether there are no expiry dates to fall back on */
function unitOfValues(context: TableContext, field: Field, values: readonly number[], isNeeded: boolean): Unit {
  const column = context.table.groups[0].columns[field];
  const [, longest] = rangeOf([0, ...values]);
  const areWhole = values.every(Number.isInteger);
  if (field === 'years') return YEARS;
  if (field === 'days') {
    if (!isNeeded || areWhole || longest > LONGEST_USUAL_YEARS / 2 || column?.by !== 'name') return DAYS;
    const remedy = `If they are days, set columns=days:${column.header}.`;
    warn(
      context,
      `The times under ${column.header} are read as fractions of a year, as none is over ${longest}. ${remedy}`,
      'columns',
    );
    return YEARS;
  }
  if (field === 't') {
    if (!(areWhole && longest > LONGEST_USUAL_YEARS && longest < LONGEST_YEARS * DAYS_PER_YEAR)) return YEARS;
    if (!isNeeded) return DAYS;
    throw needs(
      context,
      `has t up to ${longest}, which looks like days; t must be in years, or set columns=days:t`,
      'columns',
    );
  }
  if (isNeeded && areWhole && longest > 0 && longest <= LONGEST_USUAL_YEARS) {
    const name = column?.header;
    const remedy = name ? `set columns=days:${name} or columns=years:${name}` : 'write them as 7d or 1y';
    throw needs(context, `has times to expiry up to ${longest}, which may be days or years; ${remedy}`, 'columns');
  }
  return longest > LONGEST_USUAL_YEARS ? DAYS : YEARS;
}

/** @param areDated whether the rows have expiry dates too, so that a doubtful unit need not stop the reading */
export function inferTerm(
  context: TableContext,
  entries: readonly Entry[],
  decimals: Decimals,
  areDated: boolean,
): Expiries['term'] {
  const {
    groups: [group],
    region,
  } = context.table;
  const field = TERM_FIELDS.find((each) => hasField(group, each));
  if (!field) return null;
  const column = group.columns[field];
  const values = entries.map((entry) => numberAt(entry, field, decimals)).filter((value) => value !== null);
  const named = column?.by === 'option' ? undefined : unitNamedIn(column?.header ?? region.names.join(' '));
  const [unit, , perYear] =
    named && !(named === DAYS && field === 'days') ? named : unitOfValues(context, field, values, !areDated);
  const isBinding = field === 't' && perYear === 1;
  if (areDated && field === 't' && !isBinding)
    note(context, 't is not in years, so times are taken from the expiry dates.');
  if (!areDated && !isBinding)
    note(context, `Times to expiry are read ${values.length === 0 ? 'from tenors' : `as ${unit}`}.`, 'columns');
  return { field, perYear, isBinding };
}
