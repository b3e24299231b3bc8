import { unlessInaccurate } from '../errors';
import type { OptionType } from '../market/types';
import { intrinsicValue, logMoneyness } from '../math/black';
import type { Model } from '../models/types';
import { forwardTerms } from '../pricing/forward';
import { type SpxMarket, SpxPricer } from '../pricing/spx';
import type { ExpiryTerms } from '../pricing/strike';
import type { Slice } from '../slice';
import { POINT } from './black';
import { OptionRisk } from './option';
import { nearbySlice, transformSlope } from './slices';

/** The risk of an SPX option in a bare model. */
export class SpxRisk extends OptionRisk {
  private readonly pricer: SpxPricer;

  constructor(
    model: Model,
    private readonly market: SpxMarket,
    type: OptionType,
    strike: number,
  ) {
    super(model, market.t, type, strike);
    this.pricer = new SpxPricer(this.model, market);
  }

  protected terms(): ExpiryTerms {
    return this.pricer.terms();
  }

  /** With spot and the dividend held, only the strike's present value moves. */
  protected rho(): number {
    const signedProbability = this.type === 'C' ? this.slice().above(this.k()) : -this.slice().below(this.k());
    return this.t * this.pricer.discount * this.strike * signedProbability * POINT;
  }

  protected override derivative(name: string): number {
    const { model, t, pricer } = this;
    const slope = (t > 0 ? unlessInaccurate(() => transformSlope(model, t, name, this.k())) : null) ?? NaN;
    return Number.isFinite(slope) ? pricer.discount * pricer.forward * slope : super.derivative(name);
  }

  protected valueAt(model: Model, t: number): number {
    const { rate, dividend } = this.market;
    const { forward, discount } = forwardTerms(model, this.pricer.spot, t, rate, dividend);
    const k = logMoneyness(forward, this.strike);
    const timeValue = t === 0 ? 0 : nearbySlice(this.model, this.t, model, t).outOfTheMoney(k);
    return discount * (intrinsicValue(this.type, forward, this.strike) + forward * timeValue);
  }

  protected slice(): Slice {
    return nearbySlice(this.model, this.t, this.model, this.t);
  }
}
