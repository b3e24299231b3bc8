import { DAYS_PER_YEAR } from '../curves';
import { InputError } from '../errors';
import { isMonthlyExpiry, settlementDate, settlesInMorning, tradingDayOnOrBefore } from './calendar';
import { addDays, dayNumber, WEEKDAY, weekdayOf } from './calendarDates';
import { REASON } from './reasons';
import { expiryName } from './remarks';
import type { Expiry, IsoDate, OptionType, QuoteSet } from './types';

/** One expiry's part in the index. */
export interface VixTerm {
  readonly expiry: IsoDate | null;
  readonly t: number;
  readonly forward: number;
  /** The strike at or just below the forward. */
  readonly k0: number;
  /** The strikes whose options were summed, in rising order. */
  readonly strikes: readonly number[];
  /** Annualised. */
  readonly variance: number;
}

/** Mid prices by strike. `null` is an option that is listed, but has no bid. */
type Mids = Map<number, number | null>;

/** The years that the index looks ahead, and how far from them Cboe's two terms may lie. */
const [HORIZON, MARGIN] = [30 / DAYS_PER_YEAR, 7 / DAYS_PER_YEAR];

function midsOf({ quotes }: Expiry, type: OptionType): Mids {
  const mids: Mids = new Map();
  for (const { raw, type: own, mid, reason } of quotes) {
    const struckOut = reason === REASON.duplicate || reason === REASON.excluded;
    if (own === type && raw.strike !== null && !struckOut && (mid !== null || reason === REASON.noBid)) {
      mids.set(raw.strike, mid);
    }
  }
  return mids;
}

/** By parity at the strike where the call and the put differ least. */
function cboeForward(calls: Mids, puts: Mids, expiry: Expiry): number {
  let [forward, least] = [expiry.forward, Infinity];
  for (const [strike, call] of calls) {
    const put = puts.get(strike);
    if (call && put && Math.abs(call - put) < least) {
      [forward, least] = [strike + (call - put) / expiry.discount, Math.abs(call - put)];
    }
  }
  return forward;
}

/** Options from K0 outwards, skipping any with no bid and stopping at two such in a row. */
function wing(mids: Mids, k0: number, direction: 1 | -1): [strike: number, mid: number][] {
  const outwards = [...mids]
    .filter(([strike]) => direction * (strike - k0) > 0)
    .sort(([a], [b]) => direction * (a - b));
  const stop = outwards.findIndex(([, mid], i) => mid === null && outwards[i + 1]?.[1] === null);
  return outwards.slice(0, stop < 0 ? undefined : stop).flatMap(([strike, mid]) => (mid ? [[strike, mid]] : []));
}

/** σ² = (2/t)·Σ ΔK/K²·Q(K)/discount − (F/K0 − 1)²/t. Null where either wing is missing. */
function termOf(expiry: Expiry): VixTerm | null {
  const { t, discount } = expiry;
  const [calls, puts] = [midsOf(expiry, 'C'), midsOf(expiry, 'P')];
  const forward = cboeForward(calls, puts, expiry);
  const k0 = [...puts, ...calls].reduce((best, [k, mid]) => (mid && k <= forward && k > best ? k : best), 0);
  const [lower, upper] = [wing(puts, k0, -1).reverse(), wing(calls, k0, 1)];
  if (lower.length === 0 || upper.length === 0) return null;

  // A table of vols has one option a strike, and parity supplies the other.
  const parityGap = discount * (forward - k0);
  const put = puts.get(k0) ?? (calls.get(k0) ?? 0) - parityGap;
  const strip = [...lower, [k0, (put + (calls.get(k0) ?? put + parityGap)) / 2], ...upper];
  const strikes = strip.map(([strike]) => strike);
  const sum = strip.reduce((total, [strike, mid], i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, strip.length - 1)];
    return total + (((strikes[after] - strikes[before]) / (after - before)) * mid) / strike ** 2;
  }, 0);
  const variance = ((2 * sum) / discount - (forward / k0 - 1) ** 2) / t;
  return { expiry: expiry.expiry, t, forward, k0, strikes, variance };
}

/** Cboe takes each week's last expiry, and on a monthly one the morning's. */
function isCboeSeries({ expiry, root }: Expiry): boolean {
  if (expiry === null) return true;
  if (isMonthlyExpiry(expiry)) return settlesInMorning(expiry, { underlying: 'SPX', root });
  const friday = addDays(expiry, WEEKDAY.friday - weekdayOf(dayNumber(expiry)));
  return settlementDate(expiry) === tradingDayOnOrBefore(friday);
}

/** The last term up to 30 days and the first after; or the two nearest, if one is within a week of 30 days. */
function chooseTerms(expiries: readonly Expiry[]): VixTerm[] {
  const firstTwo = (candidates: Expiry[]): VixTerm[] => {
    const terms: VixTerm[] = [];
    for (let i = 0; i < candidates.length && terms.length < 2; i++) {
      const term = termOf(candidates[i]);
      if (term && term.t !== terms[0]?.t) terms.push(term);
    }
    return terms;
  };
  const before = firstTwo(expiries.filter(({ t }) => t <= HORIZON).reverse());
  const after = firstTwo(expiries.filter(({ t }) => t > HORIZON));
  if (before.length > 0 && after.length > 0) return [before[0], after[0]];
  const side = [...before, ...after];
  const distance = Math.abs(side[0]?.t - HORIZON);
  if (side.length === 2 && distance <= MARGIN) return side.sort((left, right) => left.t - right.t);
  return distance <= MARGIN / 7 ? side : [];
}

/**
 * VIX by Cboe's method, from the SPX quotes as they were read, whatever
 * the filters kept. Cboe's own terms are used if both are there, and otherwise the nearest on each side of 30 days.
 */
export function marketVix({ expiries }: QuoteSet): { vix: number; terms: VixTerm[] } {
  const spx = expiries.filter(({ market }) => market === 'SPX');
  const official = chooseTerms(spx.filter((one) => isCboeSeries(one) && Math.abs(one.t - HORIZON) < MARGIN));
  const terms = official.length === 2 ? official : chooseTerms(spx);
  if (terms.length === 0) {
    const nearest = [...spx].sort((left, right) => Math.abs(left.t - HORIZON) - Math.abs(right.t - HORIZON));
    const found =
      spx.length === 0 ? 'there are none' : `the nearest are ${nearest.slice(0, 2).map(expiryName).join(' and ')}`;
    throw new InputError(`VIX needs SPX calls and puts with bids, at an expiry on each side of 30 days; ${found}`);
  }
  const [near, next = near] = terms;
  const share = near === next ? 0 : (HORIZON - near.t) / (next.t - near.t);
  const years = near === next ? near.t : HORIZON;
  const variance = ((1 - share) * near.t * near.variance + share * next.t * next.variance) / years;
  if (!(variance > 0)) throw new InputError(`the SPX quotes give a 30-day variance of ${variance}; it must be above 0`);
  return { vix: 100 * Math.sqrt(variance), terms };
}
