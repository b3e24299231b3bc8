import type { Cell, Grid } from '../../src/quotes/cells';
import { createRuntime } from '../../src/runtime/runtime';
import { sampleDay } from '../../src/runtime/sampleDay';
import { quotesToFit } from '../../src/taskpane/quotes/actions';
import { changeSetup } from '../../src/taskpane/setup/change';
import { asContents } from '../../src/taskpane/sheets/plan';
import { perform } from '../../src/taskpane/state/activity';
import { createPane, openPane } from '../../src/taskpane/state/pane';
import type { Pane, UsableReading } from '../../src/taskpane/state/types';
import { MemoryWorkbook } from './memoryWorkbook';

export const runtime = createRuntime(null);
afterAll(() => runtime.dispose());

export const SAMPLE = sampleDay();

/** The sample's prices as a vendor's of another day, without its title, and with the rows that `keeps` picks. */
export function chainOf(date: string, keeps: (row: readonly Cell[]) => boolean = () => true): Cell[][] {
  const [, header, ...rows] = SAMPLE;
  return [[...header], ...rows.filter(keeps).map((row) => [date, ...row.slice(1)])];
}

export const isSpx = (row: readonly Cell[]) => row[1] === 'SPX';
export const isVix = (row: readonly Cell[]) => row[1] === 'VIX';
export const undated = (grid: Grid) => grid.map((row) => row.slice(1));
export const asText = (grid: Grid) => grid.map((row) => row.join('\t')).join('\n');

/** A pane on tables by address, such as `Chain!B2`, that fits Heston. The first table's sheet is active. */
export async function open(tables: Record<string, Grid>, workbook = new MemoryWorkbook()) {
  const areas = Object.entries(tables).map(([place, grid]) => {
    const [sheet, cell] = place.split('!');
    return workbook.put(sheet, cell, asContents(grid));
  });
  if (areas.length > 0) workbook.selected = { ...areas[0], rows: 1, columns: 1 };
  const pane = createPane(workbook, runtime);
  await openPane(pane);
  await changeSetup(pane, 'fit', { model: 'HESTON' });
  return { pane, workbook };
}

/** Runs an action, and answers its questions with these choices in turn, and then with Cancel. */
export async function answering(pane: Pane, action: (pane: Pane) => Promise<unknown>, ...choices: (string | null)[]) {
  const asked: string[] = [];
  const stop = pane.store.subscribe(() => {
    const { question } = pane.store.get();
    if (!question) return;
    const choice = choices[asked.push(question.text) - 1] ?? null;
    question.answer(choice !== null && question.choices.includes(choice) ? choice : null);
  });
  await action(pane);
  stop();
  return { asked, notice: pane.store.get().notice?.text };
}

/** What Calibrate would fit. */
export async function toFit(pane: Pane, ...choices: (string | null)[]) {
  let reading: UsableReading | undefined;
  const read = () => perform(pane, '', async (task) => ((reading = await quotesToFit(pane, task)), null));
  return { ...(await answering(pane, read, ...choices)), reading };
}
