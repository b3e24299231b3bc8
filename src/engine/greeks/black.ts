import { logMoneyness } from '../math/black';
import { normalCdf, normalPdf } from '../math/normal';
import type { OptionType } from '../market/types';
import type { ExpiryTerms } from '../pricing/strike';

/** An option in Black's model. */
export interface OptionAtVol extends ExpiryTerms {
  readonly type: OptionType;
  readonly strike: number;
  readonly vol: number;
}

export interface BlackGreeks {
  readonly blackDelta: number;
  /** The change in price per vol point. */
  readonly vega: number;
  /** The change in `blackDelta` per vol point. */
  readonly vanna: number;
  /** The change in `vega` per vol point. */
  readonly volga: number;
}

export const POINT = 0.01;

/** At no time or no vol, delta is the payoff's slope, halved at the money, and the others are 0. */
export function blackGreeks({ type, spot, forward, discount, strike, t, vol }: OptionAtVol): BlackGreeks {
  const sign = type === 'C' ? 1 : -1;
  const carry = (discount * forward) / spot;
  const totalVol = vol * Math.sqrt(t);
  if (totalVol === 0) {
    return { blackDelta: (carry * (sign + Math.sign(forward - strike))) / 2, vega: 0, vanna: 0, volga: 0 };
  }
  const d1 = totalVol / 2 - logMoneyness(forward, strike) / totalVol;
  const d2 = d1 - totalVol;
  const vega = discount * forward * Math.sqrt(t) * normalPdf(d1) * POINT;
  return {
    blackDelta: sign * carry * normalCdf(sign * d1),
    vega,
    vanna: (-carry * normalPdf(d1) * d2 * POINT) / vol,
    volga: (vega * d1 * d2 * POINT) / vol,
  };
}
