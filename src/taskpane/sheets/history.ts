import { PARAMETER_RULES } from '../../engine/models/registry';
import { formatModel } from '../../engine/models/text';
import type { Model } from '../../engine/models/types';
import type { FigureName } from '../../functions/blocks/figures';
import type { Cell } from '../../quotes/cells';
import { bottomOf, within } from '../areas';
import type { Area, Workbook } from '../workbook';
import type { Step } from '../write/step';
import { dateCell } from './dates';
import { DATE_FORMAT, PARAMETER_FORMAT, type TableColumn } from './plan';
import { HEADER, VERDICTS } from './styles';

/** Names the header, so that the history is found again on a sheet that has been renamed. */
const HISTORY_NAME = 'ctc_history';
const MILLISECONDS_PER_MINUTE = 60_000;

export const HISTORY_HEADERS = { date: 'quote date', model: 'model', market: 'market text' };

export interface HistoryEntry {
  readonly model: Model;
  readonly market: string | null;
  /** As a block's rows give them. */
  readonly figure: (name: FigureName) => Cell | undefined;
}

interface HistoryColumn extends TableColumn<HistoryEntry> {
  /** Whether a history that lacks it gains it, once there is a value for it. */
  readonly isNeeded?: boolean;
}

function historyColumns(now: Date, uses1904: boolean): HistoryColumn[] {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * MILLISECONDS_PER_MINUTE);
  const number = (cell: Cell | undefined): number | null => (typeof cell === 'number' ? cell : null);
  const text = (cell: Cell | undefined): string | null => (typeof cell === 'string' ? cell : null);
  const error = (header: string, name: FigureName): HistoryColumn => ({
    header,
    value: ({ figure }) => number(figure(name)),
    format: '0.00%',
  });
  const quotes = ({ figure }: HistoryEntry): number | null =>
    (number(figure('spxCount')) ?? 0) + (number(figure('vixCount')) ?? 0) || null;
  return [
    { header: 'logged', value: () => local.toISOString().slice(0, 19).replace('T', ' ') },
    {
      header: HISTORY_HEADERS.date,
      value: ({ figure }) => dateCell(text(figure('quoteDate')), uses1904),
      format: DATE_FORMAT,
    },
    { header: HISTORY_HEADERS.model, value: ({ model }) => model.name, isCentred: true, style: { align: 'center' } },
    { header: 'verdict', value: ({ figure }) => text(figure('verdict')), style: { highlights: VERDICTS } },
    error('RMSRE', 'rmsre'),
    error('SPX RMSRE', 'spxRmsre'),
    error('VIX RMSRE', 'vixRmsre'),
    { header: 'quotes', value: quotes, format: '0' },
    ...Object.keys(PARAMETER_RULES).map((name) => ({
      header: name,
      value: ({ model }: HistoryEntry) => model.parameters[name] ?? null,
      format: PARAMETER_FORMAT,
      isNeeded: true,
    })),
    { header: 'model text', value: ({ model }) => formatModel(model) },
    { header: HISTORY_HEADERS.market, value: ({ market }) => market, isNeeded: true },
  ];
}

async function startHistory(step: Step, columns: readonly HistoryColumn[]): Promise<Area> {
  const header = await step.addSheet('CTC History', (plan) => {
    plan.title('calibration history', 'A row for each logged fit. Its model text or market text works in any formula.');
    plan.widths(20, 12, 24, 8, 9, 13, 13, 9);
    const area = within(plan.table(3, 0, columns, []), -1, 0, 1, columns.length);
    plan.style(area, { freezesRows: true });
    return area;
  });
  step.edit({ area: header, name: HISTORY_NAME });
  return header;
}

/** Appends an entry under everything on the history's sheet. Values follow the headers, which the user may rearrange. */
export async function logEntry(step: Step, entry: HistoryEntry, now: Date): Promise<Area> {
  const { workbook } = step;
  const known = historyColumns(now, await workbook.usesDate1904());
  const named = (await workbook.namedArea(HISTORY_NAME)) ?? (await startHistory(step, known));
  const used = (await workbook.usedArea(named.sheet)) ?? named;
  const header = { ...named, rows: 1, columns: Math.max(named.columns, used.column + used.columns - named.column) };
  const [headers] = await workbook.read(header);
  const added = known.filter((each) => each.isNeeded && !headers.includes(each.header) && each.value(entry) !== null);
  if (added.length > 0) {
    const area = within(header, 0, header.columns, 1, added.length);
    step.edit({ area, contents: [added.map((column) => column.header)] }, { area, style: HEADER });
  }

  const columns = [...headers.map((name) => known.find((each) => each.header === name)), ...added];
  const row = { ...header, row: bottomOf(used), columns: columns.length };
  step.edit({ area: row, contents: [columns.map((column) => column?.value(entry) ?? null)] });
  columns.forEach((column, at) => {
    const style = { numberFormat: column?.format, ...column?.style };
    if (column?.format || column?.style) step.edit({ area: within(row, 0, at), style });
  });
  return row;
}

/** The history's header and the rows under it, or `null` where there is none. */
export async function readHistory(workbook: Workbook): Promise<{ area: Area; rows: Cell[][] } | null> {
  const header = await workbook.namedArea(HISTORY_NAME);
  const used = header && (await workbook.usedArea(header.sheet));
  if (!header || !used) return null;
  const area = { ...header, rows: bottomOf(used) - header.row, columns: used.column + used.columns - header.column };
  return { area, rows: await workbook.read(area) };
}
