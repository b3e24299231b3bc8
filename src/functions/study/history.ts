import { leanRequest } from '../../engine/calibration/quotes';
import { InputError } from '../../engine/errors';
import { groupBy } from '../../engine/groupBy';
import { dayNumber, WEEKDAY, weekdayOf } from '../../engine/market/calendarDates';
import { counted, listed } from '../../engine/market/remarks';
import type { IsoDate, QuoteSet } from '../../engine/market/types';
import type { History, HistoryDay } from '../../engine/study/types';
import type { NamedGrid, Options } from '../../quotes/cells';
import { findCurveTables } from '../../quotes/detect';
import { readQuoteDays } from '../../quotes/load';
import { marketSettings } from '../../quotes/settings';
import { flagOption } from '../arguments/options';

type Reading = ReturnType<typeof readQuoteDays>;

/** The message of the InputError that the work throws, in place of its result. */
function orProblem<Result extends object>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** A few unreadable files among many are bad days. Half or more show a fault in the options, which is then thrown. */
function readLeniently(grids: readonly NamedGrid[], options: Options): Reading {
  try {
    return readQuoteDays(grids, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problems = grids.map((grid) => {
      const outcome = findCurveTables(grid).length > 0 ? null : orProblem(() => readQuoteDays([grid], options));
      return typeof outcome === 'string' ? `Left out, as unreadable: ${outcome}.` : null;
    });
    const readable = grids.filter((_, i) => problems[i] === null);
    if (readable.length === grids.length || 2 * readable.length <= grids.length) throw error;
    const reading = readQuoteDays(readable, options);
    return { ...reading, warnings: [...problems.filter((problem) => problem !== null), ...reading.warnings] };
  }
}

function dayOf(date: IsoDate, prepare: () => QuoteSet): HistoryDay {
  const quotes = orProblem(prepare);
  if (typeof quotes === 'string') return { date, quotes: null, problem: quotes };
  return { date, quotes: leanRequest({ model: '', quotes }).quotes };
}

/** Each remark once, with the days that it was made of. */
function dated(days: readonly HistoryDay[], kind: 'notes' | 'warnings'): string[] {
  const made = days.flatMap(({ date, quotes }) => quotes?.[kind].map((text) => ({ date, text })) ?? []);
  return [...groupBy(made, ({ text }) => text)].map(
    ([text, own]) => `${own.length === days.length ? 'Every day' : listed(own.map(({ date }) => date))}: ${text}`,
  );
}

/** The days of a study. One that cannot be prepared is kept, with its problem, to be reported. */
export function readHistory(grids: readonly NamedGrid[], options: Options): History {
  marketSettings(options); // A faulty option is one error, not a bad day on every date.
  const wednesdaysOnly = flagOption(options, 'wednesdays') ?? false;
  const reading = readLeniently(grids, options);
  const days = reading.days.flatMap(({ date, prepare }) => {
    if (date === null) throw new InputError('the quotes have no dates; a study needs a date column, or dated titles');
    return wednesdaysOnly && weekdayOf(dayNumber(date)) !== WEEKDAY.wednesday ? [] : dayOf(date, prepare);
  });
  const dates = counted(reading.days.length, 'date');
  if (wednesdaysOnly && days.length < 2) {
    throw new InputError(`wednesdays keeps ${days.length} of the ${dates} in the quotes; a study needs two or more`);
  }
  const kept = wednesdaysOnly ? [`Wednesdays only: ${days.length} of ${dates}.`] : [];
  return {
    days,
    notes: [...kept, ...reading.notes, ...dated(days, 'notes')],
    warnings: [...reading.warnings, ...dated(days, 'warnings')],
  };
}
