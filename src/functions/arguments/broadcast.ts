import { InputError } from '../../engine/errors';
import { isBlank, isCellError, type Cell, type CellError } from '../../quotes/cells';
import type { Argument, Result } from '../declaration';
import { toCellError } from '../errors';
import type { Operand } from './operands';
import { isGrid, widthOf } from './ranges';

/** A little more than a whole column of Excel. */
const MOST_ELEMENTS = 1_100_000;
/** `compute` is called with this many arguments at most: spreading a list costs more than pricing an option. */
const MOST_OPERANDS = 7;

export function checkResultSize(rows: number, columns: number): void {
  if (rows * columns <= MOST_ELEMENTS) return;
  throw new InputError(`the ranges make ${rows} by ${columns} results; there may be ${MOST_ELEMENTS} at most`);
}

/** An element that gives no number: its result is a blank or an error. */
class Gap {
  constructor(readonly result: '' | CellError) {}
}
const BLANK = new Gap('');

function isGap(value: unknown): value is Gap {
  return typeof value === 'object' && value instanceof Gap;
}

/** An operand's elements, each read once. An axis of length 1 has a step of 0, and so repeats. */
interface Elements {
  readonly name: string;
  readonly values: readonly unknown[];
  readonly rows: number;
  readonly columns: number;
  readonly rowStep: number;
  readonly columnStep: number;
  readonly hasGaps: boolean;
}

type Compute = (...values: unknown[]) => Cell;
type Operands<Values> = { readonly [Index in keyof Values]: Operand<Values[Index]> };

function readElement(operand: Operand<unknown>, cell: Cell): unknown {
  if (typeof cell === 'number' ? cell === 0 && operand.zeroIsBlank : isBlank(cell)) {
    return operand.blankIsOmitted ? undefined : BLANK;
  }
  try {
    return operand.read(cell);
  } catch (error) {
    const fault = toCellError(error);
    return new Gap(isCellError(cell) && cell.error === '#N/A' ? { ...fault, error: '#N/A' } : fault);
  }
}

function readLone(operand: Operand<unknown>, cell: Cell): unknown {
  const value = readElement(operand, cell);
  return value === BLANK && operand.optional ? undefined : value;
}

/** Arrays that are all of one kind to the JavaScript engine, whatever they come to hold, are the fastest to read. */
function anyValues(length: number): unknown[] {
  return new Array(length).fill(undefined);
}

function loneElements(name: string, value: unknown): Elements {
  return {
    name,
    values: anyValues(1).fill(value),
    rows: 1,
    columns: 1,
    rowStep: 0,
    columnStep: 0,
    hasGaps: isGap(value),
  };
}

const NO_ELEMENTS = loneElements('', undefined);

function readElements(operand: Operand<unknown>, argument: Argument): Elements {
  const { name } = operand;
  if (!isGrid(argument)) return loneElements(name, readLone(operand, argument));
  const [rows, columns] = [argument.length, widthOf(argument)];
  if (columns === 0) throw new InputError(`${name} is an empty range; it must have at least one cell`);
  const values = anyValues(rows * columns);
  let hasGaps = false;
  for (let row = 0; row < rows; row++) {
    const cells = argument[row];
    for (let column = 0; column < columns; column++) {
      const value = readElement(operand, cells[column]);
      if (isGap(value)) hasGaps = true;
      values[row * columns + column] = value;
    }
  }
  return { name, values, rows, columns, rowStep: rows > 1 ? columns : 0, columnStep: columns > 1 ? 1 : 0, hasGaps };
}

/** A blank wins over an error, so that the unused rows of a table stay empty whatever else they hold. */
function gapAmong(values: readonly unknown[]): Gap | undefined {
  let gap: Gap | undefined;
  for (const value of values) {
    if (value === BLANK) return BLANK;
    if (isGap(value)) gap ??= value;
  }
  return gap;
}

function elementAt({ values, rowStep, columnStep }: Elements, row: number, column: number): unknown {
  return values[row * rowStep + column * columnStep];
}

/** Past the end of a shorter range the element is #N/A, as in Excel's own functions. */
function elementOrShortfall(elements: Elements, row: number, column: number): unknown {
  const { name, rows, columns } = elements;
  const isPastRows = rows > 1 && row >= rows;
  if (!isPastRows && (columns === 1 || column < columns)) return elementAt(elements, row, column);
  const extent = isPastRows ? `${rows} rows` : `${columns} columns`;
  return new Gap({ error: '#N/A', message: `${name} has only ${extent}; ranges must match, or be one row or column` });
}

function computeLone(operands: readonly Operand<unknown>[], args: readonly Argument[], compute: Compute): Cell {
  const values: unknown[] = new Array(MOST_OPERANDS);
  for (let i = 0; i < operands.length; i++) values[i] = readLone(operands[i], args[i] as Cell);
  return (
    gapAmong(values)?.result ?? compute(values[0], values[1], values[2], values[3], values[4], values[5], values[6])
  );
}

function computeGrid(operands: readonly Operand<unknown>[], args: readonly Argument[], compute: Compute): Result {
  const all = operands.map((operand, index) => readElements(operand, args[index]));
  const rows = Math.max(...all.map((elements) => elements.rows));
  const columns = Math.max(...all.map((elements) => elements.columns));
  checkResultSize(rows, columns);
  const doubtful = all.filter(
    (each) => each.hasGaps || (each.rows > 1 && each.rows < rows) || (each.columns > 1 && each.columns < columns),
  );
  const [a, b = NO_ELEMENTS, c = NO_ELEMENTS, d = NO_ELEMENTS, e = NO_ELEMENTS, f = NO_ELEMENTS, g = NO_ELEMENTS] = all;
  const byColumn = all.some((elements, index) => operands[index].sharesWork && elements.columns > 1);
  const [lines, length] = byColumn ? [columns, rows] : [rows, columns];
  const result: Cell[][] = [];
  for (let row = 0; row < rows; row++) result.push(new Array(columns));

  for (let line = 0; line < lines; line++) {
    for (let place = 0; place < length; place++) {
      const row = byColumn ? place : line;
      const column = byColumn ? line : place;
      const gap = doubtful.length > 0 ? gapAt(doubtful, row, column) : undefined;
      try {
        result[row][column] = gap
          ? gap.result
          : compute(
              elementAt(a, row, column),
              elementAt(b, row, column),
              elementAt(c, row, column),
              elementAt(d, row, column),
              elementAt(e, row, column),
              elementAt(f, row, column),
              elementAt(g, row, column),
            );
      } catch (error) {
        result[row][column] = toCellError(error);
      }
    }
  }
  return result;
}

function gapAt(operands: readonly Elements[], row: number, column: number): Gap | undefined {
  return gapAmong(operands.map((elements) => elementOrShortfall(elements, row, column)));
}

/**
 * Applies `compute` element by element, as Excel does: a column against a row gives a grid. A bad element is an error in
 * that element alone, and a blank one gives a blank. With no range among the arguments the result is one value.
 * @param operands seven at most
 * @param args one for each operand
 */
export function broadcast<const Values extends readonly unknown[]>(
  operands: Operands<Values>,
  args: readonly Argument[],
  compute: (...values: Values) => Cell,
): Result {
  if (operands.length > MOST_OPERANDS) throw new RangeError(`broadcast takes ${MOST_OPERANDS} operands at most`);
  const spread = args.some(isGrid) ? computeGrid : computeLone;
  return spread(operands as readonly Operand<unknown>[], args, compute as unknown as Compute);
}
