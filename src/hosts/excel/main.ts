// The add-in's one script. It associates the functions at once, and fetches the pane only when that is shown.
import { createWebRuntime } from '../web/runtime';
import { ExcelFunctions } from './functions';
import { unmetRequirement } from './requirements';

/** What `Office.onReady` gives. Its declaration leaves out how a shared runtime was started. */
interface Start {
  readonly host: Office.HostType | null;
  readonly addin?: { readonly visibilityMode: string } | null;
}

const runtime = createWebRuntime();
const functions = new ExcelFunctions(runtime);
const element = document.getElementById('pane')!;

function tell(message: string): void {
  const paragraph = Object.assign(document.createElement('p'), { role: 'alert', textContent: message });
  element.replaceChildren(paragraph);
}

/** The page's own events count too, so that a notice from Excel that came too early leaves no empty pane. */
function whenShown(): Promise<unknown> {
  return new Promise((resolve) => {
    Office.addin.onVisibilityModeChanged(resolve).catch(console.warn);
    for (const event of ['focus', 'pointerover', 'resize']) window.addEventListener(event, resolve, { once: true });
  });
}

async function start({ host, addin }: Start): Promise<void> {
  if (host !== Office.HostType.Excel) return tell('This page is the pane of an Excel add-in. Open it from Excel.');
  const problem = unmetRequirement();
  if (problem) return tell(problem);
  if (addin?.visibilityMode === 'Hidden') await whenShown();
  const { showPane } = await import(/* webpackChunkName: "pane" */ './pane');
  showPane(element, runtime, functions);
}

if (typeof Office === 'undefined') {
  tell(
    'CTC could not load Office.js from appsforoffice.microsoft.com. Check the connection, then reopen the workbook.',
  );
} else {
  functions.associate();
  Office.onReady()
    .then(start)
    .catch((error: Error) => tell(`CTC could not load its pane (${error.message}). Reopen the workbook to try again.`));
}
