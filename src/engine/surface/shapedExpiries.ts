/**
 * Smiles and VIX futures between and beyond the quoted expiries, where the model gives the shape. They are stored with
 * the rest, so that reading a market takes no model, and its prices do not change when the engine does.
 */
import { DAYS_PER_YEAR } from '../curves';
import { unlessInaccurate } from '../errors';
import type { Market } from '../market/types';
import { chord } from '../math/convexHull';
import { vixSlice } from '../methods/slices';
import type { Model } from '../models/types';
import { CALENDAR_CLOCK, type VarianceClock } from './clock';
import type { NodePrices } from './grid';
import { around } from './interpolation';
import type { ModelSmile } from './modelSmile';
import { logVolCurve } from './smile';
import type { Target } from './target';
import type { Coverage, ListedExpiry, StoredMarks, StoredSmile } from './types';

/** A quoted expiry, as it is marked. */
export interface MarkedSmile extends StoredSmile {
  readonly coverage: Coverage;
  /** Vol·√t at the money. */
  readonly width: number;
  readonly prices: NodePrices;
  readonly model: ModelSmile | null;
}

/** The largest ratio of one stored t to the one before: before the quoted expiries, between them, and after. */
const RATIO = { before: 2, between: 1.35, after: 1.5 };
/** In years, the range of t that they span. */
const SPAN: Readonly<Record<Market, readonly [number, number]>> = {
  SPX: [0.5 / 24 / DAYS_PER_YEAR, 6],
  VIX: [0.5 / DAYS_PER_YEAR, 1.5],
};

/** @param times the quoted ones, in strictly rising order */
export function shapedTimes(market: Market, times: readonly number[]): number[] {
  const [shortest, longest] = SPAN[market];
  const shaped: number[] = [];
  for (let t = times[0] / RATIO.before; t >= shortest; t /= RATIO.before) shaped.unshift(t);
  times.slice(1).forEach((right, i) => {
    const ratio = right / times[i];
    const steps = Math.ceil(Math.log(ratio) / Math.log(times[i] * DAYS_PER_YEAR < 3 ? RATIO.before : RATIO.between));
    for (let step = 1; step < steps; step++) shaped.push(times[i] * ratio ** (step / steps));
  });
  for (let t = times[times.length - 1]; t < longest;) shaped.push((t *= RATIO.after));
  // Short decimals take less room.
  return shaped.map((t) => Number(t.toPrecision(3)));
}

/**
 * The smile of an expiry that is not quoted. The neighbours' total variances are interpolated, and corrected by what the
 * same interpolation gets wrong about the model. So quotes that equal the model give the model, and one neighbour alone
 * passes on its ratio to the model. Close neighbours are compared at equal K/F, since jumps fix their wings in strike;
 * the further apart they are, the more nearly at equal standard deviations.
 * @param neighbours the quoted expiry on each side, or the nearest alone
 */
export function shapedTarget(
  t: number,
  model: ModelSmile | null,
  neighbours: readonly MarkedSmile[],
  clock: VarianceClock,
): Omit<Target, 'market'> {
  const [left, right] = neighbours;
  const sharesOn = (time: VarianceClock): number[] => {
    if (right) return [1 - time(left.t, t, right.t), time(left.t, t, right.t)];
    return [t < left.t ? time(0, t, left.t) : t / left.t];
  };
  // The model's clock is the calendar. On the market's, closed days pass more slowly.
  const [modelShares, marketShares] = [sharesOn(CALENDAR_CLOCK), sharesOn(clock)];
  const isShaped = model !== null && neighbours.every((smile) => smile.model !== null);
  const modelVariance = (smile: ModelSmile | null, years: number, k: number): number =>
    years * (isShaped && smile ? smile.vol(k) ** 2 : 1);
  const logVols = neighbours.map(logVolCurve);
  const totalVolAt = (k: number, stretches: readonly number[]): number => {
    let [marked, modelled] = [0, 0];
    neighbours.forEach((smile, i) => {
      marked += marketShares[i] * Math.exp(2 * logVols[i](k * stretches[i]));
      modelled += modelShares[i] * modelVariance(smile.model, smile.t, k * stretches[i]);
    });
    return Math.sqrt((marked / modelled) * modelVariance(model, t, k));
  };

  const width = totalVolAt(0, [1, 1]);
  const power = right ? 1 - Math.min(left.width / right.width, 1) : 1;
  const stretches = neighbours.map((smile) => (smile.width / width) ** power);
  const edge = (end: 'lowest' | 'highest'): number =>
    neighbours.reduce((sum, { coverage }, i) => sum + ((right ? modelShares[i] : 1) * coverage[end]) / stretches[i], 0);
  return { totalVol: (k) => totalVolAt(k, stretches), width, lowest: edge('lowest'), highest: edge('highest') };
}

/**
 * Unlisted VIX futures: the model's, times the market's ratio to the model at the expiries around them.
 * @param vix today's level by SPX's marks, where there are any, which is the future of t = 0
 */
export function shapedFutures(
  model: Model,
  listed: readonly ListedExpiry[],
  vix: number | null,
): StoredMarks['shapedFutures'] {
  if (listed.length === 0) return [];
  const known = [...(vix === null ? [] : [{ t: 0, forward: vix }]), ...listed];
  const modelFuture = (t: number): number => unlessInaccurate(() => vixSlice(model, t).forward) || NaN;
  const times = [0, ...shapedTimes('VIX', [...new Set(listed.map(({ t }) => t))])];
  const futures = times.map((t) => {
    const [left, right] = around(known, t).map((one) => [one.t, one.forward / modelFuture(one.t)] as const);
    return {
      t,
      forward: t === 0 && vix !== null ? vix : modelFuture(t) * (right ? chord(...left, ...right, t) : left[1]),
    };
  });
  return futures.filter(({ forward }) => forward > 0);
}
