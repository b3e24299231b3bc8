/**
 * Goes down to the minimum on all the quotes, by defect correction: each pass finds the minimum of thinned quotes that
 * agree with them at its start, and is kept only if the pricers that cells use confirm it.
 */
import { createModel } from '../models/model';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import { coordinatesAround, nearestAllowed } from './coordinates';
import { polishingSize } from './gridSizes';
import { type Curvature, JITTER, TOLERANCE } from './quasiNewton';
import { perform, ranked, type Rounds, together } from './rounds';
import { extensionNames, type FitSetup, isExtended } from './setup';
import type { Descended, Measured } from './tasks';
import type { ThinQuotes } from './thinning';

export interface Polished extends Measured {
  readonly converged: boolean;
}

/** Told of each better model. */
type OnGain = (best: Pick<Descended, 'model' | 'score'>) => void;

/** One start, between passes. */
interface Polishing extends Measured {
  /** The start's score, which no pass may end above. */
  readonly ceiling: number;
  readonly curvature: Curvature;
  /** `near` has reached the minimum of its thinned quotes, and `stuck` can go no further although it may not have. */
  readonly state: 'falling' | 'near' | 'converged' | 'stuck';
}

/** A pass that gains less than this share has hardly changed the correction, so it is the last. */
const LAST_GAIN = 5e-4;
/** Where the thinned quotes promise less than this share and all the quotes give nothing, the fit is at their limit. */
const THINNING_ERROR = 0.02;
/** A fit this close is exact to the accuracy of the pricers. */
export const EXACT_OBJECTIVE = 1e-11;
const TASKS_A_PASS = 3;
export const MOST_PASSES = 8;

/** Prices the models on all the quotes, and gives those that can be priced, best first. */
export function* measureAll(setup: FitSetup, models: readonly (Model | null)[]): Rounds<Measured[]> {
  const task = { kind: 'measure', setup, size: polishingSize(setup) } as const;
  return ranked(yield* perform(models.flatMap((model) => (model ? { ...task, model } : []))));
}

function* descend(setup: FitSetup, from: Polishing, quotes: ThinQuotes, onGain: OnGain): Rounds<Descended | null> {
  let best: Descended | null = null;
  // A task must be short for a cancel to be heard, and an extension makes prices several times dearer.
  const task = { kind: 'settle', setup, quotes, iterations: isExtended(setup) ? 3 : 6 } as const;
  for (let done = 0; done < TASKS_A_PASS && !best?.converged; done++) {
    const { damping, secants }: Curvature = best ?? from.curvature;
    const [next]: (Descended | null)[] = yield* perform([{ ...task, model: (best ?? from).model, damping, secants }]);
    if (!next) break;
    onGain((best = next));
  }
  return best;
}

/** The model that lies a share of the way from one to another, in coordinates. */
function between(setup: FitSetup, from: Model, to: Model, share: number): Model | null {
  const { origin, pointOf, modelAt } = coordinatesAround(setup, from);
  const end = pointOf(to);
  return modelAt(origin.map((x, i) => x + share * (end[i] - x)));
}

function* pass(setup: FitSetup, current: Polishing, onGain: OnGain): Rounds<Polishing> {
  const { model, score, quotes, ceiling } = current;
  const ended = (isConverged: boolean): Polishing => ({ ...current, state: isConverged ? 'converged' : 'stuck' });
  const proposal = quotes && score >= EXACT_OBJECTIVE ? yield* descend(setup, current, quotes, onGain) : null;
  if (!proposal) return ended(score < EXACT_OBJECTIVE);
  const gain = 1 - proposal.score / score;
  if (Math.abs(gain) < TOLERANCE) return ended(proposal.converged);
  // Where all the quotes do not bear out a large gain, a shorter move may have part of it.
  for (const share of gain > THINNING_ERROR ? [1, 0.5, 0.2] : [1]) {
    const [next] = yield* measureAll(setup, [
      share === 1 ? proposal.model : between(setup, model, proposal.model, share),
    ]);
    // A rise within the jitter is let pass, or the end would depend on where the last pass happened to stop.
    if (!next || next.score >= Math.min((1 + JITTER) * score, ceiling)) continue;
    const state = gain < LAST_GAIN ? 'converged' : proposal.converged && share === 1 ? 'near' : 'falling';
    return { ...next, ceiling, curvature: proposal, state };
  }
  return ended(gain < THINNING_ERROR || score < 1e3 * EXACT_OBJECTIVE);
}

/** The best of the starts' minima. Once a start is near its own, it goes on only while it leads. */
export function* polish(setup: FitSetup, starts: readonly Measured[], onGain: OnGain): Rounds<Polished | null> {
  let all = starts.map((start): Polishing => ({ ...start, ceiling: start.score, curvature: {}, state: 'falling' }));
  for (let done = 0; done < MOST_PASSES; done++) {
    const moving = all.filter(({ state }, i) => state === 'falling' || (state === 'near' && i === 0));
    const moved = yield* together(moving.map((each) => pass(setup, each, onGain)));
    all = ranked([...moved, ...all.filter((each) => !moving.includes(each))]);
  }
  if (all.length === 0) return null;
  const [{ model, score, figures, quotes, state }] = all;
  return { model, score, figures, quotes, converged: state === 'converged' || score < 1e3 * EXACT_OBJECTIVE };
}

/** Polishes a start. Where its extension is freed but is 0, and so has no slope, it is tried with the extension too. */
export function* refine(setup: FitSetup, start: Measured, onGain: OnGain): Rounds<Polished | null> {
  const { name, parameters, shift } = start.model;
  const definition = modelDefinition(name);
  const isIdle = isExtended(setup) && extensionNames(definition).some((key) => parameters[key] === 0);
  const extended = (isIdle ? (definition.search.extension ?? []) : []).map((values) =>
    nearestAllowed(setup, createModel(name, { ...parameters, ...values }, shift), true),
  );
  return yield* polish(setup, ranked([start, ...(yield* measureAll(setup, extended))]), onGain);
}
