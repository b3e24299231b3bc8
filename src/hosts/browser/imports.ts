// Tables that come from outside: files, and those pastes that Univer would misread.
import { ISheetClipboardService } from '@univerjs/preset-sheets-core';
import Papa from 'papaparse';
import { type Cell, type Grid, isCellError } from '../../quotes/cells';
import { readFile } from '../../quotes/files';
import type { Area, Content, Workbook } from '../../taskpane/workbook';
import type { Spreadsheet } from './spreadsheet';

const PLAIN_NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d+)?$/;
const COMMA_NUMBER = /^\s*-?[\d.]*\d,\d/;
const DAY_AND_MONTH = /(^|[\s"])\d\d?([/.-])\d\d?\2\d\d/;

/** Plain numbers become numbers, unless the table writes some with commas: there 4.150 may be thousands. */
async function writeTable(workbook: Workbook, corner: Omit<Area, 'rows' | 'columns'>, grid: Grid): Promise<void> {
  const columns = grid.reduce((widest, row) => Math.max(widest, row.length), 1);
  const hasCommas = grid.some((row) => row.some((cell) => typeof cell === 'string' && COMMA_NUMBER.test(cell)));
  const contentOf = (cell: Cell = null): Content => {
    if (isCellError(cell)) return cell.error;
    return typeof cell === 'string' && !hasCommas && PLAIN_NUMBER.test(cell) ? Number(cell) : cell;
  };
  const contents = grid.map((row) => Array.from({ length: columns }, (_, column) => contentOf(row[column])));
  await workbook.write({ ...corner, rows: grid.length, columns }, contents);
}

/** Puts a CSV or TSV file on a new sheet named after it, and each sheet of an xlsx file on one of its own name. */
export async function addTables(workbook: Workbook, bytes: Uint8Array, fileName: string): Promise<void> {
  for (const grid of await readFile(bytes, fileName)) {
    if (grid.length === 0) continue;
    const corner = {
      sheet: await workbook.addSheet(grid.sheet ?? fileName.replace(/\.[^.]*$/, '')),
      row: 0,
      column: 0,
    };
    await writeTable(workbook, corner, grid);
    await workbook.select({ ...corner, rows: 1, columns: 1 });
  }
}

/**
 * Univer reads each pasted date alone, 02/15/2023 as February and 02/03/2023 as March. A paste with such dates is
 * written with them as text instead, so that the quote reader settles their order from the whole column.
 */
export function keepPastedDates(
  { injector }: Spreadsheet,
  workbook: Workbook,
  onFailure: (error: Error) => void,
): void {
  async function pasteAsText(html = '', text = ''): Promise<boolean> {
    const isFromThisWorkbook = html.includes('data-copy-id');
    if (isFromThisWorkbook || !DAY_AND_MONTH.test(text)) return false;
    const { data } = Papa.parse<string[]>(text.replace(/\r?\n$/, ''), { delimiter: '\t' });
    await writeTable(workbook, await workbook.selection(), data).catch(onFailure);
    return true;
  }

  const clipboard = injector.get(ISheetClipboardService);
  const [byKeyboard, byMenu] = [clipboard.legacyPaste.bind(clipboard), clipboard.paste.bind(clipboard)];
  clipboard.legacyPaste = async (html, text, ...rest) =>
    (await pasteAsText(html, text)) || byKeyboard(html, text, ...rest);
  clipboard.paste = async (item, ...rest) => {
    const part = async (type: string): Promise<string> =>
      item.types.includes(type) ? (await item.getType(type)).text() : '';
    return (await pasteAsText(await part('text/html'), await part('text/plain'))) || byMenu(item, ...rest);
  };
}
