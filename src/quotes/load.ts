import { compareCodes } from '../engine/compareCodes';
import type { Knot } from '../engine/curves';
import { InputError } from '../engine/errors';
import { groupBy } from '../engine/groupBy';
import { daysBetween } from '../engine/market/calendarDates';
import { prepareQuotes } from '../engine/market/prepare';
import { listed, type Remarks } from '../engine/market/remarks';
import type { IsoDate, QuoteSet, RawQuote } from '../engine/market/types';
import type { NamedGrid, Options } from './cells';
import { NeedsOption } from './errors';
import { readQuotes, type QuotesRead, type TablesRead } from './read';
import { marketSettings } from './settings';

/** The Treasury publishes nothing on its own holidays, some of which the exchanges trade through. */
const OLDEST_CURVE_DAYS = 5;

/** The rates for a day's quotes: those of that day or shortly before, or else of a table with no dates. */
function ratesFor(curves: QuotesRead['curves'], date: IsoDate | null): { knots: Knot[] } & Remarks {
  const all = curves.flatMap(({ schema, days }) => days.map((curve) => ({ schema, curve, day: curve.date ?? '' })));
  const dated = all.filter(({ day }) => day !== '').sort((left, right) => compareCodes(left.day, right.day));
  const isRecent = ({ day }: (typeof all)[number]): boolean =>
    date === null
      ? day === dated[0].day && day === dated[dated.length - 1].day
      : day <= date && daysBetween(day, date) <= OLDEST_CURVE_DAYS;
  const chosen = dated.findLast(isRecent) ?? all.findLast(({ day }) => day === '');
  const knots = chosen?.curve.knots(date) ?? [];
  const { quoted, place } = chosen?.schema ?? curves[0].schema;
  if (!chosen || knots.length === 0)
    throw new InputError(
      `${place.name} has no ${quoted.replace('Treasury ', '')} for ${date ?? 'quotes with no date'}; add them, or set rate`,
    );
  const rivals = all.filter(({ day, schema }) => day === chosen.day && schema !== chosen.schema);
  const source = quoted === 'Treasury yields' ? "the Treasury's yields" : `the ${quoted} in ${place.name}`;
  return {
    knots,
    notes: [`Rates are from ${source}${chosen.day && ` of ${chosen.day}`}.`],
    warnings: rivals.length > 0 ? [`There are several tables of rates, and only ${place.name} is used.`] : [],
  };
}

type Day = [IsoDate | null, RawQuote[]];

/** Quotes by date, earliest first. Those with no date go with the earliest. */
function byDate(quotes: readonly RawQuote[]): Day[] {
  const dates = [...new Set(quotes.map(({ date }) => date))].filter((date) => date !== null).sort();
  if (dates.length > 1 && quotes.some(({ date, problem }) => date === null && problem === null)) {
    throw new NeedsOption(`some quotes have no date, and the others are of ${listed(dates)}; set date`, {
      option: 'date',
      choices: dates,
    });
  }
  const days = groupBy(quotes, ({ date }): IsoDate | null => date ?? dates[0] ?? null);
  return [...days].sort(([left], [right]) => compareCodes(String(left), String(right)));
}

/** One day's market, with the reader's remarks before its own. */
function prepareDay(read: Remarks & Pick<QuotesRead, 'curves'>, [date, quotes]: Day, options: Options): QuoteSet {
  const settings = marketSettings(options);
  const rates = read.curves.length > 0 && settings.rate === undefined ? ratesFor(read.curves, date) : null;
  const set = prepareQuotes(quotes, rates ? { ...settings, rate: rates.knots } : settings);
  const remarks = (kind: keyof Remarks): string[] => [read, rates, set].flatMap((part) => part?.[kind] ?? []);
  return { ...set, notes: remarks('notes'), warnings: remarks('warnings') };
}

/** One quote set for each date in the grids, earliest first. */
export function loadQuoteSets(grids: readonly NamedGrid[], options: Options = {}): QuoteSet[] {
  const read = readQuotes(grids, options);
  return byDate(read.quotes).map((day) => prepareDay(read, day, options));
}

/** What was read, and each date's quotes to be prepared alone, so that a fault in one leaves the others. */
export function readQuoteDays(
  grids: readonly NamedGrid[],
  options: Options,
): Omit<QuotesRead, 'quotes'> & { days: { date: IsoDate | null; prepare(): QuoteSet }[] } {
  const { quotes, ...read } = readQuotes(grids, options);
  const days = byDate(quotes).map((day) => ({
    date: day[0],
    prepare: () => prepareDay({ notes: [], warnings: [], curves: read.curves }, day, options),
  }));
  return { ...read, days };
}

/** One day's market, and what was understood of each table. Several dates are a NeedsOption that lists them. */
export function loadQuoteTables(
  grids: readonly NamedGrid[],
  options: Options = {},
): { quoteSet: QuoteSet } & Omit<TablesRead, keyof Remarks> {
  const read = readQuotes(grids, options);
  const { tables, failures, remarks } = read;
  const days = byDate(read.quotes);
  if (days.length > 1) {
    const choices = days.map(([date]) => date ?? '');
    const given = tables.find(({ isDateGiven }) => isDateGiven);
    const own = tables.find(({ isDateGiven, dates }) => !isDateGiven && dates.length > 0);
    const fault =
      given && own
        ? `the quotes are of several dates: ${given.name} is given ${given.dates[0]}, but ${own.name} is of ${listed(own.dates)}; set date to that, or give quotes of one day`
        : `the quotes are of several dates (${listed(choices)}); set date to one of them`;
    throw new NeedsOption(fault, { option: 'date', choices });
  }
  return { quoteSet: prepareDay(read, days[0], options), tables, failures, remarks };
}

export function loadQuoteSet(grids: readonly NamedGrid[], options: Options = {}): QuoteSet {
  return loadQuoteTables(grids, options).quoteSet;
}
