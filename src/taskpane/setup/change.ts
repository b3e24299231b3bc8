import { readBlock } from '../block/read';
import { messageOf } from '../format';
import type { Pane } from '../state/types';
import type { Workbook } from '../workbook';
import { DEFAULT_SETUP, SETUP_FORMAT, type QuoteSetup, type Setup, type StoredSetup } from './format';
import { loadSetup, saveSetup } from './storage';

/** The end of each pane's latest save, so that an older set-up never lands after a newer one. */
const saves = new WeakMap<Pane, Promise<void>>();

function warningOf(stored: StoredSetup | null): string | null {
  if (stored === null || stored.status === 'read') return null;
  return stored.status === 'newer'
    ? `This workbook's set-up was saved by a newer CTC (format ${stored.format}; this one reads ${SETUP_FORMAT}). ` +
        'It is left untouched: the pane starts from its defaults, and will not save changes.'
    : "This workbook's set-up could not be read, so the pane starts from its defaults. The old one is kept aside.";
}

/** The defaults, with the model that the workbook's block already has. */
async function firstSetup(workbook: Workbook): Promise<Setup> {
  const model = (await readBlock(workbook))?.model;
  if (!model) return DEFAULT_SETUP;
  return { ...DEFAULT_SETUP, fit: { ...DEFAULT_SETUP.fit, model: model.name, shift: model.shift.length > 0 } };
}

/** Loads the saved set-up, unless that has been done. The host may refuse at first, as while a cell is being edited. */
export async function ensureSetup({ workbook, store }: Pane): Promise<void> {
  if (store.get().earlyChanges === null) return;
  const stored = await loadSetup(workbook);
  const saved = stored?.status === 'read' ? stored.setup : await firstSetup(workbook);
  const { earlyChanges } = store.get();
  if (earlyChanges === null) return;
  store.update({ setup: earlyChanges.reduce((setup, change) => change(setup), saved), earlyChanges: null });
  const text = warningOf(stored);
  if (text !== null) store.update({ notice: { intent: 'warning', text } });
}

/** Keeps what the pane has noticed for the next save. Looking at a workbook must not change it, or clear its Undo. */
export function noteInSetup({ store }: Pane, changes: Partial<QuoteSetup>): void {
  const { setup } = store.get();
  store.update({ setup: { ...setup, quotes: { ...setup.quotes, ...changes } } });
}

/** Changes the set-up at once, and saves it in the workbook. The promise never rejects, and need not be awaited. */
export function changeSetup<Part extends 'quotes' | 'fit' | 'output'>(
  pane: Pane,
  part: Part,
  changes: Partial<Setup[Part]>,
): Promise<void> {
  const { store, workbook } = pane;
  const change = (setup: Setup): Setup => ({ ...setup, [part]: { ...setup[part], ...changes } });
  const { setup, earlyChanges } = store.get();
  store.update({ setup: change(setup), earlyChanges: earlyChanges && [...earlyChanges, change] });
  const saved = (saves.get(pane) ?? Promise.resolve())
    .then(() => ensureSetup(pane))
    .then(() => saveSetup(workbook, store.get().setup))
    .catch((error: unknown) => {
      const text = `The set-up is in use, but is not saved in the workbook yet. ${messageOf(error)}`;
      if (store.get().notice === null) store.update({ notice: { intent: 'warning', text } });
    });
  saves.set(pane, saved);
  return saved;
}
