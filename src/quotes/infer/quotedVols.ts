import { groupBy } from '../../engine/groupBy';
import type { RawQuote } from '../../engine/market/types';
import { cellAt, hasField } from '../apply/entries';
import { hasPercentSign, rangeOf } from '../numbers';
import { priceOf, smilesOf } from '../smiles';
import { isMissingOrZero } from '../values/text';
import { note, warn, type Observation, type TableContext } from './tableContext';
import type { Preview } from './types';

const HIGHEST_VOL = 15;
/** Across one expiry, prices soon span a wider range than this, and vols seldom do. */
const WIDEST_SMILE = 6;
/** Prices that span no more than that are near the money or in it, and change by about this much a point of strike. */
const PRICE_SLOPES = [0.1, 1.1] as const;
const MOST_SMILES = 0.75;

const valueOf = (quote: RawQuote): number => priceOf(quote) ?? 0;

function holdsForMost(quotes: readonly RawQuote[], test: (smile: readonly RawQuote[]) => boolean): boolean {
  const smiles = [...groupBy(quotes, ({ type, source }) => type ?? source.column).values()]
    .flatMap(smilesOf)
    .filter((smile) => smile.length > 2);
  return smiles.length > 0 && smiles.filter(test).length >= MOST_SMILES * smiles.length;
}

/** Small, and dearest far from the forward, where they are below intrinsic value. */
function cannotBePrices(smile: readonly RawQuote[]): boolean {
  const dearest = smile.reduce((chosen, quote) => (valueOf(quote) > valueOf(chosen) ? quote : chosen));
  const [value, { forward, strike }] = [valueOf(dearest), dearest];
  const isAcross =
    forward !== null && (smile[0].strike ?? 0) < forward && (smile[smile.length - 1].strike ?? 0) > forward;
  return isAcross && value < HIGHEST_VOL && value < Math.abs((strike ?? 0) - forward) / 2;
}

/** SPX put vols do not rise all the way with the strike, nor do VIX call vols fall, as their prices do. */
function slopesOnlyAsPrices(smile: readonly RawQuote[]): boolean {
  const [{ market, type }] = smile;
  const [otherType, sign] = market === 'VIX' ? ['P', -1] : ['C', 1];
  const steps = smile.slice(1).map((quote, at) => sign * (valueOf(quote) - valueOf(smile[at])));
  return type !== otherType && steps.every((step) => step >= 0) && steps.some((step) => step > 0);
}

function looksLikeVols(smile: readonly RawQuote[]): boolean {
  if (slopesOnlyAsPrices(smile)) return false;
  const values = smile.map(valueOf);
  const [least, most] = rangeOf(values);
  const slope = (most - least) / ((smile[smile.length - 1].strike ?? 0) - (smile[0].strike ?? 0));
  return most <= WIDEST_SMILE * least && (slope < PRICE_SLOPES[0] || slope > PRICE_SLOPES[1]);
}

/** A desk may quote in vols under a plain `Bid` and `Ask`. */
export function arePricesVols(context: TableContext, seen: readonly Observation[], preview: Preview): boolean {
  const [{ group, section }] = seen;
  const field = hasField(group, 'ask') ? 'ask' : 'price';
  const column = group.columns[field];
  if (context.table.region.shape !== 'list' || !column || column.by === 'option') return false;
  if (hasField(group, 'bidIv', 'askIv') || (hasField(group, 'iv') && !hasField(group, 'bid'))) return false;

  const isUntyped = !section.said.type && !group.likelyType && seen.every(({ contract }) => contract.type === null);
  if (isUntyped && holdsForMost(preview(seen), cannotBePrices)) {
    note(context, 'Bids and asks are read as vols, since they cannot be prices.', 'columns');
    return true;
  }
  const isPercentOrBlank = (each: Observation): boolean =>
    hasPercentSign(cellAt(each, field)) || isMissingOrZero(cellAt(each, field));
  const isCalledVols = section.said.values === 'vols' || column.header.includes('%') || seen.every(isPercentOrBlank);
  if (!isCalledVols || !holdsForMost(preview(seen), looksLikeVols)) return false;
  warn(
    context,
    'Bids and asks are read as vols, by their labels and their shape. If they are prices, say so with columns.',
    'columns',
  );
  return true;
}
