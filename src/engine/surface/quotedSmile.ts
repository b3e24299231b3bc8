import { REASON } from '../market/reasons';
import { atTheMoneyTotalVol, hasVol, residualCurve, type VolQuote } from '../market/smile';
import type { Expiry, ForwardSource, Quote } from '../market/types';
import { outOfTheMoneyType } from '../market/vols';
import type { RobustCurve } from '../math/robustCurve';

/** One expiry's quotes, smoothed: vol = baseVol(k)·exp(curve at the `smilePosition` of k). */
export interface QuotedSmile {
  /** The best quote of each strike, in rising order. One for each of the curve's points. */
  readonly quotes: readonly VolQuote[];
  /** Vol·√t at the money. */
  readonly width: number;
  readonly baseVol: (k: number) => number;
  readonly curve: RobustCurve;
}

/** Dropped for where they lie, and not for any fault of their own. */
const SOUND_REASONS: ReadonlySet<string> = new Set(['', REASON.expiryRange, REASON.strikeRange, REASON.noVolume]);
/** An option in the money stands in for a missing one only while this share of its price is time value. */
const LEAST_TIME_VALUE = 0.1;
/** Under this many quotes the gaps between them need the model's shape, and they are too few to vote it out. */
const FEWEST_TO_OUTVOTE = 6;
/** No quote is suspect that lies within this much vol of its neighbours' smile. */
export const LEAST_SUSPECT_VOL = 0.005;
const FORWARD_DOUBT = { SPX: 2e-4, VIX: 5e-3, estimated: 1e-2 };
const STATED_SOURCES: readonly ForwardSource[] = ['given', 'future', 'parity'];

/** How far off an expiry's forward may be, relative to it. */
export function forwardDoubt({ market, forwardSource }: Expiry): number {
  return FORWARD_DOUBT[STATED_SOURCES.includes(forwardSource) ? market : 'estimated'];
}

/** The best quote of each strike, in rising order, whatever the range kept for a fit. */
export function soundQuotes({ quotes, forward, discount }: Expiry): VolQuote[] {
  const withVols = quotes.filter(hasVol);
  const standIns = withVols.filter(
    ({ reason, raw, mid }) =>
      reason === REASON.inTheMoney && discount * Math.abs(forward - raw.strike) < (1 - LEAST_TIME_VALUE) * mid,
  );
  const sound = withVols.filter(({ reason }) => SOUND_REASONS.has(reason));
  const byStrike = new Map([...standIns, ...sound].map((quote) => [quote.raw.strike, quote]));
  return [...byStrike.values()].sort((left, right) => left.raw.strike - right.raw.strike);
}

/** The options out of the money that are offered, and not bid for. */
export function unbidQuotes({ quotes, forward }: Expiry): Quote[] {
  return quotes.filter(
    ({ raw: { strike }, type, ask, reason }) =>
      reason === REASON.noBid && strike !== null && ask && type === outOfTheMoneyType(strike, forward),
  );
}

/**
 * Smooths the quotes' residuals from a shape, such as the model's vols, at equal K/F. Where that is so unlike the market
 * that its residuals are rougher than the smile itself, the smile is smoothed as it stands.
 * @param quotes the expiry's `soundQuotes`, at least one
 */
export function quotedSmile(
  expiry: Expiry,
  quotes: readonly VolQuote[],
  shape: ((k: number) => number) | null,
): QuotedSmile {
  const width = atTheMoneyTotalVol(quotes);
  const smoothed = (baseVol: (k: number) => number): QuotedSmile => ({
    quotes,
    width,
    baseVol,
    curve: residualCurve(quotes, width, baseVol),
  });
  const shaped = shape && smoothed(shape);
  if (shaped && quotes.length < FEWEST_TO_OUTVOTE) return shaped;
  const bare = smoothed(() => width / Math.sqrt(expiry.t));
  return shaped && shaped.curve.cost <= bare.curve.cost ? shaped : bare;
}
