import { formatMinute } from '../engine/market/calendarDates';
import { counted, listed, type Remarks } from '../engine/market/remarks';
import type { RawQuote } from '../engine/market/types';
import { applyCurves, type Curve } from './apply/curves';
import { joinGridPairs, type TableQuotes } from './apply/gridPairs';
import { applyQuotes } from './apply/quotes';
import { oneSnapshotADay } from './apply/snapshots';
import type { NamedGrid, Options } from './cells';
import { unlistedExpiries, wrongSlopes } from './checks';
import type { Failure, Remark } from './errors';
import { inferSchemas } from './infer';
import { Log } from './remarks';
import type { CurveSchema } from './schema';
import { renamings, summaryOf, type TableSummary } from './summary';

/** What reading says of its tables, as sentences and as data. */
export interface TablesRead extends Remarks {
  readonly tables: readonly TableSummary[];
  readonly failures: readonly Failure[];
  readonly remarks: readonly Remark[];
}

export interface QuotesRead extends TablesRead {
  /** Every option and future, in the order of the tables and their rows. */
  readonly quotes: readonly RawQuote[];
  readonly curves: readonly { readonly schema: CurveSchema; readonly days: readonly Curve[] }[];
}

function remarkOn(summary: TableSummary, quotes: readonly RawQuote[], log: Log): void {
  const { place } = summary.schema;
  const renamed = renamings(summary);
  log.note(
    `Read ${counted(summary.count, 'quote')}, ${summary.layout}${renamed.length > 0 ? `, with ${renamed.join(', ')}` : ''}.`,
    place,
  );
  for (const warning of [...unlistedExpiries(quotes), ...wrongSlopes(quotes)]) log.warn(warning, place);
  const spoilt = quotes.filter(({ problem }) => problem !== null);
  if (spoilt.length > 0) log.warn(`${counted(spoilt.length, 'quote')} cannot be read: ${spoilt[0].problem}.`, place);
}

/** Leaves out the days that the `date` option did not pick. It is a warning if a whole market goes with them. */
function keepPickedDays(tables: readonly TableQuotes[], log: Log): readonly TableQuotes[] {
  const picked = tables.find(({ schema }) => schema.dating.only !== null)?.schema.dating.only;
  if (!picked) return tables;
  const kept = tables.map(({ schema, quotes }) => ({
    schema,
    quotes: quotes.filter(({ date }) => schema.dating.only === null || date === null || date === schema.dating.only),
  }));
  const [before, after] = [tables, kept].map((each) => each.flatMap(({ quotes }) => quotes));
  if (after.length < before.length)
    log.note(
      `Left out, as of other dates than ${picked}: ${counted(before.length - after.length, 'quote')}.`,
      null,
      'date',
    );
  for (const market of ['SPX', 'VIX'] as const) {
    const lost = after.some((quote) => quote.market === market)
      ? []
      : before.filter((quote) => quote.market === market);
    const dates = listed([...new Set(lost.map(({ date }) => date ?? ''))]);
    const remedy = `To take them as of that day, give each table its own date: date=${picked}|${picked}.`;
    if (lost.length > 0)
      log.warn(
        `All the ${market} quotes are left out, as they are of ${dates} and not ${picked}. ${remedy}`,
        null,
        'date',
      );
  }
  return kept;
}

function read(grids: readonly NamedGrid[], options: Options, purpose: 'quotes' | 'vendor'): QuotesRead {
  const log = new Log();
  const inferred = inferSchemas(grids, options, purpose, log);
  const tables = inferred.tables.map((table) => {
    const { schema } = table;
    const all = applyQuotes(grids[schema.place.grid], schema);
    const summary = summaryOf(table, all);
    remarkOn(summary, all, log);
    const { quotes, upTo } = oneSnapshotADay(all, schema.dating.givenTime);
    if (upTo !== null)
      log.note(
        `Options are quoted several times a day. Their last quotes up to ${formatMinute(upTo)} are used; set time for others.`,
        schema.place,
        'time',
      );
    return { schema, summary, quotes };
  });
  return {
    quotes: joinGridPairs(keepPickedDays(tables, log), log),
    curves: inferred.curves.map((schema) => ({ schema, days: applyCurves(grids[schema.place.grid], schema) })),
    tables: tables.map(({ summary }) => summary),
    failures: inferred.failures,
    ...log.told(tables.length + inferred.failures.length),
  };
}

/**
 * Finds and reads every table of quotes in the grids, as pasted or as `readFile` gives them. Whatever it infers is in
 * `notes`. What is missing or ambiguous is a NeedsOption; a row that cannot be read comes back with its `problem`.
 * @param options keys that are not in QUOTE_OPTIONS are ignored
 */
export function readQuotes(grids: readonly NamedGrid[], options: Options = {}): QuotesRead {
  return read(grids, options, 'quotes');
}

/**
 * Another source's prices or vols, to be judged against a market. They need no date, spot or forward: moneyness with no
 * level of its own is left as it is, as deltas always are. A `date` never replaces a table's own.
 */
export function readVendor(grids: readonly NamedGrid[], options: Options = {}): QuotesRead {
  return read(grids, options, 'vendor');
}
