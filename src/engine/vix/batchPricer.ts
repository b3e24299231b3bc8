import type { Resolution, BatchPricer, BatchExpiry } from '../batchPricer';
import { unlessInaccurate } from '../errors';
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
export function createVixBatchPricer(
  expiries: readonly BatchExpiry[],
  accuracy: Resolution,
  strikes: StrikeConvention,
): BatchPricer {
  const resolution = accuracy === 'coarse' ? COARSE : FINE;
  const firsts = [0];
  expiries.forEach((expiry, e) => firsts.push(firsts[e] + expiry.strikes.length));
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

  function write(values: Float64Array, e: number, out: Float64Array): void {
    out.set(values.subarray(0, -1), firsts[e]);
    out[firsts[expiries.length] + e] = values[values.length - 1];
  }

  function shifted(quadrature: VixQuadrature, held: Held, expiry: BatchExpiry, shift: number): Float64Array {
    if (shift === held.shift) return held.values;
    if (!held.shiftSlopes) {
      const bumped = { ...held, shift: held.shift + SHIFT_STEP };
      const distribution = quadrature.distributionOf(bumped, held.rule, held.lattices);
      held.shiftSlopes = valuesOf(distribution, expiry).map((value, i) => (value - held.values[i]) / SHIFT_STEP);
    }
    const slopes = held.shiftSlopes;
    return held.values.map((value, i) => Math.max(0, value + slopes[i] * (shift - held.shift)));
  }

  function price(dynamics: Dynamics, out: Float64Array): void {
    base = null;
    const quadrature = new VixQuadrature(dynamics, resolution);
    const held = expiries.map((quoted): Held => {
      const expiry = quadrature.expiryAt(quoted.t);
      const level = levelWith(expiry.clock, Math.min(nodesNeeded(expiry.estimate, resolution), MAX_NODES[accuracy]));
      const rule = expiry.clock.at(level);
      const lattices = latticesAt(quadrature.rates, rule.times, expiry.floor);
      const values = valuesOf(quadrature.distributionOf(expiry, rule, lattices), quoted);
      return { ...expiry, level, rule, lattices, values };
    });
    base = { quadrature, held };
    held.forEach(({ values }, e) => write(values, e, out));
  }

  function bump(dynamics: Dynamics, out: Float64Array): void {
    if (!base) return price(dynamics, out);
    const { outer } = dynamics;
    const isSameClock = isSame(outer, base.quadrature.dynamics.outer);
    const isOnlyShift = isSameClock && isSame(dynamics.inner, base.quadrature.dynamics.inner);
    const quadrature = isOnlyShift ? base.quadrature : new VixQuadrature(dynamics, resolution, base.quadrature);
    base.held.forEach((held, e) => {
      const shift = vixShift(dynamics, expiries[e].t);
      if (isOnlyShift) return write(shifted(quadrature, held, expiries[e], shift), e, out);
      const rule = isSameClock || !outer ? held.rule : held.clock.nearby(outer).at(held.level);
      const { rates } = quadrature;
      let next = 0;
      const lattices =
        rule.times.length === held.rule.times.length
          ? held.lattices.map((lattice) => rates.like(lattice, rule.times.slice(next, (next += lattice.masses.length))))
          : latticesAt(rates, rule.times, held.floor);
      write(valuesOf(quadrature.distributionOf({ ...held, shift }, rule, lattices), expiries[e]), e, out);
    });
  }

  function priceAndJacobian(
    dynamics: Dynamics,
    nearby: readonly Dynamics[],
    out: Float64Array,
    changes: readonly Float64Array[],
  ): void {
    if (base?.quadrature.dynamics === dynamics) base.held.forEach(({ values }, e) => write(values, e, out));
    else price(dynamics, out);
    changes.forEach((change, d) => {
      if (unlessInaccurate(() => bump(nearby[d], change)) === null) change.fill(NaN);
      for (let i = 0; i < change.length; i++) change[i] -= out[i];
    });
  }

  return { price, priceAndJacobian };
}
