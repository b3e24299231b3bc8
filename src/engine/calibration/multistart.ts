import { combine, sumOfSquares } from './leastSquares';
import { perform, ranked, type Rounds } from './rounds';
import type { FitSetup } from './setup';
import type { Descended } from './tasks';
import type { ThinQuotes } from './thinning';

/** How many candidates that are still falling go on, and for how many iterations. */
export type Stage = readonly [candidates: number, iterations: number];

const TOLERANCE = 2e-3;
/** Two candidates whose residuals differ by a sum of squares under this share of the score are in one valley. */
const SAME_VALLEY = 0.01;

/** The candidates, best first, less any that has joined a better one. */
function distinct<Candidate extends Descended>(candidates: readonly Candidate[]): Candidate[] {
  const kept: Candidate[] = [];
  for (const candidate of candidates) {
    const isNear = ({ residuals, score }: Descended): boolean =>
      sumOfSquares(combine(residuals, -1, candidate.residuals)) < SAME_VALLEY * score;
    if (!kept.some(isNear)) kept.push(candidate);
  }
  return kept;
}

/**
 * Takes starts downhill on thinned quotes, in stages that each drop the worst (successive halving).
 * @param starts best first, with any damping that they had reached
 * @param onStage told of the leader after each stage
 * @returns the distinct survivors, best first
 */
export function* multistart(
  setup: FitSetup,
  quotes: ThinQuotes,
  starts: readonly Pick<Descended, 'model' | 'damping'>[],
  stages: readonly Stage[],
  onStage?: (leader: Descended) => void,
): Rounds<Descended[]> {
  let falling = starts.map((start) => ({ ...start, score: NaN }));
  let alive: Descended[] = [];
  for (const [count, iterations] of stages) {
    const moving = falling.slice(0, count);
    const task = { kind: 'descend', setup, quotes, iterations, tolerance: TOLERANCE } as const;
    const outcomes = yield* perform(moving.map(({ model, damping }) => ({ ...task, model, damping })));
    alive = distinct(ranked([...alive.filter(({ converged }) => converged), ...outcomes]));
    if (alive.length > 0) onStage?.(alive[0]);
    // The leader goes on, and then the others by the score that their last fall points to.
    const outlook = (own: Descended): number => {
      const fall = own.score / moving[outcomes.indexOf(own)].score || 1;
      return own === alive[0] ? -Infinity : own.score * Math.sqrt(Math.min(Math.max(fall, 0.25), 1));
    };
    falling = alive.filter(({ converged }) => !converged).sort((left, right) => outlook(left) - outlook(right));
  }
  return alive;
}
