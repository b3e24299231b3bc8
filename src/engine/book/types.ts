import type { IsoDate, Market, OptionType, Source } from '../market/types';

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
  /** The SPX level to price at. By default the quotes', or else the model's. */
  readonly spot?: number;
  /** The 30-day VIX future's percentage move for each percent that SPX moves. */
  readonly vixBeta?: number;
  /** Without quotes: the moment of valuation, and a rate and dividend yield in place of the model's carry. */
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

/** What a price rests on: quotes of its own expiry on both sides, of the expiries around it, on one side only, or none. */
export type Basis = 'quoted' | 'interpolated' | 'extrapolated' | 'model';

/** A trade's given price less its mark. */
export interface Verification {
  readonly gap: number;
  /** `null` where the given price has no vol. */
  readonly volGap: number | null;
  /** In bid-ask spreads of the quotes nearby; `null` where they have none. */
  readonly spreadGap: number | null;
  readonly dollarGap: number;
  /** `inside` is within half a spread of the mark. `null` with no spread to judge by. */
  readonly verdict: 'inside' | 'high' | 'low' | null;
}

export interface PricedTrade {
  readonly trade: Trade;
  readonly t: number;
  readonly forward: number;
  /** Points. An option's present value, or a future's level. */
  readonly price: number;
  readonly iv: number | null;
  readonly modelPrice: number;
  readonly modelIv: number | null;
  readonly basis: Basis;
  readonly multiplier: number;
  /** Dollars: price × quantity × multiplier, which for a future is its notional. */
  readonly value: number;
  /** Dollars, for the whole position. */
  readonly risk: Risk;
  readonly verification: Verification | null;
}

export interface FailedTrade {
  readonly trade: Trade;
  readonly error: Error;
}

export interface BookTotal {
  /** `all` is in terms of SPX: VIX futures follow spot by `vixBeta`, and SPX vols point for point. */
  readonly market: Market | 'all';
  readonly count: number;
  /** Trades that could not be priced, and are not in these figures. */
  readonly leftOut: number;
  readonly value: number;
  readonly risk: Risk;
  readonly dollarGap: number | null;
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

export interface Book {
  /** One for each trade, in order. */
  readonly rows: readonly (PricedTrade | FailedTrade)[];
  /** Each market's if the book holds both, and last the whole book's. */
  readonly totals: readonly BookTotal[];
  readonly biases: readonly ExpiryBias[];
  readonly notes: readonly string[];
}
