import { integratedShift } from '../curves';
import { AccuracyError } from '../errors';
import { VIX_WINDOW } from '../processes/moments';
import type { Dynamics } from '../processes/types';
import { vixShift, vixSquaredOfState } from '../vix/level';
import { Path } from './path';
import { simulationSteps } from './settings';

/** One path, with an entry for each date from today on. */
export interface History {
  /** The index over its forward to that date: a martingale that starts at 1. */
  readonly index: Float64Array;
  /** In points. */
  readonly vix: Float64Array;
  /** Each factor's u at the business time reached. */
  readonly rates: readonly Float64Array[];
  /** 1 with no outer clock. */
  readonly v: Float64Array;
}

/**
 * Whole paths at `intervals` + 1 even dates from 0 to t years. Between dates the scheme takes the steps that it needs,
 * so the distribution at a date does not depend on how many dates are shown, nor a path on how many are drawn.
 */
export function simulateHistories(
  dynamics: Dynamics,
  t: number,
  { paths, intervals, seed }: { paths: number; intervals: number; seed?: number },
): History[] {
  const path =
    intervals > 0
      ? new Path(dynamics, t, paths, { steps: Math.max(intervals, simulationSteps(dynamics, t)), seed })
      : new Path(dynamics, VIX_WINDOW, 1, { seed });
  const dates = Array.from({ length: intervals + 1 }, (_, date) => (date === 0 ? 0 : t * (date / intervals)));
  const vixSquared = vixSquaredOfState({ ...dynamics, shift: [] }, 0);
  const vixShifts = dates.map((date) => vixShift(dynamics, date));
  const shifts = dates.map((date) => integratedShift(dynamics.shift, date));

  return Array.from({ length: paths }, (_, number) => {
    const [index, vix, v, ...rates] = Array.from(
      { length: 3 + path.inner.factors.length },
      () => new Float64Array(dates.length),
    );
    let [variance, normalPart] = [0, 0];
    path.restart(number);
    for (let date = 0; date <= intervals; date++) {
      if (date > 0) path.advance(t / intervals);
      const added = Math.max(0, path.inner.variance - path.clockVariance + shifts[date] - variance);
      if (added > 0) normalPart += Math.sqrt(added) * path.random.normal() - added / 2;
      variance += added;
      index[date] = Math.exp(path.inner.logForward + path.clockLogForward + normalPart);
      path.inner.factors.forEach(({ u }, factor) => (rates[factor][date] = u));
      v[date] = path.v;
      vix[date] = 100 * Math.sqrt(vixSquared(path.inner.u, path.v) + vixShifts[date]);
      if (!Number.isFinite(index[date] + vix[date]))
        throw new AccuracyError('a simulated path overflows; try a shorter t');
    }
    return { index, vix, rates, v };
  });
}
