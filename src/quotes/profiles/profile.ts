import type { Field } from '../fields';

/** What is known of one vendor's or broker's table. Headers are compared by their letters and digits alone. */
export interface Profile {
  /** For the `profile` option. */
  readonly id: string;
  readonly name: string;
  /**
   * In one statement, `positions` win over `transactions`, which they sum up. A table of something `other`, such as
   * orders, is never read.
   */
  readonly holds: 'quotes' | 'positions' | 'transactions' | 'other';
  /** The headers that it is known by. It must have them all, or one of those parted by `|`. */
  readonly signature: readonly string[];
  /** What its columns hold, where their names would mislead or are not known. Any other is read by its name. */
  readonly columns?: Readonly<Record<string, Field>>;
  /** A row counts only with one of these words under that header. */
  readonly rows?: Readonly<Record<string, readonly string[]>>;
  /** For a table that never names it. */
  readonly underlying?: string;
  /** Whether an option that settles in the morning may be dated by its last trading day. */
  readonly hasLastTradingDays?: true;
  /** Whether each underlying's rows lie under a line with its ticker, which may sum them up. */
  readonly hasTickerLines?: true;
  /** Whether prices carry the sign of the position or of its cash. */
  readonly hasSignedPrices?: true;
}
