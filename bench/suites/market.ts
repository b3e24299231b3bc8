import { readFileSync } from 'node:fs';
import { createModel } from '../../src/engine/models/model';
import { markMarket } from '../../src/engine/surface/build';
import { readQuoteSet } from '../../src/functions/library';
import { spawnThread } from '../../src/hosts/cli/threads';
import { readFile } from '../../src/quotes/files';
import { createRuntime } from '../../src/runtime/runtime';
import { referenceModel } from '../../test/market/fixtures';
import { dataPath, hasMarketData } from '../../test/support/sharedData';
import { measure, type Suite } from '../harness';

const DAY = '2026-07-24-prices';
const WORK = 'MARKET of the 29,780-row day, with its reading';
const COPIES = 100;
const TENORS = ['1D', '1W', '2W', '1M', '2M', '3M', '6M', '9M', '1Y', '2Y'];
const CELLS = Array.from({ length: 10_000 }, (_, i) => ({ t: TENORS[i % TENORS.length], strike: 5000 + 0.4 * i }));

export const suite: Suite = {
  async run(report) {
    if (!hasMarketData) return report({ work: WORK, skipped: 'no market data (set CTC_DATA)' });
    const bytes = readFileSync(dataPath('days', `${DAY}.csv`));
    const { name, parameters } = referenceModel(DAY, 'COMPOSITE_JH');
    const markets: string[] = [];
    const built = await measure(
      8,
      (repetition) => createModel(name, { ...parameters, u0: parameters.u0 * (1 + 1e-3 * repetition) }),
      async (model) => {
        const quotes = readQuoteSet(await readFile(bytes, `${DAY}.csv`), { time: '16:15' });
        markets.push(markMarket(model, quotes).text);
      },
    );
    report({ work: WORK, ...built, target: { times: 3, of: 'QF' }, note: 'Composite JH' });
    report({ work: 'its text', value: markets[0].length, unit: 'characters', atMost: 16_000 });

    const runtime = createRuntime(spawnThread);
    const cells = await measure(
      30,
      // A trailing space makes a text that no cache has seen. Excel gives each cell a copy, which is compared whole.
      (repetition) => {
        const text = Buffer.from(markets[repetition % markets.length] + ' '.repeat(repetition));
        return Array.from({ length: COPIES }, () => text.toString('latin1'));
      },
      async (copies) => {
        const prices = await Promise.all(
          CELLS.map(({ strike, t }, i) =>
            runtime.call('PRICE_CALL', [[[copies[i % COPIES]]], null, [[strike]], [[t]]]),
          ),
        );
        const fault = prices.find((price) => typeof price !== 'number');
        if (fault !== undefined) throw new Error(`a price is ${JSON.stringify(fault)}`);
      },
    );
    runtime.dispose();
    report({
      work: '10,000 single-cell calls to a worker, on a new copy of it',
      ...cells,
      target: { times: 5, of: 'QS' },
    });
  },
};
