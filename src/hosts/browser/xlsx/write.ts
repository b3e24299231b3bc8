import { type CellValue, type Style, Workbook, type Worksheet } from '@cj-tech-master/excelts';
import type { IConditionFormattingRule } from '@univerjs/preset-sheets-conditional-formatting';
import { FormulaDataModel, type IDefinedNamesServiceParam, serializeRange } from '@univerjs/preset-sheets-core';
import { type ICellData, type ISheetDataValidationRule, type IWorkbookData, type Nullable } from '@univerjs/presets';
import { isCellError } from '../../../quotes/cells';
import { freeSheetName } from '../../web/contract';
import { cellRange, spillsOn } from '../spills';
import type { Book, Sheet, Spreadsheet } from '../spreadsheet';
import { cellOfData } from '../values';
import { formulaToFile } from './formulas';
import {
  CELL_CHARACTERS,
  PIXELS_PER_CHARACTER,
  PIXELS_PER_POINT,
  RESOURCES,
  SETTINGS_SHEET,
  SHEET_IDS,
} from './layout';
import { type DefinedName, finishPackage } from './package';
import { writeDropdowns, writeHighlights } from './rules';
import { RESULTS_SHEET, SavedResults } from './savedResults';
import { colourToFile, styleToFile } from './styles';

/** The errors that every spreadsheet program reads from a file. */
const FILE_ERRORS = ['#N/A', '#REF!', '#NAME?', '#DIV/0!', '#NULL!', '#VALUE!', '#NUM!'];

const RANGE_ARITHMETIC = /:[$\w]+\)?\s*[-+*/^&=<>%]|[-+*/^&=<>]\s*\(?(?:'[^']*'!|[\w.]+!)?[$\w]+:/;

type StyleFinder = (style: ICellData['s']) => Partial<Style>;

function resource<Item>({ resources }: IWorkbookData, name: string): Record<string, Item> {
  return JSON.parse(resources?.find((entry) => entry.name === name)?.data || '{}');
}

function valueOf(data: Nullable<ICellData>): CellValue {
  const cell = cellOfData(data);
  return isCellError(cell) ? ({ error: FILE_ERRORS.includes(cell.error) ? cell.error : '#N/A' } as CellValue) : cell;
}

/** Each formula goes with its result, and what it spills as values, for a program that has no CTC to show. */
function writeCells(
  target: Worksheet,
  spreadsheet: Spreadsheet,
  sheet: Sheet,
  styleOf: StyleFinder,
  saved: SavedResults,
): void {
  const formulas = spreadsheet.injector.get(FormulaDataModel);
  const spills = spillsOn(spreadsheet, sheet);
  spills.cells.forValue((row, column, data) => void (target.getCell(row + 1, column + 1).value = valueOf(data)));
  sheet
    .getSheet()
    .getCellMatrix()
    .forValue((row, column, data) => {
      if (!data) return;
      const cell = target.getCell(row + 1, column + 1);
      if (data.s) cell.style = styleOf(data.s);
      const formula =
        (data.f || data.si) &&
        formulas.getFormulaStringByCell(row, column, sheet.getSheetId(), sheet.getWorkbook().getUnitId());
      if (!formula) return void (cell.value = valueOf(data) ?? cell.value);
      const result = data.v === '' ? '' : valueOf(data);
      const spill = spills.ranges.getValue(row, column);
      const text = formulaToFile(formula);
      // In a plain formula, Excel reads a range that meets an operator as one of its cells.
      if (!spill && !RANGE_ARITHMETIC.test(text)) return void (cell.value = { formula: text, result } as CellValue);
      const range = spill ?? cellRange(row, column);
      const spilled = (): CellValue[][] =>
        Array.from({ length: range.endRow - row + 1 }, (_, down) =>
          Array.from({ length: range.endColumn - column + 1 }, (_, across) =>
            down + across === 0 ? result : valueOf(spills.cells.getValue(row + down, column + across)),
          ),
        );
      const written = /\bCTC\./i.test(text) ? saved.keep(text, target.name, spilled()) : text;
      cell.value = { formula: written, result, shareType: 'array', ref: serializeRange(range) } as CellValue;
    });
}

function addWorksheet(file: Workbook, sheet: Sheet, styleOf: StyleFinder): Worksheet {
  const { name, hidden, tabColor, freeze, showGridlines, ...config } = sheet.getSheet().getConfig();
  const [xSplit, ySplit] = [freeze.xSplit, freeze.ySplit];
  const target = file.addWorksheet(name, {
    state: hidden ? 'hidden' : 'visible',
    properties: {
      defaultColWidth: config.defaultColumnWidth / PIXELS_PER_CHARACTER,
      tabColor: colourToFile({ rgb: tabColor }),
    },
    views: [{ showGridLines: Boolean(showGridlines), ...(xSplit + ySplit > 0 && { state: 'frozen', xSplit, ySplit }) }],
  });
  for (const [index, data] of Object.entries(config.columnData)) {
    const column = target.getColumn(Number(index) + 1);
    column.width = (data?.w ?? config.defaultColumnWidth) / PIXELS_PER_CHARACTER;
    column.hidden = Boolean(data?.hd);
    if (data?.s) column.style = styleOf(data.s);
  }
  for (const [index, data] of Object.entries(config.rowData)) {
    const row = target.getRow(Number(index) + 1);
    if (data?.h && data.ia === 0) row.height = data.h / PIXELS_PER_POINT;
    row.hidden = Boolean(data?.hd);
    if (data?.s) row.style = styleOf(data.s);
  }
  return target;
}

function addHiddenSheet(file: Workbook, name: string): Worksheet {
  return file.addWorksheet(
    freeSheetName(
      name,
      file.worksheets.map((sheet) => sheet.name),
    ),
    { state: 'veryHidden' },
  );
}

function writeSettings(sheet: Worksheet, settings: Record<string, string>): void {
  const pieces = new RegExp(`.{1,${CELL_CHARACTERS}}`, 'gsu');
  for (const [key, text] of Object.entries(settings)) sheet.addRow([key, ...(text.match(pieces) ?? [])]);
}

function namesOf(snapshot: IWorkbookData): DefinedName[] {
  return Object.values(resource<IDefinedNamesServiceParam>(snapshot, RESOURCES.names)).map((item) => {
    const sheet = snapshot.sheetOrder.indexOf(item.localSheetId ?? '');
    return { name: item.name, formula: formulaToFile(item.formulaOrRefString), sheet: sheet < 0 ? undefined : sheet };
  });
}

/** The whole workbook as an xlsx file. */
export async function writeXlsx(spreadsheet: Spreadsheet, book: Book): Promise<Uint8Array> {
  const snapshot = book.save();
  const styles = book.getWorkbook().getStyles();
  const converted = new Map<ICellData['s'], Partial<Style>>();
  const styleOf: StyleFinder = (style) => {
    if (!converted.has(style)) converted.set(style, styleToFile(styles.get(style) ?? {}));
    return converted.get(style)!;
  };
  const highlights = resource<IConditionFormattingRule[]>(snapshot, RESOURCES.highlights);
  const dropdowns = resource<ISheetDataValidationRule[]>(snapshot, RESOURCES.dropdowns);

  const file = new Workbook();
  file.creator = file.lastModifiedBy = 'CTC';
  const names = namesOf(snapshot);
  const sheets = book.getSheets().map((sheet) => ({ sheet, target: addWorksheet(file, sheet, styleOf) }));
  const saved = new SavedResults(
    addHiddenSheet(file, RESULTS_SHEET),
    new Set(names.map(({ name }) => name.toLowerCase())),
  );
  for (const { sheet, target } of sheets) {
    writeCells(target, spreadsheet, sheet, styleOf, saved);
    for (const range of sheet.getSheet().getMergeData()) target.mergeCellsWithoutStyle(serializeRange(range));
    writeHighlights(target, highlights[sheet.getSheetId()] ?? []);
    writeDropdowns(target, dropdowns[sheet.getSheetId()] ?? []);
  }
  const ids = Object.fromEntries(book.getSheets().map((sheet) => [sheet.getSheetName(), sheet.getSheetId()]));
  writeSettings(addHiddenSheet(file, SETTINGS_SHEET), { ...snapshot.custom, [SHEET_IDS]: JSON.stringify(ids) });
  return finishPackage(new Uint8Array(await file.xlsx.writeBuffer()), names, snapshot);
}
