import { PARAMETER_RULES } from '../../engine/models/registry';
import { formatModel } from '../../engine/models/text';
import { within } from '../areas';
import type { Fit } from '../state/types';
import type { Area, Workbook } from '../workbook';
import { dateCell } from './dates';
import { addSheet, DATE_FORMAT, PARAMETER_FORMAT, type TableColumn } from './plan';

/** Names the header, so that the history is found again on a sheet that has been renamed. */
const HISTORY_NAME = 'ctc_history';
const MILLISECONDS_PER_MINUTE = 60_000;

function historyColumns(now: Date, uses1904: boolean): TableColumn<Fit>[] {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * MILLISECONDS_PER_MINUTE);
  const error = '0.00%';
  return [
    { header: 'logged', value: () => local.toISOString().slice(0, 19).replace('T', ' ') },
    { header: 'quote date', value: ({ reading }) => dateCell(reading.quotes.date, uses1904), format: DATE_FORMAT },
    { header: 'model', value: ({ model }) => model.name },
    { header: 'verdict', value: ({ verdict }) => verdict },
    { header: 'RMSRE', value: ({ rmsre }) => rmsre, format: error },
    { header: 'SPX RMSRE', value: ({ spx }) => (spx.count > 0 ? spx.rmsre : null), format: error },
    { header: 'VIX RMSRE', value: ({ vix }) => (vix.count > 0 ? vix.rmsre : null), format: error },
    { header: 'quotes', value: ({ spx, vix }) => spx.count + vix.count, format: '0' },
    ...Object.keys(PARAMETER_RULES).map((name) => ({
      header: name,
      value: ({ model }: Fit) => model.parameters[name] ?? null,
      format: PARAMETER_FORMAT,
    })),
    { header: 'model text', value: ({ model }) => formatModel(model) },
  ];
}

async function startHistory(workbook: Workbook, columns: readonly TableColumn<Fit>[]): Promise<Area> {
  const { layout: header } = await addSheet(workbook, 'CTC History', (plan) => {
    plan.title('calibration history', 'A row for each logged fit. The last column works as the model of any formula.');
    plan.widths(20, 12, 26, 8, 9, 13, 13, 9);
    return within(plan.table(3, 0, columns, []), -1, 0, 1, columns.length);
  });
  await workbook.setName(HISTORY_NAME, header);
  return header;
}

/** Appends a fit under everything on the history's sheet. Values follow the headers, which the user may rearrange. */
export async function logFit(workbook: Workbook, fit: Fit, now: Date): Promise<Area> {
  const known = historyColumns(now, await workbook.usesDate1904());
  const header = (await workbook.namedArea(HISTORY_NAME)) ?? (await startHistory(workbook, known));
  const [headers] = await workbook.read({ ...header, rows: 1 });
  const columns = headers.map((name) => known.find((each) => each.header === name));
  const used = (await workbook.usedArea(header.sheet)) ?? header;
  const row = { ...header, row: used.row + used.rows, rows: 1 };
  await workbook.write(row, [columns.map((column) => column?.value(fit) ?? null)]);
  await workbook.style(
    columns.flatMap((column, at) =>
      column?.format
        ? [{ area: { ...row, column: row.column + at, columns: 1 }, style: { numberFormat: column.format } }]
        : [],
    ),
  );
  return row;
}
