import type { Rule } from '../../math/quadrature';
import { dot } from '../../math/vectors';

/**
 * Functions of s, orthonormal under a distribution of V, of which the nth is a sum of the first n + 1 of these
 * exponentials.
 */
export interface ExponentialBasis {
  /** The first is 0. */
  readonly rates: number[];
  /** For each function, its coefficient of each e^(−rate·(s − start)). */
  readonly coefficients: number[][];
  readonly start: number;
}

interface Candidate {
  readonly rate: number;
  /** What the basis so far leaves of the exponential, as √weight·value at each node. */
  readonly values: Float64Array;
  /** The same as a sum of the basis's exponentials, less its own. */
  readonly coefficients: number[];
  /** The norm of the exponential itself. */
  readonly size: number;
}

const RATE_RATIO = 1.4;
/** The basis is chosen to fit the powers of ln s, in deviations, with each worth this much of the one before. */
const DECAY = 0.5;
const POWERS = 10;

function targetsOf({ nodes, weights }: Rule): Float64Array[] {
  const logs = nodes.map(Math.log);
  const mean = dot(weights, logs);
  const squares = logs.map((log) => (log - mean) ** 2);
  const deviation = Math.sqrt(dot(weights, squares));
  const targets = [weights.map(Math.sqrt)];
  for (let power = 1; power <= POWERS; power++) {
    targets.push(targets[power - 1].map((value, m) => (value * DECAY * (logs[m] - mean)) / (deviation * power)));
  }
  return targets.slice(1);
}

function candidatesOf({ nodes, weights }: Rule): Candidate[] {
  const start = nodes[0];
  const rates = [0];
  for (let rate = 0.05 / (nodes[nodes.length - 1] - start); rate < 30 / (nodes[1] - start); rate *= RATE_RATIO) {
    rates.push(rate);
    const decays = nodes.map((s) => Math.exp(-rate * (s - start)));
    const squares = nodes.map((s) => Math.exp(-2 * rate * (s - start)));
    // Further rates see only the far lower tail of V.
    if (dot(weights, decays) ** 2 < 1e-3 * dot(weights, squares)) break;
  }
  return rates.map((rate) => {
    const values = nodes.map((s, m) => Math.sqrt(weights[m]) * Math.exp(-rate * (s - start)));
    return { rate, values, coefficients: [], size: Math.sqrt(dot(values, values)) };
  });
}

/**
 * Up to `count` functions, by Gram-Schmidt. Each takes the exponential that does most to fit the smooth functions of
 * ln s, among those that leave it well conditioned.
 * @param largestGain the most by which a function may magnify the relative errors in the means of its exponentials
 */
export function exponentialBasis(rule: Rule, count: number, largestGain: number): ExponentialBasis {
  const targets = targetsOf(rule);
  const candidates = candidatesOf(rule);
  const chosen: Candidate[] = [];
  const coefficients: number[][] = [];
  const merit = ({ values, coefficients: own, size }: Candidate): number => {
    const squared = dot(values, values);
    const gain = own.reduce((sum, coefficient, n) => sum + Math.abs(coefficient) * chosen[n].size, size);
    if (!(gain < largestGain * Math.sqrt(squared))) return 0;
    return targets.reduce((sum, target) => sum + dot(target, values) ** 2, 0) / squared;
  };
  for (let best = 0; best >= 0 && chosen.length < count;) {
    const [next] = candidates.splice(best, 1);
    const norm = Math.sqrt(dot(next.values, next.values));
    const unit = next.values.map((value) => value / norm);
    const own = [...next.coefficients, 1].map((coefficient) => coefficient / norm);
    const remove = (values: Float64Array): number => {
      const share = dot(values, unit);
      for (let m = 0; m < unit.length; m++) values[m] -= share * unit[m];
      return share;
    };
    targets.forEach(remove);
    for (const candidate of candidates) {
      const share = remove(candidate.values);
      own.forEach(
        (coefficient, n) => (candidate.coefficients[n] = (candidate.coefficients[n] ?? 0) - share * coefficient),
      );
    }
    chosen.push(next);
    coefficients.push(own);
    const merits = candidates.map(merit);
    best = merits.findIndex((value) => value > 0 && value === Math.max(...merits));
  }
  return { rates: chosen.map(({ rate }) => rate), coefficients, start: rule.nodes[0] };
}
