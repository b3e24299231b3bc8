import type { IndexPath } from '../indexPath';
import { SLACK } from '../instruments';
import { defineProduct } from '../product';
import { fixingDates } from '../terms';

export const AUTOCALL = defineProduct({
  name: 'autocall',
  summary:
    "per unit of notional: 1 + `coupon` × the fixing's number, at the first fixing at or above `trigger`; " +
    'otherwise 1, or S/`initial` if S ends under `barrier`',
  required: ['fixings', 'trigger', 'coupon', 'barrier'],
  optional: ['initial'],
  contract(terms, underlying) {
    const { t, fixings, trigger, coupon, barrier, initial = underlying.spot } = terms;
    const { count, dates } = fixingDates(t, fixings);
    const last = dates.length - 1;
    const discounts = dates.map((date) => underlying.carry(date).discount);
    /** The fixing at which the note is called, or 0. */
    const calledAt = (path: IndexPath): number => {
      for (let fixing = 1; fixing <= count; fixing++) if (path.spot(fixing) >= trigger) return fixing;
      return 0;
    };
    return {
      dates,
      triggers: [trigger, barrier],
      notional: 1,
      value(path) {
        const fixing = calledAt(path);
        if (fixing > 0) return discounts[fixing] * (1 + coupon * fixing);
        return discounts[last] * (path.spot(last) < barrier ? path.spot(last) / initial : 1);
      },
      // The gain from holding the index once the note is called.
      instruments: () => [
        { payoff: (path) => path.growth[last] - path.growth[calledAt(path) || last], mean: 0, slack: SLACK },
      ],
    };
  },
});
