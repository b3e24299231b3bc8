import { formatModel } from '../../src/engine/models/text';
import { callFunction } from '../../src/functions';
import { isCellError, type Cell, type Grid } from '../../src/quotes/cells';
import { asContents } from '../../src/taskpane/sheets/plan';
import { until } from '../support/driver';
import { describeOnBothHosts } from '../support/hosts';
import type { ExcelDriver } from '../support/standIn/driver';
import { asText, chainOf } from './desk';
import { near, recordsUnder, User, WRITTEN } from './user';

const HEADER = ['underlying', 'root', 'expiry', 'strike', 'type', 'quantity'];
const puts = (count: number) =>
  Array.from({ length: count }, (_, at) => ['SPX', 'SPX', '2026-03-20', 4500 + at, 'P', 1]);
const errorsIn = (cells: Cell[][]) => cells.flat().filter(isCellError);

describeOnBothHosts("the pane's sheets", (host) => {
  let user: User;
  const totalOf = (table: unknown, column: string) => recordsUnder(table as Cell[][], column).at(-1)![column] as number;
  const shownTotal = async (sheet: string, column: string) => {
    const cells = await host().readSheet(sheet);
    return cells.find((row) => row.includes('Total'))![cells.find((row) => row.includes(column))!.indexOf(column)];
  };
  const expectBookOf = async (trades: Grid, sheet = 'CTC Book') => {
    const value = totalOf(callFunction('BOOK', [await user.market(), trades]), 'value');
    await until('the total', async () => Math.abs(Number(await shownTotal(sheet, 'value')) - value) < 1e-4);
  };
  const remove = async (...sheets: string[]) => {
    for (const sheet of sheets) await host().workbook.deleteSheet(sheet);
  };

  beforeAll(async () => {
    user = new User(host());
    if (host().kind === 'excel') Object.assign((host() as ExcelDriver).host.habits, { limitsArguments: true });
    await host().keepOnly('Chain');
    await host().setCells('Chain', 'A1', asContents(chainOf('2026-01-13')));
    await user.view('Write');
    await user.box('Log each').check();
    await user.view('Calibrate');
    await user.choose('Model', 'Heston');
  });

  test('a greyed button says why, and a double click acts once', async () => {
    await user.view('Write');
    await user.button('Restore previous').click({ force: true });
    expect(await user.notice()).toBe('No parameters have been replaced yet.');
    expect(await user.press('Calibrate')).toMatch(WRITTEN);
    await user.view('Write');
    await user.button('History row').dblclick({ delay: 150 });
    await user.notice();
    expect(recordsUnder(await host().readSheet('CTC History'), 'verdict')).toHaveLength(2);
  });

  test('Judge draws the marks, offers TWO_FACTOR for a loose fit, and shows a new verdict from its top', async () => {
    await user.view('Judge');
    await user.pane.getByRole('img', { name: 'SPX smile' }).locator('.marks path').waitFor({ state: 'attached' });
    await user.button('Refit with TWO_FACTOR').waitFor();
    await user.button('Judge the block').click();
    await user.sees('from ctc_model');
    expect(await user.pane.getByRole('tabpanel').evaluate(({ scrollTop }) => scrollTop)).toBe(0);
  });

  test("the pricing sheet has the market's price beside the model's, and the surface its vols", async () => {
    const [market, model] = [await user.market(), formatModel(await user.model())];
    await user.view('Write');
    await user.press('Pricing sheet');
    const prices = await host().readSheet('CTC Prices');
    const [spot, strike] = [prices[3][1], prices[10][0]];
    expect(errorsIn(prices)).toEqual([]);
    expect([prices[10][2], prices[10][9]]).toEqual(
      [market, model].map((source) => near('PRICE_CALL', [source, spot, strike, 30 / 365])),
    );
    await user.press('Vol surface');
    const surface = await host().readSheet('CTC Surface');
    expect(errorsIn(surface)).toEqual([]);
    expect(surface[9][2]).toEqual(near('IMPLIED_VOL', [market, null, '25DP', '3M']));
    await remove('CTC Prices', 'CTC Surface');
  });

  test('the book takes a paste, an eleventh trade under a gap, and a price typed beside the trades', async () => {
    await user.press('Book sheet');
    await host().paste('CTC Trades', 'A1', asText([HEADER, ...puts(10)]));
    await host().setCells('CTC Trades', 'A14', puts(11).slice(10));
    await expectBookOf([HEADER, ...puts(11)]);
    await host().setCells('CTC Trades', 'G1', [['price'], [999]]);
    const rows = async () => recordsUnder(await host().readSheet('CTC Book'), 'verdict');
    await until('the verdict', async () => (await rows())[0].verdict === 'high');
    expect((await rows())[10]).toMatchObject({ row: 14, strike: 4510 });
    const scenarios = await host().readSheet('CTC Scenarios');
    expect([errorsIn(scenarios), Number(scenarios[7][3]) > 0]).toEqual([[], true]);
    await remove('CTC Scenarios');
  });

  test('the check counts what it lists, and a fit to quotes elsewhere outdates it and moves the book', async () => {
    await host().setCells('Chain', 'G142', [[90, 91]]);
    expect(await user.press('Vendor check')).toMatch(/\d quotes? (is|are) suspect/);
    const check = await host().readSheet('CTC Check');
    const suspects = recordsUnder(check, 'suspect').filter(({ suspect }) => suspect);
    expect(check[2][0]).toBe(`${suspects.length} suspect of 472 quotes`);
    await user.button('Chain!A142').click();
    await until('the row', async () => (await host().workbook.selection()).row === 141);

    await host().setCells(await host().workbook.addSheet('Next'), 'C3', asContents(chainOf('2026-01-15')));
    await host().select('Next', 'A1');
    expect(await user.press('Recalibrate')).toMatch(WRITTEN);
    await until('the warning', async () => String(await host().readCell('CTC Check', 'A3')).startsWith('Out of date'));
    await expectBookOf([HEADER, ...puts(11)]);
    await remove('CTC Check');
  });

  test('P&L explain compares two rows of the history, and verification a vendor', async () => {
    await user.view('Write');
    await user.press('P&L explain');
    const markets = recordsUnder(await host().readSheet('CTC History'), 'verdict').map((row) => row['market text']);
    const pnl = totalOf(callFunction('EXPLAIN', [markets[1], markets[2], [HEADER, ...puts(11)]]), 'pnl');
    await until('the total', async () => Math.abs(Number(await shownTotal('CTC Explain', 'pnl')) - pnl) < 1e-4);

    await user.press('Verify vendor');
    await host().setCells('CTC Vendor', 'F2', [[0.5]]);
    const verdict = async () => recordsUnder(await host().readSheet('CTC Verify'), 'verdict')[0];
    await until('the verdict', async () => (await verdict()).givenIv === 0.5 && (await verdict()).verdict === 'high');
    await remove('CTC Explain', 'CTC Verify');
  });

  test('a book too large for a formula shows no total, and the pane values it', async () => {
    await host().setCells('CTC Trades', 'A700', puts(1));
    await until('the advice', async () => String(await host().readCell('CTC Book', 'A6')).startsWith('Too many'));
    expect((await host().readCells('CTC Book', 'A5:X5')).flat().filter((cell) => typeof cell === 'number')).toEqual([]);
    await host().setCells('CTC Trades', 'D9', [['x']]);
    expect(await user.press('Book sheet')).toContain('1 trade cannot be priced');
    await expectBookOf([HEADER, ...puts(11).toSpliced(7, 1), ...puts(1)], 'CTC Book (2)');
    await user.button('Row 9').click();
    await until('the row', async () => (await host().workbook.selection()).sheet === 'CTC Trades');
    expect(await host().readCell('CTC Book (2)', 'A3')).toBeFalsy();
    await remove('CTC Book', 'CTC Scenarios');
    await user.press('Restore previous');
    await until('the warning', async () =>
      String(await host().readCell('CTC Book (2)', 'A3')).startsWith('Out of date'),
    );
    await remove('CTC Book (2)');
  });

  test('the exotics sheet prices the product that is chosen', async () => {
    await user.press('Exotics');
    await host().setCells('CTC Exotics', 'B4', [['touch'], ['t=3M barrier=90%'], ['paths=2000']]);
    const terms = ['touch', 't=3M barrier=90%', 'greeks=true se=true paths=2000'];
    const [[, price]] = callFunction('PRICE_EXOTIC', [await user.market(), ...terms]) as Grid;
    await until(
      'the price',
      async () => Math.abs(Number(await host().readCell('CTC Exotics', 'B9')) - Number(price)) < 1e-6,
    );
    await remove('CTC Exotics');
  });

  test('under manual calculation a write offers to recalculate', async () => {
    if (host().kind !== 'excel') return expect(await host().workbook.isCalculationManual()).toBe(false);
    await host().setCells('Chain', 'K1', [[{ formula: '=CTC.VIX(ctc_market)' }]]);
    const before = await host().readCell('Chain', 'K1');
    await (host() as ExcelDriver).calculateManually();
    expect(await user.press('Restore previous')).toContain('prices in cells are stale');
    expect(await host().readCell('Chain', 'K1')).toBe(before);
    await user.press('Recalculate');
    expect(await host().readCell('Chain', 'K1')).toEqual(near('VIX', [await user.market()]));
  });
});
