/** Each of the paper's methods against the default pricer. The tests run a selection, and bench/methods.ts all. */
import { dynamicsOf } from '../../src/engine/models/model';
import type { Model } from '../../src/engine/models/types';
import { cosSlice } from '../../src/engine/paper/cos';
import { erfVixSlice } from '../../src/engine/paper/erf';
import { exactVixSlice } from '../../src/engine/paper/exact';
import type { Slice } from '../../src/engine/slice';
import type { SimulationSettings } from '../../src/engine/simulation/settings';
import { simulatedSlice } from '../../src/engine/simulation/slice';
import { simulatedVixSlice } from '../../src/engine/simulation/vix';
import { spxSlice } from '../../src/engine/methods/slices';
import { vixDistribution } from '../../src/engine/methods/vix';

/** ln(K/F) in at-the-money standard deviations, and VIX strikes over the future. */
const SPX_STRIKES = [-8, -4, -2, -1, 0, 1, 2, 3];
const VIX_STRIKES = [0.7, 0.9, 1, 1.3, 2, 3];

function spxGaps(model: Model, t: number, price: (k: number) => number, unit: (k: number) => number): number[] {
  const known = spxSlice(model, t);
  return SPX_STRIKES.map((z) => z * known.totalVol(0)).map((k) => (price(k) - known.outOfTheMoney(k)) / unit(k));
}

/** The future, then the out-of-the-money options. */
function vixGaps(model: Model, t: number, { forward, outOfTheMoney, standardError }: Slice): number[] {
  const known = vixDistribution(model, t);
  const unit = (k: number, type: 'C' | 'P') => (standardError ? forward * standardError(k, type) : 1);
  const options = VIX_STRIKES.map((ratio) => {
    const strike = ratio * known.future;
    const k = Math.log(strike / forward);
    return (forward * outOfTheMoney(k) - (k < 0 ? known.put(strike) : known.call(strike))) / unit(k, k < 0 ? 'P' : 'C');
  });
  return [(forward - known.future) / unit(-Infinity, 'C'), ...options];
}

/** Signed gaps over a smile: of the forward for `cos`, in points for `erf`, and otherwise in standard errors. */
export const GAPS = {
  cos: (model: Model, t: number) => spxGaps(model, t, cosSlice(dynamicsOf(model), t).outOfTheMoney, () => 1),
  erf: (model: Model, t: number) => vixGaps(model, t, erfVixSlice(dynamicsOf(model), t)),
  exact: (model: Model, t: number, settings: SimulationSettings) =>
    vixGaps(model, t, exactVixSlice(dynamicsOf(model), t, settings)),
  spxSimulation(model: Model, t: number, settings: SimulationSettings) {
    const slice = simulatedSlice(dynamicsOf(model), t, settings);
    return spxGaps(model, t, slice.outOfTheMoney, slice.standardError);
  },
  vixSimulation: (model: Model, t: number, settings: SimulationSettings) =>
    vixGaps(model, t, simulatedVixSlice(dynamicsOf(model), t, settings)),
};

export function largest(gaps: readonly number[]): number {
  return Math.max(...gaps.map(Math.abs));
}
