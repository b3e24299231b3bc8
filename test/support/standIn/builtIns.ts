import { type Cell, isCellError } from '../../../src/quotes/cells';

type BuiltIn = (...args: Cell[][][]) => Cell[][];

export const errorCell = (error: string): Cell => ({ error, message: '' });

/** Lifts a function of cells to ranges, stretching single rows and columns as Excel does. */
function perCell(apply: (...cells: any[]) => Cell): BuiltIn {
  const at = (grid: Cell[][], row: number, column: number) => {
    const cell = grid[grid.length === 1 ? 0 : row]?.[grid[0].length === 1 ? 0 : column];
    return cell === undefined ? errorCell('#N/A') : cell;
  };
  return (...args) =>
    Array.from({ length: Math.max(...args.map((grid) => grid.length)) }, (_, row) =>
      Array.from({ length: Math.max(...args.map((grid) => grid[0].length)) }, (_, column) =>
        apply(...args.map((grid) => at(grid, row, column))),
      ),
    );
}

const strict = (apply: (...cells: any[]) => Cell) => perCell((...cells) => cells.find(isCellError) ?? apply(...cells));

const numeric = (apply: (...numbers: number[]) => number) =>
  strict((...cells) => {
    const value = apply(...cells.map((cell) => (cell === '' ? NaN : Number(cell))));
    return Number.isFinite(value) ? value : errorCell(Number.isNaN(value) ? '#VALUE!' : '#DIV/0!');
  });

function aggregate(apply: (numbers: number[]) => number): BuiltIn {
  return (...args) => {
    const cells = args.flat(2);
    return [[cells.find(isCellError) ?? apply(cells.filter((cell) => typeof cell === 'number'))]];
  };
}

const equal = (left: Cell, right: Cell) =>
  left === null || right === null ? !left && !right : String(left).toLowerCase() === String(right).toLowerCase();

/** Excel's operators, and those of its functions that the add-in and its tests write. */
export const BUILT_INS: Record<string, BuiltIn> = {
  '+': numeric((left, right) => left + right),
  '-': numeric((left, right) => left - right),
  '*': numeric((left, right) => left * right),
  '/': numeric((left, right) => left / right),
  '^': numeric((left, right) => left ** right),
  '&': strict((left, right) => `${left ?? ''}${right ?? ''}`),
  '=': strict(equal),
  '<>': strict((left, right) => !equal(left, right)),
  '<': strict((left, right) => left < right),
  '>': strict((left, right) => left > right),
  '<=': strict((left, right) => left <= right),
  '>=': strict((left, right) => left >= right),
  ABS: numeric(Math.abs),
  EXP: numeric(Math.exp),
  LN: numeric(Math.log),
  SQRT: numeric(Math.sqrt),
  ROUND: numeric((value, digits) => Math.round(value * 10 ** digits) / 10 ** digits),
  SUM: aggregate((numbers) => numbers.reduce((sum, value) => sum + value, 0)),
  SUMPRODUCT: aggregate((numbers) => numbers.reduce((sum, value) => sum + value, 0)),
  MAX: aggregate((numbers) => numbers.reduce((most, value) => Math.max(most, value), -Infinity)),
  MIN: aggregate((numbers) => Math.min(...numbers)),
  IF: perCell((test, yes, no = false) => (isCellError(test) ? test : test ? yes : no)),
  IFERROR: perCell((value, fallback) => (isCellError(value) ? fallback : value)),
  OR: (...args) => [[args.flat(2).find(isCellError) ?? args.flat(2).some(Boolean)]],
  ISBLANK: perCell((value) => value === null),
  ISERROR: perCell(isCellError),
  ISNUMBER: perCell((value) => typeof value === 'number'),
  ISTEXT: perCell((value) => typeof value === 'string'),
  COUNTIF: (grid, [[wanted]]) => [[grid.flat().filter((cell) => cell === wanted).length]],
  VLOOKUP: ([[key]], grid, [[column]]) => {
    const row = grid.find(([first]) => equal(first, key));
    return [[row ? row[Number(column) - 1] : errorCell('#N/A')]];
  },
  MATCH: ([[key]], grid) => [[grid.flat().findIndex((cell) => equal(cell, key)) + 1 || errorCell('#N/A')]],
  HYPERLINK: (_, text) => text,
  ':': () => [[errorCell('#REF!')]],
  NA: () => [[errorCell('#N/A')]],
  TRANSPOSE: (grid) => grid[0].map((_, column) => grid.map((row) => row[column])),
  ROWS: (grid) => [[grid.length === 1 && grid[0].length === 1 && isCellError(grid[0][0]) ? grid[0][0] : grid.length]],
  COLUMNS: (grid) => [[grid[0].length]],
  INDEX: (grid, [[row]], [[column]] = [[1]]) => {
    const cell = grid[Number(row) - 1]?.[Number(column) - 1];
    return [[cell === undefined ? errorCell('#REF!') : cell]];
  },
};
