import type { Conventions } from '../market/types';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import { nearestAllowed } from './coordinates';
import { openingSize, rankingSize } from './gridSizes';
import { multistart, type Stage } from './multistart';
import { type ConstrainedSetup, embedded, nestedIn } from './nesting';
import type { Smile } from './objective';
import { measureAll, polish, type Found, refine, type Search } from './polish';
import type { Progress } from './progress';
import { perform, ranked, type Rounds, together } from './rounds';
import { type FitSetup, isExtended, meetsLimits } from './setup';
import { seededStarts } from './starts';
import type { Descended, Measured } from './tasks';
import { thin, type ThinQuotes } from './thinning';

export interface SearchContext {
  readonly smiles: readonly Smile[];
  readonly conventions: Conventions;
  readonly seed: number;
  readonly progress: Progress;
}

/** Draws that are scored, for each start that goes downhill. */
const DRAWS_A_START = 2.5;
const FINALISTS = 3;
/** A finalist within this factor of the leader on thinned quotes is priced on all of them. */
const NEAR_LEADER = 1.3;
/** Of those, any within this factor of the best is polished. A nested model that comes as near is searched in full. */
const NEAR_BEST = 1.05;
/** The error of the coarse prices, as an objective. */
const COARSE_ERROR = 1e-4;
/**
 * The stages of the multistart: the share of the starts that enters each, though never under two, and its iterations.
 */
const SHARES = [1, 0.7, 0.45, 0.25, 0, 0];
const ITERATIONS = [1, 1, 2, 3, 3, 3];
/** After this many there is a fair fit, whose errors on all the quotes take the bias out of the thinned ones. */
const OPENING_STAGES = 2;
/** The brief search that tells whether a nested model might win. Its first stage only scores the draws. */
const PROBE = [6, 2, 1].map((count, stage): Stage => [count, 2 * stage]);

const asStarts = (models: readonly Model[]): { model: Model }[] => models.map((model) => ({ model }));

/** The finalists of a multistart, best first, then others to fall back on; and the thinned quotes that ranked them. */
function* explore(setup: FitSetup, context: SearchContext, given: readonly Model[]): Rounds<[Descended[], ThinQuotes]> {
  const { smiles, conventions, seed, progress } = context;
  const { starts } = modelDefinition(setup.model).search;
  const share = (part: number): number => Math.max(Math.round(part * starts), 2);
  const opening = thin(smiles, conventions, openingSize(setup)).quotes;
  const drawn = seededStarts(setup, smiles, seed, share(DRAWS_A_START));
  const scored = yield* multistart(setup, opening, asStarts(drawn), [[Infinity, 0]]);
  const first = [...asStarts(given), ...scored.slice(0, starts)];
  const stages = SHARES.map((part, i): Stage => [i === 0 ? first.length : share(part), ITERATIONS[i]]);
  const fair = yield* multistart(setup, opening, first, stages.slice(0, OPENING_STAGES), progress.offer);
  if (fair.length === 0) return [[], opening];
  const [measured] = yield* perform([{ kind: 'measure', setup, model: fair[0].model, size: rankingSize(setup) }]);
  const quotes = measured?.quotes ?? opening;
  const finalists = yield* multistart(setup, quotes, fair, stages.slice(OPENING_STAGES), progress.offer);
  return [[...finalists, ...fair.map((candidate) => ({ ...candidate, score: Infinity }))], quotes];
}

function* finish(setup: FitSetup, candidates: readonly Descended[], { progress }: SearchContext): Search {
  let measured: Measured[] = [];
  for (let from = 0; from < candidates.length && measured.length === 0; from += FINALISTS) {
    const isNear = ({ score }: Descended): boolean =>
      from > 0 || score <= NEAR_LEADER * candidates[0].score + COARSE_ERROR;
    const models = candidates.slice(from, from + FINALISTS).flatMap((each) => (isNear(each) ? each.model : []));
    measured = yield* measureAll(setup, models);
  }
  const near = measured.filter(({ score }) => score <= NEAR_BEST * measured[0].score);
  return yield* polish(setup, near, progress.offer);
}

/** The better of a fit and of what a nested model's own search gives, refined as a start. */
function* withNested(setup: FitSetup, fit: Found, nested: ConstrainedSetup, context: SearchContext): Search {
  const rival = yield* searchGlobally(nested, context, []);
  if (!rival || rival.score >= (fit?.score ?? Infinity)) return fit;
  const same = embedded(setup, rival.model);
  const [start] = yield* measureAll(setup, [meetsLimits(setup, same) ? same : nearestAllowed(setup, same, true)]);
  return ranked([fit, start ? yield* refine(setup, start, context.progress.offer) : null])[0] ?? null;
}

/**
 * Searches the whole box. Each model nested in this one is then tried briefly, and where it comes near it is searched
 * just as it would be alone, and wins if it does better. `null` where no model could be priced.
 * @param given starts to try beside the seeded ones
 */
export function* searchGlobally(own: ConstrainedSetup, context: SearchContext, given: readonly Model[]): Search {
  const { setup } = own;
  const { smiles, seed, progress } = context;
  const nested = nestedIn(own);
  // An extension makes prices several times dearer, so it is only added to the fit without it.
  if (isExtended(setup) && nested.length > 0) {
    const [start] = yield* measureAll(setup, given);
    return yield* withNested(setup, start ? yield* refine(setup, start, progress.offer) : null, nested[0], context);
  }
  progress.begin('Trying starts', 0.15);
  const [candidates, quotes] = yield* explore(setup, context, given);
  progress.begin('Polishing on all quotes', 0.2);
  const probes = nested.map((each) =>
    multistart(each.setup, quotes, asStarts(seededStarts(each.setup, smiles, seed, PROBE[0][0])), PROBE),
  );
  const [polished, probed] = yield* together([finish(setup, candidates, context), together(probes)]);
  let fit = polished;
  for (const [i, each] of nested.entries()) {
    const isRival = !fit || probed[i][0]?.score < NEAR_BEST * candidates[0].score + COARSE_ERROR;
    if (isRival) fit = yield* withNested(setup, fit, each, context);
  }
  return fit;
}
