import { integratedShift } from '../../src/engine/curves';
import { relativeExp } from '../../src/engine/math/special';
import { sideExponent } from '../../src/engine/processes/cgmy';
import type { AffineInner } from '../../src/engine/processes/types';
import { vixSquaredOfState } from '../../src/engine/vix/level';
import { dynamicsOf } from '../../src/engine/models/model';
import type { Model } from '../../src/engine/models/types';
import { VIX_WINDOW } from '../../src/engine/processes/moments';
import { innerProcess } from '../../src/engine/processes/process';
import type { VixDistribution } from '../../src/engine/methods/vix';

/** In VIX points: a thirtieth of the tolerance on a price. */
const SLACK = 1e-5;

/** Rising strikes to ten deviations either side of the future, densest near it. */
export function strikesOf(slice: VixDistribution): number[] {
  const { future } = slice;
  const deviation = Math.sqrt(Math.abs(slice.expectation((level) => (level - future) ** 2))) + 1e-6 * future;
  const width = deviation / Math.hypot(future, deviation);
  return Array.from({ length: 41 }, (_, i) => future * Math.exp(width * Math.sinh(0.15 * (i - 20))));
}

/** E VIX(t)² from the mean of each inner clock, which uses no distribution of the future state. */
export function meanVixSquared(model: Model, t: number): number {
  const { inner, outer } = dynamicsOf(model);
  const end = t + VIX_WINDOW;
  const variance = innerProcess(inner).factors.reduce(
    (sum, { logContractRate, meanActivity }) =>
      sum + logContractRate * (end * meanActivity(outer, end) - t * meanActivity(outer, t)),
    integratedShift(model.shift, end) - integratedShift(model.shift, t),
  );
  return (1e4 * variance) / VIX_WINDOW;
}

/** ln E e^(−z·u(t)), by Runge-Kutta steps along the real axis. */
function logLaplace({ speed, inflow, sigmaU, eta, jumps, u0 }: AffineInner, z: number, t: number): number {
  const slope = (b: number) => -speed * b - (sigmaU * b) ** 2 / 2 - (jumps ? sideExponent(jumps, jumps.G, eta * b) : 0);
  let b = z;
  let integral = 0;
  for (let s = 0; s < t && b > 1e-12;) {
    const k1 = slope(b);
    const h = Math.min(t - s, 0.04 / (Math.abs(speed) + Math.abs(k1 / b)));
    const k2 = slope(b + (h * k1) / 2);
    const k3 = slope(b + (h * k2) / 2);
    integral += h * (b + (h * (k1 + k2 + k3)) / 6);
    b += (h * (k1 + 2 * k2 + 2 * k3 + slope(b + h * k3))) / 6;
    s += h;
  }
  return -u0 * b - inflow * integral;
}

/**
 * For affine factors and no outer clock: how far, in points, the slice prices future·e^(−z·VIX²) from its Laplace
 * transform. A finer resolution can repeat an inversion's mistake, and this cannot.
 */
function laplaceGap(model: Model, t: number, slice: VixDistribution): number {
  const dynamics = dynamicsOf(model);
  const { factors } = innerProcess(dynamics.inner);
  if (dynamics.outer || factors.some(({ affine }) => !affine)) return 0;
  const floor = vixSquaredOfState(dynamics, t)(0, 1);
  const gaps = [0.3, 3].map((share) => {
    const z = share / (slice.future / 100) ** 2;
    const exponent = factors.reduce((sum, { affine, logContractRate }) => {
      const weight = logContractRate * relativeExp(-affine!.speed * VIX_WINDOW);
      return sum + logLaplace(affine!, weight * z, t);
    }, -z * floor);
    return Math.abs(slice.expectation((level) => Math.exp(-z * (level / 100) ** 2)) - Math.exp(exponent));
  });
  return slice.future * Math.max(...gaps);
}

/** The ways in which a slice allows arbitrage or misses the mean or the Laplace transform of VIX². */
export function faultsOf(model: Model, t: number, slice: VixDistribution): string[] {
  const faults = new Set<string>();
  const strikes = strikesOf(slice);
  const calls = strikes.map((strike) => slice.call(strike));
  strikes.forEach((strike, i) => {
    const put = slice.put(strike);
    if (!(calls[i] >= 0 && put >= 0 && slice.density(strike) < Infinity))
      faults.add('a value is negative or no number');
    if (Math.abs(calls[i] - put - (slice.future - strike)) > 1e-13 * (slice.future + strike))
      faults.add('parity fails');
    if (i < 1) return;
    const fall = calls[i - 1] - calls[i];
    if (fall < -SLACK || fall > strike - strikes[i - 1] + SLACK) faults.add('prices are not monotone');
    if (i < 2) return;
    const share = (strikes[i - 1] - strikes[i - 2]) / (strike - strikes[i - 2]);
    if (calls[i - 1] > (1 - share) * calls[i - 2] + share * calls[i] + SLACK) faults.add('prices are not convex');
  });
  const exact = Math.sqrt(meanVixSquared(model, t));
  const found = Math.sqrt(slice.expectation((level) => level * level));
  if (!(slice.future <= exact + SLACK)) faults.add('the future exceeds the root of mean VIX²');
  // The far tail, which prices do not feel, weighs heavily in VIX².
  if (!(Math.abs(found - exact) < 3e-4 * (exact / slice.future) ** 2 * Math.max(1, exact / 20)))
    faults.add(`root mean VIX² is ${found}, not ${exact}`);
  const gap = laplaceGap(model, t, slice);
  if (!(gap < 1e-4)) faults.add(`the Laplace transform of VIX² is ${gap} points out`);
  return [...faults];
}
