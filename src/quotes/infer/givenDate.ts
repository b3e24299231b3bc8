import { groupBy } from '../../engine/groupBy';
import { listed } from '../../engine/market/remarks';
import type { IsoDate } from '../../engine/market/types';
import { momentOfStamp } from '../apply/times';
import { NeedsOption } from '../errors';
import type { Dating } from '../schema';
import { DATE_ORDERS, momentOf, USUAL_READING, type DateReading, type Moment } from '../values/dates';
import { distinctStamps, previousClose, zonesOf } from './quoteDates';
import { warn, type FoundEntry, type TableContext } from './tableContext';

/** A table, and where it gives its own date. */
export interface DatedTable {
  readonly context: TableContext;
  readonly entries: readonly FoundEntry[];
  readonly from: Dating['from'];
}

/** What the `date` option does to a table: it stands for its date, picks one of its days, or neither. */
export type DateUse = Pick<Dating, 'given' | 'only'>;
export const UNUSED: DateUse = { given: null, only: null };

const READINGS: readonly DateReading[] = [
  ...DATE_ORDERS.map((order) => ({ ...USUAL_READING, order })),
  { ...USUAL_READING, system: 1904 },
];

/** Each day of a table as every moment that its stamp could mean, the likeliest first. When a file was saved is none. */
function ownDays({ context, entries, from }: DatedTable): Moment[][] {
  const title = entries[entries.length - 1].section.said.date;
  if (from === null || (from === 'title' && title?.role === 'saved')) return [];
  const { dateOrder: order = 'mdy', dateSystem: system = 1900 } = context.options;
  const readings = [{ ...USUAL_READING, order, system }, ...READINGS];
  const zones = zonesOf(context);
  const days = distinctStamps(entries, from).map((stamp) => {
    const stamps = stamp === title?.stamp && title.rival ? [stamp, title.rival.stamp] : [stamp];
    return stamps.flatMap((each) => readings.flatMap((reading) => momentOfStamp(each, { from, zones, reading }) ?? []));
  });
  return [
    ...groupBy(
      days.filter(({ length }) => length > 0),
      ([{ date }]) => date,
    ).values(),
  ].map(([first]) => first);
}

/** The days that the tables give, earliest first. */
export function datesOf(tables: readonly DatedTable[]): IsoDate[] {
  return [...new Set(tables.flatMap(ownDays).map(([{ date }]) => date))].sort();
}

/**
 * One `date`, given to several tables at once. It dates those that have no date. If any table has that day, it picks it.
 * It replaces the tables' own date only where there is nothing else that it could be for: they all have the same one.
 */
function shareDate(tables: readonly DatedTable[], wanted: Moment): DateUse[] {
  const days = tables.map(ownDays);
  const isWanted = (day: readonly Moment[]): boolean => day.some(({ date }) => date === wanted.date);
  const isStampedLate = (own: readonly Moment[][], { from }: DatedTable): boolean =>
    from !== 'date' && own.length === 1 && own[0].some((moment) => previousClose(moment) === wanted.date);
  const isFound = days.some((own, at) => own.some(isWanted) || isStampedLate(own, tables[at]));
  const isLacking = days.some((own) => own.length === 0);
  const dates = [...new Set(days.flat().map(([{ date }]) => date))].sort();
  if (!isFound && !isLacking && dates.length > 1 && tables[0].context.purpose === 'quotes')
    throw new NeedsOption(`date is ${wanted.date}, but the quotes are of ${listed(dates)}`, {
      option: 'date',
      choices: dates,
    });

  return tables.map((table, at): DateUse => {
    const { context, from } = table;
    const own = days[at];
    if (own.length === 0 || (own.length === 1 && isWanted(own[0]) && from === 'title'))
      return { given: wanted, only: null };
    const [[{ date }]] = own;
    if (isStampedLate(own, table) || (!isFound && !isLacking && context.purpose === 'quotes')) {
      warn(
        context,
        `The date given, ${wanted.date}, replaces the ${from === 'title' ? "title's" : "table's own"}, ${date}.`,
        'date',
      );
      return { given: wanted, only: null };
    }
    if (isFound) return { given: null, only: wanted.date };
    const why =
      context.purpose === 'quotes'
        ? 'The date given is only for the tables that have none'
        : `The market is of ${wanted.date}`;
    warn(context, `${why}, and this table keeps its own, ${listed(own.map(([day]) => day.date))}.`, 'date');
    return UNUSED;
  });
}

/** What the `date` option does to each table. A book is valued on that day, whatever its own. */
export function inferDateUses(tables: readonly DatedTable[]): Map<DatedTable, DateUse> {
  const uses = new Map<DatedTable, DateUse>();
  for (const scope of groupBy(tables, ({ context }) => context.scopeOf('date')).values()) {
    const { options, purpose } = scope[0].context;
    const wanted = options.date && momentOf(options.date, { ...USUAL_READING, system: options.dateSystem ?? 1900 });
    if (!wanted) continue;
    const shared = purpose === 'trades' ? scope.map(() => ({ given: wanted, only: null })) : shareDate(scope, wanted);
    scope.forEach((table, at) => uses.set(table, shared[at]));
  }
  return uses;
}
