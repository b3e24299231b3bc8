import { DAYS_PER_YEAR } from '../curves';
import { addDays } from '../market/calendarDates';
import { outOfTheMoneyPrice } from '../math/black';
import { chord } from '../math/convexHull';
import { VIX_WINDOW } from '../processes/moments';
import type { MarkedSmile } from './markedSmile';
import type { Moment } from './marketClock';

/** SPX's marks, as far as VIX futures need them. */
export interface SpxMarks {
  /** The t of each quoted expiry, in rising order. */
  readonly times: readonly number[];
  readonly smileAt: (moment: Moment) => MarkedSmile | null;
}

export type Tilt = (left: Moment, middle: Moment, right: Moment) => number;

/** Monthly expiries are 28 or 35 days apart. Sparser ones cannot tell one VIX window from the next. */
const WIDEST_GAP = 40 / DAYS_PER_YEAR;
/** The grid of the log contract, in at-the-money deviations. */
const GRID = { from: -10, to: 5, step: 0.1 };
/** The share of the log contract that must lie among quoted strikes. */
const LEAST_QUOTED_SHARE = 0.8;
/** Sound quotes tilt a future by less than this. A stale SPX expiry would tilt it by far more. */
const LARGEST_TILT = 0.03;

/** Whether SPX has expiries at least monthly from `from` to the end of the VIX window that opens at `to`. */
function coversWindows({ times }: SpxMarks, from: number, to: number): boolean {
  const end = to + VIX_WINDOW;
  return [...times, Infinity].every((t, i) => {
    const previous = times[i - 1] ?? 0;
    return t <= from || previous >= end || t - previous <= WIDEST_GAP;
  });
}

/**
 * Total variance as the log contract, 2∫ price(k)·e^−k dk over out-of-the-money prices per unit forward, of the marks and
 * of the model. Both take one grid, so that its error cancels in their ratio. Null where too much of it is not quoted.
 */
function logContracts(smile: MarkedSmile | null): { market: number; model: number } | null {
  if (!smile?.model) return null;
  const step = GRID.step * smile.width;
  let [market, quoted, model] = [0, 0, 0];
  for (let i = GRID.from / GRID.step; i <= GRID.to / GRID.step; i++) {
    const k = i * step;
    const weight = 2 * step * Math.exp(-k);
    const term = weight * smile.curve(Math.exp(k)).value;
    market += term;
    if (k >= smile.lowest && k <= smile.highest) quoted += term;
    model += weight * outOfTheMoneyPrice(k, smile.model.vol(k) * Math.sqrt(smile.t));
  }
  return quoted >= LEAST_QUOTED_SHARE * market ? { market, model } : null;
}

/**
 * SPX's forward vol over the 30 days that a VIX expiry settles on: the market's over the model's. Its square is the mean
 * of VIX² at that expiry, so it shows the events that the future prices. Null where the quotes do not give it.
 */
function forwardVolRatio(spx: SpxMarks, { t, expiry }: Moment): number | null {
  const start = logContracts(spx.smileAt({ t, expiry }));
  const end = logContracts(
    spx.smileAt({ t: t + VIX_WINDOW, expiry: expiry && addDays(expiry, Math.round(VIX_WINDOW * DAYS_PER_YEAR)) }),
  );
  if (!start || !end || end.market <= start.market || end.model <= start.model) return null;
  return Math.sqrt((end.market - start.market) / (end.model - start.model));
}

/**
 * The factor on a VIX future that is interpolated between two quoted ones. Their chord misses an event in between, and
 * SPX's forward vol sees it with a noise of its own. The two estimates err about as much as each other, and largely
 * independently, so the future is their geometric mean. The factor is 1 at both ends, and where SPX has too few quotes.
 */
export function forwardVolTilt(spx: SpxMarks): Tilt {
  const ratios = new Map<Moment, number | null>();
  const ratioAt = (moment: Moment): number | null => {
    if (!ratios.has(moment)) ratios.set(moment, forwardVolRatio(spx, moment));
    return ratios.get(moment) ?? null;
  };
  return (left, middle, right) => {
    if (left.t <= 0 || !coversWindows(spx, left.t, right.t)) return 1;
    const [before, own, after] = [left, middle, right].map(ratioAt);
    if (before === null || own === null || after === null) return 1;
    const tilt = Math.sqrt(own / chord(left.t, before, right.t, after, middle.t));
    return Math.min(Math.max(tilt, 1 - LARGEST_TILT), 1 + LARGEST_TILT);
  };
}
