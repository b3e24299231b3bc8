import { chord } from './convexHull';
import { median, robustScale } from './median';
import { type NoisyPoint, type SmoothingSpline, smoothingSpline } from './smoothingSpline';

/** A smoothing spline that chose its own roughness and set its outliers aside. */
export interface RobustCurve extends SmoothingSpline {
  readonly roughness: number;
  /** The points as fitted: an outlier has infinite noise. */
  readonly points: readonly NoisyPoint[];
  /** Each point's gap from what the others say of it, in standard deviations. */
  readonly scores: readonly number[];
  /** How many times larger the gaps are than their stated noise; at least 1. */
  readonly scatter: number;
  /** How badly the points foretell each other: minus a log likelihood, for comparing two curves of the same data. */
  readonly cost: number;
}

/** Roughness is searched in steps of this factor. */
const ROUGHNESS_STEP = 3;
const OUTLIER_SCORE = 5;
/** An outlier distorts the scores of about this many points on each side. */
const REACH = 3;
/** The screen sees through runs of up to half this many outliers. */
const SCREEN_REACH = 7;
const MOST_ROUNDS = 12;
/** Fewer points than this cannot outvote one of their number. */
const FEWEST_JUDGES = 4;

/** Every point is scored, outliers too, under Student's distribution with 3 degrees of freedom, so that none can dominate. */
function fit(given: readonly NoisyPoint[], points: readonly NoisyPoint[], roughness: number): RobustCurve {
  const spline = smoothingSpline(points, roughness);
  let cost = 0;
  const scores = given.map(({ y, noise }, i) => {
    const { value, deviation } = spline.without(i);
    const variance = deviation * deviation + noise * noise;
    const score = (y - value) / Math.sqrt(variance);
    cost += Math.log(variance * (1 + (score * score) / 3) ** 4) / 2;
    return score;
  });
  return { ...spline, roughness, points, scores, scatter: 1, cost };
}

/** Walks downhill in cost from `start`, within [least, most]. */
function bestFit(
  given: readonly NoisyPoint[],
  points: readonly NoisyPoint[],
  start: number,
  [least, most]: readonly [number, number],
): RobustCurve {
  let best = fit(given, points, start);
  for (const factor of [1 / ROUGHNESS_STEP, ROUGHNESS_STEP]) {
    for (let roughness = start * factor; roughness >= least && roughness <= most; roughness *= factor) {
      const next = fit(given, points, roughness);
      if (!(next.cost < best.cost)) break;
      best = next;
    }
    if (best.roughness !== start) break;
  }
  return { ...best, scatter: Math.max(1, robustScale(best.scores)) };
}

/** The points still in the fit that are beyond the limit and worse than any near them. */
function worstPoints({ points, scores, scatter }: RobustCurve): number[] {
  const kept = points.flatMap(({ noise }, i) => (noise < Infinity ? [i] : []));
  if (kept.length <= FEWEST_JUDGES) return [];
  const size = (i: number): number => Math.abs(scores[i]);
  return kept.filter(
    (i, rank) =>
      size(i) > OUTLIER_SCORE * scatter &&
      kept.slice(Math.max(0, rank - REACH), rank + REACH + 1).every((other) => size(other) <= size(i)),
  );
}

const leftOut = (point: NoisyPoint): NoisyPoint => ({ ...point, noise: Infinity });

/** Outliers leave a few at a time, the worst first, and one returns if it fits once they have gone. */
function settle(given: readonly NoisyPoint[], start: RobustCurve, range: readonly [number, number]): RobustCurve {
  let curve = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const leaving = new Set(worstPoints(curve));
    const { points, scores, scatter } = curve;
    const next = given.map((point, i) => {
      if (leaving.has(i)) return leftOut(point);
      return leaving.size === 0 && Math.abs(scores[i]) <= OUTLIER_SCORE * scatter ? point : points[i];
    });
    if (next.every((point, i) => point === points[i])) break;
    curve = bestFit(given, next, curve.roughness, range);
  }
  return curve;
}

/** Without the points that lie far off the median of the chords across them, which a run of outliers cannot move. */
function screened(given: readonly NoisyPoint[]): NoisyPoint[] {
  const gaps = given.map(({ x, y, noise }, i) => {
    const heights: number[] = [];
    for (let reach = 1; reach <= SCREEN_REACH; reach++) {
      const [left, right] = [given[Math.max(i - reach, 0)], given[Math.min(i + reach, given.length - 1)]];
      heights.push(left.x < right.x ? chord(left.x, left.y, right.x, right.y, x) : y);
    }
    return (y - median(heights)) / noise;
  });
  const limit = OUTLIER_SCORE * Math.max(1, robustScale(gaps));
  return given.map((point, i) => (Math.abs(gaps[i]) > limit ? leftOut(point) : point));
}

/**
 * Fits a smooth curve to noisy points of which a few may be plain wrong. The roughness is the one under which the points
 * best foretell each other. Outliers side by side vouch for each other, so the fit is also tried from a screened start.
 * @param given at least one, in rising order of x, with finite noise
 * @param roughnessRange the least and most that the variance of the curve's slope may grow per unit of x
 */
export function robustCurve(given: readonly NoisyPoint[], roughnessRange: readonly [number, number]): RobustCurve {
  const first = bestFit(given, given, Math.sqrt(roughnessRange[0] * roughnessRange[1]), roughnessRange);
  const plain = settle(given, first, roughnessRange);
  if (given.length <= SCREEN_REACH || first.scores.every((score) => Math.abs(score) < OUTLIER_SCORE / 2)) return plain;
  const start = screened(given);
  if (start.every((point, i) => point.noise === plain.points[i].noise)) return plain;
  const wary = settle(given, bestFit(given, start, first.roughness, roughnessRange), roughnessRange);
  return wary.cost < plain.cost ? wary : plain;
}
