import type { Resolution, BatchPricer, BatchExpiry } from '../batchPricer';
import { integratedShift, type Knot } from '../curves';
import { unlessInaccurate } from '../errors';
import { totalVega } from '../math/black';
import { dynamicsOf } from '../models/model';
import type { Model } from '../models/types';
import type { Dynamics } from '../processes/types';
import { createSpxBatchPricer } from '../spx/batchPricer';
import { createVixBatchPricer } from '../vix/batchPricer';
import { flooredTotalVol, PRICE_FLOORS } from './objective';
import type { ThinExpiry } from './quoteAggregation';
import { shiftWindow } from './shiftKnots';
import type { ThinGrid } from './thinning';

/** The variance added to every knot of the shift for its derivative. */
const SHIFT_BUMP = 1e-6;

/** Prices per unit forward under these are a batch pricer's own error, whose wild vols would trap a descent. */
const NOISE_FLOORS: Readonly<Record<Resolution, number>> = { coarse: 5e-8, fine: 1e-10 };

function batchExpiry({ t, forward, moneyness }: ThinExpiry): BatchExpiry {
  return { t, forward, strikes: Float64Array.from(moneyness, (k) => forward * Math.exp(k)) };
}

function shiftOf({ shift }: Model, valueOf: (knot: Knot) => number): Knot[] {
  return shift.map((knot) => ({ days: knot.days, value: valueOf(knot) }));
}

/** A coarse pricer gives up sooner than a fine one, and its refusals must not be walls to a descent. */
function withFallback(pricerAt: (resolution: Resolution) => BatchPricer, resolution: Resolution): BatchPricer {
  const first = pricerAt(resolution);
  if (resolution === 'fine') return first;
  let fine: BatchPricer | undefined;
  let current = first;
  return {
    price(dynamics, out) {
      current = unlessInaccurate(() => first.price(dynamics, out)) === null ? (fine ??= pricerAt('fine')) : first;
      if (current !== first) current.price(dynamics, out);
    },
    priceAndJacobian: (...given) => current.priceAndJacobian(...given),
  };
}

/** The values of a thin grid under a model, vols then futures, and their derivatives. */
export class GridPricer {
  private readonly parts: { pricer: BatchPricer; from: number; to: number }[] = [];
  /** The expiry of each value. */
  private readonly owners: ThinExpiry[];
  /** ln(K/F) of each option. */
  private readonly moneyness: number[];
  private readonly prices: Float64Array;
  /** Of each value in its price. */
  private readonly slopes: Float64Array;
  private readonly noiseFloor: number;
  private priced: { model: Model; dynamics: Dynamics } | null = null;

  constructor({ expiries, resolution, conventions }: ThinGrid) {
    const spx = expiries.filter(({ market }) => market === 'SPX');
    const vix = expiries.filter(({ market }) => market === 'VIX');
    this.noiseFloor = NOISE_FLOORS[resolution];
    this.moneyness = expiries.flatMap((expiry) => expiry.moneyness);
    this.owners = [...expiries.flatMap((expiry) => expiry.moneyness.map(() => expiry)), ...vix];
    this.prices = new Float64Array(this.owners.length);
    this.slopes = new Float64Array(this.owners.length).fill(1);
    const split = spx.reduce((count, expiry) => count + expiry.moneyness.length, 0);
    const strikes = conventions === 'paper' ? 'relative' : 'absolute';
    const spxAt = (own: Resolution): BatchPricer => createSpxBatchPricer(spx.map(batchExpiry), own);
    const vixAt = (own: Resolution): BatchPricer => createVixBatchPricer(vix.map(batchExpiry), own, strikes);
    if (spx.length > 0) this.parts.push({ pricer: withFallback(spxAt, resolution), from: 0, to: split });
    if (vix.length > 0)
      this.parts.push({ pricer: withFallback(vixAt, resolution), from: split, to: this.owners.length });
  }

  /** `null` where the model is beyond the batch pricers. */
  values(model: Model): Float64Array | null {
    const dynamics = dynamicsOf(model);
    const isPriced = unlessInaccurate(() => {
      for (const { pricer, from, to } of this.parts) pricer.price(dynamics, this.prices.subarray(from, to));
      return this.prices.every(Number.isFinite);
    });
    this.priced = isPriced ? { model, dynamics } : null;
    if (!this.priced) return null;
    const values = this.prices.slice();
    this.moneyness.forEach((k, i) => {
      const { market, t } = this.owners[i];
      const [price, floor] = [this.prices[i], Math.max(PRICE_FLOORS[market], this.noiseFloor)];
      const totalVol = flooredTotalVol(market, k, price, floor);
      values[i] = totalVol / Math.sqrt(t);
      this.slopes[i] = price / (Math.sqrt(t * (price * price + floor * floor)) * totalVega(k, totalVol));
    });
    return values;
  }

  /**
   * The values' first-order changes from `model` towards each of `bumped`, a tiny step away: changes of price over vega.
   * A change is `null` where its step cannot be priced.
   * @param withKnots whether the derivatives by each knot of the shift are wanted too
   */
  changes(
    model: Model,
    bumped: readonly Model[],
    withKnots: boolean,
  ): { toBumped: (Float64Array | null)[]; byKnot: Float64Array[] } | null {
    if (this.priced?.model !== model) this.values(model);
    if (!this.priced) return null;
    const { dynamics } = this.priced;
    const nearby = bumped.map((other) => dynamicsOf(other));
    if (withKnots) nearby.push({ ...dynamics, shift: shiftOf(model, ({ value }) => value + SHIFT_BUMP) });
    const columns = nearby.map(() => new Float64Array(this.prices.length));
    const isPriced = unlessInaccurate(() => {
      for (const { pricer, from, to } of this.parts) {
        const own = columns.map((column) => column.subarray(from, to));
        pricer.priceAndJacobian(dynamics, nearby, this.prices.subarray(from, to), own);
      }
      return true;
    });
    if (!isPriced) return null;
    const toBumped = columns.map((column) => {
      for (let i = 0; i < column.length; i++) column[i] *= this.slopes[i];
      return column.every(Number.isFinite) ? column : null;
    });
    if (!withKnots) return { toBumped, byKnot: [] };
    const byMean = toBumped.pop();
    return byMean ? { toBumped, byKnot: this.knotDerivatives(model, byMean) } : null;
  }

  /** One bump of all knots gives the derivative by each, since an expiry reads only the shift's mean over one window. */
  private knotDerivatives(model: Model, changes: Float64Array): Float64Array[] {
    return model.shift.map((own) => {
      const unit = shiftOf(model, (knot) => Number(knot === own));
      return changes.map((change, i) => {
        const [from, to] = shiftWindow(this.owners[i]);
        return ((change / SHIFT_BUMP) * (integratedShift(unit, to) - integratedShift(unit, from))) / (to - from);
      });
    });
  }
}
