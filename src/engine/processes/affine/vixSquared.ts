import { AccuracyError } from '../../errors';
import { relativeExp, secondRelativeExp } from '../../math/special';
import type { VixSquared } from '../distribution';
import { clockSpread } from '../timeChange/density';
import { clockLogMoment } from '../timeChange/transform';
import type { AffineInner, OuterClock } from '../types';

/** Under this speed × business time the clock's spread enters through its variance alone. */
const SMALL_EXPONENT = 1e-5;

/** The mean of V(t), and (ln E e^(−speed·V) + speed·E V)/speed². Both are linear in v0 and in the inflow. */
function cumulantsOf(outer: OuterClock, speed: number, t: number): { mean: number; convexity: number } {
  const { mean, variance } = clockSpread(outer, t);
  if (!(Math.abs(speed) * (mean + variance / mean) > SMALL_EXPONENT)) return { mean, convexity: variance / 2 };
  const log = clockLogMoment(outer, t)(-speed);
  if (log < Infinity) return { mean, convexity: (log + speed * mean) / (speed * speed) };
  throw new AccuracyError(`variance grows at a rate of ${-speed} on this clock, so its mean is infinite by t = ${t}`);
}

/**
 * The paper's VIX formula for affine activity rates (Proposition 3, and Proposition 2 with no outer clock):
 *
 *     (VIX/100)² = M̄·E[U(V(t))]/t = slope(v)·u + intercept(v),   at t = 30 days.
 *
 * The slope is the paper's A(v), and the intercept its B·v + C(v); its m_u is −speed. Let q be the certain time with
 * e^(−speed·q) = E e^(−speed·V(t)), and D = (1 − e^(−speed·q))/speed. Then
 *
 *     slope = M̄·D/t,   intercept = M̄·inflow·(E V(t) − D)/(speed·t).
 *
 * Both are evaluated in forms that hold at a speed of 0.
 */
export class AffineVixSquared implements VixSquared {
  private readonly rate: number;
  /** The cumulants of V(t) at v = 0, and per unit of v. */
  private readonly base: { mean: number; convexity: number };
  private readonly unit = { mean: 0, convexity: 0 };
  private slope = NaN;
  private intercept = NaN;

  /** @param varianceRate M̄: the variance per unit of the inner clock */
  constructor(
    private readonly inner: AffineInner,
    outer: OuterClock | null,
    t: number,
    varianceRate: number,
  ) {
    this.rate = varianceRate / t;
    this.base = outer ? cumulantsOf({ ...outer, v0: 0 }, inner.speed, t) : { mean: t, convexity: 0 };
    if (outer) this.unit = cumulantsOf({ ...outer, v0: 1, thetaV: 0 }, inner.speed, t);
  }

  at(u: number, v: number): number {
    this.setCoefficients(v);
    return this.slope * u + this.intercept;
  }

  slopeAt(v: number): number {
    this.setCoefficients(v);
    return this.slope;
  }

  fill(u: readonly number[], v: readonly number[], shift: number, out: Float64Array, stride: number): void {
    for (let j = 0; j < v.length; j++) {
      this.setCoefficients(v[j]);
      const { slope } = this;
      const intercept = this.intercept + shift;
      for (let i = 0, k = j * stride; i < u.length; i++, k++) out[k] = slope * u[i] + intercept;
    }
  }

  private setCoefficients(v: number): void {
    const { base, unit, rate } = this;
    const { speed, inflow } = this.inner;
    const convexity = base.convexity + unit.convexity * v;
    const q = base.mean + unit.mean * v - speed * convexity;
    this.slope = rate * q * relativeExp(-speed * q);
    this.intercept = rate * inflow * (convexity + q * q * secondRelativeExp(-speed * q));
  }
}
