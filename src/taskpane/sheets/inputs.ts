/** The sheets that the user types or pastes on. They hold no formula and no title, so a paste can spoil nothing. */
import { DAYS_PER_YEAR } from '../../engine/curves';
import type { Market, OptionType } from '../../engine/market/types';
import type { MarkedMarket } from '../../engine/surface/market';
import { within } from '../areas';
import type { Content } from '../workbook';
import { dateCell } from './dates';
import { DATE_FORMAT, type SheetPlan, type TableColumn } from './plan';

interface Position {
  readonly market: Market;
  readonly days: number;
  readonly moneyness: number;
  readonly type: OptionType;
  readonly quantity: number;
}

/** An SPX collar and a VIX call spread. */
const POSITIONS: readonly Position[] = [
  { market: 'SPX', days: 90, moneyness: 0.95, type: 'P', quantity: 10 },
  { market: 'SPX', days: 90, moneyness: 1.05, type: 'C', quantity: -10 },
  { market: 'VIX', days: 35, moneyness: 1.1, type: 'C', quantity: 100 },
  { market: 'VIX', days: 35, moneyness: 1.5, type: 'C', quantity: -100 },
];
const EXAMPLE_VOL = { SPX: 0.2, VIX: 0.9 };
const SUGGESTED_ROWS = 400;
const CHOICES = {
  underlying: ['SPX', 'VIX'],
  root: ['SPX', 'SPXW', 'XSP', 'ES', 'VIX', 'VIXW'],
  type: ['C', 'P', 'F'],
};

/** A position's terms on a listed expiry and a round strike. */
function termColumns(marked: MarkedMarket, uses1904: boolean): TableColumn<Position>[] {
  const expiryOf = ({ market, days }: Position): ReturnType<MarkedMarket['listed']>[number] =>
    marked
      .listed(market)
      .reduce((best, each) =>
        Math.abs(each.t * DAYS_PER_YEAR - days) < Math.abs(best.t * DAYS_PER_YEAR - days) ? each : best,
      );
  const strikeOf = (position: Position): Content => {
    const strike = position.moneyness * expiryOf(position).forward;
    const step = strike > 1000 ? 25 : 1;
    return step * Math.round(strike / step);
  };
  return [
    { header: 'underlying', value: ({ market }) => (market === 'SPX' ? marked.index : market) },
    { header: 'root', value: (position) => expiryOf(position).root },
    marked.date === null
      ? { header: 't', value: (position) => expiryOf(position).t }
      : { header: 'expiry', value: (position) => dateCell(expiryOf(position).expiry, uses1904), format: DATE_FORMAT },
    { header: 'strike', value: strikeOf },
    { header: 'type', value: ({ type }) => type },
  ];
}

function putInputTable(
  plan: SheetPlan,
  columns: readonly TableColumn<Position>[],
  positions: readonly Position[],
): void {
  const body = plan.table(0, 0, columns, positions);
  plan.widths(...columns.map(() => 12));
  plan.style(within(body, -1, 0, 1, columns.length), { freezesRows: true });
  for (const [header, choices] of Object.entries(CHOICES)) {
    const column = columns.findIndex((each) => each.header === header);
    plan.style(plan.area(1, column, SUGGESTED_ROWS), { choices });
  }
}

/** Beside real quotes there is one example, which any paste covers. Others could stay under it, and count as trades. */
function examples(marked: MarkedMarket, isSample: boolean): Position[] {
  return POSITIONS.filter(({ market }) => marked.listed(market).length > 0).slice(0, isSample ? undefined : 1);
}

export function layOutTrades(plan: SheetPlan, marked: MarkedMarket, isSample: boolean, uses1904: boolean): void {
  const columns = [
    ...termColumns(marked, uses1904),
    { header: 'quantity', value: ({ quantity }: Position) => quantity },
  ];
  const positions = examples(marked, isSample);
  putInputTable(plan, columns, positions);
  plan.style(plan.area(0, 0, positions.length + 1, columns.length), { isTable: true });
}

export function layOutVendor(plan: SheetPlan, marked: MarkedMarket, isSample: boolean, uses1904: boolean): void {
  const vol = { header: 'iv', value: ({ market }: Position) => EXAMPLE_VOL[market] };
  putInputTable(plan, [...termColumns(marked, uses1904), vol], examples(marked, isSample));
}
