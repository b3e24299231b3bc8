/**
 * Puts the law of VIX together. Given business time V(t) = s, u(s) and v(t) are independent and VIX is a function of
 * the two, so the law is a mixture over s of product laws.
 */
import { AccuracyError } from '../errors';
import { AffineVariance } from '../processes/affine/distribution';
import type { VarianceGroup, VarianceLaws } from '../processes/distribution';
import type { Grain } from '../processes/resolution';
import { ThreeHalvesVariance } from '../processes/threeHalves/distribution';
import { jointClock, meanPace } from '../processes/timeChange/joint';
import type { ClockRule, JointClock } from '../processes/timeChange/jointDistribution';
import type { Dynamics } from '../processes/types';
import type { Readout } from '../processes/vixSquared';
import { readoutOf, vixShift } from './level';
import { Mixture } from './mixture';
import { NO_OUTLINE, type Outline, outlineOf } from './resolutionEstimate';
import { Sheet } from './stateGrid';

/** One expiry, before a rule for its business time is chosen. */
export interface Expiry {
  readonly outline: Outline;
  readonly clock: JointClock;
  /** What the shift adds to (VIX/100)². */
  readonly shift: number;
  /** The u that would double VIX² from its floor, were VIX² linear in u. */
  readonly floor: number;
}

/** What all expiries of one model share. Nothing in it depends on which were asked for. */
export class Assembly {
  readonly variance: VarianceLaws;
  private readonly readout: Readout;

  /** @param donor an assembly at the same grain, whose work is shared where it applies */
  constructor(
    readonly dynamics: Dynamics,
    readonly grain: Grain,
    donor?: Assembly,
  ) {
    const { inner } = dynamics;
    this.readout = readoutOf(dynamics, grain);
    this.variance =
      inner.kind === 'affine'
        ? new AffineVariance(inner, grain, donor?.variance)
        : new ThreeHalvesVariance(inner, grain);
  }

  expiryAt(t: number): Expiry {
    const { readout, grain, variance } = this;
    const { outer } = this.dynamics;
    const shift = vixShift(this.dynamics, t);
    const v = meanPace(outer, t);
    if (!(v < 1e100)) throw new AccuracyError(`the outer clock grows past any number by t = ${t}`);
    const atFloor = readout.at(0, v);
    const ratio = (atFloor + shift) / (readout.at(1, v) - atFloor);
    const floor = ratio < Infinity ? ratio : 1;
    const outline = outer ? outlineOf(outer, t, readout, (s) => variance.edgeAt(s, floor), grain) : NO_OUTLINE;
    return { outline, clock: jointClock(outer, t, grain, outline), shift, floor };
  }

  /** @param groups the laws of u at the rule's times, in order */
  mixtureOf(rule: ClockRule, groups: readonly VarianceGroup[], shift: number, isDiagonal: boolean): Mixture {
    const { tail } = this.grain;
    let next = 0;
    const sheets = groups.map(({ nodes: u, masses: uMasses }) => {
      const own = rule.weights.slice(next, (next += uMasses.length));
      const isEmpty = (j: number): boolean => own.every((weights) => Math.abs(weights[j]) < tail / own.length);
      let first = 0;
      let end = rule.paces.length;
      while (first < end - 1 && isEmpty(first)) first++;
      while (end > first + 1 && isEmpty(end - 1)) end--;
      const masses = { u, v: rule.paces.slice(first, end), uMasses, weights: own.map((all) => all.slice(first, end)) };
      return new Sheet(masses, this.readout, shift, isDiagonal, 3 * tail);
    });
    const mixture = new Mixture(sheets);
    if (mixture.future < Infinity) return mixture;
    throw new AccuracyError('the law of VIX cannot be resolved at these parameters');
  }
}
