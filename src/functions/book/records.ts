import type { Cell, Grid } from '../../quotes/cells';

/** One row of a result by column name. `null` is a blank. */
export type Fields = Readonly<Record<string, Cell>>;

/** A header and a row for each record, which is blank in the columns that it lacks. */
export function tableOf(columns: readonly string[], records: readonly Fields[]): Grid {
  const cellOf = (record: Fields, column: string): Cell =>
    (Object.hasOwn(record, column) ? record[column] : null) ?? '';
  return [columns, ...records.map((record) => columns.map((column) => cellOf(record, column)))];
}
