import { gamma, relativeExp } from '../math/special';
import type { Jumps } from './types';

/**
 * ((1 + x)^Y − 1 − Y·x) / (Y·(Y − 1)) for real x ≥ −1, in a form that is smooth at Y = 0 and Y = 1 and does not cancel
 * at small x.
 */
function compensatedPower(x: number, Y: number): number {
  if (Math.abs(x) < 0.1) {
    let term = (x * x) / 2;
    let sum = term;
    for (let n = 2; Math.abs(term) > 1e-17 * sum; n++) {
      term *= (x * (Y - n)) / (n + 1);
      sum += term;
    }
    return sum;
  }
  if (x === -1) return Y > 0 ? 1 / Y : Infinity;
  const log = Math.log1p(x);
  return Y > 0.5 ? ((1 + x) * log * relativeExp((Y - 1) * log) - x) / Y : (log * relativeExp(Y * log) - x) / (Y - 1);
}

/**
 * The compensated exponent of one side of the jumps, ∫₀^∞ (e^(−zx) − 1 + zx)·C·e^(−λx)/x^(1+Y) dx, for real z ≥ −λ.
 * @param tempering λ: G for the falls, M for the rises
 */
export function sideExponent({ C, Y }: Omit<Jumps, 'M'>, tempering: number, z: number): number {
  return C * gamma(2 - Y) * tempering ** Y * compensatedPower(z / tempering, Y);
}

/** ln E e^J(1) − E J(1): what the jumps add to the drift that makes e^L a martingale. */
export function jumpConvexity(jumps: Jumps): number {
  return sideExponent(jumps, jumps.G, 1) + sideExponent(jumps, jumps.M, -1);
}

/** The variance of J(1): C·Γ(2−Y)·(G^(Y−2) + M^(Y−2)). */
export function jumpVariance({ C, G, M, Y }: Jumps): number {
  return C * gamma(2 - Y) * (G ** (Y - 2) + M ** (Y - 2));
}

/** E Ju(1) = C·Γ(1−Y)·G^(Y−1), continued past its pole at Y = 1, where it turns negative. */
export function meanFall({ C, G, Y }: Jumps): number {
  return (C * gamma(2 - Y) * G ** (Y - 1)) / (1 - Y);
}

/**
 * ∫ (a·x − ln(1 + a·x)) over the density of the falls x. By Frullani's integral that is ∫ e^(−r)·h(a·r) dr/r, with h
 * their compensated exponent; the trapezoid rule in ln r gives it to 1e-14.
 */
export function jumpConcavity(jumps: Omit<Jumps, 'M'>, a: number): number {
  const step = 0.25;
  let sum = 0;
  for (let logR = Math.min(0, Math.log(jumps.G / a)) - 18; logR < 4; logR += step) {
    const r = Math.exp(logR);
    sum += Math.exp(-r) * sideExponent(jumps, jumps.G, a * r);
  }
  return step * sum;
}
