/**
 * The last steps to a minimum, where Levenberg-Marquardt stalls for two reasons. A fit's residuals r are large, so along
 * a flat valley the Hessian JᵀJ + S owes more to S = Σ rᵢ∇²rᵢ, which Gauss-Newton drops, than to JᵀJ. And prices jump a
 * little wherever their quadrature changes, which hides the last gains from any test on the sum. So here S is learnt from
 * the change of J along each step (the structured secant of Dennis, Gay and Welsch, 1981), and the slope alone says when
 * to stop.
 */
import { dot } from '../math/vectors';
import {
  boundedStep,
  combine,
  type Descent,
  type Jacobian,
  LEAST_GAIN,
  type LeastSquares,
  longest,
  sumOfSquares,
  type Trial,
  trialAt,
} from './leastSquares';

/** A step, and S·step ≈ (J after − J before)ᵀ·r after. */
export interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

/** What one call has learnt, for the next to go on with in the same coordinates. */
export interface Curvature {
  readonly damping?: number;
  readonly secants?: readonly Secant[];
}

/** It has converged when a step promises less than this share of the sum. */
export const TOLERANCE = 2e-6;
/** A rise in the sum under this share of it may be a jump of the prices, and no fault of the step. */
export const JITTER = 2e-4;
/** After a gain of this share the residuals have changed, and S with them (Fletcher and Xu, 1987). */
const LARGE_GAIN = 0.1;
const SECANTS_KEPT = 8;
/** As shares of the sum. */
const FIRST_DAMPING = 0.01;
const LEAST_DAMPING = 1e-4;
const LONGEST_STEP = 1;
const MOST_RETREATS = 6;
/** After this many steps that raised the sum, the slope too is lost in the jitter. */
const MOST_RISES = 2;

/** The Jacobian, with a `solve` that adds S by BFGS updates of the damped normal equations. */
function withSecants(jacobian: Jacobian, secants: readonly Secant[]): Jacobian {
  const products = secants.map(({ step }) => jacobian.transposeTimes(jacobian.times(step)));
  return {
    times: (step) => jacobian.times(step),
    transposeTimes: (residuals) => jacobian.transposeTimes(residuals),
    solve(rhs, damping, pinned) {
      const free = (vector: Float64Array): Float64Array => vector.map((x, i) => (pinned[i] ? 0 : x));
      const pairs = secants.flatMap(({ step, change }, i) => {
        const s = free(step);
        if (!(sumOfSquares(s) > 0.9 * sumOfSquares(step))) return [];
        const known = free(combine(products[i], damping, step));
        // Powell's damping: S may take away only so much of the curvature, which must stay positive.
        const y = combine(known, Math.min(1, (0.7 * dot(s, known)) / Math.max(-dot(s, change), 0)), free(change));
        return dot(s, y) > 0 ? [{ s, y, sy: dot(s, y) }] : [];
      });
      const solveWith = (count: number, vector: Float64Array): Float64Array => {
        if (count === 0) return jacobian.solve(vector, damping, pinned);
        const { s, y, sy } = pairs[count - 1];
        const along = dot(s, vector) / sy;
        const rest = solveWith(count - 1, combine(vector, -along, y));
        return combine(rest, along - dot(y, rest) / sy, s);
      };
      return solveWith(pairs.length, rhs);
    },
  };
}

/** Goes to the nearest minimum, on at most this many Jacobians. `null` where the start has no residuals. */
export function settle(
  problem: LeastSquares,
  start: Float64Array,
  iterations: number,
  learnt: Curvature,
): (Descent & Curvature) | null {
  const first = trialAt(problem, start, new Float64Array(start.length));
  if (!first) return null;
  let [current, { damping = FIRST_DAMPING, secants = [] }] = [first, learnt];

  /** The next point, or why there is none. */
  function advance(jacobian: Jacobian): Trial | 'converged' {
    const { point, residuals, sum } = current;
    const stepFor = (from: Float64Array): Float64Array =>
      boundedStep(problem, point, jacobian, from, damping * (sum + LEAST_GAIN));
    for (let retreats = 0; retreats < MOST_RETREATS; retreats++) {
      let step = stepFor(residuals);
      for (; longest(step) > LONGEST_STEP; step = stepFor(residuals)) damping *= 3;
      const promised = -dot(jacobian.transposeTimes(residuals), step);
      if (!(promised > TOLERANCE * sum + LEAST_GAIN)) return 'converged';
      let trial = trialAt(problem, point, step);
      if (trial && trial.sum > sum - promised / 2 && promised > JITTER * sum) {
        // As in `minimise`: solve again with what the linear model missed, to follow a bent valley.
        const bent = trialAt(problem, point, stepFor(combine(trial.residuals, -1, jacobian.times(trial.step))));
        if (bent && bent.sum < trial.sum) trial = bent;
      }
      const slack = promised < JITTER * sum ? JITTER * sum : 0;
      if (trial && trial.sum < sum + slack) {
        if (sum + slack - trial.sum > promised / 2) damping = Math.max(damping / 3, LEAST_DAMPING);
        return trial;
      }
      damping = Math.max(damping * (4 + 2 * retreats), 10 * LEAST_DAMPING);
    }
    return 'converged';
  }

  let [before, converged]: [Jacobian | null, boolean] = [null, start.length === 0];
  for (let iteration = 0, rises = 0; iteration < iterations && !converged; iteration++) {
    const jacobian = problem.jacobian(current.point);
    if (!jacobian) break;
    if (before) {
      const change = combine(jacobian.transposeTimes(current.residuals), -1, before.transposeTimes(current.residuals));
      secants = [...secants, { step: current.step, change }].slice(-SECANTS_KEPT);
    }
    const next = advance(withSecants(jacobian, secants));
    converged = next === 'converged' || (next.sum > current.sum && ++rises === MOST_RISES);
    if (next === 'converged') break;
    before = next.sum > (1 - LARGE_GAIN) * current.sum ? jacobian : null;
    if (!before) secants = [];
    current = next;
  }
  return { ...current, converged, damping: Math.min(damping, converged ? FIRST_DAMPING : 1), secants };
}
