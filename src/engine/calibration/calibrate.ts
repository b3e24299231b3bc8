import { AccuracyError, InputError } from '../errors';
import { groupBy } from '../groupBy';
import { carryOf } from '../market/carry';
import type { QuoteSet } from '../market/types';
import { sumOf } from '../math/vectors';
import { validModel } from '../models/model';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import { nearestAllowed } from './coordinates';
import { type SearchContext, searchGlobally } from './globalSearch';
import { objectiveOf, type Smile, weightOf } from './objective';
import { type Found, measureAll, type Polished, refine } from './polish';
import { Progress } from './progress';
import { perform, ranked, type Rounds } from './rounds';
import { createSetup, type FitSetup, reordered } from './setup';
import { informedKnots } from './shiftKnots';
import { createTaskRunner, type FitOutcome, type FitTask, type Measured } from './tasks';
import type { CalibrationProgress, CalibrationRequest, CalibrationResult } from './types';
import { GOOD_RMSRE, judge } from './verdict';

/** Tasks that may run in any order, on any worker. */
export interface CalibrationRound {
  readonly tasks: FitTask[];
  readonly progress: CalibrationProgress;
}

const DEFAULT_SEED = 1;
const NEAR_SHARE = 0.25;
const EXACT_RMSRE = 1e-4;

function checkQuotes({ quotes }: QuoteSet, smiles: readonly Smile[]): void {
  if (smiles.some((smile) => weightOf(smile) > 0)) return;
  if (smiles.some(({ vols }) => vols.length > 0)) {
    throw new InputError('vixWeight is 0 and there are only VIX quotes, so there is nothing to fit');
  }
  const dropped = [...groupBy(quotes, ({ reason }) => reason || 'not an option')]
    .sort(([, left], [, right]) => right.length - left.length)
    .map(([reason, own]) => `${own.length} ${reason}`);
  throw new InputError(
    `quotes has no usable option to fit${dropped.length > 0 ? `; dropped: ${dropped.join(', ')}` : ''}`,
  );
}

/** Whether a start is mostly the block that PARAMS gives, which knows nothing of today's market. */
function isTypical({ name, parameters }: Model): boolean {
  const typical = Object.entries(modelDefinition(name).typical);
  return typical.filter(([key, value]) => parameters[key] === value).length > typical.length / 2;
}

/** Whether a start was near a good fit, with at most twice its error; or led to one that nothing could better. */
function wasNear(start: Measured, { figures, score, converged }: Polished): boolean {
  const isSettled = converged && figures.rmsre <= GOOD_RMSRE && score > NEAR_SHARE * start.score;
  return isSettled || figures.rmsre < EXACT_RMSRE;
}

/** The best fit, and whether it is anything but the start. */
function* search(request: CalibrationRequest, setup: FitSetup, context: SearchContext): Rounds<[Found, boolean]> {
  const { start, constraints = {}, search: wanted = 'auto' } = request;
  const own = { setup, constraints };
  if (!start) return [yield* searchGlobally(own, context, []), true];
  const model = nearestAllowed(setup, start, true);
  const [first] = yield* measureAll(setup, [model]);
  const isLocal = wanted === 'local' || wanted === 'state' || (wanted === 'auto' && setup.regularisation !== null);

  let best = first ? { ...first, converged: false } : null;
  const isRefined = isLocal || (wanted === 'auto' && !isTypical(start));
  if (first && isRefined) best = yield* refine(setup, first, context.progress.offer);
  if (!isLocal && !(isRefined && first && best && wasNear(first, best))) {
    const given = best?.model ?? model;
    best = ranked([yield* searchGlobally(own, context, given ? [given] : []), best])[0] ?? null;
  }
  return [best, !first || best?.score !== first.score];
}

function* fit(request: CalibrationRequest, setup: FitSetup, context: SearchContext): Rounds<CalibrationResult> {
  const [found, hasMoved] = yield* search(request, setup, context);
  if (!found) {
    const advice = request.start ? 'Try search=global, or loosen' : 'Check the quotes, and loosen';
    throw new AccuracyError(
      `no ${setup.model} parameters that the fit tried could price these quotes. ${advice} any fix, min or max`,
    );
  }
  context.progress.begin('Estimating errors');
  const best = { ...found, ...(yield* measureAll(setup, [reordered(setup, found.model)]))[0] };
  const [estimates] = yield* perform([{ kind: 'estimate', setup, ...best }]);
  const { model, figures, converged } = best;
  const judgement = judge(model, figures, request.quotes, request, { setup, estimates, converged, hasMoved });
  return { ...figures, model, ...judgement, estimates };
}

/**
 * A calibration as rounds of tasks. The driver runs each round's tasks with `createTaskRunner`, wherever it likes, and
 * hands their outcomes back in order; it cancels by stopping. The first `next` throws an InputError for a bad request.
 */
export function* planCalibration(
  given: CalibrationRequest,
): Generator<CalibrationRound, CalibrationResult, FitOutcome[]> {
  const request = { ...given, start: given.start && validModel(given.start) };
  const { quotes, seed = DEFAULT_SEED } = request;
  if (!Number.isSafeInteger(seed)) throw new InputError(`seed is ${seed}; it must be a whole number`);
  const { smiles } = objectiveOf(quotes, request);
  const weighted = smiles.filter((smile) => weightOf(smile) > 0);
  const setup = createSetup(request, informedKnots(weighted));
  checkQuotes(quotes, smiles);
  const carry = carryOf(quotes);
  const progress = new Progress(setup, carry, sumOf(smiles.map(weightOf)));

  const rounds = fit(request, setup, { smiles: weighted, conventions: quotes.conventions, seed, progress });
  let step = rounds.next();
  while (!step.done) step = rounds.next(yield { tasks: step.value, progress: progress.next() });
  return { ...step.value, model: validModel({ ...step.value.model, carry }) };
}

/** Fits a model to a day's quotes on this thread. The result is the same as on any number of workers. */
export function calibrate(
  request: CalibrationRequest,
  onProgress?: (progress: CalibrationProgress) => void,
): CalibrationResult {
  const plan = planCalibration(request);
  let step = plan.next();
  const run = createTaskRunner(objectiveOf(request.quotes, request));
  while (!step.done) {
    onProgress?.(step.value.progress);
    step = plan.next(step.value.tasks.map(run));
  }
  return step.value;
}
