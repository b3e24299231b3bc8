import { createRandom, type Random } from '../math/random';
import type { RatePath } from '../processes/affine/ratePath';
import { meanBusinessTime } from '../processes/moments';
import type { InnerPath, ListedJumps } from '../processes/path';
import { innerProcess } from '../processes/process';
import { clockPath, clockSteps } from '../processes/timeChange/path';
import type { Dynamics } from '../processes/types';
import {
  checkWork,
  clockIsCorrelated,
  pathsOf,
  seedOf,
  type SimulationSettings,
  simulationSteps,
  stepsOf,
} from './settings';

export interface PathSettings {
  /** Over the whole horizon. */
  readonly steps: number;
  readonly seed?: number;
  readonly jumps?: ListedJumps;
}

/**
 * The paper's Algorithm 1, for every model: advance v, which gives the business time that passes, and then u and L
 * over that business time. One object draws each path in turn. The shift is left to the caller.
 *
 * With rhoV, which only a single factor has, W = rho·Z + rhoV·B + …, and the paper's B(U(s)) = ∫₀ˢ √u dB̃, where B̃ drives v in business time. So in
 * calendar time the index and v have Brownian motions of correlation rhoV, u and v stay independent, and L gains the
 * term sigmaL·rhoV·∫√u dB̃. That term is kept apart, so that the same path also serves rhoV = 0.
 */
export class Path {
  readonly random: Random;
  readonly inner: InnerPath;
  /** What one path costs, in steps. */
  readonly work: number;
  businessTime = 0;
  /** The share of `inner.variance` that v's noise has taken, and what it adds to `inner.logForward`. */
  clockVariance = 0;
  clockLogForward = 0;
  private readonly v0: number;
  private readonly clock: RatePath | null;
  /** sigmaL·rhoV; null where u and v need not be stepped together. */
  private readonly loading: number | null;
  /** Steps per year of u where v is at its mean, of u per year of business time, and of v. */
  private readonly stepRate: number;
  private readonly businessStepRate: number;
  private readonly clockStepRate: number;
  private index = 0;
  private part = 0;

  /** @param t the horizon in years, above 0 */
  constructor(dynamics: Dynamics, t: number, { steps, seed, jumps }: PathSettings) {
    const { inner, outer } = dynamics;
    const usual = simulationSteps(dynamics, t);
    const horizon = meanBusinessTime(outer, t);
    this.random = createRandom(seedOf({ seed }));
    this.v0 = outer?.v0 ?? 1;
    this.clock = outer && clockPath(this.random, outer);
    this.inner = innerProcess(inner).path(this.random, { horizon, steps, usualSteps: usual, jumps });
    this.loading = outer && clockIsCorrelated(dynamics) ? this.inner.factors[0].sigmaL * outer.rhoV : null;
    this.stepRate = steps / t;
    this.businessStepRate = horizon > 0 ? steps / horizon : 0;
    this.clockStepRate = outer ? (clockSteps(outer, t) * steps) / usual / t : 0;
    const clockJumps = this.clock ? this.clock.coefficients.jumps.rate * horizon : 0;
    this.work = steps + this.clockStepRate * t + clockJumps + this.inner.extraWork;
  }

  /** The outer activity rate, which is 1 in a model with no outer clock. */
  get v(): number {
    return this.clock ? this.clock.level : 1;
  }

  /** Goes back to today, on the path with this number. A path's draws depend on the seed and its number alone. */
  restart(index: number): void {
    this.index = index;
    this.part = this.businessTime = this.clockVariance = this.clockLogForward = 0;
    this.inner.restart();
    if (this.clock) this.clock.level = this.v0;
  }

  /** Moves the index, u and v on by `years`. */
  advance(years: number): void {
    if (this.loading === null) {
      const passed = this.advanceClock(years, this.clockStepRate);
      this.inner.advance(passed, this.innerSteps(years, passed));
      return;
    }
    const steps = stepsIn(years * this.stepRate);
    for (let step = 0; step < steps; step++) this.advanceTogether(years / steps, this.loading);
  }

  /** Moves only u and v on by `years`. Their distribution does not depend on rhoV. */
  advanceState(years: number): void {
    const passed = this.advanceClock(years, this.clockStepRate);
    this.inner.advanceLevel(passed, this.innerSteps(years, passed));
  }

  /** More steps where the clock has run fast, and not many fewer where it has run slow. */
  private innerSteps(years: number, passed: number): number {
    return stepsIn(Math.max(passed * this.businessStepRate, (years * this.stepRate) / 2));
  }

  /**
   * Returns the business time that passes. v and u each draw from a sequence of their own, so that a small change in a
   * parameter, which may change how many numbers one of them takes, leaves all other draws as they were.
   */
  private advanceClock(years: number, stepRate: number): number {
    let passed = years;
    if (this.clock) {
      this.random.restart(this.index, this.part++);
      this.clock.advance(years, stepsIn(years * stepRate));
      passed = this.clock.integral;
    }
    this.random.restart(this.index, this.part++);
    this.businessTime += passed;
    return passed;
  }

  /**
   * One step with rhoV. Of ∫√u dB̃, the part that v's path explains is B̃'s change times the mean of √u over the step.
   * That mean is the root of u's mean, less the variance of √u within the step, which is (Δ√u)²/6 on average. It looks
   * ahead, since B̃ sets how long the step lasts; the last term takes that drift out.
   */
  private advanceTogether(years: number, loading: number): void {
    const { clock } = this;
    const [inner] = this.inner.factors;
    const [rootBefore, clockBefore] = [Math.sqrt(inner.u), inner.clock];
    const passed = this.advanceClock(years, 0);
    if (!(clock && passed > 0)) return;
    inner.advance(passed, stepsIn(passed * this.businessStepRate * 0.75));
    const rootChange = Math.sqrt(inner.u) - rootBefore;
    const rootMeanSquared = Math.max(0, (inner.clock - clockBefore) / passed - (rootChange * rootChange) / 6);
    const noise = Math.sqrt(rootMeanSquared) * clock.noise - (clock.coefficients.sigma * years * rootChange) / 4;
    const variance = loading * loading * rootMeanSquared * passed;
    this.clockVariance += variance;
    this.clockLogForward += loading * noise - variance / 2;
  }
}

/** The path of a simulation to t years that reads only each path's end; or an error if it would take minutes. */
export function pathToExpiry(dynamics: Dynamics, t: number, settings: SimulationSettings): Path {
  const paths = pathsOf(settings);
  const path = new Path(dynamics, t, { steps: stepsOf(dynamics, t, paths, settings.steps), seed: settings.seed });
  checkWork(paths, path.work);
  return path;
}

/** A whole number of steps, at least one, that rounding in `count` does not raise. */
function stepsIn(count: number): number {
  return Math.max(1, Math.ceil(count - 1e-9));
}
