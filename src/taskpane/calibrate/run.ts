import type { CalibrationProgress, CalibrationRequest } from '../../engine/calibration/types';
import type { Model } from '../../engine/models/types';
import { modelIn } from '../block/read';
import { messageOf, modelTitle } from '../format';
import { quotesToFit } from '../quotes/actions';
import { describeQuotes, marketNote } from '../quotes/source';
import type { Task } from '../state/activity';
import type { Fit, Pane, UsableReading } from '../state/types';
import { weightingOf } from './request';

export type BestSoFar = NonNullable<CalibrationProgress['best']>;

interface Watch {
  /** Which of how many fits this is, from 0, for the progress bar. */
  readonly part?: readonly [index: number, of: number];
  readonly onBest?: (best: BestSoFar) => void;
}

/** A fit whose quotes cannot be marked is still a fit, and says so among its warnings. */
async function withMarks({ runtime }: Pane, { signal }: Task, fit: Omit<Fit, 'marks'>): Promise<Fit> {
  const { model, reading, warnings } = fit;
  try {
    const marks = await runtime.run('markQuotes', { ...reading.input, model }, { signal });
    return { ...fit, marks: { ...marks, note: marketNote(model, describeQuotes(reading)) } };
  } catch (error) {
    if (signal.aborted) throw error;
    return { ...fit, marks: null, warnings: [...warnings, `The quotes could not be marked. ${messageOf(error)}`] };
  }
}

/** One calibration on the workers, reported to the status bar. */
export async function runFit(
  pane: Pane,
  task: Task,
  request: CalibrationRequest,
  reading: UsableReading,
  { part: [index, parts] = [0, 1], onBest }: Watch = {},
): Promise<Fit> {
  const started = performance.now();
  let errors: number[] = [];
  const label = `Fitting ${modelTitle(request.model, request.shift)}`;
  task.report({ label, fraction: index / parts, errors });
  const onProgress = ({ fraction, best }: CalibrationProgress): void => {
    if (best && best.rmsre !== errors.at(-1)) errors = [...errors, best.rmsre];
    if (best) onBest?.(best);
    task.report({ fraction: (index + fraction) / parts, errors });
  };
  const result = await pane.runtime.calibrate(request, { onProgress, signal: task.signal });
  const seconds = (performance.now() - started) / 1000;
  return withMarks(pane, task, { ...result, reading, origin: 'calibration', seconds });
}

/** A model that no finished calibration gave, measured against the quotes as a fit would be. */
export async function measureModel(
  pane: Pane,
  task: Task,
  model: Model,
  reading: UsableReading,
  origin: 'cancelled' | 'block',
): Promise<Fit> {
  const { runtime, store } = pane;
  const { signal } = task;
  const weighting = weightingOf(store.get().setup.fit);
  const figures = await runtime.run('measureFit', { model, quotes: reading.quotes, weighting }, { signal });
  const stopped = origin === 'cancelled' ? ['The calibration was stopped early, so a better fit may exist.'] : [];
  const warnings = [...stopped, ...figures.warnings];
  return withMarks(pane, task, { ...figures, model, reading, origin, warnings, estimates: [], seconds: 0 });
}

/** The parameters in the block against the quotes as they are now, with no fit. */
export async function measureBlock(pane: Pane, task: Task): Promise<Fit> {
  const reading = await quotesToFit(pane, task);
  const model = modelIn(pane.store.get().block);
  task.report({ label: 'Pricing the quotes' });
  return measureModel(pane, task, model, reading, 'block');
}
