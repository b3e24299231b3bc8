// The browser workbook: a spreadsheet with the CTC functions, and the add-in's pane beside it.
import '@univerjs/preset-sheets-core/lib/index.css';
import '@univerjs/preset-sheets-conditional-formatting/lib/index.css';
import '@univerjs/preset-sheets-data-validation/lib/index.css';
import './page.css';
import { IUndoRedoService, LifecycleService, LifecycleStages } from '@univerjs/presets';
import { isCellError } from '../../quotes/cells';
import type { Runtime } from '../../runtime/types';
import { within } from '../../taskpane/areas';
import { mountPane } from '../../taskpane/mount';
import { insertSample } from '../../taskpane/sample';
import type { Workbook } from '../../taskpane/workbook';
import { SPARE_PORT_NOTICE, SPARE_PORTS } from '../site/ports';
import { publish } from '../web/page';
import { createWebRuntime } from '../web/runtime';
import { Autosave } from './autosave';
import { roundToColumnWidth } from './display';
import { enableFileButtons } from './files';
import { addNotice, element, enableSplitter, followTheme, showLeftNotice, showStatus } from './frame';
import { registerFunctions } from './functions';
import { keepPastedDates } from './imports';
import { followLinks } from './links';
import { copySpilledValues, highlightSpilledValues } from './spills';
import { createSpreadsheet, type Spreadsheet } from './spreadsheet';
import { loadStored, type Stored } from './store';
import { handOverOnRequest, takeWorkbook } from './tabs';
import { readTypedDatesInOneOrder } from './typedDates';
import { steadyVolatiles } from './volatiles';
import { BrowserWorkbook } from './workbook';

const NOTHING_STORED: Stored = { snapshot: undefined, revision: null, changes: [], hasPrevious: false };

function reportStoreFailure({ message }: Error): void {
  addNotice(`This browser could not keep the workbook (${message}). Press Save before you leave this page.`);
}

/** Univer's own note on an error is only its code in words, so the line above the sheet gives the selected cell's. */
function explainErrors({ api }: Spreadsheet, workbook: Workbook): void {
  const explain = async (): Promise<void> => {
    // The sheet may be on its way out.
    const [[cell]] = await workbook.read(within(await workbook.selection(), 0, 0)).catch(() => [[null]]);
    showStatus(isCellError(cell) && cell.message ? `${cell.error} ${cell.message}` : '', true);
  };
  api.addEvent(api.Event.CommandExecuted, ({ id }) => {
    if (/^sheet\.operation\.set-(selections|worksheet-active)$/.test(id)) void explain();
  });
  api.getFormula().calculationResultApplied(() => void explain());
}

async function fillWithSample(workbook: Workbook, runtime: Runtime): Promise<void> {
  const [blank] = await workbook.sheets();
  await insertSample(workbook, runtime);
  await workbook.deleteSheet(blank);
}

async function start(): Promise<void> {
  enableSplitter();
  roundToColumnWidth();
  await takeWorkbook();
  showLeftNotice();
  if (SPARE_PORTS.includes(Number(location.port))) addNotice(SPARE_PORT_NOTICE);
  const runtime = createWebRuntime();
  const stored = await loadStored().catch((error) => (reportStoreFailure(error), NOTHING_STORED));
  const spreadsheet = createSpreadsheet(element('sheet'));
  const { api, injector } = spreadsheet;
  const book = api.createWorkbook(stored.snapshot ?? { name: 'CTC' });
  const workbook = new BrowserWorkbook(spreadsheet, book, registerFunctions(spreadsheet, runtime));
  await injector.get(LifecycleService).onStage(LifecycleStages.Rendered);
  steadyVolatiles(spreadsheet);
  keepPastedDates(spreadsheet, workbook, ({ message }) => addNotice(message));
  readTypedDatesInOneOrder(spreadsheet);
  followLinks(spreadsheet, workbook, ({ message }) => addNotice(message));
  copySpilledValues(spreadsheet);
  highlightSpilledValues(spreadsheet);

  if (!stored.snapshot) await fillWithSample(workbook, runtime);
  const autosave = new Autosave(spreadsheet, book, stored.revision, reportStoreFailure);
  for (const { id, params } of stored.changes) api.syncExecuteCommand(id, params);
  injector.get(IUndoRedoService).clearUndoRedo(book.getId());
  await autosave.flush();
  handOverOnRequest(async () => {
    if (book.isCellEditing()) await book.endEditingAsync(true);
    return autosave.flush();
  });

  const pane = mountPane(element('pane'), { workbook, runtime, theme: 'light' });
  followTheme((theme) => {
    api.toggleDarkMode(theme === 'dark');
    pane.setTheme(theme);
  });
  enableFileButtons({ spreadsheet, book, workbook, autosave }, stored.hasPrevious);
  explainErrors(spreadsheet, workbook);
  showStatus('');
  publish({ workbook, runtime, univer: api, autosave });
}

start().catch((error: Error) => showStatus(error.message, true));
