import { FIGURE_NAMES } from '../../functions/blocks/figures';
import { isCellError } from '../../quotes/cells';
import { blockValues, type BlockValues } from '../block/entries';
import { figureIn, modelIn, type NamedBlock } from '../block/read';
import { writeBlock, type Written } from '../block/write';
import { writeMarket, type MarketText } from '../market/cell';
import { changeSetup } from '../setup/change';
import { logEntry, type HistoryEntry } from '../sheets/history';
import { askerOf } from '../state/activity';
import { isSameModel, refreshNamed } from '../state/named';
import type { Pane } from '../state/types';
import { inOneStep } from './step';

interface Replacement {
  /** `null` leaves the block as it is. */
  readonly values: BlockValues | null;
  readonly market: MarketText | null;
  readonly entry?: HistoryEntry;
}

function asItStands(block: NamedBlock | null): Written {
  const model = modelIn(block);
  const figures = FIGURE_NAMES.map((name) => [name, block && figureIn(block, name)] as const);
  const known = figures.filter(([, value]) => value !== undefined && !isCellError(value));
  return { area: block!.area, previous: blockValues(model, Object.fromEntries(known)) };
}

/**
 * Writes the block, the market and a row of the history as one step, and keeps what they replace for Restore. Writing
 * the same again does not use that up. `null` where the user declined.
 */
export async function replaceNamed(
  pane: Pane,
  { values, market, entry }: Replacement,
): Promise<(Written & { readonly hasMarket: boolean }) | null> {
  const before = await refreshNamed(pane);
  const written = await inOneStep(pane.workbook, async (step) => {
    const block = values ? await writeBlock(step, values, askerOf(pane)) : asItStands(before.block);
    if (block === null) return null;
    if (entry) await logEntry(step, entry, new Date());
    return { ...block, hasMarket: await writeMarket(step, market) };
  });
  if (written === null) return null;
  const after = await refreshNamed(pane);
  const isSameMarket = before.market === null || before.market.text === after.market?.text;
  if (written.previous && !(isSameMarket && isSameModel(before.block?.model, after.block?.model))) {
    const previousMarket = before.market && { text: before.market.text, note: before.market.note };
    await changeSetup(pane, 'output', { previous: [...written.previous], previousMarket });
  }
  return written;
}
