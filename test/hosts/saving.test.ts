import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { unzipSync, zipSync } from 'fflate';
import { readFile } from '../../src/quotes/files';
import released from '../compatibility/browser-store-1.json';
import { describeInBrowser } from '../support/browser';
import { BrowserDriver } from '../support/browserDriver';
import { until } from '../support/driver';
import { describeIf, findProgram } from '../support/programs';
import { parseAddress } from '../support/standIn/addresses';

const SHEET = "Desk's sheet";
const at = (address: string) => parseAddress(SHEET, address);
const formula = (text: string) => ({ formula: text });
const LONG_SETTING = JSON.stringify({ note: 'κ <&> '.repeat(7000) });
const scratch = mkdtempSync(join(tmpdir(), 'ctc-saving-'));
const saved = join(scratch, 'saved.xlsx');
const libreOffice = findProgram('soffice');
afterAll(() => rmSync(scratch, { recursive: true }));

/** All that a user would miss. */
async function contentsOf(browser: BrowserDriver) {
  const { workbook, page } = browser;
  const sheet = `ctc.univer.getActiveWorkbook().getSheetByName(${JSON.stringify(SHEET)})`;
  return {
    sheets: await workbook.sheetIds(),
    values: await browser.readSheet(SHEET),
    contents: await workbook.readContents(at('A1:F5')),
    names: [await workbook.namedArea('vol'), await workbook.namedArea('ctc_model')],
    setting: await workbook.loadSetting('test.setup'),
    formats: await page.evaluate(`{
      const colour = (text) => Object.assign(new Option().style, { color: text }).color;
      const [sheet, cell] = [${sheet}, ${sheet}.getRange('A4')];
      [cell.getNumberFormat(), colour(cell.getBackground()), cell.getCellStyleData().bl, cell.getHorizontalAlignment(),
        sheet.getColumnWidth(0), sheet.getFrozenRows(), sheet.getMergedRanges().map((range) => range.getA1Notation()),
        sheet.getDataValidations().map((rule) => rule.getCriteriaValues()[1]),
        sheet.getConditionalFormattingRules().map(({ rule }) => [rule.value, colour(rule.style.bg.rgb)])];
    }`),
  };
}

function open(browser: BrowserDriver, bytes: Uint8Array) {
  const file = { name: 'saved.xlsx', mimeType: 'application/zip', buffer: Buffer.from(bytes) };
  return browser.restartBy(() => browser.page.locator('#file').setInputFiles(file));
}

describeInBrowser('Work in the browser workbook', () => {
  let browser: BrowserDriver;
  let original: Awaited<ReturnType<typeof contentsOf>>;
  beforeAll(async () => void (browser = await BrowserDriver.open()));
  afterEach(() => expect(browser.problems.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  test('an edit made just before a reload is there after it', async () => {
    const { workbook } = browser;
    await workbook.addSheet(SHEET);
    await workbook.apply([
      {
        area: at('A1:F4'),
        contents: [
          [0.1 + 0.2, true, '=1+1', '007', ' a <b> &amp; ', null],
          [
            formula('=CTC.BLACK("C",100,{70;80;90},0,vol)'),
            formula('=SUM(A2:A4)&"!"'),
            formula('=XLOOKUP(2,{1,2},{5,6})'),
            null,
            null,
            null,
          ],
          [null, formula('=CTC.VIX(ctc_model)'), formula('=CTC.VIX("?")'), 'high', null, null],
          [null, null, null, null, 46304.5, null],
        ],
      },
      { area: at('A1'), name: 'vol' },
      {
        area: at('A4'),
        style: { numberFormat: '0.00', fill: '#FFF7DB', bold: true, align: 'center', columnWidth: 20 },
      },
      { area: at('E4'), style: { numberFormat: 'yyyy-mm-dd hh:mm' } },
      { area: at('A1'), style: { freezesRows: true } },
      {
        area: at('D3:D9'),
        style: { choices: ['high', 'low'], highlights: [{ text: 'high', fill: '#FFC7CE', colour: '#9C0006' }] },
      },
    ]);
    await browser.page.evaluate(
      `void ctc.univer.getActiveWorkbook().getSheetByName("${SHEET}").getRange('B5:C5').merge()`,
    );
    await workbook.saveSetting('test.setup', LONG_SETTING);
    original = await contentsOf(browser);
    expect(original.values[1].slice(0, 3)).toEqual([30, '60!', 6]);

    await browser.restartBy(() =>
      browser.page.evaluate(`ctc.workbook.write(${JSON.stringify(at('H1'))}, [['last']]), location.reload()`),
    );
    expect(await browser.readCell(SHEET, 'H1')).toBe('last');
    await browser.setCells(SHEET, 'H1', [[null]]);
    expect(await contentsOf(browser)).toEqual(original);
  });

  test('a second tab waits its turn, and neither loses an edit', async () => {
    const second = await browser.openTab();
    const take = (tab: BrowserDriver) => tab.page.getByRole('button', { name: 'Use it here' }).click();
    await second.page.getByText('open in another tab').waitFor();
    await browser.setCells(SHEET, 'H1', [['first']]);
    await take(second);
    await second.whenStarted();
    await second.setCells(SHEET, 'H2', [['second']]);
    await take(browser);
    await browser.whenStarted();
    await second.close();
    expect(await browser.readCells(SHEET, 'H1:H2')).toEqual([['first'], ['second']]);
    await browser.setCells(SHEET, 'H1', [[null], [null]]);
  });

  test('a saved file opens whole in a fresh profile, and the workbook that it replaced can be brought back', async () => {
    const [download] = await Promise.all([
      browser.page.waitForEvent('download'),
      browser.page.getByRole('button', { name: 'Save', exact: true }).click(),
    ]);
    await download.saveAs(saved);
    await browser.close();
    browser = await BrowserDriver.open();
    await browser.workbook.addSheet('Unsaved');
    await open(browser, readFileSync(saved));
    expect(await contentsOf(browser)).toEqual(original);
    await browser.restartBy(() => browser.page.getByRole('button', { name: 'Previous workbook' }).click());
    expect(await browser.workbook.sheets()).toContain('Unsaved');
  });

  test("it opens whole too once another program has saved it without CTC's own copy", async () => {
    await open(
      browser,
      zipSync(unzipSync(readFileSync(saved), { filter: ({ name }) => name !== 'ctc/workbook.json' })),
    );
    expect(await contentsOf(browser)).toEqual(original);
  });

  describeIf(libreOffice, 'LibreOffice is not installed', 'LibreOffice', () => {
    test('shows the values of the saved file', async () => {
      const profile = `-env:UserInstallation=${pathToFileURL(join(scratch, 'profile'))}`;
      const everySheetAsCsv = 'csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,false,false,false,false,-1';
      spawnSync(libreOffice!, [profile, '--headless', '--convert-to', everySheetAsCsv, '--outdir', scratch, saved]);
      const [shown] = await readFile(readFileSync(join(scratch, `saved-${SHEET}.csv`)), 'shown');
      expect(shown.slice(1, 4).map((row) => row[0])).toEqual(['30', '20', '10']);
      expect([shown[0][2], shown[1][1]]).toEqual(['=1+1', '60!']);
      expect(Number(shown[2][1])).toBeCloseTo(original.values[2][1] as number, 8);
      const prices = (await browser.readSheet('CTC Prices')).flat().filter((cell) => typeof cell === 'number');
      const [shownPrices] = await readFile(readFileSync(join(scratch, 'saved-CTC Prices.csv')), 'shown');
      expect(shownPrices.flat().filter((cell) => /^#|^Err:/.test(`${cell}`))).toEqual([]);
      expect(shownPrices.flat().filter((cell) => /^-?\d/.test(`${cell}`)).length).toBeGreaterThanOrEqual(prices.length);
    });
  });

  test('a workbook that version 1.0 stored opens whole', async () => {
    await browser.page.goto(new URL('help.html', browser.page.url()).href);
    await browser.page.evaluate(async (snapshot) => {
      localStorage.clear();
      const opening = indexedDB.open('keyval-store');
      await new Promise((done) => (opening.onsuccess = done));
      const store = opening.result.transaction('keyval', 'readwrite').objectStore('keyval');
      store.clear();
      store.put(snapshot, 'ctc-workbook /web/');
      await new Promise((done) => (store.transaction.oncomplete = done));
    }, released.snapshot as object);
    await browser.restartBy(() => browser.page.goto(new URL('index.html', browser.page.url()).href));

    expect(await browser.workbook.sheets()).toEqual(Object.keys(released.shown));
    for (const [sheet, rows] of Object.entries(released.shown)) {
      const near = (cell: unknown) => (typeof cell === 'number' ? expect.closeTo(cell, 3) : cell);
      expect(await browser.readSheet(sheet)).toEqual(rows.map((row) => row.map(near)));
    }
    expect(await browser.workbook.namedArea('ctc_model')).toEqual(released.block);
    await until('the set-up', async () => (await browser.workbook.loadSetting('ctc.setup')) ?? false);
    expect(await browser.pane.textContent()).not.toMatch(/set-up/i);
  });
});
