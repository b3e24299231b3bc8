import { DAYS_PER_YEAR } from '../../engine/curves';
import { address, columnLetters, within } from '../areas';
import { MODEL_NAME, type NamedBlock } from '../block/read';
import type { Area, Content } from '../workbook';
import { formula, HEADER, INPUT, type SheetPlan } from './plan';

export const PRICING_SHEET = 'CTC Prices';

const SPX_DAYS = [14, 30, 91, 182, 365];
const SPX_MONEYNESS = [0.8, 0.9, 0.95, 1, 1.05, 1.1];
const VIX_DAYS = [14, 30, 60, 120];
/** Of the second expiry's future. */
const VIX_MONEYNESS = [0.9, 1, 1.1, 1.25, 1.5, 2];
const VIX_COLUMN = SPX_DAYS.length + 2;
const LEVEL_ROW = 3;

/** The block's own spot, looked up so that it follows each recalibration. A model without one is priced at 100. */
function spotContent(block: NamedBlock | null): Content {
  const { layout, model } = block ?? {};
  const spot = model?.carry.spot ?? null;
  if (spot === null || layout?.nameColumn !== 0) return spot ?? 100;
  return formula(`${layout.isTransposed ? 'H' : 'V'}LOOKUP("spot",${MODEL_NAME},${layout.valueColumn + 1},FALSE)`);
}

/** A row of days to type in, over a row of years, which it returns. */
function putExpiries(plan: SheetPlan, column: number, days: readonly number[]): Area {
  const row = LEVEL_ROW + 1;
  plan.put(row, column, [['Days'], ['Years']]);
  plan.put(row, column + 1, [days], INPUT);
  const years = days.map((_, at) => formula(`${columnLetters(column + 1 + at)}${row + 1}/${DAYS_PER_YEAR}`));
  return plan.put(row + 1, column + 1, [years], { numberFormat: '0.000' });
}

/** Grids of strikes against expiries, one under another. Each is one formula, and all read the first one's strikes. */
function putGrids(
  plan: SheetPlan,
  years: Area,
  strikes: readonly Content[],
  grids: readonly (readonly [title: string, format: string, call: (strikes: string, years: string) => string])[],
): void {
  const [top, column] = [years.row + 3, years.column - 1];
  const typed = plan.put(
    top + 1,
    column,
    strikes.map((strike) => [strike]),
    INPUT,
  );
  grids.forEach(([title, numberFormat, call], index) => {
    const row = top + index * (strikes.length + 2);
    const days = Array.from({ length: years.columns }, (_, at) => formula(address(within(years, -1, at))));
    plan.put(row, column, [[title, ...days]], HEADER);
    plan.style(plan.area(row, column + 1, 1, years.columns), { numberFormat: '0"d"' });
    if (index > 0)
      plan.put(
        row + 1,
        column,
        strikes.map((_, at) => [formula(address(within(typed, at, 0)))]),
      );
    plan.put(row + 1, column + 1, [[formula(call(address(typed, '$'), address(years, '$')))]]);
    plan.style(plan.area(row + 1, column + 1, strikes.length, years.columns), { numberFormat });
  });
}

/** SPX and VIX prices and vols as live formulas on the named block. */
export function layOutPricing(plan: SheetPlan, block: NamedBlock | null): void {
  plan.title('prices', `Live formulas on ${MODEL_NAME}, at its own rates and dividends. Change any shaded cell.`);
  plan.widths(11, ...SPX_DAYS.map(() => 9), 2, 11, ...VIX_DAYS.map(() => 8));

  plan.put(LEVEL_ROW, 0, [['SPX']], { bold: true });
  const spot = address(plan.put(LEVEL_ROW, 1, [[spotContent(block)]], { ...INPUT, numberFormat: '0.00' }), '$');
  const spx = (name: string) => (strikes: string, years: string) =>
    `CTC.${name}(${MODEL_NAME},${spot},${strikes},${years})`;
  putGrids(
    plan,
    putExpiries(plan, 0, SPX_DAYS),
    SPX_MONEYNESS.map((moneyness) => formula(`5*ROUND(${moneyness}*${spot}/5,0)`)),
    [
      ['SPX calls', '0.00', spx('PRICE_CALL')],
      ['SPX puts', '0.00', spx('PRICE_PUT')],
      ['SPX vols', '0.0%', spx('IMPLIED_VOL')],
    ],
  );

  plan.put(LEVEL_ROW, VIX_COLUMN, [['VIX']], { bold: true });
  plan.put(LEVEL_ROW, VIX_COLUMN + 1, [[formula(`CTC.VIX(${MODEL_NAME})`)]], { numberFormat: '0.00' });
  const vixYears = putExpiries(plan, VIX_COLUMN, VIX_DAYS);
  plan.put(vixYears.row + 1, VIX_COLUMN, [
    ['Future', formula(`CTC.VIX_FUTURE(${MODEL_NAME},${address(vixYears, '$')})`)],
  ]);
  plan.style(within(vixYears, 1, 0, 1, vixYears.columns), { numberFormat: '0.00' });
  const vix = (name: string) => (strikes: string, years: string) => `CTC.${name}(${MODEL_NAME},${strikes},${years})`;
  const future = address(within(vixYears, 1, 1), '$');
  const vixStrikes = VIX_MONEYNESS.map((moneyness) => formula(`ROUND(${moneyness}*${future},0)`));
  putGrids(plan, vixYears, vixStrikes, [
    ['VIX calls', '0.00', vix('VIX_CALL')],
    ['VIX puts', '0.00', vix('VIX_PUT')],
    ['VIX vols', '0.0%', vix('VIX_IV')],
  ]);
}
