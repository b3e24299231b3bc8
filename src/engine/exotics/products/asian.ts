import { unlessInaccurate } from '../../errors';
import type { IndexPath } from '../indexPath';
import { SLACK } from '../instruments';
import { defineProduct, type ControlInstrument } from '../product';
import type { ReturnTransform } from '../returnTransform';
import { fixingDates, sideOf } from '../terms';

export const ASIAN = defineProduct({
  name: 'asian',
  summary: 'the option on the average of the fixings',
  required: ['type', 'strike', 'fixings'],
  optional: ['average'],
  contract({ t, type, strike, fixings, average = 'arithmetic' }, underlying) {
    const { count, dates } = fixingDates(t, fixings);
    const { discount } = underlying.carry(t);
    const side = sideOf(type);
    const forwards = dates.slice(1, count + 1).map((date) => underlying.carry(date).forward);
    const meanOf = (fixing: (date: number) => number): number => {
      let sum = 0;
      for (let date = 1; date <= count; date++) sum += fixing(date);
      return sum / count;
    };
    const arithmetic = (path: IndexPath): number => meanOf((date) => path.spot(date));
    const geometric = (path: IndexPath): number => Math.exp(meanOf((date) => path.logSpot[date]));
    const optionOn = (level: number): number => discount * Math.max(0, side * (level - strike));

    /** Each period's return counts in the geometric average by the share of the fixings that come after its start. */
    const geometricPrice = (transform: ReturnTransform): number => {
      const forward = Math.exp(meanOf((date) => Math.log(forwards[date - 1])));
      const option = transform(forwards.map((_, j) => ({ weight: 1 - j / count, scaling: 0 })));
      return discount * forward * option(side, strike / forward);
    };

    // For each period, from its start: what the fixings to come add to the average per unit of S/F, and their variance.
    const [toCome, variances] = [new Float64Array(count + 1), new Float64Array(count + 1)];
    for (let j = count - 1; j >= 0; j--) {
      toCome[j] = toCome[j + 1] + forwards[j] / count;
      variances[j] = variances[j + 1] + (toCome[j] * underlying.vol) ** 2 * (dates[j + 1] - dates[j]);
    }
    const meanAverage: ControlInstrument = { payoff: (path) => arithmetic(path) - toCome[0], mean: 0, slack: 0 };
    /** The gain from holding about the call's delta, a logistic function of the expected average. */
    const deltaHedge: ControlInstrument = {
      payoff(path) {
        let [fixed, gain] = [0, 0];
        for (let j = 0; j < count; j++) {
          const score = (fixed + toCome[j] * path.growth[j] - strike) / Math.sqrt(variances[j]);
          gain += (toCome[j] * (path.growth[j + 1] - path.growth[j])) / (1 + Math.exp(-1.7 * score));
          fixed += path.spot(j + 1) / count;
        }
        return gain;
      },
      mean: 0,
      slack: SLACK,
    };

    const isGeometric = average === 'geometric';
    return {
      dates,
      strikes: [strike],
      notional: underlying.spot,
      value: (path) => optionOn(isGeometric ? geometric(path) : arithmetic(path)),
      byTransform: isGeometric ? geometricPrice : undefined,
      instruments(transform) {
        const mean = transform && unlessInaccurate(() => geometricPrice(transform));
        const onGeometric =
          mean === null ? [] : [{ payoff: (path: IndexPath) => optionOn(geometric(path)), mean, slack: 0 }];
        return [meanAverage, ...onGeometric, deltaHedge];
      },
    };
  },
});
