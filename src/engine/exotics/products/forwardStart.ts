import { InputError } from '../../errors';
import { defineProduct } from '../product';
import { sideOf, todayAnd } from '../terms';

export const FORWARD_START = defineProduct({
  name: 'forward_start',
  summary: 'the option struck at `moneyness` times the index at `start`',
  required: ['type', 'start', 'moneyness'],
  optional: [],
  contract({ t, type, start, moneyness }, underlying) {
    if (start > 0 && start >= t) throw new InputError(`start is ${start}; it must come before t, which is ${t}`);
    const { forward, discount } = underlying.carry(t);
    const side = sideOf(type);
    const struck = start > 0 ? 1 : 0;
    return {
      dates: start > 0 ? [0, start, t] : todayAnd(t),
      isConditional: true,
      strikes: start > 0 ? [] : [moneyness * underlying.spot],
      notional: underlying.spot,
      value: (path) => discount * path.option(path.last, side, moneyness * path.spot(struck)),
      byTransform(transform) {
        const option = transform(
          [
            { weight: 0, scaling: 1 },
            { weight: 1, scaling: 0 },
          ].slice(1 - struck),
        );
        return discount * forward * option(side, (moneyness * underlying.carry(start).forward) / forward);
      },
    };
  },
});
