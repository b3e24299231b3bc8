import { dateOfSerial } from '../../../engine/market/calendarDates';
import { isBlankOrZero, isCellError, type Cell } from '../../cells';
import { parseNumber } from '../../numbers';
import { findStamps, isSerial, parseStamp, type FoundStamp, type Stamp } from '../../values/stamps';
import type { ContractType } from '../../values/symbols';
import { cleanText, plainText } from '../../values/text';
import { listingNamedIn, parseListing, type Listing } from '../../values/underlyings';
import { parseClock, type Clock } from '../../values/clock';

/** `quote`: labelled or stamped as the quotes' date. `saved`: when the file was made. `plain`: nothing says. */
export type DateRole = 'quote' | 'saved' | 'expiry' | 'plain';

/** What a line outside the rows of options says: a title, a footer, or the line that opens an expiry's block. */
export interface Title {
  readonly row: number;
  readonly dates: readonly { readonly stamp: Stamp; readonly role: DateRole }[];
  readonly time?: Clock;
  /** Days to the expiry, printed beside it. */
  readonly days?: number;
  /** `null` where the line names several underlyings. */
  readonly listing?: Listing | null;
  /** Whether the line is nothing but the ticker of the rows under it. */
  readonly isTickerLine?: boolean;
  /** Whether the block's options settle in the afternoon (`Weeklys`, `PM`) or the morning. */
  readonly settles?: 'am' | 'pm';
  readonly type?: ContractType;
  readonly spot?: number;
  readonly forward?: number;
  readonly rate?: number;
  /** What a grid under it holds. `other` is a surface that is no quote, and `deltas` one of vols by delta. */
  readonly values?: 'vols' | 'prices' | 'deltas' | 'other';
  /** Whether a grid under it is of bids alone, or of asks alone. */
  readonly half?: 'bid' | 'ask';
}

const DAYS_AFTER = /^[\s,:-]*(?:\((\d{1,4}) ?(?:d|days?|dte)?\)|\(?(\d{1,4}) ?(?:d|days?|dte)\b)/;

/** @param isLast whether no date follows, to which a word after this one would belong */
function roleOf({ stamp, before, after }: FoundStamp, isLast: boolean): DateRole | null {
  const label =
    before
      .slice(-40)
      .replace(/[\s,:=]+$/, '')
      .split(/[,;]/)
      .at(-1) ?? '';
  if (/(?<![a-z])(ex)?div|theo|earning|last trade|copyright|©|version/.test(label)) return null;
  if (
    /\bexp(?!ort)|matur|verfall|echeance/.test(label) ||
    DAYS_AFTER.test(after) ||
    (/^\W*expir(y|ation)\W*$/.test(after) && (isLast || !/^\s*,/.test(after)))
  ) {
    return 'expiry';
  }
  if (/\b(prev|prior|yesterday|next\b|settle(ment)? date)/.test(label)) return null;
  if (stamp.form === 'month' || stamp.form === 'short') return 'plain';
  if (/as of|asof|as at/.test(label)) return 'quote';
  if (/export|generat|download|print|creat|prepar|saved|\brun\b|extract|retriev|modif/.test(label)) return 'saved';
  return stamp.clock || /date|datum|fecha|close|\bon$/.test(label) ? 'quote' : 'plain';
}

const NUMBER = "(\\d[\\d.,']*\\d|\\d)";

function labelledNumber(text: string, labels: string): number | undefined {
  const match = new RegExp(`(?:^|[,;(] ?| )(?:${labels}) ?[:=,]? ?[$]?${NUMBER}( ?%)?(?![\\d:/-])`).exec(text);
  return (match && parseNumber(match[1] + (match[2] ?? ''))) ?? undefined;
}

const isLabel = (cell: Cell | undefined): cell is string =>
  typeof cell === 'string' && /^\D*\p{L}\D*$|^\d+\p{L}+$/u.test(cell);

/** A date alone in its row opens a block, whatever header it lies under. */
function isLoneSerial(cells: readonly Cell[]): boolean {
  const filled = cells.filter((cell) => !isBlankOrZero(cell));
  return filled.length === 1 && isSerial(parseNumber(filled[0]) ?? 0);
}

/** A line's cells as one text. A row of labels above lends each to the value under it. Serial dates come out apart. */
function lineText(cells: readonly Cell[], above: readonly Cell[]): { text: string; serials: Stamp[] } {
  const labels = above.filter((cell) => !isBlankOrZero(cell));
  const hasLabelsAbove = labels.length >= 3 && labels.every(isLabel) && !isLoneSerial(cells);
  const parts: string[] = [];
  const serials: Stamp[] = [];
  cells.forEach((cell, column) => {
    if (isBlankOrZero(cell) || isCellError(cell)) return;
    const label = hasLabelsAbove && isLabel(above[column]) ? `${above[column]}: ` : '';
    const value = parseNumber(cell);
    const context = label || (parts.at(-1) ?? 'date');
    const isDate =
      value !== null && isSerial(value) && /date|as of|asof|exp|matur|datum|^\W*(spx|vix)w?\W*$/i.test(context);
    const stamp = isDate ? parseStamp(cell) : null;
    if (stamp) serials.push(stamp);
    parts.push(label + (stamp ? dateOfSerial(Number(value)) : cleanText(String(cell))));
  });
  return { text: cleanText(parts.join(', ')), serials };
}

function datesIn(text: string, serials: readonly Stamp[]): Pick<Title, 'dates' | 'days'> {
  const found = findStamps(text).map((each) => {
    const serial = serials.find((stamp) => stamp.form === 'serial' && dateOfSerial(stamp.serial) === each.stamp.text);
    return serial ? { ...each, stamp: { ...serial, clock: serial.clock ?? each.stamp.clock } } : each;
  });
  const days = found.map(({ after }) => DAYS_AFTER.exec(after)).find((match) => match !== null);
  const dates = found.flatMap((each, index) => {
    const role = roleOf(each, index === found.length - 1);
    return role ? [{ stamp: each.stamp, role }] : [];
  });
  return { dates, days: days ? Number(days[1] ?? days[2]) : undefined };
}

const CURRENCY = '(EUR|USD|GBP|JPY|CHF|AUD|CAD|NZD|XAU)';
const CURRENCY_PAIR = new RegExp(`\\b${CURRENCY}/?${CURRENCY}\\b`);

function listingIn(text: string): Listing | null | undefined {
  const named = listingNamedIn(text);
  if (named) return named === 'several' ? null : named;
  const pair = CURRENCY_PAIR.exec(text);
  if (pair) return { underlying: pair[1] + pair[2], root: null };
  const labelled =
    /(?:\b(?:[Qq]uotes? for|[Cc]hain for)|^(?:[Uu]nderlying|[Ss]ymbol|[Tt]icker)[:,]+) +([\^$.]?[A-Z]{1,5})\b/;
  const ticker = labelled.exec(text) ?? /^([\^$]?[A-Z]{1,5}) \(.+\), \d/.exec(text);
  return (ticker && parseListing(ticker[1])) ?? undefined;
}

function typeIn(plain: string): ContractType | undefined {
  const [call, put] = [/\bcalls?\b/.test(plain), /\bputs?\b/.test(plain)];
  if (call !== put) return call ? 'C' : 'P';
  return !call && /\bfutures\b/.test(plain) && !/option/.test(plain) ? 'F' : undefined;
}

/** A word with a number after it labels that number, as in `Bid: 4147.2`. */
function halfIn(plain: string): Title['half'] {
  const [bid, ask] = [/\bbids?\b(?!\W*\d)/.test(plain), /\b(ask|offer)s?\b(?!\W*\d)/.test(plain)];
  return bid === ask ? undefined : bid ? 'bid' : 'ask';
}

/** VIX's own name, and the volume in a line of the index's quote, which speak of no vols. */
const NOT_OF_VOLS = /volatility (index|s&p)|\b\d+x\d+, vol\b/g;

const GRID_WORDS: readonly (readonly [RegExp, Title['values']])[] = [
  [/\b(by|vs\.?|per|against|call|put) deltas?\b|\bdelta (vol|surface|grid|smile)/, 'deltas'],
  [/\b(local|forward) vol|\bvols? (change|error|spread)/, 'other'],
  [/\bvol(s|atilit\w+)?\b|\bivs?\b/, 'vols'],
  [/\b(variances?|delta|gamma|vega|theta|open interest|volume|errors?|residuals?)\b(?!\D{0,12}\d)/, 'other'],
  [/surface|smile/, 'vols'],
  [/\bprices\b|premi|(call|put) price/, 'prices'],
];

export function parseTitle(row: number, cells: readonly Cell[], above: readonly Cell[]): Title {
  const { text, serials } = lineText(cells, above);
  const plain = plainText(text);
  const listing = listingIn(text);
  const { dates, days } = datesIn(text, serials);
  // No part of a date may pass for a level, as the 19 of "VIX future 19 Aug 2026" would.
  const undated = findStamps(text).reduce((rest, { stamp }) => rest.replace(stamp.text, '~'), plain);
  const afterName = listing ? new RegExp(`^[^,]*, (?!(?:19|20)\\d\\d(?:,|$))${NUMBER}(?:,|$)`).exec(undated) : null;
  const settles = /weekly|quarterly|\(w\)|(?<!\d ?)\bpm\b/.test(plain)
    ? 'pm'
    : /(?<!\d ?)\bam\b/.test(plain)
      ? 'am'
      : undefined;
  const time = /^(?:quote )?time ?[:,]+ (.+)$/.exec(plain);
  return {
    row,
    dates,
    days,
    listing,
    settles,
    time: (time && parseClock(time[1])) ?? undefined,
    type: typeIn(plain),
    spot:
      labelledNumber(
        undated,
        'spot(?: price| level)?|last(?: price)?|(?:underlying|index)(?: price| level| last)?|s0',
      ) ??
      (afterName && parseNumber(afterName[1])) ??
      undefined,
    forward: labelledNumber(undated, 'forward|fwd|future'),
    rate: labelledNumber(undated, '(?:^|, )(?:interest |risk.free )?rate'),
    half: halfIn(plain),
    values: GRID_WORDS.find(([words]) => words.test(plain.replace(NOT_OF_VOLS, '')))?.[1],
  };
}

export function saysAnything(title: Title): boolean {
  return Object.entries(title).some(([key, fact]) =>
    key === 'dates' ? title.dates.length > 0 : key !== 'row' && fact !== undefined,
  );
}
