import type { Knot } from '../engine/curves';
import { InputError } from '../engine/errors';
import { groupBy } from '../engine/groupBy';
import { daysBetween } from '../engine/market/calendarDates';
import { prepareQuotes } from '../engine/market/prepare';
import { listed, type Remarks } from '../engine/market/remarks';
import type { IsoDate, QuoteSet, RawQuote } from '../engine/market/types';
import type { NamedGrid, Options } from './cells';
import { treasuryCurves } from './curves';
import { NeedsOption } from './errors';
import { readQuotes, type QuotesRead } from './read';
import { marketSettings } from './settings';

/** The Treasury publishes nothing on its own holidays, some of which the exchanges trade through. */
const OLDEST_CURVE_DAYS = 5;

function curveFor(curves: ReadonlyMap<IsoDate, Knot[]>, date: IsoDate | null): [IsoDate, Knot[]] {
  const published = [...curves].sort(([left], [right]) => left.localeCompare(right));
  const latest =
    date === null ? (published.length === 1 ? published[0] : undefined) : published.findLast(([day]) => day <= date);
  if (latest && (date === null || daysBetween(latest[0], date) <= OLDEST_CURVE_DAYS)) return latest;
  throw new InputError(`the Treasury table has no yields for ${date ?? 'quotes with no date'}`);
}

/** Quotes by date, earliest first. Those with no date go with the earliest. */
function byDate(quotes: readonly RawQuote[]): [IsoDate | null, RawQuote[]][] {
  const dates = [...new Set(quotes.map(({ date }) => date))].filter((date) => date !== null).sort();
  if (dates.length > 1 && quotes.some(({ date, problem }) => date === null && problem === null)) {
    throw new NeedsOption(`some quotes have no date, and the others are of ${listed(dates)}; set date`, {
      option: 'date',
      choices: dates,
    });
  }
  const days = groupBy(quotes, ({ date }): IsoDate | null => date ?? dates[0] ?? null);
  return [...days].sort(([left], [right]) => String(left).localeCompare(String(right)));
}

function prepareDay(
  read: Remarks,
  [date, quotes]: [IsoDate | null, RawQuote[]],
  grids: readonly NamedGrid[],
  options: Options,
): QuoteSet {
  const settings = marketSettings(options);
  const curves = new Map(grids.flatMap((grid) => [...(treasuryCurves(grid) ?? [])]));
  const treasury = curves.size > 0 && settings.rate === undefined ? curveFor(curves, date) : null;
  const set = prepareQuotes(quotes, treasury ? { ...settings, rate: treasury[1] } : settings);
  const curveNotes = treasury ? [`Rates are from the Treasury's yields of ${treasury[0]}.`] : [];
  return { ...set, notes: [...read.notes, ...curveNotes, ...set.notes], warnings: [...read.warnings, ...set.warnings] };
}

/** One quote set for each date in the grids, earliest first. Each holds the reader's notes before its own. */
export function loadQuoteSets(grids: readonly NamedGrid[], options: Options = {}): QuoteSet[] {
  const read = readQuotes(grids, options);
  return byDate(read.quotes).map((day) => prepareDay(read, day, grids, options));
}

/** The reader's remarks, and each date's quotes to be prepared alone, so that a fault in one leaves the others. */
export function readQuoteDays(
  grids: readonly NamedGrid[],
  options: Options,
): Remarks & { days: { date: IsoDate | null; prepare(): QuoteSet }[] } {
  const { quotes, notes, warnings } = readQuotes(grids, options);
  const curves = grids.filter((grid) => treasuryCurves(grid) !== null);
  const days = byDate(quotes).map((day) => ({
    date: day[0],
    prepare: () => prepareDay({ notes: [], warnings: [] }, day, curves, options),
  }));
  return { days, notes, warnings };
}

/** One day's market, and what was understood of each table. Several dates are a NeedsOption that lists them. */
export function loadQuoteTables(
  grids: readonly NamedGrid[],
  options: Options = {},
): { quoteSet: QuoteSet; tables: QuotesRead['tables'] } {
  const read = readQuotes(grids, options);
  const days = byDate(read.quotes);
  if (days.length > 1) {
    const choices = days.map(([date]) => date ?? '');
    throw new NeedsOption(`the quotes are of several dates (${listed(choices)}); set date to one of them`, {
      option: 'date',
      choices,
    });
  }
  return { quoteSet: prepareDay(read, days[0], grids, options), tables: read.tables };
}

export function loadQuoteSet(grids: readonly NamedGrid[], options: Options = {}): QuoteSet {
  return loadQuoteTables(grids, options).quoteSet;
}
