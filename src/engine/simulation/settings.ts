import { AccuracyError, InputError } from '../errors';
import { checkNumber, wholeNumber } from '../numberRules';
import { meanBusinessTime } from '../processes/moments';
import { innerProcess } from '../processes/process';
import { clockSteps } from '../processes/timeChange/path';
import type { Dynamics } from '../processes/types';

export interface SimulationSettings {
  readonly paths?: number;
  /** The fewest steps to expiry. More are taken where these would leave a bias as large as the standard error. */
  readonly steps?: number;
  readonly seed?: number;
}

export const SIMULATION_OPTIONS = ['paths', 'steps', 'seed'] as const;

const DEFAULT_PATHS = 50_000;
const DEFAULT_SEED = 1;
/** With fewer paths a standard error is itself too uncertain to report. */
const FEWEST_PATHS = 100;
const MOST_PATHS = 1_000_000;
/** The usual steps hold the bias under the standard error of this many paths. */
const USUAL_PATHS = 200_000;
const MOST_STEPS = 100_000;
/** Steps and jumps over all paths: a minute or two. */
const MOST_WORK = 4e8;

export function pathsOf({ paths = DEFAULT_PATHS }: SimulationSettings): number {
  return checkNumber('paths', paths, wholeNumber(FEWEST_PATHS, MOST_PATHS));
}

export function seedOf({ seed = DEFAULT_SEED }: SimulationSettings): number {
  return checkNumber('seed', seed, wholeNumber(0, Number.MAX_SAFE_INTEGER));
}

/** Whether the index and v share noise, so that SPX has no transform. */
export function clockIsCorrelated({ outer }: Dynamics): boolean {
  return outer !== null && outer.rhoV !== 0;
}

export function withRhoV(dynamics: Dynamics, rhoV: number): Dynamics {
  return { ...dynamics, outer: dynamics.outer && { ...dynamics.outer, rhoV } };
}

/** The steps to t years that are taken unless the user sets them. */
export function simulationSteps(dynamics: Dynamics, t: number): number {
  const { inner, outer } = dynamics;
  const correlated = clockIsCorrelated(dynamics);
  const steps = Math.max(
    innerProcess(inner).pathSteps(meanBusinessTime(outer, t), correlated),
    outer && correlated ? clockSteps(outer, t, true) : 0,
  );
  if (steps <= MOST_STEPS) return 4 * Math.ceil(steps / 4);
  throw new AccuracyError(`these parameters need more than ${MOST_STEPS} steps to simulate to t = ${t}`);
}

/**
 * The steps to take for a number of paths. The bias falls as the square of the step and the standard error as the root of
 * the paths, so the steps that keep the one under the other grow as the fourth root of the paths.
 */
export function stepsOf(dynamics: Dynamics, t: number, paths: number, asked?: number): number {
  const usual = simulationSteps(dynamics, t);
  const needed = Math.ceil(usual * (paths / USUAL_PATHS) ** 0.25);
  return Math.max(needed, checkNumber('steps', asked ?? usual, wholeNumber(1, MOST_STEPS)));
}

export function affordablePaths(workPerPath: number): number {
  return Math.floor(MOST_WORK / workPerPath);
}

/** Refuses a simulation that would keep the user waiting for minutes. */
export function checkWork(paths: number, workPerPath: number): void {
  const affordable = affordablePaths(workPerPath);
  if (paths <= affordable) return;
  if (!(affordable >= FEWEST_PATHS))
    throw new AccuracyError('these parameters take too many steps and jumps to simulate');
  throw new InputError(
    `paths is ${paths}; at about ${Math.round(workPerPath)} steps and jumps a path it must be ${affordable} or fewer`,
  );
}
