/**
 * A square-root process at a fixed time is scale·Gamma(shape + N), with N Poisson: a non-central chi-square. Given its
 * value, N has the Bessel distribution, in which P(n) is proportional to qⁿ/(n!·Γ(shape + n)) and q = intensity·value/scale.
 */
import { logGamma, relativeExp } from './special';

export interface ChiSquare {
  readonly scale: number;
  readonly shape: number;
  /** The mean of N. */
  readonly intensity: number;
}

/** The distribution at time t of dx = (inflow − speed·x) dt + √(variance·x) dB. The variance is above 0. */
export function chiSquareOf(start: number, inflow: number, speed: number, variance: number, t: number): ChiSquare {
  const scale = (variance / 2) * t * relativeExp(-speed * t);
  return { scale, shape: (2 * inflow) / variance, intensity: (start * Math.exp(-speed * t)) / scale };
}

/** The Bessel distribution of N at one value, and the density there. */
export interface ChiSquarePoint {
  /** ln of the density of value/scale. */
  readonly logDensity: number;
  /** The first three cumulants of N. */
  readonly mean: number;
  readonly variance: number;
  readonly third: number;
}

/** From this √(order² + 4q) on, three terms of Debye's expansion are good to 1e-8. */
const DEBYE_RADIUS = 70;

/** Debye's uniform expansion of ln I (DLMF 10.41.3), and its derivatives in ln q. */
function debyePoint({ shape, intensity }: ChiSquare, x: number, radius: number): ChiSquarePoint {
  const order = shape - 1;
  const p = (order / radius) ** 2;
  const u1 = (3 - 5 * p) / 24;
  const u2 = (81 + p * (-462 + 385 * p)) / 1152;
  const u3 = (30375 + p * (-369603 + p * (765765 - 425425 * p))) / 414720;
  const series = 1 + (u1 + (u2 + u3 / radius) / radius) / radius;
  const count = (2 * intensity * x) / (radius + order);
  const total = count + order;
  // The exponent is written as two divergences, so that nothing large cancels in a narrow distribution.
  const exponent = -divergence(count, intensity) - divergence(total, x);
  const share = 1 - p;
  return {
    logDensity: exponent + Math.log(series / Math.sqrt(2 * Math.PI * radius)),
    mean: count - share / 4 + (share * (5 * p - 1)) / (16 * radius),
    variance: (share * (radius - p)) / 4,
    third: (share * radius * (1 + p)) / 8,
  };
}

/** a·ln(a/b) − a + b. */
function divergence(a: number, b: number): number {
  return a === 0 ? b : a * Math.log1p((a - b) / b) - (a - b);
}

/** The distribution at value = scale·x, for x above 0. */
export function chiSquareAt(distribution: ChiSquare, x: number): ChiSquarePoint {
  const { shape, intensity } = distribution;
  const q = intensity * x;
  const radius = Math.sqrt((shape - 1) ** 2 + 4 * q);
  if (radius > DEBYE_RADIUS) return debyePoint(distribution, x, radius);
  // Terms are scaled by Γ(shape + 1), so that a shape of 0 needs no case of its own.
  let sum = shape;
  let first = 0;
  let second = 0;
  let third = 0;
  for (let n = 1, term = q; term > 1e-13 * sum; n++) {
    sum += term;
    first += n * term;
    second += n * n * term;
    third += n * n * n * term;
    term *= q / ((n + 1) * (shape + n));
  }
  const mean = first / sum;
  const variance = second / sum - mean * mean;
  return {
    logDensity: (shape - 1) * Math.log(x) - x - intensity + Math.log(sum) - logGamma(shape + 1),
    mean,
    variance,
    third: third / sum - mean * (3 * variance + mean * mean),
  };
}

/** The Bessel distribution's probabilities of N = 0, 1, … at value = scale·x, up to where they fall under `tail`. */
export function besselProbabilities({ shape, intensity }: ChiSquare, x: number, tail: number): number[] {
  const q = intensity * x;
  if (q === 0) return [1];
  const terms = [shape];
  let sum = shape;
  for (let n = 1, term = q; term > tail * sum; n++) {
    terms.push(term);
    sum += term;
    term *= q / ((n + 1) * (shape + n));
  }
  return terms.map((term) => term / sum);
}
