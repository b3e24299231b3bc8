/** Records of a fit. They are of the one that waits to be written, or else of what the block holds: never of one taken back. */
import { InputError } from '../../engine/errors';
import type { FigureName } from '../../functions/blocks/figures';
import { figureRows } from '../../functions/calibration/resultBlock';
import type { Cell } from '../../quotes/cells';
import { figureIn, MODEL_NAME, modelIn } from '../block/read';
import { measureBlock } from '../calibrate/run';
import { MARKET_NAME } from '../market/cell';
import { logEntry, type HistoryEntry } from '../sheets/history';
import { layOutReport } from '../sheets/report';
import { perform } from '../state/activity';
import { fitInBlock, isSameModel, pendingFit, refreshNamed } from '../state/named';
import type { Fit, Pane } from '../state/types';
import { addAndShow } from './show';
import { inOneStep } from './step';

export function entryOfFit(fit: Fit): HistoryEntry {
  const figures = new Map([...figureRows(fit), ['quoteDate', fit.reading.quotes.date] as const]);
  return { model: fit.model, market: fit.marks?.text ?? null, figure: (name) => figures.get(name) };
}

async function entryToLog(pane: Pane): Promise<HistoryEntry> {
  const { block, market } = await refreshNamed(pane);
  const state = pane.store.get();
  const isInCells = ({ model, marks }: Fit): boolean =>
    isSameModel(model, block?.model) && marks?.text === market?.text;
  const fit = pendingFit(state) ?? state.written.find(isInCells);
  if (fit) return entryOfFit(fit);
  const model = modelIn(block);
  if (market && !isSameModel(model, market.model)) {
    throw new InputError(`${MODEL_NAME} has changed since ${MARKET_NAME} was made. Press Mark to the quotes first.`);
  }
  // The block's figures are of its own day, and it may have been marked to another since.
  const own = (name: FigureName): Cell | undefined => block && figureIn(block, name);
  const date = market ? market.date : own('quoteDate');
  const figure = (name: FigureName): Cell | undefined =>
    name === 'quoteDate' ? date : date === own('quoteDate') ? own(name) : null;
  return { model, market: market?.text ?? null, figure };
}

export function addHistoryRow(pane: Pane): Promise<void> {
  return perform(pane, 'Logging the fit', async () => {
    const entry = await entryToLog(pane);
    const row = await inOneStep(pane.workbook, (step) => logEntry(step, entry, new Date()));
    await pane.workbook.select(row);
    return { intent: 'success', text: `Logged in row ${row.row + 1} of ${row.sheet}.` };
  });
}

/** Where the pane no longer has the block's fit, it measures the block against the quotes. */
export function addReportSheet(pane: Pane): Promise<void> {
  return perform(pane, 'Adding the report', async (task) => {
    await refreshNamed(pane);
    const state = pane.store.get();
    const fit = pendingFit(state) ?? fitInBlock(state) ?? (await measureBlock(pane, task));
    const uses1904 = await pane.workbook.usesDate1904();
    return addAndShow(pane, 'CTC Report', (plan) => layOutReport(plan, fit, uses1904));
  });
}
