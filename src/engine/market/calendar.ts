import { dateOfDay, dayNumber, type NewYorkTime, nthWeekday, utcMinutes, WEEKDAY, weekdayOf } from './calendarDates';
import { isHalfDay, isOpenDay, openDayOnOrBefore } from './calendarHolidays';
import { contractOfRoot, type Series } from './contracts';
import type { IsoDate } from './types';

export const MINUTES_PER_YEAR = 525_600;
/** 09:30 and 16:00 in New York. */
export const OPEN_MINUTE = 570;
export const CLOSE_MINUTE = 960;
/** 13:00, the close of a half day. */
const EARLY_CLOSE_MINUTE = 780;

/** Contracts listed before February 2015 were dated on the Saturday after they settled. */
const LAST_SATURDAY_YEAR = 2016;

export function isTradingDay(date: IsoDate): boolean {
  return isOpenDay(dayNumber(date));
}

export function tradingDayOnOrBefore(date: IsoDate): IsoDate {
  return dateOfDay(openDayOnOrBefore(dayNumber(date)));
}

const thirdFriday = (year: number, month: number): number => nthWeekday(year, month, WEEKDAY.friday, 3);
const yearAndMonth = (date: IsoDate): [number, number] => [Number(date.slice(0, 4)), Number(date.slice(5, 7))];

/** The standard SPX expiry of a month (1 to 12): its third Friday, or the trading day before if that is a holiday. */
export function monthlyExpiry(year: number, month: number): IsoDate {
  return dateOfDay(openDayOnOrBefore(thirdFriday(year, month)));
}

/** VIX settles on the Wednesday 30 days before a Friday, or the trading day before that if either is a holiday. */
function vixDayBefore(friday: number): number {
  const wednesday = friday - 30;
  return openDayOnOrBefore(isOpenDay(friday) ? wednesday : wednesday - 1);
}

/** The monthly VIX expiry, which looks to the next month's third Friday. */
export function vixExpiry(year: number, month: number): IsoDate {
  return dateOfDay(vixDayBefore(thirdFriday(year, month + 1)));
}

/** Whether a monthly or a weekly VIX contract may settle on this day. */
export function isVixExpiry(date: IsoDate): boolean {
  const day = dayNumber(date);
  const friday = day + 30 + ((WEEKDAY.friday - weekdayOf(day + 30) + 7) % 7);
  return vixDayBefore(friday) === day;
}

export function isMonthlyVixExpiry(date: IsoDate): boolean {
  return date === vixExpiry(...yearAndMonth(date));
}

export function isOldSaturday(expiry: IsoDate): boolean {
  return weekdayOf(dayNumber(expiry)) === WEEKDAY.saturday && yearAndMonth(expiry)[0] <= LAST_SATURDAY_YEAR;
}

/**
 * The day on which an expiry settles. One printed as an old-style Saturday, or as a third Friday that is a holiday,
 * settles on the trading day before. Any other date stands.
 */
export function settlementDate(expiry: IsoDate): IsoDate {
  const day = dayNumber(expiry);
  const [year, month] = yearAndMonth(expiry);
  const afterThirdFriday = day - thirdFriday(year, month);
  return isOldSaturday(expiry) || afterThirdFriday === 0 || afterThirdFriday === 1
    ? tradingDayOnOrBefore(expiry)
    : expiry;
}

/** Whether this is a standard monthly expiry, on which SPX (morning) and SPXW (afternoon) are both listed. */
export function isMonthlyExpiry(expiry: IsoDate): boolean {
  return settlementDate(expiry) === monthlyExpiry(...yearAndMonth(expiry));
}

export function isQuarterlyExpiry(expiry: IsoDate): boolean {
  return isMonthlyExpiry(expiry) && yearAndMonth(expiry)[1] % 3 === 0;
}

/** By the contract of the root. With no known root, VIX and an index's monthly expiry do, and any other does not. */
export function settlesInMorning(expiry: IsoDate, { underlying, root }: Series): boolean {
  const own = root === null ? null : contractOfRoot(root);
  const contract = own ?? contractOfRoot(underlying);
  if (underlying === 'VIX' || contract?.underlying === 'VIX') return true;
  if (contract?.mornings === 'quarterly') return isQuarterlyExpiry(expiry);
  return contract?.mornings === 'all' && (own !== null || isMonthlyExpiry(expiry));
}

/** The expiry of the first quarterly future that is still alive when this series settles. */
export function quarterlyFutureAfter(expiry: IsoDate, series: Series): IsoDate {
  const [year, month] = yearAndMonth(expiry);
  const quarter = 3 * Math.ceil(month / 3);
  const [first, day] = [monthlyExpiry(year, quarter), settlementDate(expiry)];
  return day < first || (day === first && settlesInMorning(expiry, series)) ? first : monthlyExpiry(year, quarter + 3);
}

export function settlementOf(expiry: IsoDate, series: Series): NewYorkTime {
  const date = settlementDate(expiry);
  if (settlesInMorning(expiry, series)) return { date, minute: OPEN_MINUTE };
  return { date, minute: isHalfDay(dayNumber(date)) ? EARLY_CLOSE_MINUTE : CLOSE_MINUTE };
}

/**
 * Minutes that really pass until settlement, clock changes included, over 525,600. Negative once it has settled.
 * A bare date stands for 16:00, so on a half day the close holds until then.
 */
export function yearsToSettlement(from: NewYorkTime, expiry: IsoDate, series: Series): number {
  const { date, minute } = settlementOf(expiry, series);
  const minutes = utcMinutes(date, minute) - utcMinutes(from.date, from.minute);
  const isAtClose = minute === EARLY_CLOSE_MINUTE && from.date === date && from.minute <= CLOSE_MINUTE;
  return (isAtClose ? Math.max(minutes, 0) : minutes) / MINUTES_PER_YEAR;
}
