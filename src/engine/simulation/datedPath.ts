import { integratedShift } from '../curves';
import { VIX_WINDOW } from '../processes/moments';
import type { Dynamics } from '../processes/types';
import { vixShift, vixSquaredOfState } from '../vix/level';
import { Path } from './path';
import { clockIsCorrelated } from './settings';

export interface DatedPathSettings {
  /** The fewest steps over all dates. There is at least one from each date to the next. */
  readonly steps: number;
  readonly seed?: number;
  /** Where given, a path draws about this many falls and as many rises, and lists them. */
  readonly jumpCount?: number;
  /** Whether each jump is placed inside its period, so that the path between dates can be filled in. */
  readonly placesJumps?: boolean;
  /** Whether the normal part of the last period's return that is independent of all else is left undrawn. */
  readonly isConditional?: boolean;
  readonly keepsUncorrelated?: boolean;
}

/** The index along a path, as the part that the clocks and jumps give plus a normal part that is independent of them. */
export class DrawnReturns {
  /** X = ln(S/F) at each date, where F is the forward to it. Where part of X is undrawn, ln E(S/F) given the rest. */
  readonly logReturn: Float64Array;
  /** The variance of X at the last date that is left undrawn. */
  undrawnVariance = 0;
  private variance = 0;
  private normalPart = 0;

  constructor(dates: number) {
    this.logReturn = new Float64Array(dates);
  }

  /**
   * @param variance that of the normal part since today
   * @param normal a standard normal draw for its change since the last date; `null` leaves that change undrawn
   */
  set(date: number, logForward: number, variance: number, normal: number | null): void {
    if (date === 0) this.variance = this.normalPart = 0;
    const added = Math.max(0, variance - this.variance);
    if (normal === null) this.undrawnVariance = added;
    else this.normalPart += Math.sqrt(added) * normal - added / 2;
    this.variance += added;
    this.logReturn[date] = logForward + this.normalPart;
  }
}

/**
 * One path at a time of the whole model, shift included, on any dates. Each array has an entry for each date, and is
 * overwritten by the next `draw`. Period j runs from date j − 1 to date j.
 */
export class DatedPath {
  readonly returns: DrawnReturns;
  /** With `keepsUncorrelated` and rhoV: the returns that the same draws give at rhoV = 0. */
  readonly uncorrelated: DrawnReturns | null;
  /** The quadratic variation of X's Brownian part since today. */
  readonly brownianVariance: Float64Array;
  /** Each factor's activity rate, and the outer clock's, which is 1 where there is none. */
  readonly rates: readonly Float64Array[];
  readonly v: Float64Array;
  /** X's jumps. Those of period j run from `jumpEnds[j − 1]` up to `jumpEnds[j]`. */
  readonly jumps: number[] = [];
  readonly jumpEnds: Int32Array;
  /** With `placesJumps`: each jump's rising share of its period, and a normal draw for the Brownian part up to it. */
  readonly jumpTimes: number[] = [];
  readonly jumpNormals: number[] = [];
  /** What one path costs, in steps. */
  readonly work: number;
  private readonly path: Path;
  private readonly lengths: number[] = [0];
  private readonly shifts: readonly number[];
  private readonly vixShifts: readonly number[];
  private readonly u: Float64Array;
  private vixSquared: ((u: number, v: number) => number) | undefined;

  /** @param dates in years, rising from 0 */
  constructor(
    private readonly dynamics: Dynamics,
    readonly dates: readonly number[],
    private readonly settings: DatedPathSettings,
  ) {
    const { steps, seed, jumpCount } = settings;
    const jumps = jumpCount === undefined ? undefined : { count: jumpCount, sizes: this.jumps };
    // With no date after today nothing is drawn, and any horizon serves.
    this.path = new Path(dynamics, dates[dates.length - 1] || VIX_WINDOW, { steps, seed, jumps });
    this.work = this.path.work + Math.max(0, dates.length - 1 - steps) * (dynamics.outer ? 2 : 1);
    const series = (): Float64Array => new Float64Array(dates.length);
    [this.brownianVariance, this.u, this.v] = [series(), series(), series()];
    this.returns = new DrawnReturns(dates.length);
    this.uncorrelated =
      settings.keepsUncorrelated && clockIsCorrelated(dynamics) ? new DrawnReturns(dates.length) : null;
    this.rates = this.path.inner.factors.map(series);
    this.jumpEnds = new Int32Array(dates.length);
    this.shifts = dates.map((date) => integratedShift(dynamics.shift, date));
    this.vixShifts = dates.map((date) => vixShift(dynamics, date));
    for (let j = 1; j < dates.length; j++) {
      // Periods that differ only by rounding are given one length, so that they share a step's coefficients.
      const [length, previous] = [dates[j] - dates[j - 1], this.lengths[j - 1]];
      this.lengths.push(Math.abs(length - previous) < 1e-11 * length ? previous : length);
    }
  }

  /** Draws the path with this number, which depends on the seed and the number alone. */
  draw(index: number): void {
    const { path, shifts, jumps, rates } = this;
    const { inner, random } = path;
    const last = this.dates.length - 1;
    jumps.length = 0;
    path.restart(index);
    for (let j = 0; j <= last; j++) {
      if (j > 0) path.advance(this.lengths[j]);
      const normal = j === last && this.settings.isConditional ? null : j > 0 ? random.normal() : 0;
      this.returns.set(
        j,
        inner.logForward + path.clockLogForward,
        inner.variance - path.clockVariance + shifts[j],
        normal,
      );
      this.uncorrelated?.set(j, inner.logForward, inner.variance + shifts[j], normal);
      this.brownianVariance[j] = inner.brownianVariance + shifts[j];
      this.u[j] = inner.u;
      this.v[j] = path.v;
      for (let factor = 0; factor < rates.length; factor++) rates[factor][j] = inner.factors[factor].u;
      this.jumpEnds[j] = jumps.length;
      if (j > 0 && this.settings.placesJumps) this.placeJumps(this.jumpEnds[j - 1]);
    }
  }

  /** In points. */
  vix(date: number): number {
    this.vixSquared ??= vixSquaredOfState({ ...this.dynamics, shift: [] }, 0);
    return 100 * Math.sqrt(this.vixSquared(this.u[date], this.v[date]) + this.vixShifts[date]);
  }

  /** Given their number, a Lévy process's jumps fall uniformly on its clock. They are sorted by insertion. */
  private placeJumps(first: number): void {
    const { jumps, jumpTimes, jumpNormals } = this;
    for (let i = first; i < jumps.length; i++) {
      const size = jumps[i];
      const time = this.path.random.uniform();
      jumpNormals[i] = this.path.random.normal();
      let place = i;
      for (; place > first && jumpTimes[place - 1] > time; place--) {
        jumps[place] = jumps[place - 1];
        jumpTimes[place] = jumpTimes[place - 1];
      }
      jumps[place] = size;
      jumpTimes[place] = time;
    }
  }
}

/** `count` dates evenly spaced up to t, without today. */
export function evenDates(t: number, count: number): number[] {
  return Array.from({ length: count }, (_, date) => t * ((date + 1) / count));
}

/** The trading days in t years, at 252 a year, and at least one. */
export function tradingDays(t: number): number {
  return Math.max(1, Math.round(252 * t));
}
