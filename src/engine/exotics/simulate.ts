import { AccuracyError } from '../errors';
import { dynamicsOf } from '../models/model';
import { DatedPath, evenDates } from '../simulation/datedPath';
import { affordablePaths, checkWork, pathsOf, type SimulationSettings, stepsOf } from '../simulation/settings';
import { checkMoment } from '../simulation/slice';
import { IndexPath } from './indexPath';
import { instrumentsFor, matchedDates } from './instruments';
import { modelTimes } from './modelTimes';
import type { Contract } from './product';
import type { ReturnTransform } from './returnTransform';
import type { Underlying } from './underlying';
import { dot, PayoffTable, WeightedPaths } from './weights';

/** Unless it is given, the number of paths is what this many steps allow, within these bounds. */
const USUAL_WORK = 2e6;
const USUAL_PATHS = { fewest: 6_000, most: 50_000 };
/** Unequal weights waste some paths, so a market takes this many times more. */
const MARKED_PATHS = 1.5;
/** Paths are weighted in independent batches of up to this many, which bounds the memory taken. */
const BATCH = 25_000;
/** A regression takes no more than one instrument for this many paths. */
const PATHS_PER_INSTRUMENT = 20;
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

/** One state of the market in which a contract is valued. All scenarios read the same draws. */
export interface Scenario {
  readonly contract: Contract;
  readonly underlying: Underlying;
  /** The model's transform, where it holds in this scenario and may be used for control variates. */
  readonly transform: ReturnTransform | null;
}

export interface Estimate {
  readonly value: number;
  readonly standardError: number;
}

export interface Simulation {
  /** One for each combination that was asked for. */
  readonly estimates: readonly Estimate[];
  readonly paths: number;
  /** The number of equal paths that the weighted ones are worth; `paths` with a bare model. */
  readonly effectivePaths: number;
  readonly steps: number;
}

/** The sum of independent estimates, one for each batch. */
class Total {
  value = 0;
  private variance = 0;

  add(share: number, mean: number, influences: Float64Array): void {
    this.value += share * mean;
    this.variance += share * share * dot(influences, influences);
  }

  get standardError(): number {
    return Math.sqrt(this.variance);
  }
}

/** A path generator, and the dates for which its own times stand. */
interface Grid {
  readonly dates: readonly number[];
  readonly drawn: DatedPath;
}

function gridFor({ contract, underlying }: Scenario, steps: number, seed: number | undefined): Grid {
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

function indexPath({ dates, drawn }: Grid, underlying: Underlying): IndexPath {
  return new IndexPath(
    drawn,
    dates.map((date) => underlying.carry(date).forward),
    underlying.volScale,
  );
}

/** What a contract that expires today pays. */
export function valueToday(scenario: Scenario): number {
  const grid = gridFor(scenario, 1, undefined);
  const path = indexPath(grid, scenario.underlying);
  grid.drawn.draw(0);
  path.read();
  return scenario.contract.value(path);
}

/** @returns also the change in the first scenario's price when its bridges are twice as long */
function run(
  scenarios: readonly Scenario[],
  combinations: readonly (readonly number[])[],
  grid: Grid,
  paths: number,
): { estimates: Estimate[]; effectivePaths: number; coarsening: Estimate } {
  const [base] = scenarios;
  const batches = Math.ceil(paths / BATCH);
  const capacity = Math.ceil(paths / batches);
  const matched = matchedDates(base.underlying, grid.dates);
  const readers = scenarios.map(({ contract, underlying, transform }) => {
    const instruments = instrumentsFor(
      contract,
      underlying,
      grid.dates,
      matched,
      contract.instruments?.(transform, grid.dates) ?? [],
    );
    const table = new PayoffTable(instruments.slice(0, capacity / PATHS_PER_INSTRUMENT), capacity);
    return { contract, path: indexPath(grid, underlying), table, values: new Float64Array(capacity) };
  });
  const coarseChanges = new Float64Array(capacity);
  const [totals, coarsening] = [combinations.map(() => new Total()), new Total()];
  let [effectivePaths, unmatched] = [0, 0];

  for (let first = 0; first < paths; first += capacity) {
    const rows = Math.min(capacity, paths - first);
    for (const { table } of readers) table.rows = 0;
    for (let row = 0; row < rows; row++) {
      grid.drawn.draw(first + row);
      for (const { contract, path, table, values } of readers) {
        path.read();
        values[row] = contract.value(path);
        table.add(path);
      }
      if (base.contract.isContinuous) {
        const [{ contract, path, values }] = readers;
        path.stride = 2;
        coarseChanges[row] = contract.value(path) - values[row];
        path.stride = 1;
      }
    }

    const share = rows / paths;
    const weighted = readers.map(({ table }) => new WeightedPaths(table, base.underlying.marks !== null));
    const estimates = readers.map(({ values }, i) => weighted[i].estimate(values.subarray(0, rows)));
    combinations.forEach((coefficients, c) => {
      const combined = (of: (scenario: number) => number): number =>
        coefficients.reduce((sum, by, i) => sum + by * of(i), 0);
      const influences = estimates[0].influences.map((_, row) => combined((i) => estimates[i].influences[row]));
      totals[c].add(
        share,
        combined((i) => estimates[i].mean),
        influences,
      );
    });
    if (base.contract.isContinuous) {
      const { mean, influences } = weighted[0].estimate(coarseChanges.subarray(0, rows));
      coarsening.add(share, mean, influences);
    }
    effectivePaths += weighted[0].effectivePaths;
    unmatched += share * weighted[0].unmatched;
  }

  if (!totals.every(({ value, standardError }) => Number.isFinite(value + standardError))) {
    throw new AccuracyError('a simulated path overflows; try a shorter t');
  }
  const estimates = totals.map(({ value, standardError }) => ({ value, standardError }));
  // Where few paths pay, the sample understates the error. So add what one more of them would be worth.
  const onePath = (base.contract.notional * base.underlying.deviation) / paths;
  estimates[0].standardError = Math.hypot(estimates[0].standardError, onePath, unmatched);
  return { estimates, effectivePaths, coarsening };
}

/**
 * Values a contract of t > 0 years in several scenarios on the same paths.
 * @param combinations for each figure that is wanted, the coefficient of each scenario's price. The first is the price itself
 */
export function simulate(
  scenarios: readonly Scenario[],
  combinations: readonly (readonly number[])[],
  settings: SimulationSettings,
): Simulation {
  const [base] = scenarios;
  const { dates, isContinuous } = base.contract;
  const [dynamics, t] = [
    dynamicsOf(base.underlying.model),
    modelTimes(base.underlying, [0, dates[dates.length - 1]])[1],
  ];
  checkMoment(dynamics, t);
  const stepsFor = (paths: number): number => {
    const steps = stepsOf(dynamics, t, VARIANCE_REDUCTION * paths, settings.steps);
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
    const { estimates, effectivePaths, coarsening } = run(scenarios, combinations, grid, paths);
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
