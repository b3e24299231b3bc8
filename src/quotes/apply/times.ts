import { DAYS_PER_YEAR } from '../../engine/curves';
import {
  isMonthlyExpiry,
  isMonthlyVixExpiry,
  isTradingDay,
  settlementDate,
  vixExpiry,
} from '../../engine/market/calendar';
import { addDays, dayNumber, daysBetween, WEEKDAY, weekdayOf } from '../../engine/market/calendarDates';
import type { IsoDate, RawQuote } from '../../engine/market/types';
import type { Cell } from '../cells';
import type { Dating, Expiries, Section, TableSchema } from '../schema';
import { parseClock, type Clock } from '../values/clock';
import { dateOf, expiryOf, momentOf, momentOn, type Moment } from '../values/dates';
import { parseExpiry, parseStamp, parseTenor, type Stamp } from '../values/stamps';
import { isMissingOrZero, memoize } from '../values/text';
import type { Contract } from './contract';
import { cellAt, hasField, type Entry, type EntryReader } from './entries';

export type Times = Pick<RawQuote, 'date' | 'minute' | 'expiry' | 't'>;

export const LONGEST_YEARS = 30;
/** A number of years above this is a serial date. */
const SERIAL_SIZE = 10_000;

const isPartial = (stamp: Stamp): boolean => stamp.form === 'short' || stamp.form === 'month';

/** The row's own expiry, unless its symbol or its block spells it more fully; failing those, the user's or a title's. */
export function expiryStamp(entry: Entry, given: Stamp | null): Stamp | null {
  const { symbol, section, group } = entry;
  const printed = parseExpiry(cellAt(entry, 'expiry'));
  const fuller = symbol?.expiry ?? section.expiry;
  if (printed) return isPartial(printed) && fuller && !isPartial(fuller) ? fuller : printed;
  if (symbol?.expiry) return symbol.expiry;
  const isInBlock = section.expiry !== null && !hasField(group, 'expiry') && !symbol;
  return hasField(group, 'expiry', 'symbol') && !isInBlock ? null : (given ?? section.expiry);
}

/** The quote date as the table itself prints it. */
export function dateStamp(entry: Entry, from: Dating['from']): Stamp | null {
  return from === 'title' ? entry.section.date : from && parseStamp(cellAt(entry, from));
}

function inZone(clock: Clock | null, zone: Clock | null): Clock | null {
  return clock?.offset === null && zone ? { minute: clock.minute + zone.minute, offset: zone.offset } : clock;
}

/** New York's date and time for a stamp in the column or the title that dates the quotes. */
export function momentOfStamp(
  stamp: Stamp,
  { from, zones, reading }: Pick<Dating, 'from' | 'zones' | 'reading'>,
): Moment | null {
  const zone = from === 'date' || from === 'time' ? zones[from] : null;
  return momentOf({ ...stamp, clock: inZone(stamp.clock, zone) }, reading);
}

/** The moment of a date that has no time of its own: a time column's, the title's, or the table's usual one. */
export function momentOnDay(entry: Entry, date: IsoDate, { zones, reading, usualTime }: Dating): Moment {
  const cell = cellAt(entry, 'time') ?? null;
  const own = parseStamp(cell);
  const stamp = own ? { ...own, clock: inZone(own.clock, zones.time) } : entry.section.date;
  const stamped = stamp && momentOf(stamp, reading);
  if (stamped?.date === date && stamped.minute !== null) return stamped;
  return momentOn(date, (own ? null : inZone(parseClock(cell), zones.time)) ?? entry.section.time ?? usualTime);
}

/** Years to expiry from a column of them. Beside expiry dates a vendor's is incidental, so a bad one is no problem. */
export function readTerm(reader: EntryReader, { term, areDated }: Expiries): number | null {
  if (!term) return null;
  const tenor = parseTenor(reader.cell(term.field));
  if (tenor !== null) return tenor / DAYS_PER_YEAR;
  const isIncidental = areDated && !term.isBinding;
  const value = isIncidental ? reader.optional(term.field) : reader.number(term.field);
  const years = value === null ? null : value / term.perYear;
  if (years === null || (years >= 0 && years <= LONGEST_YEARS)) return years;
  const expected = years > SERIAL_SIZE ? 'years to expiry: it looks like a date' : `years from 0 to ${LONGEST_YEARS}`;
  if (!isIncidental) reader.refuseCell(term.field, expected);
  return null;
}

export function isVixExpiry(date: IsoDate): boolean {
  return isMonthlyVixExpiry(date) || weekdayOf(dayNumber(date)) === WEEKDAY.wednesday;
}

/** Whether a date is the eve of an option's morning settlement, when it stops trading. A symbol's bare SPX is its root. */
export function isEveOfSettlement({ symbol }: Entry, { underlying, root, type }: Contract, date: IsoDate): boolean {
  const next = addDays(date, 1);
  if ((type !== 'C' && type !== 'P' && type !== null) || !isTradingDay(next)) return false;
  if (underlying === 'VIX') return !isVixExpiry(date) && isVixExpiry(next);
  const isMorning = root === 'SPX' || (root === null && symbol !== null);
  return underlying === 'SPX' && isMorning && isMonthlyExpiry(next) && !isMonthlyExpiry(date);
}

/** The monthly VIX future that is so many in line at the close of a day. One that settled that morning has left it. */
function nearbyExpiry(date: IsoDate, place: number): IsoDate {
  const [year, month] = date.split('-').map(Number);
  const later = month - 1 + place - (vixExpiry(year, month) > date ? 1 : 0);
  return vixExpiry(year + Math.floor(later / 12), (later % 12) + 1);
}

/** Reads each entry's quote date, time of day, expiry and `t`. It remembers the few dates that a long table repeats. */
export function timeReader({
  dating,
  expiries,
}: Pick<TableSchema, 'dating' | 'expiries'>): (reader: EntryReader, contract: Contract) => Times {
  const { from, given, blank, reading, rival } = dating;
  const momentAt = memoize((stamp: Stamp) => momentOfStamp(stamp, dating));
  const wholeDate = memoize((stamp: Stamp) => dateOf(stamp, reading));
  let last: { moment: Moment; section: Section; time: Cell | undefined; minute: number | null } | undefined;

  function readMoment(reader: EntryReader): Pick<Times, 'date' | 'minute'> {
    const { entry } = reader;
    const stamp = given ? null : dateStamp(entry, from);
    const moment = given ?? (stamp && momentAt(stamp));
    if (!moment) {
      if ((from === 'date' || from === 'time') && (blank === null || !isMissingOrZero(reader.cell(from))))
        reader.refuseCell(from, 'a date');
      return { date: blank, minute: null };
    }
    // Midnight in New York, written in another zone, is a bare date.
    if (moment.minute) return moment;
    const time = reader.cell('time');
    if (last?.moment !== moment || last.section !== entry.section || last.time !== time)
      last = { moment, section: entry.section, time, minute: momentOnDay(entry, moment.date, dating).minute };
    return { date: moment.date, minute: last.minute };
  }

  function readExpiry(
    reader: EntryReader,
    contract: Contract,
    stamp: Stamp | null,
    date: IsoDate | null,
  ): IsoDate | null {
    const { symbol } = reader.entry;
    if (!stamp) return symbol?.nearby && date ? nearbyExpiry(date, symbol.nearby) : null;
    const printed = isPartial(stamp) ? expiryOf(stamp, reading, date, contract.market) : wholeDate(stamp);
    const other = rival && stamp.form === 'short' ? expiryOf(stamp, rival, date, contract.market) : null;
    if (other !== null && other !== printed) {
      const doubt = `may be ${printed ?? 'a day of the month'} or ${other}`;
      reader.refuse(`expiry in ${reader.name} is "${stamp.text}", which ${doubt}; write its day and year`);
    }
    if (printed === null) return null;
    const bySymbol = symbol?.expiry && wholeDate(symbol.expiry);
    if (
      bySymbol &&
      bySymbol !== printed &&
      Math.abs(daysBetween(settlementDate(bySymbol), settlementDate(printed))) > 1
    )
      reader.refuse(`expiry in ${reader.name} is ${printed}, but its symbol says ${bySymbol}`);
    return expiries.areLastTradingDays && isEveOfSettlement(reader.entry, contract, printed)
      ? addDays(printed, 1)
      : printed;
  }

  return (reader, contract) => {
    const { date, minute } = readMoment(reader);
    const stamp = expiryStamp(reader.entry, expiries.given);
    const expiry = readExpiry(reader, contract, stamp, date);
    const years = expiries.term?.isBinding || !stamp ? readTerm(reader, expiries) : null;
    const isBlankAsZero = years === 0 && expiry !== null && expiry !== date;
    const t = isBlankAsZero ? null : years;
    if (expiry === null && t === null) {
      if (expiries.areDated || !expiries.term) reader.refuseCell('expiry', 'a date');
      else reader.refuseCell(expiries.term.field, 'a time to expiry');
    }
    return { date, minute, expiry, t };
  };
}
