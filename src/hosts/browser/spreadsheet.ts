import { UniverSheetsConditionalFormattingPreset } from '@univerjs/preset-sheets-conditional-formatting';
import formattingEnglish from '@univerjs/preset-sheets-conditional-formatting/locales/en-US';
import {
  FormulaExecutedStateType,
  SetTriggerFormulaCalculationStartMutation,
  UniverSheetsCorePreset,
} from '@univerjs/preset-sheets-core';
import english from '@univerjs/preset-sheets-core/locales/en-US';
import { UniverSheetsDataValidationPreset } from '@univerjs/preset-sheets-data-validation';
import validationEnglish from '@univerjs/preset-sheets-data-validation/locales/en-US';
import {
  createUniver,
  type FUniver,
  type Injector,
  type IUnitRange,
  LocaleType,
  mergeLocales,
} from '@univerjs/presets';

export type Book = ReturnType<FUniver['createWorkbook']>;
export type Sheet = ReturnType<Book['getActiveSheet']>;

export type SheetRange = ReturnType<Sheet['getRange']>;

/** Univer's facade, and its services for the little that the facade leaves out. */
export interface Spreadsheet {
  readonly api: FUniver;
  readonly injector: Injector;
}

/** A new sheet's size, and its columns' width in pixels. */
export const NEW_SHEET = { rows: 1000, columns: 40, width: 104 };

/** Recalculates everything when a workbook opens, as a saved one may have been caught awaiting a result. */
const FORCED_CALCULATION = 0;

export function createSpreadsheet(container: HTMLElement): Spreadsheet {
  const { univer, univerAPI } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: mergeLocales(english, formattingEnglish, validationEnglish) },
    presets: [
      UniverSheetsCorePreset({
        container,
        ribbonType: 'simple',
        formula: { initialFormulaComputing: FORCED_CALCULATION },
        sheets: { disableForceStringAlert: true, disableForceStringMark: true },
        disableTextFormatAlert: true,
        disableTextFormatMark: true,
      }),
      UniverSheetsConditionalFormattingPreset(),
      UniverSheetsDataValidationPreset({ showEditOnDropdown: false, showSearchOnDropdown: false }),
    ],
  });
  return { api: univerAPI, injector: univer.__getInjector() };
}

/** Asks for a recalculation soon, of what has changed and of whatever `also` marks: `dirtyRanges` or everything. */
export function recalculate(api: FUniver, also: { dirtyRanges?: IUnitRange[]; forceCalculation?: true } = {}): void {
  void api.executeCommand(SetTriggerFormulaCalculationStartMutation.id, also, { onlyLocal: true });
}

/** Gives a function whose promise resolves when the cells reflect every change made so far. */
export function watchRecalculation(api: FUniver): () => Promise<void> {
  const awaitingStart: (() => void)[] = [];
  const awaitingEnd: (() => void)[] = [];
  api.getFormula().calculationStart(() => awaitingEnd.push(...awaitingStart.splice(0)));
  api.getFormula().calculationEnd((state) => {
    // A recalculation that a later change stopped is started again.
    if (state === FormulaExecutedStateType.STOP_EXECUTION) return;
    for (const resolve of awaitingEnd.splice(0)) setTimeout(resolve);
  });
  return () =>
    new Promise((resolve) => {
      awaitingStart.push(resolve);
      recalculate(api);
    });
}

/** Univer's sheets are only as large as they were made, where Excel's seem endless. */
export function growSheet(sheet: Sheet, rows: number, columns: number): void {
  if (sheet.getMaxRows() < rows) sheet.setRowCount(rows);
  if (sheet.getMaxColumns() < columns) sheet.setColumnCount(columns);
}
