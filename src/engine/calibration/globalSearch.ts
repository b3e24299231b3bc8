import type { Conventions } from '../market/types';
import { createRandom } from '../math/random';
import { effortOf } from '../models/define';
import { modelDefinition } from '../models/registry';
import { Draws } from '../models/starts';
import type { Effort, Model } from '../models/types';
import { nearestAllowed } from './coordinates';
import { openingSize } from './gridSizes';
import type { Constraints } from './limits';
import { multistart } from './multistart';
import { embedded, type NestedSetup, nestedSetups } from './nesting';
import type { Smile } from './objective';
import { measureAll, polishAll, type Polished } from './polish';
import type { Progress } from './progress';
import { perform, ranked, type Rounds, together } from './rounds';
import { type FitSetup, isExtended, meetsLimits } from './setup';
import { freshStart, grownStart, varianceGuess } from './starts';
import type { Descended, Measured } from './tasks';
import { thin, type ThinQuotes } from './thinning';

export interface SearchContext {
  readonly smiles: readonly Smile[];
  readonly conventions: Conventions;
  readonly constraints: Constraints;
  readonly seed: number;
  readonly progress: Progress;
}

/** The share of the progress bar that the multistarts take, and that of the rest which each round of polishing takes. */
const MULTISTART_SHARE = 0.8;
const POLISHING_SHARE = 0.15;
const FINALISTS = 3;
/** A finalist within this factor of the multistart's leader is priced on all the quotes. */
const NEAR_LEADER = 1.3;
/** Of those, any within this factor of the best is polished. */
const NEAR_BEST = 1.1;
/** Polishing is trusted to leave at least this share of a multistart's score, less the coarse prices' own error. */
const POLISH_LEAVES = 0.7;
const COARSE_ERROR = 1e-4;

function effortFor(setup: FitSetup): Effort {
  const { effort, shiftedEffort } = modelDefinition(setup.model).search;
  return isExtended(setup) ? effortOf(0, 4, [3, 2, 2]) : setup.knots.length > 0 ? shiftedEffort : effort;
}

class GlobalSearch {
  /** From each model's multistart, best first. */
  private readonly candidates = new Map<NestedSetup, Descended[]>();
  private readonly fits = new Map<NestedSetup, Polished | null>();

  constructor(private readonly context: SearchContext) {}

  /** @param share of the progress bar */
  *explore(own: NestedSetup, given: readonly Model[], share: number): Rounds<void> {
    const { setup } = own;
    const { smiles, conventions, progress } = this.context;
    const { quotes } = thin(smiles, conventions, openingSize(setup));
    const starts = [...given, ...(yield* this.startsFor(own, quotes))];
    const onStage = (leader: Descended, part: number): void => {
      progress.offer(leader);
      progress.advance(share * part);
    };
    this.candidates.set(
      own,
      yield* multistart({ setup, quotes, survivors: effortFor(setup).survivors, onStage }, starts),
    );
  }

  /** Polishes the best candidates. Then any nested model that might do better is polished too, and wins if it does. */
  *finish(own: NestedSetup): Rounds<Polished | null> {
    const known = this.fits.get(own);
    if (known !== undefined) return known;
    const [{ setup }, { offer }, candidates] = [own, this.context.progress, this.candidatesOf(own)];
    let measured: Measured[] = [];
    for (let from = 0; from < candidates.length && measured.length === 0; from += FINALISTS) {
      const isNear = ({ score }: Descended): boolean =>
        from > 0 || score <= NEAR_LEADER * candidates[0].score + COARSE_ERROR;
      const models = candidates.slice(from, from + FINALISTS).flatMap((each) => (isNear(each) ? each.model : []));
      measured = yield* measureAll(setup, models);
    }
    const best = measured.filter(({ score }) => score <= NEAR_BEST * measured[0].score);
    let fit = yield* polishAll(setup, best, offer);
    for (const nested of own.nested) {
      const score = fit?.score ?? Infinity;
      const rival = this.lowestLikely(nested) < score ? yield* this.finish(nested) : null;
      if (!rival || rival.score >= score) continue;
      const same = embedded(setup, rival.model);
      const model = meetsLimits(setup, same) ? same : nearestAllowed(setup, same, true);
      fit = ranked([fit, yield* polishAll(setup, yield* measureAll(setup, [model]), offer)])[0] ?? null;
    }
    this.fits.set(own, fit);
    return fit;
  }

  private candidatesOf(own: NestedSetup): Descended[] {
    return this.candidates.get(own) ?? [];
  }

  /** The lowest objective that polishing might find for this model or one nested in it. */
  private lowestLikely(own: NestedSetup): number {
    const lowest = POLISH_LEAVES * (this.candidatesOf(own)[0]?.score ?? Infinity) - COARSE_ERROR;
    return Math.min(lowest, ...own.nested.map((nested) => this.lowestLikely(nested)));
  }

  /** Starts grown from the fits of the nested models, and the best of some seeded ones. */
  private *startsFor({ setup, nested }: NestedSetup, quotes: ThinQuotes): Rounds<Model[]> {
    const effort = effortFor(setup);
    // A stream for each model, so that it draws the same alone as inside a richer model's search.
    const random = createRandom(this.context.seed);
    random.restart(2 * modelDefinition(setup.model).search.stream + Math.sign(setup.knots.length));
    const allowed = (count: number, startOf: (draws: Draws, index: number) => Model): Model[] => {
      const draws = new Draws(random, count);
      return Array.from({ length: count }, (_, i) => nearestAllowed(setup, startOf(draws, i), false) ?? []).flat();
    };

    const variance = varianceGuess(this.context.smiles);
    const drawn = allowed(effort.draws, (draws) => freshStart(draws, setup, variance));
    const scoring = { kind: 'descend', setup, quotes, iterations: 0, tolerance: 0 } as const;
    const fresh = ranked(yield* perform(drawn.map((model) => ({ ...scoring, model })))).slice(0, effort.fresh);
    // Nothing is drawn to add a shift, so there it is the nested model's different minima that give different starts.
    const grown = nested.flatMap((simpler) => {
      const candidates = this.candidatesOf(simpler);
      const isShiftAlone = simpler.setup.model === setup.model && !isExtended(setup);
      const count = Math.min(effort.grown, isShiftAlone || candidates.length === 0 ? candidates.length : Infinity);
      return allowed(count, (draws, i) => grownStart(draws, setup, candidates[isShiftAlone ? i : 0].model));
    });
    return [...grown, ...fresh.map(({ model }) => model)];
  }
}

/**
 * Searches the whole box. The models nested in this one are searched first, just as they would be alone: their fits
 * give it starts, and it never ends worse than they do. `null` where no model could be priced.
 * @param given starts to try beside the seeded ones
 */
export function* searchGlobally(
  setup: FitSetup,
  context: SearchContext,
  given: readonly Model[],
): Rounds<Polished | null> {
  const search = new GlobalSearch(context);
  const all = nestedSetups(setup, context.constraints);
  const top = all[all.length - 1];
  const work = ({ depth }: NestedSetup): number => 1 + 2 * depth;
  const total = all.reduce((sum, own) => sum + work(own), 0);
  for (let depth = 0; depth <= top.depth; depth++) {
    context.progress.begin(depth < top.depth ? 'Fitting simpler models first' : 'Trying starts');
    const level = all.filter((own) => own.depth === depth);
    yield* together(
      level.map((own) => search.explore(own, own === top ? given : [], (MULTISTART_SHARE * work(own)) / total)),
    );
  }
  context.progress.begin('Polishing on all quotes', POLISHING_SHARE);
  return yield* search.finish(top);
}
