import { callFunction } from '../../src/functions/index';
import { describeExcel } from '../support/hosts';
import { parseAddress } from '../support/standIn/addresses';
import { OLDEST_SETS } from '../support/standIn/driver';

const formula = (text: string) => ({ formula: text });
const refused = (message: RegExp) => ({ error: '#VALUE!', message: expect.stringMatching(message) });
const HESTON = 'HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03';
const WITH_CARRY = `${HESTON} rate365d=0.05 dividend365d=0.01`;
const price = (...args: any[]) => expect.closeTo(callFunction('PRICE_CALL', args) as number, 9);

describeExcel('An Excel that sends 0 for a blank', { habits: { sendsZeroForBlank: true } }, (excel) => {
  test("a blank rate and dividend are the model's own, and a true zero is zero, from a cell or typed", async () => {
    const sheet = await excel().workbook.addSheet("Bob's data");
    const call = (carry: string) => formula(`=CTC.PRICE_CALL(A1,5000,5000,1,${carry})`);
    await excel().setCells(sheet, 'A1', [
      [WITH_CARRY, null, 0],
      [call('B1,B1'), call('C1,C1'), call('0,0')],
    ]);
    const [own, zero] = [price(WITH_CARRY, 5000, 5000, 1), price(HESTON, 5000, 5000, 1)];
    expect(await excel().readCells(sheet, 'A2:C2')).toEqual([[own, zero, zero]]);
    expect(await excel().workbook.readContents(parseAddress(sheet, 'B1:C1'))).toEqual([[null, 0]]);
  });

  test('in a range, a blank expiry gives a blank and 0 the intrinsic value', async () => {
    await excel().setCells('Sheet1', 'K1', [
      [0, formula('=CTC.BLACK("C",110,100,K1:K2,0.2)')],
      [null, null],
    ]);
    expect(await excel().readCells('Sheet1', 'L1:L2')).toEqual([[10], [null]]);
  });

  test('in a named block, a blank rho is refused, a rho of 0 is priced, and a lone min is no fault', async () => {
    await excel().setCells('Sheet1', 'A1', [
      ['name', 'value', 'min', 'max'],
      ['model', 'HESTON', null, null],
      ['kappaU', 2, 1, null],
      ['thetaU', 0.04, null, null],
      ['sigmaU', 0.6, null, null],
      ['rho', null, null, null],
      ['u0', 0.03, null, null],
    ]);
    await excel().workbook.setName('block', parseAddress('Sheet1', 'A1:D7'));
    await excel().setCells('Sheet1', 'F1', [[formula('=CTC.PRICE_CALL(block,100,100,1)')]]);
    expect(await excel().readCell('Sheet1', 'F1')).toEqual(refused(/rho is blank/));
    await excel().setCells('Sheet1', 'B6', [[0]]);
    expect(await excel().readCell('Sheet1', 'F1')).toEqual(price(HESTON.replace('-0.7', '0'), 100, 100, 1));
    await excel().setCells('Sheet1', 'F2', [[formula('=CTC.CALIBRATE(block,{"t","strike";1,100})')]]);
    expect(await excel().readCell('Sheet1', 'F2')).toEqual(refused(/^(?!.*max of 0)/));
  });

  test('a 0 from cells that cannot be read is an error, and spoils no other cell', async () => {
    const call = (address: string) =>
      `CustomFunctions._association.mappings.BLACK([['C']], [[110]], [[100]], [[0]], [[0.2]], null,
        { parameterAddresses: ['', '', '', ${JSON.stringify(address)}] }).catch(({ message }) => message)`;
    expect(
      await excel().page.evaluate(`Promise.all([${call("'[Other.xlsx]Rates'!B2")}, ${call('Sheet1!K1')}])`),
    ).toEqual([expect.stringMatching(/Rates'!B2 holds a 0 or a blank/), [[10]]]);
  });

  test('the self-test passes, and its report says what this Excel does', async () => {
    const { pane, page } = excel();
    await excel().calculateManually();
    await pane.getByRole('tab', { name: 'Start' }).click();
    await pane.getByRole('button', { name: 'Run self-test' }).click();
    await pane.getByRole('button', { name: 'Copy report' }).click();
    const report = await page.evaluate(() => navigator.clipboard.readText());
    expect(report).not.toContain('FAILED');
    for (const line of ['Sends 0 for a blank cell: yes', 'Limits a result to 5 MB: yes', 'Calculation: manual']) {
      expect(report).toContain(line);
    }
  });
});

describeExcel('An Excel that limits a request to 5 MB', {}, (excel) => {
  const column = (count: number, first: number) => Array.from({ length: count }, (_, row) => [first + row / 7]);
  const grid = (rows: number, vol: number) => `CTC.BLACK("C",100,A1:A${rows},TRANSPOSE(B1:B400),${vol})`;
  beforeAll(async () => {
    await excel().setCells('Sheet1', 'A1', column(800, 50));
    await excel().setCells('Sheet1', 'B1', column(400, 1));
  });

  test('a result too large is an error that says what to do, and the cell sent with it has its price', async () => {
    await excel().setCells('Sheet1', 'D1', [[formula(`=${grid(800, 0.2)}`), formula('=CTC.BLACK("C",110,100,0,0.2)')]]);
    expect(await excel().readCells('Sheet1', 'D1:E1')).toEqual([[refused(/5\.\d MB .*Pass fewer rows/), 10]]);
  });

  test('results that are too large only together all arrive', async () => {
    await excel().setCells('Sheet1', 'D1', [[0.2, 0.3].map((vol) => formula(`=ROWS(${grid(400, vol)})`))]);
    expect(await excel().readCells('Sheet1', 'D1:E1')).toEqual([[400, 400]]);
  });

  test('an Excel without the limit still gets the large result', async () => {
    excel().host.habits.limitsPayload = false;
    await excel().setCells('Sheet1', 'D1', [[null, null]]);
    await excel().reopen();
    await excel().setCells('Sheet1', 'D1', [[formula(`=ROWS(${grid(800, 0.2)})`)]]);
    expect(await excel().readCell('Sheet1', 'D1')).toBe(800);
  });

  test('it gets a date as a plain number, being too old for formatted ones', async () => {
    await excel().setCells('Sheet1', 'D1', [[formula('=CTC.VIX_EXPIRY(2026,3)')]]);
    expect([await excel().readCell('Sheet1', 'D1'), excel().host.latestResult.value]).toEqual([46099, [[46099]]]);
  });
});

describeExcel(
  'A recent Excel',
  { sets: { ...OLDEST_SETS, ExcelApi: '1.20', CustomFunctionsRuntime: '1.5' } },
  (excel) => {
    /** The Office.js of the tests is older than previews and data types, so the function is called as a newer one would. */
    const callDirectly = (name: string, ...args: unknown[]) =>
      excel().page.evaluate(
        `CustomFunctions._association.mappings.${name}(...${JSON.stringify(args)}).catch(({ message }) => message)`,
      );

    test('gets a date as a date', async () => {
      await excel().setCells('Sheet1', 'A1', [[formula('=CTC.VIX_EXPIRY(2026,3)')]]);
      expect(await excel().readCell('Sheet1', 'A1')).toBe(46099);
      expect(excel().host.latestResult.value).toEqual([
        [{ type: 'FormattedNumber', basicValue: 46099, numberFormat: 'yyyy-mm-dd' }],
      ]);
    });

    test('may pass a formatted number or an error as a data type', async () => {
      const forwards = [
        [{ type: 'Double', basicValue: 110, numberFormat: '0.0' }],
        [{ type: 'Error', basicValue: '#REF!' }],
      ];
      const rows = await callDirectly('BLACK', [['C']], forwards, [[100]], [[0]], [[0.2]], null, {});
      expect(rows).toEqual([[10], [expect.objectContaining({ message: expect.stringContaining('#REF!') })]]);
    });

    test('previews a price, but starts no fit', async () => {
      const preview = { isInValuePreview: true };
      const quotes = [
        ['t', 'strike', 'forward', 'iv'],
        ...[80, 90, 100, 110, 120].map((strike) => [1, strike, 100, 0.2]),
      ];
      expect(await callDirectly('BLACK', [['C']], [[110]], [[100]], [[0]], [[0.2]], null, preview)).toEqual([[10]]);
      expect(await callDirectly('CALIBRATE', [['HESTON']], quotes, null, null, preview)).toMatch(
        /waits until the formula/,
      );
    });

    test('is asked to fetch the functions anew only when the user says so', async () => {
      const stored = () => excel().page.evaluate('window.standInDocumentSettings');
      expect(await stored()).toBeUndefined();
      await excel().pane.getByRole('tab', { name: 'Start' }).click();
      await excel().pane.getByRole('button', { name: 'Refresh functions' }).click();
      await excel().pane.getByText('Excel then fetches the functions anew').first().waitFor();
      expect(await stored()).toEqual({ keys: ['Office.ForceRefreshCustomFunctionsCache'], values: ['true'] });
    });
  },
);
