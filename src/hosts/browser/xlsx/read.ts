import { type Cell, type CellValue, type Style, ValueType, Workbook, type Worksheet } from '@cj-tech-master/excelts';
import { isReferenceString } from '@univerjs/preset-sheets-core';
import {
  generateRandomId,
  type ICellData,
  type IColumnData,
  type IRange,
  type IRowData,
  type IStyleData,
  type IWorksheetData,
  ObjectMatrix,
  Range,
} from '@univerjs/presets';
import type { Content } from '../../../taskpane/workbook';
import { NEW_SHEET } from '../spreadsheet';
import type { Snapshot } from '../store';
import { dataOfContent } from '../values';
import { formulaFromFile } from './formulas';
import { PIXELS_PER_CHARACTER, PIXELS_PER_POINT, RESOURCES, SETTINGS_SHEET, SHEET_IDS, WHOLE_WORKBOOK } from './layout';
import type { OpenedPackage } from './package';
import { rangeOfAddress, readDropdowns, readHighlights } from './rules';
import { RESULTS_SHEET, withoutFallback } from './savedResults';
import { colourFromFile, styleFromFile } from './styles';

const MILLISECONDS_PER_DAY = 86_400_000;
/** Excel's serial number of 1970-01-01. */
const UNIX_EPOCH = 25_569;

export interface ReadWorkbook {
  readonly snapshot: Snapshot;
  /** What is in the file and not in the snapshot. */
  readonly leftOut: readonly string[];
}

/** Gives each distinct format an id in the snapshot's table of styles. */
class StyleTable {
  readonly byId: Record<string, IStyleData> = {};
  private readonly ids = new Map<string, string>();

  idOf(style: Partial<Style>): string | undefined {
    const converted = styleFromFile(style);
    if (!converted) return undefined;
    const key = JSON.stringify(converted);
    if (!this.ids.has(key)) this.ids.set(key, `s${this.ids.size}`);
    this.byId[this.ids.get(key)!] = converted;
    return this.ids.get(key);
  }
}

function contentOf(value: CellValue, text: () => string): Content {
  if (value instanceof Date) return value.getTime() / MILLISECONDS_PER_DAY + UNIX_EPOCH;
  if (typeof value !== 'object' || value === null) return value ?? null;
  return 'error' in value ? { formula: `=${value.error}` } : text();
}

function dataOf(cell: Cell): ICellData {
  if (cell.type === ValueType.Merge) return {};
  if (cell.type === ValueType.Formula) return { f: withoutFallback(formulaFromFile(cell.formula!)) };
  return dataOfContent(contentOf(cell.value, () => cell.text));
}

function readCells(sheet: Worksheet, styles: StyleTable): Pick<IWorksheetData, 'cellData' | 'rowData'> {
  const cells = new ObjectMatrix<ICellData>();
  const rowData: Record<number, IRowData> = {};
  const spills: IRange[] = [];
  for (let index = 0; index < sheet.rowCount; index++) {
    const row = sheet.findRow(index + 1);
    if (!row) continue;
    if (row.hidden || row.height)
      rowData[index] = { hd: Number(row.hidden), ...(row.height && { h: row.height * PIXELS_PER_POINT, ia: 0 }) };
    for (let column = 0; column < row.cellCount; column++) {
      const cell = row.findCell(column + 1);
      if (!cell) continue;
      cells.setValue(index, column, { ...dataOf(cell), s: styles.idOf(cell.style) });
      const { shareType, ref } = (cell.value ?? {}) as { shareType?: string; ref?: string };
      if (shareType === 'array' && ref) spills.push(rangeOfAddress(ref));
    }
  }
  // The file has what a formula spilled as values, which would stand in its way.
  for (const spill of spills) {
    Range.foreach(spill, (row, column) => {
      const data = cells.getValue(row, column);
      if (data && !data.f) cells.setValue(row, column, { s: data.s });
    });
  }
  return { cellData: cells.getMatrix(), rowData };
}

function readSheet(sheet: Worksheet, id: string, styles: StyleTable): Partial<IWorksheetData> {
  const columnData: Record<number, IColumnData> = {};
  for (const { number, width, hidden } of sheet.columns ?? []) {
    columnData[number - 1] = { w: width && Math.round(width * PIXELS_PER_CHARACTER), hd: Number(hidden) };
  }
  const [view] = sheet.views ?? [];
  const { xSplit = 0, ySplit = 0 } = view?.state === 'frozen' ? (view as { xSplit?: number; ySplit?: number }) : {};
  const { defaultColWidth, tabColor } = sheet.properties;
  return {
    ...readCells(sheet, styles),
    id,
    name: sheet.name,
    hidden: Number(sheet.state !== 'visible'),
    tabColor: colourFromFile(tabColor)?.rgb ?? '',
    showGridlines: Number(view?.showGridLines !== false),
    freeze: { xSplit, ySplit, startRow: ySplit || -1, startColumn: xSplit || -1 },
    rowCount: Math.max(NEW_SHEET.rows, sheet.rowCount),
    columnCount: Math.max(NEW_SHEET.columns, sheet.columnCount),
    defaultColumnWidth: defaultColWidth ? Math.round(defaultColWidth * PIXELS_PER_CHARACTER) : NEW_SHEET.width,
    columnData,
    mergeData: (sheet.model.merges ?? []).map(rangeOfAddress),
  };
}

function readSettings(sheet: Worksheet | undefined): Record<string, string> {
  const settings: Record<string, string> = {};
  sheet?.eachRow((row) => {
    const [key, ...pieces] = (row.values as string[]).slice(1);
    settings[key] = pieces.join('');
  });
  return settings;
}

/** A workbook from the cells, formats and names of a file that another program has saved. */
export async function readXlsx(opened: OpenedPackage): Promise<ReadWorkbook> {
  const file = new Workbook();
  await file.xlsx.load(opened.withoutNames());
  if (file.properties.date1904)
    throw new Error('its dates count from 1904, and those of the browser workbook from 1900');
  const [settings, results] = [SETTINGS_SHEET, RESULTS_SHEET].map((start) =>
    file.worksheets.find(({ name, state }) => name.startsWith(start) && state !== 'visible'),
  );
  const { [SHEET_IDS]: knownIds = '{}', ...custom } = readSettings(settings);
  const idsByName = new Map<string, string>(Object.entries(JSON.parse(knownIds)));
  const ids = file.worksheets.map(({ name }) => idsByName.get(name) ?? generateRandomId());
  const sheets = file.worksheets.flatMap((sheet, position) =>
    sheet === settings || sheet === results ? [] : [{ sheet, id: ids[position] }],
  );
  const styles = new StyleTable();
  const leftOut = new Set(opened.leftOut);

  const rulesOf = (read: (sheet: Worksheet) => (object | null)[], what: string): object => {
    const bySheet = sheets.map(({ sheet, id }) => [id, read(sheet).filter((rule) => rule ?? !leftOut.add(what))]);
    return Object.fromEntries(bySheet);
  };
  const names = opened.names.map(({ name, formula, sheet }, position) => {
    const [id, localSheetId] = [`name-${position}`, sheet === undefined ? WHOLE_WORKBOOK : ids[sheet]];
    const text = formulaFromFile(formula);
    return [id, { id, name, localSheetId, formulaOrRefString: isReferenceString(formula) ? formula : text }];
  });
  const resources = {
    [RESOURCES.names]: Object.fromEntries(names),
    [RESOURCES.highlights]: rulesOf(readHighlights, 'some conditional formats'),
    [RESOURCES.dropdowns]: rulesOf(readDropdowns, 'validation rules other than lists'),
  };
  const snapshot: Snapshot = {
    name: 'CTC',
    sheetOrder: sheets.map(({ id }) => id),
    sheets: Object.fromEntries(sheets.map(({ sheet, id }) => [id, readSheet(sheet, id, styles)])),
    styles: styles.byId,
    resources: Object.entries(resources).map(([name, data]) => ({ name, data: JSON.stringify(data) })),
    custom,
  };
  return { snapshot, leftOut: [...leftOut] };
}
