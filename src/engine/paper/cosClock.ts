import Complex from 'complex.js';
import { AccuracyError, InputError } from '../errors';
import { MutableComplex } from '../math/mutableComplex';
import type { Rule } from '../math/quadrature';
import { meanBusinessTime } from '../processes/moments';
import { clockTransform, hasClockJumps } from '../processes/timeChange/transform';
import type { OuterClock } from '../processes/types';

export const MOST_CLOCK_TERMS = 2 ** 19;
/** With jumps in v each term takes a differential equation. */
const MOST_CLOCK_TERMS_WITH_JUMPS = 2 ** 15;
/** The mass left outside the range on each side, and the size of the last term kept. */
const NEGLECTED = 1e-9;
const LAST_TERM = 1e-8;
/** A range narrower than this share of its end is one point. */
const STILL = 1e-5;

/** The integral over business time in the CTC-COS formula, as a rule of any number of nodes. */
export type ClockRule = (nodes: number) => Rule;

function stillAt(time: number): ClockRule {
  return () => ({ nodes: Float64Array.of(time), weights: Float64Array.of(1) });
}

/**
 * The density of V(t) by the paper's second cosine expansion,
 *
 *     f(v) = 2/(c − c₀) · Σ′ Re{φ_V(l·π/(c − c₀))·e^(−i·l·π·c₀/(c − c₀))} · cos(l·π·(v − c₀)/(c − c₀)),   l < M.
 *
 * The paper has c₀ = 0 and spaces its nodes evenly. Here both ends are Chernoff's bounds, from V's cumulant function,
 * and the nodes are even in x, with ln(v/mean) = width·sinh x, so that a narrow density and one that spans decades both
 * take few.
 *
 * @param upper the paper's c, in years of business time
 * @param terms the paper's M
 */
export function clockRule(outer: OuterClock | null, t: number, upper?: number, terms?: number): ClockRule {
  const mean = meanBusinessTime(outer, t);
  if (!outer || mean === 0 || (outer.sigmaV === 0 && !hasClockJumps(outer))) return stillAt(mean);

  const [transform, value] = [clockTransform(outer), new MutableComplex()];
  const logTransform = (re: number, im: number): Complex => {
    transform(re, im).at(t, value);
    return new Complex(value.re, value.im);
  };
  /** P(V is past v) ≤ exp(K(z) − z·v) for every z on that side, with K the cumulant function. */
  const end = (side: 1 | -1): number => {
    let best = Infinity;
    for (let size = 1e-4 / mean; size < 1e12 / mean; size *= 1.5) {
      const bound = (logTransform(side * size, 0).re - Math.log(NEGLECTED)) / size;
      if (!(bound < best)) break;
      best = bound;
    }
    return side * best;
  };
  const c0 = Math.max(end(-1), 1e-9 * mean);
  const c = upper ?? end(1);
  if (upper !== undefined && !(c > c0 && c < Infinity)) {
    throw new InputError(
      `clockUpper is ${c}; it must be above ${c0.toPrecision(3)}, the least business time to expiry`,
    );
  }
  if (upper === undefined && c - c0 < STILL * c) return stillAt(mean);

  const coefficient = (l: number): Complex => {
    const frequency = (l * Math.PI) / (c - c0);
    return logTransform(0, frequency)
      .sub(0, frequency * c0)
      .exp();
  };
  let M = terms ?? 16;
  while (terms === undefined && !(c < Infinity && coefficient(M).abs() < LAST_TERM)) {
    M = Math.ceil(M * 1.25);
    if (M > (hasClockJumps(outer) ? MOST_CLOCK_TERMS_WITH_JUMPS : MOST_CLOCK_TERMS)) {
      throw new AccuracyError("method=cos needs too many terms for this clock's distribution; use method=fourier");
    }
  }
  const coefficients = Float64Array.from({ length: M }, (_, l) => (l === 0 ? 0.5 : coefficient(l).re));

  /** The cosines come from rotating a unit vector, which stays accurate at small angles. */
  const density = (v: number): number => {
    const { re: stepCos, im: stepSin } = new Complex({ abs: 1, arg: (Math.PI * (v - c0)) / (c - c0) });
    let [sum, cos, sin] = [0, 1, 0];
    for (let l = 0; l < M; l++) {
      sum += coefficients[l] * cos;
      const next = cos * stepCos - sin * stepSin;
      sin = sin * stepCos + cos * stepSin;
      cos = next;
    }
    return (2 * sum) / (c - c0);
  };

  const width = Math.log(mean / c0) / 3;
  const [first, last] = [c0, c].map((v) => Math.asinh(Math.log(v / mean) / width));
  return (count) => {
    const step = (last - first) / count;
    const xs = Float64Array.from({ length: count }, (_, q) => first + (q + 0.5) * step);
    const nodes = xs.map((x) => mean * Math.exp(width * Math.sinh(x)));
    return { nodes, weights: nodes.map((v, q) => density(v) * v * width * Math.cosh(xs[q]) * step) };
  };
}
