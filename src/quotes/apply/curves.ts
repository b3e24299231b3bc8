import { DAYS_PER_YEAR, type Knot } from '../../engine/curves';
import { groupBy } from '../../engine/groupBy';
import { daysBetween } from '../../engine/market/calendarDates';
import type { IsoDate } from '../../engine/market/types';
import type { Cell, Grid } from '../cells';
import { continuousYield } from '../curves';
import { fromPercent, hasPercentSign, parseNumber } from '../numbers';
import { rowsOf, type CurveSchema } from '../schema';
import { dateOf } from '../values/dates';
import { parseStamp } from '../values/stamps';
import { parseCurveTenor } from '../values/tenors';
import { cellsOf } from './entries';

/** One day's curve. With no `date` it serves any day. */
export interface Curve {
  readonly date: IsoDate | null;
  /** Continuous zero rates in rising order of days, for quotes of a day, from which a maturity date is counted. */
  knots(today: IsoDate | null): Knot[];
}

function zeroRateOf(cell: Cell, days: number, { quoted, inPercent }: CurveSchema): number {
  const value = parseNumber(cell) ?? NaN;
  if (quoted === 'discount factors') return (-Math.log(value) * DAYS_PER_YEAR) / days;
  const decimal = inPercent && !hasPercentSign(cell) ? fromPercent(value) : value;
  return quoted === 'Treasury yields' ? continuousYield(decimal) : decimal;
}

export function applyCurves(grid: Grid, schema: CurveSchema): Curve[] {
  const { tenor, rates, reading } = schema;
  const cells = cellsOf(grid, schema);
  const dateIn = (cell: Cell | undefined): IsoDate | null => {
    const stamp = parseStamp(cell);
    return stamp && dateOf(stamp, reading);
  };
  const daysOf = (row: readonly Cell[], today: IsoDate | null): number => {
    if (!tenor) return NaN;
    const [cell, maturity] = [row[tenor.index], dateIn(row[tenor.index])];
    if (maturity) return today ? daysBetween(today, maturity) : NaN;
    return parseCurveTenor(cell) ?? ((parseNumber(cell) ?? NaN) * DAYS_PER_YEAR) / tenor.perYear;
  };
  const rows = Array.from(rowsOf(schema.rows), (row) => cells[row]);
  return [...groupBy(rows, (row) => schema.date && dateIn(row[schema.date.index]))].map(([date, own]) => ({
    date,
    knots(today) {
      const knots = own.flatMap((row) =>
        rates.flatMap(({ index, days = daysOf(row, date ?? today) }) => {
          const value = row[index] === 0 && !tenor ? NaN : zeroRateOf(row[index], days, schema);
          return days > 0 && Number.isFinite(value) ? [[days, { days, value }] as const] : [];
        }),
      );
      return [...new Map(knots).values()].sort((left, right) => left.days - right.days);
    },
  }));
}
