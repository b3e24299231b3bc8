import { formatModel } from '../../src/engine/models/text';
import { describeOnBothHosts } from '../support/hosts';
import { describeWithData } from '../support/sharedData';
import { copied, near, User, WRITTEN } from './user';

const OWN_BLOCK = [
  ['model', 'HESTON'],
  ['kappaU', 2],
  ['thetaU', 0.04],
  ['sigmaU', 0.6],
  ['rho', -0.7],
  ['u0', 0.03],
];

describeWithData('the pane on real quotes', () =>
  describeOnBothHosts(
    'when things go wrong, in the dark theme',
    (host) => {
      let user: User;
      const desk = () => host().readSheet('Desk');

      /** A fit that lasts long enough to be interrupted, once it has a best so far. */
      async function startLongFit() {
        await user.view('Calibrate');
        await user.choose('Model', 'General');
        await user.box('variance shift').check();
        await user.button('Calibrate').click();
        await user.sees(/^error \d/);
      }

      async function fitHeston(answer?: string) {
        await user.view('Calibrate');
        await user.choose('Model', 'Heston');
        await user.box('variance shift').uncheck();
        if (answer) await user.button('Calibrate').click();
        return user.press(answer ?? 'Calibrate');
      }

      beforeAll(async () => {
        user = new User(host());
        await host().keepOnly('Desk');
        await host().setCells('Desk', 'A1', OWN_BLOCK);
        await host().workbook.setName('ctc_model', { sheet: 'Desk', row: 0, column: 0, rows: 6, columns: 2 });
        await host().setCells('Desk', 'A8', [['my note']]);
        await host().setCells('Desk', 'E1', [[{ formula: '=CTC.VIX_CALL(ctc_model,25,0.1)' }]]);
      });

      test('with no quotes, Calibrate says what to do', async () => {
        expect(await user.press('Calibrate')).toContain('Paste a chain');
        expect(await user.faults()).toEqual([]);
        await host().paste(await host().workbook.addSheet('Chain'), 'A1', copied('days/2025-04-16.csv'));
      });

      test('a block that must grow over a note asks first, and Escape leaves every cell', async () => {
        const before = await desk();
        await user.view('Calibrate');
        await user.choose('Model', 'Heston');
        await user.button('Calibrate').click();
        await user.sees(/must grow into Desk!A7:B\d+, which is not empty/);
        expect(await user.faults()).toEqual([]);
        await host().page.keyboard.press('Escape');
        expect(await user.notice()).toBe('Nothing was written.');
        expect(await desk()).toEqual(before);
        await host().setCells('Desk', 'A8', [[null]]);
      });

      test('a protected sheet is named, its cells stay, and the fit is written once it is unprotected', async () => {
        const before = await desk();
        await host().protect('Desk');
        expect(await user.press('Write parameters')).toMatch(/fit is kept.*"Desk" is protected/);
        expect(await desk()).toEqual(before);
        await host().protect('Desk', false);
        expect(await user.press('Try again')).toMatch(WRITTEN);
        const price = await host().readCell('Desk', 'E1');
        expect(price).not.toBe(before[0][4]);
        expect(price).toEqual(near('VIX_CALL', [formatModel(await user.model()), 25, 0.1]));
      });

      test('a cell in edit mode is reported, and the next try works', async () => {
        await host().setCells('Desk', 'B6', [[0.5]]);
        const before = await desk();
        await host().edit();
        // A click would leave the cell in the browser workbook, as it does not in Excel.
        await user.button('Recalibrate').dispatchEvent('click');
        await user.sees('A cell is being edited');
        await host().edit(false);
        expect(await desk()).toEqual(before);
        expect(await user.press('Recalibrate')).toMatch(WRITTEN);
      });

      test('during a calibration cells still price; Cancel changes none, and offers the best so far', async () => {
        await host().paste(await host().workbook.addSheet('Full day'), 'A1', copied('panel/2026-07-24.csv'));
        const model = await user.model();
        await startLongFit();
        await host().setCells('Desk', 'E2', [[{ formula: '=CTC.PRICE_CALL(ctc_model,5000,5100,0.3)' }]]);
        expect(await host().readCell('Desk', 'E2')).toEqual(near('PRICE_CALL', [formatModel(model), 5000, 5100, 0.3]));
        await user.view('Quotes');
        await user.sees('24 Jul 2026');

        expect(await user.press('Cancel')).toMatch(/^Cancelled.*best error so far/);
        expect(await user.model()).toEqual(model);
        expect(await user.press('Use the best so far')).toMatch(WRITTEN);
        expect((await user.model()).name).toBe('GENERAL');
        await user.sees('stopped early');
      });

      test('a crashed worker is reported, and the next try works', async () => {
        const before = await desk();
        await startLongFit();
        await host().crashWorkers();
        expect(await user.notice()).toMatch(/worker crashed.*Try again/);
        expect(await desk()).toEqual(before);
        await host().select('Chain', 'A1');
        expect(await fitHeston('Use the older quotes')).toMatch(WRITTEN);
      });

      test('every view is legible and labelled', async () => {
        for (const view of ['Judge', 'Quotes', 'Calibrate', 'Write', 'Study', 'Start']) {
          await user.view(view);
          expect([view, ...(await user.faults())]).toEqual([view]);
        }
      });

      test('the keyboard alone reaches a view and starts a fit', async () => {
        const { keyboard } = host().page;
        const focused = () => host().page.evaluate(() => document.activeElement?.textContent ?? '');
        await user.pane.getByRole('tab', { name: 'Quotes' }).focus();
        for (let step = 0; step < 3; step++) await keyboard.press('ArrowRight');
        await user.pane.getByRole('tabpanel', { name: 'Write' }).waitFor();
        for (let step = 0; step < 30 && (await focused()) !== 'Recalibrate'; step++) await keyboard.press('Tab');
        await keyboard.press('Enter');
        await user.pane.getByRole('tabpanel', { name: 'Judge' }).waitFor();
        expect(await user.notice()).toMatch(WRITTEN);
        expect(await focused()).toBe('Recalibrate');
      });

      test('a deleted sheet of quotes is named, and a deleted block is made anew', async () => {
        await user.view('Quotes');
        await host().select('Full day', 'A1');
        await user.button('Sheet').click();
        await user.sees('24 Jul 2026');
        await host().workbook.deleteSheet('Full day');
        expect(await user.press('Calibrate')).toContain('"Full day" that held the quotes is gone');

        await host().deleteRows('Desk', 1, 80);
        await user.button('Auto').click();
        await user.sees('16 Apr 2025');
        expect(await user.press('Calibrate')).toMatch(WRITTEN);
        expect((await host().workbook.namedArea('ctc_model'))?.sheet).toBe('CTC Model');
        expect(await desk()).toEqual([]);
      });

      test('pasted text that looks like a formula or markup is shown and written back as text', async () => {
        await host().keepOnly('<b>bold');
        const rows = copied('days/2025-04-16.csv')
          .split(/\r?\n/)
          .map((line) => line.split('\t'));
        rows[4][1] = '=1+1';
        await host().setCells('<b>bold', 'A1', rows);
        expect(await fitHeston()).toMatch(WRITTEN);
        await user.view('Quotes');
        for (const text of ['<b>bold!A1:H167', '=1+1']) await user.sees(text);
        expect(await user.pane.locator('b').count()).toBe(0);
        await user.view('Write');
        await user.press('Vendor check');
        expect((await host().readSheet('CTC Check')).map((row) => row[2])).toContain('=1+1');

        // The block's own notes are written back whole when it moves to a new sheet.
        await host().setCells('CTC Model', 'F5', [['=1+1'], ['<b>']]);
        await host().setCells('CTC Model', 'B9', [[{ formula: '=2500*2' }]]);
        await user.button('Write parameters').click();
        expect(await user.press('Use a new sheet')).toMatch(WRITTEN);
        expect(await host().readCells('CTC Model (2)', 'F5:F6')).toEqual([['=1+1'], ['<b>']]);
      });
    },
    { theme: 'dark', paneWidth: 320 },
  ),
);
