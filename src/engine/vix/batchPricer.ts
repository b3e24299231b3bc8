import type { Resolution, BatchPricer, BatchExpiry } from '../batchPricer';
import { latticesAt, type RateLattice } from '../processes/distribution';
import { COARSE, FINE } from '../processes/resolution';
import { type JointRule, levelWith } from '../processes/timeChange/jointRule';
import type { Dynamics } from '../processes/types';
import { VixQuadrature, type ExpiryPlan } from './quadrature';
import { vixShift } from './level';
import type { GridDistribution } from './distribution';
import { nodesNeeded } from './resolutionEstimate';

/** `absolute` prices each strike as it stands; `relative` prices it at the same share of the model's own future. */
export type StrikeConvention = 'absolute' | 'relative';

/** What the last `price` chose and found at one expiry. */
interface Held extends ExpiryPlan {
  readonly level: number;
  readonly rule: JointRule;
  readonly lattices: readonly RateLattice[];
  readonly values: Float64Array;
  /** The slope of `values` in the shift, once a bump has needed it. */
  shiftSlopes?: Float64Array;
}

const SHIFT_STEP = 1e-8;
/** A fit spends no more nodes of business time than this. */
const MAX_NODES = { coarse: 6, fine: 13 };

/** Whether two records hold the same numbers, at any depth. */
function isSame(left: unknown, right: unknown): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return left === right;
  return Object.entries(left).every(([key, value]) => isSame(value, (right as Record<string, unknown>)[key]));
}

/**
 * `out` holds the options of every expiry, then each expiry's model future over the market's. Under `relative` the
 * model's distribution is scaled to the market's future first.
 */
export function createVixSurface(
  expiries: readonly BatchExpiry[],
  accuracy: Resolution,
  strikes: StrikeConvention,
): BatchPricer {
  const resolution = accuracy === 'coarse' ? COARSE : FINE;
  const optionCount = expiries.reduce((count, expiry) => count + expiry.strikes.length, 0);
  let base: { quadrature: VixQuadrature; held: Held[] } | null = null;

  /** One expiry's options, then its future. */
  function valuesOf(distribution: GridDistribution, expiry: BatchExpiry): Float64Array {
    const { forward } = expiry;
    const unit = strikes === 'relative' ? distribution.future : forward;
    const values = new Float64Array(expiry.strikes.length + 1);
    for (let i = 0; i < expiry.strikes.length; i++) {
      const strike = expiry.strikes[i] * (unit / forward);
      values[i] = (expiry.strikes[i] < forward ? distribution.put(strike) : distribution.call(strike)) / unit;
    }
    values[expiry.strikes.length] = distribution.future / forward;
    return values;
  }

  function write(values: readonly Float64Array[], out: Float64Array): void {
    let next = 0;
    values.forEach((own, e) => {
      for (let i = 0; i < own.length - 1; i++) out[next++] = own[i];
      out[optionCount + e] = own[own.length - 1];
    });
  }

  function shifted(quadrature: VixQuadrature, held: Held, expiry: BatchExpiry, shift: number): Float64Array {
    if (shift === held.shift) return held.values;
    if (!held.shiftSlopes) {
      const distribution = quadrature.distributionOf(
        held.rule,
        held.lattices,
        held.shift + SHIFT_STEP,
        held.estimate.isDiagonal,
      );
      held.shiftSlopes = valuesOf(distribution, expiry).map((value, i) => (value - held.values[i]) / SHIFT_STEP);
    }
    const slopes = held.shiftSlopes;
    return held.values.map((value, i) => Math.max(0, value + slopes[i] * (shift - held.shift)));
  }

  function price(dynamics: Dynamics, out: Float64Array): void {
    base = null;
    const quadrature = new VixQuadrature(dynamics, resolution);
    const held = expiries.map((quoted): Held => {
      const { clock, estimate, shift, floor } = quadrature.expiryAt(quoted.t);
      const level = levelWith(clock, Math.min(nodesNeeded(estimate, resolution), MAX_NODES[accuracy]));
      const rule = clock.at(level);
      const lattices = latticesAt(quadrature.rates, rule.times, floor);
      const values = valuesOf(quadrature.distributionOf(rule, lattices, shift, estimate.isDiagonal), quoted);
      return { clock, estimate, shift, floor, level, rule, lattices, values };
    });
    base = { quadrature, held };
    write(
      held.map(({ values }) => values),
      out,
    );
  }

  function bump(dynamics: Dynamics, out: Float64Array): void {
    if (!base) return price(dynamics, out);
    const { outer } = dynamics;
    const isSameClock = isSame(outer, base.quadrature.dynamics.outer);
    const isOnlyShift = isSameClock && isSame(dynamics.inner, base.quadrature.dynamics.inner);
    const quadrature = isOnlyShift ? base.quadrature : new VixQuadrature(dynamics, resolution, base.quadrature);
    const values = base.held.map((held, e) => {
      const shift = vixShift(dynamics, expiries[e].t);
      if (isOnlyShift) return shifted(quadrature, held, expiries[e], shift);
      const rule = isSameClock || !outer ? held.rule : held.clock.nearby(outer).at(held.level);
      const { rates } = quadrature;
      let next = 0;
      const lattices =
        rule.times.length === held.rule.times.length
          ? held.lattices.map((lattice) => rates.like(lattice, rule.times.slice(next, (next += lattice.masses.length))))
          : latticesAt(rates, rule.times, held.floor);
      return valuesOf(quadrature.distributionOf(rule, lattices, shift, held.estimate.isDiagonal), expiries[e]);
    });
    write(values, out);
  }

  return { price, bump };
}
