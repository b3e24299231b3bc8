import { InputError } from '../../engine/errors';
import { spxRisk, vixRisk } from '../../engine/greeks/marked';
import { GREEK_NAMES, greekNamed, type OptionRisk, sensitivityNames } from '../../engine/greeks/option';
import type { Model } from '../../engine/models/types';
import { modelOf } from '../../engine/pricing/source';
import { SpxPricer, strikeOfDelta } from '../../engine/pricing/spx';
import { VixPricer } from '../../engine/pricing/vix';
import { needsSimulation } from '../../engine/methods/slices';
import { type Cell, type Grid, isBlank, isCellError } from '../../quotes/cells';
import { broadcast } from '../arguments/broadcast';
import { DESK_SPOT, DESK_STRIKE, DESK_TIME, deskOperands, readStrike } from '../arguments/desk';
import { isSimulated, modelArgument, SOURCE, sourceArgument } from '../arguments/model';
import { DIVIDEND, FUTURE, type Operand, RATE, readNumber, TYPE } from '../arguments/operands';
import { gridOf, isBlankOrZero, isGrid, refusal, transpose, widthOf } from '../arguments/ranges';
import type { Argument, FunctionDeclaration, Result } from '../declaration';
import { SAMPLE_MODEL, SAMPLE_SPOT } from '../samples';

const WHICH: Operand<string> = {
  name: 'which',
  help: 'A Greek or a parameter, such as delta or u0. If omitted, a table of them all.',
  optional: true,
  zeroIsBlank: true,
  read(cell) {
    if (typeof cell !== 'string') throw refusal('which', cell, `a parameter, or one of ${GREEK_NAMES.join(', ')}`);
    return cell.trim();
  },
};
const DELTA: Operand<number> = {
  name: 'delta',
  help: "Black's delta: 0.25 or 25DC for a call, -0.25 or 25DP for a put.",
  zeroIsBlank: true,
  read(cell) {
    const strike = typeof cell === 'string' && /d\s*[cp]\s*$/i.test(cell) ? readStrike(cell, 'delta') : 0;
    return typeof strike === 'object' && 'delta' in strike ? strike.delta : readNumber('delta', cell);
  },
};

function figure(risk: OptionRisk, which: string): number {
  const greek = greekNamed(which);
  return greek ? risk.greek(greek) : risk.sensitivity(which);
}

/**
 * With `which`, what it names. Without, every figure under its label: down the rows for one option or a row of options,
 * and across for a column of them.
 */
function namedOrAll(model: Model, args: readonly Argument[], evaluate: (args: readonly Argument[]) => Result): Result {
  const [terms, which] = [args.slice(0, -1), args[args.length - 1]];
  if (isGrid(which) || !isBlankOrZero(which)) return evaluate(args);
  const ranges = terms.filter(isGrid);
  const isColumn = ranges.some((range) => range.length > 1);
  if (isColumn && ranges.some((range) => widthOf(range) > 1)) {
    throw new InputError('which is omitted; it must name one figure when the other arguments make a grid of options');
  }
  // A bad argument, or a blank one, is one cell and not a table of them.
  const first = evaluate([...terms, GREEK_NAMES[0]]);
  if (!isGrid(first) && (isBlank(first) || (isCellError(first) && first.error === '#VALUE!'))) return first;
  const names: Cell[] = [...GREEK_NAMES, ...sensitivityNames(model)];
  if (isColumn) return [names, ...gridOf(evaluate([...terms, [names]]))];
  const figures: Grid = gridOf(evaluate([...terms, transpose([names])]));
  return figures.map((row, index) => [names[index], ...row]);
}

const UNITS = `| name | unit |
|---|---|
| \`delta\`, \`gamma\` | per point of spot: with the parameters held still, or by a market's \`ssr\` |
| \`theta\` | per calendar day: a bare model's rate now, or a market's decay over one day at the option's own vol |
| \`rho\` | per percentage point of the rate |
| \`vega\`, \`vanna\`, \`volga\`, \`blackDelta\` | Black's at the option's own vol, per vol point |
| \`modelVega\` | per point of 30-day at-the-money SPX vol, as u0, thetaU and the shift scale together |
| a parameter or shift knot | the plain derivative. The correlation is \`rhoU\`, since \`rho\` is the Greek |

\`which\` takes a range too: a row of names against a column of strikes gives a grid. With \`rhoV\` other than 0 every
figure of a bare model is simulated, and so has sampling error. All share their paths. On a [market](market.md), only \`modelVega\` and the
sensitivities depend on the model.`;

export const GREEKS_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'GREEKS',
    category: 'Risk',
    summary: "An SPX option's Greeks in desk units, and its sensitivity to each parameter.",
    remarks: UNITS,
    parameters: [SOURCE, TYPE, DESK_SPOT, DESK_STRIKE, DESK_TIME, RATE, DIVIDEND, WHICH],
    example: () => [SAMPLE_MODEL, 'P', SAMPLE_SPOT, 4750, 0.25],
    isLong: (args) => needsSimulation(modelArgument(args[0])) || args[7] === null,
    evaluate([given, ...args]) {
      const source = sourceArgument(given);
      const desk = deskOperands(source, args[1]);
      const operands = [TYPE, desk.spot, desk.strike, desk.time.SPX, RATE, DIVIDEND, WHICH] as const;
      return namedOrAll(modelOf(source), args, (each) =>
        broadcast(operands, each, (type, spot, strike, t, rate, dividend, which) => {
          const market = { spot, t, rate, dividend };
          return figure(spxRisk(source, market, type, new SpxPricer(source, market).strikeOf(strike)), which);
        }),
      );
    },
  },
  {
    name: 'VIX_GREEKS',
    category: 'Risk',
    summary: "A VIX option's Greeks, with delta and gamma to its future, and its sensitivity to each parameter.",
    remarks: `The units are those of \`GREEKS\`. With \`future\` given, \`theta\`, \`modelVega\` and the sensitivities hold it
still. Without it they include the move of the model's own future, so \`modelVega\` adds up with that of SPX options.`,
    parameters: [SOURCE, TYPE, DESK_STRIKE, DESK_TIME, RATE, FUTURE, WHICH],
    example: () => [SAMPLE_MODEL, 'C', 25, 0.1],
    isLong: (args) => needsSimulation(modelArgument(args[0])) || args[6] === null,
    evaluate([given, ...args]) {
      const source = sourceArgument(given);
      const desk = deskOperands(source);
      return namedOrAll(modelOf(source), args, (each) =>
        broadcast(
          [TYPE, desk.strike, desk.time.VIX, RATE, FUTURE, WHICH],
          each,
          (type, strike, t, rate, future, which) => {
            const market = { t, rate, future };
            return figure(vixRisk(source, market, type, new VixPricer(source, market).strikeOf(strike)), which);
          },
        ),
      );
    },
  },
  {
    name: 'STRIKE',
    category: 'Risk',
    summary: "The SPX strike with a given Black delta on the market's or the model's smile.",
    remarks: 'The delta is to spot, as `blackDelta` in `GREEKS` is.',
    parameters: [SOURCE, DELTA, DESK_SPOT, DESK_TIME, RATE, DIVIDEND],
    example: () => [SAMPLE_MODEL, [[-0.1, -0.25, 0.5, 0.25, 0.1]], SAMPLE_SPOT, 0.25],
    isLong: (args) => isSimulated(args[0]),
    evaluate([given, ...args]) {
      const source = sourceArgument(given);
      const desk = deskOperands(source, args[1]);
      return broadcast([DELTA, desk.spot, desk.time.SPX, RATE, DIVIDEND], args, (delta, spot, t, rate, dividend) =>
        strikeOfDelta(source, { spot, t, rate, dividend }, delta),
      );
    },
  },
];
