import { InputError } from '../../engine/errors';
import { counted } from '../../engine/market/remarks';
import { MODELS } from '../../engine/models/registry';
import { MODEL_NAME } from '../block/read';
import { messageOf, percent } from '../format';
import { quotesToFit } from '../quotes/actions';
import { changeSetup } from '../setup/change';
import { perform } from '../state/activity';
import type { Contender, Fit, Notice, Pane, UsableReading } from '../state/types';
import { writeFit } from '../write/actions';
import { amongOthers, freshRequest, lastModel, warmRequest } from './request';
import { measureBlock, measureModel, runFit, type BestSoFar } from './run';

/** Shows a fit, and writes it unless it failed or the user writes by hand. */
async function adopt(pane: Pane, fit: Fit): Promise<Notice> {
  pane.store.update({ fit, view: 'Judge' });
  if (fit.verdict === 'failed') return { intent: 'error', text: `The fit failed, so ${MODEL_NAME} is unchanged.` };
  if (pane.store.get().setup.output.writesEachFit) return writeFit(pane, fit);
  return { intent: 'info', text: `Fitted. ${MODEL_NAME} is unchanged until you write the parameters.` };
}

function offerBest(pane: Pane, { model, rmsre }: BestSoFar, reading: UsableReading): Notice {
  const run = (): Promise<void> =>
    perform(pane, 'Pricing the quotes', async (task) =>
      adopt(pane, await measureModel(pane, task, model, reading, 'cancelled')),
    );
  const text = `Cancelled, and no cell has changed. The best error so far was about ${percent(rmsre)}.`;
  return { intent: 'info', text, actions: [{ label: 'Use the best so far', run }] };
}

function fitQuotes(pane: Pane, from: 'scratch' | 'last fit'): Promise<void> {
  return perform(pane, 'Reading the quotes', async (task) => {
    const reading = await quotesToFit(pane, task);
    const state = pane.store.get();
    const start = from === 'last fit' ? lastModel(state) : null;
    if (from === 'last fit' && start === null) {
      throw new InputError(`There is no ${state.setup.fit.model} fit to start from. Press Calibrate.`);
    }
    const request = start
      ? warmRequest(state, start, reading.quotes)
      : freshRequest(state, state.setup.fit.model, reading.quotes);
    let best: BestSoFar | null = null;
    let fit: Fit;
    try {
      fit = await runFit(pane, task, request, reading, { onBest: (latest) => (best = latest) });
    } catch (error) {
      if (!task.signal.aborted) throw error;
      return best ? offerBest(pane, best, reading) : { intent: 'info', text: 'Cancelled, and no cell has changed.' };
    }
    return adopt(pane, fit);
  });
}

/** Finds the quotes, fits the chosen model from no starting point, and writes it. */
export function calibrate(pane: Pane): Promise<void> {
  return fitQuotes(pane, 'scratch');
}

/** Repeats the set-up on the quotes as they are now, from the last fit. */
export function recalibrate(pane: Pane): Promise<void> {
  return fitQuotes(pane, 'last fit');
}

/** Takes quotes out by their keys, and fits the same model again from where it stands. */
export function excludeAndRefit(pane: Pane, { model }: Fit, keys: readonly string[]): Promise<void> {
  const { excluded } = pane.store.get().setup.quotes;
  void changeSetup(pane, 'quotes', { excluded: [...new Set([...excluded, ...keys])] });
  void changeSetup(pane, 'fit', { model: model.name, shift: model.shift.length > 0 });
  return fitQuotes(pane, 'last fit');
}

export function refitAs(pane: Pane, model: string, shift: boolean): Promise<void> {
  void changeSetup(pane, 'fit', { model, shift });
  return calibrate(pane);
}

export function judgeBlock(pane: Pane): Promise<void> {
  return perform(pane, 'Reading the quotes', async (task) => {
    pane.store.update({ fit: await measureBlock(pane, task), view: 'Judge' });
    return null;
  });
}

/** Fits each ticked model in turn. It writes nothing; a model that cannot be fitted says why in its own row. */
export function compare(pane: Pane): Promise<void> {
  return perform(pane, 'Reading the quotes', async (task) => {
    const reading = await quotesToFit(pane, task);
    const state = pane.store.get();
    const models = MODELS.map(({ name }) => name).filter((name) => state.setup.fit.compared.includes(name));
    let comparison: Contender[] = [];
    pane.store.update({ comparison });
    for (const [index, model] of models.entries()) {
      const request = freshRequest(amongOthers(state, model), model, reading.quotes);
      const contender = await runFit(pane, task, request, reading, { part: [index, models.length] }).then(
        (fit): Contender => ({ model, fit, problem: null }),
        (error: unknown): Contender => ({ model, fit: null, problem: messageOf(error) }),
      );
      if (task.signal.aborted) return { intent: 'info', text: `Cancelled after ${counted(index, 'model')}.` };
      pane.store.update({ comparison: (comparison = [...comparison, contender]) });
    }
    return { intent: 'success', text: `Compared ${counted(models.length, 'model')}. No cell has changed.` };
  });
}

/** Makes one model of a comparison the chosen one, and its fit the one that is judged. */
export function chooseFit(pane: Pane, fit: Fit): void {
  void changeSetup(pane, 'fit', { model: fit.model.name, shift: fit.model.shift.length > 0 });
  pane.store.update({ fit, view: 'Judge', notice: null });
}
