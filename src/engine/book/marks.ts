import { outOfTheMoneyType } from '../market/vols';
import { intrinsicValue } from '../math/black';
import { modelOption, type ModelOption } from '../surface/modelSmile';
import type { BookMarket } from './bookMarket';
import { Option } from './instruments';
import { type Position, termsOf } from './positions';
import type { Mark } from './types';
import { VarianceSwap } from './varianceSwap';

/** Whether an option is priced as the model's own cells price it: with no marks, and no rule that moves its smile. */
export function followsModel({ expiry }: Position, { isMarket, ssr, days }: BookMarket): boolean {
  return !expiry.marks && !isMarket && ssr === 0 && days === 0;
}

/** What the model makes of a position, with its distribution scaled to a mean of `forward` before any move. */
export function modelMark(position: Position, market: BookMarket, forward: number): ModelOption {
  const { instrument, expiry } = position;
  const terms = termsOf(position, market.moveOf(expiry), market.days);
  const mean = forward === expiry.carry.forward ? terms.forward : (terms.forward * forward) / expiry.carry.forward;
  if (instrument instanceof VarianceSwap) {
    const iv = instrument.fairVol(market.model);
    return { price: instrument.price(terms, iv), iv };
  }
  if (!(instrument instanceof Option)) return { price: mean, iv: null };
  const { type, strike } = instrument;
  if (terms.t === 0) return { price: intrinsicValue(type, mean, strike), iv: null };
  return modelOption(market.model, { ...terms, market: expiry.market }, mean, type, strike);
}

export function markOf(position: Position, market: BookMarket): Mark {
  const { instrument, expiry } = position;
  const { marks, carry } = expiry;
  const move = market.moveOf(expiry);
  const terms = termsOf(position, move, market.days);
  const { t, forward, discount } = terms;
  const isOption = instrument instanceof Option;
  if (isOption && t > 0 && followsModel(position, market)) {
    return { t, forward, ...modelMark(position, market, carry.forward), spread: null, basis: 'model' };
  }
  const vol = instrument.vol(move, market.ssr);
  const mark = { t, forward, price: instrument.price(terms, vol), iv: t > 0 && vol > 0 ? vol : null, spread: null };
  if (t === 0) return { ...mark, basis: market.days > 0 ? 'settled' : carry.basis };
  if (!isOption)
    return { ...mark, basis: instrument instanceof VarianceSwap ? (marks?.basis(0) ?? 'model') : carry.basis };
  const k = instrument.placeOnSmile(move, market.ssr);
  // The marks hold the spreads of options out of the money. One in the money is no tighter than one at it.
  const isInTheMoney = instrument.type !== outOfTheMoneyType(instrument.strike, forward);
  const spread = Math.max(marks?.spread(k) ?? 0, (isInTheMoney && marks?.spread(0)) || 0) || null;
  return { ...mark, spread: spread && discount * forward * spread, basis: marks?.basis(k) ?? 'model' };
}
