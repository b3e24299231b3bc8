import { describeArea } from '../areas';
import type { Reading } from '../state/types';
import type { Workbook } from '../workbook';

/**
 * The first release wrote book and check sheets whose formulas read a fixed range of quotes, which their subtitle names.
 * These are the ones whose range is not where the quotes are now.
 */
export async function sheetsOnOtherQuotes(workbook: Workbook, { ranges }: Reading): Promise<string[]> {
  const source = `the quotes in ${ranges.map(({ area }) => describeArea(area)).join(' and ')}.`;
  const stale: string[] = [];
  for (const sheet of (await workbook.sheets()).filter((name) => /^CTC (Book|Check)\b/.test(name))) {
    const [[subtitle]] = await workbook.read({ sheet, row: 1, column: 0, rows: 1, columns: 1 });
    const text = String(subtitle);
    if (/^(Type your trades|ctc_model against).* the quotes in /.test(text) && !text.includes(source))
      stale.push(sheet);
  }
  return stale;
}
