import type { Runtime } from '../../runtime/types';
import { mountPane } from '../../taskpane/mount';
import { publish } from '../web/page';
import type { ExcelFunctions } from './functions';
import { forceRefresh } from './traits';
import { createExcelWorkbook } from './workbook';

/** Judged by the background's brightness, since older builds have no `isDarkTheme`, and some no theme at all. */
function officeTheme(): 'light' | 'dark' {
  const channels = Office.context.officeTheme?.bodyBackgroundColor?.match(/[\da-f]{2}/gi) ?? ['ff'];
  return channels.every((channel) => parseInt(channel, 16) < 128) ? 'dark' : 'light';
}

export function showPane(element: HTMLElement, runtime: Runtime, functions: ExcelFunctions): void {
  const workbook = createExcelWorkbook(functions);
  // A refresh that was asked for took place when the workbook opened.
  forceRefresh(false).catch(console.warn);
  element.replaceChildren();
  const pane = mountPane(element, { workbook, runtime, theme: officeTheme() });
  // Excel has no event for a change of theme, so it is read again whenever the user comes back to the pane.
  window.addEventListener('focus', () => pane.setTheme(officeTheme()));
  element.addEventListener('pointerenter', () => pane.setTheme(officeTheme()));
  publish({ workbook, runtime });
}
