import { dayNumber, dayOf, nthWeekday, WEEKDAY, weekdayOf, yearOfDay } from './calendarDates';

/** Days of mourning and emergencies, which no rule gives. */
const SPECIAL_CLOSINGS = [
  '1994-04-27',
  '2001-09-11',
  '2001-09-12',
  '2001-09-13',
  '2001-09-14',
  '2004-06-11',
  '2007-01-02',
  '2012-10-29',
  '2012-10-30',
  '2018-12-05',
  '2025-01-09',
].map(dayNumber);

/** Easter Sunday, by the anonymous Gregorian algorithm (Nature, 1876). */
function easter(year: number): number {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const rest = year % 100;
  const lunarShift = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const fullMoon = (19 * golden + century - Math.floor(century / 4) - lunarShift + 15) % 30;
  const toSunday = (32 + 2 * (century % 4) + 2 * Math.floor(rest / 4) - fullMoon - (rest % 4)) % 7;
  const lateMoon = Math.floor((golden + 11 * fullMoon + 22 * toSunday) / 451);
  return dayOf(year, 3, 22 + fullMoon + toSunday - 7 * lateMoon);
}

/** A holiday on a Saturday is kept on the Friday, and one on a Sunday on the Monday. */
function observed(day: number): number {
  const weekday = weekdayOf(day);
  if (weekday === WEEKDAY.saturday) return day - 1;
  return weekday === WEEKDAY.sunday ? day + 1 : day;
}

const holidaysByYear = new Map<number, ReadonlySet<number>>();

/** Only days of `year` are looked up here, so a Saturday New Year closes nothing, as the exchanges rule. */
function holidaysOf(year: number): ReadonlySet<number> {
  let holidays = holidaysByYear.get(year);
  if (!holidays) {
    const monday = (month: number, n: number): number => nthWeekday(year, month, WEEKDAY.monday, n);
    holidays = new Set([
      observed(dayOf(year, 1, 1)),
      ...(year >= 1998 ? [monday(1, 3)] : []),
      monday(2, 3),
      easter(year) - 2,
      monday(6, 0),
      ...(year >= 2022 ? [observed(dayOf(year, 6, 19))] : []),
      observed(dayOf(year, 7, 4)),
      monday(9, 1),
      nthWeekday(year, 11, WEEKDAY.thursday, 4),
      observed(dayOf(year, 12, 25)),
      ...SPECIAL_CLOSINGS,
    ]);
    holidaysByYear.set(year, holidays);
  }
  return holidays;
}

/** Whether the US options exchanges open on this day number. */
export function isOpenDay(day: number): boolean {
  const weekday = weekdayOf(day);
  return weekday !== WEEKDAY.saturday && weekday !== WEEKDAY.sunday && !holidaysOf(yearOfDay(day)).has(day);
}

/** Whether they close at 13:00: on July 3, the day after Thanksgiving and Christmas Eve, unless it is a holiday. */
export function isHalfDay(day: number): boolean {
  const year = yearOfDay(day);
  const eves = [dayOf(year, 7, 3), nthWeekday(year, 11, WEEKDAY.thursday, 4) + 1, dayOf(year, 12, 24)];
  return eves.includes(day) && isOpenDay(day);
}

export function openDayOnOrBefore(day: number): number {
  let open = day;
  while (!isOpenDay(open)) open--;
  return open;
}
