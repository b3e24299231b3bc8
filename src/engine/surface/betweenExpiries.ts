import { type MarkedSmile, totalVolOn } from './markedSmile';
import type { ModelSmile } from './modelSmile';
import { arbitrageFreeCurve } from './priceCurve';

/** A quoted expiry beside an unquoted one. Over all neighbours, each share adds up to 1. */
export interface Neighbour {
  readonly smile: MarkedSmile;
  /** Its weight on the model's clock, which is the calendar. */
  readonly calendarShare: number;
  /** Its weight on the market's clock, on which closed days pass more slowly. */
  readonly marketShare: number;
}

/**
 * The marks of an expiry that is not quoted. The neighbours' total variances are interpolated, and corrected by what the
 * same interpolation gets wrong about the model. So quotes that equal the model give the model, and one neighbour alone
 * passes on its ratio to the model. Close neighbours are compared at equal K/F, since jumps fix their wings in strike;
 * the further apart they are, the more nearly at equal standard deviations.
 */
export function markBetween(t: number, model: ModelSmile | null, neighbours: readonly Neighbour[]): MarkedSmile {
  const shaped = model !== null && neighbours.every(({ smile }) => smile.model !== null);
  const modelVariance = (smile: ModelSmile | null, years: number, k: number): number =>
    years * (shaped && smile ? smile.vol(k) ** 2 : 1);
  const sum = (term: (neighbour: Neighbour) => number): number =>
    neighbours.reduce((total, neighbour) => total + term(neighbour), 0);
  const totalVolAt = (k: number, stretch: (smile: MarkedSmile) => number): number => {
    const market = sum(({ smile, marketShare }) => marketShare * smile.totalVol(k * stretch(smile)) ** 2);
    const own = sum(
      ({ smile, calendarShare }) => calendarShare * modelVariance(smile.model, smile.t, k * stretch(smile)),
    );
    return Math.sqrt((market / own) * modelVariance(model, t, k));
  };

  const width = totalVolAt(0, () => 1);
  const [near, far] = neighbours.map(({ smile }) => smile.width);
  const power = far === undefined ? 1 : 1 - Math.min(near / far, 1);
  const stretch = (smile: MarkedSmile): number => (smile.width / width) ** power;
  const lowest = sum(({ smile, calendarShare }) => (calendarShare * smile.lowest) / stretch(smile));
  const highest = sum(({ smile, calendarShare }) => (calendarShare * smile.highest) / stretch(smile));
  const curve = arbitrageFreeCurve({ totalVol: (k) => totalVolAt(k, stretch), width, lowest, highest });
  const spread = (k: number): number | null =>
    sum(({ smile, calendarShare }) => calendarShare * (smile.spread(k * stretch(smile)) ?? NaN)) || null;
  return { t, model, curve, totalVol: totalVolOn(curve), width, lowest, highest, spread };
}
