import type { Row, TimedRow, Yardstick } from './harness';

export const HEADER = ['| work | warm | cold | against QuantLib | target | |', '|---|--:|--:|--:|--:|---|'];

const rounded = (value: number) => String(Number(value.toPrecision(3)));

function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${rounded(milliseconds / 1000)} s`;
  return milliseconds >= 1 ? `${rounded(milliseconds)} ms` : `${rounded(milliseconds * 1000)} µs`;
}

function multiple(times: number, of: Yardstick): string {
  return times < 1 ? `${of} / ${rounded(1 / times)}` : `${rounded(times)} ${of}`;
}

const verdict = (isMet: boolean) => (isMet ? 'met' : 'MISSED');

function againstTarget({ warm, target }: TimedRow, ratio: number): string[] {
  if (!target) return ['', '', ''];
  const { times, of } = target;
  if (of === 'ms') return ['', duration(times), verdict(warm <= times)];
  if (Number.isNaN(ratio)) return ['absent', multiple(times, of), ''];
  return [multiple(ratio, of), multiple(times, of), verdict(ratio <= times)];
}

function cellsOf(row: Row, ratio: number): string[] {
  if ('skipped' in row) return ['', '', '', '', `skipped: ${row.skipped}`];
  if ('warm' in row) return [duration(row.warm), duration(row.cold), ...againstTarget(row, ratio)];
  const { value, unit, atMost } = row;
  const target = atMost === undefined ? ['', ''] : [`${rounded(atMost)} ${unit}`, verdict(value <= atMost)];
  return [`${rounded(value)} ${unit}`, '', '', ...target];
}

/**
 * A line of a Markdown table.
 * @param ratio a timed row's time over QuantLib's; NaN where that is absent
 */
export function formatRow(row: Row, ratio = NaN): string {
  const cells = cellsOf(row, ratio);
  const remark = [cells.pop(), 'note' in row ? row.note : ''].filter(Boolean).join('; ');
  return `| ${[row.work, ...cells, remark].join(' | ')} |`;
}
