import { DAYS_PER_YEAR } from '../curves';
import { unlessInaccurate } from '../errors';
import { blackGreeks, POINT } from '../greeks/black';
import { applyStencil, stencilOf, VARIANCE_SCALE } from '../greeks/bumps';
import { SMOOTH_STEP } from '../greeks/difference';
import { markedGreeks } from '../greeks/marked';
import { nearbySlice, volPointsPerScale } from '../greeks/slices';
import { SpxRisk } from '../greeks/spx';
import { VixRisk } from '../greeks/vix';
import { outOfTheMoneyTotalVol } from '../math/black';
import { modelSlice, vixSlice } from '../methods/slices';
import type { Model } from '../models/types';
import type { ExpiryTerms } from '../pricing/strike';
import { smileAt } from '../surface/move';
import type { BookMarket } from './bookMarket';
import type { BookExpiry } from './expiry';
import { Option } from './instruments';
import { followsModel } from './marks';
import { type Position, termsOf } from './positions';
import { riskFrom } from './totals';
import type { Mark, Risk } from './types';
import { VarianceSwap } from './varianceSwap';

const NO_RISK = riskFrom(() => 0);

/** A positive figure of a model at an expiry. */
type Figure = (model: Model, t: number) => number;

/** How a figure grows, relative to itself, for a point of `modelVega`'s move. */
function growthPerPoint(expiry: BookExpiry, figure: Figure): number {
  const { model, t } = expiry;
  const stencil = stencilOf(model, VARIANCE_SCALE, SMOOTH_STEP);
  const perScale = applyStencil(stencil, (scaled) => Math.log(figure(scaled, t) || 1));
  return perScale === 0 ? 0 : perScale / volPointsPerScale(model);
}

/** The same in a day. */
function growthPerDay(expiry: BookExpiry, figure: Figure): number {
  const { model, t } = expiry;
  const tick = 4 * SMOOTH_STEP * t;
  return t > 0 ? Math.log((figure(model, t - tick) || 1) / (figure(model, t) || 1)) / (tick * DAYS_PER_YEAR) : 0;
}

const vixFuture: Figure = (model, t) => vixSlice(model, t).forward;

/** A VIX future keeps its ratio to the model's. An SPX forward does not depend on the model. */
function forwardPerPoint(expiry: BookExpiry): number {
  return expiry.market === 'VIX' ? growthPerPoint(expiry, vixFuture) : 0;
}

/** As a bare model has it: an SPX forward loses its carry, and a VIX future rolls as the model's does. */
function forwardPerDay(expiry: BookExpiry): number {
  const { market, t, carry } = expiry;
  if (market === 'VIX') return growthPerDay(expiry, vixFuture);
  return t > 0 ? Math.log(carry.spot / carry.forward) / (t * DAYS_PER_YEAR) : 0;
}

/** The model's vol·√t at the nearest place to k where it is reliable. */
function totalVolNear(expiry: BookExpiry, place: number): Figure {
  const k = expiry.shape()?.clamp(place);
  return (nearby, years) => {
    if (k === undefined) return Math.sqrt(years);
    const slice =
      expiry.market === 'SPX' ? nearbySlice(expiry.model, expiry.t, nearby, years) : vixSlice(nearby, years);
    return outOfTheMoneyTotalVol(k, slice.outOfTheMoney(k));
  };
}

/** Whether theta is a day's decay at the position's own vol. A bare model's lets vols and VIX futures roll with it. */
const holdsVols = ({ isMarket, days }: BookMarket): boolean => isMarket || days > 0;

function decay(position: Position, market: BookMarket, { price, iv }: Mark): number {
  return position.instrument.price(termsOf(position, market.moveOf(position.expiry), market.days + 1), iv ?? 0) - price;
}

function futureRisk(position: Position, market: BookMarket, mark: Mark, { spot, forward, t }: ExpiryTerms): Risk {
  const { expiry } = position;
  return {
    ...NO_RISK,
    delta: forward / spot,
    blackDelta: forward / spot,
    theta: holdsVols(market) ? decay(position, market, mark) : forward * forwardPerDay(expiry),
    rho: expiry.market === 'SPX' ? t * forward * POINT : 0,
    modelVega: forward * forwardPerPoint(expiry),
  };
}

/** The Greeks that GREEKS and VIX_GREEKS give. A VIX future that is not the model's own still moves as that one does. */
function modelRisk({ expiry, scale }: Position, { type, strike }: Option, mark: Mark, terms: ExpiryTerms): Risk {
  const { model, market, t, carry } = expiry;
  const future = market === 'VIX' && terms.forward !== carry.modelForward ? terms.forward : undefined;
  const risk =
    market === 'SPX'
      ? new SpxRisk(model, { spot: terms.spot, t, ...carry.given }, type, strike / scale)
      : new VixRisk(model, { t, rate: carry.given.rate, future }, type, strike);
  const delta = scale * risk.greek('delta');
  return {
    ...blackGreeks({ ...terms, type, strike, vol: mark.iv ?? 0 }),
    delta,
    gamma: scale * risk.greek('gamma'),
    theta: scale * risk.greek('theta') + (future ? delta * future * forwardPerDay(expiry) : 0),
    rho: scale * risk.greek('rho'),
    modelVega: scale * risk.greek('modelVega') + (future ? delta * future * forwardPerPoint(expiry) : 0),
  };
}

/** The derivatives of the mark itself. For `modelVega`, and a bare model's theta, its vol keeps its ratio to the model's. */
function smileRisk(position: Position, option: Option, market: BookMarket, mark: Mark, terms: ExpiryTerms): Risk {
  const { expiry } = position;
  const { t, spot } = terms;
  const k = option.placeOnSmile(market.moveOf(expiry), market.ssr);
  const slice = expiry.marks?.slice ?? modelSlice(expiry.model, expiry.market, expiry.t);
  const { slope = 0, curvature = 0 } = (mark.iv && unlessInaccurate(() => smileAt(slice, k))) || {};
  const shrink = Math.sqrt(t / expiry.t);
  const point = { totalVol: (mark.iv ?? 0) * Math.sqrt(t), slope: shrink * slope, curvature: shrink * curvature };
  const contract = { ...terms, type: option.type, strike: option.strike };
  const black = blackGreeks({ ...contract, vol: mark.iv ?? 0 });
  const greeks = mark.iv ? markedGreeks(contract, point, market.ssr) : { ...black, delta: black.blackDelta, gamma: 0 };
  const perLogForward = greeks.delta * spot;
  const perLogVol = (greeks.vega * (mark.iv ?? 0)) / POINT;
  const totalVol = totalVolNear(expiry, k);
  const rolled = (): number =>
    (expiry.carry.rate * mark.price) / DAYS_PER_YEAR +
    perLogForward * forwardPerDay(expiry) +
    perLogVol * growthPerDay(expiry, totalVol);
  return {
    ...greeks,
    theta: holdsVols(market) ? decay(position, market, mark) : rolled(),
    rho: t * POINT * ((expiry.market === 'SPX' ? perLogForward : 0) - mark.price),
    modelVega: perLogForward * forwardPerPoint(expiry) + perLogVol * growthPerPoint(expiry, totalVol),
  };
}

/** Relative in spot, and in vol. */
const SWAP_STEP = 1e-3;

/** Delta and gamma are central differences of its repricing. Vega is to its own fair vol, in which it is quadratic. */
function swapRisk(position: Position, swap: VarianceSwap, market: BookMarket, mark: Mark, terms: ExpiryTerms): Risk {
  const [down, up] = [1 - SWAP_STEP, 1 + SWAP_STEP].map((factor) => {
    const move = factor * market.moveOf(position.expiry);
    return swap.price(termsOf(position, move, market.days), swap.vol(move, market.ssr));
  });
  const [step, vol] = [SWAP_STEP * terms.spot, mark.iv ?? 0];
  const perVariance = swap.price(terms, 1) - swap.price(terms, 0);
  return {
    delta: (up - down) / (2 * step),
    gamma: (up + down - 2 * mark.price) / step ** 2,
    vega: 2 * perVariance * vol * POINT,
    volga: 2 * perVariance * POINT ** 2,
    vanna: 0,
    blackDelta: swap.slopes(terms).delta,
    theta: decay(position, market, mark),
    rho: -terms.t * POINT * mark.price,
    modelVega: 2 * perVariance * vol ** 2 * growthPerPoint(position.expiry, (model) => swap.fairVol(model)),
  };
}

/** The points by which a position's own vol rises for a point on every vol of its market. Skew makes a swap's more than 1. */
export function volExposure({ instrument, expiry }: Position, market: BookMarket): number {
  if (!(instrument instanceof VarianceSwap)) return 1;
  const [down, up] = [-SWAP_STEP, SWAP_STEP].map((step) =>
    instrument.vol(market.moveOf(expiry), market.ssr, (_, vol) => Math.max(vol + step, 0)),
  );
  return (up - down) / (2 * SWAP_STEP);
}

/** The Greeks of one unit of a position, in points. An option with no vol has no time value, and so no vega. */
export function unitRisk(position: Position, market: BookMarket, mark: Mark): Risk {
  const { instrument, expiry } = position;
  if (mark.basis === 'settled') return NO_RISK;
  const terms = termsOf(position, market.moveOf(expiry), market.days);
  if (instrument instanceof VarianceSwap) return swapRisk(position, instrument, market, mark, terms);
  if (!(instrument instanceof Option)) return futureRisk(position, market, mark, terms);
  return terms.t === 0 || followsModel(position, market)
    ? modelRisk(position, instrument, mark, terms)
    : smileRisk(position, instrument, market, mark, terms);
}
