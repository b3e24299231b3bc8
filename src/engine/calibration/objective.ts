import { InputError } from '../errors';
import type { Conventions, Expiry, Market, QuoteSet, UsedQuote } from '../market/types';
import { intrinsicValue, logMoneyness, outOfTheMoneyTotalVol, totalVega } from '../math/black';
import type { Weighting } from './types';

/** One expiry's part in the objective: Σ weights·(model vol/vols − 1)² + futureWeight·(model future/forward − 1)². */
export interface Smile {
  /** Index into the quote set's `expiries`. */
  readonly expiry: number;
  readonly market: Market;
  readonly t: number;
  readonly forward: number;
  /** ln(K/F), rising. */
  readonly moneyness: readonly number[];
  readonly vols: readonly number[];
  readonly weights: readonly number[];
  readonly futureWeight: number;
  /** For the figures alone. Bid and ask vols are NaN where a quote has no spread. */
  readonly discount: number;
  readonly intrinsicValues: readonly number[];
  readonly bidVols: readonly number[];
  readonly askVols: readonly number[];
}

/** All that the tasks of a fit read of its quotes. Being arrays of numbers, it crosses to a worker at little cost. */
export interface Objective {
  readonly smiles: readonly Smile[];
  readonly conventions: Conventions;
  readonly loss: Weighting['loss'];
}

/** A model's vol is that of hypot(price, floor), per unit forward, so that a price of 0 keeps a finite vol. */
export const PRICE_FLOORS: Readonly<Record<Market, number>> = { SPX: 1e-10, VIX: 1e-6 };

/** A VIX call can be worth more than the market's future, and then has no vol. It counts as this share of its bound. */
const PRICE_CAP = 0.9999;

/** The relative error at which the robust loss gives a quote half its weight. */
const ROBUST_SCALE = 0.1;

/** vol·√t of an out-of-the-money price per unit forward, as the objective takes it. */
export function flooredTotalVol(market: Market, k: number, price: number, floor = PRICE_FLOORS[market]): number {
  const floored = Math.sqrt(price * price + floor * floor);
  return outOfTheMoneyTotalVol(k, Math.min(floored, PRICE_CAP * Math.exp(Math.min(k, 0))));
}

/** What a relative error adds to the objective: its square, or Cauchy's δ²·ln(1 + e²/δ²). */
export function lossOf(error: number, loss: Weighting['loss']): number {
  return loss === 'robust' ? ROBUST_SCALE ** 2 * Math.log1p((error / ROBUST_SCALE) ** 2) : error * error;
}

/** The factor on a weight with which least squares has the robust loss's slope, and lies above it elsewhere. */
export const robustFactor = (error: number): number => 1 / (1 + (error / ROBUST_SCALE) ** 2);

function relativeSpread({ bidIv, askIv, iv }: UsedQuote): number | null {
  return bidIv !== null && askIv !== null && askIv > bidIv ? (askIv - bidIv) / iv : null;
}

export const hasRelativeSpread = (quote: UsedQuote): boolean => relativeSpread(quote) !== null;

/** A quote's weight on its squared relative error, up to a factor common to its market. */
function weigher(quotes: readonly UsedQuote[], scheme: Weighting['weights']): (quote: UsedQuote) => number {
  if (scheme === 'vega') {
    return ({ forward, raw, iv, t }) =>
      iv * iv * Math.sqrt(t) * totalVega(logMoneyness(forward, raw.strike), iv * Math.sqrt(t));
  }
  const spreads = scheme === 'spread' ? quotes.flatMap((quote) => relativeSpread(quote) ?? []) : [];
  if (spreads.length === 0) return () => 1;
  const median = spreads.sort((left, right) => left - right)[spreads.length >> 1];
  // One nearly locked market must not outweigh all the rest.
  return (quote) => Math.max(relativeSpread(quote) ?? median, median / 4) ** -2;
}

function checkWeighting({ vixWeight = 1, futuresWeight = 0 }: Weighting): void {
  for (const [name, value] of Object.entries({ vixWeight, futuresWeight })) {
    if (!(value >= 0 && value < Infinity)) throw new InputError(`${name} is ${value}; it must be 0 or more`);
  }
}

/** Whether an expiry is fitted: it has options in use, or is a VIX future in use. */
function isFitted({ market, t, used, quotes }: Expiry): boolean {
  return used.length > 0 || (market === 'VIX' && t > 0 && quotes.some((quote) => quote.type === 'F' && quote.used));
}

/**
 * The terms of the objective. Whatever the scheme, the weights of SPX add up to 1 and those of VIX to `vixWeight`, so
 * that the objective is always a mean squared relative error for each market.
 */
export function objectiveOf({ expiries, conventions }: QuoteSet, weighting: Weighting): Objective {
  checkWeighting(weighting);
  const { vixWeight = 1, futuresWeight = 0 } = weighting;
  const smiles = (['SPX', 'VIX'] as const).flatMap((market) => {
    const own = expiries.filter((expiry) => expiry.market === market && isFitted(expiry));
    const quotes = own.flatMap((expiry) => expiry.used);
    const weigh = weigher(quotes, weighting.weights);
    const factor = (market === 'SPX' ? 1 : vixWeight) / quotes.reduce((sum, quote) => sum + weigh(quote), 0);
    return own.map((expiry) => ({
      expiry: expiries.indexOf(expiry),
      market,
      t: expiry.t,
      forward: expiry.forward,
      moneyness: expiry.used.map((quote) => logMoneyness(expiry.forward, quote.raw.strike)),
      vols: expiry.used.map((quote) => quote.iv),
      weights: expiry.used.map((quote) => factor * weigh(quote)),
      futureWeight: market === 'VIX' ? futuresWeight / own.length : 0,
      discount: expiry.discount,
      intrinsicValues: expiry.used.map(({ type, raw }) => intrinsicValue(type, expiry.forward, raw.strike)),
      bidVols: expiry.used.map((quote) => (hasRelativeSpread(quote) ? (quote.bidIv ?? 0) : NaN)),
      askVols: expiry.used.map((quote) => (hasRelativeSpread(quote) ? (quote.askIv ?? 0) : NaN)),
    }));
  });
  return { smiles, conventions, loss: weighting.loss };
}

/** The sum of a smile's weights. */
export const weightOf = ({ weights, futureWeight }: Smile): number =>
  weights.reduce((sum, weight) => sum + weight, futureWeight);

/** The market's vol at the strike nearest the forward, or 1 for a future with no options. */
export function centralVol({ moneyness, vols }: Smile): number {
  const nearest = moneyness.reduce((best, k, i) => (Math.abs(k) < Math.abs(moneyness[best]) ? i : best), 0);
  return vols[nearest] ?? 1;
}
