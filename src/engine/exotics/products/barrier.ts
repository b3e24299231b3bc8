import { evenDates, tradingDays } from '../../simulation/datedPath';
import type { IndexPath } from '../indexPath';
import { type ExoticContract, defineProduct } from '../product';
import { barrierHedges } from '../barrierHedges';
import { type ExoticTerms, sideOf, todayAnd } from '../terms';
import type { Underlying } from '../underlying';

/** A contract that pays `ifAlive` where the barrier was touched (in) or was not (out), and otherwise the rebate. */
function knocked(
  {
    t,
    barrier,
    strike = barrier,
    knock = 'in',
    rebate = 0,
    monitor = 'continuous',
  }: ExoticTerms & { readonly barrier: number },
  underlying: Underlying,
  ifAlive: (path: IndexPath) => number,
): Omit<ExoticContract, 'notional'> {
  const { discount } = underlying.carry(t);
  const side = barrier < underlying.spot ? 1 : -1;
  const logBarrier = Math.log(barrier);
  const isContinuous = monitor === 'continuous';
  const untouched = (path: IndexPath): number =>
    isContinuous ? path.survival(logBarrier, side) : Number(path.firstTouch(logBarrier, side) > path.last);

  return {
    dates: isContinuous || t === 0 ? todayAnd(t) : [0, ...evenDates(t, tradingDays(t))],
    isContinuous,
    triggers: [barrier],
    spotRoom: Math.abs(barrier - underlying.spot),
    value(path) {
      const alive = knock === 'out' ? untouched(path) : 1 - untouched(path);
      return discount * (alive * ifAlive(path) + (1 - alive) * rebate);
    },
    instruments: (_, dates) => barrierHedges(logBarrier, side, strike, underlying.vol, dates, isContinuous),
  };
}

export const BARRIER = defineProduct({
  name: 'barrier',
  summary: 'the option, if the barrier was touched (`in`) or was not (`out`); otherwise the rebate',
  required: ['type', 'strike', 'barrier', 'knock'],
  optional: ['rebate', 'monitor'],
  contract: (terms, underlying) => ({
    ...knocked(terms, underlying, (path) => path.option(path.last, sideOf(terms.type), terms.strike)),
    strikes: [terms.strike],
    // The strike's reflection in the barrier.
    relatedStrikes: [terms.barrier ** 2 / terms.strike],
    notional: underlying.spot,
  }),
});

export const TOUCH = defineProduct({
  name: 'touch',
  summary: '1, if the barrier was touched (`in`, the default) or was not (`out`)',
  required: ['barrier'],
  optional: ['knock', 'monitor'],
  contract: (terms, underlying) => ({ ...knocked(terms, underlying, () => 1), notional: 1 / underlying.deviation }),
});
