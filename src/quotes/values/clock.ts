import { MINUTES_PER_DAY } from '../../engine/market/calendarDates';
import type { Cell } from '../cells';
import { parseNumber } from '../numbers';
import { ANY_PLACE, zoneOfPlace } from './cities';
import { plainText } from './text';

/** A time of day as written. With no zone it is New York's. */
export interface Clock {
  readonly minute: number;
  /** Minutes ahead of UTC, or the zone that decides them by the date; `null` where `minute` is New York time. */
  readonly offset: number | string | null;
}

/** Zones that change their clocks with New York, by the hours that they lag it. */
const HOURS_BEHIND_NEW_YORK: Readonly<Record<string, number>> = { e: 0, c: 1, m: 2, p: 3 };
const HOURS_AHEAD_OF_UTC: Readonly<Record<string, number>> = {
  ...{ z: 0, utc: 0, gmt: 0, wet: 0, bst: 1, west: 1, cet: 1, mez: 1, cest: 2, mesz: 2, eet: 2, eest: 3, msk: 3 },
  ...{ brt: -3, hkt: 8, sgt: 8, jst: 9, kst: 9, aest: 10, aedt: 11 },
};

/** `dayPart` is the Malay or the Vietnamese word for morning or afternoon. */
const TIME = new RegExp(
  [
    '(?<half>오전|오후|上午|下午|午前|午後|(?<=일 )[ap]m)? ?',
    '(?<![\\d:+])(?<hour>\\d{1,2})(?::|h| h |(?<=(?:kl[.o]|pukul) \\d\\d?)\\.)(?<minute>\\d{2})(?::\\d{2}(?:[.,]\\d+)?)?(?!\\d)',
    '(?: ?(?<meridiem>[ap](?=\\.? ?m\\b)|[πμ](?=\\.μ))\\.? ?[mμ]\\.?)?(?: uhr)?',
    '(?: (?<dayPart>ptg|pg|ch|sa)\\b)?',
    `(?: ?[([]?(?:(?<american>[ecmp])[sd]?t|(?<zone>${Object.keys(HOURS_AHEAD_OF_UTC).join('|')}))\\b)?`,
    '(?: ?(?<sign>[+−-])(?<hours>\\d{1,2})(?::?(?<minutes>\\d{2}))?(?![\\d./-]))?',
    `(?: [([]?(?:[a-z]+/)?(?<place>${ANY_PLACE})\\b)?`,
  ].join(''),
);

/** Chinese puts the zone before the time. */
const ZONE_FIRST = /((?:gmt|utc)[+−-][\d:]+) (\D{0,2}\d\d?:\d\d)/;

/** The first time of day in plain text, and the text with spaces in its place. */
export function extractClock(text: string): { clock: Clock | null; rest: string } {
  const match = TIME.exec(text.replace(ZONE_FIRST, '$2 $1'));
  if (!match?.groups) return { clock: null, rest: text };
  const { half, hour, minute, meridiem, dayPart, american, zone, sign, hours, minutes, place } = match.groups;
  if (Number(hour) > 24 || Number(minute) > 59) return { clock: null, rest: text };
  const isAfternoon = /[pμ후下後]/.test(meridiem ?? half ?? '') || dayPart === 'ptg' || dayPart === 'ch';
  const hourOfDay = meridiem || half || dayPart ? (Number(hour) % 12) + (isAfternoon ? 12 : 0) : Number(hour);
  const lag = american ? HOURS_BEHIND_NEW_YORK[american] : 0;
  const shift = sign ? (sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes ?? 0)) : 0;
  const local = (place && !american && zoneOfPlace(place)) || null;
  const offset = zone || (sign && !american) ? 60 * (zone ? HOURS_AHEAD_OF_UTC[zone] : 0) + shift : local;
  const rest = text.slice(0, match.index) + ' '.repeat(match[0].length) + text.slice(match.index + match[0].length);
  return { clock: { minute: 60 * (hourOfDay + lag) + Number(minute), offset }, rest };
}

/** The whole minutes in a fraction of a day, whose last digits are rounding. */
export function minuteOfFraction(fraction: number): number {
  return Math.floor(Math.round(fraction * MINUTES_PER_DAY * 60) / 60);
}

/** A cell that holds a time alone: `15:45`, `4pm`, Excel's fraction of a day, decimal hours (`15.75`), `1545`, `154500`, or milliseconds. */
export function parseClock(cell: Cell): Clock | null {
  const value = parseNumber(cell);
  if (value === null) {
    return typeof cell === 'string' ? extractClock(plainText(cell).replace(/^\d\d?(?= ?[ap]m)/, '$&:00')).clock : null;
  }
  if (value > 0 && value < 24) return { minute: minuteOfFraction(value < 1 ? value : value / 24), offset: null };
  if (value >= 1e6 && value < MINUTES_PER_DAY * 60_000) return { minute: Math.floor(value / 60_000), offset: null };
  const digits = value >= 70_000 && value % 100 < 60 ? Math.floor(value / 100) : value;
  const isMilitary = Number.isInteger(value) && digits >= 100 && digits < 2400 && digits % 100 < 60;
  return isMilitary ? { minute: 60 * Math.floor(digits / 100) + (digits % 100), offset: null } : null;
}

const ZONE_IN_HEADER = new RegExp(
  `(?<![a-z])(?:(?:utc|gmt) ?[+−-]\\d[\\d:]*|(?:[ecmp][sd]?t|${Object.keys(HOURS_AHEAD_OF_UTC).join('|')}|${ANY_PLACE})(?![a-z]))`,
);

/** The zone that a header such as `timestampUtc` or `Time (London)` names, as its midnight, and the header without it. */
export function extractZone(header: string): { midnight: Clock | null; rest: string } {
  const text = plainText(header.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')).replace(/(?<=[a-z])(?=utc|gmt)/, ' ');
  const [zone] = ZONE_IN_HEADER.exec(text) ?? [];
  return { midnight: zone ? extractClock(`00:00 ${zone}`).clock : null, rest: text.replace(ZONE_IN_HEADER, '') };
}
