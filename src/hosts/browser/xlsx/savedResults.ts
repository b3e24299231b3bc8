// A program without CTC keeps a plain formula's saved value, but LibreOffice calculates each array formula anew. So in a
// file a formula that spills falls back on a hidden copy of its result, wherever CTC is absent. A plain formula beside
// that copy depends on the same cells: once one of those changes it fails too, and the copy is no longer shown.
import type { CellValue, Worksheet } from '@cj-tech-master/excelts';
import { reference } from '../../../taskpane/areas';

export const RESULTS_SHEET = 'CTC saved results';

/** Any quick call, and what it gives. */
const PROBE = { formula: 'CTC.VIX_EXPIRY(2026,3)', result: 46_099 };
const FALLBACK = /^=IF\(ISERROR\(CTC\.VIX_EXPIRY\(2026,3\)\),IF\(ISNUMBER\(.*?,NA\(\)\),(.*)\)$/s;

const CORNER = String.raw`\$?[A-Z]{1,3}\$?\d+`;
const CELLS = String.raw`${CORNER}(?::${CORNER})?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+`;
/** Text; cells, with any sheet before them; or a word, with the bracket that makes it a function. */
const TOKEN = new RegExp(String.raw`"[^"]*"|('(?:[^']|'')*'!|[\w.]+!)?(${CELLS})(?![\w.(])|([\w.]+\(?)`, 'gi');

/** The cells and names that a formula on this sheet reads, as another sheet would write them. */
function precedentsOf(formula: string, sheet: string, names: ReadonlySet<string>): string[] {
  const own = `'${sheet.replaceAll("'", "''")}'!`;
  const precedents = [...formula.matchAll(TOKEN)].flatMap(([, prefix = own, cells, word]) =>
    cells ? prefix + cells : names.has(word?.toLowerCase()) ? word : [],
  );
  return [...new Set(precedents)];
}

export class SavedResults {
  private nextRow = 0;

  /** @param names the workbook's, in lower case */
  constructor(
    private readonly sheet: Worksheet,
    private readonly names: ReadonlySet<string>,
  ) {}

  /** Keeps a formula's result, and gives the formula that falls back on it. */
  keep(formula: string, sheetName: string, result: readonly (readonly CellValue[])[]): string {
    const { sheet } = this;
    const precedents = precedentsOf(formula, sheetName, this.names);
    const guard = { sheet: sheet.name, row: this.nextRow, column: 0, rows: 1, columns: 1 };
    const copy = { ...guard, row: guard.row + 1, rows: result.length, columns: result[0].length };
    const dependence = precedents.length > 0 ? `+0*COUNTA(${precedents.join()})` : '';
    sheet.getCell(guard.row + 1, 1).value = { ...PROBE, formula: PROBE.formula + dependence };
    result.forEach((row, down) => (sheet.getRow(copy.row + down + 1).values = row.map((value) => value ?? '')));
    this.nextRow = copy.row + copy.rows;
    return `IF(ISERROR(${PROBE.formula}),IF(ISNUMBER(${reference(guard)}),${reference(copy)},NA()),${formula})`;
  }
}

/** The formula as it was typed. */
export function withoutFallback(formula: string): string {
  return formula.replace(FALLBACK, '=$1');
}
