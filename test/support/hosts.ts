import { describeInBrowser } from './browser';
import { BrowserDriver } from './browserDriver';
import type { DriverSettings, HostDriver } from './driver';
import { ExcelDriver, type ExcelSettings } from './standIn/driver';

/**
 * Runs the same tests in the browser workbook and in the stand-in Excel. Each host is opened once, and its tests share
 * it in order. A test fails if the page threw, or asked for anything but its own site and Office.js.
 */
export function describeOnBothHosts(title: string, body: (host: () => HostDriver) => void, settings?: DriverSettings) {
  const hosts = { 'the browser workbook': BrowserDriver, 'the stand-in Excel': ExcelDriver };
  for (const [name, Driver] of Object.entries(hosts)) {
    describeInBrowser(`${title}, in ${name}`, () => {
      let driver: HostDriver | undefined;
      beforeAll(async () => void (driver = await Driver.open(settings)));
      afterEach(() => expect(driver?.problems.splice(0) ?? []).toEqual([]));
      afterAll(() => driver?.close());
      body(() => driver!);
    });
  }
}

/** Tests that share one stand-in Excel, in order. */
export function describeExcel(title: string, settings: ExcelSettings, body: (excel: () => ExcelDriver) => void) {
  describeInBrowser(title, () => {
    let excel: ExcelDriver | undefined;
    beforeAll(async () => void (excel = await ExcelDriver.open(settings)));
    afterEach(() => expect(excel?.problems.splice(0) ?? []).toEqual([]));
    afterAll(() => excel?.close());
    body(() => excel!);
  });
}
