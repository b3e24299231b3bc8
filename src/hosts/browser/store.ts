// The workbook in the browser's own storage. Its snapshot lies under KEY, alone, as every release has kept it.
import type { IWorkbookData } from '@univerjs/presets';
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { createStore, promisifyRequest } from 'idb-keyval';

/** Copies of the site under different paths of one host keep their own workbooks. */
export const KEY = `ctc-workbook ${new URL('.', location.href).pathname}`;
const REVISION_KEY = `${KEY} revision`;
const PREVIOUS_KEY = `${KEY} previous`;
const JOURNAL_KEY = `${KEY} journal`;

const inStore = createStore('keyval-store', 'keyval');

export type Snapshot = Partial<IWorkbookData>;

/** One of Univer's mutations. */
export interface Change {
  readonly id: string;
  readonly params: object;
}

/** Which page stored a snapshot, and after how many of its changes. `null` stands for no snapshot. */
export type Revision = { readonly page: string; readonly changes: number } | null;

/** Of a snapshot from a release that kept no revisions. */
const UNNUMBERED: Revision = { page: '', changes: 0 };

/** What a page has done since the snapshot that it last loaded or stored. */
interface Journal {
  readonly base: Revision;
  /** The page, and how many of its changes came before these. */
  readonly start: NonNullable<Revision>;
  readonly changes: readonly Change[];
}

const isSame = (left: Revision, right: Revision): boolean =>
  left?.page === right?.page && left?.changes === right?.changes;

export interface Stored {
  readonly snapshot: Snapshot | undefined;
  readonly revision: Revision;
  /** What was done after the snapshot was taken. */
  readonly changes: readonly Change[];
  readonly hasPrevious: boolean;
}

async function revisionIn(store: IDBObjectStore): Promise<Revision> {
  if ((await promisifyRequest(store.count(KEY))) === 0) return null;
  return (await promisifyRequest<Revision | undefined>(store.get(REVISION_KEY))) ?? UNNUMBERED;
}

/**
 * Keeps changes, each as JSON. A page that is closing cannot wait for IndexedDB, but `localStorage` answers at once. It
 * throws where that is full or forbidden.
 */
export function writeJournal(header: Omit<Journal, 'changes'>, changes: readonly string[]): void {
  if (changes.length === 0) return localStorage.removeItem(JOURNAL_KEY);
  const journal = `${JSON.stringify(header).slice(0, -1)},"changes":[${changes.join()}]}`;
  localStorage.setItem(JOURNAL_KEY, strFromU8(deflateSync(strToU8(journal), { level: 1 }), true));
}

function changesAfter(revision: Revision): readonly Change[] {
  const packed = localStorage.getItem(JOURNAL_KEY);
  if (packed === null || revision === null) return [];
  const { base, start, changes }: Journal = JSON.parse(strFromU8(inflateSync(strToU8(packed, true))));
  if (isSame(base, revision)) return changes;
  // The page may have closed just as it stored a snapshot with the first of these changes.
  return revision.page === start.page ? changes.slice(revision.changes - start.changes) : [];
}

export function loadStored(): Promise<Stored> {
  return inStore('readonly', async (store) => {
    const revision = await revisionIn(store);
    return {
      revision,
      snapshot: await promisifyRequest<Snapshot | undefined>(store.get(KEY)),
      hasPrevious: (await promisifyRequest(store.count(PREVIOUS_KEY))) > 0,
      changes: changesAfter(revision),
    };
  });
}

export function loadPrevious(): Promise<Snapshot> {
  return inStore('readonly', (store) => promisifyRequest(store.get(PREVIOUS_KEY)));
}

export interface Update {
  /** The revision that this page last loaded or stored. Nothing is written over any other. */
  readonly from: Revision;
  readonly to: Revision;
  /** `undefined` leaves no workbook. */
  readonly snapshot: Snapshot | undefined;
  /** A workbook that is being replaced, to be kept beside the new one. */
  readonly previous?: Snapshot;
}

export function updateStored({ from, to, snapshot, previous }: Update): Promise<void> {
  return inStore('readwrite', async (store) => {
    if (!isSame(await revisionIn(store), from)) throw new Error('another tab has changed it');
    if (previous) store.put(previous, PREVIOUS_KEY);
    if (snapshot) store.put(snapshot, KEY);
    else store.delete(KEY);
    store.put(to, REVISION_KEY);
    await promisifyRequest(store.transaction);
  });
}
