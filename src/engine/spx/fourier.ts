import { integratedShift } from '../curves';
import { AccuracyError } from '../errors';
import { outOfTheMoneyTotalVol, totalVega } from '../math/black';
import { meanBusinessTime } from '../processes/moments';
import { innerProcess } from '../processes/process';
import { clockDistribution } from '../processes/timeChange/distribution';
import { type Dynamics, type Inner, isSameProcess } from '../processes/types';
import type { Horizon } from './characteristic';
import { FrequencyLines } from './frequencies';
import { Inversion } from './inversion';
import { type Accuracy, DEFAULT_PRECISION, type Order, type Precision } from './precision';
import type { Slice } from '../slice';
import { WingLadder } from './wings';

/** By order, the largest error that is ever returned. */
const PROMISED_ERROR = [1e-8, 1e-7, 1e-5];
const QUANTITY = ['price', 'probability', 'density'];
/** The largest error in an implied vol. */
const PROMISED_VOL_ERROR = 1e-6;
/** How far an estimate of error must lie inside what a vol needs. */
const VOL_MARGIN = 2;

const linesByInner = new WeakMap<Inner, FrequencyLines>();

function linesOf(inner: Inner): FrequencyLines {
  let lines = linesByInner.get(inner);
  if (!lines) linesByInner.set(inner, (lines = new FrequencyLines(innerProcess(inner))));
  return lines;
}

interface Estimate {
  readonly value: number;
  readonly error: number;
  /** `null` for a value that is known to be 0. */
  readonly inversion: Inversion | null;
}

function estimateOf(inversion: Inversion, k: number): Estimate {
  return { value: inversion.value(k), error: inversion.error(k), inversion };
}

/** A short step across a model's dynamics, from one side of them to the other. Every expiry shares its solutions. */
export interface Crossing {
  readonly ends: readonly [Dynamics, Dynamics];
  readonly lines: FrequencyLines;
}

export function crossingOf({ inner }: Dynamics, ends: readonly [Dynamics, Dynamics]): Crossing {
  return { ends, lines: new FrequencyLines(innerProcess(inner), [ends[0].inner, ends[1].inner]) };
}

export class FourierSlice implements Slice {
  readonly forward = 1;
  private readonly lines: FrequencyLines;
  private readonly horizon: Horizon;
  private readonly central: (Inversion | AccuracyError | undefined)[] = [];
  private sharp: Inversion | AccuracyError | undefined;
  private readonly ladders: (WingLadder | undefined)[] = [];
  private readonly wings: (Map<number, Inversion | AccuracyError> | undefined)[] = [];

  constructor(
    private readonly dynamics: Dynamics,
    private readonly t: number,
    private readonly precision: Precision,
  ) {
    this.lines = linesOf(dynamics.inner);
    const clock = clockDistribution(dynamics.outer, t, precision.clockTolerance);
    this.horizon = { clock, shiftVariance: integratedShift(dynamics.shift, t) };
  }

  outOfTheMoney(k: number): number {
    return Math.min(this.checked(0, k), k < 0 ? Math.exp(k) : 1);
  }

  totalVol(k: number): number {
    if (this.centralLine(0).isStill) return 0;
    const allowed = (PROMISED_VOL_ERROR * Math.sqrt(this.t)) / VOL_MARGIN;
    let vol = NaN;
    const givesVol = ({ value, error }: Estimate): boolean => {
      vol = value > 30 * error ? outOfTheMoneyTotalVol(k, value) : NaN;
      return error < allowed * totalVega(k, vol);
    };
    if (this.estimate(0, k, givesVol).isEnough) return vol;
    throw new AccuracyError(
      `the price at a strike of ${Math.exp(k).toPrecision(6)} times the forward is too close to its bound ` +
        `to give an implied vol to within ${PROMISED_VOL_ERROR}`,
    );
  }

  below(k: number): number {
    return k < 0 ? this.beyond(k) : 1 - this.beyond(k);
  }

  above(k: number): number {
    return k < 0 ? 1 - this.beyond(k) : this.beyond(k);
  }

  density(k: number): number {
    if (k === 0 && this.centralLine(2).isStill) {
      throw new AccuracyError('the index does not move in this model, so it has no density at the forward');
    }
    return this.checked(2, k);
  }

  /**
   * The change in `outOfTheMoney` over a step, by derivatives carried through the transform. They are taken on the price's
   * own line and panels, so none of its error is magnified. It is NaN where the index does not move.
   */
  changeOver({ ends, lines }: Crossing): (k: number) => number {
    const { dynamics, t, precision } = this;
    const horizons = ends.map(({ outer, shift }) => ({
      clock: isSameProcess(outer, dynamics.outer)
        ? this.horizon.clock
        : clockDistribution(outer, t, precision.clockTolerance),
      shiftVariance: integratedShift(shift, t),
    }));
    const changes = new Map<Inversion, (k: number) => number>();
    return (k) => {
      if (this.centralLine(0).isStill) return NaN;
      const { inversion, isEnough } = this.estimate(0, k, (found) => this.hasDigits(0, found.value, found.error));
      if (!inversion || (!isEnough && this.checked(0, k) === 0)) return 0;
      const { alpha, accuracy } = inversion.line;
      let change = changes.get(inversion);
      if (!change)
        changes.set(inversion, (change = inversion.priceChangeBetween(lines.line(alpha, 0, accuracy), horizons)));
      return change(k);
    };
  }

  private beyond(k: number): number {
    return Math.min(1, this.checked(1, k));
  }

  /** A value within the promised error. One that is smaller than its own error is 0, never noise. */
  private checked(order: Order, k: number): number {
    const inversion = this.centralLine(order);
    if (inversion.isStill) return 0;
    const central = inversion.value(k);
    if (this.hasDigits(order, central, inversion.error(k))) return central;
    const { value, error } = this.estimate(order, k, (found) => this.hasDigits(order, found.value, found.error));
    if (error < PROMISED_ERROR[order] * Math.max(1, value)) return value > error ? value : 0;
    throw new AccuracyError(
      `the ${QUANTITY[order]} at ${Math.exp(k).toPrecision(6)} times the forward cannot be found to its tolerance`,
    );
  }

  private hasDigits(order: Order, value: number, error: number): boolean {
    return value > this.precision.margin * error && error < 0.1 * PROMISED_ERROR[order] * Math.max(1, value);
  }

  /** The first estimate that is good enough, or else the best: on the central line, on it more sharply, in the wings. */
  private estimate(order: Order, k: number, suffices: (found: Estimate) => boolean): Estimate & { isEnough: boolean } {
    let best = estimateOf(this.centralLine(order), k);
    if (suffices(best)) return { ...best, isEnough: true };
    if (order === 0 && this.precision.central[0][0] !== this.precision.sharp) {
      this.sharp ??= this.invert(0.5, 0, [this.precision.sharp]);
      if (this.sharp instanceof Inversion) best = estimateOf(this.sharp, k);
      if (suffices(best)) return { ...best, isEnough: true };
    }
    best = this.wingEstimate(order, k, best.error) ?? best;
    return { ...best, isEnough: suffices(best) };
  }

  /** From the best line in the wings, if its error is less than `errorToBeat`. */
  private wingEstimate(order: Order, k: number, errorToBeat: number): Estimate | null {
    const { wings } = this.precision;
    const side = k < 0 ? 0 : 1;
    this.ladders[side] ??= new WingLadder(this.lines, this.horizon, side === 1, wings[0].tolerance);
    const { alpha, logError, tailFactor } = this.ladders[side].best(k);
    const logBound = logError + ((order === 0 ? 1 : 0) - alpha) * k;
    if (logBound < -720) return { value: 0, error: Number.MIN_VALUE, inversion: null };
    const kernelSize = Math.max(1, Math.abs(alpha)) ** (Math.min(order, 1) - 1);
    if (!(wings[0].tolerance * kernelSize * Math.exp(logBound) < errorToBeat)) return null;
    const known = (this.wings[order] ??= new Map());
    if (!known.has(alpha)) known.set(alpha, this.invert(alpha, order, wings));
    const wing = known.get(alpha);
    if (!(wing instanceof Inversion)) return null;
    const error = wing.error(k) * tailFactor;
    return error < errorToBeat ? { value: wing.value(k), error, inversion: wing } : null;
  }

  private centralLine(order: Order): Inversion {
    const inversion = (this.central[order] ??= this.invert(0.5, order, this.precision.central[order]));
    if (inversion instanceof AccuracyError) throw inversion;
    return inversion;
  }

  /** A failure is returned, so that it is kept and costs its time only once. */
  private invert(
    alpha: number,
    order: Order,
    [accuracy, ...fallbacks]: readonly Accuracy[],
  ): Inversion | AccuracyError {
    const reach = this.lines.process.analyticReach(alpha, meanBusinessTime(this.dynamics.outer, this.t));
    try {
      return new Inversion(this.lines.line(alpha, order, accuracy), this.horizon, reach);
    } catch (error) {
      if (!(error instanceof AccuracyError)) throw error;
      return fallbacks.length > 0 ? this.invert(alpha, order, fallbacks) : error;
    }
  }
}

/**
 * The distribution of ln(S/F) at t > 0 years from its transform, taking rhoV as 0. Slices of the same `inner` object share their
 * Riccati solutions. A value depends only on the dynamics, t and k.
 */
export function fourierSlice(dynamics: Dynamics, t: number, precision = DEFAULT_PRECISION): FourierSlice {
  return new FourierSlice(dynamics, t, precision);
}
