import type { Contract } from '../apply/contract';
import { EntryReader, type Entry } from '../apply/entries';
import { NeedsOption, type Need, type Place } from '../errors';
import type { QuoteOption, TableOptions } from '../options';
import type { Log } from '../remarks';
import type { TableSchema } from '../schema';
import type { FoundGroup } from './layout/columnGroups';
import type { Table } from './layout/tables';
import type { FoundSection } from './sections';

/** A vendor's figures are read as quotes are, but lean on a market for their date, spot and forwards. */
export type Purpose = 'quotes' | 'trades' | 'vendor';

/** One table whose schema is being inferred: what the user has said of it, and where the evidence goes. */
export interface TableContext {
  readonly table: Table;
  readonly place: Place;
  /** Its place among the tables found, from 0. */
  readonly index: number;
  readonly purpose: Purpose;
  readonly options: TableOptions;
  /** The tables that were given an option together have the same scope for it. */
  readonly scopeOf: (option: QuoteOption) => string;
  /** Whether an option was given for this table and no other. */
  readonly isOwn: (option: QuoteOption) => boolean;
  /** Whether it is the only table. */
  readonly isAlone: boolean;
  readonly evidence: Log;
}

export type FoundEntry = Entry<FoundGroup, FoundSection>;

/** An entry, and its contract as far as the schema so far can read it. */
export interface Observation extends FoundEntry {
  readonly contract: Contract;
  readonly problem: string | null;
}

export type Decimals = TableSchema['decimals'];

export const readerOf = (entry: Entry, decimals: Decimals): EntryReader => new EntryReader(entry, decimals);

/** Says what was inferred, and which option overrules it. */
export function note({ evidence, place }: TableContext, text: string, option?: QuoteOption): void {
  evidence.note(text, place, option);
}

export function warn({ evidence, place }: TableContext, text: string, option?: QuoteOption): void {
  evidence.warn(text, place, option);
}

/** The error for a table that one option would make readable. `fault` follows the table's name. */
export function needs(
  { place, index }: TableContext,
  fault: string,
  option: Need['option'],
  choices?: readonly string[],
): NeedsOption {
  return new NeedsOption(fault, { option, choices, table: index }, place);
}
