import type Complex from 'complex.js';
import { inverseNormalCdf } from '../math/normal';
import { lastAtMost } from '../math/spline';
import { meanLevel } from '../processes/moments';
import type { AffineInner } from '../processes/types';
import { LineIntegral } from './lineIntegral';
import { abscissaOf, type RateExponent, rateTransform } from './rateTransform';

/** The step in ln s between the business times at which the transform is inverted. */
const TIME_STEP = 0.2;
/** Shorter business times than this share of the mean are raised to it. */
const LEAST_TIME = 1e-4;
/** The most that the normal score rises between two points of a table, and the probability left in each tail. */
const SCORE_STEP = 0.04;
const TAIL = 1e-7;
/** The finest detail of u's distribution that is resolved, as a share of its mean. */
const FINEST = 1e-6;

/** u as a function of its normal score, by joining points of P(u > x) with lines. */
function quantileOf(survival: (x: number) => number, mean: number): (score: number) => number {
  const scoreAt = (x: number): number => -inverseNormalCdf(Math.min(1 - TAIL, Math.max(TAIL, survival(x))));
  const [levels, scores] = [[0], [scoreAt(0)]];
  const extendTo = (level: number, score: number): void => {
    const [lastLevel, lastScore] = [levels[levels.length - 1], scores[scores.length - 1]];
    if (score - lastScore > SCORE_STEP && level - lastLevel > FINEST * mean) {
      const middle = (lastLevel + level) / 2;
      extendTo(middle, Math.min(score, scoreAt(middle)));
      extendTo(level, score);
    } else {
      levels.push(level);
      scores.push(Math.max(score, lastScore));
    }
  };
  for (let level = mean / 4; scores[scores.length - 1] < -inverseNormalCdf(2 * TAIL); level *= 2) {
    extendTo(level, scoreAt(level));
  }
  return (score) => {
    const i = lastAtMost(scores, score);
    if (i < 0 || i === scores.length - 1) return levels[Math.max(0, i)];
    return levels[i] + ((levels[i + 1] - levels[i]) * (score - scores[i])) / (scores[i + 1] - scores[i]);
  };
}

/**
 * Step 3 of the paper's exact simulation, for a u with co-jumps: its distribution at each business time s, by inverting its transform,
 *
 *     P(u(s) > x) = 1/π · ∫₀^∞ Re[E e^(z·u(s)) · e^(−z·x) / z] d(Im z),    Re z > 0.
 *
 * That is done on a grid in ln s, along one solve of the Riccati equation for each z, and quantiles are interpolated
 * between four neighbouring times.
 *
 * @param times the business times that will be asked for
 * @param meanTime their mean, above 0, which is on the grid
 * @returns u for a business time and a standard normal draw
 */
export function rateQuantiles(
  inner: AffineInner,
  times: Float64Array,
  meanTime: number,
): (s: number, score: number) => number {
  const placeOf = (s: number): number => Math.log(Math.max(s / meanTime, LEAST_TIME)) / TIME_STEP;
  const timeAt = (place: number): number => meanTime * Math.exp(place * TIME_STEP);
  const meanAt = (s: number): number => meanLevel(inner.u0, inner.inflow, inner.speed, s);
  if (meanAt(meanTime) === 0) return () => 0;
  const lowest = placeOf(times.reduce((least, s) => Math.min(least, s)));
  const highest = placeOf(times.reduce((most, s) => Math.max(most, s)));
  const isStill = Math.max(highest, -lowest) < 1e-9;
  const [first, last] = isStill ? [0, 0] : [Math.floor(lowest) - 1, Math.floor(highest) + 2];

  const abscissa = abscissaOf(inner, timeAt(last), Math.max(meanAt(timeAt(first)), meanAt(timeAt(last))));
  const transform = rateTransform(inner);
  const solves = new Map<number, RateExponent>();
  const quantiles = Array.from({ length: last - first + 1 }, (_, i) => {
    const s = timeAt(first + i);
    const exponent = (z: Complex): Complex => {
      const solve = solves.get(z.im) ?? transform(z);
      solves.set(z.im, solve);
      return solve(s);
    };
    // An atom's transform never dies. What lies past ω moves the distribution only within about 1/ω of it.
    const remainder = (omega: number): number => 1 / (1 + omega * meanAt(s));
    const integral = new LineIntegral(exponent, abscissa, remainder, TAIL / 10).against((z) => z.inverse());
    return quantileOf((x) => integral(x) / Math.PI, meanAt(s));
  });

  if (isStill) return (_, score) => quantiles[0](score);
  return (s, score) => {
    const place = placeOf(s) - first;
    const i = Math.min(Math.floor(place), quantiles.length - 3);
    const y = place - i;
    const outside = ((y + 1) * quantiles[i + 2](score) - (y - 2) * quantiles[i - 1](score)) * y * (y - 1);
    const inside = ((y - 1) * quantiles[i](score) - y * quantiles[i + 1](score)) * (y + 1) * (y - 2);
    return Math.max(0, outside / 6 + inside / 2);
  };
}
