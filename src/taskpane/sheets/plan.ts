import { isCellError, type Grid } from '../../quotes/cells';
import { within } from '../areas';
import type { Area, AreaStyle, ChartRequest, Content, Workbook } from '../workbook';
import { HEADER } from './styles';

export type Rows = readonly (readonly Content[])[];

/** Every sheet of results begins with this, so that a search for quotes passes over it. */
export const TITLE_MARK = 'CTC: ';

export const DATE_FORMAT = 'yyyy-mm-dd';
export const PARAMETER_FORMAT = '0.00000';

export interface TableColumn<Row> {
  readonly header: string;
  readonly value: (row: Row) => Content;
  readonly format?: string;
  /** For a short word, which would otherwise touch the figure on its left. */
  readonly isCentred?: boolean;
  /** Of the cells under the header. */
  readonly style?: AreaStyle;
}

export function formula(text: string): Content {
  return { formula: `=${text}` };
}

/** Text as a formula writes it. */
export function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Values as they can be written back: a blank as a blank, and an error as its code in text. */
export function asContents(grid: Grid): Rows {
  return grid.map((row) => row.map((cell) => (isCellError(cell) ? cell.error : cell === '' ? null : cell)));
}

/** What a sheet will hold. It is laid out in memory, so that the host gets one write and one change of styles. */
export class SheetPlan {
  readonly charts: ChartRequest[] = [];
  private readonly cells: Content[][] = [];
  private readonly styles: { area: Area; style: AreaStyle }[] = [];

  constructor(readonly sheet: string) {}

  /** The first row under everything put so far. */
  get bottom(): number {
    return this.cells.length;
  }

  area(row: number, column: number, rows = 1, columns = 1): Area {
    return { sheet: this.sheet, row, column, rows, columns };
  }

  put(row: number, column: number, rows: Rows, style?: AreaStyle): Area {
    rows.forEach((contents, down) => {
      const line = (this.cells[row + down] ??= []);
      contents.forEach((content, across) => (line[column + across] = content));
    });
    const area = this.area(row, column, rows.length, widest(rows));
    if (style) this.style(area, style);
    return area;
  }

  style(area: Area, style: AreaStyle): void {
    if (area.rows > 0 && area.columns > 0) this.styles.push({ area, style });
  }

  /** Fills the first two rows. */
  title(title: string, subtitle: Content): void {
    this.put(0, 0, [[TITLE_MARK + title]], { bold: true });
    this.put(1, 0, [[subtitle]]);
  }

  /** Widths in characters, from the first column on. */
  widths(...widths: number[]): void {
    widths.forEach((columnWidth, column) => this.style(this.area(0, column), { columnWidth }));
  }

  /** A header, aligned as what it heads, and a row for each item. Returns the area under the header. */
  table<Row>(row: number, column: number, columns: readonly TableColumn<Row>[], items: readonly Row[]): Area {
    this.put(row, column, [columns.map(({ header }) => header)], HEADER);
    const rows = items.map((item) => columns.map(({ value }) => value(item)));
    const body = this.put(row + 1, column, rows);
    columns.forEach(({ format, isCentred, style }, across) => {
      const holdsFigures = format !== undefined || rows.some((cells) => typeof cells[across] === 'number');
      if (isCentred) this.style(within(body, -1, across, body.rows + 1), { align: 'center' });
      else if (holdsFigures) this.style(within(body, -1, across), { align: 'right' });
      if (format) this.style(within(body, 0, across, body.rows), { numberFormat: format });
      if (style) this.style(within(body, 0, across, body.rows), style);
    });
    return body;
  }

  async writeTo(workbook: Workbook): Promise<void> {
    const columns = widest(this.cells);
    const grid = Array.from(this.cells, (line) => Array.from({ length: columns }, (_, at) => line?.[at] ?? null));
    await workbook.write(this.area(0, 0, grid.length, columns), grid);
    await workbook.style(this.styles);
    if (workbook.hasCharts) for (const chart of this.charts) await workbook.addChart(chart);
  }
}

function widest(rows: Rows): number {
  return rows.reduce((most, { length }) => Math.max(most, length), 0);
}

/**
 * Lays out a new sheet, so that nothing of the user's can be overwritten, and returns what `layOut` does. A sheet that
 * cannot be finished is removed.
 */
export async function addSheet<Layout>(
  workbook: Workbook,
  name: string,
  layOut: (plan: SheetPlan) => Layout | Promise<Layout>,
): Promise<{ readonly corner: Area; readonly layout: Layout }> {
  const plan = new SheetPlan(await workbook.addSheet(name));
  try {
    const layout = await layOut(plan);
    await plan.writeTo(workbook);
    return { corner: plan.area(0, 0), layout };
  } catch (error) {
    // The first failure is the one to report, even if the host refuses the clean-up too.
    await workbook.deleteSheet(plan.sheet).catch(() => undefined);
    throw error;
  }
}
