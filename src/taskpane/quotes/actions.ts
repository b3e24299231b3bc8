import { InputError } from '../../engine/errors';
import type { QuoteOption } from '../../quotes/options';
import { CancelledError } from '../../runtime/errors';
import { bottomOf, toSheetEnd } from '../areas';
import { changeSetup, noteInSetup } from '../setup/change';
import type { QuoteSetup } from '../setup/format';
import { askerOf, perform, performAside, type Task } from '../state/activity';
import { refreshNamed } from '../state/named';
import type { Findings, FoundTable, Pane, Reading, UsableReading } from '../state/types';
import type { Area, Workbook } from '../workbook';
import { doubtsOfDay, marketsIn, type Doubt } from './doubts';
import { findTables } from './find';
import { withColumn, withOption } from './options';
import { readTables } from './read';
import { withRecord } from './records';
import { isSample } from './source';
import { basisOf, withStatement, type Subject } from './statements';

type Change = (setup: QuoteSetup) => QuoteSetup;

const NOTHING: Findings = { found: [], strays: [], cutShort: [] };

async function interpret(pane: Pane, findings: Findings, { signal }: Task): Promise<Reading> {
  const reading = await readTables(pane, findings, signal);
  const { reading: before, notice } = pane.store.get();
  const isMended = before !== null && notice?.text === obstacleIn(before) && notice.text !== obstacleIn(reading);
  pane.store.update(isMended ? { reading, notice: null } : { reading });
  return reading;
}

/** Reads the named cells and the quotes afresh, as part of an action. */
export async function refreshQuotes(pane: Pane, task: Task): Promise<Reading> {
  await refreshNamed(pane);
  const findings = await findTables(pane, task.signal).catch(async (error: unknown) => {
    // The pane must not go on showing quotes whose sheet is gone.
    if (error instanceof InputError) await interpret(pane, NOTHING, task);
    throw error;
  });
  return interpret(pane, findings, task);
}

function save(pane: Pane, change: Change): Promise<void> {
  return changeSetup(pane, 'quotes', change(pane.store.get().setup.quotes));
}

/** Reads the quotes afresh, and again after each answer, until no doubt is left. */
export async function confirmedQuotes(
  pane: Pane,
  task: Task,
  doubtsOf: (setup: QuoteSetup, reading: Reading) => Doubt[],
): Promise<Reading> {
  for (;;) {
    const reading = await refreshQuotes(pane, task);
    const doubt = doubtsOf(pane.store.get().setup.quotes, reading).at(0);
    if (!doubt) return reading;
    const { title, text, choices } = doubt;
    const labels = choices.map(({ label }) => label);
    const answer = await askerOf(pane)(title, text, labels);
    const settle = choices.find(({ label }) => label === answer)?.settle;
    if (answer !== null && !settle) pane.store.update({ view: 'Quotes' });
    if (!settle) throw new CancelledError();
    void save(pane, settle);
  }
}

function obstacleIn({ found, used, problem, quotes }: Reading): string | null {
  if (found.length === 0) return 'No table of quotes was found. Paste a chain on a sheet, or select one.';
  if (used.length === 0) {
    return found.every(({ kind }) => kind === 'sample')
      ? 'Only the synthetic sample was found. Paste a chain, or tick the sample under Quotes.'
      : 'Every table is unticked. Tick one under Quotes.';
  }
  if (problem !== null)
    return problem.need ? 'The quotes need an answer from you first.' : 'The quotes cannot be read.';
  return quotes?.expiries.some((expiry) => expiry.used.length > 0)
    ? null
    : 'Every quote was dropped, for the reasons shown.';
}

/** A reading that can be fitted. If it cannot, this shows the view that says why. */
export function usable(pane: Pane, reading: Reading): UsableReading {
  const obstacle = obstacleIn(reading);
  if (obstacle === null && reading.quotes) return { ...reading, quotes: reading.quotes };
  pane.store.update({ view: 'Quotes' });
  throw new InputError(obstacle ?? 'No quote was read.');
}

/** One day's quotes as they are now. The next day's are compared with them. */
export async function quotesToFit(pane: Pane, task: Task): Promise<UsableReading> {
  const reading = usable(pane, await confirmedQuotes(pane, task, doubtsOfDay));
  const sheets = Object.keys(pane.store.get().setup.quotes.sheetIds);
  const last = { date: reading.quotes.date, markets: marketsIn(reading), sheets };
  void changeSetup(pane, 'quotes', isSample(reading) ? {} : { last });
  return reading;
}

/** A selection of several rows that reaches the end of its sheet's cells grows with them. */
async function selectedRange(workbook: Workbook): Promise<Area> {
  const area = await workbook.selection();
  const used = await workbook.usedArea(area.sheet);
  return used && area.rows > 1 && bottomOf(area) >= bottomOf(used) ? toSheetEnd(area) : area;
}

/** Looks for quotes in this scope, taking the active sheet or the selection as it is now. */
export function lookIn(pane: Pane, scope: QuoteSetup['scope'], keepsSelections = false): Promise<void> {
  return perform(pane, 'Looking for quotes', async (task) => {
    const setup = withStatement(pane.store.get().setup.quotes, { subject: 'day', table: null, value: '' }, null);
    const earlier = keepsSelections ? setup.selections : [];
    const selections = scope === 'selection' ? [...earlier, await selectedRange(pane.workbook)] : [];
    const sheets = scope === 'sheet' ? [await pane.workbook.activeSheet()] : [];
    noteInSetup(pane, { ...setup, scope, selections, sheets });
    pane.store.update({ reading: null });
    await refreshQuotes(pane, task).finally(() => void changeSetup(pane, 'quotes', {}));
    return null;
  });
}

/** Changes how the tables already found are read. */
export function changeQuotes(pane: Pane, change: Change): Promise<void> {
  void save(pane, change);
  return performAside(pane, 'Reading the quotes', (task) => interpret(pane, pane.store.get().reading ?? NOTHING, task));
}

/** Changes which tables, or which of their rows, are read. */
export function changeTables(pane: Pane, change: Change): Promise<void> {
  void save(pane, change);
  return performAside(pane, 'Reading the quotes', (task) => refreshQuotes(pane, task));
}

export function tickTable(pane: Pane, table: FoundTable, use: boolean): Promise<void> {
  return changeTables(pane, (setup) => withRecord(setup, table, { use }));
}

/** Sets a filter or a convention, which holds for every paste. Empty text restores the default. */
export function setHabit(pane: Pane, key: QuoteOption, value: string): Promise<void> {
  return changeQuotes(pane, (setup) => ({ ...setup, options: withOption(setup.options, key, value) }));
}

/** Says something of the quotes as they are now: of one table, or of all. Empty text takes it back. */
export function say(pane: Pane, subject: Subject, value: string, table: FoundTable | null = null): Promise<void> {
  const { reading } = pane.store.get();
  const basis = reading && basisOf(reading, subject, table);
  return changeQuotes(pane, (setup) => withStatement(setup, { subject, table, value }, basis));
}

/** Says what one column of a table holds, counted from 0. Empty text leaves it to the reader again. */
export function setColumn(pane: Pane, table: FoundTable, column: number, field: string): Promise<void> {
  return say(pane, 'columns', withColumn(pane.store.get().setup.quotes, table, column, field), table);
}
