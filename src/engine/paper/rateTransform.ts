import Complex from 'complex.js';
import { AccuracyError } from '../errors';
import { MutableComplex } from '../math/mutableComplex';
import { relativeExp } from '../math/special';
import { JumpSide } from './jumpSide';
import type { AffineInner } from '../processes/types';

/** ln E exp(z·u(s)) at one z, for business times s asked in rising order. Infinite where a real moment has exploded. */
export type RateExponent = (s: number) => Complex;

/** Dormand and Prince's (1980) pair of orders 5 and 4: the stages, the last of which is the step, and its error. */
const STAGES = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
/** The relative error of b over one step. */
const STEP_TOLERANCE = 1e-9;
/** Steps at one z, and over all z: about a second's work. */
const MOST_STEPS = 3000;
const STEP_BUDGET = 250_000;

export function hasCoJumps({ jumps, eta }: AffineInner): boolean {
  return jumps !== null && eta > 0;
}

/** With no co-jumps u(s) is a scaled non-central chi-square. */
function chiSquareExponent({ speed, inflow, sigmaU, u0 }: AffineInner, z: Complex): RateExponent {
  return (s) => {
    const span = s * relativeExp(-speed * s);
    const x = z.mul((-sigmaU * sigmaU * span) / 2);
    if (x.im === 0 && x.re <= -1) return new Complex(Infinity, 0);
    const logRatio = x.abs() < 1e-5 ? x.mul(-0.5).add(1) : x.add(1).log().div(x);
    const b = z.mul(Math.exp(-speed * s)).div(x.add(1));
    return b.mul(u0).add(z.mul(inflow * span).mul(logRatio));
  };
}

function combination(weights: readonly number[], values: readonly Complex[], scale: number): Complex {
  let [re, im] = [0, 0];
  for (let j = 0; j < weights.length; j++) {
    re += weights[j] * values[j].re;
    im += weights[j] * values[j].im;
  }
  return new Complex(scale * re, scale * im);
}

/**
 * The exponent is a + b·u0, where a(0) = 0, b(0) = z and
 *
 *     b′ = −speed·b + sigmaU²·b²/2 + h(−eta·b),    a′ = inflow·b,
 *
 * with h the compensated exponent of the falls. b crosses many decades, so Runge-Kutta steps are taken in ln b. They
 * share no code with the default pricer's Taylor steps, which they serve to check.
 */
function steppedExponent(inner: AffineInner, falls: JumpSide, z: Complex, budget: { left: number }): RateExponent {
  const { speed, inflow, sigmaU, eta, u0 } = inner;
  const jump = new MutableComplex();
  const growth = (b: Complex): Complex => {
    falls.apply(jump.set(-eta * b.re, -eta * b.im)).over(b.re, b.im);
    return new Complex(jump.re - speed + (sigmaU * sigmaU * b.re) / 2, jump.im + (sigmaU * sigmaU * b.im) / 2);
  };
  const hasExploded = (b: Complex): boolean => z.im === 0 && !(eta * b.re < falls.tempering);
  let [a, b, slope, reached, steps] = [Complex.ZERO, z, growth(z), 0, 0];
  let step = 0.05 / (slope.abs() + 1);

  return (s) => {
    while (reached < s && b.abs() > 1e-30 * z.abs()) {
      if (hasExploded(b)) return new Complex(Infinity, 0);
      if (++steps > MOST_STEPS || --budget.left < 0) {
        if (z.im === 0 && budget.left >= 0) return new Complex(Infinity, 0);
        throw new AccuracyError("variance's transform cannot be followed at these parameters; use method=quadrature");
      }
      const h = Math.min(step, s - reached);
      const [values, slopes] = [[b], [slope]];
      for (const weights of STAGES) {
        values.push(b.mul(combination(weights, slopes, h).exp()));
        slopes.push(growth(values[values.length - 1]));
      }
      const integralError = combination(ERROR, values, h).abs() / (b.abs() * Math.max(h, 0.01 * s));
      const error = Math.max(combination(ERROR, slopes, h).abs(), integralError) / STEP_TOLERANCE;
      if (error <= 1) {
        a = a.add(combination(STAGES[5], values, inflow * h));
        [b, slope, reached] = [values[6], slopes[6], h < step ? s : reached + h];
      }
      if (!(error <= 1 && h < step)) step = h * Math.min(5, 0.9 * error ** -0.2 || 0.1);
    }
    return a.add(b.mul(u0));
  };
}

/** The transform of u, for z inside the strip where it exists. */
export function rateTransform(inner: AffineInner): (z: Complex) => RateExponent {
  const falls = inner.jumps && new JumpSide(inner.jumps.C, inner.jumps.G, inner.jumps.Y);
  const budget = { left: STEP_BUDGET };
  return (z) => (falls && hasCoJumps(inner) ? steppedExponent(inner, falls, z, budget) : chiSquareExponent(inner, z));
}

/**
 * A real z > 0 well inside the strip where E exp(z·u) exists up to business time s.
 * @param level a typical size of u, above 0; z·level is at most 1, so that integrals along the line do not cancel
 */
export function abscissaOf(inner: AffineInner, s: number, level: number): number {
  const transform = rateTransform(inner);
  for (let z = 1 / level; z * level > 1e-12; z /= 2) {
    if (transform(new Complex(2 * z, 0))(s).re < 4) return z;
  }
  throw new AccuracyError('variance has too heavy a tail for its transform to be inverted; use method=quadrature');
}
