import type { OptionType } from '../market/types';
import { intrinsicValue, logMoneyness } from '../math/black';
import { type SpxMethod, spxSlice } from '../methods/slices';
import { validModel } from '../models/model';
import type { Model } from '../models/types';
import { checkNumber, DECIMAL_RATE, POSITIVE, YEARS_TO_EXPIRY } from '../numberRules';
import type { Slice } from '../slice';
import { checkType, checkUnexpired } from './checks';
import { forwardTerms } from './forward';
import { createPayoff, expectedPayoff, payoffAt, type PayoffPoint } from './payoff';

/** One expiry's market. t is in years. An omitted rate or dividend is read from the model's carry. */
export interface SpxMarket {
  readonly spot: number;
  readonly t: number;
  readonly rate?: number;
  readonly dividend?: number;
}

/** Present values of claims on SPX at one expiry, in index points. The expiry's transform is built once, when needed. */
export class SpxPricer {
  readonly forward: number;
  readonly discount: number;
  private readonly t: number;
  private readonly model: Model;
  private chosen: Slice | undefined = undefined;

  /** @param method bears on `price` and `standardError` alone */
  constructor(
    model: Model,
    { spot, t, rate, dividend }: SpxMarket,
    private readonly method?: SpxMethod,
  ) {
    this.model = validModel(model);
    checkNumber('spot', spot, POSITIVE);
    this.t = checkNumber('t', t, YEARS_TO_EXPIRY);
    if (rate !== undefined) checkNumber('rate', rate, DECIMAL_RATE);
    if (dividend !== undefined) checkNumber('dividend', dividend, DECIMAL_RATE);
    ({ forward: this.forward, discount: this.discount } = forwardTerms(this.model, spot, t, rate, dividend));
  }

  /** A European call or put. The out-of-the-money one is computed, and the other follows by parity. */
  price(type: OptionType, strike: number): number {
    checkType(type);
    const k = this.moneyness('strike', strike);
    const timeValue = this.t === 0 ? 0 : this.forward * Math.max(0, this.byMethod().outOfTheMoney(k));
    return this.discount * (intrinsicValue(type, this.forward, strike) + timeValue);
  }

  /** Of a simulated `price`, the same for a call and a put. 0 for the other methods. */
  standardError(strike: number): number {
    const k = this.moneyness('strike', strike);
    return this.t === 0 ? 0 : this.discount * this.forward * (this.byMethod().standardError?.(k, 'C') ?? 0);
  }

  /** The model's Black volatility. */
  impliedVol(strike: number): number {
    checkUnexpired(this.t, 'an implied vol');
    return this.slice().totalVol(this.moneyness('strike', strike)) / Math.sqrt(this.t);
  }

  /** Pays 1 if the index ends above the strike (a call) or below it (a put). */
  digital(type: OptionType, strike: number): number {
    checkType(type);
    const k = this.moneyness('strike', strike);
    if (this.t === 0) return intrinsicValue(type, this.forward, strike) > 0 ? 1 : 0;
    return this.discount * Math.min(1, Math.max(0, type === 'C' ? this.slice().above(k) : this.slice().below(k)));
  }

  /** The risk-neutral density of the index, per point, undiscounted. */
  density(level: number): number {
    checkUnexpired(this.t, 'a density');
    return Math.max(0, this.slice().density(this.moneyness('level', level))) / level;
  }

  /** Any payoff given by points joined by lines. The first and last lines run on; two points at one level are a jump. */
  payoff(points: readonly PayoffPoint[]): number {
    const { forward } = this;
    const payoff = createPayoff(points);
    if (this.t === 0) return payoffAt(payoff, forward);
    const slice = this.slice();
    const expectation = expectedPayoff(payoff, {
      forward,
      outOfTheMoney: (strike) => forward * slice.outOfTheMoney(this.moneyness('level', strike)),
      beyond: (level) => slice[level > forward ? 'above' : 'below'](this.moneyness('level', level)),
    });
    return this.discount * expectation;
  }

  private moneyness(name: string, level: number): number {
    return logMoneyness(this.forward, checkNumber(name, level, POSITIVE));
  }

  private slice(): Slice {
    return spxSlice(this.model, this.t);
  }

  private byMethod(): Slice {
    return (this.chosen ??= spxSlice(this.model, this.t, this.method));
  }
}
