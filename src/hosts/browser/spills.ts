// Univer keeps what formulas spill apart from the cells.
import { ConditionalFormattingViewModel } from '@univerjs/preset-sheets-conditional-formatting';
import { FormulaDataModel, ISheetClipboardService } from '@univerjs/preset-sheets-core';
import { CellModeEnum, type ICellData, type IRange, type Nullable, ObjectMatrix, Rectangle } from '@univerjs/presets';
import type { Sheet, Spreadsheet } from './spreadsheet';

export interface Spills {
  readonly cells: ObjectMatrix<Nullable<ICellData>>;
  /** By the cell of each formula, all the cells that it fills. */
  readonly ranges: ObjectMatrix<IRange>;
}

export function spillsOn({ injector }: Spreadsheet, sheet: Sheet): Spills {
  const model = injector.get(FormulaDataModel);
  const [unitId, sheetId] = [sheet.getWorkbook().getUnitId(), sheet.getSheetId()];
  return {
    cells: new ObjectMatrix(model.getArrayFormulaCellData()[unitId]?.[sheetId]),
    ranges: new ObjectMatrix(model.getArrayFormulaRange()[unitId]?.[sheetId]),
  };
}

/**
 * Univer copies a spilled cell as a blank. Here it is copied as its value, as in Excel. Only where its formula is copied
 * with it does a paste in this workbook leave it empty, for that formula to fill.
 */
export function copySpilledValues(spreadsheet: Spreadsheet): void {
  const clipboard = spreadsheet.injector.get(ISheetClipboardService);
  const generate = clipboard.generateCopyContent.bind(clipboard);
  clipboard.generateCopyContent = (unitId, sheetId, range, options) => {
    const sheet = spreadsheet.api.getWorkbook(unitId)!.getSheetBySheetId(sheetId)!;
    const { cells, ranges } = spillsOn(spreadsheet, sheet);
    const worksheet = sheet.getSheet();
    const cellsOf = worksheet.getMatrixWithMergedCells;
    const withSpills = (): ObjectMatrix<ICellData> => {
      const matrix = cellsOf.call(
        worksheet,
        range.startRow,
        range.startColumn,
        range.endRow,
        range.endColumn,
        CellModeEnum.Both,
      );
      cells.forValue((row, column, data) => {
        const own = matrix.getValue(row, column);
        if (!data || own?.f || own?.si || !Rectangle.contains(range, cellRange(row, column))) return;
        matrix.setValue(row, column, {
          ...own,
          v: data.v,
          t: data.t,
          displayV: String(worksheet.getCell(row, column)?.v ?? ''),
        });
      });
      return matrix;
    };
    worksheet.getMatrixWithMergedCells = withSpills as typeof cellsOf;
    let content;
    try {
      content = generate(unitId, sheetId, range, options);
    } finally {
      worksheet.getMatrixWithMergedCells = cellsOf;
    }
    if (!content) return content;

    const { rows, cols } = content.discreteRange;
    const filled: IRange[] = [];
    ranges.forValue(
      (row, column, spill) => void (Rectangle.contains(range, cellRange(row, column)) && filled.push(spill)),
    );
    content.matrixFragment.forValue((down, across, data) => {
      const isFilled = filled.some((spill) => Rectangle.contains(spill, cellRange(rows[down], cols[across])));
      if (data && isFilled && !data.f && !data.si) data.v = null;
    });
    return content;
  };
}

/** How Univer works out one conditional format. */
interface RuleMaker {
  _createRuleCalculateUnitInstance(
    unitId: string,
    sheetId: string,
    rule: unknown,
  ): { _context: { getCellValue(row: number, column: number): ICellData } } | undefined;
}

/** Univer's conditional formats take a spilled cell for a blank. Here they see its value, after each recalculation. */
export function highlightSpilledValues({ api, injector }: Spreadsheet): void {
  const formulas = injector.get(FormulaDataModel);
  const formats = injector.get(ConditionalFormattingViewModel);
  const maker = formats as unknown as RuleMaker;
  const make = maker._createRuleCalculateUnitInstance.bind(maker);
  maker._createRuleCalculateUnitInstance = (unitId, sheetId, rule) => {
    const unit = make(unitId, sheetId, rule);
    if (!unit) return unit;
    const entered = unit._context.getCellValue;
    unit._context.getCellValue = (row, column) =>
      formulas.getArrayFormulaCellData()[unitId]?.[sheetId]?.[row]?.[column] ?? entered(row, column);
    return unit;
  };
  api.getFormula().calculationResultApplied(() => {
    const book = api.getActiveWorkbook()!;
    for (const sheet of book.getSheets()) {
      for (const { cfId } of sheet.getConditionalFormattingRules())
        formats.markRuleDirty(book.getId(), sheet.getSheetId(), cfId);
    }
  });
}

export function cellRange(row: number, column: number): IRange {
  return { startRow: row, endRow: row, startColumn: column, endColumn: column };
}
