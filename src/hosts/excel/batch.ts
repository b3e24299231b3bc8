import { REFUSALS } from '../web/refusals';
import { hasSet } from './requirements';

type Work<T> = (context: Excel.RequestContext) => Promise<T>;

/** Office.js's code for a failure, as its error reference lists them. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof OfficeExtension.Error ? error.code : undefined;
}

function explain(error: OfficeExtension.Error, sheet: string | null): string {
  switch (error.code) {
    case 'InvalidOperationInCellEditMode':
      return REFUSALS.editing;
    case 'AccessDenied':
      return sheet === null
        ? 'The workbook is protected or read-only. Allow changes to it, then try again.'
        : REFUSALS.protectedSheet(sheet);
    case 'InvalidSelection':
      return 'Select one rectangle of cells in this workbook, then try again.';
    case 'InactiveWorkbook':
      return 'Another workbook is in front. Click in this one, then try again.';
    case 'ItemNotFound':
      if (sheet !== null) return REFUSALS.missingSheet(sheet);
  }
  return `Excel refused: ${error.message} (${error.code})`;
}

/** Runs a batch that concerns `sheet`, or the whole workbook. A refusal becomes an Error that says what to do. */
export async function batch<T>(sheet: string | null, work: Work<T>, options: Excel.RunOptions = {}): Promise<T> {
  try {
    return await Excel.run(options, work);
  } catch (error) {
    throw error instanceof OfficeExtension.Error ? new Error(explain(error, sheet), { cause: error }) : error;
  }
}

/** The same, as one step of Undo however many requests it takes. An older Excel makes a step of each request. */
export function undoableBatch<T>(sheet: string | null, work: Work<T>): Promise<T> {
  return batch(sheet, work, hasSet('ExcelApi', '1.20') ? { mergeUndoGroup: true } : {});
}

/** A batch that is nobody's click, so that it waits for the user to leave a cell instead of failing. */
export function patientBatch<T>(work: Work<T>): Promise<T> {
  return Excel.run({ delayForCellEdit: true }, work);
}
