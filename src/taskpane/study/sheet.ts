import { type TableEntry, EXCEL_FORMATS, type Table } from '../../engine/study/report/table';
import { describeStudy, detailTables, summaryTables } from '../../engine/study/report/tables';
import type { Study } from '../../engine/study/types';
import { dateCell } from '../sheets/dates';
import type { SheetPlan, TableColumn } from '../sheets/plan';

export const STUDY_SHEET = 'CTC Study';

/** In characters: room for a date. */
const NARROWEST = 10;
/** How much wider than a digit a bold capital is. */
const CAPITAL_EXTRA = 0.4;

/** The tables share their columns, so each fits the text of all. Headers wrap, and a last column may run on. */
function widthOf(tables: readonly Table[], at: number): number {
  const texts = tables.flatMap(({ columns, rows }) => {
    if (at >= columns.length) return [];
    const isCut = columns[at].format === 'text' && at < columns.length - 1;
    return [...columns[at].header.split(' '), ...(isCut ? new Set(rows.map((row) => String(row[at]))) : [])];
  });
  const width = (text: string): number => text.length + CAPITAL_EXTRA * text.replace(/[^A-Z]/g, '').length;
  return Math.ceil(Math.max(NARROWEST, ...texts.map(width))) + 1;
}

function putTable(plan: SheetPlan, { title, note, columns, rows }: Table, uses1904: boolean): void {
  const top = plan.bottom + 1;
  plan.put(top, 0, [[title]], { bold: true });
  plan.put(top + 1, 0, [[note]]);
  const written = columns.map(({ header, format }, at): TableColumn<readonly TableEntry[]> => ({
    header,
    format: EXCEL_FORMATS[format],
    value: (row) => (format === 'date' ? dateCell(String(row[at]), uses1904) : row[at]),
  }));
  plan.table(top + 2, 0, written, rows);
  plan.style(plan.area(top + 2, 0, 1, columns.length), { wraps: true });
}

/** The tables of the command line's reports, as values. */
export function layOutStudy(plan: SheetPlan, study: Study, uses1904: boolean): void {
  const tables = [...summaryTables(study), ...detailTables(study)];
  plan.title('study', describeStudy(study));
  const widest = Math.max(...tables.map(({ columns }) => columns.length));
  plan.widths(...Array.from({ length: widest }, (_, at) => widthOf(tables, at)));
  for (const table of tables) putTable(plan, table, uses1904);
}
