// Edits that are made together or not at all.
import { reference } from '../../taskpane/areas';
import type { Area, Edit } from '../../taskpane/workbook';
import { checkContents } from '../web/contract';
import { REFUSALS } from '../web/refusals';
import { queueStyle } from './appearance';
import { batch, undoableBatch } from './batch';
import { asTyped, locate, rangeOf, readContents, writeContents } from './ranges';

async function findName(context: Excel.RequestContext, name: string): Promise<Excel.NamedItem | null> {
  const item = context.workbook.names.getItemOrNullObject(name);
  await context.sync();
  return item.isNullObject ? null : item;
}

export function namedArea(name: string): Promise<Area | null> {
  return batch(null, async (context) => {
    const item = await findName(context, name);
    return item && locate(context, item.getRangeOrNullObject());
  });
}

/** Sends every edit in one request, which Excel records as one step of Undo. */
function sendEdits(sheet: string | null, edits: readonly Edit[]): Promise<void> {
  return undoableBatch(sheet, async (context) => {
    const names = new Map<string, Excel.NamedItem | null>();
    for (const edit of edits) if ('name' in edit) names.set(edit.name, await findName(context, edit.name));
    for (const edit of edits) {
      const range = rangeOf(context, edit.area);
      if ('contents' in edit) range.formulas = edit.contents.map((row) => row.map(asTyped));
      else if ('style' in edit) queueStyle(context, edit.area, edit.style);
      else if (names.get(edit.name)) names.get(edit.name)!.formula = `=${reference(edit.area)}`;
      else context.workbook.names.add(edit.name, range);
    }
  });
}

export function setName(name: string, area: Area): Promise<void> {
  return sendEdits(area.sheet, [{ name, area }]);
}

/** What would put back the cells or the name that an edit is about to change. */
async function reversalOf(edit: Edit): Promise<() => Promise<unknown>> {
  if ('style' in edit) return async () => undefined;
  if ('contents' in edit) {
    const contents = await readContents(edit.area);
    return () => writeContents(edit.area, contents);
  }
  const area = await namedArea(edit.name);
  if (area) return () => setName(edit.name, area);
  return () => batch(null, async (context) => (await findName(context, edit.name))?.delete());
}

/** Rejects where a sheet is gone, and gives one that is protected. */
async function protectedSheet(edits: readonly Edit[]): Promise<string | null> {
  let found: string | null = null;
  for (const sheet of new Set(edits.map(({ area }) => area.sheet))) {
    await batch(sheet, async (context) => {
      const protection = context.workbook.worksheets.getItem(sheet).protection.load('protected');
      await context.sync();
      if (protection.protected) found ??= sheet;
    });
  }
  return found;
}

/** Excel keeps whatever a request did before it was refused, so that is put back here. */
export async function applyEdits(edits: readonly Edit[]): Promise<void> {
  for (const edit of edits) if ('contents' in edit) checkContents(edit.area, edit.contents);
  const refusing = await protectedSheet(edits);
  if (refusing !== null) throw new Error(REFUSALS.protectedSheet(refusing));
  const reversals = [];
  for (const edit of edits) reversals.unshift(await reversalOf(edit));
  try {
    await sendEdits(null, edits);
  } catch (error) {
    for (const reverse of reversals) await reverse().catch(console.warn);
    throw error;
  }
}
