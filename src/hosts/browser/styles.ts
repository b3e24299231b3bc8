import { SetWorksheetColWidthMutation } from '@univerjs/preset-sheets-core';
import { DataValidationRenderMode } from '@univerjs/presets';
import type { AreaStyle } from '../../taskpane/workbook';
import { columnPixels } from '../web/contract';
import type { Sheet, SheetRange, Spreadsheet } from './spreadsheet';

/** Univer's word for right is `normal`. */
const ALIGNMENTS = { center: 'center', right: 'normal' } as const;

/**
 * By Univer's mutation, since its command measures every row of the sheet again for each column. So widths must be set
 * before text is wrapped.
 */
export function setColumnWidths({ api }: Spreadsheet, range: SheetRange, characters: number): void {
  api.syncExecuteCommand(SetWorksheetColWidthMutation.id, {
    unitId: range.getUnitId(),
    subUnitId: range.getSheetId(),
    ranges: [range.getRange()],
    colWidth: columnPixels(characters),
  });
}

/** Gives a range the rest of a style, as far as Univer has it. It has no tables. */
export function applyStyle({ api }: Spreadsheet, sheet: Sheet, range: SheetRange, style: AreaStyle): void {
  if (style.bold !== undefined) range.setFontWeight(style.bold ? 'bold' : 'normal');
  if (style.fill !== undefined) range.setBackground(style.fill);
  if (style.numberFormat !== undefined) range.setNumberFormat(style.numberFormat);
  if (style.align !== undefined) range.setHorizontalAlignment(ALIGNMENTS[style.align]);
  if (style.wraps !== undefined) range.setWrap(style.wraps);
  if (style.choices) {
    const list = api.newDataValidation().requireValueInList([...style.choices]);
    const options = { allowBlank: true, showErrorMessage: false, renderMode: DataValidationRenderMode.ARROW };
    range.setDataValidation(list.setAllowInvalid(true).setOptions(options).build());
  }
  for (const { text, fill, colour } of style.highlights ?? []) {
    const rule = sheet.newConditionalFormattingRule().whenTextEqualTo(text).setBackground(fill).setFontColor(colour);
    sheet.addConditionalFormattingRule(rule.setRanges([range.getRange()]).build());
  }
  if (style.freezesRows) sheet.setFrozenRows(range.getLastRow() + 1);
}
