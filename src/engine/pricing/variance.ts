/** Variance swaps, VIX and VVIX. On a market each is the log contract, replicated on the marks. */
import { AccuracyError, InputError } from '../errors';
import { MINUTES_PER_YEAR } from '../market/calendar';
import { vixSlice } from '../methods/slices';
import { vixDistribution } from '../methods/vix';
import type { Model } from '../models/types';
import { checkNumber, YEARS_TO_EXPIRY } from '../numberRules';
import { VIX_WINDOW } from '../processes/moments';
import { logContract } from '../surface/grid';
import { MarkedMarket } from '../surface/market';
import { modelVarianceSwap, modelVixLevel } from '../vix/level';
import { modelOf, type PriceSource } from './source';

/** The fair annualised variance from now. That of t = 0 on a market is the first minute's. */
function spotVariance(source: PriceSource, t: number): number {
  if (!(source instanceof MarkedMarket && source.isMarked('SPX'))) return modelVarianceSwap(modelOf(source), t);
  const years = Math.max(t, 1 / MINUTES_PER_YEAR);
  return logContract(source.at('SPX', years).slice) / years;
}

/**
 * The fair annualised variance from `start` to t, both in years from now. A bare model's is its expected quadratic
 * variation, which differs from the log contract where there are jumps.
 */
export function varianceSwap(source: PriceSource, t: number, start = 0): number {
  checkNumber('t', t, YEARS_TO_EXPIRY);
  if (checkNumber('start', start, YEARS_TO_EXPIRY) === 0) return spotVariance(source, t);
  if (start >= t) {
    throw new InputError(`start is ${start.toFixed(4)} years away; it must be before t, which is ${t.toFixed(4)}`);
  }
  return Math.max(0, t * spotVariance(source, t) - start * spotVariance(source, start)) / (t - start);
}

/** VIX today, in points. */
export function vixLevel(source: PriceSource): number {
  const isMarked = source instanceof MarkedMarket && source.isMarked('SPX');
  if (isMarked) return 100 * Math.sqrt(spotVariance(source, VIX_WINDOW));
  return source instanceof MarkedMarket ? source.at('VIX', 0).forward : modelVixLevel(source);
}

export type VvixDefinition = 'cboe' | 'paper';

/** Under this share of the future the distribution of VIX is too coarse for its logarithm. */
const NEAR_ZERO = 3e-4;

/** −2·E ln(VIX/future) in 30 days. */
function modelLogContract(model: Model): number {
  const distribution = vixDistribution(model, VIX_WINDOW);
  const { future } = distribution;
  if (!(future > 0) || distribution.expectation((level) => (level < NEAR_ZERO * future ? 1 : 0)) > 1e-7) {
    throw new AccuracyError(
      'VIX can all but reach 0 in this model, so the log contract behind VVIX has no finite price',
    );
  }
  const contract = distribution.expectation(
    (level) => level / future - 1 - Math.log(Math.max(level / future, NEAR_ZERO)),
  );
  return 2 * Math.max(0, contract);
}

/** In points: 100·√(−(2/τ)·E ln(VIX(τ)/F)), where F is the 30-day future for Cboe and VIX today for the paper. */
export function vvix(source: PriceSource, definition: VvixDefinition = 'cboe'): number {
  const isMarked = source instanceof MarkedMarket && source.isMarked('VIX');
  const slice = isMarked ? source.at('VIX', VIX_WINDOW).slice : vixSlice(modelOf(source), VIX_WINDOW);
  const contract = isMarked ? logContract(slice) : modelLogContract(modelOf(source));
  const future = slice.forward;
  const variance = (contract + (definition === 'paper' ? 2 * Math.log(vixLevel(source) / future) : 0)) / VIX_WINDOW;
  if (variance > -1e-12) return 100 * Math.sqrt(Math.max(0, variance));
  throw new InputError(
    `definition is paper, under which the square of VVIX is negative here: the 30-day future, ${future.toFixed(2)}, ` +
      'lies too far above VIX. definition=cboe always has a value',
  );
}
