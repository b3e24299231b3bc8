import type { Constraint } from '../../engine/calibration/types';
import { InputError } from '../../engine/errors';
import type { Model } from '../../engine/models/types';
import { modelToFitArgument } from '../../functions/arguments/model';
import { isGrid, unwrap } from '../../functions/arguments/ranges';
import type { FigureName } from '../../functions/blocks/figures';
import { constraintColumns, layoutOf, type BlockLayout } from '../../functions/blocks/read';
import { isBlank, type Cell } from '../../quotes/cells';
import { describeArea } from '../areas';
import type { Area, Workbook } from '../workbook';

/** The workbook name that formulas read the model from. */
export const MODEL_NAME = 'ctc_model';

/** What stands under the name. */
export interface NamedBlock {
  readonly area: Area;
  /** `null` for a model's text form, or for cells that are no block. */
  readonly layout: BlockLayout | null;
  readonly model: Model | null;
  readonly constraints: Readonly<Record<string, Constraint>>;
  /** Whether anything stands under `fix`, `min` or `max`, even where the block cannot be read. */
  readonly hasConstraints: boolean;
  /** Why it cannot be read, if it cannot. */
  readonly problem: string | null;
}

/** The name's cells. A name for whole columns or rows is cut to those in use. */
async function blockArea(workbook: Workbook): Promise<Area | null> {
  const MOST_CELLS = 10_000;
  const area = await workbook.namedArea(MODEL_NAME);
  if (area === null || area.rows * area.columns <= MOST_CELLS) return area;
  const used = (await workbook.usedArea(area.sheet)) ?? { ...area, rows: 1, columns: 1 };
  const cut = (length: number, room: number): number => Math.max(1, Math.min(length, room));
  return {
    ...area,
    rows: cut(area.rows, used.row + used.rows - area.row),
    columns: cut(area.columns, used.column + used.columns - area.column),
  };
}

function isConstrained(layout: BlockLayout | null): boolean {
  if (layout === null) return false;
  const filled = (column: number): number => layout.rows.filter((row) => !isBlank(row[column])).length;
  return constraintColumns(layout).some((column) => filled(column) > 1);
}

/** `null` where the workbook has no such name, or its cells were deleted. */
export async function readBlock(workbook: Workbook): Promise<NamedBlock | null> {
  const area = await blockArea(workbook);
  if (area === null) return null;
  const cells = unwrap(await workbook.read(area));
  let layout: BlockLayout | null = null;
  try {
    if (isGrid(cells)) layout = layoutOf(cells);
    const { start, constraints } = modelToFitArgument(cells);
    return { area, layout, model: start ?? null, constraints, hasConstraints: isConstrained(layout), problem: null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      area,
      layout,
      model: null,
      constraints: {},
      hasConstraints: isConstrained(layout),
      problem: error.message,
    };
  }
}

/** The block's model, for an action that cannot go on without one. */
export function modelIn(block: NamedBlock | null): Model {
  if (block === null) throw new InputError(`The workbook has no ${MODEL_NAME}. Press Calibrate to make one.`);
  if (block.model) return block.model;
  const why = block.problem ?? 'it is only a name';
  throw new InputError(`${MODEL_NAME} (${describeArea(block.area)}) holds no model: ${why}`);
}

/** A figure of the fit that wrote the block, where it has a row for it. */
export function figureIn({ layout }: NamedBlock, name: FigureName): Cell | undefined {
  return layout?.rows.find((row) => row[layout.nameColumn] === name)?.[layout.valueColumn];
}
