import { layoutOf } from '../../functions/blocks/read';
import { meaningOf } from '../../functions/blocks/write';
import { modelDefinition } from '../../engine/models/registry';
import { within } from '../areas';
import { asContents, type Rows } from '../sheets/plan';
import { HEADER, INPUT, VERDICTS } from '../sheets/styles';
import type { Area } from '../workbook';
import type { Step } from '../write/step';
import type { BlockValues } from './entries';
import { MODEL_NAME } from './read';
import { reviseBlock } from './revise';

/** The rows that never change come first, so that a longer or shorter curve moves none of them. */
function newBlock(values: BlockValues): Rows {
  const row = (name: string, value = '', note = ''): string[] => [name, value, '', '', '', note];
  const { name, summary } = modelDefinition(String(values.get('model')));
  const skeleton = [
    ['parameter', 'value', 'fix', 'min', 'max', 'note'],
    row('model', name, summary),
    row('quoteDate'),
    row('verdict'),
    row('rmsre', '', 'relative error of the fitted vols'),
    row('spot', '', meaningOf('spot')),
  ];
  const standing = { layout: layoutOf(skeleton), contents: asContents(skeleton), hasNeighbour: [] };
  return reviseBlock(standing, values).contents;
}

/** Puts these cells on a new sheet, and gives them the name. */
export async function addBlockSheet(step: Step, contents: Rows): Promise<Area> {
  const area = await step.addSheet('CTC Model', (plan) => {
    plan.title('model', `Formulas read this block as ${MODEL_NAME}. A calibration obeys its fix, min and max columns.`);
    plan.widths(18, 24, 7, 7, 7, 50);
    const block = plan.area(3, 0, contents.length, contents[0].length);
    if (contents[0][2] === 'fix') {
      plan.style(within(block, 0, 0, 1, block.columns), HEADER);
      plan.style(within(block, 0, 2, 1, 3), { ...HEADER, ...INPUT });
      plan.style(within(block, 0, 1, block.rows), { highlights: VERDICTS });
    }
    return block;
  });
  step.edit({ area, contents }, { area, name: MODEL_NAME });
  return area;
}

export function createBlock(step: Step, values: BlockValues): Promise<Area> {
  return addBlockSheet(step, newBlock(values));
}
