import { deserializeRangeWithSheet, isReferenceString } from '@univerjs/preset-sheets-core';
import { type IRange, IUndoRedoService } from '@univerjs/presets';
import { type Cell, isCellError } from '../../quotes/cells';
import { reference } from '../../taskpane/areas';
import type { Area, AreaStyle, Content, Edit, Workbook } from '../../taskpane/workbook';
import { checkContents, freeSheetName } from '../web/contract';
import { REFUSALS } from '../web/refusals';
import type { Answers } from './answers';
import { registerSettings } from './settings';
import { spillsOn } from './spills';
import {
  type Book,
  growSheet,
  NEW_SHEET,
  type Sheet,
  type SheetRange,
  type Spreadsheet,
  watchRecalculation,
} from './spreadsheet';
import { applyStyle, setColumnWidths } from './styles';
import { cellOfData, dataOfContent } from './values';

const EDITS_SHEET =
  /^sheet\.mutation\.(set-range-values|insert-(row|col)|remove-(rows|col|sheet)|move-|reorder-range|set-worksheet-name)/;

/** What even a small window shows of a sheet. */
const FIRST_SCREEN = { rows: 12, columns: 4 };

/** The first row or column to show, so that this one is seen with a little of what comes before it. */
function scrollStart(wanted: number, onFirstScreen: number): number {
  return wanted < onFirstScreen ? 0 : wanted - 3;
}

export function areaOf(sheet: string, { startRow, endRow, startColumn, endColumn }: IRange): Area {
  return {
    sheet,
    row: startRow,
    column: startColumn,
    rows: endRow - startRow + 1,
    columns: endColumn - startColumn + 1,
  };
}

function mapCells<T>(area: Area, convert: (row: number, column: number) => T): T[][] {
  return Array.from({ length: area.rows }, (_, down) =>
    Array.from({ length: area.columns }, (_, across) => convert(area.row + down, area.column + across)),
  );
}

function rangeOf(sheet: Sheet, { row, column, rows, columns }: Area): SheetRange {
  growSheet(sheet, row + rows, column + columns);
  return sheet.getRange(row, column, rows, columns);
}

/** The pane's view of the workbook open in Univer. */
export class BrowserWorkbook implements Workbook {
  readonly host = 'CTC browser workbook';
  readonly hasCharts = false;
  /** Univer recalculates a little after a change, where Excel does so before it answers the next request. */
  private recalculated: Promise<unknown> = Promise.resolve();
  private readonly keepSetting: (key: string, value: string) => void;
  private undoSteps = 0;
  private readonly nextRecalculation: () => Promise<void>;

  constructor(
    private readonly spreadsheet: Spreadsheet,
    private readonly book: Book,
    private readonly answers: Answers,
  ) {
    this.nextRecalculation = watchRecalculation(spreadsheet.api);
    this.keepSetting = registerSettings(spreadsheet, book);
  }

  async sheets(): Promise<string[]> {
    return this.book.getSheets().map((sheet) => sheet.getSheetName());
  }

  async sheetIds(): Promise<{ name: string; id: string }[]> {
    return this.book.getSheets().map((sheet) => ({ name: sheet.getSheetName(), id: sheet.getSheetId() }));
  }

  async activeSheet(): Promise<string> {
    return this.book.getActiveSheet().getSheetName();
  }

  async selection(): Promise<Area> {
    const sheet = this.book.getActiveSheet();
    return areaOf(sheet.getSheetName(), (sheet.getActiveRange() ?? sheet.getRange(0, 0)).getRange());
  }

  async select(area: Area): Promise<void> {
    this.refuseWhileEditing();
    const sheet = this.sheet(area.sheet).activate();
    rangeOf(sheet, area).activate();
    const visible = sheet.getVisibleRange();
    const isInView =
      visible &&
      area.row >= visible.startRow &&
      area.row < visible.endRow &&
      area.column >= visible.startColumn &&
      area.column < visible.endColumn;
    if (!isInView)
      sheet.scrollToCell(scrollStart(area.row, FIRST_SCREEN.rows), scrollStart(area.column, FIRST_SCREEN.columns));
  }

  async usedArea(name: string): Promise<Area | null> {
    await this.recalculated;
    const sheet = this.sheet(name);
    const used = { startRow: Infinity, endRow: -1, startColumn: Infinity, endColumn: -1 };
    const include = (row: number, column: number): void => {
      used.startRow = Math.min(used.startRow, row);
      used.endRow = Math.max(used.endRow, row);
      used.startColumn = Math.min(used.startColumn, column);
      used.endColumn = Math.max(used.endColumn, column);
    };
    for (const cells of [sheet.getSheet().getCellMatrix(), spillsOn(this.spreadsheet, sheet).cells]) {
      cells.forValue((row, column, data) => {
        if (cellOfData(data) !== null || data?.f) include(row, column);
      });
    }
    return used.endRow < 0 ? null : areaOf(name, used);
  }

  async read(area: Area): Promise<Cell[][]> {
    await this.recalculated;
    const sheet = this.sheet(area.sheet);
    const [entered, spilled] = [sheet.getSheet().getCellMatrix(), spillsOn(this.spreadsheet, sheet).cells];
    const sheetId = sheet.getSheetId();
    return mapCells(area, (row, column) => {
      const cell = cellOfData(entered.getValue(row, column)) ?? cellOfData(spilled.getValue(row, column));
      const isOurs = isCellError(cell) && ['#VALUE!', '#N/A'].includes(cell.error);
      return isOurs ? { ...cell, message: this.answers.messageAt({ sheetId, row, column }, cell.error) } : cell;
    });
  }

  async readContents(area: Area): Promise<Content[][]> {
    const sheet = this.sheet(area.sheet);
    const formulas = rangeOf(sheet, area).getFormulas();
    return mapCells(area, (row, column): Content => {
      const formula = formulas[row - area.row][column - area.column];
      if (formula) return { formula };
      const cell = cellOfData(sheet.getSheet().getCellRaw(row, column));
      return isCellError(cell) ? { formula: `=${cell.error}` } : cell;
    });
  }

  write(area: Area, contents: readonly (readonly Content[])[]): Promise<void> {
    return this.apply([{ area, contents }]);
  }

  style(styles: readonly { readonly area: Area; readonly style: AreaStyle }[]): Promise<void> {
    return this.apply(styles);
  }

  setName(name: string, area: Area): Promise<void> {
    return this.apply([{ area, name }]);
  }

  async apply(edits: readonly Edit[]): Promise<void> {
    this.refuseWhileEditing();
    for (const edit of edits) {
      const sheet = this.sheet(edit.area.sheet);
      if ('contents' in edit) checkContents(edit.area, edit.contents);
      if ('name' in edit || sheet.getWorksheetPermission().canEdit()) continue;
      throw new Error(REFUSALS.protectedSheet(edit.area.sheet));
    }
    if (edits.some((edit) => !('style' in edit))) this.expectRecalculation();
    const undoStep = this.spreadsheet.injector
      .get(IUndoRedoService)
      .beginUndoRedoGroup(this.book.getId(), `ctc-${this.undoSteps++}`, 'append');
    try {
      for (const { area, ...edit } of edits) {
        const width = 'style' in edit ? edit.style.columnWidth : undefined;
        if (width !== undefined) setColumnWidths(this.spreadsheet, rangeOf(this.sheet(area.sheet), area), width);
      }
      for (const edit of edits) this.makeEdit(edit);
    } finally {
      undoStep.dispose();
    }
  }

  async addSheet(wanted: string): Promise<string> {
    this.refuseWhileEditing();
    const name = freeSheetName(wanted, await this.sheets());
    const active = this.book.getActiveSheet();
    this.book.create(name, NEW_SHEET.rows, NEW_SHEET.columns, { sheet: { defaultColumnWidth: NEW_SHEET.width } });
    active.activate();
    return name;
  }

  async deleteSheet(name: string): Promise<void> {
    this.refuseWhileEditing();
    const sheet = this.sheet(name);
    if (this.book.getNumSheets() === 1) throw new Error(`"${name}" is the only sheet, so it cannot be deleted.`);
    this.expectRecalculation();
    this.book.deleteSheet(sheet);
  }

  async addChart(): Promise<void> {}

  async namedArea(name: string): Promise<Area | null> {
    const target = this.definedName(name)?.getFormulaOrRefString().replace(/^=/, '');
    if (!target || !isReferenceString(target)) return null;
    const { sheetName, range } = deserializeRangeWithSheet(target);
    return this.book.getSheetByName(sheetName) ? areaOf(sheetName, range) : null;
  }

  async loadSetting(key: string): Promise<string | null> {
    return this.book.getCustomMetadata()?.[key] ?? null;
  }

  async saveSetting(key: string, value: string): Promise<void> {
    this.keepSetting(key, value);
  }

  async usesDate1904(): Promise<boolean> {
    return false;
  }

  async isCalculationManual(): Promise<boolean> {
    return false;
  }

  async recalculate(): Promise<void> {
    this.expectRecalculation();
    await this.recalculated;
  }

  onChange(listener: (sheet: string) => void): void {
    const { api } = this.spreadsheet;
    api.addEvent(api.Event.CommandExecuted, ({ id, params, options }) => {
      if (!EDITS_SHEET.test(id) || options?.onlyLocal) return;
      const sheet = this.book.getSheetBySheetId(params.subUnitId ?? params.to.subUnitId);
      // A deleted sheet is known only by the name that the change gives.
      const name: string | undefined = sheet?.getSheetName() ?? params.subUnitName;
      if (name !== undefined) listener(name);
    });
  }

  private makeEdit(edit: Edit): void {
    const sheet = this.sheet(edit.area.sheet);
    const range = rangeOf(sheet, edit.area);
    if ('contents' in edit) range.setValues(edit.contents.map((row) => row.map(dataOfContent)));
    else if ('style' in edit) applyStyle(this.spreadsheet, sheet, range, edit.style);
    else if (this.definedName(edit.name)) this.definedName(edit.name)!.setRef(reference(edit.area));
    else this.book.insertDefinedName(edit.name, reference(edit.area));
  }

  private definedName(name: string): ReturnType<Book['getDefinedName']> {
    return this.book.getDefinedNames().find((item) => item.getName().toLowerCase() === name.toLowerCase()) ?? null;
  }

  private sheet(name: string): Sheet {
    const sheet = this.book.getSheetByName(name);
    if (!sheet) throw new Error(REFUSALS.missingSheet(name));
    return sheet;
  }

  private refuseWhileEditing(): void {
    if (this.book.isCellEditing()) throw new Error(REFUSALS.editing);
  }

  private expectRecalculation(): void {
    this.recalculated = this.nextRecalculation();
  }
}
