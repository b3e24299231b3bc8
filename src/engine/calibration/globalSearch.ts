import type { Conventions } from '../market/types';
import { createRandom } from '../math/random';
import { MODELS } from '../models/registry';
import type { Model } from '../models/types';
import { nearestAllowed } from './coordinates';
import { effortFor, openingDensity, polishDensity, sketchDensity } from './effort';
import { type Contender, familyOf } from './family';
import { type Race, race } from './multistart';
import { embedded } from './nesting';
import type { Smile } from './objective';
import { polish, type Polished } from './polish';
import type { Progress } from './progress';
import { perform, ranked, type Rounds, together } from './rounds';
import { type Constraints, type FitSetup, hasClockJumps, meetsLimits } from './setup';
import { Draws, freshStart, grownStart, varianceGuess } from './starts';
import type { Measured } from './tasks';
import { thin, type ThinQuotes } from './thinning';

export interface SearchContext {
  readonly smiles: readonly Smile[];
  readonly conventions: Conventions;
  readonly constraints: Constraints;
  readonly seed: number;
  readonly progress: Progress;
}

/** The share of the progress bar that the races take. */
const RACING_SHARE = 0.8;
const POLISHING_PACE = 0.15;
const FINALISTS = 3;
/** A finalist within this factor of the race's leader is priced on all the quotes. */
const IN_CONTENTION = 1.3;
/** A runner-up within this factor of the leader is polished too. */
const CLOSE_SECOND = 1.1;
/** Polishing is trusted to leave at least this share of a race's score, less the coarse surfaces' own error. */
const POLISH_LEAVES = 0.7;
const COARSE_ERROR = 1e-4;

/** The best of some seeded starts, and starts grown from the fits of the nested models. */
function* startsFor({ setup, nested }: Contender, context: SearchContext, quotes: ThinQuotes): Rounds<Model[]> {
  const effort = effortFor(setup);
  // A stream for each model, so that it draws the same alone as inside a richer model's search.
  const random = createRandom(context.seed);
  random.restart(2 * MODELS.findIndex(({ name }) => name === setup.model) + Math.sign(setup.knots.length));
  const allowed = (count: number, startOf: (draws: Draws, index: number) => Model): Model[] => {
    const draws = new Draws(random, count);
    return Array.from({ length: count }, (_, i) => nearestAllowed(setup, startOf(draws, i), false) ?? []).flat();
  };

  const variance = varianceGuess(context.smiles);
  const drawn = allowed(effort.draws, (draws) => freshStart(draws, setup, variance));
  const scoring = { kind: 'descend', setup, quotes, iterations: 0, tolerance: 0 } as const;
  const fresh = ranked(yield* perform(drawn.map((model) => ({ ...scoring, model })))).slice(0, effort.fresh);
  // Nothing is drawn to add a shift, so there it is the nested model's different minima that give different starts.
  const grown = nested.flatMap(({ setup: own, candidates }) => {
    const isShiftAlone = own.model === setup.model && own.knots.length === 0 && !hasClockJumps(setup);
    const count = Math.min(effort.grown, isShiftAlone || candidates.length === 0 ? candidates.length : Infinity);
    return allowed(count, (draws, i) => grownStart(draws, setup, candidates[isShiftAlone ? i : 0].model));
  });
  return [...grown, ...fresh.map(({ model }) => model)];
}

function* explore(
  contender: Contender,
  context: SearchContext,
  given: readonly Model[],
  onHeat: Race['onHeat'],
): Rounds<void> {
  const { setup } = contender;
  const density = sketchDensity(setup);
  const { quotes } = thin(context.smiles, context.conventions, openingDensity(setup));
  const starts = [...given, ...(yield* startsFor(contender, context, quotes))];
  contender.candidates = yield* race({ setup, density, quotes, heats: effortFor(setup).heats, onHeat }, starts);
}

function* polishAll(setup: FitSetup, starts: readonly Measured[], { progress }: SearchContext): Rounds<Polished[]> {
  const settings = { setup, density: polishDensity(setup), onGain: progress.offer };
  return yield* together(starts.map((start) => polish(settings, start)));
}

function* measureAll(setup: FitSetup, models: readonly Model[]): Rounds<Measured[]> {
  const density = polishDensity(setup);
  return ranked(yield* perform(models.map((model) => ({ kind: 'measure' as const, setup, model, density }))));
}

/** The lowest objective that polishing might find for this model or one nested in it. */
function hopeOf({ candidates, nested }: Contender): number {
  return Math.min(POLISH_LEAVES * (candidates[0]?.score ?? Infinity) - COARSE_ERROR, ...nested.map(hopeOf));
}

/** Polishes the best candidates. Then any nested model that might do better is polished too, and wins if it does. */
function* finish(contender: Contender, context: SearchContext): Rounds<Polished | null> {
  if (contender.fit !== undefined) return contender.fit;
  const { setup, candidates } = contender;
  let measured: Measured[] = [];
  for (let from = 0; from < candidates.length && measured.length === 0; from += FINALISTS) {
    const batch = candidates
      .slice(from, from + FINALISTS)
      .filter(({ score }) => from > 0 || score <= IN_CONTENTION * candidates[0].score + COARSE_ERROR);
    measured = yield* measureAll(
      setup,
      batch.map(({ model }) => model),
    );
  }
  const fits = yield* polishAll(
    setup,
    measured.filter(({ score }) => score <= CLOSE_SECOND * measured[0].score),
    context,
  );
  for (const nested of contender.nested) {
    const score = ranked(fits)[0]?.score ?? Infinity;
    const rival = hopeOf(nested) < score ? yield* finish(nested, context) : null;
    if (!rival || rival.score >= score) continue;
    const same = embedded(setup, rival.model);
    const model = meetsLimits(setup, same) ? same : nearestAllowed(setup, same, true);
    fits.push(...(yield* polishAll(setup, yield* measureAll(setup, model ? [model] : []), context)));
  }
  return (contender.fit = ranked(fits)[0] ?? null);
}

/**
 * Searches the whole box. The models nested in this one are searched first, just as they would be alone: their fits
 * give it starts, and it never ends worse than they do. `null` where no model could be priced.
 * @param given starts to race beside the seeded ones
 */
export function* searchGlobally(
  setup: FitSetup,
  context: SearchContext,
  given: readonly Model[],
): Rounds<Polished | null> {
  const { progress } = context;
  const family = familyOf(setup, context.constraints);
  const top = family[family.length - 1];
  const size = ({ depth }: Contender): number => 1 + 2 * depth;
  const total = family.reduce((sum, contender) => sum + size(contender), 0);
  const reporter =
    (contender: Contender): Race['onHeat'] =>
    (leader, share) => {
      progress.offer(leader);
      progress.advance((RACING_SHARE * share * size(contender)) / total);
    };
  for (let depth = 0; depth <= top.depth; depth++) {
    progress.begin(depth < top.depth ? 'Fitting simpler models first' : 'Trying starts');
    const wave = family.filter((contender) => contender.depth === depth);
    yield* together(wave.map((own) => explore(own, context, own === top ? given : [], reporter(own))));
  }
  progress.begin('Polishing on all quotes', POLISHING_PACE);
  return yield* finish(top, context);
}
