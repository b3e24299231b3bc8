/**
 * The Laplace transform of a square-root process with jumps: E exp(−z·x(s) − source·∫x) = exp(−x(0)·B − inflow·∫B),
 * where B starts at z and obeys a `FlowEquation`. B depends on neither x(0) nor the inflow, and Taylor steps give it at
 * every s, so one solve at each z serves all expiries and every business time.
 */
import { AccuracyError } from '../../errors';
import type { MutableComplex } from '../../math/mutableComplex';
import type { Ray } from '../laplaceInversion/contour';
import { slotOf } from '../samples';
import { expandStep, type FlowEquation, MAX_ORDER, restStep, step } from './contourStep';

const MAX_STEPS = 600;
const ROUGHEST = 1e-3;
/** Room for the paths from this many points of a ray, to begin with. */
const SLOTS = 256;

/**
 * A step's record holds where the next begins, its end, its start, its unit, its warp and ∫B at its start. Then come
 * four numbers for each power of x: the coefficients of B and of ∫B/x.
 */
const HEADER = 7;

/** B from one z. Steps are taken as far as they are asked for, and each depends only on the one before. */
class Path {
  /** Where its first and last steps begin in the flow's store. */
  first = -1;
  last = -1;
  count = 0;

  constructor(
    /** B, ∫B and the time at the point reached. */
    public re: number,
    public im: number,
    public integralRe: number,
    public integralIm: number,
    public horizon: number,
    /** Below this size B needs only absolute accuracy. */
    readonly floor: number,
  ) {}
}

export class Flow {
  private readonly order: number;
  private readonly paths = new Map<Ray, (Path | undefined)[]>();
  private steps = new Float64Array(8192);
  private used = 0;
  private lastRay: Ray | null = null;
  private lastPaths: (Path | undefined)[] = [];

  /**
   * @param tolerance the relative error of B over one step
   * @param typical the size of x that matters. A far larger B shapes only the law near its floor, and may be rougher
   */
  constructor(
    readonly equation: FlowEquation,
    private readonly tolerance: number,
    private readonly typical: number,
  ) {
    this.order = Math.min(MAX_ORDER, 2 + Math.ceil(-0.42 * Math.log(tolerance)));
  }

  /** Replaces z, the ray's nth point, by the logarithm of the transform at horizon s. */
  logTransform(ray: Ray, n: number, z: MutableComplex, start: number, inflow: number, s: number): void {
    const path = this.pathFrom(ray, n, z);
    while (s >= path.horizon) this.advance(path);
    const { steps } = this;
    let first = s >= steps[path.last + 2] ? path.last : path.first;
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

  private pathFrom(ray: Ray, n: number, z: MutableComplex): Path {
    if (ray !== this.lastRay) {
      this.lastRay = ray;
      this.lastPaths = this.paths.get(ray) ?? new Array<Path | undefined>(SLOTS);
      this.paths.set(ray, this.lastPaths);
    }
    return (this.lastPaths[slotOf(n)] ??= new Path(z.re, z.im, 0, 0, 0, Math.min(Math.abs(z.re) + Math.abs(z.im), 1)));
  }

  /**
   * The error allowed in B over the step just expanded. Where the equation is nearly linear the law is narrow, and B
   * must be good to a share of its nonlinear part, which alone holds the law's shape.
   */
  private allowance(path: Path): number {
    const size = Math.abs(path.re) + Math.abs(path.im);
    const felt = Math.min(size, 30 * (1 + step.bend * step.unit));
    const tolerance = Math.min(ROUGHEST, this.tolerance * (1 + (felt * this.typical) / 10));
    return tolerance * (felt + path.floor) + 1e-15 * size;
  }

  private advance(path: Path): void {
    const { order, equation } = this;
    const { bRe, bIm, integralRe, integralIm } = step;
    expandStep(equation, path.re, path.im, order);
    const allowed = this.allowance(path);
    const last = Math.abs(bRe[order]) + Math.abs(bIm[order]);
    // The last coefficient may be small by chance.
    const before = Math.abs(bRe[order - 1]) + Math.abs(bIm[order - 1]);
    const lastOfIntegral = (Math.abs(integralRe[order]) + Math.abs(integralIm[order])) / step.unit;
    const error = last + 0.05 * before + 0.1 * lastOfIntegral;
    let x = Math.min(20, 0.7 / step.warp, Math.exp(Math.log(allowed / error) / order));
    if (equation.speed > 0.01 && Math.abs(bRe[1]) + Math.abs(bIm[1]) < 3 * allowed * step.unit * equation.speed) {
      restStep(equation.source === 0 ? 0 : path.re, 0, order);
      x = Number.MAX_VALUE;
    }
    if (!(x > 0) || ++path.count > MAX_STEPS) {
      throw new AccuracyError('the law of variance cannot be followed to its tolerance at these parameters');
    }
    this.record(path, x);
  }

  /** Keeps the step just expanded, and moves the path along it to x. */
  private record(path: Path, x: number): void {
    const { order, used: first } = this;
    const { bRe, bIm, integralRe, integralIm, unit, warp } = step;
    this.used += HEADER + 4 * (order + 1);
    if (this.used > this.steps.length) {
      const larger = new Float64Array(3 * this.steps.length);
      larger.set(this.steps);
      this.steps = larger;
    }
    const { steps } = this;
    if (path.last < 0) path.first = first;
    else steps[path.last] = first;
    path.last = first;
    steps[first + 2] = path.horizon;
    steps[first + 1] = path.horizon += (unit * x) / (1 - warp * x);
    steps[first + 3] = unit;
    steps[first + 4] = warp;
    steps[first + 5] = path.integralRe;
    steps[first + 6] = path.integralIm;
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
    path.re = re;
    path.im = im;
    path.integralRe += gainRe * x;
    path.integralIm += gainIm * x;
  }
}
