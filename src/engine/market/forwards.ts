import { median, medianOfGiven } from '../math/median';
import { isMonthlyVixExpiry } from './calendar';
import type { Chain, Row } from './chains';
import { forwardAt, type ForwardPoint } from './forwardCurve';
import { forwardOfPair, type CallPutPair, parityForward } from './parity';
import type { RateOf } from './rates';
import { expiryName, listed, type Remarks } from './remarks';
import type { ForwardSource, Market, MarketSettings } from './types';

/** A chain's forward and discount. */
export interface Terms extends ForwardPoint {
  readonly forwardSource: ForwardSource;
  readonly rate: number;
  readonly discount: number;
}

/** A given forward further than this from parity's, relative to it, earns a warning. */
const FORWARD_MISMATCH: Readonly<Record<Market, number>> = { SPX: 1e-3, VIX: 0.025 };
/** A given index level further than this from the one the forwards imply is not this market's. */
const SPOT_MISMATCH = 0.03;
/** Under this share of the forward, a put is taken as worthless. */
const DEEP_STRIKE = 0.65;

const isOption = ({ raw }: Row): boolean => raw.type !== 'F';
const positive = (value: number | null): number | null => (value !== null && value > 0 ? value : null);

/** A future has no root, so it serves both the morning and the afternoon chain of its day. */
const dayOf = ({ expiry, t }: Chain): string | number => expiry ?? t;

function futurePrices(chains: readonly Chain[]): Map<string | number, number> {
  const prices = new Map<string | number, number>();
  for (const chain of chains) {
    for (const row of chain.rows) {
      if (!isOption(row) && row.setAside === '' && row.reading.mid !== null) prices.set(dayOf(chain), row.reading.mid);
    }
  }
  return prices;
}

/** Cboe settles a weekly VIX future that has not traded at a monthly's price, which says nothing of its own week. */
function repeatsMonthly({ market, expiry }: Chain, futures: ReadonlyMap<string | number, number>): boolean {
  if (market !== 'VIX' || expiry === null || isMonthlyVixExpiry(expiry)) return false;
  return [...futures].some(
    ([day, price]) => typeof day === 'string' && isMonthlyVixExpiry(day) && price === futures.get(expiry),
  );
}

function deepCallForward({ rows }: Chain, discount: number): number | null {
  const calls = rows.flatMap(({ raw: { type, strike }, reading: { unit, mid }, setAside }) =>
    type === 'C' && unit === 'price' && strike !== null && mid !== null && setAside === ''
      ? [{ strike, forward: strike + mid / discount }]
      : [],
  );
  const deep = calls.filter(({ strike, forward }) => strike <= DEEP_STRIKE * forward);
  return deep.length > 0 ? median(deep.map(({ forward }) => forward)) : null;
}

function nearestPair(pairs: readonly CallPutPair[], level: number): CallPutPair {
  return pairs.reduce((best, pair) => (Math.abs(pair.strike - level) < Math.abs(best.strike - level) ? pair : best));
}

/** The forwards that chains state themselves: in a column, in a future's row, or by parity. */
function statedTerms(
  chains: readonly Chain[],
  pairs: ReadonlyMap<Chain, readonly CallPutPair[]>,
  rateOf: RateOf,
  { warnings }: Remarks,
): Map<Chain, Terms> {
  const futures = futurePrices(chains);
  const terms = new Map<Chain, Terms>();
  const mismatches: string[] = [];
  for (const chain of chains) {
    const rate = rateOf(chain);
    const discount = Math.exp(-rate * chain.t);
    const chainPairs = pairs.get(chain) ?? [];
    const parity = chainPairs.length > 0 ? positive(parityForward(chainPairs, discount)) : null;
    const given = medianOfGiven(chain.rows.filter(isOption).map(({ raw }) => positive(raw.forward)));
    const future = parity !== null && repeatsMonthly(chain, futures) ? null : (futures.get(dayOf(chain)) ?? null);
    const forward = given ?? future ?? parity;
    if (forward === null) continue;
    const forwardSource = given !== null ? 'given' : future !== null ? 'future' : 'parity';
    terms.set(chain, { t: chain.t, forward, forwardSource, rate, discount });
    if (parity !== null && Math.abs(forward / parity - 1) > FORWARD_MISMATCH[chain.market]) {
      mismatches.push(`${expiryName(chain)} (${forward.toFixed(2)} against ${parity.toFixed(2)})`);
    }
  }
  if (mismatches.length > 0) {
    warnings.push(`The given forward is used, but put-call parity disagrees with it for ${listed(mismatches)}.`);
  }
  return terms;
}

/** A chain with no forward of its own takes the best estimate. Spot VIX is never one, since VIX has no carry. */
function inferredTerms(
  chain: Chain,
  stated: readonly Terms[],
  spot: number | null,
  rate: number,
  dividend: number,
): Terms | null {
  const { t, market } = chain;
  const discount = Math.exp(-rate * t);
  const terms = (forward: number, forwardSource: ForwardSource): Terms => ({
    t,
    forward,
    forwardSource,
    rate,
    discount,
  });
  const surrounded = stated.length > 0 && stated[0].t <= t && t <= stated[stated.length - 1].t;
  const deep = deepCallForward(chain, discount);
  if (market === 'VIX' && deep !== null) return terms(deep, 'deep calls');
  if (surrounded || (market === 'SPX' && stated.length > 0)) {
    return terms(forwardAt(stated, t, rate - dividend), 'other expiries');
  }
  if (market === 'SPX' && spot !== null) return terms(spot * Math.exp((rate - dividend) * t), 'spot');
  return deep === null ? null : terms(deep, 'deep calls');
}

function remarkOnSources(chains: readonly Chain[], terms: ReadonlyMap<Chain, Terms>, remarks: Remarks): void {
  const say = (list: string[], source: ForwardSource | undefined, sentence: (names: string) => string): void => {
    const found = chains.filter((chain) => terms.get(chain)?.forwardSource === source && chain.rows.some(isOption));
    if (found.length > 0) list.push(sentence(listed(found.map(expiryName))));
  };
  const noParity = (names: string): string => `No call and put of one strike give a forward by parity for ${names}`;
  const { notes, warnings } = remarks;
  say(notes, 'future', (names) => `The forward is the future's own price for ${names}.`);
  say(notes, 'other expiries', (names) => `${noParity(names)}, so it is read off the other expiries.`);
  say(
    warnings,
    'spot',
    (names) => `${noParity(names)}, so it is spot grown at rate less dividend. Vols are only as good as those three.`,
  );
  say(warnings, 'deep calls', (names) => `${noParity(names)}, so it is estimated from calls deep in the money.`);
  say(warnings, undefined, (names) => {
    const remedy = chains[0].market === 'SPX' ? 'set spot and rate' : 'add the futures as rows of type F';
    return `${noParity(names)}, so those quotes are dropped. Add both types or a forward column, or ${remedy}.`;
  });
}

/**
 * The forwards of one market, and the level of its index: the given one, or the one that the nearest forwards imply.
 * @param chains of that market, none settled, in rising order of t
 */
export function forwardsOf(
  chains: readonly Chain[],
  pairs: ReadonlyMap<Chain, readonly CallPutPair[]>,
  rateOf: RateOf,
  settings: MarketSettings,
  remarks: Remarks,
): { terms: Map<Chain, Terms>; spot: number | null } {
  const terms = statedTerms(chains, pairs, rateOf, remarks);
  if (chains.length === 0) return { terms, spot: null };
  const isIndex = chains[0].market === 'SPX';
  const dividendOf = ({ rows }: Chain): number =>
    settings.dividend ?? medianOfGiven(rows.map(({ raw }) => raw.dividend ?? null)) ?? 0;
  const impliedSpot = (points: readonly Terms[]): number | null => {
    if (points.length === 0) return null;
    return isIndex ? forwardAt(points, 0, points[0].rate - dividendOf(chains[0])) : points[0].forward;
  };

  const tableSpot = medianOfGiven(chains.flatMap(({ rows }) => rows.map(({ raw }) => positive(raw.spot))));
  let spot = (isIndex ? settings.spot : undefined) ?? tableSpot;
  const implied = impliedSpot([...terms.values()]);
  if (
    isIndex &&
    spot !== null &&
    implied !== null &&
    Math.abs(spot / implied - 1) > SPOT_MISMATCH * (1 + chains[0].t)
  ) {
    remarks.warnings.push(`Spot is given as ${spot}, but the forwards imply ${implied.toFixed(2)}, which is used.`);
    spot = null;
  }

  if (settings.conventions === 'paper') {
    for (const [chain, stated] of terms) {
      if (stated.forwardSource !== 'parity') continue;
      const pair = nearestPair(pairs.get(chain) ?? [], spot ?? implied ?? stated.forward);
      terms.set(chain, { ...stated, forward: positive(forwardOfPair(pair, stated.discount)) ?? stated.forward });
    }
  }

  const stated = [...terms.values()];
  for (const chain of chains) {
    const inferred = terms.has(chain) ? null : inferredTerms(chain, stated, spot, rateOf(chain), dividendOf(chain));
    if (inferred) terms.set(chain, inferred);
  }
  remarkOnSources(chains, terms, remarks);
  return { terms, spot: spot ?? implied ?? impliedSpot([...terms.values()]) };
}
