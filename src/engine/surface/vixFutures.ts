import { DAYS_PER_YEAR } from '../curves';
import { chord } from '../math/convexHull';
import { VIX_WINDOW } from '../processes/moments';
import { CALENDAR_CLOCK } from './clock';
import { GridSlice, logContract } from './grid';
import { around, bendWeights } from './interpolation';
import type { StoredMarks } from './types';
import type { VolSurface } from './volSurface';

/** Monthly expiries are 28 or 35 days apart. Sparser ones cannot tell one VIX window from the next. */
const WIDEST_GAP = 40 / DAYS_PER_YEAR;
/** The share of the log contract that must lie among quoted strikes. */
const LEAST_QUOTED_SHARE = 0.8;
/** Sound quotes tilt a future by less than this. A stale SPX expiry would tilt it by far more. */
const LARGEST_TILT = 0.03;

/** Whether SPX has expiries at least monthly from `from` to the end of the VIX window that opens at `to`. */
function coversWindows(times: readonly number[], from: number, to: number): boolean {
  return [...times, Infinity].every((t, i) => {
    const previous = times[i - 1] ?? 0;
    return t <= from || previous >= to + VIX_WINDOW || t - previous <= WIDEST_GAP;
  });
}

/** SPX's total variance to t, or NaN where too much of it lies beyond the quotes. */
function quotedVariance(spx: VolSurface, t: number): number {
  const slice = new GridSlice(1, spx.polygonAt(t));
  const { lowest, highest } = spx.coverageAt(t, slice.totalVol(0));
  const variance = logContract(slice);
  return logContract(slice, lowest, highest) >= LEAST_QUOTED_SHARE * variance ? variance : NaN;
}

/**
 * The VIX future at any t, in points. It is interpolated between the stored futures, and flat after the last.
 *
 * That misses an event between two listed expiries. SPX's forward vol over the 30 days on which a future settles sees it,
 * with a noise of its own. The two estimates err about as much as each other, and largely independently, so between
 * listed expiries the future is their geometric mean.
 */
export function vixFutureCurve({ listed, shapedFutures }: StoredMarks, spx: VolSurface | null): (t: number) => number {
  const futures = [...listed, ...shapedFutures].sort((left, right) => left.t - right.t);
  const stored = (t: number): number => {
    const [left, right] = around(futures, t);
    if (!right) return left.forward;
    const share = CALENDAR_CLOCK(left.t, t, right.t);
    const terms = bendWeights(futures, futures.indexOf(left), (one) => shapedFutures.includes(one), CALENDAR_CLOCK);
    const bend = terms.reduce((sum, { index, weight }) => sum + weight * futures[index].forward, 0);
    return (1 - share) * (left.forward + share * bend) + share * right.forward;
  };
  return (t) => {
    const [left, right] = around(listed, t);
    if (!spx || !right || !coversWindows(spx.quotedTimes, left.t, right.t)) return stored(t);
    const [before, own, after] = [left.t, t, right.t].map(
      (start) => Math.sqrt(quotedVariance(spx, start + VIX_WINDOW) - quotedVariance(spx, start)) / stored(start),
    );
    const tilt = Math.sqrt(own / chord(left.t, before, right.t, after, t)) || 1;
    return stored(t) * Math.min(Math.max(tilt, 1 - LARGEST_TILT), 1 + LARGEST_TILT);
  };
}
