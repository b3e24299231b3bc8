import type { OptionType } from '../market/types';
import { intrinsicValue, logMoneyness } from '../math/black';
import type { Model } from '../models/types';
import { checkNumber, POSITIVE } from '../numberRules';
import { checkType } from '../pricing/checks';
import { forwardTerms } from '../pricing/forward';
import { type SpxMarket, SpxPricer } from '../pricing/spx';
import type { Slice } from '../slice';
import { type BlackOption, POINT } from './black';
import { OptionRisk } from './option';
import { nearbySlice } from './slices';

/**
 * The risk of an SPX option. The distribution of S/F does not depend on spot, so delta and gamma come from the transform
 * itself: with k = ln(K/F) and c the call per unit forward, ∂C/∂F = c + e^k·P(X > k) and ∂²C/∂F² = e^k·density(k)/F.
 */
export class SpxRisk extends OptionRisk {
  private readonly pricer: SpxPricer;
  private readonly k: number;
  /** What one point of spot adds to the discounted forward. */
  private readonly carry: number;

  constructor(
    model: Model,
    private readonly market: SpxMarket,
    private readonly type: OptionType,
    private readonly strike: number,
  ) {
    super(model, market.t);
    checkType(type);
    this.pricer = new SpxPricer(this.model, market);
    this.k = logMoneyness(this.pricer.forward, checkNumber('strike', strike, POSITIVE));
    this.carry = (this.pricer.discount * this.pricer.forward) / this.pricer.spot;
  }

  protected delta(): number {
    const { k } = this;
    const slice = this.slice();
    const outOfTheMoney = slice.outOfTheMoney(k) + Math.exp(k) * (k < 0 ? -slice.below(k) : slice.above(k));
    const parity = this.type === 'C' ? Number(k < 0) : -Number(k >= 0);
    return this.carry * (outOfTheMoney + parity);
  }

  protected gamma(): number {
    return (this.carry * Math.exp(this.k) * this.slice().density(this.k)) / this.pricer.spot;
  }

  /** With spot and the dividend held, only the strike's present value moves. */
  protected rho(): number {
    const signedProbability = this.type === 'C' ? this.slice().above(this.k) : -this.slice().below(this.k);
    return this.t * this.pricer.discount * this.strike * signedProbability * POINT;
  }

  protected blackOption(): BlackOption {
    const { type, strike, t, pricer } = this;
    const vol = t === 0 ? 0 : this.slice().totalVol(this.k) / Math.sqrt(t);
    return { type, spot: this.pricer.spot, forward: pricer.forward, discount: pricer.discount, strike, t, vol };
  }

  protected valueAt(model: Model, t: number): number {
    const { rate, dividend } = this.market;
    const { forward, discount } = forwardTerms(model, this.pricer.spot, t, rate, dividend);
    const k = logMoneyness(forward, this.strike);
    const timeValue = t === 0 ? 0 : nearbySlice(this.model, this.t, model, t).outOfTheMoney(k);
    return discount * (intrinsicValue(this.type, forward, this.strike) + forward * timeValue);
  }

  private slice(): Slice {
    return nearbySlice(this.model, this.t, this.model, this.t);
  }
}
