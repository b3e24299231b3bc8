import { isTradingDay, OPEN_MINUTE, tradingDayOnOrBefore } from '../../engine/market/calendar';
import { addDays, formatMinute } from '../../engine/market/calendarDates';
import type { IsoDate } from '../../engine/market/types';
import { cellAt, hasField } from '../apply/entries';
import { dateStamp, momentOfStamp, momentOnDay } from '../apply/times';
import type { Dating } from '../schema';
import { extractZone } from '../values/clock';
import { possibleDates, type Moment } from '../values/dates';
import type { Stamp } from '../values/stamps';
import { needs, note, warn, type FoundEntry, type TableContext } from './tableContext';

export const headerOf = ({ table }: TableContext, field: 'date' | 'time' | 'bid' | 'expiry'): string =>
  table.groups[0].columns[field]?.header ?? '';

/** A header such as `timestamp_utc` or `Time (CT)` gives the zone of the times under it. */
export function zonesOf(context: TableContext): Dating['zones'] {
  const [date, time] = (['date', 'time'] as const).map((field) => extractZone(headerOf(context, field)).midnight);
  return { date, time };
}

export function distinctStamps(entries: readonly FoundEntry[], from: Dating['from']): Stamp[] {
  const stamps = new Set<Stamp | null>();
  for (const entry of entries) stamps.add(dateStamp(entry, from));
  return [...stamps].filter((stamp) => stamp !== null);
}

/** Below this share of distinct options, the rows are a history. */
const MOSTLY_DISTINCT = 0.75;

/** Stamps over several days, on options that each appear once, are the times of last trades and not of the quotes. */
function stampsDateTheQuotes(entries: readonly FoundEntry[], from: 'date' | 'time'): boolean {
  if (2 * entries.filter((entry) => dateStamp(entry, from)).length <= entries.length) return false;
  const days = distinctStamps(entries, from).map((stamp) => JSON.stringify({ ...stamp, clock: null, text: '' }));
  if (new Set(days).size === 1) return true;
  const keyOf = (entry: FoundEntry): string =>
    [
      entry.group.start,
      ...(['symbol', 'root', 'strike', 'type', 'expiry'] as const).map((field) => cellAt(entry, field)),
    ].join();
  return new Set(entries.map(keyOf)).size < MOSTLY_DISTINCT * entries.length;
}

/** Where the table itself gives its quote date. A book is never valued on the day that its trades were struck. */
export function inferDateSource(context: TableContext, entries: readonly FoundEntry[]): Dating['from'] {
  const {
    groups: [group],
    titles,
  } = context.table;
  const title = entries[entries.length - 1].section.said.date;
  const isBook = context.purpose === 'trades';
  const isOfTrades = /trad/i.test(headerOf(context, 'date'));
  if (hasField(group, 'date') && !(isBook && isOfTrades)) {
    const mayBeLastTrades = isOfTrades && entries.some((entry) => dateStamp(entry, 'date')?.clock);
    const hasBidTimes =
      mayBeLastTrades && /bid|quote/i.test(headerOf(context, 'time')) && stampsDateTheQuotes(entries, 'time');
    if (!mayBeLastTrades || (!hasBidTimes && stampsDateTheQuotes(entries, 'date'))) return 'date';
  }
  const isTitled = title?.role === 'quote' && (title.row < 0 || titles.some(({ row }) => row === title.row));
  if (hasField(group, 'time') && !isBook && !isTitled && stampsDateTheQuotes(entries, 'time')) return 'time';
  return title ? 'title' : null;
}

/**
 * Whether a title's date is to be used. When a file was saved matters only to quotes that need a date.
 * @param hasOwnTimes whether the table gives `t`, and so needs no date
 */
export function usesTitleDate(context: TableContext, { section }: FoundEntry, hasOwnTimes: boolean): boolean {
  const title = section.said.date;
  const needsDate = !hasOwnTimes && context.purpose === 'quotes';
  if (!title?.rival || !needsDate) return title?.role !== 'saved' || needsDate;
  const both = [title.rival, title];
  const places = both.map(({ stamp, row }) => `"${stamp.text}" in row ${row + 1}`).join(' and ');
  const choices = both.flatMap(({ stamp }) => possibleDates(stamp));
  throw needs(context, `has two dates that could be the quotes', ${places}; set date`, 'date', choices);
}

/** The day whose closing quotes a download would hold, if it is stamped on a closed day or before the open. */
export function previousClose({ date, minute }: Moment): IsoDate | null {
  const isShut = !isTradingDay(date) || (minute !== null && minute < OPEN_MINUTE);
  return isShut ? tradingDayOnOrBefore(addDays(date, -1)) : null;
}

function remarkOnTitle(context: TableContext, { section: { said } }: FoundEntry, moment: Moment): void {
  const { date, minute } = moment;
  const row = said.date?.row ?? -1;
  note(context, `The quote date, ${date}, is from ${row < 0 ? "the sheet's name" : `row ${row + 1}`}.`, 'date');
  if (context.purpose !== 'quotes' && said.date?.role !== 'saved') return;
  const close = previousClose(moment);
  const cause = isTradingDay(date)
    ? `The stamp, ${formatMinute(minute ?? 0)}, is before the open.`
    : `The exchange was closed on ${date}.`;
  if (close) warn(context, `${cause} If the quotes are of the close before, set date=${close}.`, 'date');
  else if (said.date?.role === 'saved')
    warn(context, `${date} is when the file was saved. Set date if the quotes are older.`, 'date');
}

/** A word in brackets that is no zone of ours and no pattern such as `hh:mm` may be another zone. */
function warnOfUnknownZone(context: TableContext, { zones }: Dating): void {
  const header = headerOf(context, 'time');
  const label = /[([]([\p{L} /_]+)[)\]]\s*$/u.exec(header)?.[1];
  if (!label || zones.time || /^[ymdhs /_]+$|unix|epoch|hours/i.test(label)) return;
  warn(context, `Times under ${header} are taken as New York's. Set time if they are not.`, 'time');
}

export function remarkOnDating(context: TableContext, last: FoundEntry, dating: Dating): void {
  if (context.purpose !== 'trades' && !context.options.time) warnOfUnknownZone(context, dating);
  const stamp = dating.given ? null : dateStamp(last, dating.from);
  const own = stamp && momentOfStamp(stamp, dating);
  if (!own) return;
  const timed = own.minute ? own : momentOnDay(last, own.date, dating);
  if (timed.date !== own.date && !context.options.date)
    warn(
      context,
      `At the time given on ${own.date}, it was ${timed.date} in New York. Set date and time if that day is meant.`,
      'date',
    );
  if (dating.from === 'title') remarkOnTitle(context, last, { date: own.date, minute: timed.minute });
}
