import type { BatchExpiry, BatchPricer, Resolution } from '../batchPricer';
import { unlessInaccurate } from '../errors';
import type { Resampler } from '../processes/distribution';
import { COARSE, FINE } from '../processes/resolution';
import { levelWith } from '../processes/timeChange/jointRule';
import type { Dynamics } from '../processes/types';
import type { GridDistribution } from './distribution';
import { vixShift } from './level';
import { Linearisation, type Payoff } from './linearisation';
import { type ExpiryPlan, VixQuadrature } from './quadrature';
import type { ExpiryState } from './stateGrid';

/** `absolute` prices each strike as it stands; `relative` prices it at the same share of the model's own future. */
export type StrikeConvention = 'absolute' | 'relative';

/** A fit spends no more nodes of business time than this. */
const MAX_NODES = { coarse: 6, fine: 13 };

/** Whether two records hold the same numbers, at any depth, but for the correlations, on which VIX does not depend. */
function isSame(left: unknown, right: unknown): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return left === right;
  return Object.entries(left).every(
    ([key, value]) => key.startsWith('rho') || isSame(value, (right as Record<string, unknown>)[key]),
  );
}

/** Dynamics a small step from the priced ones. */
interface Step {
  readonly quadrature: VixQuadrature;
  readonly rates: Resampler;
  readonly movesInner: boolean;
  readonly movesClock: boolean;
}

/** One expiry under one set of dynamics. Its values are its options per unit, then its future over the market's. */
class PricedExpiry {
  readonly values: number[];
  private readonly plan: ExpiryPlan;
  private readonly level: number;
  private readonly state: ExpiryState;
  private readonly distribution: GridDistribution;
  private linearisation?: Linearisation;

  constructor(
    private readonly expiry: BatchExpiry,
    private readonly isRelative: boolean,
    quadrature: VixQuadrature,
    mostNodes: number,
  ) {
    const plan = (this.plan = quadrature.expiryAt(expiry.t));
    this.level = levelWith(plan.clock, Math.min(plan.estimate.times, mostNodes));
    this.state = quadrature.stateOf(plan, plan.clock.at(this.level));
    this.distribution = quadrature.distributionOf(plan, this.state);
    this.values = this.valuesOf(this.distribution);
  }

  /** The first-order change of the values, on the same nodes. */
  change({ quadrature, rates, movesInner, movesClock }: Step): number[] {
    const { plan, state, distribution, expiry, isRelative } = this;
    const { dynamics, vixSquared } = quadrature;
    const shift = vixShift(dynamics, expiry.t);
    if (!movesInner && !movesClock && shift === state.shift) return this.values.map(() => 0);
    const rule = movesClock && dynamics.outer ? plan.clock.nearby(dynamics.outer).at(this.level) : state.rule;
    if (rule.times.length !== state.rule.times.length) {
      const rebuilt = quadrature.distributionOf(plan, quadrature.stateOf({ ...plan, shift }, rule));
      return this.valuesOf(rebuilt).map((value, i) => value - this.values[i]);
    }
    let next = 0;
    const lattices = state.lattices.map((held) =>
      movesInner || movesClock ? rates.on(held, rule.times.slice(next, (next += held.masses.length))) : held,
    );
    const { future } = distribution;
    const payoffs = this.payoffsOf(future);
    this.linearisation ??= new Linearisation(distribution, state, [...payoffs, { strike: future, type: 'forward' }]);
    const { strikeSlopes } = this.linearisation;
    const changes = this.linearisation.change({ rule, lattices, vixSquared, shift });
    const rise = changes[payoffs.length] / future;
    return changes.map((change, i) => {
      if (this.values[i] === 0) return 0;
      if (!isRelative || i === payoffs.length) return change / expiry.forward;
      // The strike and the unit both move with the future.
      return (change + strikeSlopes[i] * payoffs[i].strike * rise) / future - this.values[i] * rise;
    });
  }

  private payoffsOf(future: number): Payoff[] {
    const { strikes, forward } = this.expiry;
    const payoffs: Payoff[] = [];
    const scale = this.isRelative ? future / forward : 1;
    for (const strike of strikes) payoffs.push({ strike: strike * scale, type: strike < forward ? 'put' : 'call' });
    return payoffs;
  }

  private valuesOf(distribution: GridDistribution): number[] {
    const { future } = distribution;
    const unit = this.isRelative ? future : this.expiry.forward;
    const values = this.payoffsOf(future).map(
      ({ strike, type }) => (type === 'put' ? distribution.put(strike) : distribution.call(strike)) / unit,
    );
    values.push(future / this.expiry.forward);
    return values;
  }
}

interface Priced {
  readonly quadrature: VixQuadrature;
  readonly each: readonly PricedExpiry[];
}

function write(each: readonly PricedExpiry[], listOf: (priced: PricedExpiry) => number[], out: Float64Array): void {
  let next = 0;
  each.forEach((priced, e) => {
    const list = listOf(priced);
    for (let i = 0; i < list.length - 1; i++) out[next++] = list[i];
    out[out.length - each.length + e] = list[list.length - 1];
  });
}

/**
 * `out` holds the options of every expiry, then each expiry's model future over the market's. Under `relative` the
 * model's distribution is scaled to the market's future first.
 */
export function createVixBatchPricer(
  expiries: readonly BatchExpiry[],
  accuracy: Resolution,
  strikes: StrikeConvention,
): BatchPricer {
  const resolution = accuracy === 'coarse' ? COARSE : FINE;
  const isRelative = strikes === 'relative';
  let last: Priced | null = null;

  function evaluate(dynamics: Dynamics): Priced {
    const quadrature = new VixQuadrature(dynamics, resolution);
    const each = expiries.map((expiry) => new PricedExpiry(expiry, isRelative, quadrature, MAX_NODES[accuracy]));
    return (last = { quadrature, each });
  }

  return {
    price: (dynamics, out) => write(evaluate(dynamics).each, (priced) => priced.values, out),
    priceAndJacobian(dynamics, nearby, out, changes) {
      const { quadrature: base, each } = last?.quadrature.dynamics === dynamics ? last : evaluate(dynamics);
      write(each, (priced) => priced.values, out);
      const quadratures = nearby.map((moved) => unlessInaccurate(() => new VixQuadrature(moved, resolution)) ?? base);
      const rates = base.rates.towards(quadratures.map((quadrature) => quadrature.rates));
      quadratures.forEach((quadrature, d) => {
        const movesInner = !isSame(nearby[d].inner, dynamics.inner);
        const step = { quadrature, rates: rates[d], movesInner, movesClock: !isSame(nearby[d].outer, dynamics.outer) };
        const column = (): void => write(each, (priced) => priced.change(step), changes[d]);
        if (quadrature === base || unlessInaccurate(column) === null) changes[d].fill(NaN);
      });
    },
  };
}
