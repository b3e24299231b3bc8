import { InputError, unlessInaccurate } from '../../errors';
import type { IndexPath } from '../indexPath';
import { SLACK } from '../instruments';
import { defineProduct, type ControlInstrument } from '../product';
import type { ReturnTransform } from '../returnTransform';
import { fixingDates } from '../terms';

/** The transform takes an integral for each period, so past this many simulation is quicker. */
const MOST_TRANSFORMED_PERIODS = 24;

function checkOrder(kind: 'local' | 'global', floor: number, cap: number): void {
  if (floor > cap) throw new InputError(`${kind}Floor is ${floor}; it must not be above ${kind}Cap, which is ${cap}`);
}

export const CLIQUET = defineProduct({
  name: 'cliquet',
  summary: "the sum of the periods' returns, each and all held within their limits, per unit of notional",
  required: ['fixings'],
  optional: ['localFloor', 'localCap', 'globalFloor', 'globalCap', 'initial'],
  contract(terms, underlying) {
    const { t, fixings, initial = underlying.spot } = terms;
    const { localFloor = -Infinity, localCap = Infinity, globalFloor = -Infinity, globalCap = Infinity } = terms;
    checkOrder('local', localFloor, localCap);
    checkOrder('global', globalFloor, globalCap);
    const { count, dates } = fixingDates(t, fixings);
    const { discount } = underlying.carry(t);
    const forwards = dates.slice(0, count + 1).map((date) => underlying.carry(date).forward);
    /** Each period's mean ratio of end to start. */
    const drifts = forwards.slice(1).map((forward, j) => forward / (j === 0 ? initial : forwards[j]));

    /** A period's ratio over its mean. An index that has underflowed to 0 still has returns. */
    const surprise = (path: IndexPath, j: number): number =>
      (Math.exp(path.logSpot[j + 1] - path.logSpot[j]) * forwards[j]) / forwards[j + 1];
    const sumOf = (path: IndexPath, floor: number, cap: number): number => {
      let sum = 0;
      for (let j = 0; j < count; j++) sum += Math.min(cap, Math.max(floor, drifts[j] * surprise(path, j) - 1));
      return sum;
    };
    /** A limited return is the return, plus a put at its floor, less a call at its cap. */
    const meanLocalSum = (transform: ReturnTransform): number =>
      drifts.reduce((sum, drift, period) => {
        const option = transform(
          drifts.slice(0, period + 1).map((_, j) => ({ weight: Number(j === period), scaling: 0 })),
        );
        const limit = (side: 1 | -1, level: number): number =>
          Number.isFinite(level) ? drift * option(side, (1 + level) / drift) : 0;
        return sum + drift - 1 + limit(-1, localFloor) - limit(1, localCap);
      }, 0);

    const isTransformed = count <= MOST_TRANSFORMED_PERIODS;
    const isLocal = globalFloor <= count * Math.max(-1, localFloor) && globalCap >= count * localCap;
    const limits = count > 1 ? [] : [localFloor, localCap, globalFloor, globalCap];
    return {
      dates,
      strikes: limits.filter((limit) => limit > -1 && limit < Infinity).map((limit) => initial * (1 + limit)),
      notional: 1,
      least:
        discount * Math.min(globalCap, Math.max(globalFloor, count * Math.min(localCap, Math.max(-1, localFloor)))),
      value: (path) => discount * Math.min(globalCap, Math.max(globalFloor, sumOf(path, localFloor, localCap))),
      byTransform: isTransformed && isLocal ? (transform) => discount * meanLocalSum(transform) : undefined,
      instruments(transform) {
        const meanReturns = drifts.reduce((sum, drift) => sum + drift - 1, 0);
        const returns: ControlInstrument = {
          payoff: (path) => sumOf(path, -Infinity, Infinity),
          mean: meanReturns,
          slack: SLACK,
        };
        const mean = transform && isTransformed ? unlessInaccurate(() => meanLocalSum(transform)) : null;
        return mean === null
          ? [returns]
          : [{ payoff: (path) => sumOf(path, localFloor, localCap), mean, slack: 0 }, returns];
      },
    };
  },
});
