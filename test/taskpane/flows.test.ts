import { formatModel } from '../../src/engine/models/text';
import type { Model } from '../../src/engine/models/types';
import { parseMarket } from '../../src/engine/surface/market';
import { isCellError, type Cell } from '../../src/quotes/cells';
import { until } from '../support/driver';
import { describeOnBothHosts } from '../support/hosts';
import { describeWithData } from '../support/sharedData';
import type { ExcelDriver } from '../support/standIn/driver';
import { copied, near, recordsUnder, User, WRITTEN } from './user';

const errorsIn = (cells: Cell[][]) => cells.flat().filter(isCellError);

describeWithData('the pane on real quotes', () =>
  describeOnBothHosts(
    'a day at the desk',
    (host) => {
      let user: User;
      let first: Model;
      beforeAll(() => void (user = new User(host())));

      test('Start inserts a sample whose formulas price', async () => {
        await host().keepOnly('Chain');
        await user.view('Start');
        expect(await user.press('Insert the sample')).toContain('synthetic');
        const prices = await host().readSheet('CTC Prices');
        expect(errorsIn(prices)).toEqual([]);
        expect(prices[3][1]).toBeCloseTo(5000, 0);
        expect(prices[10][2]).toEqual(near('PRICE_CALL', [await user.market(), null, 5000, 30 / 365]));
        await host().keepOnly('Chain');
      });

      test('Quotes notices a paste, and shows what it understood', async () => {
        await user.view('Quotes');
        await host().paste('Chain', 'B3', copied('days/2025-04-16.csv'));
        await user.sees('16 Apr 2025');
        await user.sees('Chain!B3:I169');
        expect(await user.table('Quotes kept and dropped')).toEqual([
          ['Read', '96', '70'],
          ['Kept', '96', '70'],
        ]);
        await user.unfold('SPX forwards');
        expect((await user.table('SPX expiries'))[0].slice(0, 3)).toEqual(['1 May 25', '15', '5291.96']);
      });

      test('a filter and a column can be corrected, and put back', async () => {
        await user.unfold('Filters');
        await user.type('VIX Most days', '30');
        await user.sees('Expiry out of range');
        await user.type('VIX Most days', '');
        await user.unfold('Columns');
        await user.choose('Column H of Chain!B3:I169', 'ignore');
        await user.sees('none for the ask');
        expect(await user.faults()).toEqual([]);
        await user.unfold('Columns');
        await user.button('Forget').click();
        await user.unfold('Schema');
        expect(await user.table('Schema')).toContainEqual(['strike', expect.stringContaining('#5 strike')]);
        expect((await user.table('Quotes kept and dropped'))[1]).toEqual(['Kept', '96', '70']);
        expect(await user.faults()).toEqual([]);
      });

      test('two clicks lead from the paste to prices on the fitted model', async () => {
        expect(await user.press('Calibrate')).toMatch(WRITTEN);
        expect(await user.press('Add pricing sheet')).toContain('CTC Prices');
        first = await user.model();
        const prices = await host().readSheet('CTC Prices');
        expect(errorsIn(prices)).toEqual([]);
        expect(prices[3][1]).toBe(parseMarket(await user.market()).spot);
        expect(prices[37][9]).toEqual(near('VIX_CALL', [formatModel(first), prices[37][7], 30 / 365]));
      });

      test('Judge gives the verdict, draws every chart, and has standard errors', async () => {
        await user.sees('Good fit');
        const markets = await user.table('Fit by market');
        expect(markets.map(([market, count]) => [market, count])).toEqual([
          ['SPX', '96'],
          ['VIX', '70'],
        ]);
        for (const chart of [
          'SPX smile',
          'VIX smile',
          'SPX residuals',
          'VIX residuals',
          'VIX futures',
          'SPX at the money',
        ]) {
          await user.pane
            .getByRole('img', { name: chart })
            .locator('circle, rect')
            .first()
            .waitFor({ state: 'attached' });
        }
        await user.choose('VIX expiry', '21 May 25 · 35d');
        await user.button('Next VIX expiry').click();
        await user.pane.getByRole('img', { name: 'VIX smile of 18 Jun 25' }).waitFor();
        const u0 = (await user.table('Parameters')).find(([name]) => name === 'u0')!;
        expect(Number(u0[1]) / first.parameters.u0).toBeCloseTo(1, 2);
        expect(Number(u0[2])).toBeGreaterThan(0);
        expect(await user.faults()).toEqual([]);
      });

      test('the worst quote is a click from its row, and can be excluded', async () => {
        const [[worst]] = await user.table('Worst quotes');
        await user.button(worst).click();
        await until('the row to be shown', async () => (await host().workbook.activeSheet()) === 'Chain');
        const [row] = await host().workbook.read(await host().workbook.selection());
        expect(worst).toMatch(new RegExp(`^${row[1]} .* ${row[4]}[CP]$`));

        await user.box(`Exclude ${worst}`).check();
        expect(await user.press('Exclude and refit')).toMatch(WRITTEN);
        expect((await user.table('Fit by market'))[0][1]).toBe('95');
        expect((await user.table('Worst quotes')).flat()).not.toContain(worst);
      });

      test('Write restores the previous parameters to the bit', async () => {
        expect(await user.model()).not.toEqual(first);
        await user.view('Write');
        expect(await user.press('Restore previous')).toContain('previous parameters');
        expect(await user.model()).toEqual(first);
        expect(await user.faults()).toEqual([]);
      });

      test('the report, the vendor check and the history are of the restored fit', async () => {
        await user.press('Fit report');
        const report = await host().readSheet('CTC Report');
        expect(recordsUnder(report, 'model vol')).toHaveLength(166);
        if (host().kind === 'excel')
          expect((host() as ExcelDriver).host.book.sheet('CTC Report').charts.length).toBeGreaterThan(4);

        await user.press('Vendor check');
        const check = await host().readSheet('CTC Check');
        expect(errorsIn(check)).toEqual([]);
        const checked = recordsUnder(check, 'modelIv');
        expect(checked.filter(({ modelIv }) => typeof modelIv === 'number')).toHaveLength(166);
        expect(checked.filter(({ reason }) => reason === 'excluded')).toHaveLength(1);
        expect(check[2][0]).toBe(`${checked.filter(({ suspect }) => suspect).length} suspect of 166 quotes`);

        await user.press('History row');
        await user.press('History row');
        expect(recordsUnder(await host().readSheet('CTC History'), 'verdict').map(({ quotes }) => quotes)).toEqual([
          166, 166,
        ]);
        for (const sheet of ['CTC Report', 'CTC Check']) await host().workbook.deleteSheet(sheet);
      });

      test('Compare ranks models in one table, and writes nothing', async () => {
        await user.view('Calibrate');
        for (const name of [/^Composite Heston$/, /^Composite JH$/]) await user.box(name).uncheck();
        expect(await user.press('Compare')).toContain('2 models');
        const ranked = await user.table('Comparison');
        await user.sees('implied vol on 16 Apr 2025');
        expect(ranked.map(([name]) => name.replace(' + shift', '')).sort()).toEqual(['Heston', 'JH']);
        expect(parseFloat(ranked[0][1])).toBeLessThan(parseFloat(ranked[1][1]));
        expect(await user.model()).toEqual(first);
      });

      test("a fit obeys the pane's bounds and the block's, and keeps the note beside them", async () => {
        const block = (await host().workbook.namedArea('ctc_model'))!;
        const kappaRow = block.row + (await host().readName('ctc_model'))!.findIndex(([name]) => name === 'kappaU') + 1;
        await host().setCells(block.sheet, `D${kappaRow}`, [[1, 3, 'desk limit']]);
        await user.choose('Model', 'Heston');
        await user.unfold('Weights');
        await user.unfold('Fixed and bounded');
        await user.type('Fix at rho', '-0.75');
        expect(await user.faults()).toEqual([]);
        expect(await user.press('Calibrate')).toMatch(WRITTEN);
        const { name, parameters } = await user.model();
        expect([name, parameters.rho]).toEqual(['HESTON', -0.75]);
        expect(Math.abs(parameters.kappaU - 2)).toBeLessThanOrEqual(1);
        expect(await host().readCells(block.sheet, `A${kappaRow}:F${kappaRow}`)).toEqual([
          ['kappaU', parameters.kappaU, null, 1, 3, 'desk limit'],
        ]);
      });

      test('Recalibrate takes up a new paste, and formulas follow a block of another length', async () => {
        const before = await user.model();
        await host().paste(await host().workbook.addSheet('Later'), 'A1', copied('panel/2026-07-24.csv'));
        expect(await user.press('Recalibrate')).toMatch(WRITTEN);
        const after = await user.model();
        expect(after.carry.rate.length).toBeGreaterThan(before.carry.rate.length);
        const prices = await host().readSheet('CTC Prices');
        expect(prices[10][12]).toEqual(near('PRICE_CALL', [formatModel(after), prices[3][1], prices[10][0], 1]));
      });

      test('reopened, the set-up holds, and Recalibrate moves the state alone', async () => {
        await user.view('Calibrate');
        await user.choose('Moves', "Today's state alone");
        await until('the set-up to be saved', async () =>
          /"stateOnly":true/.test((await host().workbook.loadSetting('ctc.setup'))!),
        );
        const before = await user.model();
        await host().reopen();
        await host().paste(await host().workbook.addSheet('Next day'), 'A1', copied('panel/2026-07-30.csv'));
        expect(await user.press('Recalibrate')).toMatch(WRITTEN);
        await user.sees('30 Jul 2026');
        const { parameters } = await user.model();
        expect({ ...parameters, u0: 0 }).toEqual({ ...before.parameters, u0: 0 });
        expect(parameters.u0).toBeLessThan(before.parameters.u0);
      });

      test('Start finds a function and inserts its example', async () => {
        await user.view('Start');
        await user.pane.getByRole('searchbox').fill('vix_iv');
        await user.unfold('VIX_IV');
        expect(await user.press('Insert example of VIX_IV')).toContain('CTC VIX_IV');
        const result = (await host().readSheet('CTC VIX_IV')).find(([label]) => label === 'result')!;
        expect(result[1]).toBeGreaterThan(0.2);
      });

      test('the self-test passes, and leaves no sheet behind', async () => {
        const sheets = await host().workbook.sheets();
        expect(await user.press('Run self-test')).toMatch(/^All \d+ checks passed/);
        await user.sees('A blank parameter is refused');
        expect(await host().workbook.sheets()).toEqual(sheets);
        expect(await user.faults()).toEqual([]);
      });
    },
    { paneWidth: 320 },
  ),
);
