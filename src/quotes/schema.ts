/**
 * How to read a table, as plain data. `infer/` works a schema out from the cells, the profiles and the user's options, and
 * `apply/` reads the cells by it, with no guess of its own. Rows and columns count from 0.
 */
import type { IsoDate, Market, OptionType } from '../engine/market/types';
import type { Cell } from './cells';
import type { Place, Remark } from './errors';
import type { Field } from './fields';
import type { DecimalMark } from './numbers';
import type { Clock } from './values/clock';
import type { DateReading, Moment } from './values/dates';
import type { Stamp } from './values/stamps';
import type { Listing } from './values/underlyings';

export type Schema = QuoteSchema | TradeSchema | CurveSchema;

/** The first and the last of some adjacent rows. */
export type Run = readonly [first: number, last: number];

export interface Column {
  readonly index: number;
  readonly header: string;
  /** What says that it holds its field. */
  readonly by: 'option' | 'profile' | 'name' | 'values' | 'place';
  /** Which half of a cell such as `0.80/0.85` it is. */
  readonly half?: 0 | 1;
  /** For a type given as a flag or a sign: the one that TRUE or 1 stands for. */
  readonly flagged?: OptionType;
  /** For an axis of moneyness: what `ATM` stands for. */
  readonly atTheMoney?: number | null;
}

/** Where one contract of each row lies. A row has one group, or a call's and a put's, or one for each column of a grid. */
export interface ColumnGroup {
  readonly columns: Partial<Record<Field, Column>>;
  /** What the header says of every row, such as a grid column's expiry. */
  readonly fixed: Partial<Record<Field, Cell>>;
  /** The type of a contract whose own cells give none. */
  readonly type: OptionType | 'F' | null;
  /** Its first column of its own. */
  readonly start: number;
}

/** The underlying of a row whose own cells name none. */
export type UnderlyingRule =
  | { readonly by: 'table'; readonly listing: Listing }
  /** That of the table's other rows, if its level lies between these; otherwise the row is in error. */
  | { readonly by: 'other rows'; readonly listing: Listing; readonly levels: readonly [number, number] }
  /** VIX under `lowestSpx`, and SPX from there. */
  | { readonly by: 'level'; readonly lowestSpx: number }
  | { readonly by: 'nothing' };

/** Rows that count, with what the lines above them say of them. */
export interface Section {
  readonly rows: readonly Run[];
  readonly underlying: UnderlyingRule;
  /** The type of an option that neither its cells nor its group give one. */
  readonly type: OptionType | null;
  /** A title's quote date. */
  readonly date: Stamp | null;
  readonly time: Clock | null;
  readonly expiry: Stamp | null;
  readonly settles: 'am' | 'pm' | null;
  readonly spot: number | null;
  readonly forward: number | null;
  /** The underlyings that `spot` and `forward` belong to. */
  readonly levelsOf: readonly string[];
  readonly rate: number | null;
  /** Whether a grid is of bids alone, or of asks alone. */
  readonly half: 'bid' | 'ask' | null;
}

/** What the numbers in the place of strikes are, once divided by `divisor`. */
export type StrikeUnit = { readonly divisor: number } & (
  | { readonly unit: 'points' }
  | {
      readonly unit: 'moneyness';
      readonly of: 'spot' | 'forward';
      /** The spot that the user gave, which wins over a title's. */
      readonly spot: number | null;
      /** The level for a row that has none. Where it is `null`, moneyness is left for a market to resolve. */
      readonly level: number | null;
    }
  /** `side` is that of a delta with no sign, letter or type. */
  | { readonly unit: 'delta'; readonly side: OptionType }
);

export interface Dating {
  /** The column that gives each row's quote date, or its section's title. */
  readonly from: 'date' | 'time' | 'title' | null;
  /** The user's date, which stands for every row's. */
  readonly given: Moment | null;
  /** The one day that is kept, where the input holds several. */
  readonly only: IsoDate | null;
  /** The date of a row whose own is blank. */
  readonly blank: IsoDate | null;
  /** The zones that the headers of the date and the time name, as their midnights. */
  readonly zones: Readonly<Record<'date' | 'time', Clock | null>>;
  /** The time of a row that has none, and the user's, which wins. */
  readonly usualTime: Clock | null;
  readonly givenTime: Clock | null;
  readonly reading: DateReading;
  /** Another reading that fits as well. A row that the two read differently is in error. */
  readonly rival: DateReading | null;
}

export interface Expiries {
  /** The user's, for rows that have none. */
  readonly given: Stamp | null;
  /** Whether any row has an expiry date. */
  readonly areDated: boolean;
  /** Whether an option that settles in the morning is dated by the day before, its last of trading. */
  readonly areLastTradingDays: boolean;
  /** A column of times to expiry. Our own `t` is binding: it stands even beside a date, which a vendor's does not. */
  readonly term: { readonly field: Field; readonly perYear: number; readonly isBinding: boolean } | null;
}

/** What one market's options are quoted by. */
export interface Quoting {
  readonly by: 'bid and ask' | 'price' | 'bid and ask vols' | 'vol' | 'last' | 'nothing';
  /** Whether the columns of prices hold vols. */
  readonly pricesAreVols: boolean;
  /** The fields whose bare numbers are in percent. */
  readonly inPercent: readonly Field[];
}

interface Common {
  readonly place: Place;
  /** The vendor or broker whose profile was used. */
  readonly profile: string | null;
  /** The column into which lines of text were pasted. Columns then count their fields. */
  readonly pastedColumn: number | null;
  /** The first column and the last. */
  readonly span: Run;
  /** Why each choice was made, and what is in doubt. */
  readonly evidence: readonly Remark[];
}

/** What a table of quotes and a table of trades share. */
export interface TableSchema extends Common {
  readonly layout:
    | 'one option a row'
    | 'calls and puts side by side'
    | 'expiries side by side'
    | 'a grid of strikes by expiries'
    | 'a contract in each column';
  readonly groups: readonly ColumnGroup[];
  readonly unread: readonly Pick<Column, 'index' | 'header'>[];
  readonly sections: readonly Section[];
  /** Rows under the header that do not count. */
  readonly skipped: readonly { readonly why: string; readonly rows: readonly Run[] }[];
  /** Rows that count, but cannot be trusted. */
  readonly faults: readonly { readonly row: number; readonly problem: string }[];
  /** Columns in which a blank takes the value above. */
  readonly carried: readonly number[];
  /** Each field's mark, which is otherwise the point. Unless `isStrict`, a number that only the other fits is read by it. */
  readonly decimals: { readonly marks: Partial<Record<Field, DecimalMark>>; readonly isStrict: boolean };
  /** By the underlying that a row names, or `''` for none. Any other row's strike is in points. */
  readonly strikes: Readonly<Record<string, StrikeUnit>>;
  /** The user's root, for rows that have none. */
  readonly root: Listing | null;
  readonly dating: Dating;
  readonly expiries: Expiries;
}

export interface QuoteSchema extends TableSchema {
  readonly kind: 'quotes';
  readonly quoting: Partial<Record<Market, Quoting>>;
  /** Whether blank cells arrive as zeros. */
  readonly zerosAreBlank: boolean;
  /** Those of `rate` and `dividend` whose bare numbers are in percent. */
  readonly ratesInPercent: readonly Field[];
  /** VIX futures dated before this are quoted at ten times the index. */
  readonly tenfoldBefore: IsoDate | null;
}

export interface TradeSchema extends TableSchema {
  readonly kind: 'trades';
  /** Whether a sale's quantity is negative, so that a row needs no side. */
  readonly isQuantitySigned: boolean;
  /** Whether prices carry the sign of the position or of its cash. */
  readonly arePricesSigned: boolean;
  /** Those of `iv` and `realised` whose bare numbers are in percent. */
  readonly inPercent: readonly Field[];
  /** The user's own columns, which are carried through. */
  readonly labels: readonly Pick<Column, 'index' | 'header'>[];
}

/** Rates by tenor, for one day or for several. */
export interface CurveSchema extends Common {
  readonly kind: 'curve';
  readonly rows: readonly Run[];
  readonly date: Column | null;
  /** A column of tenors or maturity dates, with how many of its bare numbers make a year; `null` where tenors run across. */
  readonly tenor: (Column & { readonly perYear: number }) | null;
  /** One column, or one for each tenor with its days. */
  readonly rates: readonly (Column & { readonly days?: number })[];
  readonly quoted: 'zero rates' | 'Treasury yields' | 'discount factors';
  readonly inPercent: boolean;
  readonly reading: DateReading;
}

/** @param rows in rising order */
export function runsOf(rows: readonly number[]): Run[] {
  const runs: [number, number][] = [];
  for (const row of rows) {
    const last = runs.at(-1);
    if (last?.[1] === row - 1) last[1] = row;
    else runs.push([row, row]);
  }
  return runs;
}

export function* rowsOf(runs: readonly Run[]): Generator<number> {
  for (const [first, last] of runs) for (let row = first; row <= last; row++) yield row;
}
