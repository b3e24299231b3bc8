import { AFTER_CELL_EDIT, SheetInterceptorService } from '@univerjs/preset-sheets-core';
import { CellValueType } from '@univerjs/presets';
import type { Spreadsheet } from './spreadsheet';

const NUMERIC_DATE = /^\s*(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(\s+\d\d?:.*)?\s*$/;

function putsMonthFirst(): boolean {
  const order = new Intl.DateTimeFormat().formatToParts().map(({ type }) => type);
  return order.indexOf('month') < order.indexOf('day');
}

/** `2026-10-09`, with any time that was typed; `null` where there is no such day in this order. */
function isoDateOf([, first, , second, year, time = '']: RegExpExecArray, isMonthFirst: boolean): string | null {
  const [month, day] = (isMonthFirst ? [first, second] : [second, first]).map((part) => part.padStart(2, '0'));
  const date = `${year.padStart(4, '20')}-${month}-${day}`;
  return new Date(date).toJSON()?.startsWith(date) ? date + time : null;
}

/**
 * Univer reads each typed date in whichever order it can, 9/16/2026 month first and 10/9/2026 day first. As in Excel,
 * the user's language settles the order here. The cell then shows the year first, and what is no date stays text.
 */
export function readTypedDatesInOneOrder({ injector }: Spreadsheet): void {
  const isMonthFirst = putsMonthFirst();
  injector.get(SheetInterceptorService).writeCellInterceptor.intercept(AFTER_CELL_EDIT, {
    priority: Number.MAX_SAFE_INTEGER,
    handler(cell, { worksheet, row, col }, next) {
      const text = cell?.p?.body?.dataStream.trim() ?? cell?.v;
      const isText = cell?.t === CellValueType.FORCE_STRING || worksheet.getCellStyle(row, col)?.n?.pattern === '@';
      const match = typeof text === 'string' && !isText ? NUMERIC_DATE.exec(text) : null;
      if (!match) return next(cell);
      const date = isoDateOf(match, isMonthFirst);
      return next({
        ...cell,
        p: null,
        v: date ?? match[0],
        t: date ? CellValueType.STRING : CellValueType.FORCE_STRING,
      });
    },
  });
}
