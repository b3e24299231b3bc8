import { transpose } from '../../functions/arguments/ranges';
import type { BlockLayout } from '../../functions/blocks/read';
import { isBlank, type Grid } from '../../quotes/cells';
import { describeArea, within } from '../areas';
import { asContents, type Rows } from '../sheets/plan';
import type { Ask } from '../state/types';
import type { Area, Workbook } from '../workbook';
import type { Step } from '../write/step';
import { addBlockSheet, createBlock } from './create';
import { blockValues, isEmpty, isFigure, isFormula, type BlockValues } from './entries';
import { MODEL_NAME, readBlock, type NamedBlock } from './read';
import { reviseBlock } from './revise';

export interface Written {
  readonly area: Area;
  /** What the block said before, where there was one. */
  readonly previous: BlockValues | null;
}

/** What the user chose, when told of these losses. */
interface Leave {
  readonly losses: string;
  readonly answer: string;
}

const NEW_SHEET = 'Use a new sheet';
const OVERWRITE = 'Overwrite';

/** A block's rows as the sheet has them, or the reverse. */
function turned(rows: Rows, { isTransposed }: BlockLayout): Rows {
  return isTransposed ? (transpose(rows as Grid) as Rows) : rows;
}

/** Rows of the block, counted as if its names ran down, from one column of it to another. */
function part(area: Area, layout: BlockLayout, row: number, column: number, rows: number, columns: number): Area {
  return layout.isTransposed ? within(area, column, row, columns, rows) : within(area, row, column, rows, columns);
}

async function neighbours(workbook: Workbook, area: Area, layout: BlockLayout): Promise<boolean[]> {
  const sides = [-1, layout.rows[0].length]
    .map((column) => part(area, layout, 0, column, layout.rows.length, 1))
    .filter(({ row, column }) => row >= 0 && column >= 0);
  const cells = await Promise.all(sides.map(async (side) => (await workbook.read(side)).flat()));
  return layout.rows.map((_, row) => cells.some((side) => !isBlank(side[row])));
}

async function isVacant(workbook: Workbook, area: Area): Promise<boolean> {
  const [contents, values] = [await workbook.readContents(area), await workbook.read(area)];
  return contents.flat().every(isEmpty) && values.flat().every(isBlank);
}

/** Writes the smallest rectangle that holds every change, and moves the name where the block has grown. */
async function updateInPlace(step: Step, from: Area, to: Area, after: Rows): Promise<void> {
  const before = await step.workbook.readContents(to);
  const isChanged = (row: number, column: number): boolean =>
    JSON.stringify(before[row][column]) !== JSON.stringify(after[row][column]);
  const rows = after.map((cells, row) => cells.some((_, column) => isChanged(row, column)));
  const columns = after[0].map((_, column) => after.some((_, row) => isChanged(row, column)));
  const [top, left] = [rows.indexOf(true), columns.indexOf(true)];
  const [bottom, right] = [rows.lastIndexOf(true) + 1, columns.lastIndexOf(true) + 1];
  const contents = after.slice(top, bottom).map((cells) => cells.slice(left, right));
  if (top >= 0) step.edit({ area: within(to, top, left, bottom - top, right - left), contents });
  if (to.rows !== from.rows || to.columns !== from.columns) step.edit({ area: to, name: MODEL_NAME });
}

/** Cells that hold no block: a model's text form is replaced by the new one, and anything else is left alone. */
async function replaceOther(step: Step, block: NamedBlock, values: BlockValues, ask: Ask): Promise<Written | null> {
  const { area, model } = block;
  const contents = await step.workbook.readContents(area);
  if (model !== null && !isFormula(contents[0][0]) && ![...values.values()].some(isFormula)) {
    const pairs = [...values].filter(([key]) => key !== 'model' && !isFigure(key));
    step.edit({ area, contents: [[[values.get('model'), ...pairs.map((pair) => pair.join('='))].join(' ')]] });
    return { area, previous: blockValues(model) };
  }
  const text = `${describeArea(area)} holds no parameter block that can be updated. Those cells will be left as they are.`;
  const goesAhead = contents.flat().every(isEmpty) || (await ask(`Move ${MODEL_NAME}?`, text, [NEW_SHEET])) !== null;
  return goesAhead ? { area: await createBlock(step, values), previous: model && blockValues(model) } : null;
}

/**
 * Makes the named block say `values`, in place, or on a new sheet where there is none. It asks before it overwrites a
 * formula or grows into other cells, and gives `null` if the user declines.
 */
export async function writeBlock(step: Step, values: BlockValues, ask: Ask, leave?: Leave): Promise<Written | null> {
  const { workbook } = step;
  const block = await readBlock(workbook);
  if (block === null) return { area: await createBlock(step, values), previous: null };
  const { area, layout } = block;
  if (layout === null) return replaceOther(step, block, values, ask);
  const contents = turned(await workbook.readContents(area), layout);
  // A formula that spills the block, such as PARAMS, cannot be updated a cell at a time.
  if (isFormula(contents[0][0]) && layout.rows[0][0] !== null) return replaceOther(step, block, values, ask);

  const revision = reviseBlock({ layout, contents, hasNeighbour: await neighbours(workbook, area, layout) }, values);
  const [length, width] = [revision.contents.length, contents[0].length];
  const growth = part(area, layout, contents.length, 0, length - contents.length, width);
  const losses: string[] = [];
  if (revision.replacedFormulas.length > 0) {
    losses.push(`The new values would replace your formulas for ${revision.replacedFormulas.join(', ')}.`);
  }
  if (length > contents.length && !(await isVacant(workbook, growth))) {
    losses.push(`The block must grow into ${describeArea(growth)}, which is not empty.`);
  }

  if (leave?.answer === NEW_SHEET) {
    // Formulas would point at other cells on another sheet, so the copy holds their values.
    const copy = reviseBlock({ layout, contents: asContents(layout.rows), hasNeighbour: [] }, values);
    return { area: await addBlockSheet(step, turned(copy.contents, layout)), previous: copy.previous };
  }
  const text = losses.join(' ');
  if (text !== '' && text !== leave?.losses) {
    const answer = await ask('Overwrite your cells?', text, [NEW_SHEET, OVERWRITE]);
    // The user may edit or move cells while the question stands, so everything is read again.
    return answer === null ? null : writeBlock(step, values, ask, { losses: text, answer });
  }
  const grown = part(area, layout, 0, 0, length, width);
  await updateInPlace(step, area, grown, turned(revision.contents, layout));
  return { area: grown, previous: revision.previous };
}
