import { nearestAllowed } from '../calibration/coordinates';
import { polishingSize } from '../calibration/gridSizes';
import { type DescentSettings, minimise } from '../calibration/leastSquares';
import type { Stage } from '../calibration/multistart';
import { embedded } from '../calibration/nesting';
import { ranked } from '../calibration/rounds';
import { type FitSetup, reordered } from '../calibration/setup';
import type { Measured } from '../calibration/tasks';
import type { ThinQuotes } from '../calibration/thinning';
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
const MULTISTART_TOLERANCE = 2e-3;
const POLISHING = { iterations: 15, tolerance: 2e-4 };
const MOST_PASSES = 6;
/** A mean objective this low is exact to the accuracy of the pricers. */
const EXACT_OBJECTIVE = 1e-11;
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
      const settings = { iterations, tolerance: MULTISTART_TOLERANCE };
      const arrived = candidates
        .slice(0, count)
        .map((candidate) => this.descend(candidate, thinned, settings) ?? candidate);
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

  /** Each pass descends on thinned quotes that agree with all the quotes at its start, and is kept if they confirm it. */
  polish(start: Confirmed): Confirmed {
    let current = start;
    for (let pass = 0; pass < MOST_PASSES && current.score > EXACT_OBJECTIVE * current.days.length; pass++) {
      const next = this.improve(current);
      if (!next) break;
      current = next;
    }
    return current;
  }

  private improve(current: Confirmed): Confirmed | null {
    const quotes = allOrNull(current.days.map((day) => day.quotes));
    const proposal = quotes && this.descend(current, quotes, POLISHING);
    if (!proposal || proposal.score > (1 - 2 * POLISHING.tolerance) * current.score) return null;
    const problem = new PooledProblem(this.setup, current.models, quotes);
    const end = problem.pointOf(proposal.models);
    for (const share of MOVES) {
      const next = this.confirm(problem.modelsAt(problem.origin.map((x, i) => x + share * (end[i] - x))));
      if (next && next.score < current.score) return { ...next, damping: proposal.damping };
    }
    return null;
  }

  private descend(from: Candidate, quotes: readonly ThinQuotes[], settings: DescentSettings): Candidate | null {
    const problem = new PooledProblem(this.setup, from.models, quotes);
    const descent = minimise(problem, problem.origin, { ...settings, damping: from.damping });
    const models = descent && problem.modelsAt(descent.point);
    if (!models) return null;
    const score = quotes.reduce((sum, { offset }) => sum + Math.min(offset, 0), descent.sum);
    return { models, score, damping: descent.damping };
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
