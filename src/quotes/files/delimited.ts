import Papa from 'papaparse';
import { InputError } from '../../engine/errors';
import { isBlankOrZero, type Grid } from '../cells';
import { isName } from '../names';

const DELIMITERS = ['\t', ';', '|', ','];
/** Columns lined up with spaces, as a console prints them. */
const SPACES = [/ {2,}/, / +/];
const LINES_TO_SAMPLE = 80;

type Delimiter = string | RegExp;

const fieldsOf = (line: string, delimiter: Delimiter): string[] =>
  line
    .replace(/"[^"]*"/g, (quoted) => quoted.replace(/[\t;|,]/g, ''))
    .trim()
    .split(delimiter);

/** How many names of ours the best line holds, and what share of the lines is split at all. */
function fitness(lines: readonly string[], delimiter: Delimiter): { names: number; share: number } {
  const rows = lines.map((line) => fieldsOf(line, delimiter)).filter((fields) => fields.length > 1);
  const names = rows.map((fields) => fields.filter(isName).length);
  return { names: Math.max(0, ...names), share: rows.length / lines.length };
}

/** The delimiter that makes a header. Failing that, the first that most lines hold, since a comma may be a decimal mark. */
function delimiterOf(lines: readonly string[]): Delimiter | null {
  const declared = /^"?sep=(.)/i.exec(lines[0] ?? '');
  if (declared) return declared[1];
  const scores = DELIMITERS.map((delimiter) => ({ delimiter, ...fitness(lines, delimiter) }));
  const most = Math.max(...scores.map(({ names }) => names));
  const chosen = scores.find(({ names, share }) => (most >= 2 ? names === most : share > 0.5));
  return chosen?.delimiter ?? SPACES.find((spaces) => fitness(lines, spaces).names >= 3) ?? null;
}

const sampleOf = (lines: readonly string[]): string[] =>
  lines.filter((line) => line.trim() !== '').slice(0, LINES_TO_SAMPLE);

/** R's `write.table` and a printed data frame number the rows and leave that column's name out. */
function alignHeader(rows: string[][]): string[][] {
  const [header, ...body] = rows.slice(0, LINES_TO_SAMPLE).filter((row) => row.length > 1);
  const isNumbered = (row: string[]): boolean =>
    row.length === header.length + 1 && /^\d+$/.test(row[0]) && row.at(-1) !== '';
  if (body.length > 0 && body.every(isNumbered)) header.unshift('');
  return rows;
}

/** Most fields of a vendor's file repeat the one above. Keeping one string for both saves their memory. */
function sharingRepeats(fields: readonly string[], above: readonly string[]): string[] {
  return fields.map((field, column) => (field === above[column] ? above[column] : field));
}

function split(text: string, delimiter: Delimiter, name: string): string[][] {
  if (typeof delimiter !== 'string') {
    return alignHeader(
      text.split('\n').map((line) =>
        line
          .trim()
          .split(delimiter)
          .map((field) => field.replace(/^"(.*)"$/, '$1')),
      ),
    );
  }
  const hasPaddedQuotes = text.includes(`${delimiter} "`);
  const tidy = hasPaddedQuotes ? text.replaceAll(`${delimiter} "`, `${delimiter}"`) : text;
  const rows: string[][] = [];
  Papa.parse<string[]>(tidy, {
    delimiter,
    newline: '\n',
    step({ data, errors }) {
      if (errors.length > 0 && data.some((field) => field.split('\n', 4).length > 3)) {
        throw new InputError(`${name} has a quotation mark in line ${rows.length + 1} that is never closed`);
      }
      rows.push(sharingRepeats(data, rows[rows.length - 1] ?? []));
    },
  });
  return alignHeader(rows);
}

/** CSV, TSV and their kin as rows of text, one for each line. No value is converted, since the columns decide how. */
export function parseDelimited(text: string, name: string): Grid {
  const lines = text.includes('\r') ? text.replace(/\r+\n|\r/g, '\n') : text;
  return split(lines, delimiterOf(sampleOf(lines.split('\n', 10 * LINES_TO_SAMPLE))) ?? ',', name);
}

const MOST_PASTED_COLUMNS = 4;

/** The fields of the CSV lines that were pasted into one column and never split; `null` if it holds anything else. */
export function splitColumn(grid: Grid, column: number): Grid | null {
  const lines = grid.map(({ [column]: cell }) => (typeof cell === 'string' ? cell.replace(/[\r\n]+/g, ' ') : ''));
  const sample = sampleOf(lines);
  const delimiter = sample.length > 1 ? delimiterOf(sample) : null;
  return delimiter !== null && mostlyFields(sample, delimiter) ? split(lines.join('\n'), delimiter, 'the range') : null;
}

/** Each column's fields, where a grid holds nothing but pasted lines; `null` for an ordinary grid. */
export function splitPastedLines(grid: Grid): { grid: Grid; column: number }[] | null {
  const columns = new Set<number>();
  for (const cells of grid) {
    cells.forEach((cell, column) => isBlankOrZero(cell) || columns.add(column));
    if (columns.size > MOST_PASTED_COLUMNS) return null;
  }
  const parts = [...columns]
    .sort((left, right) => left - right)
    .map((column) => {
      const fields = splitColumn(grid, column);
      return fields && { grid: fields, column };
    });
  return parts.length > 0 && parts.every((part) => part !== null) ? parts : null;
}

function mostlyFields(lines: readonly string[], delimiter: Delimiter): boolean {
  return 2 * lines.filter((line) => fieldsOf(line, delimiter).length > 2).length > lines.length;
}
