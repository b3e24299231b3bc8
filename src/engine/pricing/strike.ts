import { AccuracyError, InputError } from '../errors';
import { inverseNormalCdf } from '../math/normal';
import type { Slice } from '../slice';
import { checkUnexpired } from './checks';

/** A strike in points, as a multiple of spot or of the forward, or by its Black delta, which is negative for a put. */
export type DeskStrike =
  number | { readonly ratio: number; readonly of: 'spot' | 'forward' } | { readonly delta: number };

/** One expiry, t years away. `spot` is what delta is taken to: the index for SPX, and the future itself for VIX. */
export interface ExpiryTerms {
  readonly spot: number;
  readonly forward: number;
  readonly discount: number;
  readonly t: number;
}

const MAX_ITERATIONS = 100;

/**
 * The strike at which Black's delta to spot, at the smile's own vol there, is `delta`; a negative one means a put.
 * On a smile free of arbitrage d₁ falls as the strike rises (Fukasawa, 2012), so there is one root. It is found by the
 * secant method inside a bracket.
 */
export function solveStrike({ spot, forward, discount, t }: ExpiryTerms, sliceOf: () => Slice, delta: number): number {
  checkUnexpired(t, 'a strike by delta');
  const largest = (discount * forward) / spot;
  if (!(delta !== 0 && Math.abs(delta) < largest)) {
    const bound = Number(largest.toPrecision(6));
    throw new InputError(`delta is ${delta}; it must be a decimal between -${bound} and ${bound} (0.25), and not 0`);
  }
  const slice = sliceOf();
  const wanted = Math.sign(delta) * inverseNormalCdf(Math.abs(delta) / largest);
  const atTheMoney = slice.totalVol(0);
  if (atTheMoney === 0) throw new InputError(`delta is ${delta}, which no strike has in a model with no variance`);

  let [low, high] = [-Infinity, Infinity];
  let [previous, previousMiss] = [0, atTheMoney / 2 - wanted];
  let k = atTheMoney * Math.max(-1, Math.min(1, previousMiss));
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    if (previousMiss > 0) low = previous;
    else high = previous;
    const totalVol = slice.totalVol(k);
    const miss = totalVol / 2 - k / totalVol - wanted;
    if (Math.abs(miss) < 1e-11 || Math.abs(k - previous) < 1e-13 * totalVol) return forward * Math.exp(k);
    const secant = k - (miss * (k - previous)) / (miss - previousMiss);
    // An open side is approached no faster than by doubling, so that no trial strays where vols cannot be found.
    const reach = Math.abs(k) + totalVol;
    const [from, to] = miss > 0 ? [k, Math.min(high, k + reach)] : [Math.max(low, k - reach), k];
    [previous, previousMiss] = [k, miss];
    k = secant > from && secant < to ? secant : (from + to) / 2;
  }
  throw new AccuracyError(`no strike with a delta of ${delta} was found`);
}
