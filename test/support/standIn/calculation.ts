import { type Cell, isCellError } from '../../../src/quotes/cells';
import { intersection, within } from '../../../src/taskpane/areas';
import type { Area } from '../../../src/taskpane/workbook';
import { mapArea } from './addresses';
import { type Book, type Entry, keyOf, placeOf, type Sheet } from './book';
import { BUILT_INS, errorCell } from './builtIns';
import type { Expression } from './formula';

/** The add-in's side of a calculation. */
export interface CustomFunctions {
  /**
   * Starts a call and returns its number, or the error of a call that Excel does not make.
   * @param areas where each argument lies, if it is cells of a sheet
   */
  invoke(name: string, args: (Cell[][] | null)[], areas: (Area | null)[]): number | string;
  cancel(invocation: number): void;
}

interface Call {
  readonly invocation: number;
  result?: Cell[][];
}

const BUSY = [[errorCell('#BUSY!')]];
const isBusy = (grid: Cell[][] | null) =>
  grid?.some((row) => row.some((cell) => isCellError(cell) && cell.error === '#BUSY!'));

/** Calculates a book. As in Excel, each cell makes its own calls, and makes them again only when an argument changes. */
export class Calculation {
  private calls = new Map<Entry, Map<string, Call>>();
  private readonly awaited = new Map<number, Call>();
  /** Each formula's last result, which it keeps under manual calculation. */
  private results = new WeakMap<Entry, Cell[][]>();

  constructor(
    private readonly book: Book,
    private readonly functions: CustomFunctions,
  ) {}

  answer(invocation: number, result: Cell[][]) {
    const call = this.awaited.get(invocation);
    if (call) call.result = result;
    this.awaited.delete(invocation);
    this.book.isDirty = true;
  }

  /** Forgets every answer, as when the workbook is opened anew. */
  reset() {
    this.calls.clear();
    this.awaited.clear();
    this.recalculate();
  }

  /** F9. */
  recalculate() {
    this.results = new WeakMap();
    this.book.isDirty = true;
  }

  /** A formula sees spills as the pass before left them, so passes repeat until those stay the same. */
  update() {
    while (this.book.isDirty) {
      const spillsText = () => JSON.stringify(this.book.sheets.map(({ spilled }) => [...spilled]));
      const before = spillsText();
      this.pass();
      this.book.isDirty = spillsText() !== before;
    }
  }

  private pass() {
    const { book } = this;
    const previous = this.calls;
    this.calls = new Map();
    const spills = new Map(book.sheets.map((sheet) => [sheet, new Map<number, Cell>()]));

    const valuesOf = (area: Area | null): Cell[][] => {
      const sheet = area && book.findSheet(area.sheet);
      if (!sheet) return [[errorCell('#REF!')]];
      return mapArea(area, (row, column) => {
        calculate(sheet, keyOf(row, column));
        return sheet.valueAt(row, column);
      });
    };

    const callCustom = (entry: Entry, name: string, args: (Cell[][] | null)[], areas: (Area | null)[]): Cell[][] => {
      const key = JSON.stringify([name, args]);
      let call = this.calls.get(entry)!.get(key) ?? previous.get(entry)?.get(key);
      if (!call) {
        const invocation = this.functions.invoke(name, args, areas);
        if (typeof invocation === 'string') return [[errorCell(invocation)]];
        this.awaited.set(invocation, (call = { invocation }));
      }
      this.calls.get(entry)!.set(key, call);
      return call.result ?? BUSY;
    };

    /** The cells that an expression refers to, where it is a reference, a name, an INDEX of one, or a span of those. */
    const areaOf = (entry: Entry, expression: Expression): Area | null => {
      if (expression.kind === 'name') return book.names.get(expression.name) ?? null;
      if (expression.kind === 'reference') return expression.area;
      if (expression.kind !== 'call' || ![':', 'INDEX'].includes(expression.name)) return null;
      const [first, ...others] = expression.args;
      const from = areaOf(entry, first);
      if (expression.name === ':') {
        const to = areaOf(entry, others[0]);
        return (
          from && to && { ...from, rows: to.row + to.rows - from.row, columns: to.column + to.columns - from.column }
        );
      }
      const [row, column = 1] = others.map((index) => Number(evaluate(entry, index)?.[0][0]));
      const isInside = from && row >= 1 && row <= from.rows && column >= 1 && column <= from.columns;
      return isInside ? within(from, row - 1, column - 1) : null;
    };

    /** Functions of where cells lie, and of whole columns, which are too many to take one by one. */
    const ofArea: Record<string, (area: Area) => Cell[][]> = {
      ROWS: ({ rows }) => [[rows]],
      COLUMNS: ({ columns }) => [[columns]],
      ROW: (area) => mapArea({ ...area, columns: 1 }, (row) => row + 1),
      COLUMN: (area) => mapArea({ ...area, rows: 1 }, (_, column) => column + 1),
      COUNTA(area) {
        const sheet = book.findSheet(area.sheet);
        const filled = [...(sheet?.entries.keys() ?? []), ...(sheet?.spilled.keys() ?? [])];
        return [[filled.filter((key) => intersection(area, { ...area, ...placeOf(key), rows: 1, columns: 1 })).length]];
      },
    };

    const call = (entry: Entry, name: string, operands: Expression[]): Cell[][] => {
      const measured = name in ofArea && areaOf(entry, operands[0]);
      if (measured) return ofArea[name](measured);
      if (name === 'IF') {
        // A single condition leaves the other branch uncalculated.
        const [[test, ...more], ...rest] = evaluate(entry, operands[0])!;
        const branch = operands[test ? 1 : 2];
        if (more.length + rest.length === 0 && branch) return isCellError(test) ? [[test]] : evaluate(entry, branch)!;
      }
      const args = operands.map((operand) => evaluate(entry, operand));
      if (args.some(isBusy)) return BUSY;
      if (name in BUILT_INS) return BUILT_INS[name](...args.map((grid) => grid ?? [[null]]));
      return callCustom(
        entry,
        name,
        args,
        operands.map((operand) => areaOf(entry, operand)),
      );
    };

    const evaluate = (entry: Entry, expression: Expression): Cell[][] | null => {
      const area = areaOf(entry, expression);
      if (area) return valuesOf(area);
      switch (expression.kind) {
        case 'constant':
          return expression.rows;
        case 'name':
          return [[errorCell(book.names.has(expression.name) ? '#REF!' : '#NAME?')]];
        case 'call':
          return call(entry, expression.name, expression.args);
        default:
          return null;
      }
    };

    const calculate = (sheet: Sheet, key: number) => {
      const entry = sheet.entries.get(key);
      if (!entry?.formula || this.calls.has(entry)) return;
      const kept = book.isManual ? this.results.get(entry) : undefined;
      this.calls.set(entry, (kept && previous.get(entry)) ?? new Map());
      const result = kept ?? evaluate(entry, entry.formula.expression)!;
      if (isBusy(result)) this.results.delete(entry);
      else this.results.set(entry, result);
      const [first, ...others] = result.flatMap((cells, down) =>
        cells.map((cell, across) => ({ key: keyOf(placeOf(key).row + down, placeOf(key).column + across), cell })),
      );
      const spilled = spills.get(sheet)!;
      const isBlocked = others.some(({ key }) => sheet.entries.has(key) || spilled.has(key));
      entry.value = isBlocked ? errorCell('#SPILL!') : (first.cell ?? 0);
      if (!isBlocked) for (const { key, cell } of others) spilled.set(key, cell ?? 0);
    };

    for (const sheet of book.sheets) for (const [key, entry] of sheet.entries) if (entry.formula) calculate(sheet, key);
    for (const [sheet, spilled] of spills) sheet.spilled = spilled;
    for (const [entry, calls] of previous) {
      for (const [key, { invocation }] of calls) {
        if (!this.calls.get(entry)?.has(key) && this.awaited.delete(invocation)) this.functions.cancel(invocation);
      }
    }
  }
}
