import { parseModel } from '../engine/models/text';
import { SAMPLE_DATE, SAMPLE_MODEL } from '../functions/samples';
import type { Runtime } from '../runtime/types';
import { createBlock } from './block/create';
import { blockValues } from './block/entries';
import { readBlock } from './block/read';
import { readMarket, writeMarket } from './market/cell';
import { marketNote, SAMPLE_SOURCE } from './quotes/source';
import { addSheet, asContents } from './sheets/plan';
import { layOutPricing, PRICING_SHEET } from './sheets/pricing';
import type { Content, Workbook } from './workbook';
import { inOneStep } from './write/step';

/**
 * Adds a day of synthetic quotes, a parameter block, its market and a sheet of live prices, and shows the last. A workbook
 * that already has a block or a market keeps them, and gets the quotes alone.
 * @returns whether it added more than the quotes
 */
export async function insertSample(workbook: Workbook, runtime: Runtime): Promise<boolean> {
  const cells = await runtime.run('sampleDay', null);
  const quotes = asContents(cells);
  const { corner: sheet } = await addSheet(workbook, 'Sample quotes (synthetic)', (plan) => {
    const top = quotes.findIndex((row) => row.includes('strike'));
    const columns = quotes[top].map((header, at) => ({
      header: String(header),
      value: (row: readonly Content[]) => row[at],
      isCentred: header === 'type',
    }));
    plan.put(0, 0, quotes.slice(0, top));
    plan.table(top, 0, columns, quotes.slice(top + 1));
    plan.widths(...columns.map(() => 11));
    plan.style(plan.area(top, 0), { freezesRows: true });
  });
  if ((await readBlock(workbook)) ?? (await readMarket(workbook))) {
    await workbook.select(sheet);
    return false;
  }

  const model = parseModel(SAMPLE_MODEL);
  const { text } = await runtime.run('markQuotes', {
    ranges: [{ name: sheet.sheet, cells, options: {} }],
    options: {},
    model,
  });
  await inOneStep(workbook, async (step) => {
    await createBlock(step, blockValues(model, { quoteDate: SAMPLE_DATE }));
    await writeMarket(step, { text, note: marketNote(model, SAMPLE_SOURCE) });
  });
  const block = await readBlock(workbook);
  const { corner } = await addSheet(workbook, PRICING_SHEET, (plan) => layOutPricing(plan, block, true));
  await workbook.select(corner);
  return true;
}
