/**
 * Every expiry's prices are a cubic B-spline in x = K/F on one grid of knots. A B-spline is convex where its control
 * polygon is, and one lies above another where its control points do (de Boor, "A Practical Guide to Splines", chapter
 * XI). So polygons that are convex, and that rise with t, give prices with no arbitrage at any strike.
 *
 * The grid is part of the stored format, whose smiles name its nodes: it must never change.
 */
import { AccuracyError } from '../errors';
import { outOfTheMoneyPrice, outOfTheMoneyTotalVol } from '../math/black';
import { lowerHull } from '../math/convexHull';
import { controlAbscissa, controlSag, cubicBSplineAt, type SplinePoint } from '../math/convexSpline';
import type { Slice } from '../slice';

/** At each node, the undiscounted out-of-the-money price per unit forward: the put for x < 1, and else the call. */
export type NodePrices = Float64Array;

/** Knot j lies at k = SCALE·sinh(j·STEP): 5% apart in |k|, from within a minute's move of the forward out to ±7. */
const [SCALE, STEP, KNOTS_A_SIDE] = [2e-4, 0.05, 223];
const LOG_KNOTS = Array.from({ length: 2 * KNOTS_A_SIDE + 1 }, (_, j) => SCALE * Math.sinh((j - KNOTS_A_SIDE) * STEP));
const HIGHEST = Math.exp(LOG_KNOTS[2 * KNOTS_A_SIDE]);
/** Tripled at both ends, so that the put is 0 at a strike of 0 and the call is 0 at the highest. */
const KNOTS = [0, 0, 0, ...LOG_KNOTS.map(Math.exp), HIGHEST, HIGHEST];

/** Where the control points stand, in x and in k. */
export const NODE_X = Float64Array.from(KNOTS.slice(2), (_, node) => controlAbscissa(KNOTS, node + 1));
export const NODE_K = NODE_X.map(Math.log);
export const LAST_NODE = NODE_X.length - 1;
/** The node at the forward, which is the first with a call. */
export const CENTRE = KNOTS_A_SIDE + 2;
const SAGS = NODE_X.map((_, node) => controlSag(KNOTS, node + 1));

/** No price is less, so that each has a vol. */
const LEAST_PRICE = 1e-280;

/** The prices that `priceAt` gives between the two ends of the grid. */
export function nodePrices(priceAt: (node: number) => number): NodePrices {
  const prices = new Float64Array(LAST_NODE + 1);
  for (let node = 1; node < LAST_NODE; node++) prices[node] = Math.max(priceAt(node), LEAST_PRICE);
  return prices;
}

export function pricesOfVols(totalVolAt: (node: number) => number): NodePrices {
  return nodePrices((node) => outOfTheMoneyPrice(NODE_K[node], totalVolAt(node)));
}

/** Vol·√t at each node but the two ends. */
export function volsOfPrices(prices: NodePrices): Float64Array {
  return prices.map((price, node) => outOfTheMoneyTotalVol(NODE_K[node], price));
}

/** A node's put or call. Each wing is kept in its own terms, so that a tiny price keeps its digits. */
function priceAs(prices: NodePrices, node: number, isPut: boolean): number {
  return isPut === node < CENTRE ? prices[node] : prices[node] + Math.abs(NODE_X[node] - 1);
}

/** The price at a node on the straight line through two others. */
function onLine(prices: NodePrices, left: number, right: number, node: number): number {
  const isPut = node < CENTRE;
  const sum =
    priceAs(prices, left, isPut) * (NODE_X[right] - NODE_X[node]) +
    priceAs(prices, right, isPut) * (NODE_X[node] - NODE_X[left]);
  return sum / (NODE_X[right] - NODE_X[left]);
}

/** Lowers prices, in place, to the greatest convex ones. That also makes them monotone, since both ends are 0. */
export function makeConvex(prices: NodePrices): NodePrices {
  const hull = lowerHull(prices.length, (left, middle, right) => prices[middle] < onLine(prices, left, right, middle));
  for (let corner = 1; corner < hull.length; corner++) {
    for (let node = hull[corner - 1] + 1; node < hull[corner]; node++) {
      prices[node] = onLine(prices, hull[corner - 1], hull[corner], node);
    }
  }
  return prices;
}

/** A convex control polygon whose spline passes through smooth prices, to fourth order in the grid's step. */
export function polygonThrough(prices: NodePrices): NodePrices {
  const lowered = nodePrices((node) => {
    const span = (NODE_X[node] - NODE_X[node - 1]) * (NODE_X[node + 1] - NODE_X[node]);
    const sag = (SAGS[node] * 2 * (onLine(prices, node - 1, node + 1, node) - prices[node])) / span;
    // The price less its sag, in a form that stays positive in a steep wing.
    return prices[node] / (1 + Math.max(0, sag) / prices[node]);
  });
  return makeConvex(lowered);
}

/** The slice of a convex control polygon. */
export class GridSlice implements Slice {
  private readonly put = (control: number): number => priceAs(this.polygon, control - 1, true);
  private readonly call = (control: number): number => priceAs(this.polygon, control - 1, false);

  constructor(
    readonly forward: number,
    private readonly polygon: NodePrices,
  ) {}

  outOfTheMoney(k: number): number {
    return this.at(k).value;
  }

  totalVol(k: number): number {
    const totalVol = outOfTheMoneyTotalVol(k, this.outOfTheMoney(k));
    if (totalVol > 0) return totalVol;
    throw new AccuracyError(`at a strike of ${Math.exp(k).toPrecision(6)} times the forward, the mark has no vol`);
  }

  below(k: number): number {
    return this.at(k).slope + Number(k >= 0);
  }

  above(k: number): number {
    return Number(k < 0) - this.at(k).slope;
  }

  density(k: number): number {
    return Math.max(0, this.at(k).curvature) * Math.min(Math.exp(k), HIGHEST);
  }

  private at(k: number): SplinePoint {
    const x = Math.exp(k);
    return x < HIGHEST ? cubicBSplineAt(KNOTS, k < 0 ? this.put : this.call, x) : { value: 0, slope: 0, curvature: 0 };
  }
}

/**
 * The log contract −2·E ln(S/F) = 2∫ price(k)·e^−k dk over out-of-the-money prices (Carr and Madan, 1998), which is the
 * total variance of a variance swap where there are no jumps. It is summed by the trapezoid rule along the knots.
 */
export function logContract(slice: Slice, lowest = -Infinity, highest = Infinity): number {
  let sum = 0;
  for (const k of LOG_KNOTS) {
    if (k >= lowest && k <= highest) sum += slice.outOfTheMoney(k) * Math.exp(-k) * Math.hypot(SCALE, k);
  }
  return 2 * STEP * sum;
}
