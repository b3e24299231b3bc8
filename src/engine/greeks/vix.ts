import type { OptionType } from '../market/types';
import { logMoneyness } from '../math/black';
import { validModel } from '../models/model';
import type { Model } from '../models/types';
import { checkNumber, POSITIVE } from '../numberRules';
import { checkType } from '../pricing/checks';
import { type VixMarket, VixPricer } from '../pricing/vix';
import { vixSlice } from '../methods/slices';
import { type BlackOption, POINT } from './black';
import { SMOOTH_STEP } from './difference';
import { OptionRisk } from './option';

/** With jumps in v a price rounds at about 3e-9 points, which a longer step keeps out of the slope. */
export const vixStep = (model: Model): number => (model.parameters.lambdaV > 0 ? 16 : 1) * SMOOTH_STEP;

/**
 * The risk of a VIX option, with delta and gamma to its future. A move of the future F scales VIX, so the price is
 * homogeneous in F and the strike K: F·delta = price + K·P(VIX > K) for a call, and F²·gamma = K²·density(K).
 * Where the future is given, time and the parameters leave it still; otherwise they move the model's own.
 */
export class VixRisk extends OptionRisk {
  private readonly pricer: VixPricer;

  constructor(
    model: Model,
    private readonly market: VixMarket,
    private readonly type: OptionType,
    private readonly strike: number,
  ) {
    super(model, market.t, vixStep(validModel(model)));
    checkType(type);
    checkNumber('strike', strike, POSITIVE);
    this.pricer = new VixPricer(this.model, market);
  }

  protected delta(): number {
    const { pricer, type, strike } = this;
    const exercised = vixSlice(this.model, this.t).above(this.k()) - Number(type === 'P');
    return (pricer.price(type, strike) + pricer.discount * strike * exercised) / pricer.future;
  }

  protected gamma(): number {
    const { pricer, strike } = this;
    const density = vixSlice(this.model, this.t).density(this.k()) / strike;
    return pricer.discount * (strike / pricer.future) ** 2 * density;
  }

  protected rho(): number {
    return -this.t * this.pricer.price(this.type, this.strike) * POINT;
  }

  protected blackOption(): BlackOption {
    const { type, strike, t, pricer } = this;
    const { future, discount } = pricer;
    return { type, spot: future, forward: future, discount, strike, t, vol: t === 0 ? 0 : pricer.impliedVol(strike) };
  }

  protected valueAt(model: Model, t: number): number {
    return new VixPricer(model, { ...this.market, t }).price(this.type, this.strike);
  }

  private k(): number {
    return logMoneyness(this.pricer.future, this.strike);
  }
}
