import { compareCodes } from '../compareCodes';
import { groupBy } from '../groupBy';
import { POINT } from '../greeks/black';
import { volOfPrice } from '../market/vols';
import { logMoneyness, totalVega } from '../math/black';
import type { BookMarket } from './bookMarket';
import { FUTURE, Option } from './instruments';
import { type Position, termsOf } from './positions';
import type { ExpiryBias, Mark, Trade, Verification } from './types';

/** A position's given price, or else its given vol, against its mark; null if it has neither. */
export function verify(position: Position, market: BookMarket, mark: Mark, tolerance?: number): Verification | null {
  const { trade, instrument, size } = position;
  const terms = termsOf(position, market.moveOf(position.expiry), market.days);
  const isOption = instrument instanceof Option;
  // A swap is quoted by its vol, in points.
  const price = trade.type === 'V' ? null : trade.price;
  const quotedVol = trade.type === 'V' && trade.price !== null ? trade.price * POINT : trade.iv;
  const statedIv = price === null && instrument !== FUTURE ? (quotedVol ?? null) : null;
  const given = price ?? (statedIv === null ? null : instrument.price(terms, statedIv));
  if (given === null) return null;
  const givenIv =
    statedIv ?? (isOption && terms.t > 0 ? volOfPrice(terms, instrument.type, instrument.strike, given) : null);
  const gap = given - mark.price;
  const volGap = givenIv === null || mark.iv === null ? null : givenIv - mark.iv;
  const spreadGap = mark.spread ? gap / mark.spread : null;

  // A price with no vol lies under the intrinsic value or over the upper bound. The tolerance then spans prices.
  const inTolerances = (allowed: number, iv: number): number =>
    volGap === null ? gap / (instrument.price(terms, iv + allowed) - mark.price) : volGap / allowed;
  const miss =
    tolerance !== undefined && mark.iv !== null ? inTolerances(tolerance, mark.iv) : spreadGap && 2 * spreadGap;
  const verdict = miss === null ? null : miss > 1 ? 'high' : miss < -1 ? 'low' : 'inside';
  return { given, givenIv, gap, volGap, spreadGap, dollarGap: gap * size, verdict };
}

/** One verified option, and its undiscounted vega in points of the index. */
export interface VerifiedOption {
  readonly trade: Trade;
  readonly t: number;
  readonly verification: Verification;
  readonly vega: number;
}

/** Nothing for a position that is no option. */
export function verifiedOption(position: Position, mark: Mark, verification: Verification | null): VerifiedOption[] {
  const { trade, instrument, scale } = position;
  if (!verification || !(instrument instanceof Option)) return [];
  const { t, forward, iv } = mark;
  const unitVega = iv ? totalVega(logMoneyness(forward, instrument.strike), iv * Math.sqrt(t)) * Math.sqrt(t) : 0;
  return [{ trade, t, verification, vega: (unitVega * forward) / scale }];
}

/** Vols are averaged by vega, since a tick on a far option, or on one deep in the money, is many vol points. */
export function meanGap(group: readonly VerifiedOption[], field: 'gap' | 'volGap' | 'spreadGap'): number | null {
  let [sum, weights] = [0, 0];
  for (const { verification, vega } of group) {
    const [value, weight] = [verification[field], field === 'volGap' ? vega : 1];
    if (value === null) continue;
    sum += weight * value;
    weights += weight;
  }
  return weights > 0 ? sum / weights : null;
}

export function biasesOf(verified: readonly VerifiedOption[]): ExpiryBias[] {
  return [...groupBy(verified, ({ trade, t }) => `${trade.market} ${t}`).values()]
    .map((group) => {
      const { trade, t } = group[0];
      return {
        market: trade.market,
        root: trade.root,
        expiry: trade.expiry,
        t,
        count: group.length,
        volGap: meanGap(group, 'volGap'),
        gap: meanGap(group, 'gap') ?? 0,
        spreadGap: meanGap(group, 'spreadGap'),
        dollarGap: group.reduce((sum, { verification }) => sum + verification.dollarGap, 0),
      };
    })
    .sort((left, right) => compareCodes(left.market, right.market) || left.t - right.t);
}
