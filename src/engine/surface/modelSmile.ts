import { unlessInaccurate } from '../errors';
import { logStrikeAt, smilePosition } from '../market/smile';
import type { Market, OptionType } from '../market/types';
import { type BlackTerms, volOfPrice } from '../market/vols';
import { intrinsicValue, logMoneyness, outOfTheMoneyTotalVol } from '../math/black';
import { naturalSpline } from '../math/spline';
import { createModel } from '../models/model';
import type { Model } from '../models/types';
import { cached } from '../methods/cache';
import { modelSlice } from '../methods/slices';

/** The shape that a model gives one expiry, cheap to evaluate anywhere. */
export interface ModelSmile {
  /** At k = ln(K/F), where for VIX F is the model's own future. It is flat beyond the prices that carry a vol. */
  vol(k: number): number;
  /** The nearest k at which the model's price is well clear of its own error. */
  clamp(k: number): number;
}

/** Prices under this share of the forward are too near the pricers' error to give a smooth smile. */
const SMALLEST_PRICE: Readonly<Record<Market, number>> = { SPX: 1e-9, VIX: 2e-5 };
/** Along `smilePosition`. */
const NODE_STEP = 0.25;
const NODES_A_SIDE = 32;
const FARTHEST_LOG_STRIKE = 4;
const SMILE_BYTES = 4000;

/** A model's present value of one option, and that price's vol on the market's forward where it has one. */
export interface ModelOption {
  readonly price: number;
  readonly iv: number | null;
}

/** A VIX time value under this many points is within the pricer's error, and has no vol. */
const SMALLEST_VIX_PRICE = 1e-6;

/** @param mean what the model's distribution is scaled to: the forward for SPX, and for VIX either future */
export function modelOption(
  model: Model,
  terms: BlackTerms & { readonly market: Market },
  mean: number,
  type: OptionType,
  strike: number,
): ModelOption {
  const { market, t, forward, discount } = terms;
  const k = logMoneyness(mean, strike);
  const slice = modelSlice(model, market, t);
  const timeValue = mean > 0 ? mean * Math.max(slice.outOfTheMoney(k), 0) : 0;
  const price = discount * (intrinsicValue(type, mean, strike) + timeValue);
  if (market === 'SPX') return { price, iv: unlessInaccurate(() => slice.totalVol(k) / Math.sqrt(t)) };
  const hasVol = price / discount - intrinsicValue(type, forward, strike) > SMALLEST_VIX_PRICE;
  return { price, iv: hasVol ? volOfPrice(terms, type, strike, price) : null };
}

/** Null if the model gives no vol even at the money. */
export function modelSmile(model: Model, market: Market, t: number): ModelSmile | null {
  return cached(
    model,
    `${market} smile`,
    t,
    () => buildSmile(model, market, t),
    () => SMILE_BYTES,
  );
}

function buildSmile(model: Model, market: Market, t: number): ModelSmile | null {
  const totalVol = (k: number): number | null => {
    const price = unlessInaccurate(() => modelSlice(model, market, t).outOfTheMoney(k)) ?? 0;
    return price > SMALLEST_PRICE[market] ? outOfTheMoneyTotalVol(k, price) || null : null;
  };
  const width = totalVol(0);
  if (width === null) return null;

  const wing = (direction: 1 | -1): [position: number, totalVol: number][] => {
    const nodes: [number, number][] = [];
    for (let position = direction * NODE_STEP; nodes.length < NODES_A_SIDE; position += direction * NODE_STEP) {
      const k = logStrikeAt(position, width);
      const value = Math.abs(k) < FARTHEST_LOG_STRIKE ? totalVol(k) : null;
      if (value === null) break;
      nodes.push([position, value]);
    }
    return nodes;
  };
  const nodes = [...wing(-1).reverse(), [0, width], ...wing(1)];
  const positions = nodes.map(([position]) => position);
  const logVol = naturalSpline(
    positions,
    nodes.map(([, value]) => Math.log(value / Math.sqrt(t))),
  );
  const [lowest, highest] = [positions[0], positions[positions.length - 1]].map((end) => logStrikeAt(end, width));
  return {
    vol: (k) => Math.exp(logVol(smilePosition(k, width))),
    clamp: (k) => Math.min(Math.max(k, lowest), highest),
  };
}

/** With rhoV, SPX is simulated, which is too slow and too noisy to give a smile its shape. */
export function shapeModel(model: Model): Model {
  const { name, parameters, shift, carry } = model;
  return parameters.rhoV ? createModel(name, { ...parameters, rhoV: 0 }, shift, carry) : model;
}
