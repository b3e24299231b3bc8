import { readFileSync } from 'node:fs';
import { calibrate } from '../../src/engine/calibration/calibrate';
import type { CalibrationRequest, CalibrationResult } from '../../src/engine/calibration/types';
import { prepareQuotes } from '../../src/engine/market/prepare';
import { createModel } from '../../src/engine/models/model';
import { parseModel } from '../../src/engine/models/text';
import type { Model } from '../../src/engine/models/types';
import { spxSlice } from '../../src/engine/methods/slices';
import { markMarket } from '../../src/engine/surface/build';
import { spawnThread } from '../../src/hosts/cli/threads';
import { readFile } from '../../src/quotes/files';
import { loadQuoteSet } from '../../src/quotes/load';
import { createRuntime } from '../../src/runtime/runtime';
import fits from '../../test/reference/fits.json';
import twoFactorFits from '../../test/reference/two-factor-fits.json';
import { dataPath, hasMarketData } from '../../test/support/sharedData';
import { measure, type Row, type Suite } from '../harness';
import { runCommand } from '../runCommand';
import { HESTON_START, movedModel, SPOT, SPX_STRIKES, SPX_TIMES } from '../workload';

const DAY = '2023-02-15';

function surfaceQuotes(model: Model) {
  const rows = SPX_STRIKES.flatMap((row) =>
    row.map((strike, column) => {
      const t = SPX_TIMES[column];
      const iv = spxSlice(model, t).totalVol(Math.log(strike / SPOT)) / Math.sqrt(t);
      return ['SPX', t, SPOT, strike, iv];
    }),
  );
  return loadQuoteSet([[['underlying', 't', 'forward', 'strike', 'iv'], ...rows]], {}).quotes.map(({ raw }) => raw);
}

/** From the vols to the judged result, with every one of the 350 options kept. */
async function hestonFit(): Promise<Row> {
  const start = createModel('HESTON', HESTON_START);
  const prepare = (repetition: number) => {
    const truth = movedModel('HESTON', repetition);
    return { truth, raw: surfaceQuotes(truth) };
  };
  const timing = await measure(100, prepare, ({ truth, raw }) => {
    const quotes = prepareQuotes(raw, { spx: { minMoneyness: 0.3, maxMoneyness: 2 } });
    const { parameters } = calibrate({ model: 'HESTON', quotes, start }).model;
    for (const [name, value] of Object.entries(truth.parameters)) {
      if (!(Math.abs(parameters[name] / value - 1) < 1e-3))
        throw new Error(`${name} is ${parameters[name]}, not ${value}`);
    }
  });
  return { work: "Heston fit from QuantLib's start", ...timing, target: { times: 1 / 20, of: 'QF' } };
}

function checkAgainstReference({ model, objective }: Pick<CalibrationResult, 'model' | 'objective'>): void {
  const reference = [...fits, ...twoFactorFits].find(
    (fit) => fit.day === DAY && fit.name === model.name && fit.shift === model.shift.length > 0,
  )!;
  if (objective > 1.05 * reference.objective)
    throw new Error(`${model.name} reached ${objective}, not ${reference.objective}`);
}

async function realDayFits(report: (row: Row) => void): Promise<void> {
  const runtime = createRuntime(spawnThread);
  const bytes = readFileSync(dataPath('days', `${DAY}.csv`));
  const read = async () => loadQuoteSet(await readFile(bytes, DAY), {});
  const quotes = await read();
  const raw = quotes.quotes.map((quote) => quote.raw);
  const timed = (repetitions: number, requestFor: (repetition: number) => CalibrationRequest) =>
    measure(repetitions, requestFor, async (request) => checkAgainstReference(await runtime.calibrate(request)));
  try {
    const global = await timed(9, (seed) => ({ model: 'COMPOSITE_JH', quotes, seed }));
    report({ work: `global Composite JH fit, ${DAY}`, ...global, target: { times: 1.3, of: 'QF' } });

    for (const [model, times] of [
      ['GENERAL', 20],
      ['TWO_FACTOR', 12],
    ] as const) {
      const timing = await timed(3, (seed) => ({ model, shift: true, quotes, seed }));
      report({ work: `global ${model} fit with shift, ${DAY}`, ...timing, target: { times, of: 'QF' } });
    }

    // A fit to the same day with every vol 3% higher stands for the last fit before a move.
    const raised = raw.map((quote) => ({
      ...quote,
      bidIv: quote.bidIv && 1.03 * quote.bidIv,
      askIv: quote.askIv && 1.03 * quote.askIv,
    }));
    const start = (await runtime.calibrate({ model: 'COMPOSITE_JH', quotes: prepareQuotes(raised) })).model;
    const nearby = await timed(9, (seed) => ({ model: 'COMPOSITE_JH', quotes, start, seed }));
    report({ work: 'Composite JH from a nearby fit', ...nearby, target: { times: 1, of: 'QF' } });

    const chain = await measure(
      15,
      // Each start differs, so that no cache holds its fit.
      (repetition) =>
        createModel(start.name, { ...start.parameters, u0: start.parameters.u0 * (1 + 1e-3 * repetition) }),
      async (last) => {
        const fresh = await read();
        const fit = await runtime.calibrate({ model: last.name, quotes: fresh, start: last });
        checkAgainstReference(fit);
        markMarket(fit.model, fresh);
      },
    );
    const work = "that day's chain to a new market: read, recalibrate from the last fit, MARKET";
    report({ work, ...chain, target: { times: 1, of: 'QF' } });

    const tenth = prepareQuotes(raw.filter((_, i) => i % 10 === 0));
    const few = await measure(
      3,
      (seed) => ({ model: 'COMPOSITE_JH', quotes: tenth, seed }),
      (request) => runtime.calibrate(request),
    );
    report({
      work: 'Composite JH fit to ten times the quotes',
      value: global.warm / few.warm,
      unit: 'times',
      atMost: 10,
    });
  } finally {
    runtime.dispose();
  }
}

const memoryRow = (command: string, megabytes: number): Row => ({
  work: `peak memory of ${command}`,
  value: megabytes,
  unit: 'MB',
  atMost: 300,
});

/** From the start of the process to its end. Every run is cold; the row's `warm` is their median. */
async function wholeProcess(flags: string, times: number): Promise<Row[]> {
  let peak = 0;
  const timing = await measure(
    3,
    (repetition) => [
      'calibrate',
      dataPath('days', `${DAY}.csv`),
      ...flags.split(' '),
      `--seed=${repetition}`,
      '--json',
    ],
    (words) => {
      const { megabytes, stdout } = runCommand(words);
      const { model, objective } = JSON.parse(stdout);
      checkAgainstReference({ model: parseModel(model), objective });
      peak = Math.max(peak, megabytes);
    },
  );
  const command = `ctc calibrate ${DAY}.csv ${flags}`;
  return [{ work: `${command}, as a whole process`, ...timing, target: { times, of: 'QF' } }, memoryRow(command, peak)];
}

export const suite: Suite = {
  async run(report) {
    report(await hestonFit());
    if (!hasMarketData) return report({ work: 'fits to a real day', skipped: 'no market data (set CTC_DATA)' });
    await realDayFits(report);
    (await wholeProcess('--model COMPOSITE_JH', 3)).forEach((row) => report(row));
    (await wholeProcess('--model TWO_FACTOR --shift', 8)).forEach((row) => report(row));
    (await wholeProcess('--model GENERAL --shift', 10)).forEach((row) => report(row));
    const { megabytes } = runCommand(['calibrate', dataPath('days', '2026-07-24-prices.csv'), '--model=COMPOSITE_JH']);
    report(memoryRow('ctc calibrate 2026-07-24-prices.csv --model COMPOSITE_JH', megabytes));
  },
};
