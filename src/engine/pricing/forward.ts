import { zeroRate } from '../curves';
import { InputError } from '../errors';
import type { Model } from '../models/types';
import type { MarkedMarket } from '../surface/market';

/** The carry to one expiry. Rates are continuously compounded. */
export interface ForwardTerms {
  readonly rate: number;
  readonly dividend: number;
  readonly forward: number;
  readonly discount: number;
}

/** The forward and discount factor to t years. An omitted rate or dividend is read from the model's carry, or is 0. */
export function forwardTerms(
  model: Model,
  spot: number,
  t: number,
  rate = zeroRate(model.carry.rate, t),
  dividend = zeroRate(model.carry.dividend, t),
): ForwardTerms {
  return { rate, dividend, forward: spot * Math.exp((rate - dividend) * t), discount: Math.exp(-rate * t) };
}

/** A spot further than this factor from a market's is another product's, such as XSP's, and no move of this one. */
const LARGEST_MOVE = 5;

/** The same on a market, whose own spot, rate and dividend stand for those omitted. With none given, its own forward. */
export function markedForwardTerms(
  marks: MarkedMarket,
  givenSpot: number | undefined,
  t: number,
  givenRate?: number,
  givenDividend?: number,
): ForwardTerms & { readonly spot: number } {
  const own = marks.at('SPX', t);
  const ownSpot = marks.at('SPX', 0).forward;
  const ownDividend = t > 0 ? own.rate - Math.log(own.forward / ownSpot) / t : 0;
  const [spot, rate, dividend] = [givenSpot ?? ownSpot, givenRate ?? own.rate, givenDividend ?? ownDividend];
  if (marks.ssr !== 0 && (spot > LARGEST_MOVE * ownSpot || spot < ownSpot / LARGEST_MOVE)) {
    throw new InputError(
      `spot is ${spot}, but the market's is ${ownSpot.toFixed(2)}; give spot and strike in points of ${marks.index}, ` +
        'or make the market with ssr=0 to price at any scale',
    );
  }
  const forward =
    givenDividend === undefined
      ? own.forward * (spot / ownSpot) * Math.exp((rate - own.rate) * t)
      : spot * Math.exp((rate - dividend) * t);
  return { spot, rate, dividend, forward, discount: Math.exp(-rate * t) };
}
