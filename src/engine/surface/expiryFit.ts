/** One quoted expiry's prices, from its own quotes. k is ln(K/F), and prices are undiscounted and per unit forward. */
import { hasSpread, logStrikeOf, midNoise, smilePosition, type VolQuote } from '../market/smile';
import type { Quote } from '../market/types';
import { intrinsicValue } from '../math/black';
import { chord } from '../math/convexHull';
import { median } from '../math/median';
import { smoothingSpline } from '../math/smoothingSpline';
import { lastAtMost } from '../math/spline';
import type { Slice } from '../slice';
import { GridSlice, LAST_NODE, makeConvex, NODE_K, NODE_X, type NodePrices, polygonThrough } from './grid';
import { type QuotedExpiry, targetOf } from './quotedExpiries';
import { spreadAt } from './smile';
import { pricesOfTarget } from './target';
import type { Coverage } from './types';

export interface SmileFit {
  readonly t: number;
  /** Vol·√t at the money. */
  readonly width: number;
  readonly coverage: Coverage;
  readonly prices: NodePrices;
  /** The most that each node's price may be, for the options with no bid to lie under their asks. */
  readonly ceilings: Float64Array;
}

/** Neighbouring mids share their rounding, so the roughness that best foretells them is this much more than the smile's. */
const SMOOTHING = 3;
/** A quote whose mark misses its spread has its noise cut by this factor, up to this many times. */
const TIGHTENING = { factor: 2.5, rounds: 4 };
/** A mark must clear the bid and the ask by this share of the spread. */
const CLEARANCE = 0.04;
/** An option with no bid is marked at no more than this share of its ask. */
const SHARE_OF_ASK = 0.9;
/** Along `smilePosition`, the distance between the stored spreads. */
const SPREAD_STEP = 1;

/** A quote's present value on these marks. */
export function presentMark(quote: VolQuote, slice: Slice): number {
  const { type, raw, forward, discount } = quote;
  return discount * (intrinsicValue(type, forward, raw.strike) + forward * slice.outOfTheMoney(logStrikeOf(quote)));
}

/** Each stored spread is the median of the quotes nearest to it. */
function coverageOf(quotes: readonly VolQuote[], width: number): Coverage {
  const [lowest, highest] = [logStrikeOf(quotes[0]), logStrikeOf(quotes[quotes.length - 1])];
  const twoSided = quotes.filter(hasSpread);
  const positions = twoSided.map((quote) => smilePosition(logStrikeOf(quote), width));
  const [from, to] = [smilePosition(lowest, width), smilePosition(highest, width)];
  const steps = Math.max(1, Math.round((to - from) / SPREAD_STEP));
  const spreads = Array.from({ length: twoSided.length > 0 ? steps + 1 : 0 }, (_, step) => {
    const [first, last] = [-0.25, 0.25].map((side) => lastAtMost(positions, chord(0, from, steps, to, step + side)));
    const near = twoSided.slice(Math.max(first, 0), last + 2);
    return median(near.map(({ bid, ask, discount, forward }) => (ask - bid) / discount / forward));
  });
  return { lowest, highest, spreads };
}

/**
 * An ask caps the two nodes around its strike. One that is under half of what convexity requires there, and short of it
 * by two spreads, is a fault of the feed and is passed over.
 */
function ceilingsOf(
  prices: NodePrices,
  asks: readonly Quote[],
  { expiry, smile }: QuotedExpiry,
  coverage: Coverage,
): Float64Array {
  const ceilings = new Float64Array(prices.length).fill(Infinity);
  const nodeUnder = (k: number): number => Math.min(Math.max(lastAtMost(NODE_K, k), 1), LAST_NODE - 2);
  const onLine = (node: number, x: number): number =>
    chord(NODE_X[node], prices[node], NODE_X[node + 1], prices[node + 1], x);
  for (const { raw, ask } of asks) {
    const x = (raw.strike ?? 0) / expiry.forward;
    const [k, most] = [Math.log(x), (ask ?? 0) / expiry.discount / expiry.forward];
    const edge = k < 0 ? Math.max(k, Math.min(coverage.lowest, -1e-4)) : Math.min(k, Math.max(coverage.highest, 1e-4));
    const least = onLine(nodeUnder(edge), x);
    if (most < least / 2 && most < least - 2 * (spreadAt(coverage, smile.width, k) ?? 0)) continue;
    const node = nodeUnder(k);
    const share = (SHARE_OF_ASK * most) / onLine(node, x);
    if (share > 0) for (const near of [node, node + 1]) ceilings[near] = Math.min(ceilings[near], share * prices[near]);
  }
  return ceilings;
}

/**
 * The model plus smoothed residuals, without the outliers, and drawn tighter wherever a mark would leave its spread.
 * @param asks those of the options with no bid that are to be believed
 */
export function fitExpiry(quoted: QuotedExpiry, asks: readonly Quote[]): SmileFit {
  const { expiry, smile, kept: quotes } = quoted;
  const coverage = coverageOf(quotes, smile.width);
  const kept = new Set(quotes);
  let points = smile.quotes.flatMap((quote, i) =>
    kept.has(quote) ? { ...smile.curve.points[i], noise: midNoise(quote) } : [],
  );
  let best: { prices: NodePrices; ceilings: Float64Array; count: number } | undefined;
  for (let round = 0; ; round++) {
    const target = pricesOfTarget(targetOf(quoted, smoothingSpline(points, smile.curve.roughness / SMOOTHING)));
    const ceilings = ceilingsOf(target, asks, quoted, coverage);
    const prices = makeConvex(target.map((price, node) => Math.min(price, ceilings[node])));
    const slice = new GridSlice(expiry.forward, polygonThrough(prices));
    const misses = quotes.map((quote) => {
      const mark = presentMark(quote, slice);
      return hasSpread(quote) && Math.min(mark - quote.bid, quote.ask - mark) < CLEARANCE * (quote.ask - quote.bid);
    });
    const count = misses.filter(Boolean).length;
    if (!best || count < best.count) best = { prices, ceilings, count };
    if (count === 0 || round === TIGHTENING.rounds) return { ...best, t: expiry.t, width: smile.width, coverage };
    points = points.map((point, i) => (misses[i] ? { ...point, noise: point.noise / TIGHTENING.factor } : point));
  }
}
