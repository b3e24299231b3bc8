import type { Cell } from '../../quotes/cells';
import { within } from '../../taskpane/areas';
import type { Area, Content } from '../../taskpane/workbook';
import { checkContents } from '../web/contract';
import { batch, codeOf, undoableBatch } from './batch';

// Excel on the web refuses a request or a response over 5 MB. A number and its type come to about 30 bytes, and a
// character to at most 3.
export const CELLS_PER_READ = 50_000;
const CHARACTERS_PER_WRITE = 1_000_000;

const POSITION = ['rowIndex', 'columnIndex', 'rowCount', 'columnCount'];

export function rangeOf(context: Excel.RequestContext, { sheet, row, column, rows, columns }: Area): Excel.Range {
  return context.workbook.worksheets.getItem(sheet).getRangeByIndexes(row, column, rows, columns);
}

/** Where a range lies, or `null` for Office.js's null object. */
export async function locate(context: Excel.RequestContext, range: Excel.Range): Promise<Area | null> {
  range.load([...POSITION, 'worksheet/name']);
  await context.sync();
  if (range.isNullObject) return null;
  const { worksheet, rowIndex, columnIndex, rowCount, columnCount } = range;
  return { sheet: worksheet.name, row: rowIndex, column: columnIndex, rows: rowCount, columns: columnCount };
}

/** Reads whole rows, a block to a request. A block of long text that proves too large is halved. */
function readBlocks<T>(area: Area, properties: string[], convert: (range: Excel.Range) => T[][]): Promise<T[][]> {
  return batch(area.sheet, async (context) => {
    const rows: T[][] = [];
    let blockRows = Math.ceil(CELLS_PER_READ / area.columns);
    while (rows.length < area.rows) {
      const block = within(area, rows.length, 0, Math.min(blockRows, area.rows - rows.length), area.columns);
      const range = rangeOf(context, block).load(properties);
      try {
        await context.sync();
      } catch (error) {
        if (codeOf(error) !== 'ResponsePayloadSizeLimitExceeded' || block.rows === 1) throw error;
        blockRows = Math.ceil(block.rows / 2);
        continue;
      }
      for (const row of convert(range)) rows.push(row);
    }
    return rows;
  });
}

export function readValues(area: Area): Promise<Cell[][]> {
  return readBlocks(area, ['values', 'valueTypes'], ({ values, valueTypes }) =>
    values.map((row, down) =>
      row.map((value, across): Cell => {
        if (valueTypes[down][across] === 'Error') return { error: value, message: '' };
        return value === '' ? null : value;
      }),
    ),
  );
}

export function readContents(area: Area): Promise<Content[][]> {
  return readBlocks(area, ['formulas', 'values', 'valueTypes'], ({ formulas, values, valueTypes }) =>
    formulas.map((row, down) =>
      row.map((formula, across): Content => {
        if (formula === '') return null;
        // Excel gives a constant as its own formula, so text such as "=1+1" is known by being its own value.
        if (formula !== values[down][across] && String(formula).startsWith('=')) return { formula };
        return valueTypes[down][across] === 'Error' ? { formula: `=${formula}` } : formula;
      }),
    ),
  );
}

/**
 * Excel reads what is written as if it were typed, so text goes behind an apostrophe, or "=1+1" would be a formula and
 * "3/15" a date. It skips a `null`; the empty string clears.
 */
export function asTyped(content: Content): number | string | boolean {
  if (content === null || content === '') return '';
  if (typeof content === 'object') return content.formula;
  return typeof content === 'string' ? `'${content}` : content;
}

export async function writeContents(area: Area, contents: readonly (readonly Content[])[]): Promise<void> {
  checkContents(area, contents);
  const rows = contents.map((row) => row.map(asTyped));
  await undoableBatch(area.sheet, async (context) => {
    let first = 0;
    let characters = 0;
    for (let next = 1; next <= rows.length; next++) {
      characters += JSON.stringify(rows[next - 1]).length;
      if (next < rows.length && characters < CHARACTERS_PER_WRITE) continue;
      rangeOf(context, within(area, first, 0, next - first, area.columns)).formulas = rows.slice(first, next);
      await context.sync();
      first = next;
      characters = 0;
    }
  });
}
