import { AccuracyError, InputError } from '../errors';
import { vixDistribution } from '../methods/vix';
import type { Model } from '../models/types';
import { VIX_WINDOW } from '../processes/moments';
import { vixLevel } from '../vix/level';

export type VvixDefinition = 'cboe' | 'paper';

/** Under this share of the future the distribution of VIX is too coarse for its logarithm. */
const NEAR_ZERO = 3e-4;

/** In points: 100·√(−(2/τ)·E ln(VIX(τ)/F)), where F is the 30-day future for Cboe and VIX today for the paper. */
export function vvix(model: Model, definition: VvixDefinition = 'cboe'): number {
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
  const basis = definition === 'paper' ? Math.log(vixLevel(model) / future) : 0;
  const variance = (2 / VIX_WINDOW) * (Math.max(0, contract) + basis);
  if (variance > -1e-12) return 100 * Math.sqrt(Math.max(0, variance));
  throw new InputError(
    `definition is paper, under which the square of VVIX is negative here: the 30-day future, ${future.toFixed(2)}, ` +
      'lies too far above VIX. definition=cboe always has a value',
  );
}
