import { DAYS_PER_YEAR, zeroRate, type Carry, type Knot } from '../curves';
import { LARGEST_RATE } from '../numberRules';
import { forwardAt } from './forwardCurve';
import type { Expiry, QuoteSet } from './types';

/** How far a forward or discount from the carry may lie from the quotes', relative to it: 0.4 point at 5,000. */
const TOLERANCE = 8e-5;

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** Where a knot may sit beside its own point, in tolerances. Off it, one line can pass through more of a jagged curve. */
const OFFSETS = [0, -0.5, 0.5, -0.98, 0.98];

/** A way to a knot. Its cost is its number of knots, and a little for each that is off its point. */
interface Path {
  readonly knot: Knot;
  readonly before: Path | null;
  readonly cost: number;
}

/**
 * The fewest knots from which `zeroRate` gives all these zero rates, rate·t within the tolerance. It is a shortest path:
 * a knot reaches a later one if the line between them passes through the window of every point on the way.
 */
function fewestKnots(points: readonly Knot[]): Knot[] {
  const slack = TOLERANCE * DAYS_PER_YEAR;
  const accrued = ({ days, value }: Knot): number => days * value;
  const choices = points.map(({ days, value }) =>
    OFFSETS.map((offset) => ({ days, value: rounded(value + (offset * slack) / days, 8) })),
  );
  const paths = points.map(() => new Map<Knot, Path>());
  let best: Path | null = null;

  for (let from = -1; from < points.length; from++) {
    for (const path of from < 0 ? [{ knot: { days: 0, value: 0 }, before: null, cost: 0 }] : paths[from].values()) {
      const slopeTo = (knot: Knot, lift = 0): number =>
        (accrued(knot) + lift - accrued(path.knot)) / (knot.days - path.knot.days);
      let [least, most] = [-Infinity, Infinity];
      for (let to = from + 1; to < points.length && least <= most; to++) {
        choices[to].forEach((knot, i) => {
          const cost = path.cost + 1 + Math.abs(OFFSETS[i]) / (points.length + 1);
          const reaches = slopeTo(knot) >= least && slopeTo(knot) <= most && Math.abs(knot.value) < LARGEST_RATE;
          if (reaches && cost < (paths[to].get(knot)?.cost ?? Infinity))
            paths[to].set(knot, { knot, before: path, cost });
        });
        least = Math.max(least, slopeTo(points[to], -slack));
        most = Math.min(most, slopeTo(points[to], slack));
      }
      const runsOn = ({ days, value }: Knot, i: number): boolean =>
        i <= from || Math.abs(value - path.knot.value) * days <= slack;
      if (path.cost <= (best?.cost ?? Infinity) && points.every(runsOn)) best = path;
    }
  }
  const knots: Knot[] = [];
  for (let path = best; path?.before; path = path.before) knots.unshift(path.knot);
  return knots;
}

/** One point for each moment, from the expiry with the most used quotes, with figures short enough to read. */
function pointsOf(expiries: readonly Expiry[], rateOf: (expiry: Expiry) => number): Knot[] {
  const byDays = new Map<number, number>();
  for (const expiry of [...expiries].sort((left, right) => left.used.length - right.used.length)) {
    byDays.set(rounded(expiry.t * DAYS_PER_YEAR, 2), rounded(rateOf(expiry), 8));
  }
  return [...byDays]
    .map(([days, value]) => ({ days, value }))
    .filter(({ days, value }) => days > 0 && Math.abs(value) < LARGEST_RATE)
    .sort((left, right) => left.days - right.days);
}

/**
 * The quotes' market as a model carries it: spot·exp((rate − dividend)·t) is each SPX forward, and exp(−rate·t) each
 * discount, to 8e-5 and on as few knots as that allows. An expiry hours away from a spot of another moment would need a
 * dividend of 100% or more, and is passed over.
 */
export function carryOf(quotes: QuoteSet): Carry {
  const spx = quotes.expiries.filter(({ market }) => market === 'SPX');
  const rate = fewestKnots(pointsOf(quotes.expiries, (expiry) => expiry.rate));
  if (spx.length === 0 || quotes.spot === null) return { spot: null, rate, dividend: [] };

  const dividendFrom = (spot: number) => (expiry: Expiry) =>
    zeroRate(rate, expiry.t) - Math.log(expiry.forward / spot) / expiry.t;
  const fromGiven = dividendFrom(quotes.spot);
  const reachable = spx.every((expiry) => expiry.used.length === 0 || Math.abs(fromGiven(expiry)) < LARGEST_RATE);
  const spot = Number((reachable ? quotes.spot : forwardAt(spx, 0, spx[0].rate)).toPrecision(7));
  return { spot, rate, dividend: fewestKnots(pointsOf(spx, dividendFrom(spot))) };
}
