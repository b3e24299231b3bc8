/** The characteristic function at a panel's nodes, and from it the integrand. See src/engine/spx. */
import { complex, exp, List, norm, one, re, real, Reals, scaled, ZERO } from './complex';
import { PanelRule } from './filon';
import { DEAD_EXPONENT } from './steps';

/**
 * The paper's Theorem 1 (ii): at each of `count` frequencies, adds Σ weights[i]·e^(exponent at time i − logScale)
 * to `out`. Later columns of the table hold changes in the exponent, and those of `out`, `count` entries apart, gain the
 * changes in that sum.
 * @returns how many of the exponents were not −∞
 */
export function mix(table: List, columns: i32, count: i32, weights: Reals, times: i32, logScale: f64, out: List): i32 {
  const columnLength = count * times;
  let alive = 0;
  for (let j = 0; j < count; j++) {
    const row = table.from(j * times);
    let sum = ZERO;
    for (let i = 0; i < times && re(row[i]) !== -Infinity; i++, alive++) {
      const exponent = row[i] - real(logScale);
      if (re(exponent) < DEAD_EXPONENT) continue;
      const term = scaled(exp(exponent), weights[i]);
      sum += term;
      // Next to the threshold, the nearby transform may have been taken for 0.
      if (re(exponent) < DEAD_EXPONENT + 1) continue;
      for (let c = 1; c < columns; c++) out[c * count + j] += term * row[c * columnLength + i];
    }
    out[j] += sum;
  }
  return alive;
}

/**
 * Replaces the transform at a panel's nodes u by Δ/kernel, where Δ is the transform times the shift's factor, less
 * Black's, and with z = alpha + iu the kernel is z·(z − 1), z or 1 by `order`. Later columns hold changes in the transform,
 * and become changes in that, with Black's held still.
 * @param logBlack the logarithm of Black's transform at u = 0, and `variance` its variance
 * @param shiftChanges of the shift's variance, for each later column
 * @param sizes receives the size of the two transforms over the kernel at mid-panel, and at its end
 */
export function integrand(
  rule: PanelRule,
  centre: f64,
  halfWidth: f64,
  alpha: f64,
  order: i32,
  logBlack: f64,
  variance: f64,
  shiftVariance: f64,
  shiftChanges: Reals,
  columns: i32,
  values: List,
  sizes: Reals,
): void {
  const count = rule.size;
  let lastSquare = 0.0;
  for (let j = 0; j < count; j++) {
    const u = centre + halfWidth * rule.nodes[j];
    const z = complex(alpha, u);
    const parabola = z * (z - one());
    const perVariance = complex((-u * u) / 2, u * (alpha - 0.5));
    const inverse = order === 2 ? one() : one() / (order === 0 ? parabola : z);
    const shift = shiftVariance > 0 ? exp(scaled(perVariance, shiftVariance)) : one();
    const model = values[j] * shift;
    const blackExponent = scaled(perVariance, variance) + real(logBlack);
    const black = re(blackExponent) < -40 ? ZERO : exp(blackExponent);
    values[j] = (model - black) * inverse;
    for (let c = 1; c < columns; c++) {
      const change = values[c * count + j] * shift + model * scaled(parabola, shiftChanges[c - 1] / 2);
      values[c * count + j] = change * inverse;
    }
    if (j === count / 2 || j >= count - 3) {
      const square = (norm(model) + norm(black)) * norm(inverse);
      if (j === count / 2) sizes[0] = sqrt(square);
      else lastSquare = max(lastSquare, j === count - 3 ? square / 16 : square);
    }
  }
  sizes[1] = sqrt(lastSquare);
}
