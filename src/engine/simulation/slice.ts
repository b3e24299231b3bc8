import { integratedShift } from '../curves';
import { AccuracyError } from '../errors';
import { outOfTheMoneyTotalVol } from '../math/black';
import { MutableComplex } from '../math/mutableComplex';
import { ROOT_TWO_PI } from '../math/normal';
import { exponentOf } from '../processes/exponent';
import { meanBusinessTime } from '../processes/moments';
import { innerProcess } from '../processes/process';
import type { Dynamics } from '../processes/types';
import { fourierSlice } from '../spx/fourier';
import type { Slice } from '../slice';
import { BlackMixture, tooHeavyTail } from './blackMixture';
import { pathToExpiry } from './path';
import { standardErrorOf } from './sample';
import { clockIsCorrelated, pathsOf, type SimulationSettings, withoutRhoV } from './settings';

export interface SimulatedSlice extends Slice {
  /** Of the call and of the put alike, per unit forward. */
  standardError(k: number): number;
}

/** A price under this many standard errors is noise, and has no implied vol. */
const LEAST_SIGNAL = 3;
/** What the scheme may be out by, as a share of a price, even where the paths hardly differ. */
const SCHEME_ERROR = 1e-4;

/** With no moment of this order, the forward's value lies in paths that no sample holds. */
const NEEDED_MOMENT = 1.25;

export function checkMoment({ inner, outer }: Dynamics, t: number): void {
  const logMoment = new MutableComplex();
  const exponent = exponentOf(innerProcess(inner).transform(), 0, NEEDED_MOMENT, 1e-6);
  exponent.at(meanBusinessTime(outer, t), logMoment);
  if (!(logMoment.re < Infinity)) throw tooHeavyTail();
}

/** The paths' distribution, and with rhoV the one that the same paths would have without it. */
function drawMixtures(
  dynamics: Dynamics,
  t: number,
  settings: SimulationSettings,
): [BlackMixture, BlackMixture | null] {
  const paths = pathsOf(settings);
  const path = pathToExpiry(dynamics, t, settings);
  checkMoment(dynamics, t);
  const shift = integratedShift(dynamics.shift, t);
  const [logForwards, variances] = [new Float64Array(paths), new Float64Array(paths)];
  const [clockLogForwards, clockVariances] = [new Float64Array(paths), new Float64Array(paths)];
  for (let i = 0; i < paths; i++) {
    path.restart(i);
    path.advance(t);
    logForwards[i] = path.inner.logForward;
    variances[i] = path.inner.variance + shift;
    clockLogForwards[i] = logForwards[i] + path.clockLogForward;
    clockVariances[i] = variances[i] - path.clockVariance;
  }
  const uncorrelated = new BlackMixture(logForwards, variances);
  return clockIsCorrelated(dynamics)
    ? [new BlackMixture(clockLogForwards, clockVariances), uncorrelated]
    : [uncorrelated, null];
}

/**
 * SPX at t > 0 years by path simulation. Where the model has a transform, none is used, so this is a check on it.
 * With rhoV, only the difference from rhoV = 0 is simulated, on common paths, and is added to the Fourier value.
 */
export function simulatedSlice(dynamics: Dynamics, t: number, settings: SimulationSettings = {}): SimulatedSlice {
  const paths = pathsOf(settings);
  const known = clockIsCorrelated(dynamics) ? fourierSlice(withoutRhoV(dynamics), t) : null;
  const [sample, control] = drawMixtures(dynamics, t, settings);
  const spread = ROOT_TWO_PI * sample.outOfTheMoney(0);

  const estimate = (ofSample: (mixture: BlackMixture) => number, ofKnown: (slice: Slice) => number): number =>
    Math.max(0, known && control ? ofKnown(known) + (ofSample(sample) - ofSample(control)) : ofSample(sample));

  const outOfTheMoney = (k: number): number =>
    estimate(
      (mixture) => mixture.outOfTheMoney(k),
      (slice) => slice.outOfTheMoney(k),
    );

  const standardError = (k: number): number => {
    const influences = sample.influences(k);
    control?.influences(k).forEach((influence, i) => (influences[i] -= influence));
    // Far out, the few paths that pay understate the error. So add what one more of them would be worth.
    const payoff = Math.min(1, Math.exp(k)) * Math.min(1, Math.max(spread, Math.abs(k)));
    const simulatedShare = control && dynamics.outer ? Math.abs(dynamics.outer.rhoV) : 1;
    return Math.hypot(
      standardErrorOf(influences),
      simulatedShare * Math.hypot(payoff / paths, SCHEME_ERROR * outOfTheMoney(k)),
    );
  };

  const beyond = (k: number, side: 1 | -1): number =>
    Math.min(
      1,
      estimate(
        (mixture) => mixture.beyond(k, side),
        (slice) => (side > 0 ? slice.above(k) : slice.below(k)),
      ),
    );

  return {
    forward: 1,
    outOfTheMoney,
    standardError,
    totalVol(k) {
      const price = outOfTheMoney(k);
      const vol = outOfTheMoneyTotalVol(k, price);
      if (price >= LEAST_SIGNAL * standardError(k) && vol >= 0) return vol;
      throw new AccuracyError(
        `at ${Math.exp(k).toPrecision(4)} times the forward, the simulated price is too near its standard error to give a vol`,
      );
    },
    below: (k) => beyond(k, -1),
    above: (k) => beyond(k, 1),
    density(k) {
      if (spread === 0) throw new AccuracyError('the index does not move in this model, so it has no density');
      // Silverman's bandwidth.
      const leastVol = spread * paths ** -0.2;
      return estimate(
        (mixture) => mixture.density(k, leastVol),
        (slice) => slice.density(k),
      );
    },
  };
}
