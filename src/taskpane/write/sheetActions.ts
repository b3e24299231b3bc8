import { InputError } from '../../engine/errors';
import { counted } from '../../engine/market/remarks';
import { describeArea, within } from '../areas';
import { MODEL_NAME, modelIn } from '../block/read';
import { measureBlock } from '../calibrate/run';
import { MARKET_NAME, type NamedMarket } from '../market/cell';
import { quotesToFit, refreshQuotes } from '../quotes/actions';
import { rowOfQuote } from '../quotes/ranges';
import { layOutCheck } from '../sheets/check';
import { layOutExotics } from '../sheets/exotics';
import type { SheetPlan } from '../sheets/plan';
import { layOutPricing, PRICING_SHEET } from '../sheets/pricing';
import { layOutSurface } from '../sheets/surface';
import { perform, type Task } from '../state/activity';
import { refreshNamed } from '../state/named';
import type { Pane } from '../state/types';
import { replaceNamed } from './replace';
import { addAndShow, linksTo } from './show';

/** The workbook's market. One that has only a block, as the first release left it, is first marked to its quotes. */
export async function marketOf(pane: Pane, task: Task): Promise<NamedMarket> {
  const { market } = await refreshNamed(pane);
  if (market) return market;
  const { marks, warnings } = await measureBlock(pane, task);
  if (marks === null) throw new InputError(warnings[warnings.length - 1]);
  await replaceNamed(pane, { values: null, market: marks });
  const made = pane.store.get().market;
  if (made) return made;
  throw new InputError(`${MARKET_NAME} holds a formula of yours that gives no market. Mend it, or clear its cell.`);
}

function addMarketSheet(pane: Pane, name: string, layOut: (plan: SheetPlan) => void): Promise<void> {
  return perform(pane, `Adding ${name}`, async (task) => {
    await marketOf(pane, task);
    return addAndShow(pane, name, layOut);
  });
}

export function addSurfaceSheet(pane: Pane): Promise<void> {
  return addMarketSheet(pane, 'CTC Surface', layOutSurface);
}

export function addExoticsSheet(pane: Pane): Promise<void> {
  return addMarketSheet(pane, 'CTC Exotics', layOutExotics);
}

/** With no market and no quotes to make one from, it has the model's half alone. */
export function addPricingSheet(pane: Pane): Promise<void> {
  return perform(pane, `Adding ${PRICING_SHEET}`, async (task) => {
    const { block, market } = await refreshNamed(pane);
    modelIn(block);
    const hasMarket = market !== null || (await refreshQuotes(pane, task)).used.length > 0;
    if (hasMarket) await marketOf(pane, task);
    return addAndShow(pane, PRICING_SHEET, (plan) => layOutPricing(plan, block, hasMarket));
  });
}

export function addCheckSheet(pane: Pane): Promise<void> {
  return perform(pane, 'Checking the quotes', async (task) => {
    const reading = await quotesToFit(pane, task);
    const model = modelIn(pane.store.get().block);
    const rows = await pane.runtime.run('checkDay', { ...reading.input, model }, { signal: task.signal });
    const uses1904 = await pane.workbook.usesDate1904();
    task.report({ label: 'Writing the check' });
    const notice = await addAndShow(pane, 'CTC Check', (plan) => layOutCheck(plan, rows, { model, reading, uses1904 }));
    const suspects = rows.filter(({ fields }) => fields.suspect).map(({ source }) => rowOfQuote(reading, source));
    const links = linksTo(pane, suspects, (row) => describeArea(within(row, 0, 0)));
    const text = `${notice.text} Against ${MODEL_NAME}, ${counted(suspects.length, 'quote is', 'quotes are')} suspect.`;
    return { ...notice, text, actions: [...(notice.actions ?? []), ...links] };
  });
}
