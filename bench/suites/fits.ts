import { prepareQuotes } from '../../src/engine/market/prepare';
import { spawnThread } from '../../src/hosts/cli/threads';
import { createRuntime } from '../../src/runtime/runtime';
import { rawDay } from '../../test/market/fixtures';
import fits from '../../test/reference/fits.json';
import twoFactorFits from '../../test/reference/two-factor-fits.json';
import { hasMarketData } from '../../test/support/sharedData';
import type { Suite } from '../harness';

const SEEDS = [1, 2, 3];

/** Every day and model with a best known fit: the worst objective over several seeds, as a multiple of that fit's. */
export const suite: Suite = {
  isSlow: true,
  async run(report) {
    if (!hasMarketData) return report({ work: 'the best known fits', skipped: 'no market data (set CTC_DATA)' });
    const runtime = createRuntime(spawnThread);
    try {
      for (const { day, name, shift, objective } of [...fits, ...twoFactorFits]) {
        const quotes = prepareQuotes(rawDay(day));
        const results = [];
        for (const seed of SEEDS) results.push(await runtime.calibrate({ model: name, shift, quotes, seed }));
        report({
          work: `${name}${shift ? ' with shift' : ''}, ${day}`,
          value: Math.max(...results.map((result) => result.objective)) / objective,
          unit: 'of the best known',
          atMost: 1.05,
          note: `RMSRE ${results[0].rmsre.toFixed(4)}`,
        });
      }
    } finally {
      runtime.dispose();
    }
  },
};
