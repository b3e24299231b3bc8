import type { Model } from '../../engine/models/types';
import { formatModel } from '../../engine/models/text';
import type { CheckRow } from '../../runtime/paneJobs';
import { address, reference, within } from '../areas';
import { MODEL_NAME } from '../block/read';
import { rowOfQuote } from '../quotes/ranges';
import { describeQuotes } from '../quotes/source';
import type { Reading } from '../state/types';
import type { Content } from '../workbook';
import { styleHeader, styleRows } from './columns';
import { dateCell } from './dates';
import { asContents, formula, quoted, type SheetPlan } from './plan';

const COLUMNS = (
  'suspect row underlying expiry strike type bid ask localPrice note modelPrice verdict ' +
  'reason root iv localIv modelIv vendorIv sheet'
).split(' ');
const HEADER_ROW = 4;

/**
 * Every quote against the model and its neighbours, suspects first. A day's chain is too large for a formula, so these
 * are values, and the count gives way to a warning once the block holds another model.
 */
export function layOutCheck(
  plan: SheetPlan,
  rows: readonly CheckRow[],
  { model, reading, uses1904 }: { model: Model; reading: Reading; uses1904: boolean },
): void {
  plan.title(
    'vendor check',
    `A record of ${describeQuotes(reading)}, against ${model.name}. It does not follow a new paste.`,
  );
  const suspects = rows.filter(({ fields }) => fields.suspect);
  const checked = plan.put(2, COLUMNS.length, [[formatModel(model)]]);
  const [count, stale] = [
    `${suspects.length} suspect of ${rows.length} quotes`,
    `Out of date: ${MODEL_NAME} has changed. Press Vendor check in the pane.`,
  ];
  const status = `IF(CTC.MODEL(${MODEL_NAME})=${address(checked, '$')},${quoted(count)},${quoted(stale)})`;
  plan.put(2, 0, [[formula(status)]], { bold: true });

  const contentsOf = ({ source, fields }: CheckRow): Content[] => {
    const cell = within(rowOfQuote(reading, source), 0, 0);
    const link = `HYPERLINK(${quoted(`#${reference(cell)}`)},${cell.row + 1})`;
    const own: Record<string, Content> = {
      suspect: fields.suspect ? 'suspect' : null,
      row: fields.suspect ? formula(link) : cell.row + 1,
      sheet: cell.sheet,
      expiry: dateCell(typeof fields.expiry === 'string' ? fields.expiry : null, uses1904),
    };
    const [others] = asContents([COLUMNS.map((name) => fields[name] ?? null)]);
    return COLUMNS.map((name, at) => (name in own ? own[name] : others[at]));
  };
  styleHeader(plan, plan.put(HEADER_ROW, 0, [COLUMNS]), COLUMNS);
  const ordered = [...suspects, ...rows.filter(({ fields }) => !fields.suspect)];
  styleRows(plan, plan.put(HEADER_ROW + 1, 0, ordered.map(contentsOf)), COLUMNS);
}
