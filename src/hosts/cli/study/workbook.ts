import writeExcelFile, { type Cell } from 'write-excel-file/node';
import { type Column, type TableEntry, entryText, EXCEL_FORMATS, type Table } from '../../../engine/study/report/table';
import { printable } from '../output';

const WIDEST_COLUMN = 60;
const HEADER = { fontWeight: 'bold', backgroundColor: '#E4EAF2' } as const;

/** A string is typed as one, so that nothing in a file's name or cells can become a formula. */
function cellOf(entry: TableEntry, { format }: Column): Cell {
  if (entry === null) return null;
  if (format === 'date') return { type: Date, value: new Date(entry), format: EXCEL_FORMATS.date };
  if (typeof entry === 'string') return { type: String, value: printable(entry) };
  return { type: Number, value: entry, format: EXCEL_FORMATS[format] };
}

function widthOf({ columns, rows }: Table, at: number): number {
  const { header, format } = columns[at];
  const longest = rows.reduce((most, row) => Math.max(most, entryText(row[at], format).length), header.length);
  return Math.min(Math.ceil(1.15 * longest) + 2, WIDEST_COLUMN);
}

/** An xlsx file with a sheet for each table: its title, its note, a blank row, and then the table. */
export function workbookOf(tables: readonly Table[]): Promise<Uint8Array> {
  const sheets = tables.map((table) => {
    const { title, note, columns, rows } = table;
    const data: Cell[][] = [
      [{ value: title, fontWeight: 'bold' }],
      [note],
      [],
      columns.map(({ header, format }) => ({ value: header, align: format === 'text' ? 'left' : 'right', ...HEADER })),
      ...rows.map((row) => row.map((entry, at) => cellOf(entry, columns[at]))),
    ];
    return { sheet: title, data, stickyRowsCount: 4, columns: columns.map((_, at) => ({ width: widthOf(table, at) })) };
  });
  return writeExcelFile(sheets).toBuffer();
}
