import type { Area } from '../../../src/taskpane/workbook';

export const LAST_ROW = 1_048_576;
export const LAST_COLUMN = 16_384;

/** The area of `B2`, `$B$2:$D$9` or `$B:$D` on a sheet. */
export function parseAddress(sheet: string, address: string): Area {
  const [first, last = first] = address.split(':').map((corner, isLast) => {
    const [, letters, digits] = /^\$?([A-Z]+)\$?(\d*)$/i.exec(corner)!;
    const column = [...letters.toUpperCase()].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    return { row: Number(digits || (isLast ? LAST_ROW : 1)) - 1, column: column - 1 };
  });
  return { sheet, ...first, rows: last.row - first.row + 1, columns: last.column - first.column + 1 };
}

export function mapArea<T>({ row, column, rows, columns }: Area, at: (row: number, column: number) => T): T[][] {
  return Array.from({ length: rows }, (_, down) =>
    Array.from({ length: columns }, (_, across) => at(row + down, column + across)),
  );
}
