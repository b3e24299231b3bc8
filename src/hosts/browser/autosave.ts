import { CommandType, generateRandomId } from '@univerjs/presets';
import type { Book, Spreadsheet } from './spreadsheet';
import { type Revision, type Snapshot, updateStored, writeJournal } from './store';

/** Copying a large workbook holds up the page, so it waits for a pause in the work. The journal covers the wait. */
const SNAPSHOT_MILLISECONDS = 3000;
const JOURNAL_MILLISECONDS = 300;

/** Keeps the workbook in the browser's own storage, so that closing or reloading the tab loses nothing. */
export class Autosave {
  /** The changes since the stored snapshot, as JSON. */
  private readonly unsaved: string[] = [];
  /** This page, and how many of its changes the stored snapshot has. */
  private saved = { page: generateRandomId(), changes: 0 };
  private latest: Promise<unknown> = Promise.resolve();
  private snapshotTimer: number | undefined;
  private journalTimer: number | undefined;
  private isReplaced = false;

  constructor(
    { api }: Spreadsheet,
    private readonly book: Book,
    private revision: Revision,
    private readonly onFailure: (error: Error) => void,
  ) {
    api.addEvent(api.Event.CommandExecuted, ({ id, type, params, options }) => {
      if (type !== CommandType.MUTATION || params?.unitId !== book.getId() || options?.onlyLocal) return;
      this.unsaved.push(JSON.stringify({ id, params }));
      clearTimeout(this.snapshotTimer);
      this.snapshotTimer = window.setTimeout(() => void this.flush(), SNAPSHOT_MILLISECONDS);
      this.journalTimer ??= window.setTimeout(() => this.keepJournal(), JOURNAL_MILLISECONDS);
    });
    addEventListener('pagehide', () => this.keepJournal());
    addEventListener('beforeunload', (event) => {
      if (this.isReplaced || (this.keepJournal() && !book.isCellEditing())) return;
      event.preventDefault();
      void this.flush();
    });
  }

  /** Stores a snapshot if there is anything new, and says whether the store now has everything. */
  flush(): Promise<boolean> {
    return this.inTurn(async () => {
      const count = this.unsaved.length;
      if (this.isReplaced || (count === 0 && this.revision !== null)) return;
      const to = { ...this.saved, changes: this.saved.changes + count };
      await updateStored({ from: this.revision, to, snapshot: this.book.save() });
      this.revision = this.saved = to;
      this.unsaved.splice(0, count);
      this.keepJournal();
    }).then(
      () => true,
      (error) => (this.onFailure(error), false),
    );
  }

  /** Stores another workbook, or none, for the page to open next. This one is kept as the previous. */
  replace(snapshot: Snapshot | undefined): Promise<void> {
    return this.inTurn(async () => {
      // As if by another page, so that no change in this one's journal is made again on the other workbook.
      const to = { page: generateRandomId(), changes: 0 };
      await updateStored({ from: this.revision, to, snapshot, previous: this.book.save() });
      this.isReplaced = true;
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.latest.then(work);
    this.latest = done.catch(() => undefined);
    return done;
  }

  /** Whether the snapshot and the journal together now hold everything. */
  private keepJournal(): boolean {
    clearTimeout(this.journalTimer);
    this.journalTimer = undefined;
    if (this.isReplaced) return true;
    try {
      writeJournal({ base: this.revision, start: this.saved }, this.unsaved);
      return this.revision !== null || this.unsaved.length === 0;
    } catch {
      return this.unsaved.length === 0;
    }
  }
}
