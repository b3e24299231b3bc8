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
import type { Measured } from './tasks';

export interface Polished extends Measured {
  readonly converged: boolean;
}

/** `null` where no model could be priced. */
export type Found = Polished | null;
export type Search = Rounds<Found>;

/** Told of each better model. */
type OnGain = (best: Pick<Measured, 'model' | 'score'>) => void;

/** One start, between passes. */
interface Polishing extends Measured {
  /** The start's score, which no pass may end above. */
  readonly ceiling: number;
  readonly curvature?: Curvature;
  /** The share of the score that the last pass gained. */
  readonly gain: number;
  readonly state: 'falling' | 'converged' | 'stuck';
}

/** A pass that gains less than this share has hardly changed the correction, so it is the last. */
const LAST_GAIN = 5e-4;
/** Where the thinned quotes promise less than this share and all the quotes give nothing, the fit is at their limit. */
const THINNING_ERROR = 0.02;
/** A fit this close is exact to the accuracy of the pricers. */
export const EXACT_OBJECTIVE = 1e-11;
export const MOST_PASSES = 14;

/** Prices the models on all the quotes, and gives those that can be priced, best first. */
export function* measureAll(setup: FitSetup, models: readonly (Model | null)[]): Rounds<Measured[]> {
  const task = { kind: 'measure', setup, size: polishingSize(setup) } as const;
  return ranked(yield* perform(models.flatMap((model) => (model ? { ...task, model } : []))));
}

/** The model that lies a share of the way from one to another, in coordinates. */
function between(setup: FitSetup, from: Model, to: Model, share: number): Model | null {
  const { origin, pointOf, modelAt } = coordinatesAround(setup, from);
  const end = pointOf(to);
  return modelAt(origin.map((x, i) => x + share * (end[i] - x)));
}

function* pass(setup: FitSetup, current: Polishing, iterations: number, onGain: OnGain): Rounds<Polishing> {
  const { model, score, quotes, ceiling, curvature } = current;
  const ended = (isConverged: boolean): Polishing => ({ ...current, state: isConverged ? 'converged' : 'stuck' });
  const isOpen = quotes && score >= EXACT_OBJECTIVE;
  const [proposal] = isOpen ? yield* perform([{ kind: 'settle', setup, model, quotes, iterations, ...curvature }]) : [];
  if (!proposal) return ended(score < EXACT_OBJECTIVE);
  const gain = 1 - proposal.score / score;
  if (Math.abs(gain) < TOLERANCE) return ended(proposal.converged);
  // Where all the quotes do not bear out a large gain, a shorter move may have part of it.
  for (const share of gain > THINNING_ERROR ? [1, 0.5, 0.2] : [1]) {
    const moved = share === 1 ? proposal.model : between(setup, model, proposal.model, share);
    const [next] = yield* measureAll(setup, [moved]);
    // A rise within the jitter is let pass, or the end would depend on where the last pass happened to stop.
    if (!next || next.score >= Math.min((1 + JITTER) * score, ceiling)) continue;
    onGain(next);
    const state = proposal.converged && gain < LAST_GAIN ? 'converged' : 'falling';
    return { ...next, ceiling, curvature: { damping: proposal.damping, secants: proposal.secants }, gain, state };
  }
  return ended(gain < THINNING_ERROR || score < 1e3 * EXACT_OBJECTIVE);
}

/** The best of the starts' minima. One that does not lead goes on while twice its last gain would put it ahead. */
export function* polish(setup: FitSetup, starts: readonly Measured[], onGain: OnGain): Search {
  let all = starts.map((start): Polishing => ({ ...start, ceiling: start.score, gain: 1, state: 'falling' }));
  for (let done = 0; done < MOST_PASSES; done++) {
    const moving = all.filter(
      ({ state, score, gain }, i) => state === 'falling' && (i === 0 || score * (1 - 2 * gain) < all[0].score),
    );
    // A task must be short for a cancel to be heard, and an extension makes prices several times dearer.
    const iterations = moving.length > 1 || isExtended(setup) ? 3 : 6;
    const moved = yield* together(moving.map((each) => pass(setup, each, iterations, onGain)));
    all = ranked([...moved, ...all.filter((each) => !moving.includes(each))]);
  }
  if (all.length === 0) return null;
  const [{ model, score, figures, quotes, state }] = all;
  return { model, score, figures, quotes, converged: state === 'converged' || score < 1e3 * EXACT_OBJECTIVE };
}

/** Polishes a start. Where its extension is freed but is 0, and so has no slope, it is tried with the extension too. */
export function* refine(setup: FitSetup, start: Measured, onGain: OnGain): Search {
  const { name, parameters, shift } = start.model;
  const definition = modelDefinition(name);
  const isIdle = isExtended(setup) && extensionNames(definition).some((key) => parameters[key] === 0);
  const extended = (isIdle ? (definition.search.extension ?? []) : []).map((values) =>
    nearestAllowed(setup, createModel(name, { ...parameters, ...values }, shift), true),
  );
  return yield* polish(setup, ranked([start, ...(yield* measureAll(setup, extended))]), onGain);
}
