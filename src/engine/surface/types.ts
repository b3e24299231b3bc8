import type { Conventions, IsoDate, Market } from '../market/types';
import type { Model } from '../models/types';

/** What a price rests on: quotes of its own expiry on both sides, of the expiries around it, on one side only, or none. */
export type Basis = 'quoted' | 'interpolated' | 'extrapolated' | 'model';

/** An expiry whose forward the quotes give. t is in years, and the rate is continuously compounded. */
export interface ListedExpiry {
  readonly t: number;
  readonly expiry: IsoDate | null;
  readonly root: string | null;
  readonly forward: number;
  readonly rate: number;
}

/** Where an expiry's quotes lie, in k = ln(K/F), and how wide they are. */
export interface Coverage {
  readonly lowest: number;
  readonly highest: number;
  /** Typical bid-ask spreads, undiscounted and per unit forward, evenly spaced by `smilePosition` over that range. */
  readonly spreads: readonly number[];
}

/** One expiry's smile, as the knots of a spline. */
export interface StoredSmile {
  readonly t: number;
  /** Nodes of the strike grid, in rising order. The centre is one of them. */
  readonly knots: readonly number[];
  /** ln(vol·√t) at each. */
  readonly logVols: readonly number[];
  /** Null for a smile that the model shaped, between or beyond the quoted ones. */
  readonly coverage: Coverage | null;
}

/** The marks of SPX, or of VIX. Each list is in rising order of t. */
export interface StoredMarks {
  readonly listed: readonly ListedExpiry[];
  /** VIX futures that the model shaped, between and beyond the listed ones. */
  readonly shapedFutures: readonly { readonly t: number; readonly forward: number }[];
  readonly smiles: readonly StoredSmile[];
  /** How many sound two-sided quotes there were, and how many of them are marked inside their spreads. */
  readonly quotes: number;
  readonly inside: number;
}

/** All that a market's text holds. */
export interface MarketData {
  readonly model: Model;
  /** The product that the SPX side is quoted in: `SPX`, `XSP`, `SPY`. */
  readonly index: string;
  readonly date: IsoDate | null;
  /** After midnight in New York. */
  readonly minute: number;
  readonly conventions: Conventions;
  readonly spot: number | null;
  /** The skew stickiness ratio. */
  readonly ssr: number;
  /** SPX's variance on a day when the exchange is closed, as a share of an open day's. */
  readonly closedDayShare: number;
  readonly marks: Readonly<Record<Market, StoredMarks>>;
  readonly warnings: readonly string[];
}
