import { spxSlice } from '../../src/engine/methods/slices';
import { formatModel } from '../../src/engine/models/text';
import { callFunction } from '../../src/functions';
import { gridOf } from '../../src/functions/arguments/ranges';
import { parameterBlock } from '../../src/functions/blocks/write';
import type { Argument, Result } from '../../src/functions/declaration';
import { spawnThread } from '../../src/hosts/cli/threads';
import { createRuntime } from '../../src/runtime/runtime';
import { tenDeviations } from '../../test/spx/invariants';
import { boxCase } from '../../test/support/boxModels';
import { measure, type Row, type Suite, type Timing } from '../harness';
import { movedModel, SPOT, SPX_STRIKES, SPX_TIMES, VIX_STRIKES, VIX_TIMES } from '../workload';

const SINGLE_CELLS = 10_000;
const RECALCULATIONS = 1000;

const spxBatchPricer = (model: Argument): Argument[] => [model, SPOT, SPX_STRIKES, [SPX_TIMES]];
const vixBatchPricer = (model: Argument): Argument[] => [model, VIX_STRIKES.map((strike) => [strike]), [VIX_TIMES]];

function assertPrices(results: readonly Result[]): void {
  const fault = results.flatMap((result) => gridOf(result).flat()).find((cell) => typeof cell !== 'number');
  if (fault !== undefined) throw new Error(`a price is ${JSON.stringify(fault)}`);
}

async function timeSurface(
  name: string,
  model: string,
  argsOf: typeof spxBatchPricer,
  repetitions: number,
): Promise<Timing> {
  const results: Result[] = [];
  const timing = await measure(
    repetitions,
    (repetition) => argsOf(formatModel(movedModel(model, repetition))),
    (args) => results.push(callFunction(name, args)),
  );
  assertPrices(results);
  return timing;
}

const CELLS = Array.from({ length: SINGLE_CELLS }, (_, index) => {
  const t = SPX_TIMES[index % SPX_TIMES.length];
  return { t, strike: SPOT * Math.exp((-5 + (7.5 * index) / SINGLE_CELLS) * 0.2 * Math.sqrt(t)) };
});

/** As Excel makes them, and on the clock: every value wrapped as a range, and each cell with its own copy of the block. */
async function timeSingleCells(): Promise<Timing> {
  const runtime = createRuntime(spawnThread);
  let results: Result[] = [];
  const timing = await measure(
    30,
    (repetition) => parameterBlock(movedModel('COMPOSITE_JH', repetition)),
    async (block) => {
      const prices = CELLS.map(({ strike, t }) => {
        const model = block.map((row) => [row[0], row[1]]);
        return runtime.call('PRICE_CALL', [model, [[SPOT]], [[strike]], [[t]], null, null, null]);
      });
      results = await Promise.all(prices);
    },
  );
  runtime.dispose();
  assertPrices(results);
  return timing;
}

/** The slowest cases that `sweepVix.ts` has found, each priced or refused once. */
function slowestVixCell(): Row {
  const times = [1167, 1294, 2140, 2246, 2490].map((seed) => {
    const { model, t } = boxCase(seed);
    const start = performance.now();
    callFunction('VIX_FUTURE', [formatModel(model), t]);
    return performance.now() - start;
  });
  return { work: 'the slowest known VIX cell', value: Math.max(...times), unit: 'ms', atMost: 1000 };
}

/** The slowest cases that `sweepSpx.ts` has found: densities on an outer clock, to ten deviations either side. */
function slowestSpxCell(): Row {
  const times = [47, 761, 974].flatMap((seed) => {
    const { model, t } = boxCase(seed);
    return tenDeviations(spxSlice(model, t)).map((k) => {
      const start = performance.now();
      callFunction('DENSITY', [formatModel(model), 1, Math.exp(k), t]);
      return performance.now() - start;
    });
  });
  return { work: 'the slowest known SPX cell', value: Math.max(...times), unit: 'ms', atMost: 1000 };
}

function megabytesInUse(): number {
  // The first collection only queues the buffers behind typed arrays to be freed.
  for (let pass = 0; pass < 2; pass++) globalThis.gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

/** On this thread, so that the engine's caches are counted with the runtime's. The first pass fills them. */
async function heapGrowth(): Promise<Row> {
  const runtime = createRuntime(null);
  const inUseAfter = async (pass: number) => {
    for (let count = 0; count < RECALCULATIONS; count++) {
      const model = parameterBlock(movedModel('COMPOSITE_JH', pass * RECALCULATIONS + count));
      const vixCall = runtime.call('VIX_CALL', [model, 25, VIX_TIMES[1]]);
      assertPrices(await Promise.all([runtime.call('PRICE_CALL', spxBatchPricer(model)), vixCall]));
    }
    return megabytesInUse();
  };
  const [full, later] = [await inUseAfter(0), await inUseAfter(1)];
  runtime.dispose();
  const work = 'heap growth over 1,000 recalculations with new parameters';
  return { work, value: later - full, unit: 'MB', atMost: 1, note: `${full.toFixed(0)} MB once the caches are full` };
}

export const suite: Suite = {
  async run(report) {
    report({
      work: 'Heston surface through PRICE_CALL',
      ...(await timeSurface('PRICE_CALL', 'HESTON', spxBatchPricer, 5000)),
      target: { times: 1 / 40, of: 'QS' },
    });
    report({
      work: 'Composite JH surface through PRICE_CALL',
      ...(await timeSurface('PRICE_CALL', 'COMPOSITE_JH', spxBatchPricer, 1000)),
      target: { times: 1 / 8, of: 'QS' },
    });
    report({
      work: 'Composite JH, 72 options through VIX_CALL',
      ...(await timeSurface('VIX_CALL', 'COMPOSITE_JH', vixBatchPricer, 500)),
      target: { times: 1 / 5, of: 'QS' },
    });
    report({
      work: 'TWO_FACTOR, 72 options through VIX_CALL',
      ...(await timeSurface('VIX_CALL', 'TWO_FACTOR', vixBatchPricer, 500)),
    });
    report(slowestSpxCell());
    report(slowestVixCell());
    report({
      work: '10,000 single-cell calls to a worker, Composite JH, ten expiries',
      ...(await timeSingleCells()),
      target: { times: 5, of: 'QS' },
    });
    report(await heapGrowth());
  },
};
