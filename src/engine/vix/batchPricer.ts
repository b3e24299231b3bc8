import type { Resolution, BatchPricer, BatchExpiry } from '../batchPricer';
import { groupsAt, type VarianceGroup } from '../processes/distribution';
import { COARSE, FINE } from '../processes/resolution';
import { type ClockRule, levelWith } from '../processes/timeChange/jointDistribution';
import type { Dynamics } from '../processes/types';
import { Assembly, type Expiry } from './distribution';
import { vixShift } from './level';
import type { Mixture } from './mixture';
import { nodesNeeded } from './resolutionEstimate';

/** `absolute` prices each strike as it stands; `relative` prices it at the same share of the model's own future. */
export type StrikeConvention = 'absolute' | 'relative';

/** What the last `price` chose and found at one expiry. */
interface Held extends Expiry {
  readonly level: number;
  readonly rule: ClockRule;
  readonly groups: readonly VarianceGroup[];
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
 * model's law is scaled to the market's future first.
 */
export function createVixSurface(
  expiries: readonly BatchExpiry[],
  resolution: Resolution,
  strikes: StrikeConvention,
): BatchPricer {
  const grain = resolution === 'coarse' ? COARSE : FINE;
  const optionCount = expiries.reduce((count, expiry) => count + expiry.strikes.length, 0);
  let base: { assembly: Assembly; held: Held[] } | null = null;

  /** One expiry's options, then its future. */
  function valuesOf(mixture: Mixture, expiry: BatchExpiry): Float64Array {
    const { forward } = expiry;
    const unit = strikes === 'relative' ? mixture.future : forward;
    const values = new Float64Array(expiry.strikes.length + 1);
    for (let i = 0; i < expiry.strikes.length; i++) {
      const strike = expiry.strikes[i] * (unit / forward);
      values[i] = (expiry.strikes[i] < forward ? mixture.put(strike) : mixture.call(strike)) / unit;
    }
    values[expiry.strikes.length] = mixture.future / forward;
    return values;
  }

  function write(values: readonly Float64Array[], out: Float64Array): void {
    let next = 0;
    values.forEach((own, e) => {
      for (let i = 0; i < own.length - 1; i++) out[next++] = own[i];
      out[optionCount + e] = own[own.length - 1];
    });
  }

  function shifted(assembly: Assembly, held: Held, expiry: BatchExpiry, shift: number): Float64Array {
    if (shift === held.shift) return held.values;
    if (!held.shiftSlopes) {
      const mixture = assembly.mixtureOf(held.rule, held.groups, held.shift + SHIFT_STEP, held.outline.isDiagonal);
      held.shiftSlopes = valuesOf(mixture, expiry).map((value, i) => (value - held.values[i]) / SHIFT_STEP);
    }
    const slopes = held.shiftSlopes;
    return held.values.map((value, i) => Math.max(0, value + slopes[i] * (shift - held.shift)));
  }

  function price(dynamics: Dynamics, out: Float64Array): void {
    base = null;
    const assembly = new Assembly(dynamics, grain);
    const held = expiries.map((quoted): Held => {
      const { clock, outline, shift, floor } = assembly.expiryAt(quoted.t);
      const level = levelWith(clock, Math.min(nodesNeeded(outline, grain), MAX_NODES[resolution]));
      const rule = clock.at(level);
      const groups = groupsAt(assembly.variance, rule.times, floor);
      const values = valuesOf(assembly.mixtureOf(rule, groups, shift, outline.isDiagonal), quoted);
      return { clock, outline, shift, floor, level, rule, groups, values };
    });
    base = { assembly, held };
    write(
      held.map(({ values }) => values),
      out,
    );
  }

  function bump(dynamics: Dynamics, out: Float64Array): void {
    if (!base) return price(dynamics, out);
    const { outer } = dynamics;
    const isSameClock = isSame(outer, base.assembly.dynamics.outer);
    const isOnlyShift = isSameClock && isSame(dynamics.inner, base.assembly.dynamics.inner);
    const assembly = isOnlyShift ? base.assembly : new Assembly(dynamics, grain, base.assembly);
    const values = base.held.map((held, e) => {
      const shift = vixShift(dynamics, expiries[e].t);
      if (isOnlyShift) return shifted(assembly, held, expiries[e], shift);
      const rule = isSameClock || !outer ? held.rule : held.clock.nearby(outer).at(held.level);
      const { variance } = assembly;
      let next = 0;
      const groups =
        rule.times.length === held.rule.times.length
          ? held.groups.map((group) => variance.like(group, rule.times.slice(next, (next += group.masses.length))))
          : groupsAt(variance, rule.times, held.floor);
      return valuesOf(assembly.mixtureOf(rule, groups, shift, held.outline.isDiagonal), expiries[e]);
    });
    write(values, out);
  }

  return { price, bump };
}
