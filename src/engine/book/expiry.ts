import { DAYS_PER_YEAR } from '../curves';
import { unlessInaccurate } from '../errors';
import type { Market } from '../market/types';
import type { Model } from '../models/types';
import type { ExpiryTerms } from '../pricing/strike';
import { type MarkedExpiry, SAME_TIME } from '../surface/market';
import { modelOption, type ModelSmile, modelSmile } from '../surface/modelSmile';
import type { Basis } from '../surface/types';

/** An expiry's forward and rate as they stand, before any move of spot. */
export interface ExpiryCarry {
  readonly spot: number;
  readonly forward: number;
  /** The model's own future for VIX, and `forward` for SPX. */
  readonly modelForward: number;
  readonly rate: number;
  /** The rate and dividend yield, where they are not the model's own. */
  readonly given: { readonly rate?: number; readonly dividend?: number };
  readonly basis: Basis;
}

/** One expiry of one market. Its trades share this object, and so the work on its smile. */
export class BookExpiry {
  private modelShape: ModelSmile | null | undefined;

  /**
   * @param marks null where options are priced from the model alone
   * @param beta the elasticity of its forward to SPX
   */
  constructor(
    readonly model: Model,
    readonly market: Market,
    readonly t: number,
    readonly carry: ExpiryCarry,
    readonly marks: MarkedExpiry | null,
    readonly beta: () => number,
  ) {}

  /** After its underlying has moved by the factor `move`, and `days` have passed with that and the zero rates held. */
  termsAfter(move: number, days: number): ExpiryTerms {
    const { spot, forward, rate } = this.carry;
    const left = this.t - days / DAYS_PER_YEAR;
    const t = days > 0 && left < SAME_TIME ? 0 : left;
    const rolled = t === this.t ? forward : spot * (forward / spot) ** (t / this.t);
    return { spot: move * spot, forward: move * rolled, discount: Math.exp(-rate * t), t };
  }

  /** The shape that the model gives it; null at expiry, or with no variance. */
  shape(): ModelSmile | null {
    if (this.modelShape === undefined)
      this.modelShape = this.t > 0 ? modelSmile(this.model, this.market, this.t) : null;
    return this.modelShape;
  }

  /** Black's vol at k = ln(K/F), and 0 where there is no time value. */
  volAt(k: number): number {
    const { model, market, t, marks } = this;
    if (t === 0) return 0;
    if (marks) return unlessInaccurate(() => marks.slice.totalVol(k) / Math.sqrt(t)) ?? 0;
    const { forward } = this.carry;
    const terms = { ...this.termsAfter(1, 0), market };
    const { iv } = modelOption(model, terms, forward, k < 0 ? 'P' : 'C', forward * Math.exp(k));
    return iv ?? (market === 'SPX' ? (this.shape()?.vol(k) ?? 0) : 0);
  }
}
