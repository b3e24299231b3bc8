import { dateOfDay, MINUTES_PER_DAY } from '../../engine/market/calendarDates';
import type { Cell } from '../cells';
import { parseNumber } from '../numbers';
import { extractClock, minuteOfFraction, type Clock } from './clock';
import { englishMonth, monthInAnyLanguage } from './months';
import { memoize, plainText } from './text';

/** A date as written, before the order of day and month, the date system or a missing part is settled. */
export type Written =
  | { readonly form: 'full'; readonly year: number; readonly month: number; readonly day: number }
  /** `03/04/2023`. `last` has two digits or four. */
  | { readonly form: 'numeric'; readonly first: number; readonly second: number; readonly last: number }
  | { readonly form: 'serial'; readonly serial: number }
  /** `March 2023`, or a future's `H3`, whose year has one digit. */
  | { readonly form: 'month'; readonly year: number; readonly month: number }
  /** `Mar 24`: a day of March, or March 2024. */
  | { readonly form: 'short'; readonly month: number; readonly number: number; readonly mayBeYear: boolean };

export type Stamp = Written & { readonly clock: Clock | null; readonly text: string };

/** A stamp, with the plain text on either side of it. */
export interface FoundStamp {
  readonly stamp: Stamp;
  readonly before: string;
  readonly after: string;
}

/** Excel's serial numbers from 1982 to 2091. */
export const isSerial = (value: number): boolean => value >= 30_000 && value < 70_000;

export function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 80 ? 2000 : 1900);
}

function full(year: string, month: number | null, day: string): Written | null {
  if (month === null || month < 1 || month > 12 || Number(day) < 1 || Number(day) > 31) return null;
  return { form: 'full', year: fullYear(Number(year)), month, day: Number(day) };
}

function wholeMonth(year: string, month: number | null): Written | null {
  return month === null || month < 1 || month > 12 ? null : { form: 'month', year: fullYear(Number(year)), month };
}

function short(word: string, number: string, mayBeYear: boolean): Written | null {
  const month = englishMonth(word);
  return month === null ? null : { form: 'short', month, number: Number(number), mayBeYear };
}

const YEAR = '((?:19|20)\\d\\d)';
const ANY_YEAR = "['’]?((?:19|20)\\d\\d|\\d\\d)(?!\\d|\\.\\d)";
const DAY = '(\\d{1,2})(?:st|nd|rd|th|er|\\.)?';
const MONTH = '(?<!\\p{L})(\\p{L}{3,12})\\.?';
const GAP = "[\\s,/-]{0,4}(?:del? |d[’']|of )?";
const START = '(?<![\\d.])';
/** The 7 of `7, Feb 15, 2023` is the cell before a date, and no day of February 2015. */
const NOT_BEFORE_DATE = `(?!\\d+, \\p{L}+\\.? \\d{1,2},? (?:19|20)\\d\\d)`;

type Pattern = readonly [RegExp, (parts: string[]) => Written | null];
const pattern = (source: string, read: Pattern[1]): Pattern => [new RegExp(source, 'gu'), read];

const WHOLE_DATES: readonly Pattern[] = [
  pattern(`${START}${YEAR} ?[-/._년年] ?(\\d{1,2}) ?[-/._월月] ?(\\d{1,2})(?!\\d)`, ([y, m, d]) =>
    full(y, Number(m), d),
  ),
  pattern(`${START}(\\d{1,2})([-/]|\\. ?)(\\d{1,2})\\2${ANY_YEAR}`, ([first, , second, last]) => ({
    form: 'numeric',
    first: Number(first),
    second: Number(second),
    last: Number(last),
  })),
  pattern(`${START}${NOT_BEFORE_DATE}${DAY}${GAP}${MONTH}${GAP}${ANY_YEAR}`, ([d, m, y]) =>
    full(y, monthInAnyLanguage(m), d),
  ),
  pattern(`${MONTH}${GAP}${DAY}(?!\\d)[\\s,/-]{0,20}${ANY_YEAR}`, ([m, d, y]) => full(y, monthInAnyLanguage(m), d)),
  pattern(`${START}${YEAR}\\.?${GAP}${MONTH}${GAP}(\\d{1,2})(?!\\d)`, ([y, m, d]) => full(y, monthInAnyLanguage(m), d)),
  pattern(`${START}${YEAR}(\\d\\d)(\\d\\d)(?!\\d)`, ([y, m, d]) => full(y, Number(m), d)),
];

const PARTIAL_DATES: readonly Pattern[] = [
  pattern(`${MONTH}${GAP}(?:${YEAR}|['’](\\d\\d))(?!\\d)`, ([m, long, two]) =>
    wholeMonth(long ?? two, englishMonth(m)),
  ),
  pattern(`^${YEAR}[-/](\\d\\d)$`, ([y, m]) => wholeMonth(y, Number(m))),
  pattern(`${MONTH}${GAP}(\\d{1,2})(?!\\d|\\.\\d)`, ([m, number]) => short(m, number, number.length === 2)),
  pattern(`${START}${DAY}${GAP}${MONTH}(?!\\p{L})`, ([day, m]) => short(m, day, false)),
];

/** The time in `20230215T154500` or `20230215-154500`. */
const COMPACT_TIME = /(?<=\b\d{8})[t;_ -]([01]\d|2[0-3])([0-5]\d)([0-5]\d)(?!\d)/;

function search(text: string, patterns: readonly Pattern[], clock: Clock | null): FoundStamp[] {
  let rest = text;
  const found: { written: Written; start: number; end: number }[] = [];
  for (const [expression, read] of patterns) {
    expression.lastIndex = 0;
    for (let match = expression.exec(rest); match; match = expression.exec(rest)) {
      const written = read(match.slice(1));
      const [start, end] = [match.index, match.index + match[0].length];
      expression.lastIndex = written ? end : start + 1;
      if (!written) continue;
      found.push({ written, start, end });
      rest = rest.slice(0, start) + '~'.repeat(end - start) + rest.slice(end);
    }
  }
  found.sort((left, right) => left.start - right.start);
  return found.map(({ written, start, end }, index) => ({
    stamp: { ...written, clock, text: text.slice(start, end) },
    before: text.slice(found[index - 1]?.end ?? 0, start),
    after: text.slice(end, found[index + 1]?.start),
  }));
}

/** The dates in a line of text, in order, each with the line's time of day. Partial ones count if there is no other. */
export function findStamps(line: string): FoundStamp[] {
  if (!/\d/.test(line)) return [];
  const { clock, rest } = extractClock(plainText(line).replace(COMPACT_TIME, ' $1:$2:$3'));
  const whole = search(rest, WHOLE_DATES, clock);
  return whole.length > 0 ? whole : search(rest, PARTIAL_DATES, clock);
}

/** Seconds since 1970, or their thousandths, millionths or billionths. Midnight in UTC is a bare date. */
function epochStamp(value: number): Stamp | null {
  const seconds = [1, 1e3, 1e6, 1e9].map((unit) => value / unit).find((each) => each >= 6e8 && each < 4e9);
  if (seconds === undefined) return null;
  const minutes = Math.floor(Math.round(seconds) / 60);
  const minute = minutes % MINUTES_PER_DAY;
  const date = dateOfDay(Math.floor(minutes / MINUTES_PER_DAY));
  const [year, month, day] = date.split('-').map(Number);
  return { form: 'full', year, month, day, clock: minute === 0 ? null : { minute, offset: 0 }, text: date };
}

function numberStamp(value: number): Stamp | null {
  const text = String(value);
  if (isSerial(value)) {
    const minute = minuteOfFraction(value % 1);
    const serial = Math.floor(value) + Math.floor(minute / MINUTES_PER_DAY);
    return { form: 'serial', serial, clock: minute % MINUTES_PER_DAY === 0 ? null : { minute, offset: null }, text };
  }
  const month = /^(20\d\d)(0[1-9]|1[0-2])$/.exec(text);
  // 202609 is no day of 2020, as 200918 is; 201109 may be, and is taken so.
  if (month && Number(text.slice(2, 4)) > 12) return textStamp(`${month[1]}-${month[2]}`);
  const digits = /^(\d{8})(?:(\d\d)(\d\d)(?:\d\d)?)?$/.exec(text) ?? /^([0-4]\d[01]\d[0-3]\d)$/.exec(text);
  const spelled = digits && `${digits[1].padStart(8, '20')} ${digits[2] ?? '00'}:${digits[3] ?? '00'}`;
  return (spelled && textStamp(spelled)) || epochStamp(value);
}

function textStamp(text: string): Stamp | null {
  const stamp = findStamps(text)[0]?.stamp;
  if (!stamp) return null;
  return stamp.clock?.minute === 0 ? { ...stamp, clock: null } : stamp;
}

/** A cell as a date, with its time of day if it has one. Midnight counts as none. */
export const parseStamp = memoize((cell: Cell | undefined): Stamp | null => {
  const value = parseNumber(cell);
  if (value !== null) return numberStamp(value);
  return typeof cell === 'string' ? textStamp(cell) : null;
});

const FUTURE_MONTHS = 'FGHJKMNQUVXZ';

/** A contract month by its letter and the last digits of its year. */
export function monthOfCode(letter: string, digits: string, text: string): Stamp {
  const year = digits.length === 1 ? Number(digits) : fullYear(Number(digits));
  return { form: 'month', year, month: FUTURE_MONTHS.indexOf(letter.toUpperCase()) + 1, clock: null, text };
}

/** A cell of a column of expiries, where `U6` and `Okt 24` can be nothing else. */
export const parseExpiry = memoize((cell: Cell | undefined): Stamp | null => {
  const stamp = parseStamp(cell);
  if (stamp || typeof cell !== 'string') return stamp;
  const text = plainText(cell);
  const code = /^([fghjkmnquvxz])(\d\d?|20\d\d)$/.exec(text);
  if (code) return monthOfCode(code[1], code[2], text);
  const [, word, digits] = /^(\p{L}{3,12})\.?[ /-]?['’]?(\d\d|20\d\d)$/u.exec(text) ?? [];
  const month = word ? monthInAnyLanguage(word) : null;
  // Other languages write the day before its month, so the number is the year.
  return month === null ? null : { form: 'month', year: fullYear(Number(digits)), month, clock: null, text };
});

/** `1M`, `30 days`, `2Y` or `6 Mo`, in calendar days. A month is a twelfth of 365. */
export function parseTenor(cell: Cell | undefined): number | null {
  const match =
    typeof cell === 'string' &&
    /^(\d{1,5}(?:\.\d+)?) ?(?:(d)(?:ays?|te)?|(w)(?:ks?|eeks?)?|(m)(?:os?|ths?|onths?)?|y(?:rs?|ears?)?)$/i.exec(
      cell.trim(),
    );
  if (!match) return null;
  return Number(match[1]) * (match[2] ? 1 : match[3] ? 7 : match[4] ? 365 / 12 : 365);
}
