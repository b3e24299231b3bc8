import { priceBook } from '../../engine/book/book';
import type { Book, BookSettings, Trade } from '../../engine/book/types';
import { InputError } from '../../engine/errors';
import { formatMinute } from '../../engine/market/calendarDates';
import type { IsoDate, QuoteSet } from '../../engine/market/types';
import type { PriceSource } from '../../engine/pricing/source';
import { MarkedMarket } from '../../engine/surface/market';
import type { Grid, Options } from '../../quotes/cells';
import { loadQuoteSet } from '../../quotes/load';
import { QUOTE_OPTIONS, tableOptions } from '../../quotes/options';
import { marketSettings } from '../../quotes/settings';
import { readTrades, type TradesRead } from '../../quotes/trades';
import { momentOf, momentOn, USUAL_READING } from '../../quotes/values/dates';
import { POSITIVE } from '../arguments/operands';
import { numberOption } from '../arguments/options';
import { quoteSetArgument } from '../arguments/quotes';
import { optionalTableArgument, tableArgument } from '../arguments/ranges';
import { SSR_OPTION_HELP, ssrOption } from '../arguments/ssr';
import type { Argument, ParameterDeclaration } from '../declaration';
import { ALL_BOOK_COLUMNS, type BookForm } from './bookTable';
import { BY_OPTION, Layout, SHOW_OPTION } from './layout';

export const TRADE_TABLE_OPTIONS = [
  { key: 'tradeColumns', help: "what the trades' columns are, by header or number (quantity:Lots)" },
  { key: 'tradeSkipRows', help: 'rows of the trades that do not count, by number (12,40-45)' },
  { key: 'tradeProfile', help: "the broker's profile for the trades, or none; by default the header decides" },
] as const;
export const TOLERANCE_OPTION = {
  key: 'tolerance',
  help: 'how far in vol a given price may lie from its mark, in place of half the spread (0.005)',
} as const;

/** What a book and a scenario take besides the options of reading quotes. Their `spot` replaces the quotes'. */
const MOVE_OPTIONS = [
  { key: 'spot', help: 'the SPX level to reprice at, without a refit' },
  { key: 'quoteSpot', help: 'the SPX level when the quotes were taken; by default their forwards imply it' },
  ...Object.entries(SSR_OPTION_HELP).map(([key, help]) => ({ key, help })),
  { key: 'vixBeta', help: "the 30-day VIX future's percentage move for each percent of SPX (a market's own, or -3)" },
  { key: 'days', help: 'calendar days to roll the clock forward by, with vols held' },
  ...TRADE_TABLE_OPTIONS,
];
export const BOOK_OPTIONS = [...MOVE_OPTIONS, BY_OPTION, SHOW_OPTION, TOLERANCE_OPTION];

export function keysOf(options: readonly { readonly key: string }[]): string[] {
  return [...new Set([...options.map(({ key }) => key), ...QUOTE_OPTIONS])];
}

export const BOOK_KEYS = keysOf(BOOK_OPTIONS);
export const SCENARIO_KEYS = ['vol', ...keysOf(MOVE_OPTIONS)];

export const TRADES_PARAMETER: ParameterDeclaration = {
  name: 'trades',
  help: 'A table with a header: underlying, root, expiry or t, strike, type (C, P, F or V), and optionally quantity, multiplier, cost, and a price or iv to verify.',
};

export interface BookInputs {
  readonly trades: readonly Trade[];
  readonly quotes: QuoteSet | null;
  readonly settings: BookSettings;
  /** The reader's, of the trades. Its notes say which columns gave sizes and signs, and which rows it left out. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** A table argument, named as messages should call it. */
export function namedTable(name: string, argument: Argument): Grid {
  return Object.assign([...tableArgument(name, argument)], { name: `the ${name} range` });
}

/** The trades of a table, held on the date of their market if it has one. */
export function tradesOn(date: IsoDate | null | undefined, grid: Grid, options: Options): TradesRead {
  return readTrades([grid], date ? { ...options, date } : options);
}

/** `spot` is where the book is priced, so the quotes see it only if they can have no forward without it. */
function quotesFor(options: Options, load: (options: Options) => QuoteSet): QuoteSet {
  const { spot, quotespot, ...rest } = options;
  if (quotespot !== undefined) return load({ ...rest, spot: numberOption(options, 'quoteSpot', POSITIVE) ?? '' });
  const quotes = load(rest);
  const needsSpot =
    quotes.spot === null || quotes.expiries.some((one) => one.market === 'SPX' && one.forwardSource === 'deep calls');
  return spot !== undefined && needsSpot && quotes.quotes.some(({ raw }) => raw.market === 'SPX')
    ? load({ ...rest, spot })
    : quotes;
}

/** A market holds its own moment and carry, so an option that says otherwise would be passed over in silence. */
export function refuseMarketOptions(options: Options, ...more: string[]): void {
  const fixed = ['quoteSpot', 'rate', 'dividend', 'treasury', ...more].find(
    (key) => options[key.toLowerCase()] !== undefined,
  );
  if (fixed) throw new InputError(`${fixed} is set, but a market holds its own; set it in CTC.MARKET's options`);
}

function refuseAnotherMoment({ date, minute }: MarkedMarket, given: Pick<BookSettings, 'date' | 'minute'>): void {
  if (date === null || ((given.date ?? date) === date && (given.minute ?? minute) === minute)) return;
  throw new InputError(
    `date or time is not the market's ${date} ${formatMinute(minute)}; leave it out, and set days to roll the clock`,
  );
}

function inputsOf(
  source: PriceSource | undefined,
  tradeGrid: Grid,
  options: Options,
  load: ((options: Options) => QuoteSet) | null,
): BookInputs {
  const market = source instanceof MarkedMarket ? source : null;
  const quotes = load && quotesFor(options, load);
  const { trades, notes, warnings } = tradesOn((market ?? quotes)?.date, tradeGrid, options);
  const { date, time, dateSystem } = tableOptions(options);
  const day =
    date && momentOf({ ...date, clock: time ?? date.clock }, { ...USUAL_READING, system: dateSystem ?? 1900 });
  const dated = day?.date ?? market?.date ?? trades.find((trade) => trade.date !== null)?.date;
  const { rate, dividend, spot } = marketSettings(options);
  const settings = {
    spot,
    ssr: ssrOption(options),
    vixBeta: numberOption(options, 'vixBeta'),
    days: numberOption(options, 'days'),
    tolerance: numberOption(options, 'tolerance'),
    date: day?.date,
    minute: (day ?? (dated && time ? momentOn(dated, time) : null))?.minute ?? undefined,
    rate: typeof rate === 'number' ? rate : undefined,
    dividend,
  };
  if (market && !quotes) {
    refuseMarketOptions(options);
    refuseAnotherMoment(market, settings);
  } else if (!quotes && typeof rate === 'object') {
    throw new InputError("rate is a curve; without quotes it must be one number, or else rows of the model's carry");
  }
  return { trades, quotes, settings, notes, warnings };
}

/** The priced book, with the reader's remarks among its notes, and how it is to be shown. */
export function bookOf(
  source: PriceSource,
  { trades, quotes, settings, notes, warnings }: BookInputs,
  options: Options,
): [Book, BookForm] {
  const layout = new Layout(ALL_BOOK_COLUMNS, trades, options);
  const book = priceBook(source, trades, quotes, { ...settings, by: layout.by });
  const isMarket = source instanceof MarkedMarket;
  const showsVols = isMarket || settings.tolerance !== undefined || layout.shown !== undefined;
  return [
    { ...book, notes: [...new Set([...warnings, ...book.notes, ...notes])] },
    { layout, isMarket, showsVols },
  ];
}

/** A book from files. With no grids of quotes it is priced from the market or the model alone. */
export function bookInputs(
  tradeGrid: Grid,
  quoteGrids: readonly Grid[],
  options: Options,
  source?: PriceSource,
): BookInputs {
  const load = quoteGrids.length > 0 ? (own: Options) => loadQuoteSet(quoteGrids, own) : null;
  return inputsOf(source, tradeGrid, options, load);
}

/** A book from a formula's arguments. Its quotes are read once for all the formulas that share them. */
export function bookArguments(
  source: PriceSource,
  [trades, quotes, more]: readonly Argument[],
  options: Options,
): BookInputs {
  const tables = [optionalTableArgument('quotes', quotes), optionalTableArgument('more', more)];
  const [first, second = null] = tables.filter((table) => table !== null);
  const load = first ? (own: Options) => quoteSetArgument(first, second, own) : null;
  return inputsOf(source, namedTable('trades', trades), options, load);
}
