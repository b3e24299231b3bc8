/** The two fits of a single day: every parameter, and the state alone. */
import { calibrate } from '../calibration/calibrate';
import { nearestAllowed } from '../calibration/coordinates';
import { embedded } from '../calibration/nesting';
import type { CalibrationResult } from '../calibration/types';
import { unlessInaccurate } from '../errors';
import { median } from '../math/median';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import { type Day, dayFitOf } from './dayFit';
import { DayMarket, setupFor } from './dayMarket';
import type { DayFit, StudiedModel } from './types';

export interface DailyTask {
  readonly kind: 'daily';
  readonly studied: StudiedModel;
  readonly days: readonly [Day];
  /** Fits of the days just before, to start from. With none, the whole range is searched. */
  readonly earlier: readonly Pick<DayFit, 'model' | 'rmsre'>[];
  /** This day's fits of the models nested in this one. */
  readonly nested: readonly Pick<DayFit, 'model' | 'objective' | 'rmsre'>[];
  /** Whether to search the whole range even if a start leads to a good fit. */
  readonly isGlobal: boolean;
}

export interface StateTask {
  readonly kind: 'state';
  readonly studied: StudiedModel;
  readonly days: readonly [Day];
  readonly structure: Model;
}

/** An error this many times that of the days before means a new market; and as many times less, that they were bad. */
const SURPRISE = 1.3;
/** A nested model that is better by this factor shows that the start was in the wrong valley. */
const OUTDONE = 1.02;
/** RMSREs that differ by less than this, a fraction of any spread, are alike whatever their ratio. */
const NEGLIGIBLE = 1e-3;

function isDoubtful({ model, rmsre }: CalibrationResult, { earlier, nested }: DailyTask): boolean {
  if (modelDefinition(model.name).search.hasSteps) return true;
  const usual = median(earlier.map((fit) => fit.rmsre));
  const isSurprise = Math.max(rmsre, usual) > SURPRISE * Math.min(rmsre, usual) + NEGLIGIBLE;
  return isSurprise || nested.some((fit) => rmsre > OUTDONE * fit.rmsre + NEGLIGIBLE);
}

function better(fit: CalibrationResult, rival: CalibrationResult | null): CalibrationResult {
  return rival && rival.objective < fit.objective ? rival : fit;
}

/**
 * Goes downhill from whichever earlier fit suits the day best, so a bad day's fit is simply not chosen. It searches the
 * whole range too where the result is in doubt, and never ends with a higher objective than a nested model. An objective
 * with steps is always in doubt, since no figure betrays its false minima.
 */
export function fitDay(task: DailyTask): DayFit {
  const { studied, earlier, nested, isGlobal } = task;
  const [day] = task.days;
  const request = { ...studied, quotes: day.quotes };
  const downhill = (start: Model | null): CalibrationResult | null =>
    start && unlessInaccurate(() => calibrate({ ...request, start, search: 'local' }));

  const market = new DayMarket(studied, day);
  const setup = setupFor(studied, [market]);
  const warm = downhill(market.bestState(earlier.flatMap(({ model }) => nearestAllowed(setup, model, true) ?? [])));
  const searched = warm && (isGlobal || isDoubtful(warm, task)) ? unlessInaccurate(() => calibrate(request)) : null;
  let best = better(warm ?? calibrate(request), searched);
  for (const rival of nested) {
    if (rival.objective < best.objective) best = better(best, downhill(embedded(setup, rival.model)));
  }
  return dayFitOf(best, day);
}

/** Fits the state under a given structure. It reads no other day, so the days of a test can run in any order. */
export function fitState({ studied, days: [day], structure }: StateTask): DayFit {
  const market = new DayMarket(studied, day);
  const start = market.bestState(market.stateStarts(structure)) ?? structure;
  return dayFitOf(calibrate({ ...studied, quotes: day.quotes, start, search: 'state' }), day);
}
