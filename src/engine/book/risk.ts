import { DAYS_PER_YEAR } from '../curves';
import { blackGreeks, type BlackGreeks, POINT } from '../greeks/black';
import { applyStencil, stencilOf, VARIANCE_SCALE } from '../greeks/bumps';
import { SMOOTH_STEP } from '../greeks/difference';
import { nearbySlice, spxStep, volPointsPerScale } from '../greeks/slices';
import { SpxRisk } from '../greeks/spx';
import { VixRisk } from '../greeks/vix';
import type { OptionType } from '../market/types';
import { logMoneyness, outOfTheMoneyTotalVol } from '../math/black';
import type { Model } from '../models/types';
import type { MarkedSmile } from '../surface/markedSmile';
import { vixSlice } from '../methods/slices';
import type { Mark } from './marks';
import type { Position, Setting } from './positions';
import type { Risk } from './types';

type Contract = { readonly type: OptionType; readonly strike: number };
type SmileRisk = Omit<Risk, keyof BlackGreeks>;

/** How a positive figure of the model grows, relative to itself: in a day, and for a point of `modelVega`'s move. */
interface Drift {
  readonly day: number;
  readonly point: number;
}

function driftOf(model: Model, { market, t }: Setting, figure: (model: Model, t: number) => number): Drift {
  const step = market === 'SPX' ? spxStep(model) : SMOOTH_STEP;
  const logFigure = (nearby: Model, years: number): number => Math.log(figure(nearby, years) || 1);
  const tick = 4 * step * t;
  const perScale = applyStencil(stencilOf(model, VARIANCE_SCALE, step), (scaled) => logFigure(scaled, t));
  return {
    day: t > 0 ? (logFigure(model, t - tick) - logFigure(model, t)) / (tick * DAYS_PER_YEAR) : 0,
    point: perScale === 0 ? 0 : perScale / volPointsPerScale(model),
  };
}

/** An SPX forward loses its carry as time passes. A VIX future keeps its ratio to the model's, and so rolls with it. */
function forwardDrift(model: Model, setting: Setting): Drift {
  const { market, t, forward, underlying } = setting;
  if (market === 'VIX') return driftOf(model, setting, (nearby, years) => vixSlice(nearby, years).forward);
  return { day: t > 0 ? Math.log(underlying / forward) / (t * DAYS_PER_YEAR) : 0, point: 0 };
}

function futureRisk(model: Model, setting: Setting): Risk {
  const { market, t, forward, underlying } = setting;
  const { day, point } = forwardDrift(model, setting);
  const delta = forward / underlying;
  const rho = market === 'SPX' ? t * forward * POINT : 0;
  return {
    delta,
    gamma: 0,
    vega: 0,
    theta: forward * day,
    rho,
    vanna: 0,
    volga: 0,
    blackDelta: delta,
    modelVega: forward * point,
  };
}

/** The Greeks that GREEKS and VIX_GREEKS give. A VIX future that is not the model's own still moves as that one does. */
function modelRisk(model: Model, setting: Setting, { type, strike }: Contract): SmileRisk {
  const { market, t, forward, underlying, givenCarry } = setting;
  const future = market === 'VIX' && forward !== vixSlice(model, t).forward ? forward : undefined;
  const risk =
    market === 'SPX'
      ? new SpxRisk(model, { spot: underlying, t, ...givenCarry }, type, strike)
      : new VixRisk(model, { t, rate: givenCarry.rate, future }, type, strike);
  const delta = risk.greek('delta');
  const { day, point } = future === undefined ? { day: 0, point: 0 } : forwardDrift(model, setting);
  return {
    delta,
    gamma: risk.greek('gamma'),
    theta: risk.greek('theta') + delta * forward * day,
    rho: risk.greek('rho'),
    modelVega: risk.greek('modelVega') + delta * forward * point,
  };
}

/**
 * The derivatives of the mark itself, discount·F·c(K/F), while the mark's vol keeps its ratio to the model's at each K/F.
 * So delta and gamma are those of the marked curve, and time and variance move each vol in the model's proportion.
 */
function markedRisk(
  model: Model,
  setting: Setting,
  { type, strike }: Contract,
  smile: MarkedSmile,
  mark: Mark,
  vega: number,
): SmileRisk {
  const { market, t, forward, underlying, rate, discount } = setting;
  const x = strike / forward;
  const { value, slope, curvature } = smile.curve(x);
  const parity = type === 'C' ? Number(x < 1) : -Number(x >= 1);
  const perLogForward = discount * forward * (value - x * slope + parity);
  const perLogVol = (vega * (mark.iv ?? 0)) / POINT;

  const k = smile.model?.clamp(logMoneyness(forward, strike));
  const vol = driftOf(model, setting, (nearby, years) => {
    if (k === undefined) return Math.sqrt(years);
    const slice = market === 'SPX' ? nearbySlice(model, t, nearby, years) : vixSlice(nearby, years);
    return outOfTheMoneyTotalVol(k, slice.outOfTheMoney(k));
  });
  const drift = forwardDrift(model, setting);
  return {
    delta: perLogForward / underlying,
    gamma: (discount * forward * x * x * Math.max(curvature, 0)) / underlying ** 2,
    theta: (rate * mark.price) / DAYS_PER_YEAR + perLogForward * drift.day + perLogVol * vol.day,
    rho: t * POINT * ((market === 'SPX' ? perLogForward : 0) - mark.price),
    modelVega: perLogForward * drift.point + perLogVol * vol.point,
  };
}

/** The Greeks of one unit of a position, in points. An option with no vol has no time value, and so no vega. */
export function unitRisk(model: Model, { option, setting }: Position, mark: Mark): Risk {
  if (!option) return futureRisk(model, setting);
  const { t, forward, discount, underlying } = setting;
  const black = blackGreeks({ ...option, spot: underlying, forward, discount, t, vol: mark.iv ?? 0 });
  const marks = setting.marks();
  return {
    ...black,
    ...(marks ? markedRisk(model, setting, option, marks.smile, mark, black.vega) : modelRisk(model, setting, option)),
  };
}
