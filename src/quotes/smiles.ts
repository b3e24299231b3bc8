import { groupBy } from '../engine/groupBy';
import type { RawQuote } from '../engine/market/types';

export const TYPE_NAMES = { C: 'calls', P: 'puts' } as const;

export const priceOf = (quote: RawQuote): number | null => quote.ask ?? quote.price ?? quote.bid;

/** The priced quotes of each expiry, in rising order of strike. */
export function smilesOf(quotes: readonly RawQuote[]): RawQuote[][] {
  const priced = quotes.filter((quote) => quote.strike !== null && priceOf(quote) !== null);
  const smiles = groupBy(priced, ({ date, root, expiry, t, market }) => `${date}|${market}|${root}|${expiry}|${t}`);
  return [...smiles.values()].map((smile) => smile.sort((left, right) => (left.strike ?? 0) - (right.strike ?? 0)));
}

/** The sign of each change of price from one strike to the next; NaN where a strike is repeated. */
export function movesOf(quotes: readonly RawQuote[]): number[] {
  const move = (quote: RawQuote, before: RawQuote): number =>
    quote.strike === before.strike ? NaN : Math.sign((priceOf(quote) ?? 0) - (priceOf(before) ?? 0));
  const steps = smilesOf(quotes).flatMap((smile) => smile.slice(1).map((quote, at) => move(quote, smile[at])));
  return steps.filter((step) => step !== 0);
}
