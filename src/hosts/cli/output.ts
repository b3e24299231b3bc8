import { once } from 'node:events';
import { gridOf } from '../../functions/arguments/ranges';
import type { Result } from '../../functions/declaration';
import { isCellError, type Cell, type Grid } from '../../quotes/cells';

const SIGNIFICANT_DIGITS = 6;

/** The caller sets the exit code and lets Node end by itself, so that all of a large output reaches a pipe. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** A blank is `""`, as in a cell, and never `null`. */
export function jsonText(value: unknown): string {
  return JSON.stringify(value, (_, field) => (field === null ? '' : field));
}

export function printJson(value: unknown): void {
  print(jsonText(value));
}

const ITEMS_AT_ONCE = 2000;

/** Prints `{ [key]: items as records, ...rest }` a part at a time, so that a long list is never held as one text. */
export async function printJsonList<Item>(
  key: string,
  items: readonly Item[],
  recordOf: (item: Item) => object,
  rest: object,
): Promise<void> {
  const opening = `{${jsonText(key)}:[`;
  process.stdout.write(opening);
  for (let from = 0; from < items.length; from += ITEMS_AT_ONCE) {
    const part = jsonText(items.slice(from, from + ITEMS_AT_ONCE).map(recordOf)).slice(1, -1);
    if (!process.stdout.write(from === 0 ? part : `,${part}`)) await once(process.stdout, 'drain');
  }
  print(jsonText({ [key]: [], ...rest }).slice(opening.length));
}

/** A file's text may hold control characters, which would break a row or drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** Notes and warnings go to stderr, so that a table on stdout can be piped as it is. */
export function printRemarks(label: string, remarks: readonly string[]): void {
  for (const remark of remarks) process.stderr.write(`${label}: ${printable(remark)}\n`);
}

export function rounded(value: number): string {
  return Math.abs(value) >= 10 ** SIGNIFICANT_DIGITS
    ? value.toFixed(0)
    : `${Number(value.toPrecision(SIGNIFICANT_DIGITS))}`;
}

/** A spreadsheet takes pasted text for a formula by its first character, even inside quotation marks. */
const FORMULA = /^\s*[=+\-@"]/;
const SIGNED_NUMBER = /^[+-][\d.,]*(e[+-]?\d+|%)?$/;

/** The apostrophe is the spreadsheets' own mark for text. */
function asText(text: string): string {
  return FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
}

function cellText(cell: Cell, showNumber: (value: number) => string): string {
  if (typeof cell === 'number') return showNumber(cell);
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  return isCellError(cell) ? cell.error : asText(printable(cell ?? ''));
}

/** Columns in line, those with numbers to the right. */
export function alignedTable(rows: Grid, showNumber = rounded): string {
  const texts = rows.map((row) => row.map((cell) => cellText(cell, showNumber)));
  const widths: number[] = [];
  const isNumeric: boolean[] = [];
  texts.forEach((row, index) =>
    row.forEach((text, column) => {
      widths[column] = Math.max(widths[column] ?? 0, text.length);
      isNumeric[column] ||= typeof rows[index][column] === 'number';
    }),
  );
  const pad = (text: string, column: number): string =>
    isNumeric[column] ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return texts.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Records as a table under their keys, without the columns that are empty throughout. */
export function recordTable<Item>(records: readonly Item[], keys: readonly (keyof Item & string)[]): string {
  const filled = keys.filter((key) => records.length === 0 || records.some((record) => (record[key] ?? '') !== ''));
  return alignedTable([filled, ...records.map((record) => filled.map((key) => record[key] as Cell))]);
}

/** At full precision: in columns on a terminal, and parted by tabs in a pipe, as a spreadsheet pastes it. */
export function resultText(result: Result): string {
  const rows = gridOf(result);
  if (process.stdout.isTTY) return alignedTable(rows, String);
  return rows.map((row) => row.map((cell) => cellText(cell, String)).join('\t')).join('\n');
}

/** The distinct messages of a table's error cells, which the table itself has no room for. */
export function errorMessages(result: Result): string[] {
  const errors = gridOf(result).flatMap((row) => row.filter(isCellError));
  return [...new Set(errors.map(({ message }) => message))];
}

/** A line of progress on stderr that rewrites itself, on a terminal alone. Show `''` to clear it. */
export function showProgress(line: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\u001b[K`);
}
