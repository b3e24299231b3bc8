/** Vols that a grid places by delta or moneyness get their strikes once their expiry has a forward. */
import { inverseNormalCdf } from '../math/normal';
import type { RawQuote } from './types';
import type { BlackTerms } from './vols';

export function hasRelativeStrike({ strike, delta, moneyness }: RawQuote): boolean {
  return strike === null && (delta !== undefined || moneyness !== undefined);
}

/**
 * The strike in points, or null if none has that delta. Black's delta is ±(discount·F/S)·Φ(±d₁), with
 * d₁ = s/2 − ln(K/F)/s for s = vol·√t, so K = F·exp(s²/2 − s·d₁).
 * @param spot the index level, which moneyness and delta are taken to. For VIX options it is the future
 */
export function absoluteStrike(
  { delta, moneyness }: RawQuote,
  vol: number | null,
  { t, forward, discount }: BlackTerms,
  spot: number,
): number | null {
  if (moneyness) return moneyness.ratio * (moneyness.of === 'spot' ? spot : forward);
  const chance = (Math.abs(delta ?? 0) * spot) / (discount * forward);
  if (!delta || vol === null || chance >= 1) return null;
  const totalVol = vol * Math.sqrt(t);
  return forward * Math.exp(totalVol * (totalVol / 2 - Math.sign(delta) * inverseNormalCdf(chance)));
}
