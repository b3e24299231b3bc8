import { address } from '../areas';
import { MARKET_NAME, MARKET_NOTE } from '../market/cell';
import { formula, type SheetPlan } from './plan';
import { TEXT_INPUT } from './styles';

const SPX_TENORS = ['1W', '2W', '1M', '2M', '3M', '6M', '9M', '1Y'];
const VIX_TENORS = ['2W', '1M', '2M', '3M', '4M'];
const DELTAS = ['10DP', '25DP', 'ATM', '25DC', '10DC'];
const SPX_STRIKES = ['80%', '90%', '95%', '100%', '105%', '110%'];
const VIX_STRIKES = ['80%F', 'ATM', '125%F', '150%F', '200%F'];

/** Tenors down and strikes across, both as text to type over, with one formula for the vols. */
function putSurface(
  plan: SheetPlan,
  [row, column]: readonly [number, number],
  title: string,
  tenors: readonly string[],
  strikes: readonly string[],
  call: (strikes: string, tenors: string) => string,
): void {
  const label = { ...TEXT_INPUT, bold: true };
  plan.put(row, column, [[title]], { bold: true });
  const across = plan.put(row + 1, column + 1, [strikes], { ...label, align: 'right' });
  const down = plan.put(
    row + 2,
    column,
    tenors.map((tenor) => [tenor]),
    label,
  );
  plan.put(row + 2, column + 1, [[formula(call(address(across, '$'), address(down, '$')))]]);
  plan.style(plan.area(row + 2, column + 1, tenors.length, strikes.length), { numberFormat: '0.00%' });
}

/** The market's vols, as a desk quotes them. */
export function layOutSurface(plan: SheetPlan): void {
  plan.title('vol surface. Type any tenor, date, strike or delta in a shaded cell', MARKET_NOTE);
  const right = DELTAS.length + 2;
  plan.widths(7, ...DELTAS.map(() => 8.5), 1, 7, ...SPX_STRIKES.map(() => 8.5));
  const spx = (strikes: string, tenors: string): string => `CTC.IMPLIED_VOL(${MARKET_NAME},,${strikes},${tenors})`;
  const vix = (strikes: string, tenors: string): string => `CTC.VIX_IV(${MARKET_NAME},${strikes},${tenors})`;
  putSurface(plan, [3, 0], 'SPX by delta', SPX_TENORS, DELTAS, spx);
  putSurface(plan, [3, right], 'SPX by strike, over spot', SPX_TENORS, SPX_STRIKES, spx);
  const row = plan.bottom + 1;
  putSurface(plan, [row, 0], 'VIX by delta', VIX_TENORS, DELTAS, vix);
  putSurface(plan, [row, right], 'VIX by strike, over the future', VIX_TENORS, VIX_STRIKES, vix);
}
