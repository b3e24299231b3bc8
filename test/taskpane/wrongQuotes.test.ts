import { formatModel } from '../../src/engine/models/text';
import type { Grid } from '../../src/quotes/cells';
import { asContents } from '../../src/taskpane/sheets/plan';
import { describeOnBothHosts } from '../support/hosts';
import { asText, chainOf, isSpx, isVix, undated } from './desk';
import { User, WRITTEN } from './user';

const isNear = (row: Grid[number]) => String(row[3]) < '2026-04';

describeOnBothHosts('the pane never fits the wrong quotes', (host) => {
  let user: User;
  const put = (sheet: string, grid: Grid) => host().setCells(sheet, 'A1', asContents(grid));
  const onNewSheet = async (name: string, grid: Grid) => {
    await put(await host().workbook.addSheet(name), grid);
    await host().select(name, 'A1');
  };
  const fitted = async () => ({ model: formatModel(await user.model()), market: await user.market() });
  const fitOf = (day: string, sheets: string) => expect.stringContaining(`the quotes of ${day} Jan 2026 in ${sheets},`);

  beforeAll(async () => {
    user = new User(host());
    if (host().kind === 'excel') await user.press('Insert the sample');
    await user.view('Calibrate');
    await user.choose('Model', 'Heston');
  });

  test('after a real day and a reload, Recalibrate passes over the sample, though its sheet is active', async () => {
    await onNewSheet('Real', chainOf('2026-01-05'));
    expect(await user.press('Calibrate')).toEqual(fitOf('5', 'Real'));
    await host().select('Sample quotes (synthetic)', 'A1');
    await host().reopen();
    expect(await user.press('Recalibrate')).toEqual(fitOf('5', 'Real'));
  });

  test('so do Workbook, the study and the book', async () => {
    await user.view('Quotes');
    await user.button('Workbook').click();
    await user.sees('Synthetic sample');
    expect(await user.box(/^Use Sample/).isChecked()).toBe(false);
    expect(await user.press('Recalibrate')).toEqual(fitOf('5', 'Real'));
    await user.view('Study');
    expect(await user.press('Run the study')).toContain('The quotes are of one date');
    await user.view('Write');
    await user.press('Book sheet');
    expect(await host().readCell('CTC Book', 'A2')).toContain('the quotes of 5 Jan 2026 in Real');
    for (const sheet of ['CTC Book', 'CTC Scenarios', 'CTC Prices']) await host().workbook.deleteSheet(sheet);
    await user.view('Quotes');
    await user.button('Auto').click();
  });

  test('a fit is undone whole, and is then not the one that the history takes', async () => {
    const before = await fitted();
    await onNewSheet('Day', chainOf('2026-01-06'));
    await user.view('Calibrate');
    await user.box('variance shift').check();
    expect(await user.press('Calibrate')).toMatch(WRITTEN);
    expect((await user.model()).shift.length).toBeGreaterThan(0);
    await host().undo();
    expect(await fitted()).toEqual(before);
    await user.view('Write');
    await user.press('History row');
    expect((await host().readSheet('CTC History')).at(-1)!.slice(-2)).toEqual([before.model, before.market]);
    await user.view('Calibrate');
    await user.box('variance shift').uncheck();
  });

  test('after Restore previous, the history, the report and Recalibrate take the restored fit', async () => {
    const before = await fitted();
    await host().select('Day', 'A1');
    await user.choose('Model', 'JH');
    expect(await user.press('Calibrate')).toEqual(fitOf('6', 'Day'));
    await user.view('Write');
    await user.press('Restore previous');
    expect(await fitted()).toEqual(before);
    await user.press('History row');
    expect((await host().readSheet('CTC History')).at(-1)!.slice(-2)).toEqual([before.model, before.market]);
    await user.press('Fit report');
    expect((await host().readSheet('CTC Report')).flat()).toContain(before.model);
    await host().workbook.deleteSheet('CTC Report');
    await user.press('Recalibrate');
    expect((await user.model()).name).toBe('HESTON');
  });

  test("Compare holds the block's own model alone to its fix, and says so", async () => {
    const row = (await host().readSheet('CTC Model')).findIndex(([name]) => name === 'kappaU') + 1;
    await host().setCells('CTC Model', `B${row}`, [[9, true]]);
    await user.view('Calibrate');
    for (const name of [/^Composite Heston$/, /^Composite JH$/]) await user.box(name).uncheck();
    await user.press('Compare');
    await user.sees('Fixed or bounded: Heston in kappaU.');
    await user.button('JH').click();
    expect((await user.table('Parameters')).find(([name]) => name === 'kappaU')![3]).not.toBe('fixed');
    await host().setCells('CTC Model', `C${row}`, [[null]]);
    await user.view('Calibrate');
    await user.choose('Model', 'Heston');
  });

  test("a shorter day over a longer one leaves yesterday's rows out", async () => {
    const shorter = chainOf('2026-01-07', isSpx);
    await host().paste('Day', 'A1', asText(shorter));
    await user.button('Calibrate').click();
    expect(await user.question()).toContain(`Rows ${shorter.length + 1} to 473 of Day`);
    await user.button('Leave them out').click();
    await user.sees('No VIX quotes');
    expect(await user.press('Use SPX alone')).toEqual(fitOf('7', 'Day'));
  });

  test('a longer day under Selection is read to its end', async () => {
    const short = chainOf('2026-01-08', isNear);
    await onNewSheet('Picked', short);
    await host().select('Picked', `A1:H${short.length}`);
    await user.view('Quotes');
    await user.button('Selection').click();
    await user.sees('8 Jan 2026');
    await put('Picked', chainOf('2026-01-09'));
    expect(await user.press('Calibrate')).toEqual(fitOf('9', 'Picked'));
    await user.view('Quotes');
    await user.sees('Picked!A1:H473');
    await user.button('Auto').click();
  });

  test('a table with unknown headers is asked about, and its named columns outlast a new name for its sheet', async () => {
    const [fields, ...rows] = chainOf('2026-01-12');
    await onNewSheet('Foreign', ['Jour Sous Racine Fin Niveau Sens Achat Vente'.split(' '), ...rows]);
    await user.button('Calibrate').click();
    expect(await user.question()).toContain('Foreign!A1:H473 has headers that CTC does not know');
    await user.press('Read Foreign');
    await user.unfold('Columns');
    for (const [at, field] of fields.entries()) {
      await user.choose(`Column ${'ABCDEFGH'[at]} of Foreign!A1:H473`, String(field));
    }
    await user.sees('12 Jan 2026');
    await host().renameSheet('Foreign', 'Renamed');
    expect(await user.press('Calibrate')).toEqual(fitOf('12', 'Renamed'));
    await host().workbook.deleteSheet('Renamed');
  });

  test('a date typed for the undated VIX table does not re-date the SPX one', async () => {
    await onNewSheet('VIX', undated(chainOf('', isVix)));
    await onNewSheet('SPX', chainOf('2026-01-13', isSpx));
    await user.view('Quotes');
    await user.sees(/VIX!A1:G113 has no quote date/);
    await user.type('Quote date', '2026-01-15');
    await user.button('Calibrate').click();
    expect(await user.question()).toContain('The SPX quotes in SPX are of another of the 2 dates');
    await user.press('Show the quotes');
    await user.button('Forget').click();
    await user.button('Use 2026-01-13').click();
    expect(await user.press('Calibrate')).toEqual(fitOf('13', 'SPX, VIX'));
  });

  test('a spot set for an earlier paste is questioned, though the date was changed since', async () => {
    await onNewSheet('Bare', undated(chainOf('')));
    await user.view('Quotes');
    await user.sees(/Bare!A1:G473 has no quote date/);
    await user.unfold('Date, spot and rate');
    await user.type('Quote date', '2026-01-14');
    await user.sees('14 Jan 2026');
    await user.type('SPX level', '4990');
    await user.sees('SPX 4990.00');
    await put(
      'Bare',
      undated(chainOf('')).map((row, at) => (at ? row.with(6, Number(row[6]) + 0.05) : row)),
    );
    await user.sees('The quotes have changed');
    await user.type('Quote date', '2026-01-15');
    await user.button('Calibrate').click();
    expect(await user.question()).toContain('you set spot 4990. Does it still hold?');
    await user.pane.getByRole('alertdialog').getByRole('button', { name: 'Forget' }).click();
    expect(await user.notice()).toEqual(fitOf('15', 'Bare'));
    expect((await user.model()).carry.spot).toBeGreaterThan(4995);
  });
});
