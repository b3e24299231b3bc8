/** How each column of BOOK, EXPLAIN, VERIFY and CHECK is shown, by its name, so that a format goes where its column does. */
import { within } from '../areas';
import type { Area, AreaStyle } from '../workbook';
import { DATE_FORMAT, type SheetPlan } from './plan';
import { HEADER, PRICE_VERDICTS, SUSPECT } from './styles';

const figures = (numberFormat: string, columnWidth: number): AreaStyle => ({ numberFormat, columnWidth });

/** The first that matches holds. */
const STYLES: readonly (readonly [RegExp, AreaStyle])[] = [
  [/^row$/, figures('0', 6)],
  [/^type$/, { columnWidth: 5, align: 'center' }],
  [/^(strike|quantity)$/, figures('General', 8.5)],
  [/^expiry$/, { ...figures(DATE_FORMAT, 11.5), align: 'right' }],
  [/^verdict$/, { columnWidth: 8, align: 'center', highlights: PRICE_VERDICTS }],
  [/^suspect$/, { columnWidth: 8, align: 'center', highlights: SUSPECT }],
  [/^iv|Iv$|[vV]olGap$/, figures('0.00%', 9)],
  [/^(bid|ask|mid|given|price|gap)$/, figures('0.00', 9)],
  [/^price|Price$|^spreadGap$/, figures('0.00', 12)],
  [/^(value|pnl|profit)$/, figures('#,##0', 13)],
  [/^(delta|gamma|theta|carry|other)$|[vV]ega$/, figures('#,##0', 10)],
  [/^(note|reason)$/, { columnWidth: 30 }],
  [/^basis$/, { columnWidth: 14 }],
];
const TEXT: AreaStyle = { columnWidth: 11 };

function styleOf(name: string): AreaStyle {
  return STYLES.find(([pattern]) => pattern.test(name))?.[1] ?? TEXT;
}

/** Styles these rows of a table by its columns' names. The area's first column is the table's. */
export function styleRows(
  plan: SheetPlan,
  rows: Area,
  names: readonly string[],
  overrides: Readonly<Record<string, AreaStyle>> = {},
): void {
  names.forEach((name, column) =>
    plan.style(within(rows, 0, column, rows.rows), { ...styleOf(name), ...overrides[name] }),
  );
}

/** Styles a header that stays in view. */
export function styleHeader(plan: SheetPlan, corner: Area, names: readonly string[]): void {
  plan.style(within(corner, 0, 0, 1, names.length), { ...HEADER, freezesRows: true });
  names.forEach((name, column) => {
    const { numberFormat, align = numberFormat ? 'right' : undefined } = styleOf(name);
    if (align) plan.style(within(corner, 0, column), { align });
  });
}
