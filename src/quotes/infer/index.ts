import type { NamedGrid, Options } from '../cells';
import { OtherMarket, TableError, type Failure, type Place } from '../errors';
import { tableOptions } from '../options';
import type { Log } from '../remarks';
import type { CurveSchema, QuoteSchema, TradeSchema } from '../schema';
import type { DateOrder } from '../values/dates';
import { inferCurve } from './curves';
import { datesOf, inferDateUses, UNUSED } from './givenDate';
import { parseTitle } from './layout/titles';
import { outlineOf, type TableOutline } from './outline';
import { keepOneDay } from './positions';
import { inherited, sectionsOf, type Said } from './sections';
import { sourceOf, survey } from './survey';
import { inferTable, layOut, type LaidOut } from './table';
import type { Purpose } from './tableContext';

export interface Inferred<Kind> {
  readonly tables: readonly { readonly schema: Kind; readonly outline: TableOutline }[];
  readonly curves: readonly CurveSchema[];
  /** The tables that could not be read, and were left out. */
  readonly failures: readonly Failure[];
}

/**
 * The schema of every table in the grids. One that cannot be read is left out with a warning, if its file or range has
 * another that can. Otherwise its TableError is thrown, and so is the lack of a date, unless it is a workbook's.
 * @param log takes the evidence for each schema, and what is said of the grids as a whole
 */
export function inferSchemas(
  grids: readonly NamedGrid[],
  options: Options,
  purpose: 'trades',
  log: Log,
): Inferred<TradeSchema>;
export function inferSchemas(
  grids: readonly NamedGrid[],
  options: Options,
  purpose: 'quotes' | 'vendor',
  log: Log,
): Inferred<QuoteSchema>;
export function inferSchemas(
  grids: readonly NamedGrid[],
  options: Options,
  purpose: Purpose,
  log: Log,
): Inferred<QuoteSchema | TradeSchema> {
  const found = survey(grids, options, purpose, log);
  const errors: { place: Place; error: TableError }[] = [];
  const attempt = <Result>(place: Place, work: () => Result): Result[] => {
    try {
      return [work()];
    } catch (error) {
      if (!(error instanceof TableError)) throw error;
      errors.push({ place, error });
      return [];
    }
  };

  // A table that follows another on a sheet keeps the date, the underlying and the order of day and month of the one above.
  let above: { grid: number; said: Said } | undefined;
  const laidOut = found.tables.flatMap((surveyed): LaidOut[] => {
    const context = purpose === 'trades' ? { ...surveyed, table: keepOneDay(surveyed) } : surveyed;
    const { grid } = context.place;
    const { sheet } = grids[grid];
    const sheetTitles = above?.grid !== grid && sheet ? [parseTitle(-1, [sheet.replace(/_/g, ' ')], [])] : [];
    const sections = sectionsOf(
      context.table,
      above?.grid === grid ? inherited(above.said) : {},
      sheetTitles,
      context.options.expiry !== undefined,
    );
    above = { grid, said: sections[sections.length - 1].said };
    return attempt(context.place, () => layOut(context, sections));
  });
  const uses = inferDateUses(laidOut);
  const orders = new Map<number, DateOrder | undefined>();
  let dates: string[] | undefined;
  const tables = laidOut.flatMap((table) => {
    const { place } = table.context;
    const otherDates = (): string[] => (dates ??= datesOf(laidOut));
    return attempt(place, () => {
      const { schema, order } = inferTable(table, {
        ...(uses.get(table) ?? UNUSED),
        from: table.from,
        order: orders.get(place.grid),
        otherDates,
      });
      orders.set(place.grid, order);
      return { schema, outline: outlineOf(table.context.table, schema.groups) };
    });
  });
  const curves = found.curves.flatMap(({ found: site, place }) =>
    attempt(place, () => inferCurve(site, place, tableOptions({ ...options, ...grids[place.grid].options }))).filter(
      (curve) => curve !== null,
    ),
  );

  const schemas = [...tables.map(({ schema }) => schema), ...curves];
  const readSources = new Set(tables.map(({ schema }) => sourceOf(grids, schema.place.grid)));
  const isAskedFor = ({ place, error }: (typeof errors)[number]): boolean =>
    error.need?.option === 'date' && grids[place.grid].sheet === undefined;
  const isHarmless = ({ error }: (typeof errors)[number]): boolean => error instanceof OtherMarket && tables.length > 0;
  const fatal = errors.filter(
    (each) => !isHarmless(each) && (isAskedFor(each) || !readSources.has(sourceOf(grids, each.place.grid))),
  );
  if (fatal.length > 0) throw fatal.sort((left, right) => left.place.grid - right.place.grid)[0].error;
  for (const { error } of errors) log.warn(`Left out: ${error.message}.`, null, error.need?.option);
  for (const { evidence } of schemas) evidence.forEach((remark) => log.add(remark));
  return {
    tables,
    curves,
    failures: errors.map(({ error: { message, fault, place, need } }) => ({ message, fault, place, need })),
  };
}
