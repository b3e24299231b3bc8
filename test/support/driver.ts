import type { Locator } from 'playwright-core';
import { type Cell, isCellError } from '../../src/quotes/cells';
import type { Area, Content, Workbook } from '../../src/taskpane/workbook';
import type { Visit } from './browser';
import { parseAddress } from './standIn/addresses';

export interface DriverSettings {
  readonly theme?: 'light' | 'dark';
  /** 320 to 450 pixels. */
  readonly paneWidth?: number;
  readonly height?: number;
}

/** The Workbook in the page, as the pane has it, but for the members that cannot cross to a test. */
type RemoteWorkbook = Omit<Workbook, 'host' | 'hasCharts' | 'onChange'>;

const PATIENCE_MILLISECONDS = 90_000;

/** Asks until the answer is not `false`. */
export async function until<T>(awaited: string, ask: () => Promise<T | false>): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MILLISECONDS; Date.now() < deadline;) {
    const answer = await ask();
    if (answer !== false) return answer;
    await new Promise((resume) => setTimeout(resume, 100));
  }
  throw new Error(`Gave up waiting for ${awaited}.`);
}

/** A user at one of the two hosts, so that one test runs on both. Sheets go by name and cells by address, as `B2:D9`. */
export abstract class HostDriver {
  abstract readonly kind: 'browser' | 'excel';
  readonly page;
  readonly pane: Locator;
  readonly requests;
  readonly problems;
  readonly workbook = new Proxy({} as RemoteWorkbook, {
    get:
      (_, method: string) =>
      async (...args: unknown[]) => {
        // As text, since Playwright is slow to carry a large array.
        const reply = await this.page.evaluate(
          async ([method, args]) => JSON.stringify([await (window as any).ctc.workbook[method](...JSON.parse(args))]),
          [method, JSON.stringify(args)],
        );
        return JSON.parse(reply)[0];
      },
  });

  constructor(protected readonly visit: Visit) {
    this.page = visit.page;
    this.pane = visit.page.locator('#pane');
    this.requests = visit.requests;
    this.problems = visit.problems;
  }

  /** Pastes tab-separated text with its first value at a cell. The host turns numbers and dates into its own. */
  abstract paste(sheet: string, cell: string, text: string): Promise<void>;
  abstract deleteRows(sheet: string, firstRow: number, count: number): Promise<void>;
  abstract renameSheet(sheet: string, name: string): Promise<void>;
  /** One press of Ctrl+Z. */
  abstract undo(): Promise<void>;
  abstract protect(sheet: string, isProtected?: boolean): Promise<void>;
  /** Puts the selected cell in edit mode, or leaves it unchanged. */
  abstract edit(isEditing?: boolean): Promise<void>;
  /** Saves the workbook and opens it again, with the add-in started anew. */
  abstract reopen(): Promise<void>;
  protected abstract values(area: Area): Promise<Cell[][]>;

  /** A string stays text; a formula is `{ formula: '=…' }`. */
  async setCells(sheet: string, cell: string, rows: readonly (readonly Content[])[]) {
    await this.workbook.write({ ...parseAddress(sheet, cell), rows: rows.length, columns: rows[0].length }, rows);
  }

  /** Waits until no cell of the range is busy. An error comes with its message. */
  async readCells(sheet: string, address: string): Promise<Cell[][]> {
    return this.readArea(parseAddress(sheet, address));
  }

  async readCell(sheet: string, cell: string): Promise<Cell> {
    return (await this.readCells(sheet, cell))[0][0];
  }

  async readName(name: string): Promise<Cell[][] | null> {
    const area = await this.workbook.namedArea(name);
    return area && this.readArea(area);
  }

  /** Everything on a sheet from A1, once its formulas have spilled. */
  async readSheet(sheet: string): Promise<Cell[][]> {
    for (let extent = ''; ;) {
      const used = await this.workbook.usedArea(sheet);
      if (!used) return [];
      const area = { sheet, row: 0, column: 0, rows: used.row + used.rows, columns: used.column + used.columns };
      const cells = await this.readArea(area);
      if (extent === JSON.stringify(used)) return cells;
      extent = JSON.stringify(used);
    }
  }

  select(sheet: string, address: string) {
    return this.workbook.select(parseAddress(sheet, address));
  }

  /** Leaves one empty sheet of this name. Names of deleted cells, settings and the pane's own state remain. */
  async keepOnly(sheet: string) {
    const others = await this.workbook.sheets();
    const placeholder = await this.workbook.addSheet('-');
    for (const other of others) await this.workbook.deleteSheet(other);
    await this.workbook.addSheet(sheet);
    await this.workbook.deleteSheet(placeholder);
  }

  /** Makes every running worker throw outside any request. */
  async crashWorkers() {
    const crash = () => void setTimeout(() => reportError(new Error('crashed by a test')));
    await Promise.allSettled(this.page.workers().map((worker) => worker.evaluate(crash)));
  }

  close() {
    return this.visit.close();
  }

  async whenStarted() {
    await until('the page to start', async () => {
      if (this.problems.length > 0) throw new Error(this.problems.join('\n'));
      const failure = await this.page.evaluate(
        () => !('ctc' in window) && document.querySelector('#message.error, #pane > p[role=alert]')?.textContent,
      );
      if (failure) throw new Error(failure);
      return this.page.evaluate(() => 'ctc' in window);
    });
  }

  private async readArea(area: Area): Promise<Cell[][]> {
    return until(`the busy cells of ${area.sheet}`, async () => {
      const cells = await this.values(area);
      return !cells.some((row) => row.some((cell) => isCellError(cell) && cell.error === '#BUSY!')) && cells;
    });
  }
}
