import { AccuracyError } from '../errors';
import { dot } from '../math/vectors';
import type { DatedPath } from '../simulation/datedPath';
import { IndexPath } from './indexPath';
import { instrumentsFor, matchedDates } from './instruments';
import type { ExoticContract } from './product';
import type { ReturnTransform } from './returnTransform';
import type { Underlying } from './underlying';
import { PayoffTable, WeightedPaths } from './weights';

/** Paths are weighted in independent batches of up to this many, which bounds the memory taken. */
const BATCH = 25_000;
/** A regression takes no more than one instrument for this many paths. */
const PATHS_PER_INSTRUMENT = 20;

/** One state of the market in which a contract is valued. All scenarios read the same draws. */
export interface ExoticScenario {
  readonly contract: ExoticContract;
  readonly underlying: Underlying;
  /** The model's transform, where it holds in this scenario and may be used for control variates. */
  readonly transform: ReturnTransform | null;
}

export interface Estimate {
  readonly value: number;
  readonly standardError: number;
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
export interface PathGrid {
  readonly dates: readonly number[];
  readonly drawn: DatedPath;
}

export function indexPath({ dates, drawn }: PathGrid, underlying: Underlying): IndexPath {
  return new IndexPath(
    drawn,
    dates.map((date) => underlying.carry(date).forward),
    underlying.volScale,
  );
}

/**
 * Combinations of the scenarios' prices, from one pass over the paths. No path is kept: only what each pays.
 * @returns also the change in the first scenario's price when its bridges are twice as long
 */
export function valueScenarios(
  scenarios: readonly ExoticScenario[],
  combinations: readonly (readonly number[])[],
  grid: PathGrid,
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
