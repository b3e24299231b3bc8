// The buttons that open, save and replace the workbook. The code for xlsx files is fetched when it is first needed.
import type { Workbook } from '../../taskpane/workbook';
import type { Autosave } from './autosave';
import { addNotice, element, leaveNotice, showStatus } from './frame';
import { addTables } from './imports';
import type { Book, Spreadsheet } from './spreadsheet';
import { loadPrevious, type Snapshot } from './store';
import { isAwaited } from './values';

/** A file is saved without the results that take longer than this. */
const RESULTS_MILLISECONDS = 30_000;

export interface OpenWorkbook {
  readonly spreadsheet: Spreadsheet;
  readonly book: Book;
  readonly workbook: Workbook;
  readonly autosave: Autosave;
}

const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b;

/** The page starts again on the other workbook, so that the pane and the functions keep nothing of this one. */
async function replace({ autosave }: OpenWorkbook, snapshot: Snapshot | undefined, notice?: string): Promise<void> {
  await autosave.replace(snapshot);
  if (notice) leaveNotice(notice);
  location.reload();
}

/** A workbook that uses CTC opens whole, in place of this one. Any other file's tables are added as sheets. */
async function openFile(open: OpenWorkbook, file: File, isAlone: boolean): Promise<void> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const opened = isZip(bytes) ? (await import('./xlsx/package')).openPackage(bytes) : null;
  if (!opened?.isWorkbook) return addTables(open.workbook, bytes, file.name);
  if (!isAlone) throw new Error('it is a whole workbook, so open it by itself');
  const { snapshot, leftOut } = opened.snapshot
    ? { snapshot: opened.snapshot, leftOut: [] }
    : await (await import('./xlsx/read')).readXlsx(opened);
  if (!confirm(`Open ${file.name} in place of this workbook? "Previous workbook" brings this one back.`)) return;
  const notice = `The browser workbook cannot hold the ${leftOut.join(', ')} of ${file.name}. They are still in that file.`;
  await replace(open, snapshot, leftOut.length > 0 ? notice : undefined);
}

function awaitsResults(book: Book): boolean {
  let isAwaiting = false;
  for (const sheet of book.getSheets()) {
    sheet
      .getSheet()
      .getCellMatrix()
      .forValue((_row, _column, data) => void (isAwaiting ||= isAwaited(data)));
  }
  return isAwaiting;
}

/** Whether every formula got its result in time. */
async function settle({ workbook, book }: OpenWorkbook): Promise<boolean> {
  await workbook.recalculate();
  for (const deadline = Date.now() + RESULTS_MILLISECONDS; awaitsResults(book);) {
    if (Date.now() > deadline) return false;
    await new Promise((resume) => setTimeout(resume, 250));
  }
  return true;
}

async function save(open: OpenWorkbook): Promise<void> {
  if (open.book.isCellEditing()) await open.book.endEditingAsync(true);
  const [{ writeXlsx }, isSettled] = await Promise.all([import('./xlsx/write'), settle(open)]);
  const bytes = await writeXlsx(open.spreadsheet, open.book);
  const type = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
  const href = URL.createObjectURL(new Blob([bytes as BlobPart], { type }));
  Object.assign(document.createElement('a'), { href, download: 'CTC workbook.xlsx' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  if (!isSettled)
    addNotice('Some results were still awaited. The saved file has their formulas, but #N/A for their values.');
}

/** Runs one piece of work at a time from a button, and leaves any failure in view. */
function onClick(id: string, status: string, work: () => Promise<void>): () => Promise<void> {
  const button = element<HTMLButtonElement>(id);
  const run = async (): Promise<void> => {
    if (button.disabled) return;
    button.disabled = true;
    showStatus(status);
    await work().catch((error: Error) => addNotice(`${button.textContent} failed: ${error.message}.`));
    showStatus('');
    button.disabled = false;
  };
  button.addEventListener('click', run);
  return run;
}

export function enableFileButtons(open: OpenWorkbook, hasPrevious: boolean): void {
  const chooser = element<HTMLInputElement>('file');
  element('open').addEventListener('click', () => chooser.click());
  chooser.addEventListener('change', async () => {
    const files = [...(chooser.files ?? [])];
    chooser.value = '';
    for (const file of files) {
      showStatus(`Opening ${file.name}…`);
      await openFile(open, file, files.length === 1).catch(({ message }: Error) =>
        addNotice(message.includes(file.name) ? message : `${file.name} was not opened: ${message}.`),
      );
    }
    showStatus('');
  });

  const saveNow = onClick('save', 'Saving…', () => save(open));
  addEventListener(
    'keydown',
    (event) => {
      if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      void saveNow();
    },
    { capture: true },
  );
  onClick('reset', '', async () => {
    if (confirm('Open the sample in place of this workbook? "Previous workbook" brings this one back.'))
      await replace(open, undefined);
  });
  element('previous').hidden = !hasPrevious;
  onClick('previous', '', async () => replace(open, await loadPrevious()));
}
