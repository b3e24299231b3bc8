import { refreshQuotes } from '../quotes/actions';
import { candidatesOnSheet, sheetsOf } from '../quotes/find';
import { performQuietly, type Task } from './activity';
import { isSameModel, refreshNamed } from './named';
import type { Pane } from './types';

/** A paste arrives as several edits, and typing as many. */
const SETTLE_MILLISECONDS = 700;

async function quotesMayHaveChanged(pane: Pane, edited: readonly string[], { signal }: Task): Promise<boolean> {
  const { reading, setup } = pane.store.get();
  if (reading === null) return true;
  const sheets = await pane.workbook.sheets();
  const sources = sheetsOf([...reading.found, ...reading.strays]);
  if (sources.some((sheet) => edited.includes(sheet) || !sheets.includes(sheet))) return true;
  const { scope, selections } = setup.quotes;
  const pointedAt = scope === 'selection' ? selections.map(({ sheet }) => sheet) : setup.quotes.sheets;
  for (const sheet of edited.filter((name) => sheets.includes(name))) {
    if (pointedAt.includes(sheet) || (await candidatesOnSheet(pane, sheet, signal)).length > 0) return true;
  }
  return false;
}

/**
 * Keeps the quotes and the block that the pane shows in step with the user's edits. Returns a way to check for what no
 * edit announces: a sheet that was activated, deleted or renamed, or a name that was moved.
 */
export function followEdits(pane: Pane): () => void {
  let edited = new Set<string>();
  let lastActive: string | null = null;
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** The sheet that the user has turned to, where Auto would now prefer its quotes to those shown. */
  async function newlyActive(): Promise<string[]> {
    const { reading, setup } = pane.store.get();
    const [before, active] = [lastActive, await pane.workbook.activeSheet()];
    lastActive = active;
    const isShown = sheetsOf(reading?.used ?? []).includes(active);
    return setup.quotes.scope === 'auto' && active !== before && !isShown ? [active] : [];
  }

  async function catchUp(): Promise<void> {
    const sheets = [...edited];
    edited = new Set();
    const outcome = await performQuietly(pane, '', async (task) => {
      const before = pane.store.get();
      const { block } = await refreshNamed(pane);
      // After an Undo, the notice of the write would no longer be true.
      const isOutdated =
        before.notice?.intent === 'success' && !!before.block?.model && !isSameModel(before.block.model, block?.model);
      if (isOutdated) pane.store.update({ notice: null });
      sheets.push(...(await newlyActive()));
      if (!(await quotesMayHaveChanged(pane, sheets, task))) return;
      task.report({ label: 'Reading the quotes' });
      await refreshQuotes(pane, task);
    });
    if (outcome === 'done') return;
    sheets.forEach((sheet) => edited.add(sheet));
    if (outcome === 'displaced') look();
  }

  function look(): void {
    clearTimeout(timer);
    timer = setTimeout(() => void catchUp(), SETTLE_MILLISECONDS);
  }

  pane.workbook.onChange((sheet) => {
    edited.add(sheet);
    look();
  });
  return look;
}
