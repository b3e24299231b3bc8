/** What stands under the workbook's names, and which fit that is. The user may undo, restore or edit it at any time. */
import { entriesOf } from '../../engine/models/text';
import type { Model } from '../../engine/models/types';
import { readBlock } from '../block/read';
import { readMarket } from '../market/cell';
import type { Fit, Pane, PaneState } from './types';

export async function refreshNamed({ workbook, store }: Pane): Promise<Pick<PaneState, 'block' | 'market'>> {
  const named = { block: await readBlock(workbook), market: await readMarket(workbook) };
  store.update(named);
  return named;
}

/** Whether two models are the same, to the digits that a cell keeps. */
export function isSameModel(first: Model | null | undefined, second: Model | null | undefined): boolean {
  const digits = (model: Model): string =>
    model.name + entriesOf(model).map(([name, value]) => ` ${name}=${value.toPrecision(12)}`);
  return !!first && !!second && digits(first) === digits(second);
}

type Fits = Pick<PaneState, 'fit' | 'written' | 'block'>;

/** The fit on show, if it is waiting to be written. */
export function pendingFit({ fit, written }: Fits): Fit | null {
  return fit && fit.origin !== 'block' && !written.includes(fit) ? fit : null;
}

/** The fit whose parameters the block holds now, if the pane still has it. */
export function fitInBlock({ fit, written, block }: Fits): Fit | null {
  return [fit, ...written].find((each) => isSameModel(each?.model, block?.model)) ?? null;
}
