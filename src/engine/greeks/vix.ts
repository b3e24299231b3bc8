import type { OptionType } from '../market/types';
import { validModel } from '../models/model';
import type { Model } from '../models/types';
import type { ExpiryTerms } from '../pricing/strike';
import { type VixMarket, VixPricer } from '../pricing/vix';
import type { Slice } from '../slice';
import { POINT } from './black';
import { SMOOTH_STEP } from './difference';
import { OptionRisk } from './option';

/** With jumps in v a price rounds at about 3e-9 points, which a longer step keeps out of the slope. */
export const vixStep = (model: Model): number => (model.parameters.lambdaV > 0 ? 16 : 1) * SMOOTH_STEP;

/**
 * The risk of a VIX option in a bare model, with delta and gamma to its future, a move of which scales VIX.
 * Where the future is given, time and the parameters leave it still; otherwise they move the model's own.
 */
export class VixRisk extends OptionRisk {
  private readonly pricer: VixPricer;

  constructor(
    model: Model,
    private readonly market: VixMarket,
    type: OptionType,
    strike: number,
  ) {
    super(model, market.t, type, strike, vixStep(validModel(model)));
    this.pricer = new VixPricer(this.model, market);
  }

  protected terms(): ExpiryTerms {
    return this.pricer.terms();
  }

  protected slice(): Slice {
    return this.pricer.slice();
  }

  protected rho(): number {
    return -this.t * this.pricer.price(this.type, this.strike) * POINT;
  }

  protected valueAt(model: Model, t: number): number {
    return new VixPricer(model, { ...this.market, t }).price(this.type, this.strike);
  }
}
