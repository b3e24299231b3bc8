import { InputError } from '../../engine/errors';
import {
  CLOSE_MINUTE,
  isMonthlyExpiry,
  MINUTES_PER_YEAR,
  settlementOf,
  vixExpiry,
  yearsToSettlement,
} from '../../engine/market/calendar';
import {
  dateOfSerial,
  formatMinute,
  MINUTES_PER_DAY,
  serialOfDate,
  utcMinutes,
} from '../../engine/market/calendarDates';
import type { Series } from '../../engine/market/contracts';
import type { Cell } from '../../quotes/cells';
import { momentOn, possibleDates, type Moment } from '../../quotes/values/dates';
import { isSerial, parseStamp } from '../../quotes/values/stamps';
import { listingOfRoot } from '../../quotes/values/underlyings';
import { broadcast } from '../arguments/broadcast';
import { numberOperand, optional, wholeNumber, type Operand } from '../arguments/operands';
import { readChoice } from '../arguments/options';
import { refusal } from '../arguments/ranges';
import type { FunctionDeclaration } from '../declaration';

const MILLISECONDS_PER_MINUTE = 60_000;

/** A serial number keeps its seconds, so that the time from NOW() runs down smoothly. */
function readMoment(name: string, cell: Cell): Moment {
  if (typeof cell === 'number' && isSerial(cell)) {
    const minute = Math.round((cell % 1) * MINUTES_PER_DAY * MILLISECONDS_PER_MINUTE) / MILLISECONDS_PER_MINUTE;
    return { date: dateOfSerial(cell), minute: minute === 0 ? null : minute };
  }
  const stamp = parseStamp(cell);
  const dates = stamp ? possibleDates(stamp) : [];
  if (stamp && dates.length === 1) return momentOn(dates[0], stamp.clock);
  throw refusal(
    name,
    cell,
    dates.length > 1 ? `written as ${dates.join(' or ')}` : 'a date, or text such as 2023-02-15',
  );
}

function dateOperand(name: string, help: string): Operand<Moment> {
  return { name, help, zeroIsBlank: true, read: (cell) => readMoment(name, cell) };
}

const FROM = dateOperand('from', 'A date, which means 16:00 in New York, or a date with a New York time.');
const EXPIRY = dateOperand('expiry', 'The expiry date.');
const ROOT = optional<Series>({
  name: 'root',
  help: 'SPX or VIX, which settle at 09:30, or SPXW, at 16:00 (13:00 on a half day). Needed on a third Friday; otherwise SPXW.',
  zeroIsBlank: true,
  read: (cell) => listingOfRoot(readChoice('root', cell, ['SPX', 'SPXW', 'VIX', 'VIXW', 'SPXPM'])),
});

function years(from: Moment, expiry: Moment, series: Series | undefined): number {
  const statedMinute = series ? null : expiry.minute;
  if (!series && statedMinute === null && isMonthlyExpiry(expiry.date)) {
    throw new InputError(`root is needed for ${expiry.date}, a monthly expiry: SPX settles at 09:30 and SPXW at 16:00`);
  }
  const listing = series ?? listingOfRoot('SPXW');
  const settlement = settlementOf(expiry.date, listing);
  const [start, end] = [from.minute ?? CLOSE_MINUTE, statedMinute ?? settlement.minute];
  const t =
    statedMinute === null
      ? yearsToSettlement({ date: from.date, minute: start }, expiry.date, listing)
      : (utcMinutes(settlement.date, end) - utcMinutes(from.date, start)) / MINUTES_PER_YEAR;
  if (t >= 0) return t;
  throw new InputError(
    `expiry settles on ${settlement.date} at ${formatMinute(end)}; it must not be before from, which is ${from.date} at ${formatMinute(start)}`,
  );
}

const YEAR = { ...numberOperand('year', 'The year, in four digits.', wholeNumber(1990, 2199)), zeroIsBlank: true };
const MONTH = numberOperand('month', 'The month, from 1 to 12.', wholeNumber(1, 12));

export const CALENDAR_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'YEARS',
    category: 'Quotes',
    summary: 'Years to the settlement of an SPX, SPXW or VIX option, as the t of the pricing functions.',
    remarks:
      'The minutes that really pass, across a change of the clocks too, over 525,600. An old Saturday expiry settles on ' +
      'the trading day before. Serial dates are those of the 1900 date system: add 1462 in a 1904 workbook.',
    parameters: [FROM, EXPIRY, ROOT],
    example: () => ['2026-01-14', '2026-03-20', 'SPX'],
    evaluate: (args) => broadcast([FROM, EXPIRY, ROOT], args, years),
  },
  {
    name: 'VIX_EXPIRY',
    category: 'Quotes',
    summary: "The month's standard VIX expiry, as an Excel date.",
    remarks:
      "The Wednesday 30 days before the next month's third Friday, or the trading day before that Wednesday if either " +
      'day is an exchange holiday.',
    parameters: [YEAR, MONTH],
    givesDates: true,
    example: () => [2026, 3],
    evaluate: (args) => broadcast([YEAR, MONTH], args, (year, month) => serialOfDate(vixExpiry(year, month))),
  },
];
