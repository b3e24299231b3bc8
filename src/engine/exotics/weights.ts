/**
 * Estimates from paths and instruments, which are payoffs g whose means m are known.
 *
 * Under a model the instruments are control variates: the mean of a payoff y is corrected by its regression on them.
 * On a market, where m are marks that the model misses, the paths are first given the weights of least relative entropy
 * that match them (Avellaneda and others, 2001). Those are w ∝ exp(λ·g), where λ minimises the convex function
 *
 *     ln Σ exp(λ·g) − λ·m + ½·Σ slack·λ².
 *
 * The regression is then weighted, and its residuals give the standard error in both cases.
 */
import { AccuracyError } from '../errors';
import { dot } from '../math/vectors';
import type { IndexPath } from './indexPath';
import type { ControlInstrument } from './product';

/** An instrument that pays on fewer paths than this would fit those paths' noise, and is left out. */
const FEWEST_PAYING = 20;
/** An instrument with less than this share of its variance left, given those before it, adds nothing to them. */
const LEAST_PIVOT = 1e-8;
const MOST_ITERATIONS = 40;
/** Newton's decrement at which the regression can take up what is left. */
const CONVERGED = 1e-6;
/** The weighted paths must be worth this share of as many equal ones. */
const LEAST_EFFECTIVE_SHARE = 0.05;

/** The instruments' payoffs on a sample of paths, by rows. Most are options that pay nothing, so only the rest are kept. */
export class PayoffTable {
  readonly starts: Int32Array;
  readonly columns: Uint8Array;
  readonly payoffs: Float64Array;
  rows = 0;

  constructor(
    readonly instruments: readonly ControlInstrument[],
    capacity: number,
  ) {
    this.starts = new Int32Array(capacity + 1);
    this.columns = new Uint8Array(capacity * instruments.length);
    this.payoffs = new Float64Array(capacity * instruments.length);
  }

  add(path: IndexPath): void {
    const { instruments, columns, payoffs } = this;
    let end = this.starts[this.rows];
    for (let column = 0; column < instruments.length; column++) {
      payoffs[end] = instruments[column].payoff(path);
      if (payoffs[end] !== 0) columns[end++] = column;
    }
    this.starts[++this.rows] = end;
  }

  /** Each row's sum of payoffs times coefficients. */
  times(coefficients: Float64Array): Float64Array {
    const { starts, columns, payoffs } = this;
    const sums = new Float64Array(this.rows);
    for (let row = 0; row < this.rows; row++) {
      for (let i = starts[row]; i < starts[row + 1]; i++) sums[row] += coefficients[columns[i]] * payoffs[i];
    }
    return sums;
  }

  /** Each instrument's sum of payoffs times weights. */
  weightedSums(weights: Float64Array): Float64Array {
    const { starts, columns, payoffs } = this;
    const sums = new Float64Array(this.instruments.length);
    for (let row = 0; row < this.rows; row++) {
      for (let i = starts[row]; i < starts[row + 1]; i++) sums[columns[i]] += weights[row] * payoffs[i];
    }
    return sums;
  }

  /** The means, and the lower triangle of the covariances, under weights that add up to 1. */
  moments(weights: Float64Array): { means: Float64Array; covariances: Float64Array[] } {
    const { starts, columns, payoffs } = this;
    const means = this.weightedSums(weights);
    const covariances = Array.from(means, (mean, j) => means.slice(0, j + 1).map((other) => -mean * other));
    for (let row = 0; row < this.rows; row++) {
      for (let first = starts[row], i = first; i < starts[row + 1]; i++) {
        const sums = covariances[columns[i]];
        const weighted = weights[row] * payoffs[i];
        for (let k = first; k <= i; k++) sums[columns[k]] += weighted * payoffs[k];
      }
    }
    return { means, covariances };
  }
}

/**
 * Solves (covariances + ridge)·x = b by Cholesky's method. x is 0 for an instrument whose ridge is infinite, or that
 * those before it already span.
 */
function solverOf(covariances: Float64Array[], ridge: Float64Array): (b: Float64Array) => Float64Array {
  // The diagonal holds the reciprocals of the pivots.
  const lower = covariances.map((row) => row.slice());
  lower.forEach((row, j) => {
    for (let k = 0; k <= j; k++) {
      for (let n = 0; n < k; n++) row[k] -= row[n] * lower[k][n];
      if (k < j) row[k] *= lower[k][k];
    }
    const pivot = row[j] + ridge[j];
    row[j] = pivot > LEAST_PIVOT * covariances[j][j] ? 1 / Math.sqrt(pivot) : 0;
  });
  return (b) => {
    const x = b.slice();
    for (let j = 0; j < x.length; j++) {
      for (let k = 0; k < j; k++) x[j] -= lower[j][k] * x[k];
      x[j] *= lower[j][j];
    }
    for (let j = x.length - 1; j >= 0; j--) {
      for (let k = j + 1; k < x.length; k++) x[j] -= lower[k][j] * x[k];
      x[j] *= lower[j][j];
    }
    return x;
  };
}

export class WeightedPaths {
  /** 1/Σw²: the number of equal paths that these are worth. */
  readonly effectivePaths: number;
  /** The error that the instruments left out may leave in a contract's price. */
  readonly unmatched: number;
  private weights: Float64Array;
  private multipliers: Float64Array;
  private means: Float64Array;
  private solve: (b: Float64Array) => Float64Array;
  private readonly ridge: Float64Array;

  /** @param isMarked whether the instruments' means are marks, rather than the model's own */
  constructor(
    private readonly table: PayoffTable,
    isMarked: boolean,
  ) {
    const { instruments, rows, columns, starts } = table;
    this.weights = new Float64Array(rows).fill(1 / rows);
    this.multipliers = new Float64Array(instruments.length);
    const { means, covariances } = table.moments(this.weights);
    const paying = new Int32Array(instruments.length);
    for (let i = 0; i < starts[rows]; i++) paying[columns[i]]++;
    this.ridge = means.map((mean, j) => {
      const variance = covariances[j][j];
      const { slack, leastVariance = 0, yields } = instruments[j];
      const gap = yields ? mean - instruments[j].mean : 0;
      return paying[j] >= FEWEST_PAYING && variance > 1e-6 * mean * mean + 1e-24
        ? Math.max(slack * variance, leastVariance - variance, gap * gap)
        : Infinity;
    });
    const gaps = instruments.map(({ mean, exposure = 0 }, j) =>
      this.ridge[j] < Infinity ? 0 : exposure * (means[j] - mean),
    );
    this.unmatched = Math.hypot(...gaps);
    this.means = means;
    this.solve = solverOf(covariances, this.ridge);

    const hasConverged = !isMarked || this.matchMarks();
    this.effectivePaths = 1 / dot(this.weights, this.weights);
    if (!hasConverged || !(this.effectivePaths > Math.max(LEAST_EFFECTIVE_SHARE * rows, 2 * instruments.length))) {
      throw new AccuracyError(
        `the model is too far from the marks: to match them, its ${rows} paths count as only ` +
          `${Math.round(this.effectivePaths) || 0}. Give more paths, build the market on a closer fit, or price on CTC.MODEL(market)`,
      );
    }
  }

  /** The mean of a payoff, and what each path adds to that mean's error. */
  estimate(payoffs: Float64Array): { mean: number; influences: Float64Array } {
    const { table, weights, means } = this;
    const mean = dot(weights, payoffs);
    const slopes = this.solve(table.weightedSums(weights.map((weight, i) => weight * (payoffs[i] - mean))));
    const centre = mean - dot(slopes, means);
    // Residuals understate the noise by the degrees of freedom that the regression took.
    const correction = 1 / Math.sqrt(1 - slopes.length / this.effectivePaths);
    const influences = table.times(slopes).map((fitted, i) => correction * weights[i] * (payoffs[i] - centre - fitted));
    return { mean: mean - dot(slopes, this.gradient()), influences };
  }

  private gradient(): Float64Array {
    return this.ridge.map((ridge, j) =>
      ridge < Infinity ? this.means[j] - this.table.instruments[j].mean + ridge * this.multipliers[j] : 0,
    );
  }

  /** Newton's method, whose steps are halved until the function falls. */
  private matchMarks(): boolean {
    let value = Math.log(this.table.rows);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const gradient = this.gradient();
      const step = this.solve(gradient);
      const decrement = dot(gradient, step);
      if (decrement < CONVERGED) return true;
      for (let length = 1; ; length /= 2) {
        if (length < 1e-9) return false;
        const multipliers = this.multipliers.map((multiplier, j) => multiplier - length * step[j]);
        const trial = this.weighted(multipliers);
        if (!(trial.value < value - 0.1 * length * decrement)) continue;
        [value, this.weights, this.multipliers] = [trial.value, trial.weights, multipliers];
        break;
      }
      const { means, covariances } = this.table.moments(this.weights);
      this.means = means;
      this.solve = solverOf(covariances, this.ridge);
    }
    return false;
  }

  private weighted(multipliers: Float64Array): { weights: Float64Array; value: number } {
    const exponents = this.table.times(multipliers);
    const largest = exponents.reduce((most, exponent) => Math.max(most, exponent));
    const weights = exponents.map((exponent) => Math.exp(exponent - largest));
    const total = weights.reduce((sum, weight) => sum + weight);
    const value = multipliers.reduce(
      (sum, multiplier, j) =>
        multiplier === 0 ? sum : sum + multiplier * ((this.ridge[j] * multiplier) / 2 - this.table.instruments[j].mean),
      largest + Math.log(total),
    );
    return { weights: weights.map((weight) => weight / total), value };
  }
}
