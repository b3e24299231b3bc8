import { formatMinute } from '../../engine/market/calendarDates';
import type { Market } from '../../engine/market/types';
import { markMarket } from '../../engine/surface/build';
import type { MarkedMarket } from '../../engine/surface/market';
import type { Cell, Grid } from '../../quotes/cells';
import { QUOTE_OPTIONS } from '../../quotes/options';
import { MARKET, marketArgument, MODEL, modelArgument } from '../arguments/model';
import { optionsArgument, optionsParameter } from '../arguments/options';
import { MORE_PARAMETER, QUOTES_PARAMETER, quoteSetArgument } from '../arguments/quotes';
import { SSR_OPTIONS, ssrOption } from '../arguments/ssr';
import type { FunctionDeclaration } from '../declaration';
import { SAMPLE_MODEL, sampleMarket, sampleQuotes } from '../samples';

function sideRows(marks: MarkedMarket, market: Market): Cell[][] {
  const [listed, { quotes, inside }] = [marks.listed(market), marks.quoteCounts(market)];
  const side = market.toLowerCase();
  return [
    [`${side}Expiries`, listed.length],
    [`${side}LastExpiry`, listed.at(-1)?.expiry ?? ''],
    [`${side}Quotes`, quotes],
    [`${side}InsideSpread`, quotes > 0 ? inside / quotes : ''],
  ];
}

function infoTable(marks: MarkedMarket): Grid {
  return [
    ['index', marks.index],
    ['date', marks.date ?? ''],
    ['time', marks.date ? formatMinute(marks.minute) : ''],
    ['spot', marks.spot ?? ''],
    ['ssr', marks.ssr],
    ['model', marks.model.name],
    ...sideRows(marks, 'SPX'),
    ...sideRows(marks, 'VIX'),
    ['warnings', marks.warnings.length],
    ...marks.warnings.map((warning) => ['warning', warning]),
  ];
}

export const MARKS_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'MARKET',
    category: 'Quotes',
    summary: "The day's market in one cell: pass it as the model of any function, for prices inside the spreads.",
    remarks:
      'The text holds the model, the time, the spot, the forwards and the marks of SPX and VIX, so it outlives its ' +
      'quotes. Its options are those of [reading quotes](quotes.md), and `ssr`: 1, the default, keeps the vol of each ' +
      'strike as spot moves, and 0 keeps the smile in K/F. [A market](market.md) has the rest.',
    parameters: [MODEL, QUOTES_PARAMETER, MORE_PARAMETER, optionsParameter('time=16:15 ssr=1')],
    example: () => [SAMPLE_MODEL, sampleQuotes()],
    isLong: () => true,
    evaluate([model, quotes, more, given]) {
      const options = optionsArgument(given, [...SSR_OPTIONS, ...QUOTE_OPTIONS]);
      const [shape, ssr] = [modelArgument(model), ssrOption(options)];
      return markMarket(shape, quoteSetArgument(quotes, more, options), { ssr }).text;
    },
  },
  {
    name: 'MARKET_INFO',
    category: 'Quotes',
    summary:
      "A market's date, spot and expiries, the share of its quotes marked inside their spreads, and its warnings.",
    parameters: [MARKET],
    example: () => [sampleMarket()],
    evaluate: ([market]) => infoTable(marketArgument(market)),
  },
];
