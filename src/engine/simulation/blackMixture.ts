import { AccuracyError } from '../errors';
import { normalCdf, normalPdf } from '../math/normal';
import { meanOf, standardErrorOf } from './sample';

/** Past this many standard deviations a path adds nothing to a price. */
const NEGLIGIBLE = 9;
/** A mean forward this many standard errors from 1 shows that the paths have missed part of the distribution. */
const MARTINGALE_LIMIT = 6;
/** Forwards whose tail is x^(−1/weight) have no variance from a weight of ½, and then no standard error either. */
const HEAVIEST_TAIL = 0.7;

export function tooHeavyTail(): AccuracyError {
  return new AccuracyError(
    "SPX cannot be simulated at these parameters: its forward's value lies in paths too rare to draw",
  );
}

/** The sample's mean forward; or an AccuracyError where it cannot stand for the distribution. */
function checkedMeanForward(logForwards: Float64Array): number {
  const forwards = logForwards.map(Math.exp);
  const mean = meanOf(forwards);
  // Hill's estimate of the tail's weight.
  const top = logForwards.toSorted().subarray(-Math.ceil(10 + Math.sqrt(forwards.length) / 2));
  const weight = meanOf(top) - top[0];
  if (weight < HEAVIEST_TAIL && Math.abs(mean - 1) <= MARTINGALE_LIMIT * standardErrorOf(forwards) + 1e-9) return mean;
  throw tooHeavyTail();
}

/**
 * ln(S/F) as a mixture of normal distributions, one for each path. Prices are means of Black's formula, which varies
 * less than a payoff and is smooth in the strike. The forwards are scaled to a mean of exactly 1 (Duan and Simonato,
 * 1998), which keeps put-call parity and acts as a control variate.
 */
export class BlackMixture {
  private readonly logForwards: Float64Array;
  private readonly totalVols: Float64Array;

  /** Per path, ln E(S/F) and the variance of ln(S/F), given the path. */
  constructor(logForwards: Float64Array, variances: Float64Array) {
    const logMean = Math.log(checkedMeanForward(logForwards));
    this.logForwards = logForwards.map((logForward) => logForward - logMean);
    this.totalVols = variances.map((variance) => Math.sqrt(Math.max(0, variance)));
  }

  /** The put for k < 0 and the call otherwise, per unit forward. */
  outOfTheMoney(k: number): number {
    return this.price(k, null).price;
  }

  /** What each path adds to the error of a price, the scaling of the forwards included. */
  influences(k: number): Float64Array {
    const prices = new Float64Array(this.logForwards.length);
    const { delta } = this.price(k, prices);
    return prices.map((price, i) => price - delta * Math.exp(this.logForwards[i]));
  }

  readonly below = (k: number): number => this.beyond(k, -1);
  readonly above = (k: number): number => this.beyond(k, 1);

  /** P(ln(S/F) > k) for a side of 1, and P(ln(S/F) < k) for −1. */
  private beyond(k: number, side: 1 | -1): number {
    const { logForwards, totalVols } = this;
    let sum = 0;
    for (let i = 0; i < logForwards.length; i++) {
      const s = totalVols[i];
      const gap = side * (logForwards[i] - (s * s) / 2 - k);
      if (gap > -NEGLIGIBLE * s) sum += normalCdf(gap / s);
    }
    return sum / logForwards.length;
  }

  /** @param leastVol a positive width to which narrower paths are widened, so that the density has no spikes */
  density(k: number, leastVol: number): number {
    const { logForwards, totalVols } = this;
    let sum = 0;
    for (let i = 0; i < logForwards.length; i++) {
      const s = Math.max(leastVol, totalVols[i]);
      sum += normalPdf((logForwards[i] - k) / s - s / 2) / s;
    }
    return sum / logForwards.length;
  }

  /** The mean price, and its slope in a common scaling of the forwards. Writes each path's price to `out`. */
  private price(k: number, out: Float64Array | null): { price: number; delta: number } {
    const { logForwards, totalVols } = this;
    const side = k < 0 ? -1 : 1;
    const strike = Math.exp(k);
    let [sum, delta] = [0, 0];
    for (let i = 0; i < logForwards.length; i++) {
      const s = totalVols[i];
      const gap = side * (logForwards[i] - k);
      if (gap <= -s * (NEGLIGIBLE + s / 2)) continue;
      const asset = side * Math.exp(logForwards[i]) * normalCdf(gap / s + (side * s) / 2);
      const price = Math.max(0, asset - side * strike * normalCdf(gap / s - (side * s) / 2));
      sum += price;
      delta += asset;
      if (out) out[i] = price;
    }
    return { price: sum / logForwards.length, delta: delta / logForwards.length };
  }
}
