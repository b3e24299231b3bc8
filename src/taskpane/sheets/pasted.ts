/**
 * A function of whatever the user has pasted on a sheet of their own. Formulas find how far the cells reach, so a further
 * row or column counts with no help from the pane. Where they are too many for a formula, the pane makes the call.
 */
import { widthOf } from '../../functions/arguments/ranges';
import type { Argument } from '../../functions/declaration';
import type { Grid } from '../../quotes/cells';
import { address, columnLetters, sheetPrefix } from '../areas';
import type { Area } from '../workbook';
import { asContents, formula, quoted, type SheetPlan } from './plan';

/** Excel on the web gives #CALC! for a larger argument. Results are held to the same. */
const MOST_CELLS = 10_000;
/** How much of the sheet the formulas search. Anything outside it still counts, as too much. */
const SEARCHED = { rows: 600, columns: 52 };
/** Room in a result for subtotals and totals. */
const SUMMARY_ROWS = 40;

export interface Pasted {
  readonly sheet: string;
  /** From A1, so that a row of the grid is that row of the sheet. */
  readonly cells: Grid;
}

/** An argument as a formula writes it, and as it stands now. */
export interface Operand {
  readonly formula: string;
  readonly value: Argument;
}

export interface PastedCall {
  readonly name: string;
  /** With `'pasted'` where the pasted cells go. */
  readonly operands: readonly (Operand | 'pasted' | null)[];
  /** Of the result. */
  readonly columns: number;
  /** The pane's button that makes the call where a formula cannot. */
  readonly button: string;
}

/** Makes a call on the pane's workers. */
export type Caller = (name: string, args: readonly Argument[]) => Promise<Grid>;

function mostRows(resultColumns: number): number {
  return Math.min(SEARCHED.rows, Math.floor(MOST_CELLS / resultColumns) - SUMMARY_ROWS);
}

export function fitsFormula({ cells }: Pasted, resultColumns: number): boolean {
  const [rows, columns] = [cells.length, widthOf(cells)];
  return rows <= mostRows(resultColumns) && columns < SEARCHED.columns && rows * columns <= MOST_CELLS;
}

export function argumentsOf({ operands }: PastedCall, { cells }: Pasted): Argument[] {
  return operands.map((operand) => (operand === 'pasted' ? cells : (operand?.value ?? null)));
}

/** Puts the call's formula at `corner`, and at `extent` four cells that show how many rows and columns it reads. */
function putFormula(plan: SheetPlan, corner: Area, extent: Area, { sheet }: Pasted, call: PastedCall): void {
  // Whole columns, which a deleted row cannot shorten.
  const all = `${sheetPrefix(sheet)}$A:$${columnLetters(SEARCHED.columns - 1)}`;
  const upTo = (rows: string, columns: string): string => `INDEX(${all},1,1):INDEX(${all},${rows},${columns})`;
  const searched = upTo(`MIN(${SEARCHED.rows},ROWS(${all}))`, `COLUMNS(${all})`);
  const last = (of: 'ROW' | 'COLUMN'): string => `MAX(1,SUMPRODUCT(MAX((1-ISBLANK(${searched}))*${of}(${searched}))))`;
  plan.put(extent.row, extent.column, [['rows', formula(last('ROW')), 'columns', formula(last('COLUMN'))]], {
    align: 'right',
    numberFormat: '0',
  });
  const [rows, columns] = [1, 3].map((at) => address(plan.area(extent.row, extent.column + at), '$'));
  const cells = upTo(rows, columns);
  const isTooMuch = [
    `COUNTA(${all})>COUNTA(${cells})`,
    `${rows}>${mostRows(call.columns)}`,
    `${columns}=COLUMNS(${all})`,
    `${rows}*${columns}>${MOST_CELLS}`,
  ];
  const advice = `Too many cells for a live formula. Press ${call.button} in the pane, under Write, and it works them out.`;
  const operands = call.operands.map((operand) => (operand === 'pasted' ? cells : (operand?.formula ?? '')));
  const text = `IF(OR(${isTooMuch.join(',')}),${quoted(advice)},CTC.${call.name}(${operands.join(',')}))`;
  plan.put(corner.row, corner.column, [[formula(text)]]);
}

/** Puts a call's result at `corner`, live if it can be. Returns how many rows it may fill. */
export async function putPastedCall(
  plan: SheetPlan,
  { corner, extent }: { corner: Area; extent: Area },
  pasted: Pasted,
  call: PastedCall,
  caller: Caller,
): Promise<number> {
  if (fitsFormula(pasted, call.columns)) {
    putFormula(plan, corner, extent, pasted, call);
    return Math.min(1.5 * mostRows(call.columns), Math.floor(MOST_CELLS / call.columns));
  }
  return plan.put(corner.row, corner.column, asContents(await caller(call.name, argumentsOf(call, pasted)))).rows;
}
