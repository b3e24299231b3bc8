import { DAYS_PER_YEAR } from '../curves';
import type { Market } from '../market/types';
import { VIX_WINDOW } from '../processes/moments';

const KNOT_DAYS = [10, 20, 35, 60, 90, 120, 150, 190, 270, 365, 550, 730, 1095, 1825];

interface Dated {
  readonly market: Market;
  readonly t: number;
}

export const knotName = (days: number): string => `shift${days}d`;

/** The days of the knot that a name stands for, or `null` for any other name. */
export const knotDays = (name: string): number | null => (name.startsWith('shift') ? parseFloat(name.slice(5)) : null);

/** The years over which an expiry's prices read the shift. They depend on its mean there, and on nothing else of it. */
export const shiftWindow = ({ market, t }: Dated): [from: number, to: number] =>
  market === 'SPX' ? [0, t] : [t, t + VIX_WINDOW];

/** The standard knots, less those in whose span no window begins or ends: no quote tells them from the next. */
export function informedKnots(expiries: readonly Dated[]): number[] {
  const edges = expiries.flatMap(shiftWindow).map((years) => years * DAYS_PER_YEAR);
  const last = KNOT_DAYS.length - 1;
  return KNOT_DAYS.filter((days, i) =>
    edges.some((edge) => edge > (KNOT_DAYS[i - 1] ?? 0) && (edge <= days || i === last)),
  );
}
