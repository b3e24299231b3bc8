/**
 * The exponent of a rate with no jumps, from b(0) = 0 (Heston, 1993). With d = √(speed² − 2·variance·constant),
 * r = 2·constant/(speed + d), E = (1 − e^(−ds))/d and y = variance·r·E/2,
 *
 *     b = constant·E/(1 + y),    ∫b = r·(s − E·ln(1 + y)/y),
 *
 * which has no 0/0 as the variance goes to 0.
 */
import { Complex, expm1, im, List, log1p, norm, one, re, real, scaled, size, squareRoot } from './complex';
import { Form, Solution } from './solution';

/**
 * Gives the solution its closed form, where that is safe. 1 + y is (1 − g·e^(−ds))/(1 − g) with
 * g = (speed − d)/(speed + d), so while |g| ≤ 1 and Re d > 0 it never crosses the logarithm's cut, nor explodes.
 */
export function tryClosedForm(solution: Solution): void {
  const rate = solution.rate;
  const speed = solution.speed;
  const d = squareRoot(speed * speed - scaled(solution.constant, 2 * rate.variance));
  const cancels = !(1e3 * size(speed + d) > rate.inflow + 1e-30);
  if (!(re(d) > 0) || re(speed) * re(d) + im(speed) * im(d) < 0 || cancels) return;
  const r = scaled(solution.constant, 2) / (speed + d);
  const c = solution.append(Form.Closed, Infinity, 5).coefficients;
  c[0] = d;
  c[1] = real(-1) / d;
  c[2] = scaled(r, rate.variance / 2);
  c[3] = scaled(r, rate.inflow);
  c[4] = scaled(solution.constant, rate.start);
}

export function closedAt(c: List, s: f64): Complex {
  const E = expm1(scaled(c[0], -s)) * c[1];
  const y = c[2] * E;
  const logOverY = norm(y) < 1e-18 ? one() - scaled(y, 0.5) : log1p(y) / y;
  return c[3] * (real(s) - E * logOverY) + (c[4] * E) / (one() + y);
}
