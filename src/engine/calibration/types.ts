import type { QuoteSet } from '../market/types';
import type { Model } from '../models/types';

/** What the user asks of one parameter. `fix` holds it at a value; `false` frees one that a fit holds by default. */
export interface Constraint {
  readonly fix?: number | false;
  readonly min?: number;
  readonly max?: number;
}

/** How quotes count in the objective. The defaults give the paper's. */
export interface Weighting {
  readonly weights?: 'relative' | 'spread' | 'vega';
  /** The weight of the VIX options' term against the SPX options' 1. */
  readonly vixWeight?: number;
  /** The weight of the VIX futures' mean squared relative error; 0 by default. */
  readonly futuresWeight?: number;
  readonly loss?: 'squared' | 'robust';
}

/** One fit: plain data, so that it can cross to a worker. */
export interface CalibrationRequest extends Weighting {
  readonly model: string;
  readonly quotes: QuoteSet;
  /** Whether to fit a variance shift. By default, whether `start` has one. */
  readonly shift?: boolean;
  readonly start?: Model;
  /**
   * `global` tries seeded starts beside `start`; `local` follows `start` alone; `state` moves only u0, v0 and u0_2. `auto`,
   * the default, is `local` where `start` proves to be near a fit, and otherwise `global`.
   */
  readonly search?: 'auto' | 'global' | 'local' | 'state';
  /** The weight of the mean squared relative change from `start`, the state aside: 0.01 is light and 0.1 firm. */
  readonly pull?: number;
  /** By canonical name, shift knots included. */
  readonly constraints?: Readonly<Record<string, Constraint>>;
  readonly seed?: number;
}

export interface MarketFit {
  readonly count: number;
  /** Root mean squared relative error of implied vol. */
  readonly rmsre: number;
  readonly rmse: number;
  readonly mae: number;
  /** The share of quotes with a spread that are priced inside it; `null` where none has one. */
  readonly insideSpread: number | null;
}

/** The model beside one expiry's quotes. */
export interface ExpiryFit {
  /** Index into the quote set's `expiries`. */
  readonly expiry: number;
  /** The model's own future for VIX, and the market's forward for SPX. */
  readonly modelForward: number;
  /** One for each of the expiry's `used` quotes. Prices are present values. */
  readonly modelPrices: readonly number[];
  readonly modelIvs: readonly number[];
}

/** How a model fits a quote set, by the pricers that cells use. A market with no quotes has a count and errors of 0. */
export interface FitFigures {
  readonly objective: number;
  readonly rmsre: number;
  readonly spx: MarketFit;
  readonly vix: MarketFit;
  readonly futuresRmsre: number;
  readonly expiries: readonly ExpiryFit[];
}

export interface ParameterEstimate {
  readonly name: string;
  /** `null` for a parameter that was held, or that the quotes do not determine. */
  readonly standardError: number | null;
  readonly status: 'fitted' | 'fixed' | 'on bound' | 'undetermined';
}

export interface Judgement {
  readonly verdict: 'good' | 'poor' | 'failed';
  /** The mean RMSRE of the markets that the verdict covers: the figure to show beside it. */
  readonly judgedRmsre: number;
  /** Gravest first. */
  readonly warnings: readonly string[];
}

export interface CalibrationResult extends FitFigures, Judgement {
  /** With the quotes' carry. */
  readonly model: Model;
  readonly estimates: readonly ParameterEstimate[];
}

export interface CalibrationProgress {
  /** From 0 to 1. */
  readonly fraction: number;
  readonly stage: string;
  /** The best model so far, with the quotes' carry, and its approximate RMSRE. `null` until a start has improved. */
  readonly best: { readonly model: Model; readonly rmsre: number } | null;
}
