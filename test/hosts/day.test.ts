import { readFileSync } from 'node:fs';
import { modelArgument } from '../../src/functions/arguments/model';
import { callFunction, fitFigures, readQuoteSet } from '../../src/index';
import fits from '../reference/fits.json';
import { describeOnBothHosts } from '../support/hosts';
import { dataPath, describeWithData } from '../support/sharedData';

const OFFICE_JS = 'https://appsforoffice.microsoft.com/lib/1/hosted/';
const BEST_FIT = fits.find(({ day, name, shift }) => day === '2023-02-15' && name === 'COMPOSITE_JH' && !shift)!;
const VIX_CALL = { formula: '=CTC.VIX_CALL(ctc_model,22,35/365)' };

describeWithData('A real day', () => {
  describeOnBothHosts('from the clipboard to a price', (host) => {
    test('8,060 pasted rows are calibrated to, and a VIX_CALL cell follows the written parameters', async () => {
      const { pane, workbook } = host();
      await host().keepOnly('Quotes');
      const day = readFileSync(dataPath('days/2023-02-15.csv'), 'utf8').trim().replaceAll(',', '\t');
      await host().paste('Quotes', 'A1', day);
      expect(await workbook.usedArea('Quotes')).toMatchObject({ rows: 8061, columns: 8 });

      const desk = await workbook.addSheet('Desk');
      const start = callFunction('PARAMS', ['COMPOSITE_JH']) as (string | number)[][];
      await host().setCells(desk, 'A1', [[VIX_CALL]]);
      await host().setCells(desk, 'C1', start);
      await workbook.setName('ctc_model', {
        sheet: desk,
        row: 0,
        column: 2,
        rows: start.length,
        columns: start[0].length,
      });
      const before = await host().readCell(desk, 'A1');
      expect(before).toBeCloseTo(callFunction('VIX_CALL', [start, 22, 35 / 365]) as number, 8);

      await pane.getByRole('button', { name: 'Calibrate', exact: true }).click();
      await pane.getByText('ctc_model now holds this fit').waitFor({ timeout: 240_000 });

      const block = (await host().readName('ctc_model'))!;
      const written = Object.fromEntries(block.map(([name, value]) => [name, value]));
      expect(written).toMatchObject({ model: 'COMPOSITE_JH', kappaU: expect.any(Number), v0: expect.any(Number) });
      const after = (await host().readCell(desk, 'A1')) as number;
      expect(after).toBeCloseTo(callFunction('VIX_CALL', [block, 22, 35 / 365]) as number, 8);
      expect(Math.abs(after - Number(before))).toBeGreaterThan(0.05);
      // Judged on the file itself, so a paste that was misread could not pass.
      const quotes = readQuoteSet([day.split(/\r?\n/).map((line) => line.split('\t'))]);
      expect(fitFigures(modelArgument(block), quotes).objective).toBeLessThan(1.05 * BEST_FIT.objective);
    }, 360_000);

    test("nothing was asked of any host but the site's own and Office.js's, and nothing was sent to either", () => {
      const site = new URL('.', host().page.url()).href;
      const allowed = host().kind === 'excel' ? [site, OFFICE_JS] : [site];
      expect(host().requests).toContainEqual(expect.stringContaining(`${site}worker/`));
      expect(host().requests.filter((url) => !allowed.some((start) => url.startsWith(start)))).toEqual([]);
      expect(host().requests.filter((url) => /\?(?![\da-f]{20}$)/.test(url))).toEqual([]);
    });
  });
});
