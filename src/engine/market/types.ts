/** Which side of the model prices a quote. Any underlying but VIX is priced as SPX is. */
export type Market = 'SPX' | 'VIX';
export type OptionType = 'C' | 'P';
/** `YYYY-MM-DD`. */
export type IsoDate = string;
export type Conventions = 'desk' | 'paper';

/** Where a quote was read: the index of its table, and its row and first column there, all from 0. */
export interface Source {
  readonly table: number;
  readonly row: number;
  readonly column: number;
}

/** One option or future as its table gives it, in our units. `null` is "not given". */
export interface RawQuote {
  readonly source: Source;
  readonly market: Market;
  readonly underlying: string;
  readonly root: string | null;
  readonly date: IsoDate | null;
  /** Minutes after midnight in New York, where the quote is stamped. */
  readonly minute: number | null;
  /** As printed, so an old Saturday expiry stays a Saturday. */
  readonly expiry: IsoDate | null;
  readonly t: number | null;
  readonly strike: number | null;
  /** In place of a strike: Black's delta as `STRIKE` takes it, negative for a put; or a share of spot or the forward. */
  readonly delta?: number;
  readonly moneyness?: { readonly ratio: number; readonly of: 'spot' | 'forward' };
  /** `null` for a vol that belongs to a strike, which stands for the out-of-the-money option. */
  readonly type: OptionType | 'F' | null;
  /** Whether the table has bid and ask columns (prices, or else vols), so that a blank one means no market. */
  readonly twoSided: boolean;
  readonly bid: number | null;
  readonly ask: number | null;
  /** A mid, mark or single price. */
  readonly price: number | null;
  readonly bidIv: number | null;
  readonly askIv: number | null;
  readonly iv: number | null;
  readonly volume: number | null;
  readonly forward: number | null;
  readonly rate: number | null;
  /** The continuous dividend yield, where the table has one. */
  readonly dividend?: number | null;
  /** The underlying's level. */
  readonly spot: number | null;
  /** Why the row could not be read whole. It is then dropped with this reason. */
  readonly problem: string | null;
}

/** The part of a market that is kept. */
export interface KeptRange {
  readonly minDays: number;
  readonly maxDays: number;
  readonly minMoneyness: number;
  readonly maxMoneyness: number;
}

/** What the user may set about how raw quotes become a quote set. Everything has a default. */
export interface MarketSettings {
  readonly conventions?: Conventions;
  /** One continuous rate, or zero rates by days. It wins over parity. */
  readonly rate?: number | readonly { readonly days: number; readonly value: number }[];
  /** The continuous dividend yield, for an expiry whose forward has to come from `spot`. */
  readonly dividend?: number;
  /** The SPX level. */
  readonly spot?: number;
  readonly spx?: Partial<KeptRange>;
  readonly vix?: Partial<KeptRange>;
  /** Quotes that the user has taken out, by `quoteKey`. */
  readonly exclude?: readonly string[];
}

/** A raw quote with its market around it. Prices are present values, and vols are Black's on `forward`. */
export interface Quote {
  readonly raw: RawQuote;
  readonly type: OptionType | 'F' | null;
  readonly t: number | null;
  readonly forward: number | null;
  readonly discount: number | null;
  readonly bid: number | null;
  readonly ask: number | null;
  readonly mid: number | null;
  readonly bidIv: number | null;
  readonly askIv: number | null;
  readonly iv: number | null;
  /** For an option, that a fit uses it. For a future, that it gave its expiry's forward. */
  readonly used: boolean;
  /** Why it was dropped, or `''`. */
  readonly reason: string;
}

/** An out-of-the-money option that passed every filter. */
export interface UsedQuote extends Quote {
  readonly raw: RawQuote & { readonly strike: number };
  readonly type: OptionType;
  readonly t: number;
  readonly forward: number;
  readonly discount: number;
  readonly mid: number;
  readonly iv: number;
}

/**
 * Where a forward came from: the table's own column, a future's row, put-call parity, the expiries around it, the
 * index level and its carry, or calls so deep in the money that their puts are worthless.
 */
export type ForwardSource = 'given' | 'future' | 'parity' | 'other expiries' | 'spot' | 'deep calls';

/** The options of one market that settle at one moment. */
export interface Expiry {
  readonly market: Market;
  readonly root: string | null;
  readonly expiry: IsoDate | null;
  readonly t: number;
  readonly forward: number;
  readonly forwardSource: ForwardSource;
  /** The continuous zero rate behind `discount`. */
  readonly rate: number;
  readonly discount: number;
  /** In rising order of strike. Empty for an expiry outside the kept range. */
  readonly used: readonly UsedQuote[];
  /** Every quote of this expiry, dropped ones too. */
  readonly quotes: readonly Quote[];
}

/** One day's market: plain data, so that it can cross to a worker. */
export interface QuoteSet {
  readonly date: IsoDate | null;
  /** The quotes' time, in minutes after midnight in New York. */
  readonly minute: number;
  readonly conventions: Conventions;
  /** The SPX level, given or implied by the nearest forwards. `null` with no SPX quotes. */
  readonly spot: number | null;
  /** Every quote, in the order read. */
  readonly quotes: readonly Quote[];
  /** Every expiry that has a forward: SPX first, then VIX, each in rising order of t. */
  readonly expiries: readonly Expiry[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}
