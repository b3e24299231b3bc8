import { AccuracyError } from './errors';
import { outOfTheMoneyTotalVol } from './math/black';

/**
 * The risk-neutral distribution of SPX or VIX at one expiry, from any pricing method or from the marks. With F the
 * forward, it is that of X = ln(S/F). Every k is ln(K/F), and prices are undiscounted and per unit of F.
 */
export interface Slice {
  /** In points. A model of SPX has no level of its own, and gives 1. */
  readonly forward: number;
  /** The put for k < 0, and the call otherwise. */
  outOfTheMoney(k: number): number;
  /** Black's vol times √t. Throws an AccuracyError where the price is too uncertain to give one. */
  totalVol(k: number): number;
  /** P(X < k). */
  below(k: number): number;
  /** P(X > k). */
  above(k: number): number;
  /** Of X. */
  density(k: number): number;
  /** Of a simulated call or put. Other methods have none. */
  standardError?(k: number, type: 'C' | 'P'): number;
}

/** The step of a difference in K/F, as a share of the at-the-money price, which is 0.4 standard deviations. */
const STEP = 0.1;

/**
 * The slice of a method that gives prices alone. The distribution is their slope in strike, and the density their
 * curvature (Breeden and Litzenberger, 1978), by central differences.
 */
export function sliceOfPrices(forward: number, outOfTheMoney: (k: number) => number): Slice {
  const differences = (k: number): { slope: number; curvature: number } => {
    const [x, share] = [Math.exp(k), STEP * outOfTheMoney(0)];
    const [low, middle, high] = [1 - share, 1, 1 + share].map(
      (ratio) => outOfTheMoney(k + Math.log(ratio)) + Math.max(0, x * ratio - 1),
    );
    return { slope: (high - low) / (2 * share * x), curvature: (high - 2 * middle + low) / (share * share * x) };
  };
  return {
    forward,
    outOfTheMoney,
    totalVol(k) {
      const totalVol = outOfTheMoneyTotalVol(k, outOfTheMoney(k));
      if (totalVol > 0) return totalVol;
      throw new AccuracyError(`at ${Math.exp(k).toPrecision(4)} times the forward, the price gives no vol`);
    },
    below: (k) => differences(k).slope,
    above: (k) => 1 - differences(k).slope,
    density: (k) => differences(k).curvature,
  };
}
