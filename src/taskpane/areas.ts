import type { Area } from './workbook';

/** `A` for 0, `AA` for 26. */
export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

/** `B2:D9`, or `B2` for one cell. With `anchor` as `$`, the address is absolute. */
export function address({ row, column, rows, columns }: Area, anchor: '' | '$' = ''): string {
  const cell = (down: number, across: number): string => `${anchor}${columnLetters(across)}${anchor}${down + 1}`;
  const first = cell(row, column);
  return rows === 1 && columns === 1 ? first : `${first}:${cell(row + rows - 1, column + columns - 1)}`;
}

/** `'My sheet'!`, to stand before an address in a formula. */
export function sheetPrefix(sheet: string): string {
  return `'${sheet.replaceAll("'", "''")}'!`;
}

/** `'My sheet'!$B$2:$D$9`, for a formula on any sheet. */
export function reference(area: Area): string {
  return sheetPrefix(area.sheet) + address(area, '$');
}

/** `My sheet!B2:D9`, for a person. */
export function describeArea(area: Area): string {
  return `${area.sheet}!${address(area)}`;
}

/** A part of an area, or a neighbour of it, counted from its first cell. */
export function within(area: Area, row: number, column: number, rows = 1, columns = 1): Area {
  return { sheet: area.sheet, row: area.row + row, column: area.column + column, rows, columns };
}

/** The cells that two areas share, or `null`. */
export function intersection(first: Area, second: Area): Area | null {
  const row = Math.max(first.row, second.row);
  const column = Math.max(first.column, second.column);
  const rows = Math.min(first.row + first.rows, second.row + second.rows) - row;
  const columns = Math.min(first.column + first.columns, second.column + second.columns) - column;
  return first.sheet === second.sheet && rows > 0 && columns > 0
    ? { sheet: first.sheet, row, column, rows, columns }
    : null;
}

/** The first row under an area. */
export function bottomOf({ row, rows }: Area): number {
  return row + rows;
}

const SHEET_ROWS = 1_048_576;

/** The same columns, down to the sheet's last row. */
export function toSheetEnd(area: Area): Area {
  return { ...area, rows: SHEET_ROWS - area.row };
}
