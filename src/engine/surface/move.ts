/** How a smile moves with its forward. k is ln(K/F), s is vol·√t, and d₁ and d₂ are Black's. */
import { outOfTheMoneyPrice } from '../math/black';
import { normalCdf, normalPdf } from '../math/normal';
import type { NumberRule } from '../numberRules';
import type { Slice } from '../slice';

export const SSR: NumberRule = {
  allowed: 'a number from 0 to 3 (1 keeps the vol of each strike, and 0 that of each K/F)',
  accepts: (value) => value >= 0 && value <= 3,
};

/** s at one strike, and its first two derivatives in k. */
export interface SmilePoint {
  readonly totalVol: number;
  readonly slope: number;
  readonly curvature: number;
}

/**
 * Solves for s′ and s″ in P(X < k) = N(−d₂) + φ(d₂)·s′ and density = φ(d₂)·[(1 + d₁s′)(1 + d₂s′)/s + s″] (Gatheral,
 * "The Volatility Surface", chapter 1).
 */
export function smileAt(slice: Slice, k: number): SmilePoint {
  const s = slice.totalVol(k);
  const d2 = -k / s - s / 2;
  // So far out that Black's vega underflows, the smile's shape moves no price.
  if (normalPdf(d2) < 1e-300) return { totalVol: s, slope: 0, curvature: 0 };
  const slope = (k < 0 ? slice.below(k) - normalCdf(-d2) : normalCdf(d2) - slice.above(k)) / normalPdf(d2);
  const curvature = slice.density(k) / normalPdf(d2) - ((1 + (d2 + s) * slope) * (1 + d2 * slope)) / s;
  return { totalVol: s, slope, curvature };
}

/**
 * The slice once its forward has moved, by the skew stickiness ratio:
 * vol after (K) = vol before (K·(F before / F after)^(1 − ssr)). Unless ssr is 0, a large move can leave arbitrage.
 */
export function movedSlice(slice: Slice, forward: number, ssr: number): Slice {
  if (forward === slice.forward) return slice;
  const shift = ssr * Math.log(forward / slice.forward);
  const terms = (k: number): SmilePoint & { d2: number } => {
    const point = smileAt(slice, k + shift);
    return { ...point, d2: -k / point.totalVol - point.totalVol / 2 };
  };
  const beyond = (k: number, side: 1 | -1): number => {
    if (shift === 0) return side > 0 ? slice.above(k) : slice.below(k);
    const { d2, slope } = terms(k);
    return normalCdf(side * d2) - side * normalPdf(d2) * slope;
  };
  return {
    forward,
    outOfTheMoney: (k) => (shift === 0 ? slice.outOfTheMoney(k) : outOfTheMoneyPrice(k, slice.totalVol(k + shift))),
    totalVol: (k) => slice.totalVol(k + shift),
    below: (k) => beyond(k, -1),
    above: (k) => beyond(k, 1),
    density(k) {
      if (shift === 0) return slice.density(k);
      const { totalVol: s, slope, curvature, d2 } = terms(k);
      return normalPdf(d2) * (((1 + (d2 + s) * slope) * (1 + d2 * slope)) / s + curvature);
    },
  };
}
