import { type Scenario, scenario, SPOT_MOVE, VOL_MOVE, VOL_RULES } from '../../engine/book/scenario';
import { counted } from '../../engine/market/remarks';
import type { NumberRule } from '../../engine/numberRules';
import type { PriceSource } from '../../engine/pricing/source';
import { MarkedMarket } from '../../engine/surface/market';
import { type Grid, isBlank, type Options } from '../../quotes/cells';
import { checkResultSize } from '../arguments/broadcast';
import { readNumber } from '../arguments/operands';
import { choiceOption } from '../arguments/options';
import { gridOf, refusal, widthOf } from '../arguments/ranges';
import type { Argument } from '../declaration';
import { toCellError } from '../errors';
import type { BookInputs } from './inputs';

/** One number, a row or a column. Blanks are passed over, and none at all is no move. */
function movesArgument(name: string, argument: Argument, rule: NumberRule): number[] {
  const grid = gridOf(argument);
  if (grid.length > 1 && widthOf(grid) > 1) throw refusal(name, argument, 'one row or one column');
  const cells = grid.flat().filter((cell) => !isBlank(cell));
  return cells.length > 0 ? cells.map((cell) => readNumber(name, cell, rule)) : [0];
}

const BARE_DEFAULT =
  "assumes that each smile moves with spot, so a strike's vol mostly falls when spot does; set sticky=strike (ssr=1) to keep it";

/** The rules, what a bare model's default assumes, and what is wrong with the trades. */
function cornerOf(
  { ssr, vol, vixBeta, days, failed, warnings }: Scenario,
  inputs: BookInputs,
  isMarket: boolean,
): string {
  const sticky = ssr === 0 || ssr === 1 ? [`sticky=${ssr === 0 ? 'moneyness' : 'strike'}`] : [];
  const rules = [
    ...(isMarket || sticky.length === 0 ? [`ssr=${ssr}`] : sticky),
    `vol=${vol}`,
    vixBeta === null ? "with the model's VIX betas" : `vixBeta=${vixBeta}`,
    ...(days > 0 ? [`days=${days}`] : []),
  ];
  const parts = [
    rules.join(' '),
    ...(failed.length > 0 ? [`leaves out ${counted(failed.length, 'trade')}: ${failed[0].error.message}`] : []),
    ...inputs.warnings,
    ...warnings,
    ...(isMarket || inputs.settings.ssr !== undefined ? [] : [BARE_DEFAULT]),
  ];
  return `spot \\ vol (${parts.join('; ')})`;
}

/** Profits under the vol moves and beside the spot moves. */
export function scenarioTable(
  source: PriceSource,
  inputs: BookInputs,
  spot: Argument,
  vol: Argument,
  options: Options,
): Grid {
  const [spotMoves, volMoves] = [movesArgument('spotMoves', spot, SPOT_MOVE), movesArgument('volMoves', vol, VOL_MOVE)];
  checkResultSize(spotMoves.length + 1, volMoves.length + 1);
  const settings = { ...inputs.settings, vol: choiceOption(options, 'vol', VOL_RULES) };
  const result = scenario(source, inputs.trades, spotMoves, volMoves, inputs.quotes, settings);
  const rows = result.profits.map((profits, i) => [
    spotMoves[i],
    ...profits.map((profit) => (profit instanceof Error ? toCellError(profit) : profit)),
  ]);
  return [[cornerOf(result, inputs, source instanceof MarkedMarket), ...volMoves], ...rows];
}
