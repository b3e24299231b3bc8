import { addSheet, type SheetPlan } from '../sheets/plan';
import type { Edit, Workbook } from '../workbook';

/** Edits that must be made together, and undone together: a longer block under its old name would price wrongly. */
export interface Step {
  readonly workbook: Workbook;
  edit(...edits: Edit[]): void;
  /** A sheet to hold some of the edits. It is added at once, and removed if they are not made. */
  addSheet<Layout>(name: string, layOut: (plan: SheetPlan) => Layout): Promise<Layout>;
}

/** Makes every edit that `gather` asks for, or none. Returns what it does. */
export async function inOneStep<Value>(workbook: Workbook, gather: (step: Step) => Promise<Value>): Promise<Value> {
  const edits: Edit[] = [];
  const sheets: string[] = [];
  try {
    const value = await gather({
      workbook,
      edit: (...more) => void edits.push(...more),
      async addSheet(name, layOut) {
        const { corner, layout } = await addSheet(workbook, name, layOut);
        sheets.push(corner.sheet);
        return layout;
      },
    });
    if (edits.length > 0) await workbook.apply(edits);
    return value;
  } catch (error) {
    // The first failure is the one to report, even if the host refuses the clean-up too.
    for (const sheet of sheets) await workbook.deleteSheet(sheet).catch(() => undefined);
    throw error;
  }
}
