/** The tables in some cells of a workbook. */
import { SAMPLE_DATE, SAMPLE_TITLE } from '../../functions/samples';
import type { Grid } from '../../quotes/cells';
import type { TableSurvey } from '../../runtime/paneJobs';
import { bottomOf, within } from '../areas';
import { TITLE_MARK } from '../sheets/plan';
import type { FoundTable, Pane } from '../state/types';
import type { Area } from '../workbook';
import { digestOf, rowDigests } from './digests';
import { hostOptions } from './options';

/** A larger sheet is read whole only if a table begins in its first rows. */
const PROBE_CELLS = 30_000;
const HEADER_ROWS = 20;
/** Cells may be quotes if so many rows hold so many numbers, under as many words. */
const TABLE_LIKE = { rows: 8, cells: 3 };

function tableOf(
  area: Area,
  cells: Grid,
  kind: FoundTable['kind'],
  { columns, markets, dates }: Pick<TableSurvey, 'columns' | 'markets' | 'dates'>,
): FoundTable {
  const headers = digestOf(columns.map(({ header }) => header));
  const seen = { headers, rows: rowDigests(cells), bottom: bottomOf(area) };
  return { area, cells, kind, columns, markets, dates, seen };
}

function recognised(origin: Area, grid: Grid, survey: TableSurvey): FoundTable {
  const { row, column, rows, columns: width } = survey.extent;
  const cells = grid.slice(row, row + rows).map((line) => line.slice(column, column + width));
  // Lines of text pasted into one column count their own fields.
  const columns =
    width === 1 ? survey.columns : survey.columns.map((each) => ({ ...each, index: each.index - column }));
  // Real quotes may have been pasted under the sample's title.
  const isSample = grid[0][0] === SAMPLE_TITLE && survey.dates.join() === SAMPLE_DATE;
  return tableOf(within(origin, row, column, rows, width), cells, isSample ? 'sample' : survey.holds, {
    ...survey,
    columns,
  });
}

const countOf = (type: 'string' | 'number', row: Grid[number]): number =>
  row.filter((cell) => typeof cell === type).length;

/** With the row of the most words as their header, so that the user can name the columns. */
function unknown(area: Area, cells: Grid): FoundTable {
  const header = cells
    .slice(0, HEADER_ROWS)
    .reduce((best, row) => (countOf('string', row) > countOf('string', best) ? row : best));
  const columns = header.map((cell, index) => ({
    index,
    header: typeof cell === 'string' ? cell : '',
    field: null,
    side: null,
  }));
  return tableOf(area, cells, 'unknown', { columns, markets: [], dates: [] });
}

/** Whether cells that the reader does not know might be quotes all the same. */
export function looksLikeTable({ cells, columns }: FoundTable): boolean {
  const figures = cells.filter((row) => countOf('number', row) >= TABLE_LIKE.cells);
  return figures.length >= TABLE_LIKE.rows && columns.filter(({ header }) => header).length >= TABLE_LIKE.cells;
}

/** The tables of quotes in an area, or else all its cells as one `unknown` table. */
export async function tablesIn({ workbook, runtime }: Pane, area: Area, signal: AbortSignal): Promise<FoundTable[]> {
  const grid = await workbook.read(area);
  const surveys = await runtime.run('surveyTables', { grid, options: await hostOptions(workbook) }, { signal });
  return surveys.length > 0 ? surveys.map((survey) => recognised(area, grid, survey)) : [unknown(area, grid)];
}

/**
 * As `tablesIn`, for a sheet. One of our own results has no table.
 * @param isWanted whether a table in a large sheet's first rows is worth reading the rest for
 */
export async function tablesOnSheet(
  pane: Pane,
  sheet: string,
  signal: AbortSignal,
  isWanted: (table: FoundTable) => boolean,
): Promise<FoundTable[]> {
  const used = await pane.workbook.usedArea(sheet);
  if (used === null) return [];
  const [[title]] = await pane.workbook.read(within(used, 0, 0));
  if (typeof title === 'string' && title.startsWith(TITLE_MARK)) return [];
  const rows = Math.min(used.rows, Math.ceil(PROBE_CELLS / used.columns));
  const first = (await tablesIn(pane, { ...used, rows }, signal)).filter(isWanted);
  return rows < used.rows && first.length > 0 ? tablesIn(pane, used, signal) : first;
}
