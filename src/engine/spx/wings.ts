/**
 * Far from the money a price is below the absolute error of the central line. On the line Im m = −alpha the error is
 * a share of Chernoff's bound E e^(alpha·X)·e^(−alpha·k), and so relative, near the alpha that minimises it. Alphas lie
 * on a fixed ladder, so that neighbouring strikes share a line.
 */
import { AccuracyError } from '../errors';
import { MutableComplex } from '../math/mutableComplex';
import { type Horizon, logMixture } from './characteristic';
import type { FrequencyLines } from './frequencies';

const RUNGS_PER_DOUBLING = 4;
/** Rung 0 lies just inside the pole, where every model has a moment; the others lie beyond it. */
const NEAREST = 1 / 64;
const HIGHEST_RUNG = 120;

interface Rung {
  readonly alpha: number;
  /** ln of the error that the line would have at k = 0, up to a constant. */
  readonly logError: number;
  /** The part of that error which is due to the tail of the clock's distribution, as a factor. */
  readonly tailFactor: number;
}

/** The ladder on one side of the money, at one expiry. */
export class WingLadder {
  private readonly rungs: (Rung | undefined)[] = [];

  /** @param tolerance the relative error of an inversion, against which the clock's tail is weighed */
  constructor(
    private readonly lines: FrequencyLines,
    private readonly horizon: Horizon,
    private readonly isCallSide: boolean,
    private readonly tolerance: number,
  ) {}

  /** The rung with the least error at k. That error is convex in alpha, so bisection finds it. */
  best(k: number): Rung {
    const errorAt = (index: number): number => {
      const { alpha, logError } = this.rung(index);
      return logError - alpha * k;
    };
    let low = 0;
    let high = HIGHEST_RUNG;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (errorAt(middle + 1) < errorAt(middle) && errorAt(middle) > -800) low = middle + 1;
      else high = middle;
    }
    // A rung just short of an explosion is slow to integrate, and gains little on the one before.
    const isAtEdge = low > 1 && errorAt(low + 1) === Infinity && errorAt(low - 1) - errorAt(low) < 3;
    return this.rung(isAtEdge ? low - 1 : low);
  }

  private rung(index: number): Rung {
    const distance = index === 0 ? -NEAREST : NEAREST * 2 ** (index / RUNGS_PER_DOUBLING);
    return (this.rungs[index] ??= this.measure(this.isCallSide ? 1 + distance : -distance));
  }

  private measure(alpha: number): Rung {
    const { clock, shiftVariance } = this.horizon;
    const moment = this.lines.roughMoment(alpha);
    const value = new MutableComplex();
    try {
      moment.at(clock.ceiling, value);
    } catch (error) {
      if (!(error instanceof AccuracyError)) throw error;
      value.re = Infinity;
    }
    if (!(value.re < Infinity)) return { alpha, logError: Infinity, tailFactor: Infinity };
    const logMoment = Math.max(0, logMixture(moment, clock.rule(clock.gridLevel)));
    const tail = clock.weightError === 0 ? 0 : (clock.weightError / this.tolerance) * Math.exp(value.re - logMoment);
    const logError = logMoment + (shiftVariance * alpha * (alpha - 1)) / 2 + Math.log1p(tail);
    return { alpha, logError, tailFactor: 1 + tail };
  }
}
