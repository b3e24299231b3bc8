import { scenario, SPOT_MOVE, STICKY_RULES, VOL_MOVE, VOL_RULES } from '../../engine/book/scenario';
import { counted } from '../../engine/market/remarks';
import type { NumberRule } from '../../engine/numberRules';
import { needsSimulation } from '../../engine/methods/slices';
import { isBlank } from '../../quotes/cells';
import { MODEL, modelArgument } from '../arguments/model';
import { readNumber } from '../arguments/operands';
import { choiceOption, optionsArgument, optionsParameter } from '../arguments/options';
import { MORE_PARAMETER, QUOTES_PARAMETER } from '../arguments/quotes';
import { gridOf, isGrid, refusal, widthOf } from '../arguments/ranges';
import { bookTable } from '../book/bookTable';
import { BOOK_KEYS, bookArguments, bookOf, TRADES_PARAMETER } from '../book/inputs';
import type { Argument, FunctionDeclaration } from '../declaration';
import { toCellError } from '../errors';
import { SAMPLE_MODEL, sampleQuotes, sampleTrades } from '../samples';

const OPTIONAL_QUOTES = [{ ...QUOTES_PARAMETER, optional: true }, MORE_PARAMETER];
/** Without quotes, this many trades price in a moment. */
const SMALL_BOOK = 50;

function isLongBook(model: Argument, trades: Argument, quotes: Argument, more: Argument): boolean {
  return isGrid(quotes) || isGrid(more) || gridOf(trades).length > SMALL_BOOK || needsSimulation(modelArgument(model));
}

/** One number, a row or a column. Blanks are passed over, and none at all is no move. */
function movesArgument(name: string, argument: Argument, rule: NumberRule): number[] {
  const grid = gridOf(argument);
  if (grid.length > 1 && widthOf(grid) > 1) throw refusal(name, argument, 'one row or one column');
  const cells = grid.flat().filter((cell) => !isBlank(cell));
  return cells.length > 0 ? cells.map((cell) => readNumber(name, cell, rule)) : [0];
}

export const BOOK_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'BOOK',
    category: 'Risk',
    summary: 'Prices, dollar values and Greeks of a table of trades, marked to the quotes if they are given.',
    remarks:
      'It spills a header, a row for each trade, and totals. With quotes, `price` and `iv` are the model plus its ' +
      "residuals, free of arbitrage, on the market's forwards, and `basis` says whether they are `quoted`, " +
      '`interpolated` or `extrapolated`. Greeks are in dollars for the position. A `price` column in the trades is ' +
      'verified against the marks, and `spot` in the options reprices after a move. [Marking a book](book.md) has the rest.',
    parameters: [MODEL, TRADES_PARAMETER, ...OPTIONAL_QUOTES, optionsParameter('spot=5050')],
    example: () => [SAMPLE_MODEL, sampleTrades(), sampleQuotes()],
    isLong: ([model, trades, quotes, more]) => isLongBook(model, trades, quotes, more),
    evaluate([model, trades, quotes, more, options]) {
      const parsed = modelArgument(model);
      const inputs = bookArguments(trades, quotes, more, optionsArgument(options, BOOK_KEYS));
      return bookTable(bookOf(parsed, inputs));
    },
  },
  {
    name: 'SCENARIO',
    category: 'Risk',
    summary: "A book's profit and loss in dollars, over moves of spot (down the rows) and of vol (across).",
    remarks:
      'The first row and column repeat the moves, and the corner states the rules. `sticky=moneyness` (the default) ' +
      'agrees with `delta`, and `sticky=strike` with `blackDelta`. `vol=parallel` (the default) adds the move to every ' +
      'SPX vol and VIX future, and agrees with `vega`; `vol=model` scales the variance of the model, and agrees with ' +
      '`modelVega`. VIX futures follow spot by `vixBeta`, -3 by default. See [Marking a book](book.md).',
    parameters: [
      MODEL,
      TRADES_PARAMETER,
      { name: 'spotMoves', help: 'A row or column of relative moves of SPX (-0.05 is 5% down).' },
      { name: 'volMoves', help: 'A row or column of moves of SPX vol (0.01 is one point up).' },
      ...OPTIONAL_QUOTES,
      optionsParameter('sticky=strike vixBeta=-4'),
    ],
    example: () => [SAMPLE_MODEL, sampleTrades(), [[-0.05], [0], [0.05]], [[-0.02, 0, 0.02]], sampleQuotes()],
    isLong: ([model, trades, , , quotes, more]) => isLongBook(model, trades, quotes, more),
    evaluate([model, trades, spot, vol, quotes, more, given]) {
      const parsed = modelArgument(model);
      const [spotMoves, volMoves] = [
        movesArgument('spotMoves', spot, SPOT_MOVE),
        movesArgument('volMoves', vol, VOL_MOVE),
      ];
      const options = optionsArgument(given, ['sticky', 'vol', ...BOOK_KEYS]);
      const rules = {
        sticky: choiceOption(options, 'sticky', STICKY_RULES),
        vol: choiceOption(options, 'vol', VOL_RULES),
      };
      const inputs = bookArguments(trades, quotes, more, options);
      const result = scenario(parsed, inputs.trades, spotMoves, volMoves, inputs.quotes, {
        ...inputs.settings,
        ...rules,
      });

      const { failed } = result;
      const leftOut =
        failed.length > 0 ? `; leaves out ${counted(failed.length, 'trade')}: ${failed[0].error.message}` : '';
      const corner = `spot \\ vol (sticky=${result.sticky} vol=${result.vol} vixBeta=${result.vixBeta}${leftOut})`;
      const rows = result.profits.map((profits, i) => [
        spotMoves[i],
        ...profits.map((profit) => (profit instanceof Error ? toCellError(profit) : profit)),
      ]);
      return [[corner, ...volMoves], ...rows];
    },
  },
];
