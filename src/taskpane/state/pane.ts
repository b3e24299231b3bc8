import type { Runtime } from '../../runtime/types';
import { refreshQuotes } from '../quotes/actions';
import { DEFAULT_SETUP } from '../setup/format';
import type { Workbook } from '../workbook';
import { performQuietly } from './activity';
import { createStore } from './store';
import type { Pane, PaneState } from './types';

export function createPane(workbook: Workbook, runtime: Runtime): Pane {
  const store = createStore<PaneState>({
    view: 'Quotes',
    setup: DEFAULT_SETUP,
    earlyChanges: [],
    reading: null,
    block: null,
    market: null,
    fit: null,
    written: [],
    comparison: [],
    selfTest: null,
    activity: null,
    notice: null,
    question: null,
  });
  return { workbook, runtime, store };
}

/** Loads the saved set-up and the block, and looks for quotes. It changes nothing in the workbook. */
export async function openPane(pane: Pane): Promise<void> {
  await performQuietly(pane, 'Looking for quotes', (task) => refreshQuotes(pane, task));
}
