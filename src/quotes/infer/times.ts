import { DAYS_PER_YEAR } from '../../engine/curves';
import { addDays } from '../../engine/market/calendarDates';
import type { IsoDate } from '../../engine/market/types';
import { hasField } from '../apply/entries';
import { dateStamp, expiryStamp, isEveOfSettlement, momentOfStamp, readTerm, timeReader } from '../apply/times';
import type { Dating, Expiries, TableSchema } from '../schema';
import { parseClock } from '../values/clock';
import { dateOf, lacksYear, type DateOrder, type DateReading } from '../values/dates';
import type { Stamp } from '../values/stamps';
import { chooseReading, type Sighting } from './dateReading';
import type { DateUse } from './givenDate';
import { distinctStamps, headerOf, remarkOnDating, usesTitleDate, zonesOf } from './quoteDates';
import { needs, note, readerOf, type Decimals, type Observation, type TableContext } from './tableContext';
import { inferTerm } from './terms';

/** What the tables around one say of its dates. */
export interface DateSetting extends DateUse {
  readonly from: Dating['from'];
  /** The order of day and month that a table above it has settled. */
  readonly order?: DateOrder;
  /** The days of the other tables. */
  readonly otherDates: () => readonly IsoDate[];
}

const MOST_SIGHTINGS = 3000;

/** One row for each quote date, expiry and root. */
function sightingsOf(
  all: readonly Observation[],
  stampOf: (each: Observation) => Stamp | null,
  isDateFromTitle: boolean,
  yearsOf: (each: Observation) => number | null,
  given: Stamp | null,
): (Sighting & { readonly seen: Observation })[] {
  const sightings = new Map<string, Sighting & { readonly seen: Observation }>();
  let last: { date: Stamp | null; expiry: Stamp | null; root: string | null } | undefined;
  for (const seen of all) {
    const [date, expiry, { market, root }] = [stampOf(seen), expiryStamp(seen, given), seen.contract];
    if (date === last?.date && expiry === last.expiry && root === last.root) continue;
    last = { date, expiry, root };
    const key = `${date?.form === 'serial' ? date.serial : date?.text}|${expiry?.text}|${market}|${root}`;
    if (sightings.has(key)) continue;
    const years = yearsOf(seen);
    const days = years ? years * DAYS_PER_YEAR : (seen.section.said.days ?? null);
    sightings.set(key, {
      seen,
      row: seen.row,
      market,
      date,
      isDateFromTitle,
      expiry,
      symbolExpiry: seen.symbol?.expiry ?? null,
      days,
    });
    if (sightings.size === MOST_SIGHTINGS) break;
  }
  return [...sightings.values()];
}

/** Some brokers date a contract by its last trading day: its header or profile says so, or its symbol shows it. */
function inferLastTradingDays(
  context: TableContext,
  sightings: ReturnType<typeof sightingsOf>,
  reading: DateReading,
): boolean {
  const isSaid =
    /last.?trad/i.test(headerOf(context, 'expiry')) || context.table.region.profile?.hasLastTradingDays === true;
  const isShown = sightings.some(({ seen, expiry, symbolExpiry }) => {
    const date = expiry && dateOf(expiry, reading);
    if (!date || !isEveOfSettlement(seen, seen.contract, date)) return false;
    return isSaid || (symbolExpiry !== null && dateOf(symbolExpiry, reading) === addDays(date, 1));
  });
  if (isShown)
    note(context, 'Options that settle in the morning are taken to expire the day after their last trading day.');
  return isShown;
}

function datePointedTo(sightings: readonly Sighting[], reading: DateReading): IsoDate[] {
  const { expiry, days } = sightings.find((each) => each.expiry && each.days !== null) ?? {};
  const date = expiry && dateOf(expiry, reading);
  return date ? [addDays(date, -Math.round(days ?? 0))] : [];
}

/** Whether any contract is of no use without the quote date that it lacks. */
function lacksDate(
  { purpose }: TableContext,
  all: readonly Observation[],
  schema: Pick<TableSchema, 'decimals' | 'dating' | 'expiries'>,
): boolean {
  const { dating, expiries, decimals } = schema;
  const hasDateColumn = dating.from !== null && dating.from !== 'title';
  if (dating.given || (hasDateColumn && all.some((seen) => dateStamp(seen, dating.from)))) return false;
  const readTimes = timeReader(schema);
  return all.some((seen) => {
    if (seen.problem !== null) return false;
    const stamp = expiryStamp(seen, expiries.given);
    const needsDate = stamp
      ? lacksYear(stamp) || (purpose === 'quotes' && seen.contract.type !== 'F')
      : seen.symbol?.nearby;
    const times = needsDate ? readTimes(readerOf(seen, decimals), seen.contract) : null;
    return times?.date === null && times.t === null;
  });
}

/** A row whose date is blank or spoilt belongs with the others, if they all agree. */
function soleDate(all: readonly Observation[], dating: Pick<Dating, 'from' | 'zones' | 'reading'>): IsoDate | null {
  if (dating.from !== 'date' && dating.from !== 'time') return null;
  const dates = new Set(distinctStamps(all, dating.from).flatMap((stamp) => momentOfStamp(stamp, dating)?.date ?? []));
  return dates.size === 1 ? [...dates][0] : null;
}

/** How a table's quote dates, times of day and expiries are read; with the order of day and month, if anything settles it. */
export function inferTimes(
  context: TableContext,
  all: readonly Observation[],
  decimals: Decimals,
  setting: DateSetting,
): Pick<TableSchema, 'dating' | 'expiries'> & { readonly order?: DateOrder } {
  const { options, table, purpose } = context;
  const { given, only } = setting;
  const givenExpiry = options.expiry ?? null;
  const last = all[all.length - 1];
  const areDated = all.some((seen) => expiryStamp(seen, givenExpiry) ?? seen.symbol?.nearby);
  const term = inferTerm(context, all, decimals, areDated);
  if (!areDated && !term && !hasField(table.groups[0], 'expiry') && !(purpose === 'trades' && table.region.profile))
    throw needs(context, 'has no expiry or t, in a column, a symbol or a title; add one, or set expiry', 'expiry');
  const printed: Expiries = { given: givenExpiry, areDated, areLastTradingDays: false, term };

  const hasOwnTimes = term !== null && (term.isBinding || !areDated);
  const isTitleUnused = setting.from === 'title' && (given !== null || !usesTitleDate(context, last, hasOwnTimes));
  const from = isTitleUnused || (given && purpose === 'trades') ? null : setting.from;
  const stampOf = (seen: Observation): Stamp | null => (from ? dateStamp(seen, from) : given && (options.date ?? null));
  const yearsOf = (seen: Observation): number | null => readTerm(readerOf(seen, decimals), printed);
  const sightings = sightingsOf(all, stampOf, from === null || from === 'title', yearsOf, givenExpiry);
  const [reading, rival = null] = chooseReading(context, sightings, setting.order);

  const source = { from, zones: zonesOf(context), reading };
  const dating: Dating = {
    ...source,
    given,
    only,
    blank: given ? null : soleDate(all, source),
    usualTime: headerOf(context, 'bid').endsWith('1545') ? parseClock(1545) : null,
    givenTime: options.time ?? ((only && options.date?.clock) || null),
    rival,
  };
  const expiries = { ...printed, areLastTradingDays: inferLastTradingDays(context, sightings, reading) };
  if (lacksDate(context, all, { decimals, dating, expiries })) {
    if (purpose === 'trades')
      throw needs(context, 'has expiries with no year; write them in full, or set date', 'date');
    const choices = [...new Set([...datePointedTo(sightings, reading), ...setting.otherDates()])];
    const hint = choices.length === 1 ? `date=${choices[0]} if that is the day` : 'date, such as date=2023-02-15';
    throw needs(context, `has no quote date, in a column or a title; set ${hint}`, 'date', choices);
  }
  remarkOnDating(context, last, dating);
  const hasOrder = sightings.some(({ date, expiry }) => date?.form === 'numeric' || expiry?.form === 'numeric');
  return { dating, expiries, order: hasOrder ? reading.order : setting.order };
}
