import { smilePosition } from '../market/smile';
import type { SmileFit } from './expiryFit';
import { LAST_NODE, makeConvex, NODE_K, type NodePrices } from './grid';
import { spreadAt } from './smile';

/** Per unit forward, the doubt in a price whose quotes have no spread. */
const USUAL_SPREAD = 1e-4;
/** The doubt in a price has doubled this far beyond the last quote, along `smilePosition`. */
const REACH = 0.1;

/** One over the square of the doubt in the price at k = ln(K/F). */
function weightAt({ coverage, width }: SmileFit, k: number): number {
  const nearest = Math.min(Math.max(k, coverage.lowest), coverage.highest);
  const beyond = k === nearest ? 0 : (smilePosition(k, width) - smilePosition(nearest, width)) / REACH;
  return ((spreadAt(coverage, width, k) ?? USUAL_SPREAD) * (1 + beyond * beyond)) ** -2;
}

/** The rising values nearest to these by weighted least squares: Ayer and others' pooling of adjacent violators (1955). */
function isotonic(values: readonly number[], weightOf: (index: number) => number): number[] {
  const pools: { mean: number; weight: number; count: number }[] = [];
  values.forEach((mean, index) => {
    const pool = { mean, weight: weightOf(index), count: 1 };
    for (let last = pools.at(-1); last && last.mean > pool.mean; last = pools.at(-1)) {
      pool.mean = (last.mean * last.weight + pool.mean * pool.weight) / (last.weight + pool.weight);
      pool.weight += last.weight;
      pool.count += last.count;
      pools.pop();
    }
    pools.push(pool);
  });
  return pools.flatMap(({ mean, count }) => new Array<number>(count).fill(mean));
}

/**
 * SPX's prices, moved as little as their quotes allow so that they rise with t at each K/F. A wing that rests on no quote
 * gives way to one that does, and an ask caps every earlier expiry too.
 * @param fits in strictly rising order of t
 */
export function inCalendarOrder(fits: readonly SmileFit[]): NodePrices[] {
  const ordered = fits.map(({ prices }) => prices.slice());
  for (let node = 1; node < LAST_NODE; node++) {
    const given = fits.map(({ prices }) => prices[node]);
    if (given.every((price, i) => i === 0 || price >= given[i - 1])) continue;
    const prices = isotonic(given, (i) => weightAt(fits[i], NODE_K[node]));
    for (let i = fits.length - 1, ceiling = Infinity; i >= 0; i--) {
      ceiling = Math.min(ceiling, fits[i].ceilings[node]);
      ordered[i][node] = Math.min(prices[i], ceiling);
    }
  }
  return ordered.map(makeConvex);
}
