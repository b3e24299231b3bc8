import type { IsoDate, RawQuote } from '../engine/market/types';
import type { Field } from './fields';
import type { ColumnSummary, TableOutline } from './infer/outline';
import type { QuoteSchema, TradeSchema } from './schema';
import { foldText } from './values/text';

export type { ColumnSummary, Extent, TableOutline } from './infer/outline';

/** A table that was read: its schema, and what that gave. */
export interface TableSummary extends TableOutline {
  /** The place of its grid among those given. */
  readonly grid: number;
  readonly name: string;
  readonly count: number;
  readonly underlyings: readonly string[];
  /** All its days, even those that the `date` option leaves out. */
  readonly dates: readonly IsoDate[];
  /** Whether its date is the user's, and not its own. */
  readonly isDateGiven: boolean;
  readonly schema: QuoteSchema | TradeSchema;
}

export function summaryOf(
  { schema, outline }: { schema: TableSummary['schema']; outline: TableOutline },
  contracts: readonly Pick<RawQuote, 'underlying' | 'date'>[],
): TableSummary {
  return {
    ...outline,
    grid: schema.place.grid,
    name: schema.place.name,
    count: contracts.length,
    underlyings: [...new Set(contracts.map(({ underlying }) => underlying))].filter((name) => name !== ''),
    dates: [...new Set(contracts.map(({ date }) => date))].filter((date) => date !== null).sort(),
    isDateGiven: schema.dating.given !== null,
    schema,
  };
}

/** What only a book reads, and what a quote falls back on where it has no bid and ask. */
const UNREMARKABLE: readonly (Field | null)[] = [null, 'quantity', 'style'];
const FALLBACKS: readonly (Field | null)[] = ['last', 'price'];

/** The columns that are read under a name that does not hold their field's, such as `best_offer as ask`. */
export function renamings({ columns, layout }: TableOutline): string[] {
  const hasSpread = columns.some(({ field }) => field === 'bid');
  const isByPlace = layout === 'a grid of strikes by expiries' || layout === 'a contract in each column';
  const isWorthSaying = ({ header, field }: ColumnSummary): boolean =>
    !UNREMARKABLE.includes(field) &&
    !((hasSpread || isByPlace) && FALLBACKS.includes(field)) &&
    !(isByPlace && field !== 'strike' && field !== 'forward' && field !== 'expiry') &&
    !foldText(header).includes(String(field).toLowerCase());
  const names = columns
    .filter(isWorthSaying)
    .map(({ header, index, field }) => `${header || `column ${index + 1}`} as ${field}`);
  return [...new Set(names)];
}
