import type { IndexPath } from './indexPath';
import { SLACK } from './instruments';
import type { ControlInstrument } from './product';

/** A barrier that is watched continuously acts like one watched at steps and moved by this many of a step's deviations. */
const CONTINUITY_CORRECTION = 0.5826;
const SHAPES = 7;

/** Quick stand-ins for exp(−z²/2) and 2·N(z) − 1. */
function bell(z: number): number {
  const root = 1 + z * z * (1 / 8 + (z * z) / 100);
  return 1 / (root * root * root * root);
}
const sigmoid = (z: number): number => z / Math.sqrt(1 + z * z);

/**
 * Control variates for a barrier: the gains from positions in the index, before the barrier is touched and after. By the
 * reflection principle a barrier option is nearly a European payoff made of a forward, digitals at the barrier, and
 * options at the barrier, the strike and its reflection (Carr, Ellis and Gupta, 1998). The positions are shaped like the
 * deltas of those parts, and the regression finds their sizes.
 * @param side 1 for a barrier under the index, and −1 for one over it
 */
export function barrierHedges(
  logBarrier: number,
  side: 1 | -1,
  strike: number,
  vol: number,
  dates: readonly number[],
  isContinuous: boolean,
): ControlInstrument[] {
  const last = dates.length - 1;
  const deviations = dates.map((date) => vol * Math.sqrt(dates[last] - date));
  const level = logBarrier + (isContinuous ? side * CONTINUITY_CORRECTION * deviations[last - 1] : 0);
  const reach = Math.abs(Math.log(strike) - logBarrier);

  const gains = new Float64Array(2 * SHAPES);
  const hedge = (path: IndexPath): void => {
    const touch = path.firstTouch(level, side);
    gains.fill(0);
    for (let date = 0; date < last; date++) {
      const x = path.logSpot[date] - logBarrier;
      const inverse = 1 / deviations[date];
      const z = x * inverse;
      const change = path.growth[date + 1] - path.growth[date];
      const first = date < touch ? 0 : SHAPES;
      const wide = bell(z);
      gains[first] += change;
      gains[first + 1] += change * inverse * wide;
      gains[first + 2] += change * inverse * bell(1.8 * z);
      gains[first + 3] += change * inverse * z * wide;
      gains[first + 4] += change * sigmoid(z);
      gains[first + 5] += change * sigmoid((x - reach) * inverse);
      gains[first + 6] += change * sigmoid((x + reach) * inverse);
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
