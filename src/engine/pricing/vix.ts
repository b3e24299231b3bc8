import { InputError } from '../errors';
import type { OptionType } from '../market/types';
import { intrinsicValue, logMoneyness } from '../math/black';
import { type VixMethod, vixSlice } from '../methods/slices';
import { validModel } from '../models/model';
import type { Model } from '../models/types';
import { checkNumber, DECIMAL_RATE, POSITIVE, YEARS_TO_EXPIRY } from '../numberRules';
import type { Slice } from '../slice';
import { checkType, checkUnexpired } from './checks';
import { discountFactor } from './forward';

/** One expiry's market. t is in years. An omitted rate is read from the model's carry, and an omitted future is its own. */
export interface VixMarket {
  readonly t: number;
  readonly rate?: number;
  readonly future?: number;
}

/** Present values of claims on VIX at one expiry, in VIX points. With a given future, VIX is scaled to that mean. */
export class VixPricer {
  readonly discount: number;
  private readonly model: Model;

  /** @param method bears on `price` and `standardError` alone */
  constructor(
    model: Model,
    private readonly market: VixMarket,
    private readonly method: VixMethod = {},
  ) {
    this.model = validModel(model);
    const { t, rate, future } = market;
    checkNumber('t', t, YEARS_TO_EXPIRY);
    if (rate !== undefined) checkNumber('rate', rate, DECIMAL_RATE);
    if (future !== undefined) checkNumber('future', future, POSITIVE);
    this.discount = discountFactor(this.model, t, rate);
  }

  /** The given future, or else the model's own. */
  get future(): number {
    return this.market.future ?? vixSlice(this.model, this.market.t).forward;
  }

  price(type: OptionType, strike: number): number {
    checkType(type);
    checkNumber('strike', strike, POSITIVE);
    if (this.market.t === 0) return intrinsicValue(type, this.future, strike);
    const { slice, future } = this.byMethod();
    const timeValue = future > 0 ? future * Math.max(0, slice.outOfTheMoney(logMoneyness(future, strike))) : 0;
    return this.discount * (intrinsicValue(type, future, strike) + timeValue);
  }

  /** Of a simulated `price`; 0 for the other methods. */
  standardError(type: OptionType, strike: number): number {
    checkType(type);
    checkNumber('strike', strike, POSITIVE);
    if (this.market.t === 0) return 0;
    const { slice, future } = this.byMethod();
    return future > 0 ? this.discount * future * (slice.standardError?.(logMoneyness(future, strike), type) ?? 0) : 0;
  }

  /** Black's volatility on the future, never on spot VIX. */
  impliedVol(strike: number): number {
    const { t } = this.market;
    checkUnexpired(t, 'an implied vol');
    const k = logMoneyness(this.future, checkNumber('strike', strike, POSITIVE));
    return vixSlice(this.model, t).totalVol(k) / Math.sqrt(t);
  }

  private byMethod(): { slice: Slice; future: number } {
    const slice = vixSlice(this.model, this.market.t, this.method);
    const { future = slice.forward } = this.market;
    if (slice.forward > 0 || future === 0) return { slice, future };
    throw new InputError(`future is ${future}, but this model's VIX is 0 and cannot be scaled to it`);
  }
}
