// Values as they pass between Excel and a custom function.
import type { Result } from '../../functions/declaration';
import { type Cell, type Grid, isCellError } from '../../quotes/cells';

/** One of Excel's data types, such as a formatted number. Only the plain value that it stands for matters here. */
interface RichValue {
  readonly type: string;
  readonly basicType?: string;
  readonly basicValue: number | string | boolean;
  readonly numberFormat?: string;
}

export type ExcelValue = number | string | boolean | CustomFunctions.Error | RichValue;

const DATE_FORMAT = 'yyyy-mm-dd';

function cellOf(value: ExcelValue | null): Cell {
  if (value === null || value === '') return null;
  if (typeof value !== 'object') return value;
  if ('code' in value) return { error: value.code, message: '' };
  const isError = value.type === 'Error' || value.basicType === 'Error';
  return isError ? { error: String(value.basicValue), message: '' } : cellOf(value.basicValue ?? null);
}

/** A value as a range of one cell, and a range as it is. */
function rowsOf<Value>(value: Value | readonly (readonly Value[])[]): readonly (readonly Value[])[] {
  return Array.isArray(value) ? value : [[value as Value]];
}

/** An argument as a range, or `null` where it is omitted. */
export function argumentOf(passed: unknown): Grid | null {
  return passed === null || passed === undefined ? null : rowsOf(passed as ExcelValue).map((row) => row.map(cellOf));
}

function valueOf(cell: Cell, isDate: boolean): ExcelValue {
  if (isDate && typeof cell === 'number')
    return { type: 'FormattedNumber', basicValue: cell, numberFormat: DATE_FORMAT };
  if (!isCellError(cell)) return cell ?? '';
  const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(cell.error === notAvailable ? notAvailable : invalidValue, cell.message);
}

/** A result is returned as a range, but an error that stands alone is thrown: only then does every Excel show why. */
export function rangeOfResult(result: Result, holdsDates = false): ExcelValue[][] {
  const rows = rowsOf<Cell>(result).map((row) => row.map((cell) => valueOf(cell, holdsDates)));
  if (rows.length === 1 && rows[0].length === 1 && rows[0][0] instanceof CustomFunctions.Error) throw rows[0][0];
  return rows;
}
