import { DAYS_PER_YEAR } from '../../engine/curves';
import { address, within } from '../areas';
import { MODEL_NAME, type NamedBlock } from '../block/read';
import { MARKET_NAME, MARKET_NOTE } from '../market/cell';
import type { Area, Content } from '../workbook';
import { formula, type SheetPlan } from './plan';
import { HEADER, INPUT } from './styles';

export const PRICING_SHEET = 'CTC Prices';

const SPX_DAYS = [14, 30, 91, 182, 365];
const SPX_MONEYNESS = [0.8, 0.9, 0.95, 1, 1.05, 1.1];
const VIX_DAYS = [14, 30, 60, 91, 120];
/** Of the second expiry's future. */
const VIX_MONEYNESS = [0.9, 1, 1.1, 1.25, 1.5, 2];
const HALF_WIDTH = SPX_DAYS.length + 2;

/** The halves of the sheet, from the left. */
type Sources = readonly (readonly [name: string, word: string])[];

type Grids = readonly (readonly [title: string, format: string, functionName: string])[];

/** The spot of the market, or else of the block, looked up so that it follows each fit. Without one, prices are at 100. */
function spotContent(block: NamedBlock | null, hasMarket: boolean): Content {
  const { layout, model } = block ?? {};
  const spot = model?.carry.spot ?? null;
  if (hasMarket && spot !== null) return formula(`VLOOKUP("spot",CTC.MARKET_INFO(${MARKET_NAME}),2,FALSE)`);
  if (spot === null || layout?.nameColumn !== 0) return spot ?? 100;
  return formula(`${layout.isTransposed ? 'H' : 'V'}LOOKUP("spot",${MODEL_NAME},${layout.valueColumn + 1},FALSE)`);
}

/** A row of days to type in. Returns it, and the years as a formula writes them. */
function putDays(plan: SheetPlan, row: number, values: readonly number[]): { days: Area; years: string } {
  plan.put(row, 0, [['Days']]);
  const days = plan.put(row, 1, [values], INPUT);
  return { days, years: `${address(days, '$')}/${DAYS_PER_YEAR}` };
}

function copyOf(area: Area): Content[][] {
  return Array.from({ length: area.rows }, (_, row) =>
    Array.from({ length: area.columns }, (_, column) => formula(address(within(area, row, column)))),
  );
}

/** Grids of strikes against expiries, one under another and for each source. Each is one formula on the first's strikes. */
function putGrids(
  plan: SheetPlan,
  sources: Sources,
  { days, years }: { days: Area; years: string },
  { strikes, spot }: { strikes: readonly Content[]; spot: string },
  grids: Grids,
): void {
  const top = plan.bottom + 1;
  const typed = plan.area(top + 1, 0, strikes.length);
  grids.forEach(([title, numberFormat, functionName], index) =>
    sources.forEach(([name, word], side) => {
      const [row, column] = [top + index * (strikes.length + 2), side * HALF_WIDTH];
      plan.put(row, column, [[`${word} ${title}`, ...copyOf(days)[0]]], HEADER);
      plan.style(plan.area(row, column + 1, 1, days.columns), { numberFormat: '0"d"' });
      plan.put(row + 1, column, copyOf(typed));
      plan.put(row + 1, column + 1, [[formula(`CTC.${functionName}(${name},${spot}${address(typed, '$')},${years})`)]]);
      plan.style(plan.area(row + 1, column + 1, strikes.length, days.columns), { numberFormat });
    }),
  );
  plan.put(
    typed.row,
    0,
    strikes.map((strike) => [strike]),
    INPUT,
  );
}

/** SPX and VIX prices and vols as live formulas: on the market, where there is one, beside the same on the bare model. */
export function layOutPricing(plan: SheetPlan, block: NamedBlock | null, hasMarket: boolean): void {
  const sources: Sources = [...(hasMarket ? [[MARKET_NAME, 'Market'] as const] : []), [MODEL_NAME, 'Model']];
  if (hasMarket) plan.title(`prices from ${MARKET_NAME} and ${MODEL_NAME}. Change any shaded cell`, MARKET_NOTE);
  else plan.title(`prices from ${MODEL_NAME} alone`, 'There were no quotes to mark to. Change any shaded cell.');
  plan.widths(...sources.flatMap(() => [13, ...SPX_DAYS.map(() => 8.3), 0.5]));

  plan.put(3, 0, [['SPX']], { bold: true });
  const spot = address(plan.put(3, 1, [[spotContent(block, hasMarket)]], { ...INPUT, numberFormat: '0.00' }), '$');
  const spxStrikes = SPX_MONEYNESS.map((moneyness) => formula(`5*ROUND(${moneyness}*${spot}/5,0)`));
  putGrids(plan, sources, putDays(plan, 4, SPX_DAYS), { strikes: spxStrikes, spot: `${spot},` }, [
    ['calls', '0.00', 'PRICE_CALL'],
    ['puts', '0.00', 'PRICE_PUT'],
    ['vols', '0.0%', 'IMPLIED_VOL'],
  ]);

  const levelRow = plan.bottom + 1;
  const vixDays = putDays(plan, levelRow + 1, VIX_DAYS);
  const futures = plan.area(plan.bottom, 1, 1, VIX_DAYS.length);
  sources.forEach(([name, word], side) => {
    const column = side * HALF_WIDTH;
    plan.put(levelRow, column, [[`${word} VIX`, formula(`CTC.VIX(${name})`)]], { bold: true, numberFormat: '0.00' });
    plan.put(futures.row, column, [['Future', formula(`CTC.VIX_FUTURE(${name},${vixDays.years})`)]]);
    plan.style(within(futures, 0, column, 1, futures.columns), { numberFormat: '0.00' });
  });
  const future = address(within(futures, 0, 1), '$');
  const vixStrikes = VIX_MONEYNESS.map((moneyness) => formula(`ROUND(${moneyness}*${future},0)`));
  putGrids(plan, sources, vixDays, { strikes: vixStrikes, spot: '' }, [
    ['calls', '0.00', 'VIX_CALL'],
    ['puts', '0.00', 'VIX_PUT'],
    ['vols', '0.0%', 'VIX_IV'],
  ]);
}
