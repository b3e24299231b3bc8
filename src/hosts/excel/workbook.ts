import { serialOfDate } from '../../engine/market/calendarDates';
import type { Workbook } from '../../taskpane/workbook';
import { freeSheetName } from '../web/contract';
import { addChart, applyStyles } from './appearance';
import { batch, patientBatch } from './batch';
import { applyEdits, namedArea, setName } from './edits';
import type { ExcelFunctions } from './functions';
import { locate, rangeOf, readContents, readValues, writeContents } from './ranges';
import { excelTraits, forceRefresh } from './traits';

function sheetIds(): Promise<{ name: string; id: string }[]> {
  return batch(null, async (context) => {
    const worksheets = context.workbook.worksheets.load('items/name,items/id');
    await context.sync();
    return worksheets.items.map(({ name, id }) => ({ name, id }));
  });
}

async function sheets(): Promise<string[]> {
  return (await sheetIds()).map(({ name }) => name);
}

function watchChanges(): Workbook['onChange'] {
  const listeners = new Set<(sheet: string) => void>();
  const report = ({ worksheetId }: Excel.WorksheetChangedEventArgs): Promise<unknown> =>
    patientBatch(async (context) => {
      const sheet = context.workbook.worksheets.getItemOrNullObject(worksheetId).load('name');
      await context.sync();
      if (!sheet.isNullObject) listeners.forEach((listener) => listener(sheet.name));
    }).catch(console.warn);
  patientBatch(async (context) => context.workbook.worksheets.onChanged.add(report)).catch(console.warn);
  return (listener) => void listeners.add(listener);
}

/** The open workbook, through Office.js. It needs nothing later than ExcelApi 1.9. */
export function createExcelWorkbook(functions: ExcelFunctions): Workbook {
  const { platform, version } = Office.context.diagnostics;
  return {
    host: `Excel ${version} (${platform})`,
    hasCharts: true,
    traits: () => excelTraits(functions),
    refreshFunctions: () => forceRefresh(true),
    sheets,
    sheetIds,
    read: readValues,
    readContents,
    write: writeContents,
    style: applyStyles,
    addChart,
    onChange: watchChanges(),
    activeSheet: () =>
      batch(null, async (context) => {
        const sheet = context.workbook.worksheets.getActiveWorksheet().load('name');
        await context.sync();
        return sheet.name;
      }),
    selection: () => batch(null, async (context) => (await locate(context, context.workbook.getSelectedRange()))!),
    select: (area) =>
      batch(area.sheet, async (context) => {
        context.workbook.worksheets.getItem(area.sheet).activate();
        rangeOf(context, area).select();
      }),
    usedArea: (sheet) =>
      batch(sheet, (context) =>
        locate(context, context.workbook.worksheets.getItem(sheet).getUsedRangeOrNullObject(true)),
      ),
    addSheet: async (wanted) => {
      const name = freeSheetName(wanted, await sheets());
      await batch(null, async (context) => context.workbook.worksheets.add(name));
      return name;
    },
    deleteSheet: (name) => batch(name, async (context) => context.workbook.worksheets.getItem(name).delete()),
    namedArea,
    setName,
    apply: applyEdits,
    loadSetting: (key) =>
      batch(null, async (context) => {
        const setting = context.workbook.settings.getItemOrNullObject(key).load('value');
        await context.sync();
        return setting.isNullObject ? null : String(setting.value);
      }),
    saveSetting: (key, value) => batch(null, async (context) => void context.workbook.settings.add(key, value)),
    isCalculationManual: () =>
      batch(null, async (context) => {
        const application = context.workbook.application.load('calculationMode');
        await context.sync();
        return application.calculationMode === 'Manual';
      }),
    recalculate: () => batch(null, async (context) => context.workbook.application.calculate('Recalculate')),
    // No released API names the date system, but Excel's own DATE shows it.
    usesDate1904: () =>
      batch(null, async (context) => {
        const serial = context.workbook.functions.date(2000, 1, 1).load('value');
        await context.sync();
        return serial.value !== serialOfDate('2000-01-01');
      }),
  };
}
