/** Which tables the set-up points at. */
import { InputError } from '../../engine/errors';
import { isBlank } from '../../quotes/cells';
import { bottomOf, intersection, within } from '../areas';
import { isFormula } from '../block/entries';
import { noteInSetup } from '../setup/change';
import type { QuoteSetup } from '../setup/format';
import type { Findings, FoundTable, Pane } from '../state/types';
import type { Area, Workbook } from '../workbook';
import { followRenames, followTables, recordOf, withoutLeftovers } from './records';
import { looksLikeTable, tablesIn, tablesOnSheet } from './survey';

/** One look at the workbook, which reads no sheet twice. */
interface Look {
  readonly pane: Pane;
  readonly signal: AbortSignal;
  readonly setup: QuoteSetup;
  readonly sheets: readonly string[];
  readonly active: string;
  /** The tables of quotes on these sheets, and what only looks like one. */
  candidatesOn(sheets: readonly string[]): Promise<FoundTable[]>;
}

export function sheetsOf(tables: readonly FoundTable[]): string[] {
  return [...new Set(tables.map(({ area }) => area.sheet))];
}

function isOptional({ kind }: FoundTable): boolean {
  return kind === 'sample' || kind === 'rates';
}

/** Unknown headers count as quotes once the user has said so of their sheet, or has named a column there. */
function isQuotes({ tables }: QuoteSetup, { kind, area }: FoundTable): boolean {
  return kind !== 'unknown' || tables.some(({ sheet, use, said }) => sheet === area.sheet && (use || said.columns));
}

/** The sample and a table of rates are read only once picked: by a tick, or by pointing at their sheet or cells. */
export function isWanted(setup: QuoteSetup, table: FoundTable): boolean {
  const isPointedAt = setup.scope === 'sheet' || setup.scope === 'selection';
  return !isOptional(table) || isPointedAt || recordOf(setup, table).use === true;
}

export async function candidatesOnSheet(pane: Pane, sheet: string, signal: AbortSignal): Promise<FoundTable[]> {
  const setup = pane.store.get().setup.quotes;
  if (Object.values(setup.inputSheets).includes(sheet)) return [];
  return tablesOnSheet(pane, sheet, signal, (table) => isQuotes(setup, table) || looksLikeTable(table));
}

/** The workbook's sheets, after which the set-up knows each by the name that it has now. */
export async function followSheets(pane: Pane): Promise<string[]> {
  const ids = await pane.workbook.sheetIds();
  noteInSetup(pane, followRenames(pane.store.get().setup.quotes, ids));
  return ids.map(({ name }) => name);
}

async function startLook(pane: Pane, signal: AbortSignal): Promise<Look> {
  const [sheets, active] = [await followSheets(pane), await pane.workbook.activeSheet()];
  const setup = pane.store.get().setup.quotes;
  const surveyed = new Map<string, FoundTable[]>();
  const candidatesOn = async (wanted: readonly string[]): Promise<FoundTable[]> => {
    const present = [...new Set(wanted)].filter((sheet) => sheets.includes(sheet));
    for (const sheet of present)
      surveyed.set(sheet, surveyed.get(sheet) ?? (await candidatesOnSheet(pane, sheet, signal)));
    return present.flatMap((sheet) => surveyed.get(sheet) ?? []);
  };
  return { pane, signal, setup, sheets, active, candidatesOn };
}

async function tablesOn(look: Look, sheets: readonly string[]): Promise<FoundTable[]> {
  return (await look.candidatesOn(sheets)).filter((table) => isQuotes(look.setup, table));
}

/** Cells that the user pointed at count as a table even if they look like none, so that the reader can say why. */
async function tablesPointedAt({ pane, signal, sheets }: Look, sheet: string, part?: Area): Promise<FoundTable[]> {
  if (!sheets.includes(sheet)) {
    throw new InputError(`The sheet "${sheet}" that held the quotes is gone. Choose where to look under Quotes.`);
  }
  const used = await pane.workbook.usedArea(sheet);
  const isOneCell = part?.rows === 1 && part.columns === 1;
  const area = used && part && !isOneCell ? intersection(used, part) : used;
  const tables = area ? await tablesIn(pane, area, signal) : [];
  return isOneCell ? tables.filter((table) => table.kind === 'unknown' || intersection(table.area, part)) : tables;
}

/** Where the tables hold one market, the other's from another sheet: one of the same date, or else the only one. */
async function companions(look: Look, tables: readonly FoundTable[]): Promise<FoundTable[]> {
  const present = new Set(tables.flatMap(({ markets }) => markets));
  if (present.size !== 1) return [];
  const others = look.sheets.filter((sheet) => !sheetsOf(tables).includes(sheet));
  const candidates = (await tablesOn(look, others)).filter(
    ({ markets }) => markets.length === 1 && !present.has(markets[0]),
  );
  const dates = tables.flatMap((table) => table.dates);
  const sameDay = candidates.filter((table) => table.dates.some((date) => dates.includes(date)));
  const possible = sameDay.length > 0 ? sameDay : candidates.filter((table) => !table.dates.length || !dates.length);
  return sheetsOf(possible).length === 1 ? possible : [];
}

/**
 * The active sheet's quotes; if it has none, those last read; and failing that, any in the workbook. The sample counts
 * only where the user has ticked it. It and tables of rates are listed when their sheet is active or read, so that they can.
 */
async function likeliestTables(look: Look): Promise<FoundTable[]> {
  const { pane, setup, active } = look;
  const { reading } = pane.store.get();
  const counts = (table: FoundTable): boolean => table.kind !== 'rates' && isWanted(setup, table);
  const known = setup.sheets;
  // Of sheets with different dates the active one wins, unless the user has picked a date.
  const isOfOtherDay = !!reading?.dates.length && !setup.said.day && !sheetsOf(reading.used).includes(active);
  for (const sheets of known.includes(active) && !isOfOtherDay ? [known] : [[active], known]) {
    const tables = (await tablesOn(look, sheets)).filter(counts);
    if (tables.length === 0) continue;
    const withTicks = setup.tables.filter(({ use }) => use).map(({ sheet }) => sheet);
    const others = (await tablesOn(look, [...sheetsOf(tables), active, ...withTicks])).filter(
      (table) => !counts(table),
    );
    return [...tables, ...(await companions(look, tables)), ...others];
  }
  return tablesOn(look, look.sheets);
}

async function tablesInScope(look: Look): Promise<FoundTable[]> {
  const { scope, sheets, selections } = look.setup;
  if (scope === 'auto') return likeliestTables(look);
  if (scope === 'workbook') return tablesOn(look, look.sheets);
  const found: FoundTable[] = [];
  if (scope === 'sheet') for (const sheet of sheets) found.push(...(await tablesPointedAt(look, sheet)));
  else for (const part of selections) found.push(...(await tablesPointedAt(look, part.sheet, part)));
  return found;
}

/** Whether a CTC formula stands in the first rows. */
async function callsCtc(workbook: Workbook, area: Area): Promise<boolean> {
  const MOST_ROWS = 100;
  const contents = await workbook.readContents({ ...area, rows: Math.min(area.rows, MOST_ROWS) });
  return contents.flat().some((content) => isFormula(content) && /\bCTC\./i.test(content.formula));
}

/** There are none while the quotes that are being read are in front of the user. */
async function straysBeside(look: Look, found: readonly FoundTable[]): Promise<FoundTable[]> {
  const { pane, setup, sheets, active } = look;
  if (sheetsOf(found.filter((table) => isWanted(setup, table))).includes(active)) return [];
  const earlier = sheetsOf(pane.store.get().reading?.strays ?? []);
  const added = sheets.filter((sheet) => !setup.last?.sheets.includes(sheet));
  const unread = [active, ...earlier, ...added].filter((sheet) => !sheetsOf(found).includes(sheet));
  const strays: FoundTable[] = [];
  for (const table of await look.candidatesOn(unread)) {
    const isWorkingSheet = table.kind === 'unknown' && (await callsCtc(pane.workbook, table.area));
    if (!isOptional(table) && !isWorkingSheet) strays.push(table);
  }
  return strays;
}

async function selectionsCutShort({ pane: { workbook }, setup }: Look): Promise<Area[]> {
  const cut: Area[] = [];
  for (const area of setup.scope === 'selection' ? setup.selections : []) {
    const used = await workbook.usedArea(area.sheet);
    const under = used && area.rows > 1 && bottomOf(area) < bottomOf(used);
    const next = under && intersection(used, within(area, area.rows, 0, 1, area.columns));
    if (next && !(await workbook.read(next))[0].every(isBlank)) cut.push(area);
  }
  return cut;
}

/** The tables where the set-up says to look, read afresh. The set-up's records follow them. */
export async function findTables(pane: Pane, signal: AbortSignal): Promise<Findings> {
  const look = await startLook(pane, signal);
  const found = await tablesInScope(look);
  const [strays, cutShort] = [await straysBeside(look, found), await selectionsCutShort(look)];
  const setup = followTables(pane.store.get().setup.quotes, found);
  const real = found.filter((table) => isWanted(setup, table));
  noteInSetup(pane, setup.scope === 'auto' ? { ...setup, sheets: sheetsOf(real) } : setup);
  return { found: found.map((table) => withoutLeftovers(setup, table)), strays, cutShort };
}
