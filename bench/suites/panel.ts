import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dataPath, hasMarketData } from '../../test/support/sharedData';
import type { Suite } from '../harness';
import { runCommand } from '../runCommand';

/** The study of the real panel: two factors against GENERAL, both with the shift. */
export const suite: Suite = {
  isSlow: true,
  run(report) {
    if (!hasMarketData) return report({ work: 'the panel study', skipped: 'no market data (set CTC_DATA)' });
    const folder = mkdtempSync(join(tmpdir(), 'ctc-panel-'));
    try {
      const files = readdirSync(dataPath('panel')).map((file) => dataPath('panel', file));
      const flags = ['--models=GENERAL,TWO_FACTOR', '--shift', '--train=8', '--json', `--out=${folder}`];
      const { tables } = JSON.parse(runCommand(['study', ...files, ...flags]).stdout);
      for (const { Sample, GENERAL, TWO_FACTOR } of tables.headline.rows) {
        report({
          work: `mean RMSRE of TWO_FACTOR on the panel, ${Sample.toLowerCase()}`,
          value: TWO_FACTOR / GENERAL,
          unit: "of GENERAL's",
          atMost: 1,
          note: `${TWO_FACTOR.toFixed(4)} against ${GENERAL.toFixed(4)}`,
        });
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};
