import { lastAtMost } from './spline';

export interface NoisyPoint {
  readonly x: number;
  readonly y: number;
  /** The standard deviation of y's error. Infinity leaves the point out. */
  readonly noise: number;
}

export interface SplineEstimate {
  readonly value: number;
  readonly slope: number;
  /** The standard deviation of `value`. */
  readonly deviation: number;
}

export interface SmoothingSpline {
  at(x: number): SplineEstimate;
  /** What the other points say of this one. */
  without(index: number): SplineEstimate;
}

/** A Gaussian belief about (value, slope) is five numbers: its precision [[a, b], [b, c]] and precision × mean (u, v). */
const SIZE = 5;
/** Precisions so faint that they matter only where the points do not determine a line. */
const FAINT_VALUE_PRECISION = 1e-10;
const FAINT_SLOPE_PRECISION = 1e-2;

/** Adds the point to the belief at `from`, carries it `step` along x (either way), and stores it at `to`. */
function carry(
  source: Float64Array,
  from: number,
  { y, noise }: NoisyPoint,
  step: number,
  roughness: number,
  target: Float64Array,
  to: number,
): void {
  const weight = 1 / (noise * noise);
  const a = source[from] + weight;
  const u = source[from + 3] + weight * y;
  const determinant = Math.max(0, a * source[from + 2] - source[from + 1] ** 2);
  const b = source[from + 1] - step * a;
  const c = source[from + 2] - step * (source[from + 1] + b);
  const v = source[from + 4] - step * u;

  const slopeVariance = roughness * Math.abs(step);
  const covariance = (slopeVariance * step) / 2;
  const valueVariance = (slopeVariance * step * step) / 3;
  const m11 = 1 + a * valueVariance + b * covariance;
  const m12 = a * covariance + b * slopeVariance;
  const m21 = b * valueVariance + c * covariance;
  const m22 = 1 + b * covariance + c * slopeVariance;
  const scale = 1 / (m11 + m22 - 1 + (determinant * valueVariance * slopeVariance) / 4);
  target[to] = (a + determinant * slopeVariance) * scale;
  target[to + 1] = (b - determinant * covariance) * scale;
  target[to + 2] = (c + determinant * valueVariance) * scale;
  target[to + 3] = (m22 * u - m12 * v) * scale;
  target[to + 4] = (m11 * v - m21 * u) * scale;
}

function combine(left: Float64Array, i: number, right: Float64Array, j: number): SplineEstimate {
  const a = left[i] + right[j] + FAINT_VALUE_PRECISION;
  const b = left[i + 1] + right[j + 1];
  const c = left[i + 2] + right[j + 2] + FAINT_SLOPE_PRECISION;
  const u = left[i + 3] + right[j + 3];
  const v = left[i + 4] + right[j + 4];
  const determinant = a * c - b * b;
  return {
    value: (c * u - b * v) / determinant,
    slope: (a * v - b * u) / determinant,
    deviation: Math.sqrt(c / determinant),
  };
}

/**
 * The cubic smoothing spline, which minimises Σ((y − f)/noise)² + ∫f″²/roughness, in linear time. It is the posterior
 * mean of a curve whose slope is a Brownian motion of variance `roughness` per unit of x (Wahba, 1978), found by one
 * information filter from each end; so each estimate comes with its deviation, and leaving a point out costs nothing.
 * @param points in rising order of x; several may share one x
 */
export function smoothingSpline(points: readonly NoisyPoint[], roughness: number): SmoothingSpline {
  const count = points.length;
  const fromLeft = new Float64Array(SIZE * count);
  const fromRight = new Float64Array(SIZE * count);
  for (let i = 1, j = count - 2; i < count; i++, j--) {
    carry(fromLeft, SIZE * (i - 1), points[i - 1], points[i].x - points[i - 1].x, roughness, fromLeft, SIZE * i);
    carry(fromRight, SIZE * (j + 1), points[j + 1], points[j].x - points[j + 1].x, roughness, fromRight, SIZE * j);
  }
  const sides = new Float64Array(2 * SIZE);
  let xs: number[] | undefined;
  return {
    without: (index) => combine(fromLeft, SIZE * index, fromRight, SIZE * index),
    at(x) {
      const i = lastAtMost((xs ??= points.map((point) => point.x)), x);
      sides.fill(0);
      if (i >= 0) carry(fromLeft, SIZE * i, points[i], x - xs[i], roughness, sides, 0);
      if (i + 1 < count) carry(fromRight, SIZE * (i + 1), points[i + 1], x - xs[i + 1], roughness, sides, SIZE);
      return combine(sides, 0, sides, SIZE);
    },
  };
}
