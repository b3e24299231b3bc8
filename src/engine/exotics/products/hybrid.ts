import { InputError, unlessInaccurate } from '../../errors';
import { vixSlice } from '../../methods/slices';
import type { IndexPath } from '../indexPath';
import { quantileOf } from '../instruments';
import { modelTimes } from '../modelTimes';
import { defineProduct } from '../product';
import { sideOf, todayAnd } from '../terms';
import type { Underlying } from '../underlying';

/** A chance too small to tell from none. */
const NEGLIGIBLE = 1e-7;

function chanceAbove(underlying: Underlying, t: number, level: number): number {
  const slice = underlying.vixSlice(t);
  return level > 0 ? slice.above(Math.log(level / slice.forward)) : 1;
}

/**
 * The level that the model's VIX passes as often as the marks' VIX passes this one. The model then says only how VIX and
 * SPX move together, and need not be able to reach the level itself.
 */
function levelInModel(underlying: Underlying, t: number, level: number): number {
  const chance = chanceAbove(underlying, t, level);
  if (chance < NEGLIGIBLE) return Infinity;
  if (chance > 1 - NEGLIGIBLE) return 0;
  const slice = vixSlice(underlying.model, modelTimes(underlying, [0, t])[1]);
  return slice.forward * Math.exp(quantileOf(slice, 1 - chance, 30));
}

export const HYBRID = defineProduct({
  name: 'hybrid',
  summary: 'the SPX option, if VIX at `t` is above `vixAbove`, or under `vixBelow`',
  required: ['type', 'strike'],
  optional: ['vixAbove', 'vixBelow'],
  contract({ t, type, strike, vixAbove, vixBelow }, underlying) {
    const given = vixAbove ?? vixBelow;
    if (given === undefined) throw new InputError('vixAbove or vixBelow is missing from the terms of hybrid');
    if (vixAbove !== undefined && vixBelow !== undefined)
      throw new InputError('vixAbove and vixBelow are both given; hybrid takes one');
    const { discount } = underlying.carry(t);
    const level = underlying.marks && t > 0 ? levelInModel(underlying, t, given) : given;
    const isAbove = (path: IndexPath): boolean => path.vix(path.last) >= level;
    return {
      dates: todayAnd(t),
      isConditional: true,
      strikes: [strike],
      notional: underlying.spot,
      value: (path) =>
        isAbove(path) === (vixAbove !== undefined) ? discount * path.option(path.last, sideOf(type), strike) : 0,
      instruments() {
        const chance = unlessInaccurate(() => chanceAbove(underlying, t, given));
        if (chance === null) return [];
        // The digital is on the rarer side, so that it is left out where few paths are there.
        const paysAbove = chance < 0.5;
        return [
          { payoff: (path) => Number(isAbove(path) === paysAbove), mean: Math.min(chance, 1 - chance), slack: 0 },
        ];
      },
    };
  },
});
