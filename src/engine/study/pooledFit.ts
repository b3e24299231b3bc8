import { nearestAllowed } from '../calibration/coordinates';
import { polishingSize } from '../calibration/gridSizes';
import { minimise } from '../calibration/leastSquares';
import type { Stage } from '../calibration/multistart';
import { embedded } from '../calibration/nesting';
import { EXACT_OBJECTIVE, MOST_PASSES } from '../calibration/polish';
import { JITTER, settle } from '../calibration/quasiNewton';
import { ranked } from '../calibration/rounds';
import { type FitSetup, reordered } from '../calibration/setup';
import type { Measured } from '../calibration/tasks';
import { judge } from '../calibration/verdict';
import { AccuracyError } from '../errors';
import { carryOf } from '../market/carry';
import type { Model } from '../models/types';
import { type Day, dayFitOf } from './dayFit';
import { DayMarket, setupFor } from './dayMarket';
import { PooledProblem } from './pooledProblem';
import type { DayFit, StudiedModel } from './types';

export interface PooledTask {
  readonly kind: 'pooled';
  readonly studied: StudiedModel;
  readonly days: readonly Day[];
  /** Each day's own fit. */
  readonly daily: readonly Model[];
  /** For each model nested in this one, its pooled fit on each day. */
  readonly nested: readonly (readonly Model[])[];
}

/** One structure, as a model for each day. */
interface Candidate {
  readonly models: readonly Model[];
  /** The sum of the days' objectives. */
  readonly score: number;
  readonly damping?: number;
}

/** A candidate that has been priced on all the quotes. */
interface Confirmed extends Candidate {
  readonly days: readonly Measured[];
}

/** How many daily fits are tried as the structure. A fixed number keeps the cost linear in the days. */
const STARTS = 6;
/** How many candidates enter each stage of the multistart, and for how many iterations. */
const STAGES: readonly Stage[] = [
  [STARTS, 2],
  [3, 4],
  [2, 6],
];
const STAGE_TOLERANCE = 2e-3;
const ITERATIONS_A_PASS = 25;
/** A pass that gains less than this share is the last. The days that are tested magnify what is left. */
const LAST_GAIN = 5e-5;
/** Shares of a proposed move, tried in turn until all the quotes bear one out. */
const MOVES = [1, 0.4];

/** Evenly spaced, with the last among them. */
function spreadOver<Item>(items: readonly Item[], count: number): Item[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, i) => items[items.length - 1 - Math.floor((i * items.length) / length)]);
}

const allOrNull = <Item>(items: readonly (Item | null)[]): Item[] | null =>
  items.includes(null) ? null : (items as Item[]);

class PooledSearch {
  private readonly markets: readonly DayMarket[];
  readonly setup: FitSetup;

  constructor({ studied, days }: PooledTask) {
    this.markets = days.map((day) => new DayMarket(studied, day));
    this.setup = setupFor(studied, this.markets);
  }

  /** Runs the structures downhill on thinned quotes, dropping the worst as it goes. All come back, the best first. */
  multistart(structures: readonly Model[]): Candidate[] {
    const thinned = this.markets.map((market) => market.thinned(this.setup));
    let candidates = structures.flatMap((structure): Candidate[] => {
      const models = allOrNull(this.markets.map((market) => market.bestState(market.stateStarts(structure))));
      return models ? [{ models, score: Infinity }] : [];
    });
    for (const [count, iterations] of STAGES) {
      const arrived = candidates.slice(0, count).map((candidate) => {
        const problem = new PooledProblem(this.setup, candidate.models, thinned);
        const settings = { iterations, tolerance: STAGE_TOLERANCE, damping: candidate.damping };
        const descent = minimise(problem, problem.origin, settings);
        const models = descent && problem.modelsAt(descent.point);
        return models ? { models, score: descent.sum, damping: descent.damping } : candidate;
      });
      candidates = [...ranked(arrived), ...candidates.slice(count)];
    }
    return candidates;
  }

  /** By the pricers that cells use. */
  confirm(models: readonly Model[] | null): Confirmed | null {
    if (!models) return null;
    const task = { kind: 'measure', setup: this.setup, size: polishingSize(this.setup) } as const;
    const days = allOrNull(this.markets.map((market, day) => market.run({ ...task, model: models[day] })));
    return days && { models, days, score: days.reduce((sum, { score }) => sum + score, 0) };
  }

  /** By defect correction, as a single day's fit is polished. */
  polish(start: Confirmed): Confirmed {
    let current = start;
    for (let pass = 0; pass < MOST_PASSES && current.score > EXACT_OBJECTIVE * current.days.length; pass++) {
      const quotes = allOrNull(current.days.map((day) => day.quotes));
      if (!quotes) break;
      const problem = new PooledProblem(this.setup, current.models, quotes);
      const descent = settle(problem, problem.origin, ITERATIONS_A_PASS, {});
      if (!descent) break;
      const ceiling = Math.min((1 + JITTER) * current.score, start.score);
      let next: Confirmed | undefined;
      for (const share of MOVES) {
        const moved: Confirmed | null =
          next ?? this.confirm(problem.modelsAt(problem.origin.map((x, i) => x + share * (descent.point[i] - x))));
        if (moved && moved.score < ceiling) next = moved;
      }
      if (!next || next.score > (1 - LAST_GAIN) * current.score) return next ?? current;
      current = next;
    }
    return current;
  }
}

/**
 * The paper's first step: one structure for all the days, with the state free on each, that minimises the sum of their
 * objectives. The sum is never above that of a nested model. Gives the fit on each day.
 */
export function fitPooled(task: PooledTask): DayFit[] {
  const search = new PooledSearch(task);
  const allowed = (model: Model): Model | null => nearestAllowed(search.setup, model, true);

  let best: Confirmed | null = null;
  const candidates = search.multistart(spreadOver(task.daily, STARTS).flatMap((model) => allowed(model) ?? []));
  for (const { models } of candidates) best ??= search.confirm(models);
  best &&= search.polish(best);
  for (const fits of task.nested) {
    const rival = search.confirm(allOrNull(fits.map((model) => allowed(embedded(search.setup, model)))));
    if (rival && rival.score < (best?.score ?? Infinity)) best = search.polish(rival);
  }
  if (!best) throw new AccuracyError(`no ${task.studied.model} structure that was tried prices every training day`);
  best = search.confirm(allOrNull(best.models.map((model) => reordered(search.setup, model)))) ?? best;

  return best.days.map(({ model, figures }, i) => {
    const day = task.days[i];
    const withCarry = { ...model, carry: carryOf(day.quotes) };
    return dayFitOf({ ...figures, model: withCarry, ...judge(model, figures, day.quotes, task.studied) }, day);
  });
}
