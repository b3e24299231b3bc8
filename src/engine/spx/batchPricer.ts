import type { Resolution, BatchPricer, BatchExpiry } from '../batchPricer';
import { integratedShift } from '../curves';
import { logMoneyness } from '../math/black';
import { meanBusinessTime } from '../processes/moments';
import { innerProcess } from '../processes/process';
import { type ClockDistribution, clockDistribution } from '../processes/timeChange/distribution';
import type { Dynamics } from '../processes/types';
import { Frequencies, type FrequencyLine } from './frequencies';
import { Inversion, type Layout } from './inversion';
import { type Accuracy, accuracyOf } from './precision';

const ACCURACY: Readonly<Record<Resolution, Accuracy>> = {
  coarse: accuracyOf(1e-7, 10, 1e5),
  fine: accuracyOf(1e-10, 14, 4e5),
};

/** What the last `price` chose and solved, for `bump` to repeat and reuse. */
interface Base {
  readonly innerKey: string;
  readonly outerKey: string;
  readonly line: FrequencyLine;
  readonly clocks: readonly ClockDistribution[];
  readonly layouts: Layout[];
}

/** SPX options for a fit, all from the central line, so that the error is absolute. */
export function createSpxSurface(expiries: readonly BatchExpiry[], resolution: Resolution): BatchPricer {
  const accuracy = ACCURACY[resolution];
  const logStrikes = expiries.map(({ forward, strikes }) => strikes.map((strike) => logMoneyness(forward, strike)));
  let base: Base | null = null;

  function evaluate({ inner, outer, shift }: Dynamics, out: Float64Array, held: Base | null): Base {
    const [innerKey, outerKey] = [JSON.stringify(inner), JSON.stringify(outer)];
    const line = held?.innerKey === innerKey ? held.line : new Frequencies(innerProcess(inner)).line(0.5, 0, accuracy);
    const clocks =
      base?.outerKey === outerKey
        ? base.clocks
        : expiries.map(({ t }) => clockDistribution(outer, t, accuracy.tolerance));
    const layouts: Layout[] = [];
    let next = 0;
    expiries.forEach(({ t }, index) => {
      const horizon = { clock: clocks[index], shiftVariance: integratedShift(shift, t) };
      const reach = line.process.analyticReach(0.5, meanBusinessTime(outer, t));
      const layout = held?.clocks[index].levels === clocks[index].levels ? held.layouts[index] : undefined;
      const inversion = new Inversion(line, horizon, reach, layout);
      layouts.push(inversion.layout);
      for (const k of logStrikes[index]) out[next++] = Math.max(0, inversion.value(k));
    });
    return { innerKey, outerKey, line, clocks, layouts };
  }

  return {
    price: (dynamics, out) => void (base = evaluate(dynamics, out, null)),
    bump: (dynamics, out) => void evaluate(dynamics, out, base),
  };
}
