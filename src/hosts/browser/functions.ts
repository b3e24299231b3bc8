import {
  AstTreeBuilder,
  BaseFunction,
  type BaseValueObject,
  ErrorValueObject,
  FunctionType,
  IDescriptionService,
  type IFunctionInfo,
  IFunctionService,
} from '@univerjs/preset-sheets-core';
import type { IUnitRange } from '@univerjs/presets';
import { isGrid } from '../../functions/arguments/ranges';
import type { Argument, FunctionDeclaration } from '../../functions/declaration';
import { FUNCTIONS } from '../../functions/index';
import { type Cell, type Grid, isCellError } from '../../quotes/cells';
import type { Runtime } from '../../runtime/types';
import { Answers, type Place } from './answers';
import { growSheet, recalculate, type Sheet, type Spreadsheet } from './spreadsheet';
import { argumentOf, AWAITED, valueOfGrid } from './values';

/** The changes that move formulas away from the places under which their calls are kept. */
const MOVES_CELLS = /^sheet\.mutation\.(insert-(row|col)|remove-(rows|col)|move-|reorder-range)/;
const CHANGES_NAME = /^formula\.mutation\.(set|remove)-defined-name$/;

function awaitsInput(argument: Argument): boolean {
  const isAwaited = (cell: Cell): boolean => isCellError(cell) && cell.error === AWAITED;
  return isGrid(argument) ? argument.some((row) => row.some(isAwaited)) : isAwaited(argument);
}

class DeferredFunction extends BaseFunction {
  constructor(
    private readonly declared: string,
    private readonly answers: Answers,
  ) {
    super(`CTC.${declared}`);
  }

  override calculate(...values: BaseValueObject[]): BaseValueObject {
    const args = values.map(argumentOf);
    const place = { sheetId: this.subUnitId!, row: this.row, column: this.column };
    const result = args.some(awaitsInput) ? null : this.answers.ask(place, this.declared, args);
    return result ? valueOfGrid(result) : ErrorValueObject.create(AWAITED);
  }
}

function descriptionOf({ name, summary, parameters }: FunctionDeclaration): IFunctionInfo {
  return {
    functionName: `CTC.${name}`,
    functionType: FunctionType.User,
    description: summary,
    abstract: summary,
    functionParameter: parameters.map(({ name, help, optional }) => ({
      name,
      detail: help,
      example: name,
      require: optional ? 0 : 1,
      repeat: 0,
    })),
  };
}

/** Makes `=CTC.…` work in every cell, with help as it is typed. */
export function registerFunctions({ api, injector }: Spreadsheet, runtime: Runtime): Answers {
  const sheetOf = ({ sheetId }: Place): Sheet | null => api.getActiveWorkbook()?.getSheetBySheetId(sheetId) ?? null;

  const answered: IUnitRange[] = [];
  const answers = new Answers(runtime, (waiting: Iterable<Place>, result: Grid) => {
    if (answered.length === 0) setTimeout(() => recalculate(api, { dirtyRanges: answered.splice(0) }));
    for (const place of waiting) {
      const { sheetId, row, column } = place;
      const sheet = sheetOf(place);
      if (!sheet) continue;
      growSheet(sheet, row + result.length, column + result[0].length);
      const range = { startRow: row, endRow: row, startColumn: column, endColumn: column };
      answered.push({ unitId: sheet.getWorkbook().getUnitId(), sheetId, range });
    }
  });

  injector.get(IFunctionService).registerExecutors(...FUNCTIONS.map(({ name }) => new DeferredFunction(name, answers)));
  injector.get(IDescriptionService).registerDescriptions(FUNCTIONS.map(descriptionOf));

  api.getFormula().calculationEnd(() => {
    const sheets = new Map(
      api
        .getActiveWorkbook()
        ?.getSheets()
        .map((sheet) => [sheet.getSheetId(), sheet.getSheet()]),
    );
    answers.endRound(({ sheetId, row, column }) => {
      const cell = sheets.get(sheetId)?.getCellRaw(row, column);
      return cell?.f || cell?.si || '';
    });
  });
  api.addEvent(api.Event.CommandExecuted, ({ id }) => {
    if (MOVES_CELLS.test(id)) recalculate(api, { forceCalculation: true });
    if (!CHANGES_NAME.test(id)) return;
    // Univer's compiled formulas keep a name's old cells if it was missing before, or is spelled in another case.
    injector.get(AstTreeBuilder).cacheService.clearCompiled();
    recalculate(api, { forceCalculation: true });
  });

  return answers;
}
