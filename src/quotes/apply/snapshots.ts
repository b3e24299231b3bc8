import { groupBy } from '../../engine/groupBy';
import { quoteKey } from '../../engine/market/key';
import type { RawQuote } from '../../engine/market/types';
import { rangeOf } from '../numbers';
import type { Clock } from '../values/clock';
import { momentOn } from '../values/dates';

/** The quotes of an option that are not its last up to a time. */
function superseded(series: readonly RawQuote[], time: number): RawQuote[] {
  const minuteOf = ({ minute }: RawQuote): number => minute ?? time;
  const [, latest] = rangeOf(series.map(minuteOf).filter((minute) => minute <= time));
  return series.filter((quote) => minuteOf(quote) !== latest);
}

/**
 * Gives each day one time. Where options are quoted several times in it, each keeps its last quote, or its last up to the
 * given time. Stamps that differ from row to row are those of last updates, so the latest is the snapshot's.
 * @returns with the quotes, the time up to which such a series was taken
 */
export function oneSnapshotADay(
  quotes: readonly RawQuote[],
  given: Clock | null,
): { quotes: RawQuote[]; upTo: number | null } {
  const times = new Map<string | null, number | null>();
  const stale = new Set<RawQuote>();
  let upTo = null;
  for (const [date, day] of groupBy(quotes, (quote) => quote.date)) {
    if (date === null) continue;
    const minutes = [...new Set(day.map(({ minute }) => minute))].filter((minute) => minute !== null);
    let time = (given && momentOn(date, given).minute) ?? (minutes.length > 0 ? Math.max(...minutes) : null);
    const series = minutes.length > 1 ? [...groupBy(day, quoteKey).values()] : [];
    if (time !== null && series.some((own) => own.some(({ minute }) => minute !== own[0].minute))) {
      const limit = time;
      upTo = time = Math.max(Math.min(...minutes), ...minutes.filter((minute) => minute <= limit));
      for (const own of series) for (const quote of superseded(own, time)) stale.add(quote);
    }
    times.set(date, time);
  }
  const settled = quotes.map((quote) => {
    const minute = times.get(quote.date) ?? null;
    const problem = quote.problem ?? (stale.has(quote) ? 'another time of day' : null);
    return minute === quote.minute && problem === quote.problem ? quote : { ...quote, minute, problem };
  });
  return { quotes: settled, upTo };
}
