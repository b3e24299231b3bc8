/**
 * The day of quotes that the pane inserts. It is synthetic, and made to behave as a real one does: a model's vols, bent
 * into shapes that no model takes, with an event in the term structure, noise in every price, and spreads on the tick.
 */
import { CLOSE_MINUTE, monthlyExpiry, vixExpiry, yearsToSettlement } from '../engine/market/calendar';
import type { IsoDate, Market, OptionType } from '../engine/market/types';
import { blackPrice } from '../engine/math/black';
import { createRandom, type Random } from '../engine/math/random';
import type { Model } from '../engine/models/types';
import { parseModel } from '../engine/models/text';
import { SpxPricer } from '../engine/pricing/spx';
import { VixPricer } from '../engine/pricing/vix';
import { SAMPLE_DATE, SAMPLE_MODEL, SAMPLE_SPOT, SAMPLE_TITLE } from '../functions/samples';
import type { Cell, Grid } from '../quotes/cells';

interface Series {
  readonly underlying: Market;
  readonly root: string;
  readonly expiry: IsoDate;
}

interface Smile {
  readonly forward: number;
  readonly discount: number;
  readonly strikes: readonly number[];
  vol(strike: number): number;
}

const YEAR = 2026;
const SERIES: readonly Series[] = [
  ...['2026-01-23', '2026-01-30', '2026-02-06'].map((expiry) => ({ underlying: 'SPX' as const, root: 'SPXW', expiry })),
  ...[2, 3, 4, 6, 9, 12].map((month) => ({
    underlying: 'SPX' as const,
    root: 'SPX',
    expiry: monthlyExpiry(YEAR, month),
  })),
  ...[2, 3, 4, 5].map((month) => ({ underlying: 'VIX' as const, root: 'VIX', expiry: vixExpiry(YEAR, month) })),
];
/** SPX strikes, in standard deviations from spot at a vol of 20%. */
const SPX_DEVIATIONS = [
  -4, -3.5, -3, -2.5, -2, -1.6, -1.3, -1, -0.8, -0.6, -0.4, -0.2, 0, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.5,
];
const VIX_STRIKES = [16, 17, 18, 19, 20, 21, 22, 24, 26, 28, 30, 35, 40, 45];

/** An announcement on this day adds the variance of a move of this size to every later expiry. */
const EVENT = { date: '2026-01-28', move: 0.007 };
/** Half a spread is `floor` plus `share` of the price, in points. */
const SPREADS = {
  SPX: { ticksPerPoint: 20, floor: 0.1, share: 0.004 },
  VIX: { ticksPerPoint: 100, floor: 0.02, share: 0.015 },
};
/** How far a mid strays from the smooth price, at most, in half spreads. */
const NOISE = 0.6;

function spxSmile(model: Model, { expiry }: Series, t: number): Smile {
  const pricer = new SpxPricer(model, { spot: SAMPLE_SPOT, t });
  const deviation = 0.2 * Math.sqrt(t);
  const step = t < 0.15 ? 5 : 25;
  const eventVariance = expiry > EVENT.date ? EVENT.move ** 2 / t : 0;
  return {
    forward: pricer.forward,
    discount: pricer.discount,
    strikes: SPX_DEVIATIONS.map((z) => step * Math.round((SAMPLE_SPOT * Math.exp(z * deviation)) / step)),
    vol(strike) {
      const z = Math.log(strike / pricer.forward) / deviation;
      // Overwriters sell calls near the money, and buyers of protection bid up the puts.
      const demand = -0.05 * Math.exp(-((z - 0.7) ** 2)) + 0.04 * Math.exp(-((z + 1.6) ** 2) / 2);
      return Math.sqrt(((1 + demand) * pricer.impliedVol(strike)) ** 2 + eventVariance);
    },
  };
}

function vixSmile(model: Model, t: number): Smile {
  const pricer = new VixPricer(model, { t });
  const forward = pricer.future * (1 + 0.02 * Math.sin(14 * t));
  const atTheMoney = pricer.impliedVol(pricer.future) * (1.05 - 0.25 * t);
  return {
    forward,
    discount: pricer.discount,
    strikes: VIX_STRIKES,
    vol: (strike) => atTheMoney * (1 + 0.48 * Math.tanh(1.5 * Math.log(strike / forward))),
  };
}

function rowsOf(model: Model, series: Series, random: Random): Cell[][] {
  const { underlying, root, expiry } = series;
  const t = yearsToSettlement({ date: SAMPLE_DATE, minute: CLOSE_MINUTE }, expiry, series);
  const { forward, discount, strikes, vol } = underlying === 'SPX' ? spxSmile(model, series, t) : vixSmile(model, t);
  const { ticksPerPoint, floor, share } = SPREADS[underlying];
  const row = (strike: number, type: OptionType): Cell[] => {
    const price = discount * blackPrice(type, forward, strike, vol(strike) * Math.sqrt(t));
    const half = (floor + share * price) * (0.8 + 0.6 * random.uniform());
    const mid = price + NOISE * half * (2 * random.uniform() - 1);
    const [bid, ask] = [Math.floor((mid - half) * ticksPerPoint), Math.ceil((mid + half) * ticksPerPoint)];
    return [SAMPLE_DATE, underlying, root, expiry, strike, type, Math.max(0, bid) / ticksPerPoint, ask / ticksPerPoint];
  };
  return strikes.flatMap((strike) => [row(strike, 'C'), row(strike, 'P')]);
}

/** In our own layout, under a title. */
export function sampleDay(): Grid {
  const [model, random] = [parseModel(SAMPLE_MODEL), createRandom(1)];
  const header = ['date', 'underlying', 'root', 'expiry', 'strike', 'type', 'bid', 'ask'];
  const title = header.map((_, column) => (column === 0 ? SAMPLE_TITLE : ''));
  return [title, header, ...SERIES.flatMap((series) => rowsOf(model, series, random))];
}
