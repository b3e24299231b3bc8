import { SAMPLE_DATE } from '../../functions/samples';
import type { Options } from '../../quotes/cells';
import type { ColumnSummary, TableSummary } from '../../quotes/summary';
import type { ReaderInput } from '../../runtime/paneJobs';
import { describeArea } from '../areas';
import { figureIn } from '../block/read';
import type { Findings, FoundTable, Pane, PaneState, Range, Reading } from '../state/types';
import { isWanted } from './find';
import { hostOptions, rangeOptions, sharedOptions } from './options';
import { columnOffset, rangesOf, tableAt } from './ranges';
import { recordOf } from './records';
import { withAddresses } from './remarks';
import { valueSaid } from './statements';

/** Some of the tables found, as the reader takes them under the present set-up. */
export async function readerInput(
  { workbook, store }: Pane,
  found: readonly FoundTable[],
  used: readonly FoundTable[],
  extra: Options = {},
): Promise<{ readonly ranges: readonly Range[]; readonly input: ReaderInput }> {
  const setup = store.get().setup.quotes;
  const leftOut = found.filter((table) => !used.includes(table));
  const ranges = setup.scope === 'selection' ? used : rangesOf(used, leftOut);
  const grids = ranges.map((range) => ({
    name: describeArea(range.area),
    cells: range.cells,
    options: rangeOptions(setup, range, used),
  }));
  const options = { ...(await hostOptions(workbook)), ...sharedOptions(setup), ...extra };
  return { ranges, input: { ranges: grids, options } };
}

/** Unless the user has picked it, the sample is read only in a workbook that shows no trace of real quotes. */
function tickedTables({ setup: { quotes: setup }, block }: PaneState, found: readonly FoundTable[]): FoundTable[] {
  const fittedTo = (block && figureIn(block, 'quoteDate')) ?? SAMPLE_DATE;
  const isUntouched =
    setup.last === null && fittedTo === SAMPLE_DATE && found.every(({ kind }) => kind === 'sample' || kind === 'rates');
  return found.filter(
    (table) => recordOf(setup, table).use ?? ((isUntouched && table.kind === 'sample') || isWanted(setup, table)),
  );
}

/** One day's quotes from the ticked tables: of several dates, the chosen one or else the latest. */
export async function readTables(pane: Pane, findings: Findings, signal: AbortSignal): Promise<Reading> {
  const ticked = tickedTables(pane.store.get(), findings.found);
  const read = async (used: readonly FoundTable[], extra?: Options): Promise<Reading> => {
    const { ranges, input } = await readerInput(pane, findings.found, used, extra);
    const nothing = { quotes: null, tallies: [], tables: [], problem: null };
    const day = used.length > 0 ? await pane.runtime.run('readDay', input, { signal }) : nothing;
    return withAddresses({ ...findings, ...day, ticked, used, dates: [], ranges, input });
  };

  const all = await read(ticked);
  const dates = [...new Set(all.tables.flatMap((table) => table.dates))].sort();
  if (all.problem === null || dates.length < 2) return all;
  const day = valueSaid(pane.store.get().setup.quotes, 'day');
  const date = dates.includes(day) ? day : dates[dates.length - 1];
  const ofThatDay = ticked.filter((table) => table.kind === 'rates' || summaryOf(all, table)?.dates.includes(date));
  return { ...(await read(ofThatDay, { date })), dates };
}

/** How a used table was read, if it was. */
export function summaryOf(reading: Reading, table: FoundTable): TableSummary | undefined {
  return reading.tables.find(({ schema }) => tableAt(reading, schema.place) === table);
}

/** What each column of a used table was read as, or would be where the reading failed. */
export function columnsOf(reading: Reading, table: FoundTable): readonly ColumnSummary[] {
  const offset = columnOffset(table, reading.ranges);
  const read = summaryOf(reading, table)?.columns.map((column) => ({ ...column, index: column.index - offset }));
  return table.columns.map(
    (column) => read?.find(({ index }) => index === column.index) ?? (read ? { ...column, field: null } : column),
  );
}
