import type { Model } from '../models/types';
import { coordinatesAround } from './coordinates';
import { polishingSize } from './gridSizes';
import { perform, ranked, type Rounds, together } from './rounds';
import { type FitSetup, isExtended } from './setup';
import type { Descended, Measured } from './tasks';
import type { ThinQuotes } from './thinning';

export interface Polished extends Measured {
  readonly converged: boolean;
}

/** Told of each better model. */
type OnGain = (best: Pick<Descended, 'model' | 'score'>) => void;

/** Gains under this share of the objective are not worth the time. */
const TOLERANCE = 5e-4;
/** Where the thinned quotes promise less than this share and all the quotes give nothing, the fit is at their limit. */
const THINNING_ERROR = 0.02;
/** A fit this close is exact to the accuracy of the pricers. */
const EXACT_OBJECTIVE = 1e-11;
const ITERATIONS_A_PASS = 12;
const MOST_PASSES = 8;

/** Prices the models on all the quotes, and gives those that can be priced, best first. */
export function* measureAll(setup: FitSetup, models: readonly (Model | null)[]): Rounds<Measured[]> {
  const task = { kind: 'measure', setup, size: polishingSize(setup) } as const;
  return ranked(yield* perform(models.flatMap((model) => (model ? { ...task, model } : []))));
}

function* descend(setup: FitSetup, from: Descended, quotes: ThinQuotes, onGain: OnGain): Rounds<Descended> {
  let best = from;
  // A task must be short for a cancel to be heard, and an extension makes prices several times dearer.
  const iterations = isExtended(setup) ? 1 : 2;
  for (let done = 0; done < ITERATIONS_A_PASS && !best.converged; done += iterations) {
    const { model, damping } = best;
    const settings = { iterations, tolerance: TOLERANCE, damping };
    const [next] = yield* perform([{ kind: 'descend', setup, model, quotes, ...settings }]);
    if (!next) break;
    best = next;
    if (best.score < from.score) onGain(best);
  }
  return best;
}

/** The model that lies a share of the way from one to another, in coordinates. */
function between(setup: FitSetup, from: Model, to: Model, share: number): Model | null {
  const { origin, pointOf, modelAt } = coordinatesAround(setup, from);
  const end = pointOf(to);
  return modelAt(origin.map((x, i) => x + share * (end[i] - x)));
}

/** Measures a proposal, and where all the quotes do not bear it out, shorter moves towards it. */
function* confirm(setup: FitSetup, current: Measured, proposal: Descended): Rounds<Measured | null> {
  const isLarge = current.score - proposal.score > THINNING_ERROR * current.score;
  for (const share of isLarge ? [1, 0.5, 0.2] : [1]) {
    const model = share === 1 ? proposal.model : between(setup, current.model, proposal.model, share);
    const [measured] = yield* measureAll(setup, [model]);
    if (measured && measured.score < current.score) return measured;
  }
  return null;
}

/**
 * Goes down to the minimum on all the quotes: each pass descends on thinned quotes that agree with them at its start,
 * and is kept only if the pricers that cells use confirm a gain.
 */
function* polish(setup: FitSetup, start: Measured, onGain: OnGain): Rounds<Polished> {
  let current = start;
  let damping: number | undefined;
  for (let pass = 0; pass < MOST_PASSES && current.quotes; pass++) {
    const { model, score, quotes } = current;
    if (score < EXACT_OBJECTIVE) return { ...current, converged: true };
    const proposal = yield* descend(setup, { model, score, damping, converged: false }, quotes, onGain);
    const promised = score - proposal.score;
    if (promised < 2 * TOLERANCE * score) return { ...current, converged: proposal.converged };
    const next = yield* confirm(setup, current, proposal);
    if (!next) return { ...current, converged: promised < THINNING_ERROR * score + 1e3 * EXACT_OBJECTIVE };
    const surprise = Math.abs(next.score - proposal.score);
    if (proposal.converged && surprise < 4 * TOLERANCE * next.score) return { ...next, converged: true };
    current = next;
    damping = proposal.damping;
  }
  return { ...current, converged: current.score < 1e3 * EXACT_OBJECTIVE };
}

/** The best of the starts' minima. */
export function* polishAll(setup: FitSetup, starts: readonly Measured[], onGain: OnGain): Rounds<Polished | null> {
  return ranked(yield* together(starts.map((start) => polish(setup, start, onGain))))[0] ?? null;
}
