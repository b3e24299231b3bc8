/** Adds the sheets that work on pasted trades or a vendor's figures, and the sheets to paste those on. */
import { InputError } from '../../engine/errors';
import { counted } from '../../engine/market/remarks';
import { isMarketText } from '../../engine/surface/format';
import { parseMarket } from '../../engine/surface/market';
import { gridOf } from '../../functions/arguments/ranges';
import { isCellError } from '../../quotes/cells';
import { bottomOf } from '../areas';
import { followSheets } from '../quotes/find';
import { SAMPLE_SOURCE } from '../quotes/source';
import { changeSetup } from '../setup/change';
import {
  layOutBook,
  layOutExplanation,
  layOutScenarios,
  layOutVerification,
  type Desk,
  type Period,
} from '../sheets/desk';
import { HISTORY_HEADERS, readHistory } from '../sheets/history';
import { layOutTrades, layOutVendor } from '../sheets/inputs';
import { addSheet } from '../sheets/plan';
import { perform, type Task } from '../state/activity';
import type { Notice, Pane } from '../state/types';
import type { Area, Workbook } from '../workbook';
import { marketOf } from './sheetActions';
import { addAndShow, linksTo, showCells } from './show';

const INPUTS = {
  trades: { name: 'CTC Trades', layOut: layOutTrades, what: 'your trades' },
  vendor: { name: 'CTC Vendor', layOut: layOutVendor, what: "the vendor's prices, vols or grid" },
};

type Role = keyof typeof INPUTS;

/** The market, and what is on the sheet for this role. That sheet is added the first time, and shared from then on. */
async function deskFor(pane: Pane, task: Task, role: Role): Promise<Desk> {
  const { workbook, runtime, store } = pane;
  const [market, uses1904] = [await marketOf(pane, task), await workbook.usesDate1904()];
  const sheets = await followSheets(pane);
  const { name, layOut } = INPUTS[role];
  let sheet = [store.get().setup.quotes.inputSheets[role], name].find((known) => sheets.includes(known));
  if (sheet === undefined) {
    const marked = parseMarket(market.text);
    sheet = (
      await addSheet(workbook, name, (plan) => layOut(plan, marked, market.note.includes(SAMPLE_SOURCE), uses1904))
    ).corner.sheet;
    await followSheets(pane);
  }
  void changeSetup(pane, 'quotes', { inputSheets: { ...store.get().setup.quotes.inputSheets, [role]: sheet } });
  const used = await workbook.usedArea(sheet);
  const all = used && { sheet, row: 0, column: 0, rows: bottomOf(used), columns: used.column + used.columns };
  const caller: Desk['caller'] = async (name, args) => {
    const result = await runtime.run('callFunction', { name, args }, { signal: task.signal });
    if (isCellError(result)) throw new InputError(`${sheet}: ${result.message}`);
    return gridOf(result);
  };
  return { pasted: { sheet, cells: all ? await workbook.read(all) : [[null]] }, market, uses1904, caller };
}

function withInput(pane: Pane, notice: Notice, { pasted: { sheet } }: Desk, role: Role): Notice {
  const show = {
    label: `Show ${sheet}`,
    run: () => showCells(pane, { sheet, row: 0, column: 0, rows: 1, columns: 1 }),
  };
  const text = `${notice.text} Type or paste ${INPUTS[role].what} on ${sheet}.`;
  return { ...notice, text, actions: [...(notice.actions ?? []), show] };
}

/** The rows of the trades that cannot be priced. If none can be read, the book's own sheet says why. */
async function failedTrades({ pasted: { sheet, cells }, market, uses1904, caller }: Desk): Promise<Area[]> {
  const options = `show=row,price dateSystem=${uses1904 ? 1904 : 1900}`;
  const rows = await caller('BOOK', [market.text, cells, null, null, options]).catch(() => []);
  return rows.flatMap(([row, price]) =>
    typeof row === 'number' && isCellError(price)
      ? { sheet, row: row - 1, column: 0, rows: 1, columns: cells[0].length }
      : [],
  );
}

export function addBookSheets(pane: Pane): Promise<void> {
  return perform(pane, 'Adding the book', async (task) => {
    const desk = await deskFor(pane, task, 'trades');
    const added = await addAndShow(pane, 'CTC Book', (plan) => layOutBook(plan, desk));
    const { corner } = await addSheet(pane.workbook, 'CTC Scenarios', (plan) => layOutScenarios(plan, desk));
    const notice = withInput(
      pane,
      { ...added, text: `${added.text} ${corner.sheet} has its scenarios.` },
      desk,
      'trades',
    );
    const failed = await failedTrades(desk);
    if (failed.length === 0) return notice;
    return {
      intent: 'warning',
      text: `${notice.text} ${counted(failed.length, 'trade')} cannot be priced.`,
      actions: [...(notice.actions ?? []), ...linksTo(pane, failed, ({ row }) => `Row ${row + 1}`)],
    };
  });
}

export function addVerifySheet(pane: Pane): Promise<void> {
  return perform(pane, 'Adding the verification', async (task) => {
    const desk = await deskFor(pane, task, 'vendor');
    return withInput(
      pane,
      await addAndShow(pane, 'CTC Verify', (plan) => layOutVerification(plan, desk)),
      desk,
      'vendor',
    );
  });
}

/** The first and last of the history's selected rows, where two or more are selected, and otherwise its last two. */
async function periodOf(workbook: Workbook): Promise<Period> {
  const history = await readHistory(workbook);
  const column = history?.rows[0].indexOf(HISTORY_HEADERS.market) ?? -1;
  const logged = history?.rows.flatMap((row, at) => (isMarketText(String(row[column])) ? at : [])) ?? [];
  if (!history || logged.length < 2) {
    const has = counted(logged.length, 'row');
    throw new InputError(
      `P&L explain needs two rows of the history with a market, and there ${logged.length === 1 ? 'is' : 'are'} ${has}. Press History row after each fit.`,
    );
  }
  const selection = await workbook.selection().catch(() => null);
  const isSelected = (at: number): boolean =>
    selection?.sheet === history.area.sheet &&
    history.area.row + at >= selection.row &&
    history.area.row + at < bottomOf(selection);
  const rows = logged.filter(isSelected).length > 1 ? logged.filter(isSelected) : logged.slice(-2);
  return { ...history, ends: [rows[0], rows[rows.length - 1]] };
}

export function addExplainSheet(pane: Pane): Promise<void> {
  return perform(pane, 'Adding the explanation', async (task) => {
    const period = await periodOf(pane.workbook);
    const desk = await deskFor(pane, task, 'trades');
    const added = await addAndShow(pane, 'CTC Explain', (plan) => layOutExplanation(plan, desk, period));
    return withInput(pane, added, desk, 'trades');
  });
}
