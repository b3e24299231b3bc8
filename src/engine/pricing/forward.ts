import { zeroRate } from '../curves';
import type { Model } from '../models/types';

/** The carry to one expiry. Rates are continuously compounded. */
export interface ForwardTerms {
  readonly rate: number;
  readonly dividend: number;
  readonly forward: number;
  readonly discount: number;
}

/** The discount factor to t years. An omitted rate is read from the model's carry, and is 0 only where it has none. */
export function discountFactor(model: Model, t: number, rate = zeroRate(model.carry.rate, t)): number {
  return Math.exp(-rate * t);
}

/** The forward and discount factor to t years. An omitted rate or dividend is read from the model's carry. */
export function forwardTerms(
  model: Model,
  spot: number,
  t: number,
  rate = zeroRate(model.carry.rate, t),
  dividend = zeroRate(model.carry.dividend, t),
): ForwardTerms {
  return { rate, dividend, forward: spot * Math.exp((rate - dividend) * t), discount: discountFactor(model, t, rate) };
}
