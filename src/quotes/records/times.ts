import { DAYS_PER_YEAR } from '../../engine/curves';
import { settlementDate } from '../../engine/market/calendar';
import { addDays, daysBetween } from '../../engine/market/calendarDates';
import type { IsoDate } from '../../engine/market/types';
import { hasField } from '../layout/legs';
import { dateOf, expiryOf, lacksYear, type DateOrder, type DateReading } from '../values/dates';
import { parseStamp, type Stamp } from '../values/stamps';
import { memoize } from '../values/text';
import { chooseReading, type Sighting } from './dateReading';
import { cellAt, needs, rowOf, spoil, spoilCell, type Entry, type Job } from './job';
import type { NumberReader } from './numberReader';
import { dateSourceOf, isColumn, readQuoteDates, type DateSource } from './quoteDates';
import { termsOf, type Terms } from './terms';

/** How a table's dates were settled. */
export interface Dating {
  readonly isFromColumn: boolean;
  /** The order of day and month, where this table or one above it has settled it. */
  readonly order?: DateOrder;
  /** Set where the table needs a quote date and has none: the date that its days to expiry point to, if any. */
  readonly lacking?: readonly IsoDate[];
}

const isPartial = (stamp: Stamp): boolean => stamp.form === 'short' || stamp.form === 'month';

/** The row's own expiry, unless its symbol or its block spells it more fully; failing those, the option's or a title's. */
export function expiryStamp({ options }: Job, entry: Entry): Stamp | null {
  const { symbol, context, leg } = entry;
  const printed = parseStamp(cellAt(entry, 'expiry'));
  const fuller = symbol?.expiry ?? context.expiry;
  if (printed) return isPartial(printed) && fuller && !isPartial(fuller) ? fuller : printed;
  if (symbol?.expiry) return symbol.expiry;
  const isInBlock = context.expiry !== undefined && !hasField(leg, 'expiry');
  return hasField(leg, 'expiry', 'symbol') && !isInBlock ? null : (options.expiry ?? context.expiry ?? null);
}

const MOST_SIGHTINGS = 3000;

/** One row for each pair of quote date and expiry. */
function sightingsOf(job: Job, entries: readonly Entry[], source: DateSource, terms: Terms | null): Sighting[] {
  const sightings = new Map<string, Sighting>();
  let [lastDate, lastExpiry]: (Stamp | null | undefined)[] = [];
  for (const entry of entries) {
    const [date, expiry] = [source.stampOf(entry), expiryStamp(job, entry)];
    if (date === lastDate && expiry === lastExpiry) continue;
    [lastDate, lastExpiry] = [date, expiry];
    const { quote, symbol, context } = entry;
    const key = `${date?.form === 'serial' ? date.serial : date?.text}|${expiry?.text}|${quote.market}`;
    if (sightings.has(key)) continue;
    const years = terms?.yearsOf(entry);
    sightings.set(key, {
      row: quote.source.row,
      market: quote.market,
      date,
      isDateFromTitle: !isColumn(source.kind),
      expiry,
      symbolExpiry: symbol?.expiry ?? null,
      days: years ? years * DAYS_PER_YEAR : (context.days ?? null),
    });
    if (sightings.size === MOST_SIGHTINGS) break;
  }
  return [...sightings.values()];
}

/** Sets each entry's expiry and `t`, and returns whether any is of no use without a quote date. */
function readExpiries(
  job: Job,
  entries: readonly Entry[],
  reading: DateReading,
  terms: Terms | null,
  hasExpiries: boolean,
): boolean {
  const wholeDate = memoize((stamp: Stamp) => dateOf(stamp, reading));
  let lacksDate = false;
  for (const entry of entries) {
    const { quote, symbol } = entry;
    const stamp = expiryStamp(job, entry);
    quote.expiry = stamp && (isPartial(stamp) ? expiryOf(stamp, reading, quote.date, quote.market) : wholeDate(stamp));
    const years = terms && (terms.isBinding || !stamp) ? terms.yearsOf(entry) : null;
    const isBlankAsZero = years === 0 && quote.expiry !== null && quote.expiry !== quote.date;
    quote.t = isBlankAsZero ? null : years;
    if (quote.t === null && quote.date === null && quote.problem === null && stamp) {
      lacksDate ||= lacksYear(stamp) || (job.purpose === 'quotes' && quote.type !== 'F');
    }
    if (quote.expiry === null && quote.t === null) {
      if (hasExpiries || !terms) spoilCell(entry, 'expiry', 'a date');
      else spoilCell(entry, terms.field, 'a time to expiry');
    }
    const bySymbol = symbol?.expiry && wholeDate(symbol.expiry);
    if (!bySymbol || !quote.expiry || bySymbol === quote.expiry) continue;
    if (Math.abs(daysBetween(settlementDate(bySymbol), settlementDate(quote.expiry))) > 1) {
      spoil(entry, `expiry in ${rowOf(entry)} is ${quote.expiry}, but its symbol says ${bySymbol}`);
    }
  }
  return lacksDate;
}

function spoilDoubtfulExpiries(job: Job, entries: readonly Entry[], rival: DateReading): void {
  for (const entry of entries) {
    const { date, expiry, market } = entry.quote;
    const stamp = expiryStamp(job, entry);
    const other = stamp?.form === 'short' ? expiryOf(stamp, rival, date, market) : null;
    if (other === null || other === expiry) continue;
    const doubt = `may be ${expiry ?? 'a day of the month'} or ${other}`;
    spoil(entry, `expiry in ${rowOf(entry)} is "${stamp?.text}", which ${doubt}; write its day and year`);
  }
}

function datePointedTo(sightings: readonly Sighting[], reading: DateReading): IsoDate[] {
  const { expiry, days } = sightings.find((each) => each.expiry && each.days !== null) ?? {};
  const date = expiry && dateOf(expiry, reading);
  return date ? [addDays(date, -Math.round(days ?? 0))] : [];
}

/** Each entry's quote date, time of day, expiry and `t`. */
export function readTimes(job: Job, entries: readonly Entry[], read: NumberReader, earlier?: DateOrder): Dating {
  const hasExpiries = entries.some((entry) => expiryStamp(job, entry) !== null);
  const terms = termsOf(job, entries, read, hasExpiries);
  if (!hasExpiries && !terms && !hasField(job.table.legs[0], 'expiry')) {
    throw needs(job, 'has no expiry or t, in a column, a symbol or a title; add one, or set expiry', 'expiry');
  }
  const source = dateSourceOf(job, entries, terms !== null && (terms.isBinding || !hasExpiries));
  const sightings = sightingsOf(job, entries, source, terms);
  const [reading, rival] = chooseReading(job, sightings, earlier);
  readQuoteDates(job, entries, source, reading);
  const lacksDate = readExpiries(job, entries, reading, terms, hasExpiries);
  if (rival) spoilDoubtfulExpiries(job, entries, rival);
  const hasOrder = sightings.some(({ date, expiry }) => date?.form === 'numeric' || expiry?.form === 'numeric');
  return {
    isFromColumn: isColumn(source.kind),
    order: hasOrder ? reading.order : earlier,
    lacking: lacksDate ? datePointedTo(sightings, reading) : undefined,
  };
}
