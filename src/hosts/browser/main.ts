// The browser workbook: a spreadsheet with the CTC functions, and the add-in's pane beside it.
import '@univerjs/preset-sheets-core/lib/index.css';
import '@univerjs/preset-sheets-conditional-formatting/lib/index.css';
import '@univerjs/preset-sheets-data-validation/lib/index.css';
import './page.css';
import { CommandType, IUndoRedoService, LifecycleService, LifecycleStages } from '@univerjs/presets';
import { isCellError } from '../../quotes/cells';
import { within } from '../../taskpane/areas';
import { mountPane } from '../../taskpane/mount';
import { insertSample } from '../../taskpane/sample';
import type { Workbook } from '../../taskpane/workbook';
import { publish } from '../web/page';
import { createWebRuntime } from '../web/runtime';
import { roundToColumnWidth } from './display';
import { element, enableSplitter, followTheme, showMessage } from './frame';
import { registerFunctions } from './functions';
import { keepPastedDates, openFile } from './imports';
import { type Book, createSpreadsheet, type Spreadsheet } from './spreadsheet';
import { Autosave, loadSaved } from './storage';
import { steadyVolatiles } from './volatiles';
import { BrowserWorkbook } from './workbook';

const showFailure = (error: Error): void => showMessage(error.message, true);

/** Univer's own note on an error is only its code in words, so the line above the sheet gives the selected cell's. */
function explainErrors({ api }: Spreadsheet, workbook: Workbook): void {
  const explain = async (): Promise<void> => {
    // The sheet may be on its way out.
    const [[cell]] = await workbook.read(within(await workbook.selection(), 0, 0)).catch(() => [[null]]);
    showMessage(isCellError(cell) && cell.message ? `${cell.error} ${cell.message}` : '', true);
  };
  api.addEvent(api.Event.CommandExecuted, ({ id }) => {
    if (/^sheet\.operation\.set-(selections|worksheet-active)$/.test(id)) void explain();
  });
  api.getFormula().calculationResultApplied(() => void explain());
}

function keepSaved({ api }: Spreadsheet, book: Book, workbook: BrowserWorkbook): Autosave {
  const autosave = new Autosave(book, ({ message }) =>
    showMessage(`This browser could not keep the workbook (${message}). Copy out what you need.`, true),
  );
  api.addEvent(api.Event.CommandExecuted, ({ type, params, options }) => {
    if (type === CommandType.MUTATION && params?.unitId === book.getId() && !options?.onlyLocal) autosave.noteChange();
  });
  workbook.onSettingSaved = () => autosave.noteChange();
  return autosave;
}

function enableButtons(workbook: Workbook, autosave: Autosave): void {
  const chooser = element<HTMLInputElement>('file');
  element('open').addEventListener('click', () => chooser.click());
  chooser.addEventListener('change', async () => {
    for (const file of chooser.files ?? []) await openFile(file, workbook).catch(showFailure);
    chooser.value = '';
  });
  element('reset').addEventListener('click', () => {
    if (!confirm('Discard this workbook and open the sample again?')) return;
    autosave.discard().then(() => location.reload(), showFailure);
  });
}

async function start(): Promise<void> {
  enableSplitter();
  roundToColumnWidth();
  const runtime = createWebRuntime();
  const saved = await loadSaved();
  const spreadsheet = createSpreadsheet(element('sheet'));
  const { api, injector } = spreadsheet;
  const book = api.createWorkbook(saved ?? { name: 'CTC' });
  const workbook = new BrowserWorkbook(spreadsheet, book, registerFunctions(spreadsheet, runtime));
  await injector.get(LifecycleService).onStage(LifecycleStages.Rendered);
  steadyVolatiles(spreadsheet);
  keepPastedDates(spreadsheet, workbook, showFailure);
  if (!saved) {
    const [blank] = await workbook.sheets();
    await insertSample(workbook, runtime);
    await workbook.deleteSheet(blank);
    injector.get(IUndoRedoService).clearUndoRedo(book.getId());
  }

  const pane = mountPane(element('pane'), { workbook, runtime, theme: 'light' });
  followTheme((theme) => {
    api.toggleDarkMode(theme === 'dark');
    pane.setTheme(theme);
  });
  const autosave = keepSaved(spreadsheet, book, workbook);
  enableButtons(workbook, autosave);
  explainErrors(spreadsheet, workbook);
  showMessage('');
  publish({ workbook, runtime, univer: api, autosave });
}

start().catch(showFailure);
