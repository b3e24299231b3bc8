import type { Effort, Model } from '../models/types';
import { coordinatesAround } from './coordinates';
import { rankingSize } from './gridSizes';
import { perform, ranked, type Rounds } from './rounds';
import type { FitSetup } from './setup';
import type { Descended } from './tasks';
import type { ThinQuotes } from './thinning';

/** How many candidates that are still falling go on, and for how many iterations. */
export type Stage = readonly [candidates: number, iterations: number];

export interface Multistart {
  readonly setup: FitSetup;
  /** For the first stage. */
  readonly quotes: ThinQuotes;
  readonly survivors: Effort['survivors'];
  /** Told of the leader after each stage, and of that stage's share of the whole. */
  readonly onStage: (leader: Descended, share: number) => void;
}

interface Candidate extends Descended {
  /** The score that it may yet reach, extrapolated from its last fall. */
  readonly outlook: number;
}

const TOLERANCE = 2e-3;
/** Two candidates this close in every coordinate are bound for the same minimum. */
const SAME_BASIN = 0.2;
/** So is one that has the score of a minimum, however far along a flat valley it lies. */
const SAME_SCORE = 3e-3;

/** The candidates, best first, less any that has joined a better one. */
function distinct(setup: FitSetup, candidates: readonly Candidate[]): Candidate[] {
  const { pointOf } = coordinatesAround(setup, candidates[0].model);
  const kept: { candidate: Candidate; point: Float64Array }[] = [];
  for (const candidate of candidates) {
    const point = pointOf(candidate.model);
    const isTwin = kept.some(
      (other) =>
        other.point.every((x, i) => Math.abs(x - point[i]) < SAME_BASIN) ||
        (candidate.converged && candidate.score < (1 + SAME_SCORE) * other.candidate.score),
    );
    if (!isTwin) kept.push({ candidate, point });
  }
  return kept.map(({ candidate }) => candidate);
}

/** The leader if it is still falling, and those others with the best outlook. */
function chosen(candidates: readonly Candidate[], count: number): Candidate[] {
  const rank = (candidate: Candidate): number => (candidate === candidates[0] ? -Infinity : candidate.outlook);
  const falling = candidates.filter(({ converged }) => !converged);
  return falling.sort((left, right) => rank(left) - rank(right)).slice(0, count);
}

/**
 * Takes every start downhill on thinned quotes, in stages that each drop the worst (successive halving).
 * @returns the distinct finalists, best first, and then those dropped with a score of Infinity, to fall back on
 */
export function* multistart(settings: Multistart, starts: readonly Model[]): Rounds<Descended[]> {
  const { setup, survivors, onStage } = settings;
  const stages = [Infinity, ...survivors, 2, 2].map((count, index): Stage => [count, index < 2 ? 2 : 3]);
  let { quotes } = settings;
  let alive: Candidate[] = starts.map((model) => ({ model, score: Infinity, outlook: 0, converged: false }));
  const dropped: Candidate[] = [];
  for (const [index, [count, iterations]] of stages.entries()) {
    if (alive.length === 0) break;
    // By now there is a fair fit, whose errors on all the quotes take the bias out of the thinned ones.
    if (index === 1) {
      const [measured] = yield* perform([{ kind: 'measure', setup, model: alive[0].model, size: rankingSize(setup) }]);
      quotes = measured?.quotes ?? quotes;
      alive = alive.map((candidate) => ({ ...candidate, converged: false }));
    }
    const moving = chosen(alive, count);
    dropped.unshift(...alive.filter((candidate) => !candidate.converged && !moving.includes(candidate)));
    const task = { kind: 'descend', setup, quotes, iterations, tolerance: TOLERANCE } as const;
    const outcomes = yield* perform(moving.map(({ model, damping }) => ({ ...task, model, damping })));
    const moved = outcomes.map((outcome, i) => {
      const fall = outcome && index > 0 ? Math.min(Math.max(outcome.score / moving[i].score, 0.25), 1) : 1;
      return outcome && { ...outcome, outlook: outcome.score * Math.sqrt(fall) };
    });
    alive = ranked([...alive.filter(({ converged }) => converged), ...moved]);
    if (alive.length === 0) break;
    alive = distinct(setup, alive);
    onStage(alive[0], 1 / stages.length);
  }
  return [...alive, ...dropped.map((candidate) => ({ ...candidate, score: Infinity }))];
}
