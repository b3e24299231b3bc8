import { dot } from '../math/vectors';

/** The derivatives of residuals by coordinates. How they are stored and solved is up to the problem. */
export interface Jacobian {
  /** J·step. */
  times(step: Float64Array): Float64Array;
  /** Jᵀ·residuals. */
  transposeTimes(residuals: Float64Array): Float64Array;
  /** Solves (JᵀJ + damping·I)·step = rhs in the coordinates that are not pinned. The pinned ones get 0. */
  solve(rhs: Float64Array, damping: number, pinned: Uint8Array): Float64Array;
  /** Broyden's update, J += miss·stepᵀ/|step|², where a step moved the residuals by J·step + miss. */
  update?(step: Float64Array, miss: Float64Array): void;
}

/** A sum of squares on a box. A change of 1 in any coordinate should be a large one, as it is in a logarithm. */
export interface LeastSquares {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** `null` where there are none, which the search then avoids. */
  residuals(point: Float64Array): Float64Array | null;
  jacobian(point: Float64Array): Jacobian | null;
}

export interface DescentSettings {
  /** The most Jacobians to take. */
  readonly iterations: number;
  /** It has converged when an iteration gains less than this share of the sum. */
  readonly tolerance: number;
  /** The damping that an earlier descent ended with, as a share of the sum. */
  readonly damping?: number;
}

export interface Descent {
  readonly point: Float64Array;
  readonly residuals: Float64Array;
  readonly sum: number;
  readonly damping: number;
  readonly converged: boolean;
}

export interface Trial {
  readonly point: Float64Array;
  readonly step: Float64Array;
  readonly residuals: Float64Array;
  readonly sum: number;
}

const FIRST_DAMPING = 0.1;
const LEAST_DAMPING = 1e-5;
/** A gain below this is rounding, whatever the sum. */
export const LEAST_GAIN = 1e-15;
const LONGEST_STEP = 1.5;
const MOST_RETREATS = 6;
const MOST_SECANT_STEPS = 3;

export const sumOfSquares = (values: Float64Array): number => dot(values, values);

export function combine(left: Float64Array, factor: number, right: Float64Array): Float64Array {
  const result = new Float64Array(left.length);
  for (let i = 0; i < left.length; i++) result[i] = left[i] + factor * right[i];
  return result;
}

/** The damped Gauss-Newton step inside the box: a coordinate that would leave stops on its bound, and the rest adapt. */
export function boundedStep(
  { lower, upper }: LeastSquares,
  point: Float64Array,
  jacobian: Jacobian,
  residuals: Float64Array,
  damping: number,
): Float64Array {
  let downhill = jacobian.transposeTimes(residuals).map((slope) => -slope);
  const pinned = Uint8Array.from(point, (x, i) => Number(downhill[i] < 0 ? x <= lower[i] : x >= upper[i]));
  const toBounds = new Float64Array(point.length);
  for (;;) {
    const step = combine(jacobian.solve(downhill, damping, pinned), 1, toBounds);
    const inside = step.map((move, i) => Math.min(Math.max(move, lower[i] - point[i]), upper[i] - point[i]));
    const reach = step.map((move, i) => (inside[i] === move || pinned[i] ? Infinity : inside[i] / move));
    const first = reach.reduce((least, share) => Math.min(least, share), Infinity);
    if (first === Infinity) return inside;
    reach.forEach((share, i) => {
      if (share > 2 * first) return;
      pinned[i] = 1;
      toBounds[i] = inside[i];
    });
    downhill = jacobian.transposeTimes(combine(residuals, 1, jacobian.times(toBounds))).map((slope) => -slope);
  }
}

export const longest = (step: Float64Array): number => step.reduce((most, move) => Math.max(most, Math.abs(move)), 0);

/**
 * A step rounded to about a thousandth of its length. JavaScript engines differ in the last bit of exp and pow, and each
 * iteration would magnify that difference; rounded steps are nearly always the same in both.
 */
function rounded(step: Float64Array): Float64Array {
  const unit = 2 ** (Math.floor(Math.log2(longest(step))) - 9);
  return unit > 0 ? step.map((move) => unit * Math.round(move / unit)) : step;
}

/** The problem a step away from a point, or `null` where it has no residuals there. */
export function trialAt(problem: LeastSquares, from: Float64Array, step: Float64Array): Trial | null {
  const { lower, upper } = problem;
  const point = rounded(step).map((move, i) => {
    // A step to a bound must land on it exactly, or the coordinate would not be pinned there.
    if (Math.min(move, step[i]) <= lower[i] - from[i]) return lower[i];
    return Math.max(move, step[i]) >= upper[i] - from[i] ? upper[i] : from[i] + move;
  });
  const residuals = problem.residuals(point);
  return residuals && { point, step: combine(point, -1, from), residuals, sum: sumOfSquares(residuals) };
}

/** The state of one descent. */
class LevenbergMarquardt {
  sum: number;

  constructor(
    private readonly problem: LeastSquares,
    public point: Float64Array,
    public residuals: Float64Array,
    public damping: number,
  ) {
    this.sum = sumOfSquares(residuals);
  }

  /** Steps downhill on one Jacobian for as long as that pays. */
  iterate(jacobian: Jacobian, leastGain: number): void {
    let gain = 0;
    for (let retreats = 0; gain === 0 && retreats < MOST_RETREATS; retreats++) {
      const outcome = this.advance(jacobian, leastGain / 10, true);
      if (outcome === null) return;
      gain = outcome;
      if (gain === 0) this.damping *= 4 + 2 * retreats;
    }
    // A Jacobian costs a dozen evaluations, so a stale one that still gains a fair part of the first step is cheap.
    const worthwhile = Math.max(gain / 8, leastGain / 2);
    for (let steps = 0; jacobian.update && gain > worthwhile && steps < MOST_SECANT_STEPS; steps++) {
      gain = this.advance(jacobian, worthwhile, false) ?? 0;
    }
  }

  /** Tries one step, and gives its gain: 0 where it fails, and `null` where too little is promised to try. */
  private advance(jacobian: Jacobian, leastPromise: number, isFresh: boolean): number | null {
    let step = this.stepFor(jacobian, this.residuals);
    while (longest(step) > LONGEST_STEP) {
      this.damping *= 2;
      step = this.stepFor(jacobian, this.residuals);
    }
    const promised = this.sum - sumOfSquares(combine(this.residuals, 1, jacobian.times(step)));
    if (!(promised > leastPromise)) return null;

    let trial = trialAt(this.problem, this.point, step);
    if (trial && this.sum - trial.sum < promised / 2) trial = this.bend(jacobian, trial, trial.step);
    if (!trial || !(trial.sum < this.sum)) return 0;

    const gain = this.sum - trial.sum;
    if (gain > 0.6 * promised) this.damping = Math.max(this.damping / (isFresh ? 3 : 2), LEAST_DAMPING);
    else if (isFresh && gain < 0.25 * promised) this.damping *= 2;
    const miss = combine(combine(trial.residuals, -1, this.residuals), -1, jacobian.times(trial.step));
    jacobian.update?.(trial.step, miss);
    ({ point: this.point, residuals: this.residuals, sum: this.sum } = trial);
    return gain;
  }

  /**
   * What the linear model missed at the trial is the curvature along the step. Solving again with it added follows a
   * bent valley, as geodesic acceleration does, for one more evaluation.
   */
  private bend(jacobian: Jacobian, trial: Trial, step: Float64Array): Trial {
    const curved = combine(trial.residuals, -1, jacobian.times(step));
    const bentStep = this.stepFor(jacobian, curved);
    const expected = sumOfSquares(combine(curved, 1, jacobian.times(bentStep)));
    if (!(expected < this.sum) || longest(combine(bentStep, -1, step)) > longest(step)) return trial;
    const bent = trialAt(this.problem, this.point, bentStep);
    return bent && bent.sum < trial.sum ? bent : trial;
  }

  private stepFor(jacobian: Jacobian, residuals: Float64Array): Float64Array {
    return boundedStep(this.problem, this.point, jacobian, residuals, this.damping * (this.sum + LEAST_GAIN));
  }
}

/**
 * Bounded Levenberg-Marquardt, with a damping in proportion to the sum (Yamashita and Fukushima), so that it vanishes
 * on an exact fit. The sum never rises. `null` where the start has no residuals.
 */
export function minimise(problem: LeastSquares, start: Float64Array, settings: DescentSettings): Descent | null {
  const residuals = problem.residuals(start);
  if (!residuals) return null;
  const solver = new LevenbergMarquardt(problem, start, residuals, settings.damping ?? FIRST_DAMPING);
  let converged = start.length === 0;
  for (let iteration = 0; !converged && iteration < settings.iterations; iteration++) {
    const jacobian = problem.jacobian(solver.point);
    if (!jacobian) break;
    const { sum, damping } = solver;
    const leastGain = settings.tolerance * sum + LEAST_GAIN;
    solver.iterate(jacobian, leastGain);
    // A small gain proves nothing while a heavy damping is still being lifted.
    const isHeldBack = solver.damping < damping && solver.damping > 10 * settings.tolerance;
    converged = sum - solver.sum < leastGain && !isHeldBack;
  }
  const { point, sum, damping } = solver;
  return { point, residuals: solver.residuals, sum, damping: Math.min(damping, 1), converged };
}
