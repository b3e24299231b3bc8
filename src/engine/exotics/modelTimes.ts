import { unlessInaccurate } from '../errors';
import { chord } from '../math/convexHull';
import { transformSlice, type Underlying } from './underlying';

/** The most dates at which the marks are read. They crowd near today, where the model misses the marks most. */
const MOST_KNOTS = 16;
/** The model's time is looked for from this share of a date, up to this many times it or this many years after it. */
const RANGE = { least: 1 / 16, most: 4, extraYears: 0.125 };

/**
 * The times at which a model is read for a contract's dates, which rise from 0. On a market, each is the time at which the
 * model's at-the-money option is worth the marks' at that date. The index on this deterministic clock is still a
 * martingale, and has the marks' term structure, weekends and events included. Only the smile is left to the weights.
 */
export function modelTimes({ model, marks }: Underlying, dates: readonly number[]): readonly number[] {
  if (!marks?.isMarked('SPX')) return dates;
  const logPriceAt = (doublings: number): number => Math.log(transformSlice(model, 2 ** doublings).outOfTheMoney(0));

  /** The model's prices are taken at powers of 2 years, which all dates share, and joined by lines in logarithms. */
  const timeFor = (date: number): number => {
    const wanted = Math.log(marks.at('SPX', date).slice.outOfTheMoney(0));
    const [least, most] = [RANGE.least * date, Math.max(RANGE.most * date, date + RANGE.extraYears)];
    let low = Math.floor(Math.log2(date));
    while (2 ** low > least && logPriceAt(low) > wanted) low--;
    while (2 ** (low + 1) < most && logPriceAt(low + 1) < wanted) low++;
    const time = 2 ** chord(logPriceAt(low), low, logPriceAt(low + 1), low + 1, wanted);
    return Number.isNaN(time) ? date : Math.min(most, Math.max(least, time));
  };

  const last = dates.length - 1;
  const times = [0];
  for (let knot = 1, from = 0; from < last; knot++) {
    const to = Math.min(last, Math.max(from + 1, last > MOST_KNOTS ? Math.round(last * (knot / MOST_KNOTS) ** 2) : 0));
    const [start, span] = [times[from], dates[to] - dates[from]];
    const end = Math.max(start + RANGE.least * span, unlessInaccurate(() => timeFor(dates[to])) ?? start + span);
    for (let date = from + 1; date <= to; date++) times.push(chord(dates[from], start, dates[to], end, dates[date]));
    from = to;
  }
  return times;
}
