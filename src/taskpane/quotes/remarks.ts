import { describeArea } from '../areas';
import type { Reading } from '../state/types';
import { tableAt } from './ranges';

/** The reading, with each table that its remarks mention called by its own address, and not by its place in a range. */
export function withAddresses(reading: Reading): Reading {
  const { tables, quotes } = reading;
  const reword = (remark: string): string =>
    tables.reduce((text, { name, schema }) => {
      const table = tableAt(reading, schema.place);
      return table ? text.split(name).join(describeArea(table.area)) : text;
    }, remark);
  return {
    ...reading,
    quotes: quotes && { ...quotes, notes: quotes.notes.map(reword), warnings: quotes.warnings.map(reword) },
  };
}
