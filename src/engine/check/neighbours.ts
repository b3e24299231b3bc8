import { REASON } from '../market/reasons';
import { hasSpread, hasVol, logStrikeOf, midNoise, smilePosition, volSpread } from '../market/smile';
import type { Expiry, OptionType, Quote } from '../market/types';
import { priceOfVol } from '../market/vols';
import { logMoneyness } from '../math/black';
import { forwardDoubt, LEAST_SUSPECT_VOL, type QuotedSmile } from '../surface/quotedSmile';

/** What a quote's neighbours say of it, without it. */
export interface NeighbourView {
  readonly iv: number;
  readonly price: number;
  readonly suspect: boolean;
}

/** A quote is suspect only if it is off by more than its own spread, and this many standard deviations. */
const SUSPECT_DEVIATIONS = 3;
/** Fewer neighbours than this cannot tell a bad quote from a bend in the smile. */
const FEWEST_NEIGHBOURS = 3;
/** Beyond the quoted strikes the neighbours speak only this far, along `smilePosition`. */
const FARTHEST_REACH = 0.5;

/** Judges the options of one expiry against its smile. The judge gives null where there are no neighbours to ask. */
export function neighbourJudge(
  expiry: Expiry,
  { quotes, width, baseVol, curve }: QuotedSmile,
): (quote: Quote, type: OptionType, strike: number) => NeighbourView | null {
  const indices = new Map<Quote, number>(quotes.map((quote, i) => [quote, i]));
  const [lowest, highest] = [quotes[0], quotes[quotes.length - 1]].map((end) => smilePosition(logStrikeOf(end), width));

  return (quote, type, strike) => {
    const index = indices.get(quote);
    if (quotes.length - (index === undefined ? 0 : 1) < FEWEST_NEIGHBOURS) return null;
    const k = logMoneyness(expiry.forward, strike);
    const position = smilePosition(k, width);
    const inTheMoney = type === 'C' ? k < 0 : k > 0;
    const beyond = position < lowest - FARTHEST_REACH || position > highest + FARTHEST_REACH;
    if (beyond && !inTheMoney) return null;

    // Far out, an option in the money is still worth its intrinsic value, and at most the last quoted time value more.
    const held = beyond ? Math.min(Math.max(position, lowest), highest) : position;
    const { value, deviation } = index === undefined ? curve.at(held) : curve.without(index);
    const iv = baseVol(k) * Math.exp(value);
    const priceAt = (vol: number): number => priceOfVol(expiry, type, strike, Math.max(vol, 0));
    const doubt = (noise: number): number =>
      Math.max(LEAST_SUSPECT_VOL, SUSPECT_DEVIATIONS * curve.scatter * iv * Math.hypot(deviation, noise));

    const view = { iv, price: priceAt(iv) };
    if (hasVol(quote) && !inTheMoney) {
      const limit = Math.max(volSpread(quote), doubt(midNoise(quote)));
      return { ...view, suspect: Math.abs(iv * Math.log(quote.iv / iv)) > limit };
    }
    const slack =
      (inTheMoney ? expiry.forward * forwardDoubt(expiry) : 0) + (hasSpread(quote) ? (quote.ask - quote.bid) / 2 : 0);
    const edge = quotes[position < lowest ? 0 : quotes.length - 1];
    const least = priceAt(beyond ? 0 : iv - doubt(0));
    const most = beyond ? least + (edge.ask ?? edge.mid) : priceAt(iv + doubt(0));
    const [bid, ask] = [quote.bid || quote.mid || 0, quote.ask || quote.mid || Infinity];
    const allowance = inTheMoney || quote.reason !== REASON.noBid ? slack : ask;
    return { ...view, suspect: bid > most + allowance || ask < least - allowance };
  };
}
