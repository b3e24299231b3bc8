import { InputError } from '../errors';
import { POINT } from '../greeks/black';
import { checkNumber, type NumberRule } from '../numberRules';
import type { ExpiryTerms } from '../pricing/strike';
import { varianceSwap } from '../pricing/variance';
import type { PriceSource } from '../pricing/source';
import type { BookMarket } from './bookMarket';
import type { BookExpiry } from './expiry';
import { type Instrument, NO_SHOCK, type VolShock } from './instruments';
import { logContractVariance } from './logContract';
import type { Trade } from './types';

const VOL_POINTS: NumberRule = {
  allowed: 'in vol points, from 1 to 300 (20 is 20%)',
  accepts: (value) => value >= 1 && value <= 300,
  mistakenFor: (value) => (value > 300 ? 'a variance or an index level' : value > 0 ? 'a decimal' : undefined),
};
const REALISED_VOL: NumberRule = {
  allowed: 'a vol from 0 to 3, as a decimal (0.15 is 15%)',
  accepts: (value) => value >= 0 && value <= 3,
  mistakenFor: (value) => (value > 0 ? 'vol points' : undefined),
};

/** The years until the close of the swap's first day: negative for one that is under way, and 0 if it starts today. */
function startOf({ start, realised }: Trade, market: BookMarket): number {
  const hasRealised = typeof realised === 'number';
  const years = start && start !== market.date ? market.calendarYearsTo('start', start, 'SPX', 'SPXW') : 0;
  if (years < 0 && !hasRealised) {
    throw new InputError(`the swap began on ${start}; give the vol that it has realised since, in a column realised`);
  }
  if (realised && !start) {
    throw new InputError('the swap has a realised vol but no start; give its first day in a column start');
  }
  return years;
}

/**
 * One dollar of vega notional, which pays (σ² − K²)/(2K) with σ and K in vol points. σ² is the mean over the swap's
 * life, by calendar time, of the variance realised so far and the fair variance of the rest. A move of spot is realised
 * as one return, and days that are rolled over realise nothing: so it has an option's gamma and theta.
 */
export class VarianceSwap implements Instrument {
  private readonly strike: number;
  private readonly start: number;
  /** Realised variance × years. */
  private readonly accrued: number;
  private readonly opening: BookExpiry | null;
  private readonly fair: number;
  private readonly replicated: number;

  constructor(
    trade: Trade,
    private readonly expiry: BookExpiry,
    market: BookMarket,
  ) {
    if (trade.market === 'VIX') throw new InputError('a variance swap must be on SPX, not on VIX');
    if (trade.strike === null) throw new InputError('the variance swap has no strike');
    this.strike = checkNumber("the swap's strike", trade.strike, VOL_POINTS) * POINT;
    this.start = startOf(trade, market);
    if (this.start >= expiry.t) throw new InputError('the swap must start before it expires');
    this.accrued = Math.max(-this.start, 0) * checkNumber('realised', trade.realised ?? 0, REALISED_VOL) ** 2;
    this.opening = this.start > 0 ? market.expiryAt('SPX', this.start) : null;
    this.fair = this.fairVol(expiry.marks && market.marks ? market.marks : market.model);
    this.replicated = this.replicate(0, NO_SHOCK);
  }

  /** Of the part of its life that is still to come. */
  fairVol(source: PriceSource): number {
    return this.expiry.t > 0 ? Math.sqrt(varianceSwap(source, this.expiry.t, Math.max(this.start, 0))) : 0;
  }

  /** The fair vol moves in proportion to the log contract's on the moved smiles. */
  vol(move: number, ssr: number, shock = NO_SHOCK): number {
    if (this.replicated <= 0) return this.fair;
    return this.fair * Math.sqrt(Math.max(this.replicate(ssr * Math.log(move), shock), 0) / this.replicated);
  }

  price({ spot, discount, t }: ExpiryTerms, vol: number): number {
    const jump = this.opening ? 0 : Math.log(spot / this.expiry.carry.spot);
    const life = this.expiry.t - this.start;
    const variance = (this.accrued + jump ** 2 + Math.min(t, life) * vol ** 2) / life;
    return (discount * (variance - this.strike ** 2)) / (2 * this.strike * POINT);
  }

  slopes({ spot, discount }: ExpiryTerms): { delta: number; gamma: number } {
    const jump = Math.log(spot / this.expiry.carry.spot);
    const weight = this.opening ? 0 : discount / ((this.expiry.t - this.start) * this.strike * POINT);
    return { delta: (weight * jump) / spot, gamma: (weight * (1 - jump)) / spot ** 2 };
  }

  /** @param shift how far each K/F's vol is read along the smile as it stood */
  private replicate(shift: number, shock: VolShock): number {
    const varianceTo = (expiry: BookExpiry | null): number => {
      if (!expiry || expiry.t === 0) return 0;
      const volAt = (k: number): number => (expiry.marks ? expiry.volAt(k) : (expiry.shape()?.vol(k) ?? 0));
      const shocked = (k: number): number => shock(expiry, volAt(k + shift), k + shift);
      return logContractVariance(shocked, expiry.t, volAt(0) * Math.sqrt(expiry.t));
    };
    return varianceTo(this.expiry) - varianceTo(this.opening);
  }
}
