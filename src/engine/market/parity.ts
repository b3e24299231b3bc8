import { median, robustScale } from '../math/median';
import type { Chain } from './chains';
import type { Reading } from './reading';

/** A call and a put of one strike, both with a price. By parity, call − put = discount·(forward − strike). */
export interface CallPutPair {
  readonly strike: number;
  readonly difference: number;
  readonly straddle: number;
  /** The two spreads added, and never 0. */
  readonly width: number;
}

/** The least width of a pair, over its strike, so that a locked or one-price market does not get all the weight. */
const LEAST_WIDTH = 2e-5;
/** Tukey's biweight gives no weight beyond this many standard deviations. */
const TUKEY_LIMIT = 4.685;
/** Mids scatter by at least this share of their width, however well most of them agree. */
const LEAST_SCATTER = 0.03;
const ITERATIONS = 8;
const FEWEST_PAIRS = 7;
/** The quadratic step of the slope's fit sees no more pairs than this. */
const MOST_SLOPE_SEEDS = 25;

/** In rising order of strike. */
export function pairsOf({ rows }: Chain): CallPutPair[] {
  const priced = rows.filter(({ reading, setAside }) => setAside === '' && reading.unit === 'price');
  const puts = new Map(priced.filter(({ raw }) => raw.type === 'P').map(({ raw, reading }) => [raw.strike, reading]));
  const spread = ({ bid, ask }: Reading): number => (ask ?? 0) - (bid ?? 0);
  const pairs: CallPutPair[] = [];
  for (const { raw, reading: call } of priced) {
    const put = puts.get(raw.strike);
    if (raw.type !== 'C' || raw.strike === null || call.mid === null || !put || put.mid === null) continue;
    pairs.push({
      strike: raw.strike,
      difference: call.mid - put.mid,
      straddle: call.mid + put.mid,
      width: Math.max(spread(call) + spread(put), LEAST_WIDTH * raw.strike),
    });
  }
  return pairs.sort((left, right) => left.strike - right.strike);
}

export function forwardOfPair({ strike, difference }: CallPutPair, discount: number): number {
  return strike + difference / discount;
}

/** The pairs within a straddle's price times `reach` of the money, and at least the nearest few. */
function nearTheMoney(pairs: readonly CallPutPair[], reach: number): CallPutPair[] {
  const level = [...pairs].sort((left, right) => Math.abs(left.difference) - Math.abs(right.difference));
  const nearest = level.slice(0, FEWEST_PAIRS);
  const centre = median(nearest.map((pair) => forwardOfPair(pair, 1)));
  const distances = Float64Array.from(pairs, ({ strike }) => Math.abs(strike - centre)).sort();
  const limit = Math.max(reach * median(nearest.map((pair) => pair.straddle)), distances[nearest.length - 1]);
  return pairs.filter(({ strike }) => Math.abs(strike - centre) <= limit);
}

/** Inverse-variance weights under Tukey's biweight, for pairs that miss a fit by these errors. */
function robustWeights(pairs: readonly CallPutPair[], errors: readonly number[]): number[] {
  const relative = errors.map((error, i) => error / pairs[i].width);
  const limit = TUKEY_LIMIT * Math.max(robustScale(relative), LEAST_SCATTER);
  return relative.map((error, i) => (Math.max(0, 1 - (error / limit) ** 2) / pairs[i].width) ** 2);
}

function weightedMean(values: readonly number[], weights: readonly number[]): number {
  return values.reduce((sum, value, i) => sum + value * weights[i], 0) / weights.reduce((sum, weight) => sum + weight);
}

/** The forward that the pairs near the money agree on. Stale pairs, up to half of them, have no say. */
export function parityForward(pairs: readonly CallPutPair[], discount: number): number {
  const near = nearTheMoney(pairs, 0.75);
  const forwards = near.map((pair) => forwardOfPair(pair, discount));
  let forward = median(forwards);
  for (let i = 0; i < ITERATIONS; i++) {
    const errors = forwards.map((value) => value - forward);
    forward += weightedMean(errors, robustWeights(near, errors));
  }
  return forward;
}

/** Siegel's repeated median of the slopes between pairs, on an even sample of them. */
function repeatedMedianSlope(pairs: readonly CallPutPair[]): number {
  const stride = Math.ceil(pairs.length / MOST_SLOPE_SEEDS);
  const seeds = pairs.filter((_, i) => i % stride === 0);
  const slopesFrom = (from: CallPutPair): number[] =>
    seeds.filter((to) => to !== from).map((to) => (to.difference - from.difference) / (to.strike - from.strike));
  return median(seeds.map((from) => median(slopesFrom(from))));
}

/** The discount factor, as minus the robust slope of call − put in strike, and its standard error. Null under 3 pairs. */
export function parityDiscount(pairs: readonly CallPutPair[]): { discount: number; error: number } | null {
  if (pairs.length < 3) return null;
  const near = nearTheMoney(pairs, 2);
  const strikes = near.map((pair) => pair.strike);
  let slope = repeatedMedianSlope(near);
  let errors = near.map(({ strike, difference }) => difference - slope * strike);
  const intercept = median(errors);
  errors = errors.map((error) => error - intercept);
  let error = Infinity;
  for (let i = 0; i < ITERATIONS; i++) {
    const weights = robustWeights(near, errors);
    const [centre, offset] = [weightedMean(strikes, weights), weightedMean(errors, weights)];
    const mean = (term: (arm: number, error: number) => number): number =>
      weightedMean(
        strikes.map((strike, j) => term(strike - centre, errors[j])),
        weights,
      );
    const leverage = mean((arm) => arm * arm);
    const step = mean((arm, miss) => arm * miss) / leverage;
    slope += step;
    errors = errors.map((miss, j) => miss - offset - step * (strikes[j] - centre));
    const freedom = weights.filter((weight) => weight > 0).length - 2;
    error = freedom > 0 ? Math.sqrt(mean((_, miss) => miss * miss) / leverage / freedom) : Infinity;
  }
  return slope < 0 && error < Infinity ? { discount: -slope, error } : null;
}
