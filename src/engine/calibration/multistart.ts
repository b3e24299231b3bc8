import type { Model } from '../models/types';
import { coordinatesAround } from './coordinates';
import { perform, ranked, type Rounds } from './rounds';
import type { FitSetup } from './setup';
import type { Descended } from './tasks';
import type { Density, ThinQuotes } from './thinning';

/** One stage of a race: how many candidates that are still falling go on, and for how many iterations. */
export type Heat = readonly [runners: number, iterations: number];

export interface Race {
  readonly setup: FitSetup;
  /** For the first heat. */
  readonly quotes: ThinQuotes;
  /** For the rest. */
  readonly density: Density;
  readonly heats: readonly Heat[];
  /** Told of the leader after each heat, and of that heat's share of the race. */
  readonly onHeat: (leader: Descended, share: number) => void;
}

interface Runner extends Descended {
  /** The score that it may yet reach, from its last fall. */
  readonly promise: number;
}

const TOLERANCE = 2e-3;
/** Two candidates this close in every coordinate are bound for the same minimum. */
const SAME_BASIN = 0.2;
/** So is one that has the score of a minimum, however far along a flat valley it lies. */
const SAME_SCORE = 3e-3;
/** After this many heats there is a fair fit, whose errors on all the quotes take the bias out of the thinned ones. */
const HEATS_BEFORE_CORRECTION = 1;

/** The candidates, best first, less any that has joined a better one. */
function distinct(setup: FitSetup, field: readonly Runner[]): Runner[] {
  const { pointOf } = coordinatesAround(setup, field[0].model);
  const kept: { runner: Runner; point: Float64Array }[] = [];
  for (const runner of field) {
    const point = pointOf(runner.model);
    const isTwin = kept.some(
      (other) =>
        other.point.every((x, i) => Math.abs(x - point[i]) < SAME_BASIN) ||
        (runner.converged && runner.score < (1 + SAME_SCORE) * other.runner.score),
    );
    if (!isTwin) kept.push({ runner, point });
  }
  return kept.map(({ runner }) => runner);
}

/** The leader if it is still falling, and those others that promise most. */
function chosen(field: readonly Runner[], count: number): Runner[] {
  const rank = (runner: Runner): number => (runner === field[0] ? -Infinity : runner.promise);
  const falling = field.filter(({ converged }) => !converged);
  return falling.sort((left, right) => rank(left) - rank(right)).slice(0, count);
}

/**
 * Runs every start downhill on thinned quotes, in heats that drop the losers.
 * @returns the distinct finalists, best first, and then the losers with a score of Infinity, to fall back on
 */
export function* race(settings: Race, starts: readonly Model[]): Rounds<Descended[]> {
  const { setup, density, heats, onHeat } = settings;
  let { quotes } = settings;
  let field: Runner[] = starts.map((model) => ({ model, score: Infinity, promise: 0, converged: false }));
  const losers: Runner[] = [];
  for (const [index, [runners, iterations]] of heats.entries()) {
    if (field.length === 0) break;
    if (index === HEATS_BEFORE_CORRECTION) {
      const [measured] = yield* perform([{ kind: 'measure', setup, model: field[0].model, density }]);
      quotes = measured?.quotes ?? quotes;
      field = field.map((runner) => ({ ...runner, converged: false }));
    }
    const running = chosen(field, runners);
    losers.unshift(...field.filter((runner) => !runner.converged && !running.includes(runner)));
    const task = { kind: 'descend', setup, quotes, iterations, tolerance: TOLERANCE } as const;
    const outcomes = yield* perform(running.map(({ model, damping }) => ({ ...task, model, damping })));
    const arrived = outcomes.map((outcome, i) => {
      const fall = outcome && index > 0 ? Math.min(Math.max(outcome.score / running[i].score, 0.25), 1) : 1;
      return outcome && { ...outcome, promise: outcome.score * Math.sqrt(fall) };
    });
    field = ranked([...field.filter(({ converged }) => converged), ...arrived]);
    if (field.length === 0) break;
    field = distinct(setup, field);
    onHeat(field[0], 1 / heats.length);
  }
  return [...field, ...losers.map((loser) => ({ ...loser, score: Infinity }))];
}
