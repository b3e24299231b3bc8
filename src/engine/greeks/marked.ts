import { DAYS_PER_YEAR } from '../curves';
import type { Market, OptionType } from '../market/types';
import { blackPrice, logMoneyness, outOfTheMoneyTotalVol } from '../math/black';
import { normalPdf } from '../math/normal';
import { vixSlice } from '../methods/slices';
import type { Model } from '../models/types';
import type { PriceSource } from '../pricing/source';
import { type SpxMarket, SpxPricer } from '../pricing/spx';
import type { ExpiryTerms } from '../pricing/strike';
import { type VixMarket, VixPricer } from '../pricing/vix';
import type { Slice } from '../slice';
import { MarkedMarket } from '../surface/market';
import { modelSmile } from '../surface/modelSmile';
import { smileAt, type SmilePoint } from '../surface/move';
import { blackGreeks, type BlackGreeks, type OptionAtVol, POINT } from './black';
import { OptionRisk } from './option';
import { nearbySlice } from './slices';
import { SpxRisk } from './spx';
import { VixRisk, vixStep } from './vix';

export interface MarkedGreeks extends BlackGreeks {
  readonly price: number;
  readonly vol: number;
  readonly delta: number;
  readonly gamma: number;
  readonly theta: number;
}

/**
 * An option's price and Greeks from its smile alone, for t > 0. As ln F rises by y, its total vol s becomes that of the
 * smile at k + (ssr − 1)·y, and delta and gamma are the derivatives of Black's price along that path. Theta is the price
 * a calendar day later less today's, with the vol, `spot` and the zero rates held.
 */
export function markedGreeks(option: Omit<OptionAtVol, 'vol'>, smile: SmilePoint, ssr: number): MarkedGreeks {
  const { type, spot, forward, discount, strike, t } = option;
  const s = smile.totalVol;
  const [slope, curvature] = [(ssr - 1) * smile.slope, (ssr - 1) ** 2 * smile.curvature];
  const d1 = s / 2 - logMoneyness(forward, strike) / s;
  const weight = (normalPdf(d1) * discount * forward) / spot;
  const vol = s / Math.sqrt(t);
  const black = blackGreeks({ ...option, vol });
  const priceWith = (share: number): number =>
    discount ** share * blackPrice(type, forward * (spot / forward) ** (1 - share), strike, s * Math.sqrt(share));
  const price = priceWith(1);
  return {
    ...black,
    price,
    vol,
    delta: black.blackDelta + weight * slope,
    gamma: (weight * (((1 - d1 * slope) * (1 - (d1 - s) * slope)) / s + curvature)) / spot,
    theta: priceWith(Math.max(0, 1 - 1 / (t * DAYS_PER_YEAR))) - price,
  };
}

/** What differs between an option on SPX and one on VIX. */
interface Underlying {
  readonly market: Market;
  readonly step?: number;
  /** The forward's change, relative to itself, per unit of rate·t. */
  readonly rateExposure: number;
  /** Its ratio to today's at a nearby model. */
  forwardRatio(model: Model): number;
  sliceOf(model: Model): Slice;
}

/**
 * The risk of an option on a market's marks. Only `modelVega` and the sensitivities depend on the model: for those, the
 * option's vol and a VIX future keep their ratios to the model's.
 */
class MarkedRisk extends OptionRisk {
  private greeks: MarkedGreeks | undefined = undefined;

  constructor(
    private readonly marks: MarkedMarket,
    private readonly pricer: SpxPricer | VixPricer,
    private readonly underlying: Underlying,
    type: OptionType,
    strike: number,
  ) {
    super(marks.model, pricer.terms().t, type, strike, underlying.step);
  }

  protected terms(): ExpiryTerms {
    return this.pricer.terms();
  }

  protected slice(): Slice {
    return this.pricer.slice();
  }

  protected override delta(): number {
    return this.own().delta;
  }

  protected override gamma(): number {
    return this.own().gamma;
  }

  protected override theta(): number {
    return this.own().theta;
  }

  protected rho(): number {
    const { delta, price } = this.own();
    return this.t * POINT * (this.underlying.rateExposure * this.terms().spot * delta - price);
  }

  /** The change from the mark, to first order, which is all that a derivative needs. */
  protected valueAt(model: Model): number {
    const { underlying, t } = this;
    const move = this.terms().spot * (underlying.forwardRatio(model) - 1);
    if (t === 0) return move * this.greek('delta');
    const { delta, vega, vol } = this.own();
    const k = modelSmile(this.model, underlying.market, t)?.clamp(this.k());
    const volOf = (own: Model): number =>
      k === undefined ? 1 : outOfTheMoneyTotalVol(k, underlying.sliceOf(own).outOfTheMoney(k));
    return delta * move + ((vega * vol) / POINT) * (volOf(model) / volOf(this.model) - 1);
  }

  private own(): MarkedGreeks {
    const option = { ...this.terms(), type: this.type, strike: this.strike };
    return (this.greeks ??= markedGreeks(option, smileAt(this.slice(), this.k()), this.marks.ssr));
  }
}

/** The risk of an SPX option, on a bare model or on a market. */
export function spxRisk(source: PriceSource, market: SpxMarket, type: OptionType, strike: number): OptionRisk {
  if (!(source instanceof MarkedMarket)) return new SpxRisk(source, market, type, strike);
  const underlying: Underlying = {
    market: 'SPX',
    rateExposure: 1,
    forwardRatio: () => 1,
    sliceOf: (model) => nearbySlice(source.model, market.t, model, market.t),
  };
  return new MarkedRisk(source, new SpxPricer(source, market), underlying, type, strike);
}

/** The risk of a VIX option, on a bare model or on a market, with delta and gamma to its future. */
export function vixRisk(source: PriceSource, market: VixMarket, type: OptionType, strike: number): OptionRisk {
  if (!(source instanceof MarkedMarket)) return new VixRisk(source, market, type, strike);
  const sliceOf = (model: Model): Slice => vixSlice(model, market.t);
  const underlying: Underlying = {
    market: 'VIX',
    step: vixStep(source.model),
    rateExposure: 0,
    forwardRatio: (model) => (market.future === undefined ? sliceOf(model).forward / sliceOf(source.model).forward : 1),
    sliceOf,
  };
  return new MarkedRisk(source, new VixPricer(source, market), underlying, type, strike);
}
