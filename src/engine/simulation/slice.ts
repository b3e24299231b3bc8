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
import { type Path, pathToExpiry } from './path';
import { standardErrorOf } from './sample';
import { clockIsCorrelated, pathsOf, type SimulationSettings, withRhoV } from './settings';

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

/** The ends of a sample of paths. They serve any shift, and where they were drawn with rhoV, any rhoV. */
export class PathEnds {
  private readonly logForwards: Float64Array;
  private readonly variances: Float64Array;
  /** The normal term that v's noise adds to ln S, and its variance, at rhoV = 1. */
  private readonly clockNoises: Float64Array;
  private readonly clockVariances: Float64Array;

  /** @param path of dynamics with a rhoV of 0 or 1 */
  constructor(
    path: Path,
    private readonly t: number,
    paths: number,
  ) {
    [this.logForwards, this.variances, this.clockNoises, this.clockVariances] = [0, 1, 2, 3].map(
      () => new Float64Array(paths),
    );
    for (let i = 0; i < paths; i++) {
      path.restart(i);
      path.advance(t);
      this.logForwards[i] = path.inner.logForward;
      this.variances[i] = path.inner.variance;
      this.clockNoises[i] = path.clockLogForward + path.clockVariance / 2;
      this.clockVariances[i] = path.clockVariance;
    }
  }

  mixture(shift: Dynamics['shift'], rhoV: number): BlackMixture {
    const { clockNoises, clockVariances } = this;
    const shiftVariance = integratedShift(shift, this.t);
    return new BlackMixture(
      this.logForwards.map((logForward, i) => logForward + rhoV * (clockNoises[i] - (rhoV * clockVariances[i]) / 2)),
      this.variances.map((variance, i) => variance + shiftVariance - rhoV * rhoV * clockVariances[i]),
    );
  }
}

/** @param isCorrelated whether they are to serve a rhoV other than 0, which takes more steps */
export function drawEnds(
  dynamics: Dynamics,
  t: number,
  settings: SimulationSettings,
  isCorrelated = clockIsCorrelated(dynamics),
): PathEnds {
  const path = pathToExpiry(withRhoV(dynamics, Number(isCorrelated)), t, settings);
  checkMoment(dynamics, t);
  return new PathEnds(path, t, pathsOf(settings));
}

/**
 * SPX at t > 0 years by path simulation. Where the model has a transform, none is used, so this is a check on it.
 * With rhoV, only the difference from rhoV = 0 is simulated, on common paths, and is added to the Fourier value.
 */
export function simulatedSlice(
  dynamics: Dynamics,
  t: number,
  settings: SimulationSettings = {},
  ends = drawEnds(dynamics, t, settings),
): Slice & { standardError(k: number): number } {
  const paths = pathsOf(settings);
  const rhoV = dynamics.outer?.rhoV ?? 0;
  const sample = ends.mixture(dynamics.shift, rhoV);
  const [known, control] = rhoV === 0 ? [] : [fourierSlice(dynamics, t), ends.mixture(dynamics.shift, 0)];
  const spread = ROOT_TWO_PI * sample.outOfTheMoney(0);

  /** @param of a figure that a sample and a slice both give */
  const estimate = (of: (distribution: BlackMixture | Slice) => number): number =>
    Math.max(0, known && control ? of(known) + (of(sample) - of(control)) : of(sample));
  const outOfTheMoney = (k: number): number => estimate((each) => each.outOfTheMoney(k));

  const chance = (side: 'below' | 'above', k: number): number =>
    Math.min(
      1,
      estimate((each) => each[side](k)),
    );

  const standardError = (k: number): number => {
    const influences = sample.influences(k);
    control?.influences(k).forEach((influence, i) => (influences[i] -= influence));
    // Far out, the few paths that pay understate the error. So add what one more of them would be worth.
    const payoff = Math.min(1, Math.exp(k)) * Math.min(1, Math.max(spread, Math.abs(k)));
    const simulatedShare = Math.abs(rhoV) || 1;
    return Math.hypot(
      standardErrorOf(influences),
      simulatedShare * Math.hypot(payoff / paths, SCHEME_ERROR * outOfTheMoney(k)),
    );
  };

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
    below: (k) => chance('below', k),
    above: (k) => chance('above', k),
    density(k) {
      if (spread === 0) throw new AccuracyError('the index does not move in this model, so it has no density');
      // Paths narrower than Silverman's bandwidth are widened to it.
      return estimate((each) => each.density(k, spread * paths ** -0.2));
    },
  };
}
