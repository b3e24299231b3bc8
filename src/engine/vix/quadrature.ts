/**
 * The distribution of VIX at an expiry t, by quadrature. VIX is a function of the activity rates u(V(t)) and v(t),
 * which are independent given business time V(t). So with f the density of u(s),
 *
 *     E g(VIX) = ∫∫ P(V(t) ∈ s + ds, v(t) ∈ v + dv) ∫ f(u; s)·g(VIX(u, v)) du.
 *
 * The outer clock gives the rule for (s, v), and the inner process gives f and VIX(u, v). docs/vix-methods.md has the
 * steps, and defines a rule, its level, a lattice and an edge.
 */
import { AccuracyError } from '../errors';
import { latticesAt, type RateDistributions, type VixSquared } from '../processes/distribution';
import { innerProcess } from '../processes/process';
import type { VixResolution } from '../processes/resolution';
import { jointClock, meanOuterRate } from '../processes/timeChange/jointDistribution';
import type { JointRule, JointClock } from '../processes/timeChange/jointRule';
import type { Dynamics } from '../processes/types';
import { GridDistribution } from './distribution';
import { vixShift } from './level';
import { type ResolutionEstimate, estimateResolution } from './resolutionEstimate';
import { type ExpiryState, GridScratch, StateGrid } from './stateGrid';

/** One expiry, before a rule for its business time is chosen. */
export interface ExpiryPlan {
  readonly estimate: ResolutionEstimate;
  readonly clock: JointClock;
  /** What the shift adds to (VIX/100)². */
  readonly shift: number;
  /** The u that would double VIX² from its value at u = 0, were it linear: the scale on which small u matters. */
  readonly doubling: number;
}

/** What all expiries of one model share. Nothing in it depends on which were asked for. */
export class VixQuadrature {
  /** The distributions of the inner activity rate u, and the VIX formula. */
  readonly rates: RateDistributions;
  readonly vixSquared: VixSquared;
  private readonly scratch = new GridScratch();

  constructor(
    readonly dynamics: Dynamics,
    readonly resolution: VixResolution,
  ) {
    const process = innerProcess(dynamics.inner);
    this.vixSquared = process.vixSquared(dynamics.outer, resolution);
    this.rates = process.distribution(resolution);
  }

  expiryAt(t: number): ExpiryPlan {
    const { vixSquared, resolution, rates } = this;
    const { outer } = this.dynamics;
    const shift = vixShift(this.dynamics, t);
    const v = meanOuterRate(outer, t);
    if (!(v < 1e100)) throw new AccuracyError(`the outer clock grows past any number by t = ${t}`);
    const atZero = vixSquared.at(0, v);
    const ratio = (atZero + shift) / (vixSquared.at(1, v) - atZero);
    const doubling = ratio < Infinity ? ratio : 1;
    const estimate = estimateResolution(outer, t, vixSquared, (s) => rates.edgeAt(s, doubling), resolution);
    return { estimate, clock: jointClock(outer, t, resolution, estimate), shift, doubling };
  }

  /** The distributions of u at the rule's business times, with all else that the grids are built from. */
  stateOf({ shift, doubling }: ExpiryPlan, rule: JointRule): ExpiryState {
    return { rule, lattices: latticesAt(this.rates, rule.times, doubling), vixSquared: this.vixSquared, shift };
  }

  /** One grid for each lattice of u, on the v that have weight at its times. */
  distributionOf({ estimate }: ExpiryPlan, state: ExpiryState): GridDistribution {
    const { tail } = this.resolution;
    const { v, weights } = state.rule;
    let endTime = 0;
    const grids = state.lattices.map(({ masses }, lattice) => {
      const firstTime = endTime;
      const own = weights.slice(firstTime, (endTime += masses.length));
      const isEmpty = (j: number): boolean => own.every((each) => Math.abs(each[j]) < tail / own.length);
      let firstRow = 0;
      let end = v.length;
      while (firstRow < end - 1 && isEmpty(firstRow)) firstRow++;
      while (end > firstRow + 1 && isEmpty(end - 1)) end--;
      const range = { lattice, firstTime, firstRow, rows: end - firstRow };
      return new StateGrid(state, range, estimate.isDiagonal, 3 * tail, this.scratch);
    });
    const distribution = new GridDistribution(grids);
    if (distribution.future < Infinity) return distribution;
    throw new AccuracyError('the distribution of VIX cannot be resolved at these parameters');
  }
}
