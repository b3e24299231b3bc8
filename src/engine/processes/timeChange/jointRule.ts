import { combined, listOf } from '../../math/vectors';
import type { OuterClock } from '../types';
import type { ClockDistribution } from './distribution';

/** A quadrature rule for business time V(t) and the outer activity rate v(t) together. */
export interface JointRule {
  /** Rising values of V(t). */
  readonly times: readonly number[];
  /** Of v(t): a smooth, rising function of their index. The first may stand for all that lies under the second. */
  readonly v: readonly number[];
  /** For each time, a weight for each v. All add up to 1, and some may be negative. */
  readonly weights: readonly (readonly number[])[];
}

/** What VIX asks of a lattice in v. */
export interface ActivityNeeds {
  /** The v that would double VIX² from its value at v = 0, were it linear: the scale on which small v matters. */
  readonly doubling: number;
  /** How far VIX moves with V(t) at a given v(t), as a share of how far it moves with u and v. */
  readonly motion: number;
  /** The step in v, in deviations. */
  readonly step: number;
}

/** The joint distribution of V(t) and v(t), as a sequence of ever finer rules that are numbered by level. */
export interface JointClock {
  readonly time: ClockDistribution;
  at(level: number): JointRule;
  /** A slightly different clock on the same lattice, so that their difference is smooth. */
  nearby(outer: OuterClock): JointClock;
}

/** The first level with at least this many times, or the last. */
export function levelWith({ time }: JointClock, count: number): number {
  let level = Math.min(count, 6, time.levels) - 1;
  while (level < time.levels - 1 && time.rule(level).nodes.length < count) level++;
  return level;
}

/** Past this many times a Gauss rule has no advantage over the plain grid. */
export const MAX_GAUSS_TIMES = 13;

/**
 * Moves probabilities from the times `from` to the few times `to`, by Lagrange's polynomials in ln s. At a given v, VIX
 * depends on s only through the distribution of u, which mostly changes little.
 */
function interpolated(joint: readonly number[][], from: Float64Array, to: Float64Array): number[][] {
  const [source, target] = [listOf(from, Math.log), listOf(to, Math.log)];
  const result: number[][] = [];
  for (let k = 0; k < target.length; k++) {
    const factors: number[] = [];
    for (let m = 0; m < source.length; m++) {
      let factor = 1;
      for (let n = 0; n < target.length; n++) if (n !== k) factor *= (source[m] - target[n]) / (target[k] - target[n]);
      factors.push(factor);
    }
    result.push(combined(joint, factors));
  }
  return result;
}

/**
 * One level's rule. A Gauss rule takes its weights by interpolation from a finer one.
 * @param sourceLevel the least level to interpolate from
 * @param jointOn the probability of each time of a level and each v
 */
export function ruleOf(
  time: ClockDistribution,
  level: number,
  sourceLevel: number,
  v: readonly number[],
  tail: number,
  jointOn: (level: number) => number[][],
): JointRule {
  const { nodes, weights } = time.rule(level);
  if (level < time.gridLevel) {
    const source = Math.min(time.gridLevel, Math.max(sourceLevel, level + 2));
    return { times: listOf(nodes), v, weights: interpolated(jointOn(source), time.rule(source).nodes, nodes) };
  }
  const isKept = (_: unknown, k: number): boolean => weights[k] > tail / nodes.length;
  return { times: listOf(nodes).filter(isKept), v, weights: jointOn(level).filter(isKept) };
}
