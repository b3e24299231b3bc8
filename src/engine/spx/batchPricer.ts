import type { BatchExpiry, BatchPricer, Resolution } from '../batchPricer';
import { integratedShift } from '../curves';
import { unlessInaccurate } from '../errors';
import { logMoneyness } from '../math/black';
import { workspace } from '../math/workspace';
import { MAX_COLUMNS } from '../processes/exponent';
import { meanBusinessTime } from '../processes/moments';
import { innerProcess } from '../processes/process';
import { type ClockDistribution, clockDistribution } from '../processes/timeChange/distribution';
import { type Dynamics, isSameProcess, type OuterClock } from '../processes/types';
import { FrequencyLine } from './frequencies';
import { Inversion } from './inversion';
import { type Accuracy, accuracyOf } from './precision';

const ACCURACY: Readonly<Record<Resolution, Accuracy>> = {
  coarse: accuracyOf(1e-7, 10, 1e5),
  fine: accuracyOf(1e-10, 14, 4e5),
};

/** In bytes. A fit never goes back to a model, so it clears the workspace sooner, and touches less memory. */
const FIT_WORKSPACE = 2 << 20;

/** What the last `price` chose and found. */
interface Priced {
  readonly dynamics: Dynamics;
  readonly clocks: readonly ClockDistribution[];
  readonly inversions: readonly Inversion[];
  readonly prices: Float64Array;
}

/** SPX options for a fit, all from the central line, so that the error is absolute. */
export function createSpxBatchPricer(expiries: readonly BatchExpiry[], resolution: Resolution): BatchPricer {
  const accuracy = ACCURACY[resolution];
  const logStrikes = expiries.map(({ forward, strikes }) => strikes.map((strike) => logMoneyness(forward, strike)));
  let last: Priced | null = null;

  function clocksOf(outer: OuterClock | null): readonly ClockDistribution[] {
    if (last && isSameProcess(outer, last.dynamics.outer)) return last.clocks;
    return expiries.map(({ t }) => clockDistribution(outer, t, accuracy.tolerance));
  }

  function lineOf({ inner }: Dynamics, nearby: readonly Dynamics[]): FrequencyLine {
    workspace().makeRoom(FIT_WORKSPACE);
    const process = innerProcess(inner);
    return new FrequencyLine(process, process.transform(nearby.map((other) => other.inner)), 0.5, 0, accuracy);
  }

  function price(dynamics: Dynamics, out: Float64Array): Priced {
    const { outer, shift } = dynamics;
    const line = lineOf(dynamics, []);
    const clocks = clocksOf(outer);
    let next = 0;
    const inversions = expiries.map(({ t }, index) => {
      const horizon = { clock: clocks[index], shiftVariance: integratedShift(shift, t) };
      const inversion = new Inversion(line, horizon, line.process.analyticReach(0.5, meanBusinessTime(outer, t)));
      for (const k of logStrikes[index]) out[next++] = Math.max(0, inversion.value(k));
      return inversion;
    });
    return (last = { dynamics, clocks, inversions, prices: out.slice() });
  }

  function fillChanges(
    { dynamics, clocks, inversions }: Priced,
    nearby: readonly Dynamics[],
    changes: readonly Float64Array[],
  ): void {
    const line = lineOf(dynamics, nearby);
    const nearbyClocks = nearby.map(({ outer }) => unlessInaccurate(() => clocksOf(outer)));
    let offset = 0;
    expiries.forEach(({ t }, index) => {
      const horizons = nearby.map(({ shift }, d) => ({
        clock: (nearbyClocks[d] ?? clocks)[index],
        shiftVariance: integratedShift(shift, t),
      }));
      inversions[index].priceChanges(line, horizons, logStrikes[index], changes, offset);
      offset += logStrikes[index].length;
    });
    nearbyClocks.forEach((own, d) => own ?? changes[d].fill(NaN));
  }

  return {
    price: (dynamics, out) => void price(dynamics, out),
    priceAndJacobian(dynamics, nearby, out, changes) {
      const priced = last?.dynamics === dynamics ? last : price(dynamics, out);
      out.set(priced.prices);
      for (let from = 0, to = MAX_COLUMNS - 1; from < nearby.length; from = to, to += MAX_COLUMNS - 1) {
        fillChanges(priced, nearby.slice(from, to), changes.slice(from, to));
      }
    },
  };
}
