import { AccuracyError } from '../errors';
import { dynamicsOf } from '../models/model';
import { DatedPath, evenDates } from '../simulation/datedPath';
import { affordablePaths, checkWork, pathsOf, type SimulationSettings, stepsOf } from '../simulation/settings';
import { checkMoment } from '../simulation/slice';
import { modelTimes } from './modelTimes';
import { type Estimate, type PathGrid, indexPath, type ExoticScenario, valueScenarios } from './scenarios';

/** Unless it is given, the number of paths is what this many steps allow, within these bounds. */
const USUAL_WORK = 2e6;
const USUAL_PATHS = { fewest: 6_000, most: 50_000 };
/** Unequal weights waste some paths, so a market takes this many times more. */
const MARKED_PATHS = 1.5;
/** Instruments make one path worth about this many plain ones, and the step's bias must be smaller to match. */
const VARIANCE_REDUCTION = 10;
/** The fewest steps over which a barrier is watched continuously, and the most that they are multiplied by. */
const FEWEST_BRIDGES = 64;
const MOST_REFINEMENT = 16;
/** Those steps are doubled until their error is under this share of the standard error. */
const WANTED_STEP_ERROR = 0.6;
/** The jumps of each sign to draw in a period between fixings, and the most that this asks of a whole path. */
const JUMPS_PER_PERIOD = 8;
const MOST_EXTRA_JUMPS = 128;
/** After extrapolation a bridge's error goes as the step to the power 1.5, so doubling the step adds this many times it. */
const ERROR_GROWTH = 2 ** 1.5 - 1;

export interface Simulation {
  /** One for each combination that was asked for. */
  readonly estimates: readonly Estimate[];
  readonly paths: number;
  /** The number of equal paths that the weighted ones are worth; `paths` with a bare model. */
  readonly effectivePaths: number;
  readonly steps: number;
}

function gridFor({ contract, underlying }: ExoticScenario, steps: number, seed: number | undefined): PathGrid {
  const t = contract.dates[contract.dates.length - 1];
  const dates = contract.isContinuous && t > 0 ? [0, ...evenDates(t, steps)] : contract.dates;
  const periods = dates.length - 1;
  const extraJumps = contract.isContinuous ? 0 : Math.min(MOST_EXTRA_JUMPS, JUMPS_PER_PERIOD * periods);
  const drawn = new DatedPath(dynamicsOf(underlying.model), modelTimes(underlying, dates), {
    steps,
    seed,
    jumpCount: Math.max(steps, periods, extraJumps),
    placesJumps: contract.isContinuous,
    // Weights can reach the marks only if they see the whole of each return.
    isConditional: contract.isConditional && !underlying.marks,
    keepsUncorrelated: !underlying.marks,
  });
  return { dates, drawn };
}

/** What a contract that expires today pays. */
export function valueToday(scenario: ExoticScenario): number {
  const grid = gridFor(scenario, 1, undefined);
  const path = indexPath(grid, scenario.underlying);
  grid.drawn.draw(0);
  path.read();
  return scenario.contract.value(path);
}

/**
 * Values a contract of t > 0 years in several scenarios on the same paths.
 * @param combinations for each figure that is wanted, the coefficient of each scenario's price. The first is the price itself
 */
export function simulate(
  scenarios: readonly ExoticScenario[],
  combinations: readonly (readonly number[])[],
  settings: SimulationSettings,
): Simulation {
  const [base] = scenarios;
  const { dates, isContinuous } = base.contract;
  const dynamics = dynamicsOf(base.underlying.model);
  const [, horizon] = modelTimes(base.underlying, [0, dates[dates.length - 1]]);
  checkMoment(dynamics, horizon);
  const stepsFor = (paths: number): number => {
    const steps = stepsOf(dynamics, horizon, VARIANCE_REDUCTION * paths, settings.steps);
    return isContinuous ? 4 * Math.ceil(Math.max(steps, FEWEST_BRIDGES) / 4) : steps;
  };
  const pathsFor = (steps: number): number => {
    if (settings.paths !== undefined) return pathsOf(settings);
    const allowed = 1000 * Math.round(USUAL_WORK / gridFor(base, steps, settings.seed).drawn.work / 1000);
    return Math.min(
      USUAL_PATHS.most,
      (base.underlying.marks ? MARKED_PATHS : 1) * Math.max(USUAL_PATHS.fewest, allowed),
    );
  };

  const firstSteps = stepsFor(pathsFor(stepsFor(USUAL_PATHS.fewest)));
  for (let steps = firstSteps; ; steps *= 2) {
    const paths = pathsFor(steps);
    const grid = gridFor(base, steps, settings.seed);
    checkWork(paths, grid.drawn.work);
    const { estimates, effectivePaths, coarsening } = valueScenarios(scenarios, combinations, grid, paths);
    const [price, ...others] = estimates;
    const stepError = Math.max(0, Math.abs(coarsening.value) - coarsening.standardError) / ERROR_GROWTH;
    const isLast = steps >= MOST_REFINEMENT * firstSteps || paths > affordablePaths(2 * grid.drawn.work);
    if (stepError <= (isLast ? 1 : WANTED_STEP_ERROR) * price.standardError) {
      const value = Math.max(base.contract.least ?? 0, price.value);
      const widened = { value, standardError: Math.hypot(price.standardError, stepError) };
      return { estimates: [widened, ...others], paths, effectivePaths, steps: Math.max(steps, grid.dates.length - 1) };
    }
    if (isLast) {
      throw new AccuracyError(
        `at ${steps} steps, watching the barrier continuously leaves an error of about ${stepError.toPrecision(2)}, ` +
          'which is above the standard error; give fewer paths, more steps, or monitor=daily',
      );
    }
  }
}
