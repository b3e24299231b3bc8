/**
 * Prices VIX at random parameters from the calibration box, and compares each distribution with one at doubled
 * resolution. Run with `npx tsx bench/sweepVix.ts [count] [first seed] [model]`. With no model the seeds take those of
 * one factor in turn. It exits with 1 if any case is at fault.
 */
import { AccuracyError, orRefusal } from '../src/engine/errors';
import { dynamicsOf } from '../src/engine/models/model';
import { modelDefinition } from '../src/engine/models/registry';
import { formatModel } from '../src/engine/models/text';
import { cellTier, type VixResolution } from '../src/engine/processes/resolution';
import { VixQuadrature } from '../src/engine/vix/quadrature';
import { refinedDistribution } from '../src/engine/vix/refinement';
import { vixDistribution } from '../src/engine/methods/vix';
import { boxCase } from '../test/support/boxModels';
import { faultsOf, strikesOf } from '../test/vix/properties';

/** In VIX points. */
const TOLERANCE = 3e-4;

function doubled(resolution: VixResolution): VixResolution {
  return {
    depth: resolution.depth + 3,
    tail: resolution.tail / 10,
    step: resolution.step / 2,
    finest: resolution.finest / 4,
    diagonalStep: resolution.diagonalStep / 2,
    lineStep: resolution.lineStep / 2,
    lineGap: resolution.lineGap / 2,
    matchedBridge: resolution.matchedBridge / 2,
    sourceLevel: resolution.sourceLevel + 2,
    timeError: resolution.timeError / 4,
  };
}

/** One object for each, since the contours are kept by resolution. */
const doubledResolutions = new Map<VixResolution, VixResolution>();
const [count = 1000, firstSeed = 0] = process.argv.slice(2, 4).map(Number);
const definition = process.argv[4] ? modelDefinition(process.argv[4]) : undefined;
const gaps: number[] = [];
const tally = { faults: 0, refused: 0, unconfirmed: 0, slowestSeconds: 0 };

for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const { model, t } = boxCase(seed, definition);
  const report = (kind: keyof typeof tally, text: string): void => {
    tally[kind]++;
    console.log(`seed ${seed}, ${kind}: ${text}\n  t=${t} ${formatModel(model)}`);
  };
  const started = process.cpuUsage();
  const slice = orRefusal(() => vixDistribution(model, t));
  const { user, system } = process.cpuUsage(started);
  tally.slowestSeconds = Math.max(tally.slowestSeconds, (user + system) / 1e6);
  if (slice instanceof AccuracyError) {
    report('refused', slice.message);
    continue;
  }
  const faults = faultsOf(model, t, slice);
  const dynamics = dynamicsOf(model);
  const { resolution } = cellTier(dynamics.outer !== null, slice.future);
  if (!doubledResolutions.has(resolution)) doubledResolutions.set(resolution, doubled(resolution));
  const finer = orRefusal(() =>
    refinedDistribution(new VixQuadrature(dynamics, doubledResolutions.get(resolution)!), t, Infinity, 8),
  );
  if (finer instanceof AccuracyError) report('unconfirmed', finer.message);
  else {
    const gap = Math.max(...strikesOf(slice).map((strike) => Math.abs(slice.call(strike) - finer.call(strike))));
    gaps.push(gap);
    if (!(gap < TOLERANCE)) faults.push(`differs by ${gap.toExponential(1)} at a future of ${slice.future.toFixed(1)}`);
  }
  if (faults.length > 0) report('faults', faults.join('; '));
}

gaps.sort((left, right) => left - right);
const gapAt = (share: number): string => gaps[Math.floor(share * (gaps.length - 1))]?.toExponential(1) ?? 'none';
console.log({ count, ...tally, medianGap: gapAt(0.5), percentile99Gap: gapAt(0.99), largestGap: gapAt(1) });
process.exitCode = tally.faults > 0 ? 1 : 0;
