import type { Area } from '../../src/taskpane/workbook';
import { startVisit } from './browser';
import { type DriverSettings, HostDriver } from './driver';

const WINDOW_WIDTH = 1280;

/** The built browser workbook. It opens on the sample. */
export class BrowserDriver extends HostDriver {
  readonly kind = 'browser';
  private clicks = 0;

  static async open({ theme = 'light', paneWidth, height = 800 }: DriverSettings = {}): Promise<BrowserDriver> {
    const driver = new BrowserDriver(await startVisit({ width: WINDOW_WIDTH, height }, theme));
    try {
      await driver.page.goto(`${driver.visit.site}index.html`);
      await driver.whenStarted();
    } catch (error) {
      await driver.close();
      throw error;
    }
    if (paneWidth) await driver.dragSplitter(paneWidth);
    return driver;
  }

  /** Another tab of the same browser. It does not wait for the workbook, which this tab has. */
  async openTab(): Promise<BrowserDriver> {
    const page = await this.page.context().newPage();
    await page.goto(`${this.visit.site}index.html`);
    return new BrowserDriver({ ...this.visit, page, close: () => page.close() });
  }

  /** Does something after which the page starts again, and waits for that. */
  async restartBy(action: () => Promise<unknown>) {
    await Promise.all([this.page.waitForEvent('load'), action()]);
    await this.whenStarted();
  }

  /** Through the keyboard, and entered. */
  async type(sheet: string, cell: string, text: string) {
    await this.clickGrid();
    await this.select(sheet, cell);
    await this.page.keyboard.type(`${text}\n`);
    await this.page.waitForFunction(() => !(window as any).ctc.univer.getActiveWorkbook().isCellEditing());
  }

  /** Through the clipboard and the keyboard. */
  async paste(sheet: string, cell: string, text: string) {
    await this.clickGrid();
    await this.select(sheet, cell);
    await this.page.evaluate(async (text) => {
      const { univer } = (window as any).ctc;
      await navigator.clipboard.writeText(text);
      (window as any).pasted = new Promise((done) => univer.addEvent(univer.Event.SheetValueChanged, () => done(true)));
    }, text);
    await this.page.keyboard.press('ControlOrMeta+V');
    await this.page.evaluate(() => (window as any).pasted);
  }

  async deleteRows(sheet: string, firstRow: number, count: number) {
    await this.onSheet(sheet, `deleteRows(${firstRow - 1}, ${count})`);
  }

  async renameSheet(sheet: string, name: string) {
    await this.onSheet(sheet, `setName(${JSON.stringify(name)})`);
  }

  async undo() {
    await this.clickGrid();
    await this.page.keyboard.press('ControlOrMeta+Z');
    await this.page.evaluate('ctc.workbook.recalculate()');
  }

  async protect(sheet: string, isProtected = true) {
    const permission = 'getWorksheetPermission()';
    await this.onSheet(sheet, `${permission}.${isProtected ? 'protect' : 'unprotect'}()`);
    if (isProtected) await this.onSheet(sheet, `${permission}.setReadOnly()`);
  }

  async edit(isEditing = true) {
    if (isEditing) await this.clickGrid();
    await this.page.evaluate(
      `void ctc.univer.getActiveWorkbook().${isEditing ? 'startEditing' : 'abortEditingAsync'}()`,
    );
    await this.page.waitForFunction(
      (wanted) => (window as any).ctc.univer.getActiveWorkbook().isCellEditing() === wanted,
      isEditing,
    );
  }

  async reopen() {
    await this.page.reload();
    await this.whenStarted();
  }

  protected values(area: Area) {
    return this.workbook.read(area);
  }

  private async onSheet(sheet: string, call: string) {
    const target = `ctc.univer.getActiveWorkbook().getSheetByName(${JSON.stringify(sheet)})`;
    await this.page.evaluate(`Promise.resolve(${target}.${call}).then(() => null)`);
  }

  /** Each click is a row from the last, since two in one place would open the cell for editing. */
  async clickGrid() {
    await this.page.mouse.click(100, 300 + 30 * (this.clicks++ % 3));
  }

  private async dragSplitter(paneWidth: number) {
    await this.page.locator('#splitter').hover();
    await this.page.mouse.down();
    await this.page.mouse.move(WINDOW_WIDTH - paneWidth, 300);
    await this.page.mouse.up();
  }
}
