import { logStrikeAt } from '../market/smile';
import { intrinsicValue, outOfTheMoneyPrice } from '../math/black';
import { chord, lowerHull } from '../math/convexHull';
import { controlAbscissa, controlSag, cubicBSplineAt, type SplinePoint } from '../math/convexSpline';

/**
 * One expiry's undiscounted out-of-the-money price per unit forward, at x = K/F: the put for x < 1, and else the call.
 * Slope and curvature are that option's, in x.
 */
export type PriceCurve = (x: number) => SplinePoint;

/** The smile that a price curve should follow as closely as no arbitrage allows. k is ln(K/F). */
export interface SmileTarget {
  readonly totalVol: (k: number) => number;
  /** Vol·√t at the money. */
  readonly width: number;
  /** The k between which the target rests on quotes. Beyond, it must bend to them, and not they to it. */
  readonly lowest: number;
  readonly highest: number;
  /** The most that the price may be at k, beyond the quotes. */
  readonly ceiling?: (k: number) => number;
}

/** Along `smilePosition`. */
const KNOT_STEP = 0.05;
const FARTHEST_LOG_STRIKE = 6;
/** Knots end where the price falls under this share of the forward. */
const SMALLEST_PRICE = 1e-14;
/** A tail is no steeper than this power, and stops at this price, so that it stays positive and keeps a vol. */
const STEEPEST_TAIL = 150;
const UNDERFLOW = 1e-290;
/** Far calls fall at least as x^−SLOWEST_DECAY, and far puts as x^(1 + SLOWEST_DECAY), so that tails hold a finite mass. */
const SLOWEST_DECAY = 0.01;
/** Knots on each side of the money that are always shaped together, whatever is quoted. */
const CORE = 4;

/** Control points: x, and the out-of-the-money price there. */
interface Polygon {
  readonly xs: number[];
  readonly prices: number[];
}

/** A control point's price as a put or as a call. Each side is kept in its own terms, so that tiny prices keep their digits. */
function priceAs({ xs, prices }: Polygon, j: number, put: boolean): number {
  return prices[j] + intrinsicValue(put ? 'P' : 'C', 1, xs[j]);
}

/** The price at control point `at` that lies on the line through two others. */
function onLine(polygon: Polygon, from: number, to: number, at: number): number {
  const { xs } = polygon;
  const put = xs[at] < 1;
  return chord(xs[from], priceAs(polygon, from, put), xs[to], priceAs(polygon, to, put), xs[at]);
}

function knotsFor({ totalVol, width, lowest, highest }: SmileTarget): { knots: number[]; centre: number } {
  const wing = (step: number): number[] => {
    const knots: number[] = [];
    for (let j = 1; ; j++) {
      const k = logStrikeAt(j * step, width);
      knots.push(Math.exp(k));
      if (j <= CORE + 2 || (k >= lowest && k <= highest)) continue;
      if (Math.abs(k) > FARTHEST_LOG_STRIKE || !(outOfTheMoneyPrice(k, totalVol(k)) > SMALLEST_PRICE)) return knots;
    }
  };
  const below = wing(-KNOT_STEP).reverse();
  return { knots: [...below, 1, ...wing(KNOT_STEP)], centre: below.length };
}

/** Control points whose spline follows the target to fourth order. The first and last are placeholders. */
function followTarget(knots: readonly number[], { totalVol }: SmileTarget): Polygon {
  const last = knots.length - 1;
  const xs = knots.map((knot, j) => (j === 0 || j === last ? knot : controlAbscissa(knots, j)));
  const priceAt = (k: number): number => Math.max(outOfTheMoneyPrice(k, totalVol(k)), SMALLEST_PRICE ** 2);
  const target = { xs, prices: xs.map((x) => priceAt(Math.log(x))) };
  const prices = target.prices.map((price, j) => {
    if (j === 0 || j === last) return price;
    const curvature = (2 * (onLine(target, j - 1, j + 1, j) - price)) / ((xs[j] - xs[j - 1]) * (xs[j + 1] - xs[j]));
    return price * Math.exp(-Math.min(Math.max((controlSag(knots, j) * curvature) / price, -1), 1));
  });
  return { xs, prices };
}

function lowerToHull(polygon: Polygon, first: number, last: number): void {
  const hull = lowerHull(
    last - first + 1,
    (left, middle, right) =>
      polygon.prices[first + middle] < onLine(polygon, first + left, first + right, first + middle),
  ).map((index) => first + index);
  for (let corner = 1; corner < hull.length; corner++) {
    for (let j = hull[corner - 1] + 1; j < hull[corner]; j++) {
      polygon.prices[j] = onLine(polygon, hull[corner - 1], hull[corner], j);
    }
  }
}

/** The most that the price at `to` may be, one step from `from`: puts fall towards low strikes, and calls towards high. */
function slowestDecay(polygon: Polygon, from: number, to: number): number {
  const { xs } = polygon;
  const put = to < from;
  const most = priceAs(polygon, from, put) * (xs[to] / xs[from]) ** (put ? 1 + SLOWEST_DECAY : -SLOWEST_DECAY);
  return Math.max(most - intrinsicValue(put ? 'P' : 'C', 1, xs[to]), Number.MIN_VALUE);
}

/** Removes vertical arbitrage in one direction. */
function forceDecay(polygon: Polygon, start: number, end: number): void {
  const step = Math.sign(end - start);
  for (let j = start + step; j !== end + step; j += step) {
    polygon.prices[j] = Math.min(polygon.prices[j], slowestDecay(polygon, j - step, j));
  }
}

/** From the outermost quoted point on, each price follows its target as far as convexity and decay allow. */
function growWing(polygon: Polygon, edge: number, step: 1 | -1, { ceiling }: SmileTarget): void {
  const { xs, prices } = polygon;
  for (let j = edge + step; j >= 0 && j < xs.length; j += step) {
    const most = Math.min(slowestDecay(polygon, j - step, j), ceiling?.(Math.log(xs[j + step] ?? xs[j])) ?? Infinity);
    prices[j] = Math.max(Math.min(prices[j], most), onLine(polygon, j - 2 * step, j - step, j));
  }
}

/** value·(x/end)^power, which meets the spline with its value, and with its slope or a gentler one. */
function powerTail(end: number, { value, slope }: SplinePoint): PriceCurve {
  const power = Math.min(Math.max((end * slope) / value, -STEEPEST_TAIL), STEEPEST_TAIL);
  return (x) => {
    const price = Math.max(value * (x / end) ** power, UNDERFLOW);
    return { value: price, slope: (power * price) / x, curvature: (power * (power - 1) * price) / (x * x) };
  };
}

/**
 * Prices that follow a smile and are free of arbitrage by construction: a cubic B-spline in strike on a convex control
 * polygon, with power tails. They are positive, monotone and convex at every strike, and have a continuous density.
 */
export function arbitrageFreeCurve(target: SmileTarget): PriceCurve {
  const { knots, centre } = knotsFor(target);
  const polygon = followTarget(knots, target);
  const quoted = knots.flatMap((knot, j) =>
    Math.log(knot) >= target.lowest && Math.log(knot) <= target.highest ? [j] : [],
  );
  const first = Math.min(centre - CORE, (quoted[0] ?? centre) - 1);
  const last = Math.max(centre + CORE, (quoted[quoted.length - 1] ?? centre) + 1);
  forceDecay(polygon, first, last);
  forceDecay(polygon, last, first);
  lowerToHull(polygon, first, last);
  growWing(polygon, first, -1, target);
  growWing(polygon, last, 1, target);

  const spline: PriceCurve = (x) => cubicBSplineAt(knots, (j) => priceAs(polygon, j, x < 1), x);
  const [start, end] = [knots[2], knots[knots.length - 3]];
  const [lowTail, highTail] = [powerTail(start, spline(start)), powerTail(end, spline(end))];
  return (x) => (x < start ? lowTail : x > end ? highTail : spline)(x);
}
