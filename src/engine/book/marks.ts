import { intrinsicValue, logMoneyness } from '../math/black';
import type { Model } from '../models/types';
import { modelOption } from '../surface/modelSmile';
import type { Position } from './positions';
import type { Basis } from './types';

/** One unit of a position, in points. */
export interface Mark {
  readonly price: number;
  readonly iv: number | null;
  readonly modelPrice: number;
  readonly modelIv: number | null;
  readonly basis: Basis;
  /** The market's bid-ask spread there, as a present value. */
  readonly spread: number | null;
}

/** A strike this close in ln K to the last quoted one is that strike. */
const SAME_STRIKE = 1e-9;

export function markOf(model: Model, { option, setting }: Position): Mark {
  const { t, forward, modelForward, discount, forwardBasis } = setting;
  if (!option)
    return { price: forward, iv: null, modelPrice: modelForward, modelIv: null, basis: forwardBasis, spread: null };
  const { type, strike } = option;
  const intrinsic = intrinsicValue(type, forward, strike);
  if (t === 0) {
    const modelPrice = intrinsicValue(type, modelForward, strike);
    return { price: intrinsic, iv: null, modelPrice, modelIv: null, basis: forwardBasis, spread: null };
  }

  const raw = modelOption(model, setting, modelForward, type, strike);
  const both = { modelPrice: raw.price, modelIv: raw.iv };
  const marks = setting.marks();
  if (!marks) {
    const onForward = forward === modelForward ? raw : modelOption(model, setting, forward, type, strike);
    return { ...both, ...onForward, basis: 'model', spread: null };
  }
  const { curve, totalVol, lowest, highest, spread } = marks.smile;
  const k = logMoneyness(forward, strike);
  const unitSpread = spread(k);
  return {
    ...both,
    price: discount * (intrinsic + forward * curve(strike / forward).value),
    iv: totalVol(k) / Math.sqrt(t),
    basis: k < lowest - SAME_STRIKE || k > highest + SAME_STRIKE ? 'extrapolated' : marks.basis,
    spread: unitSpread === null ? null : discount * forward * unitSpread,
  };
}
