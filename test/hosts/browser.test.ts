import { Workbook } from '@cj-tech-master/excelts';
import { isCellError } from '../../src/quotes/cells';
import { reference } from '../../src/taskpane/areas';
import { describeInBrowser } from '../support/browser';
import { BrowserDriver } from '../support/browserDriver';
import { until } from '../support/driver';
import { parseAddress } from '../support/standIn/addresses';

describeInBrowser('The browser workbook', () => {
  let browser: BrowserDriver;
  beforeAll(async () => void (browser = await BrowserDriver.open({ paneWidth: 320 })));
  afterEach(() => expect(browser.problems.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  test('opens on quotes, a parameter block and live prices, with the pane beside them', async () => {
    expect(await browser.workbook.sheets()).toEqual([
      'Sample quotes (synthetic)',
      'CTC Model',
      'CTC Market',
      'CTC Prices',
    ]);
    expect(await browser.readName('ctc_model')).toContainEqual(expect.arrayContaining(['kappaU']));
    const cells = (await browser.readSheet('CTC Prices')).flat();
    expect(cells.filter(isCellError)).toEqual([]);
    expect(cells.filter((cell) => typeof cell === 'number').length).toBeGreaterThan(100);
    expect((await browser.pane.boundingBox())!.width).toBe(320);
  });

  test("a typed formula is calculated, and its error's message shows above the sheet, also after the cell moves", async () => {
    await browser.keepOnly('Typed');
    await browser.page.mouse.click(100, 300);
    await browser.select('Typed', 'A3');
    await browser.page.keyboard.type('=ctc.black("C",100,-7,1,0.2)\n');
    await until('the formula to be entered', async () => (await browser.readCell('Typed', 'A3')) !== null);
    await browser.deleteRows('Typed', 1, 1);
    await browser.readCell('Typed', 'A2');
    await browser.select('Typed', 'A2');
    await browser.page.locator('#message', { hasText: /#VALUE! .*strike.*-7/ }).waitFor();
  });

  test('a formula on NOW() or RAND() settles, and changes with the next edit', async () => {
    await browser.setCells('Typed', 'C1', [[{ formula: '=CTC.BLACK("C",100,100,1,0.1+RAND()/2+NOW()/1E6)' }]]);
    const first = await browser.readCell('Typed', 'C1');
    await browser.setCells('Typed', 'D1', [[1]]);
    const second = await browser.readCell('Typed', 'C1');
    expect([typeof first, typeof second]).toEqual(['number', 'number']);
    expect(second).not.toBe(first);
  });

  test('a result that runs off the sheet makes room for itself', async () => {
    await browser.setCells('Typed', 'F1000', [[{ formula: '=CTC.BLACK("C",100,{70;80;90},0,0.2)' }]]);
    expect(await browser.readCells('Typed', 'F1000:F1002')).toEqual([[30], [20], [10]]);
  });

  test('pasted dates whose day and month could be swapped stay as they were written', async () => {
    await browser.paste('Typed', 'H1', '02/15/2023\t4000\r\n02/03/2023\t0.25\r\n');
    expect(await browser.readCells('Typed', 'H1:I2')).toEqual([
      ['02/15/2023', 4000],
      ['02/03/2023', 0.25],
    ]);
  });

  test('typed dates are all read in the order of the language, and shown with the year first', async () => {
    for (const [row, date] of ['9/16/2026', '10/9/2026', '16/9/2026'].entries())
      await browser.type('Typed', `A${row + 5}`, date);
    expect(await browser.readCells('Typed', 'A5:A7')).toEqual([[46281], [46304], ['16/9/2026']]);
    await browser.select('Typed', 'A6');
    await browser.edit();
    await browser.page.keyboard.press('Enter');
    const shown = await browser.page.evaluate(
      'ctc.univer.getActiveWorkbook().getActiveSheet().getRange("A6").getDisplayValue()',
    );
    expect([await browser.readCell('Typed', 'A6'), shown]).toEqual([46304, '2026-10-09']);
  });

  test('copied results paste as values, and with their formula as that formula', async () => {
    const copy = async (address: string, destination: string) => {
      await browser.clickGrid();
      await browser.select('Typed', address);
      await browser.page.evaluate(() => navigator.clipboard.writeText(''));
      await browser.page.keyboard.press('ControlOrMeta+C');
      const text = await until(
        'the copy',
        async () => (await browser.page.evaluate(() => navigator.clipboard.readText())) || false,
      );
      await browser.select('Typed', destination);
      await browser.page.keyboard.press('ControlOrMeta+V');
      await until('the paste', async () => (await browser.readCell('Typed', destination)) !== null);
      return text.trim().split(/\r?\n/);
    };
    await browser.setCells('Typed', 'B10', [[{ formula: '=CTC.BLACK("C",100,{70;80;90},0,0.2)' }]]);
    await browser.readCell('Typed', 'B10');
    expect(await copy('B11:B12', 'C11')).toEqual(['20', '10']);
    expect(await browser.workbook.readContents(parseAddress('Typed', 'C11:C12'))).toEqual([[20], [10]]);
    expect(await copy('B10:B12', 'D10')).toEqual(['30', '20', '10']);
    expect(await browser.readCells('Typed', 'D10:D12')).toEqual([[30], [20], [10]]);
  });

  test('a spilled word gets its colour, and loses it when the word changes', async () => {
    const highlights = [{ text: 'high', fill: '#FFC7CE', colour: '#9C0006' }];
    const shown = 'ctc.univer.getActiveWorkbook().getActiveSheet().getSheet().getComposedCellStyle(15, 4).bg?.rgb';
    const isColoured = async () => Boolean(await browser.page.evaluate(shown));
    await browser.workbook.style([{ area: parseAddress('Typed', 'E15:E17'), style: { highlights } }]);
    await browser.setCells('Typed', 'D15', [[1, { formula: '=IF({1;2}>D15,"high","low")' }]]);
    await until('the colour', isColoured);
    await browser.setCells('Typed', 'D15', [[2]]);
    await until('the colour to go', async () => !(await isColoured()));
    expect(await browser.readCell('Typed', 'E16')).toBe('low');
  });

  test('a number too long for its column loses decimals, and gets no exponent', async () => {
    await browser.workbook.style([{ area: parseAddress('Typed', 'B2'), style: { columnWidth: 8 } }]);
    await browser.select('Typed', 'A1');
    await browser.page.evaluate(() => {
      const fill = CanvasRenderingContext2D.prototype.fillText;
      const drawn = ((window as any).drawn = new Set<string>());
      CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
        if (/^2\.[78]/.test(text)) drawn.add(text);
        fill.call(this, text, ...place);
      };
    });
    await browser.setCells('Typed', 'B2', [[2.808321987654]]);
    await browser.page.waitForFunction(() => (window as any).drawn.size > 0);
    expect(await browser.page.evaluate('[...drawn]')).toEqual([expect.stringMatching(/^2\.808\d*$/)]);
  });

  test('a click on a link goes to its cell, and neither a drag nor a double click leaves the sheet', async () => {
    const { page, workbook } = browser;
    const sheet = await workbook.addSheet("Desk's chain");
    const target = parseAddress(sheet, 'C400');
    await browser.setCells('Typed', 'A8', [[{ formula: `=HYPERLINK("#${reference(target)}",400)` }]]);
    expect(await browser.readCell('Typed', 'A8')).toBe('400');
    await browser.select('Typed', 'A1');
    const [x, rowY] = [60, (row: number) => 118 + 24 * row];

    await page.mouse.move(x, rowY(10));
    await page.mouse.down();
    await page.mouse.move(x, rowY(8), { steps: 3 });
    await page.mouse.up();
    await page.waitForTimeout(1000);
    expect(await workbook.selection()).toEqual(parseAddress('Typed', 'A8:A10'));

    await page.mouse.dblclick(x + 15, rowY(8));
    await page.waitForTimeout(1000);
    expect(await workbook.selection()).toEqual(parseAddress('Typed', 'A8'));
    await browser.edit(false);

    await browser.select('Typed', 'A1');
    await page.mouse.click(x + 30, rowY(8));
    await until('the link to be followed', async () => (await workbook.selection()).sheet !== 'Typed');
    expect(await workbook.selection()).toEqual(target);
    await workbook.deleteSheet(sheet);
  });

  test("a bad file's error stays while a good file opens and cells are clicked, until it is dismissed", async () => {
    const file = (name: string, text: string) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
    await browser.page.locator('#file').setInputFiles([file('report.csv', '%PDF-1.7'), file('good.csv', 'a,b\n1,2\n')]);
    await until('the good file', async () => (await browser.workbook.selection()).sheet === 'good');
    await browser.clickGrid();
    const notice = browser.page.locator('#notices p');
    expect(await notice.textContent()).toContain('report.csv is a PDF');
    await notice.getByRole('button', { name: 'Dismiss' }).click();
    expect(await notice.count()).toBe(0);
  });

  test('an xlsx file of quotes keeps the names of its sheets', async () => {
    const file = new Workbook();
    for (const name of ['SPX chain', 'VIX chain']) file.addWorksheet(name).addRow([name]);
    const buffer = Buffer.from(await file.xlsx.writeBuffer());
    await browser.page.locator('#file').setInputFiles({ name: 'day.xlsx', mimeType: 'application/zip', buffer });
    await until('the last sheet', async () => (await browser.workbook.selection()).sheet === 'VIX chain');
    expect(await browser.readSheet('SPX chain')).toEqual([['SPX chain']]);
  });

  test('a chosen file becomes a sheet, with its text as text', async () => {
    const buffer = Buffer.from('strike,note\n4000,=1+1\n');
    await browser.page.locator('#file').setInputFiles({ name: 'chain.csv', mimeType: 'text/csv', buffer });
    await until('the new sheet', async () => (await browser.workbook.selection()).sheet === 'chain');
    expect(await browser.readSheet('chain')).toEqual([
      ['strike', 'note'],
      [4000, '=1+1'],
    ]);
  });
});
