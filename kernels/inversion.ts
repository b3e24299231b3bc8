/** The trapezoid rule for Bromwich's integral, as src/engine/processes/laplaceInversion/inversion.ts derives it. */
import { Complex, complex, exp, im, lanewise, List, one, re, real, Reals, scaled, ZERO } from './complex';
import { Contour, logTransform, Term } from './laplace';
import { lanewiseSum } from './lists';
import { allocate, bytesOf, reserve } from './workspace';

/** `MAX_POINTS` of src/engine/processes/laplaceInversion/plan.ts. */
const MAX_POINTS = 4096;

/** A contour with the rule's weights at its points from `lowest` to `highest`. */
@unmanaged
export class WeightedContour extends Contour {
  lowest: i32;
  highest: i32;
  /** (step²/π)·w·e^w at each point w. */
  weights: List;
  /** For terms that go on as z² and as z³ below a point: Σ e^(−power·k·step)·weights(q − k) over k ≥ 1. */
  squareTail: List;
  cubeTail: List;
}

export function newContour(step: f64, angle: f64, lowest: i32, highest: i32): WeightedContour {
  const contour = changetype<WeightedContour>(allocate(bytesOf<WeightedContour>()));
  const count = highest - lowest + 1;
  const weights = changetype<List>(allocate(3 * 16 * count));
  const squareTail = weights.from(count);
  const cubeTail = weights.from(2 * count);
  contour.step = step;
  contour.angle = angle;
  contour.lowest = lowest;
  contour.highest = highest;
  contour.weights = weights;
  contour.squareTail = squareTail;
  contour.cubeTail = cubeTail;
  const shrink = re(exp(real(-step)));
  for (let q = 0; q < count; q++) {
    const w = contour.point(lowest + q);
    weights[q] = scaled(w * exp(w), (step * step) / Math.PI);
    squareTail[q] = q === 0 ? ZERO : scaled(squareTail[q - 1] + weights[q - 1], shrink * shrink);
    cubeTail[q] = q === 0 ? ZERO : scaled(cubeTail[q - 1] + weights[q - 1], shrink * shrink * shrink);
  }
  return contour;
}

/** The integrand with its parts swapped, so that Im(weight·integrand) is the sum of two lanes' products. */
const integrand = changetype<List>(reserve(16 * MAX_POINTS));
const masses = changetype<Reals>(reserve(8 * MAX_POINTS));

/**
 * The probabilities of the nodes origin + e^(i·step), for i from `first` to `last`, under the transform e^(terms −
 * logTotal). They last until the next call.
 * @param firstPoint the first of the contour's points that is read
 * @param mean that of the exponential distribution which is subtracted
 * @param dead the logarithm below which the transform has died away for good
 */
export function invert(
  terms: Term,
  logTotal: f64,
  contour: WeightedContour,
  origin: f64,
  first: i32,
  last: i32,
  firstPoint: i32,
  mean: f64,
  dead: f64,
): Reals {
  const step = contour.step;
  const count = contour.highest - first - firstPoint + 1;
  const lowestNode = re(exp(real(first * step)));
  let isAlive = true;
  for (let k = 0; k < count; k++) {
    const z = contour.point(firstPoint + k);
    let value: Complex = real(-1) / (one() + scaled(z, mean));
    if (isAlive) {
      const log = logTransform(terms, contour, firstPoint + k, z) + scaled(z, origin) - real(logTotal);
      isAlive = re(log) + lowestNode * re(z) > dead;
      value += exp(log);
    }
    integrand[k] = complex(im(value), re(value));
  }

  // Under the first point the integrand goes on as a square plus a cube, fitted there and `gap` points further.
  const gap = i32(ceil(0.25 / step));
  const growth = re(exp(real(gap * step)));
  const cube = scaled(scaled(integrand[gap], 1 / (growth * growth)) - integrand[0], 1 / (growth - 1));
  const square = integrand[0] - cube;
  const ratio = re(exp(real(step)));
  for (let i = first, y = lowestNode / mean; i <= last; i++, y *= ratio) {
    const offset = i + firstPoint - contour.lowest;
    const end = min(count, contour.highest - contour.lowest - offset + 1);
    let sum = lanewiseSum(contour.weights.from(offset), integrand, max(0, -offset), end);
    if (offset > 0 && end > 0) {
      sum += lanewise(contour.squareTail[offset], square) + lanewise(contour.cubeTail[offset], cube);
    }
    masses[i - first] = re(sum) + im(sum) + (y < 40 ? step * y * re(exp(real(-y))) : 0);
  }
  return masses;
}
