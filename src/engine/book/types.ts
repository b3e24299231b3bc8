import type { IsoDate, Market, OptionType, Source } from '../market/types';
import type { Basis } from '../surface/types';

/** One position as its table gives it, in our units. `null` is "not given". */
export interface Trade {
  readonly source: Source;
  readonly market: Market;
  readonly underlying: string;
  readonly root: string | null;
  /** The day that the trade is valued on, where its table says. */
  readonly date: IsoDate | null;
  readonly expiry: IsoDate | null;
  readonly t: number | null;
  /** In the contract's own points, as its prices are. A swap's is in vol points. */
  readonly strike: number | null;
  /** An option, a future or a variance swap. `null` only with a `problem`. */
  readonly type: OptionType | 'F' | 'V' | null;
  /** Contracts held or a swap's vega notional, negative when short. 1 where the table has no such column. */
  readonly quantity: number;
  /** Dollars a point. By default the contract's. */
  readonly multiplier: number | null;
  /** A vendor's or a broker's mark, to be verified. */
  readonly price: number | null;
  /** A vendor's vol as a decimal, to be verified where there is no `price`. */
  readonly iv?: number | null;
  /** The price that one unit was bought or sold at, in points. */
  readonly cost?: number | null;
  /** A swap's first day, and the vol that it has realised since, as a decimal. */
  readonly start?: IsoDate | null;
  readonly realised?: number | null;
  /** Its id, book, strategy and other columns of the user's own, by header. */
  readonly labels?: Readonly<Record<string, string | number>>;
  /** The header of the column that gave each of these. */
  readonly evidence?: Readonly<Partial<Record<'sign' | 'size' | 'type' | 'multiplier', string>>>;
  /** What may have been misread. The trade is priced, and each is a warning in its row and beside the total. */
  readonly doubts?: readonly string[];
  /** Why the row could not be read whole. It is then an error in its own row. */
  readonly problem: string | null;
}

/** What the user may set about how a book is priced. */
export interface BookSettings {
  /** The SPX level to price at. By default the market's, the quotes', or else the model's. */
  readonly spot?: number;
  /** The skew stickiness ratio: 1 keeps each strike's vol as spot moves, and 0 each K/F's. A bare model's is 0. */
  readonly ssr?: number;
  /** The 30-day VIX future's percentage move for each percent that SPX moves. */
  readonly vixBeta?: number;
  /** Calendar days to roll the clock forward by, with each option's vol held. */
  readonly days?: number;
  /** How far in vol a given price may lie from its mark, in place of half the spread. */
  readonly tolerance?: number;
  readonly by?: Grouping;
  /** With a model alone: the moment of valuation, and a rate and dividend yield in place of the model's carry. */
  readonly date?: IsoDate;
  readonly minute?: number;
  readonly rate?: number;
  readonly dividend?: number;
}

export const RISK_NAMES = [
  'delta',
  'gamma',
  'vega',
  'theta',
  'rho',
  'vanna',
  'volga',
  'blackDelta',
  'modelVega',
] as const;

/** Greeks in desk units. Delta and gamma are to SPX spot, or to the trade's own VIX future. */
export type Risk = Readonly<Record<(typeof RISK_NAMES)[number], number>>;

/** Dollars for a vol point. `spxVega` counts VIX futures, which follow SPX's vols point for point. */
export interface Vegas {
  readonly spxVega: number;
  readonly vixVega: number;
}

/** A given price or vol, less its mark. */
export interface Verification {
  readonly given: number;
  /** `null`, as `volGap` is, where the given price has no vol. */
  readonly givenIv: number | null;
  readonly gap: number;
  readonly volGap: number | null;
  /** In bid-ask spreads of the quotes nearby; `null` where they have none. */
  readonly spreadGap: number | null;
  readonly dollarGap: number;
  /** `inside` is within the tolerance, or else half a spread, of the mark. `null` with neither to judge by. */
  readonly verdict: 'inside' | 'high' | 'low' | null;
}

/** One unit of a position, in the contract's own points. */
export interface Mark {
  readonly t: number;
  readonly forward: number;
  /** An option's or a swap's present value, or a future's level. */
  readonly price: number;
  readonly iv: number | null;
  /** The market's bid-ask spread there, as a present value. */
  readonly spread: number | null;
  readonly basis: Basis | 'settled';
}

export interface PricedTrade extends Mark, Vegas {
  readonly trade: Trade;
  readonly modelPrice: number;
  readonly modelIv: number | null;
  readonly multiplier: number;
  /** Dollars: price × quantity × multiplier, which for a future is its notional. */
  readonly value: number;
  /** Dollars made since the trade, where its cost is known. */
  readonly profit: number | null;
  /** Dollars, for the whole position. */
  readonly risk: Risk;
  /** For VIX, its future's percentage move for each percent of SPX. */
  readonly beta: number | null;
  readonly verification: Verification | null;
  /** What may make the row wrong. */
  readonly warnings: readonly string[];
}

export interface FailedTrade {
  readonly trade: Trade;
  readonly error: Error;
}

export interface Sums extends Vegas {
  readonly count: number;
  /** Trades that could not be priced, and are not in these figures. */
  readonly leftOut: number;
  readonly value: number;
  readonly profit: number | null;
  readonly risk: Risk;
  readonly dollarGap: number | null;
}

export interface BookTotal extends Sums {
  /** `all` is in terms of SPX: VIX futures follow spot by their betas, and SPX vols point for point. */
  readonly market: Market | 'all';
}

/** How the given prices of one expiry's options lie against their marks. */
export interface ExpiryBias {
  readonly market: Market;
  readonly root: string | null;
  readonly expiry: IsoDate | null;
  readonly t: number;
  readonly count: number;
  /** The mean, weighted by each option's vega. */
  readonly volGap: number | null;
  readonly gap: number;
  readonly spreadGap: number | null;
  readonly dollarGap: number;
}

/** Names the group that a trade is subtotalled in. */
export type Grouping = (trade: Trade) => string;

export interface Book {
  /** One for each trade, in order. */
  readonly rows: readonly (PricedTrade | FailedTrade)[];
  /** Each market's if the book holds both, and last the whole book's. */
  readonly totals: readonly BookTotal[];
  /** The sums of each group of trades, in the terms of the whole book's, so that they add up to it. */
  readonly subtotals: ReadonlyMap<string, Sums>;
  readonly biases: readonly ExpiryBias[];
  readonly notes: readonly string[];
}
