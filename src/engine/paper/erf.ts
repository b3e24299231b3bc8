import Complex from 'complex.js';
import { AccuracyError, InputError } from '../errors';
import { meanLevel } from '../processes/moments';
import { innerProcess } from '../processes/process';
import type { AffineInner, Dynamics } from '../processes/types';
import { type Slice, sliceOfPrices } from '../slice';
import { vixSquaredOfState } from '../vix/level';
import { hasExactScheme } from './exact';
import { LineIntegral } from './lineIntegral';
import { abscissaOf, rateTransform } from './rateTransform';

/** In VIX as a decimal, for each panel of the integral. */
const TOLERANCE = 1e-9;
/** The integral's error grows with VIX, and holds to 1e-5 points while VIX's root mean square is under this. */
const HIGHEST_VIX = 2000;
const ROOT_PI = Math.sqrt(Math.PI);

/**
 * e^(x²)·(1 − erf x) for |arg x| ≤ π/4, to about 1e-13: by erf's power series near 0, and further out by Laplace's
 * continued fraction.
 */
function scaledErfc(x: Complex): Complex {
  const size = x.abs();
  if (size < 2) {
    const square = x.mul(x);
    let series = Complex.ONE;
    for (let n = 36; n > 0; n--)
      series = series
        .mul(square)
        .mul(2 / (2 * n + 1))
        .add(1);
    return square.exp().sub(series.mul(x).mul(2 / ROOT_PI));
  }
  let fraction = x;
  for (let n = Math.ceil(8 + 400 / (size * size)); n > 0; n--) fraction = x.add(new Complex(n / 2, 0).div(fraction));
  return fraction.mul(ROOT_PI).inverse();
}

/**
 * Where VIX² = a·u + b (the paper's Proposition 2), and with VIX and K as decimals, a call is worth
 *
 *     1/(2·a·√π) · ∫₀^∞ Re[ e^(z·b/a) · E e^(z·u) · (1 − erf(K·√(z/a))) / √(z/a)³ ] d(Im z),
 *
 * on a line Re z > 0 inside the strip where the transform exists. The variable of integration here is w = z/a.
 * Independent factors each have their own slope a, and their transforms multiply.
 */
function callOf(
  factors: readonly AffineInner[],
  t: number,
  slopes: readonly number[],
  b: number,
): (strike: number) => number {
  const mean = factors.reduce((sum, { u0, inflow, speed }, i) => sum + slopes[i] * meanLevel(u0, inflow, speed, t), 0);
  if (mean === 0) return (strike) => Math.max(0, 100 * Math.sqrt(b) - strike);
  if (!(100 * Math.sqrt(mean + b) < HIGHEST_VIX)) {
    throw new AccuracyError(`VIX grows past ${HIGHEST_VIX} by t = ${t}, where method=erf cannot reach its tolerance`);
  }
  const transforms = factors.map(rateTransform);
  const line = new LineIntegral(
    (w) => transforms.reduce((sum, transform, i) => sum.add(transform(w.mul(slopes[i]))(t)), w.mul(b)),
    Math.min(...slopes.map((a, i) => (a > 0 ? abscissaOf(factors[i], t, (mean + b) / a) / a : Infinity))),
    (omega, carrier) => 1 / Math.sqrt(omega * (1 + omega * Math.abs(carrier))),
    TOLERANCE,
  );
  return (strike) => {
    const K = strike / 100;
    // 1 − erf(K·√w) is this kernel's first factor times e^(−K²·w).
    const integral = line.against((w) => scaledErfc(w.sqrt().mul(K)).div(w.mul(w.sqrt())))(K * K);
    return Math.max(0, (100 * integral) / (2 * ROOT_PI));
  };
}

/** VIX at t > 0 years by the integral of Lian and Zhu (2013), for an affine model with no outer clock. */
export function erfVixSlice(dynamics: Dynamics, t: number): Slice {
  const { factors, weights } = innerProcess(dynamics.inner);
  const affine = factors.flatMap((factor) => factor.affine ?? []);
  if (affine.length < factors.length || dynamics.outer) {
    throw new InputError(
      'method is erf, which needs an affine model with no outer clock (HESTON, JH or TWO_FACTOR); for this model it must be ' +
        (hasExactScheme(dynamics) ? 'quadrature, exact or simulation' : 'quadrature or simulation'),
    );
  }
  const vixSquared = vixSquaredOfState(dynamics, t);
  const b = vixSquared(0, 1);
  const a = vixSquared(1, 1) - b;
  const call = callOf(
    affine,
    t,
    weights.map((weight) => a * weight),
    b,
  );
  const future = call(0);
  return sliceOfPrices(future, (k) => {
    const strike = future * Math.exp(k);
    if (k >= 0) return call(strike) / future;
    // Below the least value of VIX the put is worth nothing, and parity would leave it the integral's error.
    return strike <= 100 * Math.sqrt(b) ? 0 : Math.max(0, call(strike) - future + strike) / future;
  });
}
