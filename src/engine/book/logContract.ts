import { logStrikeAt } from '../market/smile';
import { outOfTheMoneyPrice } from '../math/black';

/** Midpoints along `smilePosition`, out to 55 standard deviations below the forward and 20 above it. */
const STEP = 0.125;
const POSITIONS = Array.from({ length: 14 / STEP }, (_, i) => -8 + (i + 0.5) * STEP);
const FARTHEST_LOG_STRIKE = 5;

/**
 * The total variance of the log contract on a smile, 2∫ q(k)·e^(−k) dk, where q is Black's out-of-the-money price per unit
 * forward (Carr and Madan, 1998). The nodes stay put as the smile changes, so the ratio of two values is smooth, and far
 * more exact than either.
 * @param volAt Black's vol at k = ln(K/F)
 * @param width about vol·√t at the money
 */
export function logContractVariance(volAt: (k: number) => number, t: number, width: number): number {
  return POSITIONS.reduce((sum, position) => {
    const k = logStrikeAt(position, width);
    const totalVol = Math.abs(k) < FARTHEST_LOG_STRIKE ? volAt(k) * Math.sqrt(t) : 0;
    const price = totalVol > 0 ? outOfTheMoneyPrice(k, totalVol) : 0;
    return sum + 2 * price * Math.exp(-k) * width * Math.cosh(position / 2) * STEP;
  }, 0);
}
