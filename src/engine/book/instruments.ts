/** What a position can be. Each gives the price of one unit, in its contract's own points. */
import { blackGreeks } from '../greeks/black';
import type { OptionType } from '../market/types';
import { priceOfVol } from '../market/vols';
import { logMoneyness } from '../math/black';
import { normalPdf } from '../math/normal';
import type { ExpiryTerms } from '../pricing/strike';
import type { BookExpiry } from './expiry';

/** A change to the vol at k = ln(K/F) of an expiry. */
export type VolShock = (expiry: BookExpiry, vol: number, k: number) => number;
export const NO_SHOCK: VolShock = (_, vol) => vol;

export interface Instrument {
  /** Its own vol, once its underlying has moved by this factor under the skew stickiness ratio. */
  vol(move: number, ssr: number, shock?: VolShock): number;
  price(terms: ExpiryTerms, vol: number): number;
  /** The first two derivatives of `price` in spot, with the vol held. */
  slopes(terms: ExpiryTerms, vol: number): { delta: number; gamma: number };
}

export const FUTURE: Instrument = {
  vol: () => 0,
  price: ({ forward }) => forward,
  slopes: ({ spot, forward }) => ({ delta: forward / spot, gamma: 0 }),
};

export class Option implements Instrument {
  /** @param forward its contract's, before any move */
  constructor(
    readonly type: OptionType,
    readonly strike: number,
    private readonly expiry: BookExpiry,
    private readonly forward: number,
  ) {}

  /** Where its vol lies on the smile as it stood: ln(K/F) − (1 − ssr)·ln(move). */
  placeOnSmile(move: number, ssr: number): number {
    return logMoneyness(this.forward * move ** (1 - ssr), this.strike);
  }

  vol(move: number, ssr: number, shock = NO_SHOCK): number {
    const k = this.placeOnSmile(move, ssr);
    return shock(this.expiry, this.expiry.volAt(k), k);
  }

  price(terms: ExpiryTerms, vol: number): number {
    return priceOfVol(terms, this.type, this.strike, vol);
  }

  slopes(terms: ExpiryTerms, vol: number): { delta: number; gamma: number } {
    const { spot, forward, discount, t } = terms;
    const totalVol = vol * Math.sqrt(t);
    const d1 = totalVol / 2 - logMoneyness(forward, this.strike) / totalVol;
    return {
      delta: blackGreeks({ ...terms, type: this.type, strike: this.strike, vol }).blackDelta,
      gamma: totalVol > 0 ? (discount * forward * normalPdf(d1)) / (totalVol * spot ** 2) : 0,
    };
  }
}
