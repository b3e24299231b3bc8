import { InputError } from '../../engine/errors';
import { figureRows } from '../../functions/calibration/resultBlock';
import { blockValues } from '../block/entries';
import { MODEL_NAME } from '../block/read';
import { measureBlock } from '../calibrate/run';
import { messageOf } from '../format';
import { MARKET_NAME } from '../market/cell';
import { describeQuotes } from '../quotes/source';
import { changeSetup } from '../setup/change';
import { sheetsOnOtherQuotes } from '../sheets/older';
import { PRICING_SHEET } from '../sheets/pricing';
import { perform } from '../state/activity';
import { fitInBlock, isSameModel } from '../state/named';
import type { Fit, Notice, Pane } from '../state/types';
import { entryOfFit } from './records';
import { replaceNamed } from './replace';
import { addPricingSheet } from './sheetActions';
import { afterWrite, showCells } from './show';

/** Undo and Restore reach back over a few fits, and each holds its quotes. */
const FITS_KEPT = 3;

const DECLINED: Notice = { intent: 'info', text: 'Nothing was written.' };
const OWN_MARKET = `${MARKET_NAME} holds a formula of yours, and was left as it is.`;

/** Writes a fit, as part of an action. If the host refuses, the fit is kept for another try. */
export async function writeFit(pane: Pane, fit: Fit): Promise<Notice> {
  const figures = { ...Object.fromEntries(figureRows(fit)), warning: null, quoteDate: fit.reading.quotes.date };
  const { setup, block } = pane.store.get();
  const isBlocksOwn = fit.origin === 'block' && isSameModel(fit.model, block?.model);
  const values = isBlocksOwn ? null : blockValues(fit.model, figures);
  const entry = setup.output.logsEachFit ? entryOfFit(fit) : undefined;
  let written;
  try {
    written = await replaceNamed(pane, { values, market: fit.marks, entry });
  } catch (error) {
    const actions = [{ label: 'Try again', run: () => writeParameters(pane, fit) }];
    return { intent: 'error', text: `The fit is kept, but was not written. ${messageOf(error)}`, actions };
  }
  if (written === null) return DECLINED;
  const earlier = pane.store.get().written.filter((each) => each !== fit);
  pane.store.update({ fit, written: [fit, ...earlier].slice(0, FITS_KEPT) });

  const hasPrices = (await pane.workbook.sheets()).includes(PRICING_SHEET);
  const prices = { sheet: PRICING_SHEET, row: 0, column: 0, rows: 1, columns: 1 };
  const actions = [
    hasPrices
      ? { label: 'Show prices', run: () => showCells(pane, prices) }
      : { label: 'Add pricing sheet', run: () => addPricingSheet(pane) },
    { label: 'Show block', run: () => showCells(pane, written.area) },
  ];
  const stale = await sheetsOnOtherQuotes(pane.workbook, fit.reading);
  const warnings = [
    ...(written.hasMarket ? [] : [OWN_MARKET]),
    ...(fit.marks || !written.hasMarket ? [] : [`The quotes could not be marked, so ${MARKET_NAME} is empty.`]),
    ...stale.map((sheet) => `${sheet} still reads other cells than these quotes: add it again under Write.`),
  ];
  const marks = fit.marks && written.hasMarket ? `, and ${MARKET_NAME} its marks` : '';
  const source = describeQuotes(fit.reading);
  const done = values
    ? `${MODEL_NAME} now holds this fit to ${source}${marks}.`
    : `${MODEL_NAME} is unchanged${marks && `, and ${MARKET_NAME} now marks it to ${source}`}.`;
  const text = [done, ...warnings].join(' ');
  return afterWrite(pane, { intent: warnings.length > 0 ? 'warning' : 'success', text, actions });
}

export function writeParameters(pane: Pane, fit: Fit): Promise<void> {
  return perform(pane, 'Writing the parameters', () => writeFit(pane, fit));
}

/** Makes the market from the block's parameters as they stand and the quotes as they are now. It fits nothing. */
export function markBlock(pane: Pane): Promise<void> {
  return perform(pane, 'Reading the quotes', async (task) => writeFit(pane, await measureBlock(pane, task)));
}

/** Puts back the block and the market as they were before the last write. Doing so again undoes it. */
export function restorePrevious(pane: Pane): Promise<void> {
  return perform(pane, 'Restoring the parameters', async () => {
    const { previous, previousMarket } = pane.store.get().setup.output;
    if (previous === null) throw new InputError('There are no earlier parameters to restore.');
    const written = await replaceNamed(pane, { values: new Map(previous), market: previousMarket });
    if (written === null) return DECLINED;
    const state = pane.store.get();
    pane.store.update({ fit: fitInBlock(state) });
    const model = state.block?.model;
    if (model) void changeSetup(pane, 'fit', { model: model.name, shift: model.shift.length > 0 });

    const text = `${MODEL_NAME} holds its previous parameters again`;
    if (written.hasMarket && previousMarket) {
      return afterWrite(pane, { intent: 'success', text: `${text}, and ${MARKET_NAME} their marks.` });
    }
    const lack = `They had no market, so ${MARKET_NAME} is empty until you press Mark to the quotes.`;
    return afterWrite(pane, { intent: 'warning', text: `${text}. ${written.hasMarket ? lack : OWN_MARKET}` });
  });
}
