import { REASON } from '../market/reasons';
import { hasSpread, logStrikeOf, smilePosition, type VolQuote } from '../market/smile';
import type { Expiry } from '../market/types';
import { outOfTheMoneyType } from '../market/vols';
import { intrinsicValue, outOfTheMoneyTotalVol } from '../math/black';
import { chord } from '../math/convexHull';
import { median } from '../math/median';
import { type Observation, type SmoothingSpline, smoothingSpline } from '../math/smoothingSpline';
import { lastAtMost } from '../math/spline';
import type { ModelSmile } from './modelSmile';
import { arbitrageFreeCurve, type PriceCurve, type SmileTarget } from './priceCurve';
import { type QuotedSmile, quotedSmile } from './quotedSmile';

/** One expiry marked to the market. k is ln(K/F), and total vols are vol·√t. */
export interface MarkedSmile extends SmileTarget {
  readonly t: number;
  readonly model: ModelSmile | null;
  readonly curve: PriceCurve;
  /** The bid-ask spread of the quotes near k, undiscounted and per unit forward; null where they have none. */
  readonly spread: (k: number) => number | null;
}

/** Past the last quote, the residual's slope dies away over this distance along `smilePosition`. */
const SLOPE_MEMORY = 0.5;
/** A quote whose mark misses its spread has its noise cut by this factor, up to this many times. */
const TIGHTENING = { factor: 2.5, rounds: 4 };
/** A mark must clear the bid and the ask by this share of the spread. */
const CLEARANCE = 0.02;
/** An option with no bid is marked at no more than this share of its ask. */
const SHARE_OF_ASK = 0.8;

/** Among the quotes, their own smile. Beyond, the model's shape, joined to it without a kink. */
function totalVolOf(
  smile: QuotedSmile,
  spline: SmoothingSpline,
  model: ModelSmile | null,
  t: number,
  lowest: number,
  highest: number,
): (k: number) => number {
  const position = (k: number): number => smilePosition(k, smile.width);
  const quoted = (k: number): number => Math.log(smile.baseVol(k)) + spline.at(position(k)).value;
  const shape = (k: number): number => Math.log(model?.vol(k) ?? 1);
  const wing = (edge: number, direction: 1 | -1): ((k: number) => number) => {
    const inside = edge - direction * 1e-3 * smile.width;
    const residual = quoted(edge) - shape(edge);
    const slope = (residual - quoted(inside) + shape(inside)) / Math.abs(position(edge) - position(inside));
    return (k) =>
      shape(k) + residual - slope * SLOPE_MEMORY * Math.expm1(-Math.abs(position(k) - position(edge)) / SLOPE_MEMORY);
  };
  const [low, high] = [wing(lowest, -1), wing(highest, 1)];
  return (k) => Math.sqrt(t) * Math.exp((k < lowest ? low : k > highest ? high : quoted)(k));
}

/** The least ask of the options with no bid between the last quote and k. */
function ceilingOf({ quotes, forward, discount }: Expiry, lowest: number, highest: number): (k: number) => number {
  const asks = quotes.flatMap(({ raw: { strike }, type, ask, reason }) =>
    reason === REASON.noBid && strike !== null && ask && type === outOfTheMoneyType(strike, forward)
      ? [{ k: Math.log(strike / forward), price: (SHARE_OF_ASK * ask) / discount / forward }]
      : [],
  );
  return (k) =>
    asks.reduce((least, ask) => {
      const binds = k < 0 ? ask.k >= k && ask.k < Math.min(lowest, 0) : ask.k <= k && ask.k > Math.max(highest, 0);
      return binds ? Math.min(least, ask.price) : least;
    }, Infinity);
}

function spreadOf(quotes: readonly VolQuote[]): (k: number) => number | null {
  const twoSided = quotes.filter(hasSpread);
  if (twoSided.length === 0) return () => null;
  const ks = twoSided.map(logStrikeOf);
  const spreads = twoSided.map(({ bid, ask, discount, forward }) => (ask - bid) / discount / forward);
  return (k) => {
    const i = lastAtMost(ks, k);
    if (i < 0 || i === ks.length - 1) return median(i < 0 ? spreads.slice(0, 3) : spreads.slice(-3));
    return chord(ks[i], spreads[i], ks[i + 1], spreads[i + 1], k);
  };
}

function missesSpread(quote: VolQuote, curve: PriceCurve): boolean {
  if (!hasSpread(quote)) return false;
  const { type, raw, forward, discount, bid, ask } = quote;
  const mark = discount * (intrinsicValue(type, forward, raw.strike) + forward * curve(raw.strike / forward).value);
  return Math.min(mark - bid, ask - mark) < CLEARANCE * (ask - bid);
}

/**
 * The marks of an expiry from its own quotes: the model plus smoothed residuals, without the outliers, drawn tighter
 * wherever a mark would leave its spread, and freed of arbitrage. Null for an expiry with no sound quote.
 */
export function markExpiry(expiry: Expiry, model: ModelSmile | null): MarkedSmile | null {
  const smile = quotedSmile(expiry, model);
  if (!smile) return null;
  const { quotes, width, curve: residuals } = smile;
  const isSound = (_: unknown, i: number): boolean => residuals.points[i].noise < Infinity;
  const sound = quotes.filter(isSound);
  const [lowest, highest] = [logStrikeOf(sound[0]), logStrikeOf(sound[sound.length - 1])];
  const ceiling = ceilingOf(expiry, lowest, highest);

  const attempt = (points: readonly Observation[]): { curve: PriceCurve; misses: boolean[]; count: number } => {
    const totalVol = totalVolOf(smile, smoothingSpline(points, residuals.roughness), model, expiry.t, lowest, highest);
    const curve = arbitrageFreeCurve({ totalVol, width, lowest, highest, ceiling });
    const misses = sound.map((quote) => missesSpread(quote, curve));
    return { curve, misses, count: misses.filter(Boolean).length };
  };
  let points = residuals.points.filter(isSound);
  let latest = attempt(points);
  let best = latest;
  for (let round = 0; round < TIGHTENING.rounds && latest.count > 0; round++) {
    const { misses } = latest;
    points = points.map((point, i) => (misses[i] ? { ...point, noise: point.noise / TIGHTENING.factor } : point));
    latest = attempt(points);
    if (latest.count < best.count) best = latest;
  }
  const { curve } = best;
  return { t: expiry.t, model, curve, totalVol: totalVolOn(curve), width, lowest, highest, spread: spreadOf(sound) };
}

export function totalVolOn(curve: PriceCurve): (k: number) => number {
  return (k) => outOfTheMoneyTotalVol(k, curve(Math.exp(k)).value);
}
