// One tab at a time has the workbook, so that none can store its copy over another's work.
import { element } from './frame';
import { KEY } from './store';

/** A tab that is only being reloaded gives the workbook up within this time. */
const RELOAD_MILLISECONDS = 400;

const channel = new BroadcastChannel(KEY);

function nextVisibilityChange(): Promise<unknown> {
  return new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }));
}

/** Queues for the lock while the tab is in view, and holds it for as long as the page lasts. */
async function acquireLock(): Promise<void> {
  for (let isHeld = false; !isHeld;) {
    const hidden = new AbortController();
    const changed = nextVisibilityChange().then(() => hidden.abort());
    // A tab out of view takes only a free lock, or it would get the workbook whenever the one in use is reloaded.
    const options = document.hidden ? { ifAvailable: true } : { signal: hidden.signal };
    isHeld = await new Promise<boolean>((resolve) => {
      const hold = (lock: Lock | null): unknown => (resolve(lock !== null), lock && new Promise(() => undefined));
      navigator.locks.request(KEY, options, hold).catch(() => resolve(false));
    });
    if (!isHeld) await changed;
  }
}

/**
 * Resolves once this tab has the workbook. Until then it says where the workbook is, and offers to bring it here. A site
 * on plain HTTP has no locks; there the store itself refuses to be overwritten.
 */
export async function takeWorkbook(): Promise<void> {
  if (!navigator.locks) return;
  const elsewhere = element('elsewhere');
  element('take').addEventListener('click', () => channel.postMessage('wanted'));
  const timer = setTimeout(() => (elsewhere.hidden = false), RELOAD_MILLISECONDS);
  await acquireLock();
  clearTimeout(timer);
  elsewhere.hidden = true;
}

/** Hands the workbook to a tab that asks for it, once `store` says that all of it is stored. This tab then waits. */
export function handOverOnRequest(store: () => Promise<boolean>): void {
  channel.onmessage = async () => {
    if (await store()) location.reload();
  };
}
