/**
 * The density of V(t), which the paper's equation `ind chf` needs: f(s) = (1/2πi)·∫ e^(zs)·E e^(−zV(t)) dz. Where the
 * paper integrates along a line, this takes parabolas z = z₀ + 2iwy − y², with the trapezoid rule in y.
 * V(t) is close to inverse Gaussian, for which such a parabola is the path of steepest descent, and e^(zs) along it
 * obeys a recurrence. One parabola serves a band of s, so a distribution that spans many decades takes several.
 */
import { AccuracyError } from '../../errors';
import { Resident, workspace } from '../../math/workspace';
import { meanIntegral } from '../moments';
import { allocateRate } from '../riccati/solution';
import type { OuterClock } from '../types';
import { clockRate, clockLogMoment, hasClockJumps } from './transform';

/** The ratio of the two ends of a band, measured from the origin. */
const BAND_RATIO = 6;
/** How many deviations below the diffusion's own mean the origin lies. */
const ORIGIN_DEVIATIONS = 12;
/** ln of the factor by which terms may exceed their sum. */
const CANCELLATION = 2.5;

interface Spread {
  readonly mean: number;
  readonly variance: number;
}

/** The mean of V(t), and its variance to about 1e-3, where v reverts at `speed` with this variance rate. */
function spreadOf({ v0, kappaV, thetaV }: OuterClock, speed: number, varianceRate: number, t: number): Spread {
  const x = speed * t;
  const decay = Math.exp(-x);
  const isSmall = Math.abs(x) < 0.02;
  const fromStart = isSmall ? decay / 3 : (1 - 2 * x * decay - decay * decay) / x ** 3;
  const fromInflow = isSmall ? (1 - 0.8 * x) / 12 : (x - 2.5 + 2 * (1 + x) * decay + (decay * decay) / 2) / x ** 4;
  return {
    mean: meanIntegral(v0, kappaV * thetaV, speed, t),
    variance: varianceRate * t ** 3 * (v0 * fromStart + kappaV * thetaV * t * fromInflow),
  };
}

export function clockSpread(outer: OuterClock, t: number): Spread {
  return spreadOf(outer, outer.kappaV, outer.sigmaV ** 2 + 2 * outer.lambdaV * outer.jumpV ** 2, t);
}

/** The same on the paths with no jump, which form a spike when sigmaV is small. */
function coreSpread(outer: OuterClock, t: number): Spread {
  return spreadOf(outer, outer.kappaV + outer.lambdaV * outer.jumpV, outer.sigmaV ** 2, t);
}

export class ClockDensity {
  /** V(t) lies between these but for a probability of e^(−digits). */
  readonly floor: number;
  readonly ceiling: number;
  /** ln(s − origin) is the variable in which the density is smooth, and `step` resolves it there. */
  readonly origin: number;
  readonly step: number;
  /** The rounding error of a probability: a narrow distribution's phases are large. */
  readonly rounding: number;
  private readonly outer: OuterClock;
  private readonly logMoment: (z: number) => number;
  private readonly whole: Spread;
  private readonly core: Spread;
  /** A z at which E e^(zV) is finite, and its logarithm there. */
  private readonly moment = { z: NaN, log: NaN };
  private readonly parabolas: (Resident | undefined)[] = [];

  /**
   * @param digits −ln of the error allowed in a probability
   * @param fineness 1, or more to shorten every step
   */
  constructor(
    given: OuterClock,
    private readonly t: number,
    private readonly digits: number,
    private readonly fineness: number,
  ) {
    // With jumps and no diffusion V(t) has an atom. Blurring it by 4e-5 of itself moves a price by 2e-10 of itself.
    const unit = coreSpread({ ...given, sigmaV: 1 }, t);
    const leastSigma = hasClockJumps(given) ? (4e-5 * unit.mean) / Math.sqrt(unit.variance) : 0;
    const outer = given.sigmaV < leastSigma ? { ...given, sigmaV: leastSigma } : given;
    this.outer = outer;
    const logMoment = clockLogMoment(outer, t);
    this.logMoment = (z) => logMoment(z, 1e-6);
    this.whole = clockSpread(outer, t);
    this.core = coreSpread(outer, t);
    const deviation = Math.sqrt(this.core.variance);
    this.origin = Math.max(0, this.core.mean - ORIGIN_DEVIATIONS * deviation);
    // The left tail is thinner than a Gaussian's.
    this.floor = Math.max(this.findFloor(), this.core.mean - Math.sqrt(2 * digits) * deviation);
    this.ceiling = this.findCeiling();
    const width = Math.min(
      deviation / (this.core.mean - this.origin),
      Math.sqrt(this.whole.variance) / (this.whole.mean - this.origin),
    );
    const narrowStep = (width * Math.PI * Math.sqrt(2 / digits)) / 1.15;
    this.step = 1 / (fineness * Math.hypot(1 / narrowStep, digits / 7.5));
    this.rounding = ((hasClockJumps(outer) ? 5e-14 : 1e-15) * this.core.mean) / deviation;
  }

  /** The density at s, from the floor to a step past the ceiling. */
  at(s: number): number {
    const { origin, floor } = this;
    const band = Math.max(0, Math.floor(Math.log((s - origin) / (floor - origin)) / Math.log(BAND_RATIO)));
    const parabola = (this.parabolas[band] ??= this.parabola(band));
    const space = workspace();
    space.makeRoom();
    return space.kernels.densityOn(parabola.addressIn(space), s);
  }

  /** The best of Chernoff's bounds P(V < s) ≤ e^(zs)·E e^(−zV) over doubling z. */
  private findFloor(): number {
    const { digits } = this;
    let best = -Infinity;
    for (let z = Math.sqrt((2 * digits) / this.whole.variance), rung = 0; rung < 200; z *= 2, rung++) {
      const bound = (-digits - this.logMoment(-z)) / z;
      if (best > 0 && !(bound > best)) break;
      best = bound;
    }
    if (!(best > 0)) throw new AccuracyError("the outer clock's distribution spans too many decades to be resolved");
    return best;
  }

  /** The same for P(V > s) ≤ e^(−zs)·E e^(zV), from a z that may be past the explosion. */
  private findCeiling(): number {
    const { digits, whole } = this;
    let best = Infinity;
    let z = Math.min(Math.sqrt((2 * digits) / whole.variance), (0.8 * whole.mean) / whole.variance);
    for (let rung = 0; rung < 200; z *= 0.7, rung++) {
      const log = this.logMoment(z);
      const bound = (digits + log) / z;
      if (bound < best) {
        best = bound;
        Object.assign(this.moment, { z, log });
      } else if (best < Infinity) return best;
    }
    throw new AccuracyError("the outer clock's distribution has too long a tail to be resolved");
  }

  private parabola(band: number): Resident {
    const { origin, floor, whole, core, moment, digits } = this;
    const start = origin + (floor - origin) * BAND_RATIO ** band;
    const end = origin + Math.min((start - origin) * BAND_RATIO, (this.ceiling - origin) * Math.exp(this.step));

    // The vertex is as far right as keeps e^(z·end)·E e^(−zV) small, by the floor or by the Gaussian bound.
    const gap = end - whole.mean;
    const gaussian = (Math.sqrt(gap * gap + 2 * CANCELLATION * whole.variance) - gap) / whole.variance;
    const vertex = Math.max(CANCELLATION / (end - floor), Math.min(gaussian, digits / (end - floor)));
    // The parabola is flat enough that the transform does not grow along it. Past the paths with no jump, their part
    // has died with e^(zs) before a tighter parabola turns.
    const flattest = Math.max(whole.mean / whole.variance, core.mean / core.variance) / 2;
    const pastCore = core.mean < whole.mean && start > core.mean ? digits / (4 * (start - core.mean)) : Infinity;
    const focus = Math.max((whole.mean - core.mean) / (2 * whole.variance), Math.min(flattest, pastCore));
    const w = Math.sqrt(vertex + focus);

    // The trapezoid rule's error is the integrand's size on a parabola to either side, times e^(−2π·distance/step).
    const left = Math.min(moment.z, 0.7 * focus);
    const leftSize = Math.max(0, left * (moment.log / moment.z - start)) + CANCELLATION;
    const leftPeriod = ((digits + leftSize) * (w + Math.sqrt(focus - left))) / (vertex + left);
    const span = end - floor;
    const right = vertex + Math.sqrt((2 * digits) / whole.variance);
    const rightSize = Math.max(0, right * (gap + (right * whole.variance) / 2));
    const rightPeriod = Math.min(
      2 * w * span + 2 * Math.sqrt((digits + vertex * span) * span),
      ((digits + rightSize) * (w + Math.sqrt(focus + right))) / (right - vertex),
    );
    const step = (2 * Math.PI) / (this.fineness * Math.max(leftPeriod, rightPeriod));

    const negligible = (0.05 * Math.exp(-digits - vertex * (end - start))) / (end - origin);
    return new Resident((space) => {
      const rate = allocateRate(space, clockRate(this.outer));
      return space.kernels.newParabola(rate, this.t, vertex, w, step, start, Math.exp(-digits), negligible);
    });
  }
}
