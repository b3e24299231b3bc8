import type { BatchExpiry, BatchPricer, Resolution } from '../batchPricer';
import { AccuracyError, unlessInaccurate } from '../errors';
import type { Resampler } from '../processes/distribution';
import { COARSE, FINE } from '../processes/resolution';
import { levelWith } from '../processes/timeChange/jointRule';
import { type Dynamics, isSameProcess } from '../processes/types';
import type { GridDistribution } from './distribution';
import { vixShift } from './level';
import { Linearisation, type VixPayoff } from './linearisation';
import { type ExpiryPlan, VixQuadrature } from './quadrature';
import type { ExpiryState } from './stateGrid';

/** `absolute` prices each strike as it stands; `relative` prices it at the same share of the model's own future. */
export type StrikeConvention = 'absolute' | 'relative';

/** A fit spends no more nodes of business time than this. */
const MAX_NODES = { coarse: 6, fine: 13 };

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
  /** Of the rule for business time. */
  private readonly level: number;
  private readonly state: ExpiryState;
  private readonly distribution: GridDistribution;
  private readonly payoffs: VixPayoff[] = [];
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
    const distribution = (this.distribution = quadrature.distributionOf(plan, this.state));
    const { strikes, forward } = expiry;
    const unit = isRelative ? distribution.future : forward;
    for (const strike of strikes) {
      this.payoffs.push({ strike: strike * (unit / forward), type: strike < forward ? 'put' : 'call' });
    }
    this.values = this.payoffs.map(({ strike, type }) => distribution[type === 'put' ? 'put' : 'call'](strike) / unit);
    this.values.push(distribution.future / forward);
  }

  /** The first-order change of the values, on the same nodes. */
  change({ quadrature, rates, movesInner, movesClock }: Step): number[] {
    const { plan, state, distribution, payoffs, expiry, isRelative } = this;
    const { dynamics } = quadrature;
    const shift = vixShift(dynamics, expiry.t);
    if (!movesInner && !movesClock && shift === state.shift) return this.values.map(() => 0);
    const rule = movesClock && dynamics.outer ? plan.clock.nearby(dynamics.outer).at(this.level) : state.rule;
    if (rule.times.length !== state.rule.times.length)
      throw new AccuracyError('the step changes the rule for business time');
    const isMoved = movesInner || movesClock;
    const vixSquared = isMoved ? quadrature.vixSquared : state.vixSquared;
    let next = 0;
    const lattices = state.lattices.map((held) =>
      isMoved ? rates.on(held, rule.times.slice(next, (next += held.masses.length))) : held,
    );
    const { future } = distribution;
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
        // VIX depends on neither correlation.
        const movesInner = !isSameProcess(nearby[d].inner, dynamics.inner, 'rho');
        const movesClock = !isSameProcess(nearby[d].outer, dynamics.outer, 'rhoV');
        const step = { quadrature, rates: rates[d], movesInner, movesClock };
        const column = (): void => write(each, (priced) => priced.change(step), changes[d]);
        if (quadrature === base || unlessInaccurate(column) === null) changes[d].fill(NaN);
      });
    },
  };
}
