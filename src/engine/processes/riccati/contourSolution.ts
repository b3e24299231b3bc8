/**
 * The Laplace transform of a square-root process x with jumps, along a contour of arguments z:
 *
 *     E exp(−z·x(s) − source·∫x) = exp(−x(0)·B(s) − inflow·∫B),
 *
 * where B starts at z and obeys `LaplaceRiccati` (the paper's Corollary 1 at frequency 0). B depends on neither x(0)
 * nor the inflow, and Taylor steps give it at every s, so one solve at each z serves all business times.
 */
import { AccuracyError } from '../../errors';
import type { MutableComplex } from '../../math/mutableComplex';
import type { Contour } from '../laplaceInversion/contour';
import { slotOf } from '../../math/vectors';
import { expandStep, type LaplaceRiccati, MAX_ORDER, restStep, step } from './contourStep';

const MAX_STEPS = 600;
const ROUGHEST = 1e-3;
/** Room for the trajectories from this many points of a contour, to begin with. */
const SLOTS = 256;

/**
 * A step's record holds where the next begins, its end, its start, its unit, its warp and ∫B at its start. Then come
 * four numbers for each power of x: the coefficients of B and of ∫B/x.
 */
const HEADER = 7;

/** B from one z. Steps are taken as far as they are asked for, and each depends only on the one before. */
class Trajectory {
  /** Where its first and last steps begin in the store. */
  first = -1;
  last = -1;
  count = 0;

  /** The time reached, and ∫B up to it. */
  horizon = 0;
  integralRe = 0;
  integralIm = 0;
  /** Below this size B needs only absolute accuracy. */
  readonly floor: number;

  /** B at the time reached. */
  constructor(
    public re: number,
    public im: number,
  ) {
    this.floor = Math.min(Math.abs(re) + Math.abs(im), 1);
  }
}

export class ContourRiccati {
  private readonly order: number;
  private readonly trajectories = new Map<Contour, (Trajectory | undefined)[]>();
  private steps = new Float64Array(8192);
  private used = 0;
  private lastContour: Contour | null = null;
  private lastTrajectories: (Trajectory | undefined)[] = [];

  /**
   * @param tolerance the relative error of B over one step
   * @param typical the size of x that matters. A far larger B shapes only the lowest x, and may be rougher
   */
  constructor(
    readonly equation: LaplaceRiccati,
    private readonly tolerance: number,
    private readonly typical: number,
  ) {
    this.order = Math.min(MAX_ORDER, 2 + Math.ceil(-0.42 * Math.log(tolerance)));
  }

  /** Replaces z, the contour's nth point, by the logarithm of the transform at horizon s. */
  logTransform(contour: Contour, n: number, z: MutableComplex, start: number, inflow: number, s: number): void {
    const trajectory = this.trajectoryFrom(contour, n, z);
    while (s >= trajectory.horizon) this.advance(trajectory);
    const { steps } = this;
    let first = s >= steps[trajectory.last + 2] ? trajectory.last : trajectory.first;
    while (s >= steps[first + 1]) first = steps[first] | 0;
    const elapsed = s - steps[first + 2];
    const x = elapsed / (steps[first + 3] + steps[first + 4] * elapsed);
    const feed = inflow * x;
    let re = 0;
    let im = 0;
    for (let i = first + HEADER + 4 * this.order; i >= first + HEADER; i -= 4) {
      re = re * x + (start * steps[i] + feed * steps[i + 2]);
      im = im * x + (start * steps[i + 1] + feed * steps[i + 3]);
    }
    z.set(-re - inflow * steps[first + 5], -im - inflow * steps[first + 6]);
  }

  private trajectoryFrom(contour: Contour, n: number, z: MutableComplex): Trajectory {
    if (contour !== this.lastContour) {
      this.lastContour = contour;
      this.lastTrajectories = this.trajectories.get(contour) ?? new Array<Trajectory | undefined>(SLOTS);
      this.trajectories.set(contour, this.lastTrajectories);
    }
    return (this.lastTrajectories[slotOf(n)] ??= new Trajectory(z.re, z.im));
  }

  /**
   * The error allowed in B over the step just expanded. Where the equation is nearly linear the distribution is narrow,
   * and B must be good to a share of its nonlinear part, which alone holds the distribution's shape.
   */
  private allowance(trajectory: Trajectory): number {
    const size = Math.abs(trajectory.re) + Math.abs(trajectory.im);
    const felt = Math.min(size, 30 * (1 + step.bend * step.unit));
    const tolerance = Math.min(ROUGHEST, this.tolerance * (1 + (felt * this.typical) / 10));
    return tolerance * (felt + trajectory.floor) + 1e-15 * size;
  }

  private advance(trajectory: Trajectory): void {
    const { order, equation } = this;
    const { bRe, bIm, integralRe, integralIm } = step;
    expandStep(equation, trajectory.re, trajectory.im, order);
    const allowed = this.allowance(trajectory);
    const last = Math.abs(bRe[order]) + Math.abs(bIm[order]);
    // The last coefficient may be small by chance.
    const before = Math.abs(bRe[order - 1]) + Math.abs(bIm[order - 1]);
    const lastOfIntegral = (Math.abs(integralRe[order]) + Math.abs(integralIm[order])) / step.unit;
    const error = last + 0.05 * before + 0.1 * lastOfIntegral;
    let x = Math.min(20, 0.7 / step.warp, Math.exp(Math.log(allowed / error) / order));
    if (equation.speed > 0.01 && Math.abs(bRe[1]) + Math.abs(bIm[1]) < 3 * allowed * step.unit * equation.speed) {
      restStep(equation.source === 0 ? 0 : trajectory.re, 0, order);
      x = Number.MAX_VALUE;
    }
    if (!(x > 0) || ++trajectory.count > MAX_STEPS) {
      throw new AccuracyError('the distribution of variance cannot be followed to its tolerance at these parameters');
    }
    this.record(trajectory, x);
  }

  /** Keeps the step just expanded, and moves the trajectory along it to x. */
  private record(trajectory: Trajectory, x: number): void {
    const { order, used: first } = this;
    const { bRe, bIm, integralRe, integralIm, unit, warp } = step;
    this.used += HEADER + 4 * (order + 1);
    if (this.used > this.steps.length) {
      const larger = new Float64Array(3 * this.steps.length);
      larger.set(this.steps);
      this.steps = larger;
    }
    const { steps } = this;
    if (trajectory.last < 0) trajectory.first = first;
    else steps[trajectory.last] = first;
    trajectory.last = first;
    steps[first + 2] = trajectory.horizon;
    steps[first + 1] = trajectory.horizon += (unit * x) / (1 - warp * x);
    steps[first + 3] = unit;
    steps[first + 4] = warp;
    steps[first + 5] = trajectory.integralRe;
    steps[first + 6] = trajectory.integralIm;
    let re = 0;
    let im = 0;
    let gainRe = 0;
    let gainIm = 0;
    for (let n = order, i = first + HEADER + 4 * order; n >= 0; n--, i -= 4) {
      re = re * x + (steps[i] = bRe[n]);
      im = im * x + (steps[i + 1] = bIm[n]);
      gainRe = gainRe * x + (steps[i + 2] = integralRe[n]);
      gainIm = gainIm * x + (steps[i + 3] = integralIm[n]);
    }
    trajectory.re = re;
    trajectory.im = im;
    trajectory.integralRe += gainRe * x;
    trajectory.integralIm += gainIm * x;
  }
}
