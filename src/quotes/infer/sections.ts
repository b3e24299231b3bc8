import { cellOf, hasField } from '../apply/entries';
import type { Cell } from '../cells';
import { TERM_FIELDS } from '../fields';
import { runsOf, type Section } from '../schema';
import { expiryOf, possibleDates, USUAL_READING } from '../values/dates';
import { parseExpiry, type Stamp } from '../values/stamps';
import { parseSymbol } from '../values/symbols';
import type { Table } from './layout/tables';
import type { DateRole, Title } from './layout/titles';

export interface TitleDate {
  readonly stamp: Stamp;
  readonly role: DateRole;
  /** -1 for a sheet's name. */
  readonly row: number;
  /** Another day that the lines around it give with as much right. */
  readonly rival?: TitleDate;
}

/** What the lines above a row say of it. */
export interface Said extends Omit<Title, 'row' | 'dates'> {
  readonly date?: TitleDate;
  readonly expiry?: Stamp;
}

/** A section, with all that its titles say, of which the schema keeps what bears on reading it. */
export interface FoundSection extends Section {
  readonly said: Said;
}

/** What still holds for the next table on a sheet, unless its own titles say otherwise. */
export function inherited({ date, time, listing, spot, rate }: Said): Said {
  return { date, time, listing: listing && { ...listing, root: null }, spot, rate };
}

/** Whether a title's date is the expiry that a row prints, however each is spelled. */
function isSameDay(stamp: Stamp, printed: Stamp): boolean {
  return possibleDates(stamp).some(
    (date) => possibleDates(printed).includes(date) || expiryOf(printed, USUAL_READING, date, 'SPX') === date,
  );
}

function printedExpiry({ groups: [group] }: Table, cells: readonly Cell[]): Stamp | null {
  return parseExpiry(cellOf(group, cells, 'expiry')) ?? parseSymbol(cellOf(group, cells, 'symbol'))?.expiry ?? null;
}

/**
 * Gives each unlabelled date its part. In a table with no expiries of its own the last one is the expiry. Elsewhere one
 * is the expiry if the next row agrees, and otherwise the quote date.
 */
function datesOf(titles: readonly Title[], table: Table, next: readonly Cell[], hasExpiry: boolean): TitleDate[] {
  const dates = titles.flatMap(({ row, dates }) => dates.map((date) => ({ ...date, row })));
  const printed = printedExpiry(table, next);
  const lacksExpiry = !hasExpiry && !hasField(table.groups[0], 'expiry', 'symbol', ...TERM_FIELDS);
  const chosen = dates.some(({ role }) => role === 'expiry')
    ? undefined
    : dates.findLast(({ role }) => role === 'plain');
  const isBlock = ({ row }: TitleDate): boolean => row > table.region.row && printed === null;
  return dates.flatMap((date) => {
    if (date.role !== 'plain') return [date];
    const isExpiry = printed ? isSameDay(date.stamp, printed) : date === chosen && (lacksExpiry || isBlock(date));
    if (isExpiry) return [{ ...date, role: 'expiry' as const }];
    return possibleDates(date.stamp).length > 0 ? [date] : [];
  });
}

const TRUST: readonly DateRole[] = ['quote', 'plain', 'saved'];

function mostTrusted(dates: readonly TitleDate[]): TitleDate | undefined {
  const chosen = TRUST.map((role) => dates.findLast((date) => date.role === role)).find((date) => date !== undefined);
  if (!chosen) return undefined;
  const isRival = ({ role, row, stamp }: TitleDate): boolean =>
    role === chosen.role && row >= 0 && possibleDates(stamp).length > 0 && !isSameDay(stamp, chosen.stamp);
  return { ...chosen, rival: dates.find(isRival) };
}

/** A panel of levels (`SPX 4150` over `VIX 18.2`) names no underlying for the table, and gives it no spot. */
function withoutPanel(titles: readonly Title[]): readonly Title[] {
  const isLevel = ({ listing, spot }: Title): boolean => Boolean(listing) && spot !== undefined;
  const last = titles.findLast((title) => title.listing && !isLevel(title) && title.row >= 0);
  const names = new Set(titles.flatMap(({ listing, row }) => (listing && row >= 0 ? listing.underlying : [])));
  if (names.size < 2) return titles;
  return titles.map((title) =>
    isLevel(title) && title.listing?.underlying !== last?.listing?.underlying
      ? { ...title, listing: last ? undefined : null, spot: undefined }
      : title,
  );
}

function applyTitles(before: Said, titles: readonly Title[], dates: readonly TitleDate[], isInBody: boolean): Said {
  const expiry = dates.findLast(({ role }) => role === 'expiry');
  const said = <Key extends keyof Title>(key: Key): Title[Key] | undefined =>
    titles.findLast((title) => title[key] !== undefined)?.[key];
  const listing = said('listing');
  const isSameUnderlying = listing === undefined || listing?.underlying === before.listing?.underlying;
  const block = expiry ? {} : before;
  // In a run of expiries' lines, those before the last have no rows: they are folded away, and no new quote date.
  const date = mostTrusted(expiry && isInBody && before.date ? dates.filter(({ role }) => role !== 'plain') : dates);
  return {
    date: date?.role === 'saved' ? (before.date ?? date) : (date ?? before.date),
    time: said('time') ?? before.time,
    listing: listing === undefined ? before.listing : listing,
    isTickerLine: listing === undefined ? before.isTickerLine : said('isTickerLine'),
    spot: said('spot') ?? (isSameUnderlying ? before.spot : undefined),
    rate: said('rate') ?? before.rate,
    type: said('type') ?? before.type,
    values: said('values') ?? before.values,
    half: said('half') ?? before.half,
    expiry: expiry?.stamp ?? before.expiry,
    days: said('days') ?? block.days,
    settles: said('settles') ?? block.settles,
    forward: said('forward') ?? block.forward,
  };
}

function sectionOf(rows: readonly number[], said: Said): FoundSection {
  return {
    rows: runsOf(rows),
    underlying: { by: 'nothing' },
    type: null,
    date: said.date?.stamp ?? null,
    time: said.time ?? null,
    expiry: said.expiry ?? null,
    settles: said.settles ?? null,
    spot: said.spot ?? null,
    forward: said.forward ?? null,
    levelsOf: [],
    rate: said.rate ?? null,
    half: said.half ?? null,
    said,
  };
}

/**
 * The rows that count, parted wherever lines among them say something new. A footer may give the date, where nothing above does.
 * @param hasExpiry whether an option gives the expiry, so that no title has to
 */
export function sectionsOf(
  table: Table,
  start: Said,
  sheetTitles: readonly Title[],
  hasExpiry: boolean,
): FoundSection[] {
  const { grid, rows } = table;
  const titles = [...sheetTitles, ...table.titles];
  const footers = titles.filter(({ row }) => row > rows.counted[rows.counted.length - 1]);
  const footerDates = footers.flatMap(({ row, dates }) => dates.map((date) => ({ ...date, row })));
  const footerDate = mostTrusted(footerDates.filter(({ role }) => role !== 'plain'));
  const parts: { rows: number[]; said: Said }[] = [{ rows: [], said: { ...start, date: start.date ?? footerDate } }];
  let next = 0;
  for (const row of rows.counted) {
    const first = next;
    while (next < titles.length && titles[next].row <= row) next++;
    if (next > first) {
      const lines = withoutPanel(titles.slice(first, next));
      const isInBody = lines[0].row > table.region.row && printedExpiry(table, grid[row]) === null;
      const said = applyTitles(
        parts[parts.length - 1].said,
        lines,
        datesOf(lines, table, grid[row], hasExpiry),
        isInBody,
      );
      parts.push({ rows: [], said });
    }
    parts[parts.length - 1].rows.push(row);
  }
  return parts.filter((part) => part.rows.length > 0).map((part) => sectionOf(part.rows, part.said));
}
