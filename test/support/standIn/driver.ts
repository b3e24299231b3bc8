import type { Area } from '../../../src/taskpane/workbook';
import { startVisit, type Visit } from '../browser';
import { type DriverSettings, HostDriver } from '../driver';
import { mapArea, parseAddress } from './addresses';
import { type Habits, StandInHost } from './host';

/** The oldest Excel that CTC accepts. Office.js itself then refuses any later member. */
export const OLDEST_SETS = {
  ExcelApi: '1.12',
  SharedRuntime: '1.1',
  CustomFunctionsRuntime: '1.3',
  DelayForCellEdit: '1.1',
};

export interface ExcelSettings extends DriverSettings {
  readonly sets?: Record<string, string>;
  /** `false` starts the runtime as a formula does, with the pane hidden. */
  readonly isPaneShown?: boolean;
  /** They can also be changed later, in `host.habits`. */
  readonly habits?: Partial<Habits>;
}

/** The built add-in on the real Office.js, in a stand-in for Excel. It opens on one empty sheet, `Sheet1`. */
export class ExcelDriver extends HostDriver {
  readonly kind = 'excel';
  readonly host;

  private constructor(visit: Visit) {
    super(visit);
    this.host = new StandInHost(visit.page, visit.site);
  }

  static async open(settings: ExcelSettings = {}): Promise<ExcelDriver> {
    const { theme = 'light', paneWidth = 380, height = 800, sets = OLDEST_SETS, isPaneShown = true } = settings;
    const driver = new ExcelDriver(await startVisit({ width: paneWidth, height }, 'light'));
    Object.assign(driver.host.habits, settings.habits);
    try {
      await driver.host.install({ sets, isPaneShown, isDark: theme === 'dark' });
      await driver.host.load();
      if (isPaneShown && sets.CustomFunctionsRuntime) await driver.whenStarted();
    } catch (error) {
      await driver.close();
      throw error;
    }
    return driver;
  }

  async paste(sheet: string, cell: string, text: string) {
    const rows = text.split(/\r?\n/).map((line) => line.split('\t'));
    await this.host.act((book) => {
      book.selection = parseAddress(sheet, cell);
      book.enter(book.selection, rows);
    });
  }

  async deleteRows(sheet: string, firstRow: number, count: number) {
    await this.host.act((book) => book.deleteRows(book.sheet(sheet), firstRow - 1, count));
  }

  async renameSheet(sheet: string, name: string) {
    await this.host.act((book) => book.renameSheet(book.sheet(sheet), name));
  }

  async undo() {
    await this.host.act((book) => book.undo());
  }

  async calculateManually(isManual = true) {
    await this.host.act((book) => Object.assign(book, { isManual, isDirty: true }));
  }

  async protect(sheet: string, isProtected = true) {
    await this.host.act((book) => (book.sheet(sheet).isProtected = isProtected));
  }

  async edit(isEditing = true) {
    await this.host.act((book) => (book.isEditing = isEditing));
  }

  async reopen() {
    await this.host.load();
    await this.whenStarted();
  }

  protected async values(area: Area) {
    const sheet = this.host.book.sheet(area.sheet);
    return mapArea(area, (row, column) => sheet.valueAt(row, column)).map((row) =>
      row.map((cell) => (cell === '' ? null : cell)),
    );
  }
}
