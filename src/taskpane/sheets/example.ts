import { signatureOf } from '../../functions';
import { gridOf, isGrid, widthOf } from '../../functions/arguments/ranges';
import type { Argument, FunctionDeclaration, Result } from '../../functions/declaration';
import { address } from '../areas';
import type { Area } from '../workbook';
import { asContents, DATE_FORMAT, formula, type SheetPlan } from './plan';
import { INPUT } from './styles';

/** A longer argument, such as a chain, goes beside the result, so that the result stays on the first screen. */
const LONGEST_INLINE = 8;

/**
 * A function's own example, with each argument in cells that can be changed. Returns the formula's cell.
 * @param result what the call gives, for the room that it needs
 */
export function layOutExample(
  plan: SheetPlan,
  declaration: FunctionDeclaration,
  args: readonly Argument[],
  result: Result,
): Area {
  plan.title(signatureOf(declaration), declaration.summary);
  const isInline = (argument: Argument): boolean => !isGrid(argument) || argument.length <= LONGEST_INLINE;
  const inlineWidths = args.filter(isInline).map((argument) => widthOf(gridOf(argument)));
  let [row, column] = [3, Math.max(widthOf(gridOf(result)), ...inlineWidths) + 2];

  const references = args.map((argument, at) => {
    if (argument === null) return '';
    const [{ name }, cells] = [declaration.parameters[at], asContents(gridOf(argument))];
    if (isInline(argument)) {
      plan.put(row, 0, [[name]]);
      const area = plan.put(row, 1, cells, INPUT);
      row += area.rows;
      return address(area);
    }
    plan.put(3, column, [[name]], { bold: true });
    const area = plan.put(4, column, cells);
    column += area.columns + 1;
    return address(area);
  });

  plan.widths(12, ...gridOf(result)[0].map(() => 16));
  plan.put(row + 1, 0, [['result']], { bold: true });
  if (declaration.givesDates) {
    plan.style(plan.area(row + 1, 1, gridOf(result).length, widthOf(gridOf(result))), { numberFormat: DATE_FORMAT });
  }
  return plan.put(row + 1, 1, [[formula(`CTC.${declaration.name}(${references.join(',').replace(/,+$/, '')})`)]]);
}
