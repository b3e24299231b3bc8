import { zeroRate } from '../curves';
import { InputError } from '../errors';
import type { OptionType } from '../market/types';
import { intrinsicValue, logMoneyness } from '../math/black';
import { type VixMethod, vixSlice } from '../methods/slices';
import { checkNumber, DECIMAL_RATE, POSITIVE, YEARS_TO_EXPIRY } from '../numberRules';
import type { Slice } from '../slice';
import { MarkedMarket } from '../surface/market';
import { movedSlice } from '../surface/move';
import { checkType, checkUnexpired } from './checks';
import { type PriceSource, validSource } from './source';
import { type DeskStrike, type ExpiryTerms, solveStrike } from './strike';
import { vixLevel } from './variance';

/** One expiry's market. t is in years. An omitted rate or future is the market's, or the bare model's. */
export interface VixMarket {
  readonly t: number;
  readonly rate?: number;
  readonly future?: number;
}

/**
 * Present values of claims on VIX at one expiry, in VIX points. A bare model's VIX is scaled to a given future, and a
 * market's smile moves to it by its `ssr`.
 */
export class VixPricer {
  readonly discount: number;
  private readonly source: PriceSource;

  /** @param method bears on `price` and `standardError` alone */
  constructor(
    source: PriceSource,
    private readonly market: VixMarket,
    private readonly method: VixMethod = {},
  ) {
    this.source = validSource(source, method.method);
    const { t, rate, future } = market;
    checkNumber('t', t, YEARS_TO_EXPIRY);
    if (rate !== undefined) checkNumber('rate', rate, DECIMAL_RATE);
    if (future !== undefined) checkNumber('future', future, POSITIVE);
    const own =
      this.source instanceof MarkedMarket ? this.source.at('VIX', t).rate : zeroRate(this.source.carry.rate, t);
    this.discount = Math.exp(-(rate ?? own) * t);
  }

  /** The given future, or else the market's or the model's own. */
  get future(): number {
    const { source, market } = this;
    return market.future ?? (source instanceof MarkedMarket ? source.at('VIX', market.t) : this.slice()).forward;
  }

  terms(): ExpiryTerms {
    const { future, discount } = this;
    return { spot: future, forward: future, discount, t: this.market.t };
  }

  /** In points. A multiple of spot is one of VIX today, and a delta is to the future. */
  strikeOf(strike: DeskStrike): number {
    if (typeof strike === 'number') return strike;
    if ('delta' in strike) return solveStrike(this.terms(), () => this.slice(), strike.delta);
    return strike.ratio * (strike.of === 'spot' ? vixLevel(this.source) : this.future);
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
    return this.slice().totalVol(k) / Math.sqrt(t);
  }

  /** The distribution at expiry, for t above 0. A bare model's is by its default method. */
  slice(method?: VixMethod): Slice {
    const { source, market } = this;
    if (!(source instanceof MarkedMarket)) return vixSlice(source, market.t, method);
    return movedSlice(source.at('VIX', market.t).slice, this.future, source.ssr);
  }

  private byMethod(): { slice: Slice; future: number } {
    const slice = this.slice(this.method);
    const { future = slice.forward } = this.market;
    if (slice.forward > 0 || future === 0) return { slice, future };
    throw new InputError(`future is ${future}, but this model's VIX is 0 and cannot be scaled to it`);
  }
}
