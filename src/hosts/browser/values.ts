import {
  ArrayValueObject,
  type BaseValueObject,
  BooleanValueObject,
  ErrorType,
  ErrorValueObject,
  NumberValueObject,
  StringValueObject,
} from '@univerjs/preset-sheets-core';
import { CellValueType, type ICellData, type Nullable } from '@univerjs/presets';
import type { Argument } from '../../functions/declaration';
import { type Cell, type Grid, isCellError } from '../../quotes/cells';
import type { Content } from '../../taskpane/workbook';

/** What a cell shows while its result is awaited: Univer's counterpart of Excel's `#BUSY!`. */
export const AWAITED = ErrorType.CONNECT;
const BUSY: Cell = { error: '#BUSY!', message: '' };
const ERROR_CODES = new Set<unknown>(Object.values(ErrorType));

function cellOfValue(value: Nullable<BaseValueObject>): Cell {
  if (!value || value.isNull()) return null;
  const plain = value.getValue();
  return value.isError() ? { error: String(plain), message: '' } : plain;
}

export function argumentOf(value: BaseValueObject): Argument {
  if (!(value instanceof ArrayValueObject)) return cellOfValue(value);
  return Array.from({ length: value.getRowCount() }, (_, row) =>
    Array.from({ length: value.getColumnCount() }, (_, column) => cellOfValue(value.get(row, column))),
  );
}

/** Made by type, since Univer's own factory would turn text such as "3/15" or "5%" into a number. */
function valueOfCell(cell: Cell): BaseValueObject {
  if (isCellError(cell)) return ErrorValueObject.create(cell.error === '#N/A' ? ErrorType.NA : ErrorType.VALUE);
  if (typeof cell === 'number') return NumberValueObject.create(cell);
  return typeof cell === 'boolean' ? BooleanValueObject.create(cell) : StringValueObject.create(cell ?? '');
}

export function valueOfGrid(grid: Grid): BaseValueObject {
  if (grid.length === 1 && grid[0].length === 1) return valueOfCell(grid[0][0]);
  return ArrayValueObject.create({
    calculateValueList: grid.map((row) => row.map(valueOfCell)),
    rowCount: grid.length,
    columnCount: grid[0].length,
    unitId: '',
    sheetId: '',
    row: -1,
    column: -1,
  });
}

export function cellOfData(data: Nullable<ICellData>): Cell {
  const richText = data?.p?.body?.dataStream.replace(/\r\n$/, '');
  const value = richText ?? data?.v;
  if (value === null || value === undefined) return data?.f || data?.si ? BUSY : null;
  if (data?.t === CellValueType.BOOLEAN) return Boolean(value);
  if (data?.t === CellValueType.FORCE_STRING || !ERROR_CODES.has(value)) return value === '' ? null : value;
  return value === AWAITED ? BUSY : { error: String(value), message: '' };
}

export function isAwaited(data: Nullable<ICellData>): boolean {
  return cellOfData(data) === BUSY;
}

/** Replaces all that a cell holds but its style. */
export function dataOfContent(content: Content): ICellData {
  const empty = { v: null, f: null, si: null, p: null };
  if (content === null || content === '') return empty;
  if (typeof content === 'object') return { ...empty, f: content.formula };
  if (typeof content === 'number') return { ...empty, v: content, t: CellValueType.NUMBER };
  if (typeof content === 'boolean') return { ...empty, v: Number(content), t: CellValueType.BOOLEAN };
  return { ...empty, v: content, t: CellValueType.FORCE_STRING };
}
