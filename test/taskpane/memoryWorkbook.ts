import type { Cell } from '../../src/quotes/cells';
import type { Area, AreaStyle, ChartRequest, Content, Edit, Workbook } from '../../src/taskpane/workbook';
import { mapArea, parseAddress } from '../support/standIn/addresses';

/** A workbook that calculates nothing, for tests of the pane's logic. `evaluate` says what a formula shows. */
export class MemoryWorkbook implements Workbook {
  readonly host = 'memory';
  readonly hasCharts = true;
  readonly charts: ChartRequest[] = [];
  readonly styles: { area: Area; style: AreaStyle }[] = [];
  readonly names = new Map<string, Area>();
  readonly settings = new Map<string, string>();
  readonly cells = new Map<string, Content[][]>([['Sheet1', []]]);
  selected: Area = parseAddress('Sheet1', 'A1');
  readonly ids = new Map<string, string>();
  is1904 = false;
  isManual = false;
  recalculations = 0;
  evaluate: (formula: string) => Cell = () => 0;

  put(sheet: string, cell: string, rows: readonly (readonly Content[])[]): Area {
    if (!this.cells.has(sheet)) this.cells.set(sheet, []);
    const area = {
      ...parseAddress(sheet, cell),
      rows: rows.length,
      columns: Math.max(...rows.map((row) => row.length)),
    };
    this.store(area, rows);
    return area;
  }

  at(sheet: string, address: string): Content[][] {
    return this.contents(parseAddress(sheet, address));
  }

  rename(from: string, to: string) {
    this.cells.set(to, this.sheet(from)).delete(from);
    this.ids.set(to, this.ids.get(from) ?? from);
    if (this.selected.sheet === from) this.selected = { ...this.selected, sheet: to };
  }

  private sheet(name: string) {
    const sheet = this.cells.get(name);
    if (!sheet) throw new Error(`There is no sheet ${name}.`);
    return sheet;
  }

  private contents(area: Area) {
    const sheet = this.sheet(area.sheet);
    return mapArea(area, (row, column) => sheet[row]?.[column] ?? null);
  }

  private store(area: Area, rows: readonly (readonly Content[])[]) {
    const sheet = this.sheet(area.sheet);
    rows.forEach((row, down) =>
      row.forEach(
        (cell, across) => ((sheet[area.row + down] ??= [])[area.column + across] = cell === '' ? null : cell),
      ),
    );
  }

  sheets = async () => [...this.cells.keys()];
  sheetIds = async () => [...this.cells.keys()].map((name) => ({ name, id: this.ids.get(name) ?? name }));
  activeSheet = async () => this.selected.sheet;
  selection = async () => this.selected;
  select = async (area: Area) => void (this.selected = area);
  readContents = async (area: Area) => this.contents(area);
  read = async (area: Area) =>
    this.contents(area).map((row) =>
      row.map((cell) => (cell && typeof cell === 'object' ? this.evaluate(cell.formula) : cell)),
    );
  write = async (area: Area, rows: readonly (readonly Content[])[]) => {
    if (rows.length !== area.rows || rows.some((row) => row.length !== area.columns)) throw new Error('Wrong shape.');
    this.store(area, rows);
  };
  style = async (styles: readonly { area: Area; style: AreaStyle }[]) => void this.styles.push(...styles);
  addChart = async (chart: ChartRequest) => void this.charts.push(chart);
  deleteSheet = async (name: string) => void this.cells.delete(name);
  setName = async (name: string, area: Area) => void this.names.set(name, area);
  loadSetting = async (key: string) => this.settings.get(key) ?? null;
  saveSetting = async (key: string, value: string) => void this.settings.set(key, value);
  usesDate1904 = async () => this.is1904;
  isCalculationManual = async () => this.isManual;
  recalculate = async () => void this.recalculations++;
  onChange = () => undefined;

  async apply(edits: readonly Edit[]) {
    for (const edit of edits) {
      if ('contents' in edit) await this.write(edit.area, edit.contents);
      else if ('name' in edit) this.names.set(edit.name, edit.area);
      else this.styles.push(edit);
    }
  }

  async namedArea(name: string) {
    const area = this.names.get(name);
    return area && this.cells.has(area.sheet) ? area : null;
  }

  async addSheet(wanted: string) {
    let name = wanted;
    for (let copy = 2; this.cells.has(name); copy++) name = `${wanted} (${copy})`;
    this.cells.set(name, []);
    return name;
  }

  async usedArea(sheet: string) {
    let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
    this.sheet(sheet).forEach((cells, row) =>
      cells.forEach((cell, column) => {
        if (cell === null) return;
        [top, left] = [Math.min(top, row), Math.min(left, column)];
        [bottom, right] = [Math.max(bottom, row), Math.max(right, column)];
      }),
    );
    return bottom < 0 ? null : { sheet, row: top, column: left, rows: bottom - top + 1, columns: right - left + 1 };
  }
}
