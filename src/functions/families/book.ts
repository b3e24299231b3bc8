import { needsSimulation } from '../../engine/methods/slices';
import { MARKET, marketArgument, modelArgument, SOURCE, sourceArgument } from '../arguments/model';
import { optionsArgument, optionsParameter } from '../arguments/options';
import { MORE_PARAMETER, QUOTES_PARAMETER } from '../arguments/quotes';
import { gridOf, isGrid } from '../arguments/ranges';
import { bookTable } from '../book/bookTable';
import { EXPLAIN_OPTIONS, explainTrades } from '../book/explainTable';
import { BOOK_KEYS, bookArguments, bookOf, keysOf, namedTable, SCENARIO_KEYS, TRADES_PARAMETER } from '../book/inputs';
import { sampleNextMarket, sampleVendor } from '../book/samples';
import { scenarioTable } from '../book/scenarioTable';
import { VERIFY_OPTIONS, verifyGrids } from '../book/verifyTable';
import type { Argument, FunctionDeclaration } from '../declaration';
import { SAMPLE_MODEL, sampleMarket, sampleQuotes, sampleTrades } from '../samples';

const OPTIONAL_QUOTES = [{ ...QUOTES_PARAMETER, optional: true }, MORE_PARAMETER];
/** Without quotes, this many trades price in a moment, and this many scenarios of them. */
const SMALL_BOOK = 50;
const SMALL_GRID = 400;

function isLongBook(model: Argument, trades: Argument, quotes: Argument = null, more: Argument = null): boolean {
  return isGrid(quotes) || isGrid(more) || gridOf(trades).length > SMALL_BOOK || needsSimulation(modelArgument(model));
}

export const BOOK_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'BOOK',
    category: 'Risk',
    summary: 'Prices, dollar values and Greeks of a table of trades, on a market or marked to the quotes given.',
    remarks:
      'It spills a header, a row for each trade, and totals. On a market or with quotes, `price` and `iv` are the marks, and ' +
      '`basis` says whether they are `quoted`, `interpolated` or `extrapolated`. Greeks are in dollars for the position. ' +
      'A `price` or `iv` in the trades is verified against the marks. `spot` and `days` reprice after a move, `by` adds ' +
      'subtotals and `show` picks the columns. [Marking a book](book.md) has the rest.',
    parameters: [SOURCE, TRADES_PARAMETER, ...OPTIONAL_QUOTES, optionsParameter('spot=5050 by=expiry')],
    example: () => [SAMPLE_MODEL, sampleTrades(), sampleQuotes()],
    isLong: ([model, trades, quotes, more]) => isLongBook(model, trades, quotes, more),
    evaluate([model, trades, quotes, more, given]) {
      const [source, options] = [sourceArgument(model), optionsArgument(given, BOOK_KEYS)];
      return bookTable(...bookOf(source, bookArguments(source, [trades, quotes, more], options), options));
    },
  },
  {
    name: 'SCENARIO',
    category: 'Risk',
    summary: "A book's profit and loss in dollars, over moves of spot (down the rows) and of vol (across).",
    remarks:
      'The first row and column repeat the moves, and the corner states the rules. On a market each strike keeps its vol ' +
      'as spot moves (`ssr=1`, or `sticky=strike`); on a bare model each smile moves with spot (`ssr=0`, or ' +
      '`sticky=moneyness`). `vol=parallel` (the default) adds the move to every SPX vol and VIX future, and agrees with ' +
      '`spxVega`; `vol=model` scales the variance of the model, and agrees with `modelVega`. `vixBeta` sets how VIX ' +
      'futures follow spot, and `days` rolls the clock. See [Marking a book](book.md#scenarios).',
    parameters: [
      SOURCE,
      TRADES_PARAMETER,
      { name: 'spotMoves', help: 'A row or column of relative moves of SPX (-0.05 is 5% down).' },
      { name: 'volMoves', help: 'A row or column of moves of SPX vol (0.01 is one point up).' },
      ...OPTIONAL_QUOTES,
      optionsParameter('ssr=1.5 days=1'),
    ],
    example: () => [SAMPLE_MODEL, sampleTrades(), [[-0.05], [0], [0.05]], [[-0.02, 0, 0.02]], sampleQuotes()],
    isLong: ([model, trades, spot, vol, quotes, more]) =>
      isLongBook(model, trades, quotes, more) || gridOf(spot).flat().length * gridOf(vol).flat().length > SMALL_GRID,
    evaluate([model, trades, spot, vol, quotes, more, given]) {
      const [source, options] = [sourceArgument(model), optionsArgument(given, SCENARIO_KEYS)];
      return scenarioTable(source, bookArguments(source, [trades, quotes, more], options), spot, vol, options);
    },
  },
  {
    name: 'EXPLAIN',
    category: 'Risk',
    summary: "A book's profit and loss between two markets, in parts: theta, delta, gamma, vega and carry.",
    remarks:
      'It spills a header, a row for each trade, and a `Total`. `pnl` is the change in the marks, in dollars, and the parts ' +
      'add up to it. What expired in between settles at `settlement`, or else at the later spot. `by` and `show` are as in ' +
      '`BOOK`. See [Explaining and verifying](explain.md).',
    parameters: [
      { name: 'before', help: 'The earlier market, from CTC.MARKET.' },
      { name: 'after', help: 'The later market.' },
      TRADES_PARAMETER,
      optionsParameter('settlement=5012.3 by=book'),
    ],
    example: () => [sampleMarket(), sampleNextMarket(), sampleTrades()],
    isLong: ([before, , trades]) => isLongBook(before, trades),
    evaluate: ([before, after, trades, given]) =>
      explainTrades(
        marketArgument(before, 'before'),
        marketArgument(after, 'after'),
        namedTable('trades', trades),
        optionsArgument(given, keysOf(EXPLAIN_OPTIONS)),
      ).table,
  },
  {
    name: 'VERIFY',
    category: 'Risk',
    summary: "Another source's prices or vols against a market: each point's gap and verdict, and each expiry's bias.",
    remarks:
      'It spills a header, a row for each point, a `Bias` row for each expiry and a `Total`. `verdict` is `inside` within ' +
      'half a spread of the mark, or within `tolerance` in vol, and otherwise `high` or `low`. See ' +
      '[Explaining and verifying](explain.md#verifying-a-vendor).',
    parameters: [
      MARKET,
      { name: 'vendor', help: 'Quotes, trades with prices or vols, or a grid of vols by strike, moneyness or delta.' },
      optionsParameter('tolerance=0.005'),
    ],
    example: () => [sampleMarket(), sampleVendor()],
    isLong: ([market, vendor]) => isLongBook(market, vendor),
    evaluate: ([market, vendor, given]) =>
      verifyGrids(
        marketArgument(market),
        [namedTable('vendor', vendor)],
        optionsArgument(given, keysOf(VERIFY_OPTIONS)),
      ).table,
  },
];
