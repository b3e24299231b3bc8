import type { Area, AreaStyle, ChartRequest, Highlight } from '../../taskpane/workbook';
import { columnPixels } from '../web/contract';
import { batch } from './batch';
import { rangeOf } from './ranges';

const STYLES_PER_REQUEST = 500;
const POINTS_PER_PIXEL = 0.75;
const ALIGNMENTS = { center: 'Center', right: 'Right' } as const;

function addHighlight(range: Excel.Range, { text, fill, colour }: Highlight): void {
  const { cellValue } = range.conditionalFormats.add('CellValue');
  cellValue.rule = { operator: 'EqualTo', formula1: `="${text.replaceAll('"', '""')}"` };
  cellValue.format.fill.color = fill;
  cellValue.format.font.color = colour;
}

function addDropdown({ dataValidation }: Excel.Range, choices: readonly string[]): void {
  dataValidation.rule = { list: { inCellDropDown: true, source: choices.join(',') } };
  dataValidation.errorAlert = { showAlert: false, style: 'Information', title: '', message: '' };
}

export function queueStyle(context: Excel.RequestContext, area: Area, style: AreaStyle): void {
  const sheet = context.workbook.worksheets.getItem(area.sheet);
  const range = rangeOf(context, area);
  if (style.isTable) sheet.tables.add(range, true);
  if (style.bold !== undefined) range.format.font.bold = style.bold;
  if (style.fill !== undefined) range.format.fill.color = style.fill;
  if (style.numberFormat !== undefined) range.numberFormat = [[style.numberFormat]];
  if (style.align !== undefined) range.format.horizontalAlignment = ALIGNMENTS[style.align];
  if (style.wraps !== undefined) range.format.wrapText = style.wraps;
  if (style.columnWidth !== undefined) range.format.columnWidth = columnPixels(style.columnWidth) * POINTS_PER_PIXEL;
  if (style.choices) addDropdown(range, style.choices);
  for (const highlight of style.highlights ?? []) addHighlight(range, highlight);
  if (style.freezesRows) sheet.freezePanes.freezeRows(area.row + area.rows);
}

export async function applyStyles(styles: readonly { area: Area; style: AreaStyle }[]): Promise<void> {
  for (const sheet of new Set(styles.map(({ area }) => area.sheet))) {
    await batch(sheet, async (context) => {
      for (const [index, { area, style }] of styles.filter(({ area }) => area.sheet === sheet).entries()) {
        queueStyle(context, area, style);
        if ((index + 1) % STYLES_PER_REQUEST === 0) await context.sync();
      }
    });
  }
}

export function addChart({ title, xTitle, yTitle, series, position }: ChartRequest): Promise<void> {
  return batch(position.sheet, async (context) => {
    const sheet = context.workbook.worksheets.getItem(position.sheet);
    const chart = sheet.charts.add('XYScatter', rangeOf(context, series[0].y), 'Columns');
    // A chart cannot be made without data, from which Excel guesses series of its own.
    const guessed = chart.series.load('items/name');
    await context.sync();
    for (const item of [...guessed.items].reverse()) item.delete();
    for (const { name, x, y, line } of series) {
      const added = chart.series.add(name);
      added.setValues(rangeOf(context, y));
      added.setXAxisValues(rangeOf(context, x));
      added.chartType = line ? 'XYScatterLinesNoMarkers' : 'XYScatter';
    }
    chart.title.text = title;
    chart.axes.categoryAxis.title.text = xTitle;
    chart.axes.valueAxis.title.text = yTitle;
    chart.legend.position = 'Bottom';
    const cells = rangeOf(context, position);
    chart.setPosition(cells.getCell(0, 0), cells.getLastCell());
  });
}
