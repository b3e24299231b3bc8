/** The smile of each quoted expiry, before any is made free of arbitrage. k is ln(K/F). */
import { atTheMoneyTotalVol, logStrikeAt, logStrikeOf, smilePosition, type VolQuote } from '../market/smile';
import type { Expiry } from '../market/types';
import type { SmoothingSpline } from '../math/smoothingSpline';
import { naturalSpline } from '../math/spline';
import type { Model } from '../models/types';
import { type ModelSmile, modelSmile } from './modelSmile';
import { LEAST_SUSPECT_VOL, type QuotedSmile, quotedSmile, soundQuotes } from './quotedSmile';
import type { Target } from './target';

/** An expiry with at least one sound quote. */
export interface QuotedExpiry {
  readonly expiry: Expiry;
  readonly model: ModelSmile | null;
  /** The vols that fill the gaps between its quotes and the wings beyond: the model's, mended by a better quoted expiry. */
  readonly shape: (k: number) => number;
  readonly smile: QuotedSmile;
  /** The quotes that their neighbours have not voted out, in rising order of strike. */
  readonly kept: readonly VolQuote[];
}

/** Past the last quote, the residual's slope dies away over this distance along `smilePosition`. */
const SLOPE_MEMORY = 0.5;
/** An expiry learns from one with this many times its quotes, whose t is within this factor of its own. */
const GUIDE = { quotes: 1.5, time: 2 };
/** Along `smilePosition`, where it is sampled. */
const GUIDE_POSITIONS = Array.from({ length: 101 }, (_, i) => -9 + 0.15 * i);

/**
 * The quotes that are not outliers. Those at either end have neighbours on one side only, and may merely show a bend in
 * the wing, so they stay while they are too near the smile to be called suspect.
 */
function keptQuotes({ quotes, width, baseVol, curve }: QuotedSmile): VolQuote[] {
  const isKept = curve.points.map(({ noise }) => noise < Infinity);
  const volAt = (k: number): number => baseVol(k) * Math.exp(curve.at(smilePosition(k, width)).value);
  const isNear = (quote?: VolQuote): boolean =>
    !!quote && Math.abs(quote.iv - volAt(logStrikeOf(quote))) < LEAST_SUSPECT_VOL;
  for (let i = isKept.indexOf(true) - 1; isNear(quotes[i]); i--) isKept[i] = true;
  for (let i = isKept.lastIndexOf(true) + 1; isNear(quotes[i]); i++) isKept[i] = true;
  return quotes.filter((_, i) => isKept[i]);
}

/** Among the quotes, their own smile by this spline of residuals. Beyond, the shape, joined to it without a kink. */
export function targetOf({ expiry, shape, smile, kept }: QuotedExpiry, spline: SmoothingSpline): Target {
  const [lowest, highest] = [logStrikeOf(kept[0]), logStrikeOf(kept[kept.length - 1])];
  const { width } = smile;
  const position = (k: number): number => smilePosition(k, width);
  const quoted = (k: number): number => smile.baseVol(k) * Math.exp(spline.at(position(k)).value);
  const wing = (edge: number, direction: 1 | -1): ((k: number) => number) => {
    const inside = edge - direction * 1e-3 * width;
    const [ratio, from] = [quoted(edge) / shape(edge), position(edge)];
    const reach =
      (SLOPE_MEMORY * Math.log((ratio * shape(inside)) / quoted(inside))) / Math.abs(from - position(inside));
    return (k) => shape(k) * ratio * Math.exp(-reach * Math.expm1(-Math.abs(position(k) - from) / SLOPE_MEMORY));
  };
  const [low, high, root] = [wing(lowest, -1), wing(highest, 1), Math.sqrt(expiry.t)];
  const totalVol = (k: number): number => root * (k < lowest ? low : k > highest ? high : quoted)(k);
  return { market: expiry.market, totalVol, width, lowest, highest };
}

/** ln(market vol / model vol), by `smilePosition`. */
function modelErrorOf(quoted: QuotedExpiry): (position: number) => number {
  const { totalVol, width } = targetOf(quoted, quoted.smile.curve);
  const errorAt = (k: number): number =>
    Math.log(totalVol(k) / Math.sqrt(quoted.expiry.t) / (quoted.model?.vol(k) ?? 1));
  return naturalSpline(
    GUIDE_POSITIONS,
    GUIDE_POSITIONS.map((position) => errorAt(logStrikeAt(position, width))),
  );
}

/**
 * A model errs alike at neighbouring SPX expiries. So the best quoted come first, and one with few strikes, such as a new
 * weekly, takes the model's error from the nearest that has many. VIX's do not, since the model's floor under VIX bends
 * each smile at a different place.
 * @param expiries of one market, in strictly rising order of t
 */
export function quotedExpiries(given: Model, expiries: readonly Expiry[]): QuotedExpiry[] {
  const done: QuotedExpiry[] = [];
  const all = expiries.map((expiry) => ({ expiry, quotes: soundQuotes(expiry) }));
  for (const { expiry, quotes } of all.sort((left, right) => right.quotes.length - left.quotes.length)) {
    if (quotes.length === 0) break;
    const model = modelSmile(given, expiry.market, expiry.t);
    const distance = (other: QuotedExpiry): number => Math.abs(Math.log(other.expiry.t / expiry.t));
    const [guide] = (expiry.market === 'SPX' ? done : [])
      .filter((other) => other.kept.length >= GUIDE.quotes * quotes.length && !other.model === !model)
      .filter((other) => distance(other) < Math.log(GUIDE.time))
      .sort((left, right) => distance(left) - distance(right));
    const [error, width] = [guide && modelErrorOf(guide), atTheMoneyTotalVol(quotes)];
    const shape = (k: number): number => (model?.vol(k) ?? 1) * (error ? Math.exp(error(smilePosition(k, width))) : 1);
    const smile = quotedSmile(expiry, quotes, model || guide ? shape : null);
    done.push({ expiry, model, shape, smile, kept: keptQuotes(smile) });
  }
  return done.sort((left, right) => left.expiry.t - right.expiry.t);
}
