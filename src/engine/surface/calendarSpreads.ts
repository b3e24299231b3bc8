/**
 * Quotes that contradict each other across expiries. Per unit of the discounted forward, an SPX option is worth no less
 * than an earlier one at the same K/F (Gatheral and Jacquier, 2014, lemma 2.1). VIX options have no such bound.
 */
import { expiryName } from '../market/remarks';
import { hasSpread, hasVol, volSpread } from '../market/smile';
import type { Expiry, OptionType, Quote } from '../market/types';
import { priceOfVol } from '../market/vols';
import { intrinsicValue } from '../math/black';
import { chord } from '../math/convexHull';
import { normalCdf } from '../math/normal';
import { forwardDoubt } from './quotedSmile';

/** An expiry, and those of its options that are to be compared. */
export interface ComparedQuotes {
  readonly expiry: Expiry;
  readonly quotes: readonly Quote[];
}

/** A bid above what a later expiry's asks allow. The later quote is the nearest of those asks. */
export interface CalendarConflict {
  readonly earlier: { readonly expiry: Expiry; readonly quote: Quote };
  readonly later: { readonly expiry: Expiry; readonly quote: Quote };
  /** By how much, per unit forward. */
  readonly excess: number;
}

/** About one tick, over the forward. */
const TICK = 1e-5;

/** A quote at x = K/F, as an undiscounted put per unit forward, widened by the doubt in that forward. */
interface UnitQuote {
  readonly quote: Quote;
  readonly x: number;
  readonly bid: number;
  readonly ask: number;
}

function unitQuotes({ expiry, quotes }: ComparedQuotes): UnitQuote[] {
  const { t, forward, discount } = expiry;
  const units = quotes.map((quote) => {
    const [type, strike] = [quote.type as OptionType, quote.raw.strike ?? 0];
    const x = strike / forward;
    const [bid, ask] =
      hasVol(quote) && !hasSpread(quote)
        ? [-0.5, 0.5].map((side) => priceOfVol(expiry, type, strike, quote.iv + side * volSpread(quote)))
        : [quote.bid ?? 0, quote.ask ?? Infinity];
    const delta =
      quote.iv === null ? 0 : normalCdf(((type === 'C' ? -1 : 1) * Math.log(x)) / (quote.iv * Math.sqrt(t)));
    const [parity, doubt] = [type === 'C' ? x - 1 : 0, TICK / 2 + delta * forwardDoubt(expiry)];
    return { quote, x, bid: bid / discount / forward + parity - doubt, ask: ask / discount / forward + parity + doubt };
  });
  return units.sort((left, right) => left.x - right.x);
}

/** The most that a put at x is worth, given the asks around it: puts are convex, and calls fall with the strike. */
function boundAt(below: UnitQuote | undefined, above: UnitQuote | undefined, x: number): number {
  if (above) return chord(below?.x ?? 0, below?.ask ?? 0, above.x, above.ask, x);
  return below ? below.ask + intrinsicValue('P', below.x, x) : Infinity;
}

/** @param chains of SPX, in rising order of t */
export function calendarConflicts(chains: readonly ComparedQuotes[]): CalendarConflict[] {
  const units = chains.map(unitQuotes);
  const conflicts: CalendarConflict[] = [];
  units.forEach((asks, late) => {
    for (let early = 0; chains[early].expiry.t < chains[late].expiry.t; early++) {
      let next = 0;
      for (const { quote, x, bid } of units[early]) {
        while (next < asks.length && asks[next].x <= x) next++;
        const below = next > 0 ? asks[next - 1] : undefined;
        const above = asks.at(next);
        const excess = bid - boundAt(below, above, x);
        const nearest = below && (!above || x - below.x < above.x - x) ? below : above;
        if (!(excess > 0 && nearest)) continue;
        const later = { expiry: chains[late].expiry, quote: nearest.quote };
        conflicts.push({ earlier: { expiry: chains[early].expiry, quote }, later, excess });
      }
    }
  });
  return conflicts;
}

/** `SPXW 2026-09-18 7000 P`. */
export function optionName(expiry: Expiry, { raw, type }: Quote): string {
  return `${expiryName(expiry)} ${Number(raw.strike?.toPrecision(7))} ${type}`;
}

/** `SPXW 2026-09-18 7000 P is bid at 182, above what SPXW 2026-10-16 7000 P, offered at 148, allows`. */
export function describeConflict({ earlier, later }: CalendarConflict): string {
  const level = (quote: Quote, side: 'bid' | 'ask', verb: string): string =>
    `${quote[side] ? verb : 'priced'} at ${Number((quote[side] || quote.mid)?.toPrecision(5))}`;
  return (
    `${optionName(earlier.expiry, earlier.quote)} is ${level(earlier.quote, 'bid', 'bid')}, above what ` +
    `${optionName(later.expiry, later.quote)}, ${level(later.quote, 'ask', 'offered')}, allows`
  );
}
