import { isCellError } from '../../src/quotes/cells';
import { describeExcel } from '../support/hosts';
import { describeWithData } from '../support/sharedData';
import { MAX_PAYLOAD_BYTES } from '../support/standIn/host';
import { copied, near, User } from '../taskpane/user';

const DAY = 'days/2026-07-24-prices.csv';
const PUT = ['7400', '"2026-07-31"'];
const SHEETS = ['Pricing sheet', 'Vol surface', 'Book sheet', 'Vendor check'];
const MODES = {
  "within the web's limits": { limitsArguments: true, sendsZeroForBlank: false, isManual: false },
  'with blanks sent as 0': { limitsArguments: false, sendsZeroForBlank: true, isManual: false },
  'under manual calculation': { limitsArguments: false, sendsZeroForBlank: false, isManual: true },
};

describeWithData('The 29,780 quotes of a whole day', () => {
  describeExcel('from the clipboard to a price', {}, (excel) => {
    const day = () => copied(DAY);
    beforeAll(() => excel().paste('Sheet1', 'A1', day()));

    test.each(Object.entries(MODES))(
      '%s, and no cell is left busy or in error',
      async (_, { isManual, ...habits }) => {
        const { host, workbook } = excel();
        const user = new User(excel());
        for (const sheet of (await workbook.sheets()).slice(1)) await workbook.deleteSheet(sheet);
        Object.assign(host.habits, habits);
        await excel().calculateManually(isManual);
        await excel().reopen();
        const desk = await workbook.addSheet('Desk');
        await excel().setCells(desk, 'A1', [[{ formula: `=CTC.PRICE_PUT(ctc_market,B1,${PUT},B1,B1)` }]]);

        expect(await user.press('Calibrate')).toMatch(isManual ? /stale until you recalculate/ : /its marks\.$/);
        if (isManual) {
          expect(isCellError(await excel().readCell(desk, 'A1'))).toBe(true);
          await user.button('Recalculate').click();
          await user.idle();
        }
        const price = await excel().readCell(desk, 'A1');
        expect(price).toEqual(near('PRICE_PUT', [await user.market(), null, 7400, '2026-07-31']));
        const quote = day().match(/^.*\t2026-07-31\t7400\tP\t.*$/m)![0];
        const [bid, ask] = quote.split('\t').slice(6, 8).map(Number);
        expect([Number(price) >= bid, Number(price) <= ask]).toEqual([true, true]);

        await user.view('Write');
        for (const button of SHEETS) await user.press(button);
        const sheets = (await workbook.sheets()).slice(1);
        expect(sheets.length).toBeGreaterThan(SHEETS.length + 2);
        for (const sheet of sheets) {
          expect([sheet, (await excel().readSheet(sheet)).flat().filter(isCellError)]).toEqual([sheet, []]);
        }
      },
      360_000,
    );

    test('a request of 5 MB holds 300 single cells on its market', async () => {
      await excel().setCells('Desk', 'A2', [[{ formula: '=CTC.PRICE_CALL(ctc_market,,"25DC","3M")' }]]);
      expect(await excel().readCell('Desk', 'A2')).toBeGreaterThan(0);
      expect(MAX_PAYLOAD_BYTES / excel().host.invocationBytes).toBeGreaterThan(300);
    });

    test('QUOTES of them all is refused in words, and a price beside it arrives', async () => {
      await excel().setCells('Desk', 'A3', [
        [{ formula: '=CTC.VIX(ctc_market)' }, { formula: '=CTC.QUOTES(Sheet1!A1:I29781)' }],
      ]);
      expect(await excel().readCells('Desk', 'A3:B3')).toEqual([
        [expect.any(Number), { error: '#VALUE!', message: expect.stringContaining('too large for this Excel') }],
      ]);
    });
  });
});
