import { deserializeRangeWithSheet } from '@univerjs/preset-sheets-core';
import type { Workbook } from '../../taskpane/workbook';
import type { Spreadsheet } from './spreadsheet';
import { areaOf } from './workbook';

/** How Univer keeps the target of a `HYPERLINK` to cells: a sheet's id, and an address. */
const LINK_TO_CELLS = /^#gid=(.+)&range=(.+)$/;

/** Univer's own. A link waits this long, or a second click would open some cell near its target for editing. */
const DOUBLE_CLICK_MILLISECONDS = 500;

/**
 * Makes a click on a `HYPERLINK` to cells go there, as in Excel. Univer only draws it. A link to a web address is not
 * followed, since a formula could put the user's data in one.
 */
export function followLinks({ api }: Spreadsheet, workbook: Workbook, report: (error: Error) => void): void {
  api.addEvent(api.Event.CellClicked, ({ workbook: book, worksheet, row, column }) => {
    const url = worksheet.getSheet().getCell(row, column)?.p?.body?.customRanges?.[0]?.properties?.url;
    const link = LINK_TO_CELLS.exec(String(url));
    if (!link) return;
    const clicked = worksheet.getRange(row, column).getA1Notation(true);
    setTimeout(() => {
      const sheet = book.getSheetBySheetId(link[1]);
      const isSelectedAlone = book.getActiveRange()?.getA1Notation(true) === clicked;
      if (!sheet || !isSelectedAlone || book.isCellEditing()) return;
      workbook.select(areaOf(sheet.getSheetName(), deserializeRangeWithSheet(link[2]).range)).catch(report);
    }, DOUBLE_CLICK_MILLISECONDS);
  });
}
