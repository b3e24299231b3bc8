import { callFunction, FUNCTIONS } from '../../src/functions/index';
import { isCellError } from '../../src/quotes/cells';
import { until } from '../support/driver';
import { ENGINES, RemotePage } from '../support/otherEngines';
import { describeIf } from '../support/programs';
import { parseAddress } from '../support/standIn/addresses';
import { OLDEST_SETS } from '../support/standIn/driver';
import { StandInHost } from '../support/standIn/host';

const HESTON = 'HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03';
const isBusy = (cell: any) => cell === null || cell?.error === '#BUSY!';

/** Engines round `Math.exp` and its kin differently, which a fit or a simulation can carry into later digits. */
function expectSame(found: any, expected: any, name: string) {
  if (Array.isArray(expected)) {
    expect([name, found.length]).toEqual([name, expected.length]);
    return expected.forEach((part, at) => expectSame(found[at], part, name));
  }
  if (typeof expected === 'number')
    expect([name, Math.abs(found - expected) <= 1e-6 * (1 + Math.abs(expected))]).toEqual([name, true]);
  else expect([name, typeof found]).toEqual([name, typeof expected]);
}

for (const engine of ENGINES) {
  describeIf(engine.program, `${engine.name} is not installed`, `In ${engine.name}`, () => {
    let page: RemotePage;
    beforeAll(async () => void (page = await RemotePage.open(engine)));
    afterEach(() => expect(page?.problems.splice(0) ?? []).toEqual([]));
    afterAll(() => page?.close());

    test('the browser workbook prices its sample, keeps an edit over a reload, and calibrates', async () => {
      const open = async () => {
        await page.goto(`${page.site}index.html`);
        await until('the workbook to start', () => page.evaluate(`'ctc' in window`));
      };
      const read = (area: unknown) => page.evaluate(`ctc.workbook.read(${JSON.stringify(area)})`);
      await open();
      const [sheet] = await page.evaluate('ctc.workbook.sheets().then((names) => names.slice(-1))');
      const cell = parseAddress(sheet, 'Z1');
      await page.evaluate(
        `ctc.workbook.write(${JSON.stringify(cell)}, [[{ formula: '=CTC.VIX_CALL(ctc_model,20,0.1)' }]])`,
      );
      await open();
      const click = `[...document.querySelectorAll('#pane button:not([role=tab]):not([aria-disabled=true])')].find((button) => button.textContent === 'Calibrate')`;
      await until('the button', () => page.evaluate(`Boolean(${click})`));
      await page.evaluate(`${click}.click()`);
      await until('the fit', () =>
        page.evaluate(`/now holds? this fit/.test(document.getElementById('pane').textContent)`),
      );
      const price = await until('the price', async () => {
        const [[value]] = await read(cell);
        return !isBusy(value) && value;
      });
      const block = await read(await page.evaluate(`ctc.workbook.namedArea('ctc_model')`));
      expect(price).toBeCloseTo(callFunction('VIX_CALL', [block, 20, 0.1]) as number, 6);
    }, 300_000);

    test("the add-in's functions answer Excel through the real Office.js", async () => {
      const host = new StandInHost(page as any, page.site);
      await host.install({ sets: OLDEST_SETS, isPaneShown: true, isDark: false });
      await host.load();
      await host.act((book) => book.enter(parseAddress('Sheet1', 'A1'), [[`=CTC.PRICE_CALL("${HESTON}",100,100,1)`]]));
      const value = await until('the price', async () => {
        const cell = host.book.sheet('Sheet1').valueAt(0, 0);
        return !isBusy(cell) && cell;
      });
      expect(value).toBeCloseTo(callFunction('PRICE_CALL', [HESTON, 100, 100, 1]) as number, 9);
    });

    test("each function's example gives what it gives in Node", async () => {
      await until('the pane', () => page.evaluate(`'ctc' in window`));
      for (const { name, example, asCalibration } of FUNCTIONS) {
        const found = await page.evaluate(`ctc.runtime.call('${name}', ${JSON.stringify(example())})`);
        expect([name, isCellError(found)]).toEqual([name, false]);
        if (!asCalibration) expectSame(found, callFunction(name, example()), name);
      }
    });
  });
}
