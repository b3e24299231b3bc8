/** The cell that formulas read the market from. */
import { InputError } from '../../engine/errors';
import type { IsoDate } from '../../engine/market/types';
import type { Model } from '../../engine/models/types';
import { isMarketText } from '../../engine/surface/format';
import { parseMarket } from '../../engine/surface/market';
import { within } from '../areas';
import { isEmpty, isFormula } from '../block/entries';
import { formula } from '../sheets/plan';
import type { Area, Workbook } from '../workbook';
import type { Step } from '../write/step';

export const MARKET_NAME = 'ctc_market';
/** Says which quotes the market was made from, for the sheets that are built on it. */
const MARKET_NOTE_NAME = 'ctc_market_note';
export const MARKET_NOTE = formula(`IFERROR(${MARKET_NOTE_NAME}&"","")`);

export interface MarketText {
  /** As `MARKET` gives it. */
  readonly text: string;
  readonly note: string;
}

export interface NamedMarket extends MarketText {
  readonly area: Area;
  readonly model: Model;
  readonly date: IsoDate | null;
}

async function namedCell(workbook: Workbook, name: string): Promise<Area | null> {
  const area = await workbook.namedArea(name);
  return area && within(area, 0, 0);
}

async function textIn(workbook: Workbook, cell: Area | null): Promise<string> {
  const value = cell && (await workbook.read(cell))[0][0];
  return typeof value === 'string' ? value : '';
}

/** `null` where the workbook has no such name, or its cell holds no market that can be read. */
export async function readMarket(workbook: Workbook): Promise<NamedMarket | null> {
  const area = await namedCell(workbook, MARKET_NAME);
  const text = await textIn(workbook, area);
  if (area === null || !isMarketText(text)) return null;
  try {
    const { model, date } = parseMarket(text);
    return { area, text, model, date, note: await textIn(workbook, await namedCell(workbook, MARKET_NOTE_NAME)) };
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

async function addMarketSheet(step: Step): Promise<{ cell: Area; note: Area }> {
  const { cell, note } = await step.addSheet('CTC Market', (plan) => {
    plan.title('market', 'One cell holds the model, the forwards and the marks. It goes wherever a model goes.');
    plan.widths(18, 80);
    plan.put(3, 0, [['made from'], [MARKET_NAME]], { bold: true });
    // Something in the next cell keeps the long text from running across the sheet.
    plan.put(4, 2, [[' ']]);
    return { note: plan.area(3, 1), cell: plan.area(4, 1) };
  });
  step.edit({ area: cell, name: MARKET_NAME }, { area: note, name: MARKET_NOTE_NAME });
  return { cell, note };
}

/**
 * Puts a market under the name, or with `null` empties its cell. Where the name has none, or the cell holds something
 * else, it goes to a new sheet. A formula there is the user's own way of making the market, and is left as it is.
 * @returns whether the cell was ours to write
 */
export async function writeMarket(step: Step, market: MarketText | null): Promise<boolean> {
  const { workbook } = step;
  const named = await namedCell(workbook, MARKET_NAME);
  const content = named && (await workbook.readContents(named))[0][0];
  if (isFormula(content)) return false;
  const isOurs = named !== null && (isEmpty(content) || isMarketText(String(content)));
  if (!isOurs && market === null) return true;
  const { cell, note } = isOurs
    ? { cell: named, note: await namedCell(workbook, MARKET_NOTE_NAME) }
    : await addMarketSheet(step);
  step.edit({ area: cell, contents: [[market?.text ?? null]] });
  if (note) step.edit({ area: note, contents: [[market?.note ?? null]] });
  return true;
}
