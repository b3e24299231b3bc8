import { readingOf } from '../market/reading';
import { hasSpread, hasVol, logStrikeOf, type VolQuote, volSpread } from '../market/smile';
import type { Expiry, Quote } from '../market/types';
import { type BlackTerms, priceOfVol, volOfPrice } from '../market/vols';
import { median, medianOfGiven } from '../math/median';

/** A vendor's vol may lie this far outside the spread before it is said to disagree: rounding, and a slightly other rate. */
const VOL_TOLERANCE = 0.002;
/** An explanation is sought among this many quotes nearest the money, and needs the second count. */
const WITNESSES = { most: 16, fewest: 3 };
/** An explanation must leave no more than this share of the disagreement. */
const UNEXPLAINED = 0.35;

/** The vol printed beside a row's prices. */
export function vendorVol({ raw }: Quote): number | null {
  if (raw.type === 'F' || readingOf(raw).unit === 'vol') return null;
  return raw.iv || (raw.bidIv && raw.askIv ? (raw.bidIv + raw.askIv) / 2 : null);
}

function disagrees(quote: VolQuote, vol: number): boolean {
  if (!hasSpread(quote)) return Math.abs(vol - quote.iv) > volSpread(quote) / 2 + VOL_TOLERANCE;
  return vol < (quote.bidIv ?? 0) - VOL_TOLERANCE || vol > (quote.askIv ?? Infinity) + VOL_TOLERANCE;
}

/** The forward on which this vol gives the quote's mid, by bisection within a factor of 3 of the true one. */
function forwardBehind(quote: VolQuote, vol: number): number {
  let [low, high] = [quote.forward / 3, quote.forward * 3];
  for (let i = 0; i < 40; i++) {
    const forward = (low + high) / 2;
    const tooDear = priceOfVol({ ...quote, forward }, quote.type, quote.raw.strike, vol) > quote.mid;
    if (tooDear === (quote.type === 'C')) high = forward;
    else low = forward;
  }
  return low;
}

function forwardCause({ market, forward, quotes }: Expiry, theirs: number): string {
  const levels = `${theirs.toFixed(2)}, not on the ${market === 'VIX' ? 'future' : 'forward'} of ${forward.toFixed(2)}`;
  const spot = medianOfGiven(quotes.map(({ raw }) => raw.spot));
  if (spot === null) return `taken on ${levels}${market === 'VIX' ? '; probably on spot VIX' : ''}`;
  return `taken on ${Math.abs(theirs - spot) < Math.abs(theirs - forward) / 2 ? 'spot, about ' : ''}${levels}`;
}

/** Tries one other forward, and one other time, for the whole expiry. `''` if neither accounts for the vendor's vols. */
function causeOfDisagreement(expiry: Expiry, vols: readonly (readonly [VolQuote, number])[]): string {
  const witnesses = [...vols]
    .sort(([left], [right]) => Math.abs(logStrikeOf(left)) - Math.abs(logStrikeOf(right)))
    .slice(0, WITNESSES.most);
  if (witnesses.length < WITNESSES.fewest) return '';
  const misfit = (terms: BlackTerms): number =>
    median(
      witnesses.map(([{ type, raw, mid }, vol]) => Math.abs((volOfPrice(terms, type, raw.strike, mid) ?? 0) - vol)),
    );

  const forward = median(witnesses.map(([quote, vol]) => forwardBehind(quote, vol)));
  const t = expiry.t * median(witnesses.map(([{ iv }, vol]) => (iv / vol) ** 2));
  const [asRead, onForward, onTime] = [expiry, { ...expiry, forward }, { ...expiry, t }].map(misfit);
  if (asRead < VOL_TOLERANCE / 2 || Math.min(onForward, onTime) > UNEXPLAINED * asRead) return '';
  if (onForward < onTime) return forwardCause(expiry, forward);
  return `taken with another day count, t = ${t.toPrecision(3)} for ${expiry.t.toPrecision(3)}`;
}

/** For each quote whose printed vol is not the vol of its price, a few words that say so, and why if that can be told. */
export function vendorVolNotes(expiry: Expiry): Map<Quote, string> {
  const vols = expiry.quotes.filter(hasVol).flatMap((quote) => {
    const vol = vendorVol(quote);
    return vol === null ? [] : [[quote, vol] as const];
  });
  const odd = vols.filter(([quote, vol]) => disagrees(quote, vol));
  const cause = odd.length > 0 ? causeOfDisagreement(expiry, vols) : '';
  const note = `the vendor's vol disagrees with its price${cause && `: it was ${cause}`}`;
  return new Map(odd.map(([quote]) => [quote, note]));
}
