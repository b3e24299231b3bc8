import { messageOf } from '../format';
import { addSheet, type SheetPlan } from '../sheets/plan';
import { perform } from '../state/activity';
import type { Notice, Pane } from '../state/types';
import type { Area } from '../workbook';

/** Selects cells for the user to see. It may run during any other action. */
export async function showCells({ workbook, store }: Pane, area: Area): Promise<void> {
  await workbook
    .select(area)
    .catch((error: unknown) => store.update({ notice: { intent: 'error', text: messageOf(error) } }));
}

function recalculate(pane: Pane): Promise<void> {
  return perform(pane, 'Recalculating', async () => {
    await pane.workbook.recalculate();
    return { intent: 'success', text: 'The workbook is recalculating.' };
  });
}

/** The notice that a write ends in. Under manual calculation no formula has followed the write. */
export async function afterWrite(pane: Pane, notice: Notice): Promise<Notice> {
  if (!(await pane.workbook.isCalculationManual())) return notice;
  return {
    intent: 'warning',
    text: `${notice.text} Calculation is set to manual, so prices in cells are stale until you recalculate.`,
    actions: [{ label: 'Recalculate', run: () => recalculate(pane) }, ...(notice.actions ?? [])],
  };
}

/** Adds a sheet and shows it, as the end of an action. */
export async function addAndShow(pane: Pane, name: string, layOut: (plan: SheetPlan) => unknown): Promise<Notice> {
  const { corner } = await addSheet(pane.workbook, name, layOut);
  await pane.workbook.select(corner);
  return afterWrite(pane, { intent: 'success', text: `Added the sheet ${corner.sheet}.` });
}

/** A notice's buttons for the first few of some rows. */
export function linksTo(
  pane: Pane,
  rows: readonly Area[],
  label: (row: Area) => string,
): NonNullable<Notice['actions']> {
  const MOST_LINKS = 3;
  return rows.slice(0, MOST_LINKS).map((row) => ({ label: label(row), run: () => showCells(pane, row) }));
}
