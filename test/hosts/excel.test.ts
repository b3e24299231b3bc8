import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'playwright-core';
import { BUILT_FOLDER } from '../support/browser';
import { until } from '../support/driver';
import { describeExcel } from '../support/hosts';
import { parseAddress } from '../support/standIn/addresses';

const AT_THE_MONEY = '=CTC.BLACK("C",100,100,1,0.4)';

describeExcel('The add-in, started by a formula', { isPaneShown: false, theme: 'dark' }, (excel) => {
  const at = (address: string) => parseAddress('Sheet1', address);
  const loadedScripts = () =>
    excel()
      .requests.flatMap((url) => /\/web\/([^?]+\.js)/.exec(url)?.[1] ?? [])
      .map((file) => readFileSync(join(BUILT_FOLDER, 'web', file), 'utf8'))
      .join();

  test("prices without the pane's libraries", async () => {
    await excel().paste('Sheet1', 'A1', AT_THE_MONEY);
    expect(await excel().readCell('Sheet1', 'A1')).toBeCloseTo(15.8519418878206, 10);
    expect(/fui-|react\.element/.test(loadedScripts())).toBe(false);
  });

  test('stops a long call that Excel cancels, and answers the one that replaces it', async () => {
    const simulated = (options: string) =>
      `=CTC.PRICE_CALL("HESTON kappaU=2 thetaU=0.04 sigmaU=0.001 rho=0 u0=0.04",100,100,1,0,0,"method=simulation ${options}")`;
    const started: Worker[] = [];
    excel().page.on('worker', (worker) => started.push(worker));
    // A call that is cancelled while its worker still loads is never sent, and leaves nothing to stop.
    await excel().page.evaluate(() => {
      const { postMessage } = window.Worker.prototype;
      window.Worker.prototype.postMessage = function (request) {
        if (request.kind === 'call') document.body.dataset.longCall = 'sent';
        postMessage.call(this, request);
      };
    });
    await excel().paste('Sheet1', 'A3', simulated('paths=1000000 steps=300'));
    await excel().page.waitForFunction(() => document.body.dataset.longCall);
    await excel().paste('Sheet1', 'A3', simulated('paths=2000'));
    expect(Math.abs(Number(await excel().readCell('Sheet1', 'A3')) - 7.9656)).toBeLessThan(1);
    await until('the cancelled work to end', async () =>
      started.some((worker) => !excel().page.workers().includes(worker)),
    );
  });

  test("loads the pane, and no Univer, when it is shown, in Office's theme", async () => {
    await excel().host.showPane();
    await excel().pane.getByRole('tab', { name: 'Calibrate' }).waitFor();
    expect([/fui-/, /react\.element/, /univer/i].map((mark) => mark.test(loadedScripts()))).toEqual([
      true,
      true,
      false,
    ]);
    const background = await excel()
      .pane.locator('.fui-FluentProvider')
      .evaluate((element) => getComputedStyle(element).backgroundColor);
    expect(Math.max(...background.match(/\d+/g)!.map(Number))).toBeLessThan(64);
  });

  test('draws a native chart with just the series asked for', async () => {
    const series = [
      { name: 'Market', x: at('C1:C5'), y: at('D1:D5'), line: false },
      { name: 'Model', x: at('C1:C5'), y: at('E1:E5'), line: true },
    ];
    const texts = { title: 'SPX', xTitle: 'Strike', yTitle: 'Vol' };
    await excel().workbook.addChart({ ...texts, series, position: at('G1:N15') });
    const types = ['XYScatter', 'XYScatterLinesNoMarkers'];
    expect(excel().host.book.sheet('Sheet1').charts).toEqual([
      { id: expect.any(String), texts, series: series.map(({ name, x, y }, i) => ({ name, x, y, type: types[i] })) },
    ]);
  });

  test('tells the 1904 date system', async () => {
    excel().host.book.usesDate1904 = true;
    expect(await excel().workbook.usesDate1904()).toBe(true);
  });

  test.each([
    ['a read before sync', 'range.load("values"); range.values', 'PropertyNotLoaded'],
    ['a wrong shape', 'range.formulas = [[1, 2, 3]]', 'InvalidArgument'],
    ['an oversized request', 'range.formulas = [["x".repeat(6e6), 1]]', 'RequestPayloadSizeLimitExceeded'],
    ['a member later than ExcelApi 1.12', 'range.getDirectDependents()', 'ApiNotFound'],
  ])('the stand-in refuses %s', async (_, mistake, code) => {
    const range = 'const range = context.workbook.worksheets.getItem("Sheet1").getRangeByIndexes(9, 0, 1, 2)';
    const run = `Excel.run(async (context) => { ${range}; ${mistake}; }).then(() => 'done', (error) => error.code)`;
    expect(await excel().page.evaluate(run)).toBe(code);
  });
});

describeExcel('An Excel too old', { sets: { ExcelApi: '1.11', SharedRuntime: '1.1' } }, (excel) => {
  test('gets a message in the pane and in the cell', async () => {
    const message = /too old for CTC.*lacks ExcelApi 1.12 and CustomFunctionsRuntime 1.3/;
    expect(await excel().pane.getByRole('alert').textContent()).toMatch(message);
    await excel().paste('Sheet1', 'A1', AT_THE_MONEY);
    expect(await excel().readCell('Sheet1', 'A1')).toEqual({ error: '#N/A', message: expect.stringMatching(message) });
  });
});
