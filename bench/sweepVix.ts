/**
 * Prices VIX at random parameters from the calibration box of every model, and compares each law with one at doubled
 * resolution. Run with `npx tsx bench/sweepVix.ts [count] [first seed]`. It exits with 1 if any case is at fault.
 */
import { AccuracyError, orRefusal } from '../src/engine/errors';
import { dynamicsOf } from '../src/engine/models/model';
import { formatModel } from '../src/engine/models/text';
import { cellGrain, type Grain } from '../src/engine/processes/resolution';
import { Assembly } from '../src/engine/vix/distribution';
import { vixLaw } from '../src/engine/vix/law';
import { vixDistribution } from '../src/engine/methods/vix';
import { boxCase } from '../test/support/boxModels';
import { faultsOf, strikesOf } from '../test/vix/properties';

/** In VIX points. */
const TOLERANCE = 3e-4;

function doubled(grain: Grain): Grain {
  return {
    depth: grain.depth + 3,
    tail: grain.tail / 10,
    step: grain.step / 2,
    finest: grain.finest / 4,
    diagonalStep: grain.diagonalStep / 2,
    lineStep: grain.lineStep / 2,
    lineGap: grain.lineGap / 2,
    matchedBridge: grain.matchedBridge / 2,
    sourceLevel: grain.sourceLevel + 2,
    timeError: grain.timeError / 4,
  };
}

/** One object for each, since the rays are kept by grain. */
const doubledGrains = new Map<Grain, Grain>();
const [count = 1000, firstSeed = 0] = process.argv.slice(2).map(Number);
const gaps: number[] = [];
const tally = { faults: 0, refused: 0, unconfirmed: 0, slowestSeconds: 0 };

for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const { model, t } = boxCase(seed);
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
  const grain = cellGrain(dynamics.outer !== null, slice.future);
  if (!doubledGrains.has(grain)) doubledGrains.set(grain, doubled(grain));
  const finer = orRefusal(() => vixLaw(new Assembly(dynamics, doubledGrains.get(grain)!), t, 8));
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
