// What the self-test reports of this Excel.
import type { HostTrait } from '../../taskpane/workbook';
import type { ExcelFunctions } from './functions';
import { hasSet } from './requirements';

const FORCE_REFRESH = 'Office.ForceRefreshCustomFunctionsCache';
/** Later than any that Microsoft has released. */
const LAST_MINOR_VERSION = 40;

function latestVersion(set: string): string {
  const versions = Array.from({ length: LAST_MINOR_VERSION }, (_, index) => `1.${LAST_MINOR_VERSION - index}`);
  return versions.find((version) => hasSet(set, version)) ?? 'none';
}

const yesOrNo = (holds: boolean | null): string => (holds === null ? 'not seen' : holds ? 'yes' : 'no');

export async function excelTraits({ blanks, results, getsAddresses }: ExcelFunctions): Promise<HostTrait[]> {
  return [
    ...['ExcelApi', 'CustomFunctionsRuntime'].map((set): HostTrait => [set, latestVersion(set)]),
    ['Sends 0 for a blank cell', yesOrNo(blanks.arriveAsZero)],
    ['Gives the addresses of arguments', yesOrNo(getsAddresses)],
    ['Limits a result to 5 MB', yesOrNo(await results.hasLimit())],
    ['Undoes a long write in one step', yesOrNo(hasSet('ExcelApi', '1.20'))],
    ['Shows a date result as a date', yesOrNo(hasSet('CustomFunctionsRuntime', '1.4'))],
    ['Says when a formula is only previewed', yesOrNo(hasSet('CustomFunctionsRuntime', '1.5'))],
  ];
}

/**
 * Whether Excel fetches `functions.json` anew each time this workbook opens. It otherwise keeps its copy for up to a
 * day. A workbook that needs no change is not touched.
 */
export function forceRefresh(isForced: boolean): Promise<void> {
  const { settings } = Office.context.document;
  if (Boolean(settings.get(FORCE_REFRESH)) === isForced) return Promise.resolve();
  settings.set(FORCE_REFRESH, isForced);
  return new Promise((resolve, reject) =>
    settings.saveAsync(({ error }) => (error ? reject(new Error(`Excel refused: ${error.message}`)) : resolve())),
  );
}
