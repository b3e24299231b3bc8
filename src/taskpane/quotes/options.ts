/** The set-up as the reader's options. */
import type { Options } from '../../quotes/cells';
import { intersection } from '../areas';
import type { QuoteSetup } from '../setup/format';
import type { FoundTable, Range } from '../state/types';
import type { Workbook } from '../workbook';
import { columnOffset } from './ranges';
import { valueSaid, valuesSaid } from './statements';

type TextOptions = Readonly<Record<string, string>>;

export async function hostOptions(workbook: Workbook): Promise<Options> {
  return (await workbook.usesDate1904()) ? { datesystem: 1904 } : {};
}

/** The options with one of them changed; empty text takes it out. */
export function withOption(options: TextOptions, key: string, value: string): TextOptions {
  const entries = Object.entries({ ...options, [key]: value });
  return Object.fromEntries(entries.filter(([, text]) => text !== ''));
}

function folded(options: TextOptions): Options {
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [key.toLowerCase(), value]));
}

/** A table's `columns` option, as `[field, '#4']` pairs. */
function columnPairs(setup: QuoteSetup, table: FoundTable): string[][] {
  const text = valueSaid(setup, 'columns', table);
  return text === '' ? [] : text.split(',').map((pair) => pair.split(':'));
}

/** What the user has said that a column holds, or `''`. Columns count from 0. */
export function mappedField(setup: QuoteSetup, table: FoundTable, column: number): string {
  return columnPairs(setup, table).find(([, number]) => number === `#${column + 1}`)?.[0] ?? '';
}

/** The table's `columns` option with one column changed. */
export function withColumn(setup: QuoteSetup, table: FoundTable, column: number, field: string): string {
  const others = columnPairs(setup, table).filter(([, number]) => number !== `#${column + 1}`);
  return (field === '' ? others : [...others, [field, `#${column + 1}`]]).map((pair) => pair.join(':')).join(',');
}

/** What holds for every table. */
export function sharedOptions(setup: QuoteSetup): Options {
  const said = withOption(valuesSaid(setup, null), 'day', '');
  return folded(withOption({ ...setup.options, ...said }, 'exclude', setup.excluded.join(',')));
}

/** What holds for one range alone: `a|b` where it has several tables, and columns counted from its own first. */
export function rangeOptions(setup: QuoteSetup, range: Range, tables: readonly FoundTable[]): Options {
  const own = tables
    .filter(({ area, kind }) => kind !== 'rates' && intersection(area, range.area))
    .map((table) => {
      const pairs = columnPairs(setup, table).map(
        ([field, number]) => `${field}:#${Number(number.slice(1)) + columnOffset(table, [range])}`,
      );
      return withOption(valuesSaid(setup, table), 'columns', pairs.join(','));
    });
  const keys = own.flatMap(Object.keys);
  return folded(Object.fromEntries(keys.map((key) => [key, own.map((each) => each[key] ?? '').join('|')])));
}
