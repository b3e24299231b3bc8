import type { IndexPath } from './indexPath';
import { SLACK } from './instruments';
import type { Instrument } from './product';

/** A barrier that is watched continuously acts like one watched at steps and moved by this many of a step's deviations. */
const CONTINUITY_CORRECTION = 0.5826;
const HEDGES = 6;

/**
 * Control variates for a barrier. By the reflection principle a barrier option is nearly a European payoff, which options
 * match, plus a claim that begins when the barrier is touched and is odd about it (Carr, Ellis and Gupta, 1998). These
 * are the gains from positions in the index after that time, shaped like the deltas of that claim's parts: a forward,
 * digitals at the barrier, and options at the strike and its reflection.
 * @param side 1 for a barrier under the index, and −1 for one over it
 */
export function hedgesAfterTouch(
  logBarrier: number,
  side: 1 | -1,
  strike: number,
  vol: number,
  dates: readonly number[],
  isContinuous: boolean,
): Instrument[] {
  const last = dates.length - 1;
  const deviations = dates.map((date) => vol * Math.sqrt(dates[last] - date));
  const level = logBarrier + (isContinuous ? side * CONTINUITY_CORRECTION * deviations[last - 1] : 0);
  const reach = Math.abs(Math.log(strike) - logBarrier);
  const bell = (z: number): number => 1 / (1 + (z * z) / 4) ** 2;
  const sigmoid = (z: number): number => z / Math.sqrt(1 + z * z);

  const gains = new Float64Array(HEDGES);
  const hedge = (path: IndexPath): void => {
    gains.fill(0);
    for (let date = path.firstTouch(level, side); date < last; date++) {
      const x = path.logSpot[date] - logBarrier;
      const inverse = 1 / deviations[date];
      const z = x * inverse;
      const change = path.growth[date + 1] - path.growth[date];
      gains[0] += change;
      gains[1] += change * inverse * bell(z);
      gains[2] += change * inverse * bell(2.5 * z);
      gains[3] += change * inverse * z * bell(1.5 * z);
      gains[4] += change * sigmoid((x - reach) * inverse);
      gains[5] += change * sigmoid((x + reach) * inverse);
    }
  };
  // A path's instruments are read in order, so the first finds the gains of all.
  return Array.from(gains, (_, i) => ({
    payoff(path) {
      if (i === 0) hedge(path);
      return gains[i];
    },
    mean: 0,
    slack: SLACK,
  }));
}
