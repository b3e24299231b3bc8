import { AccuracyError } from '../../errors';
import { combined, sumOf } from '../../math/vectors';
import { AffineLaplace } from '../affine/laplaceTransform';
import { type ExponentialBasis, exponentialBasis } from '../laplaceInversion/exponentialBasis';
import { checkedInversion, massesOn, onOneLattice, invert } from '../laplaceInversion/inversion';
import { type InversionPlan, LowerTail } from '../laplaceInversion/plan';
import { LaplaceTransform } from '../laplaceInversion/transform';
import { floorScale, type VixResolution } from '../resolution';
import type { OuterClock } from '../types';
import { type ClockDistribution, clockDistribution } from './distribution';
import { type JointRule, type JointClock, MAX_GAUSS_TIMES, ruleOf } from './jointRule';
import { clockRate, clockLogMoment } from './transform';

/** A rule takes this many more functions of V than it has times, and at most the second number. */
const EXTRA_FUNCTIONS = 3;
const MAX_FUNCTIONS = 24;
/** The basis magnifies any error that is not linear in the distribution, so such errors are held this much deeper. */
const EXTRA_DEPTH = 9;
/** Beyond this the basis would magnify rounding itself. */
const LARGEST_LOG_GAIN = 17;
const MAX_REFINEMENT = 3;

function planOf(ofRate: LaplaceTransform, resolution: VixResolution, doubling: number): InversionPlan {
  const { depth, finest } = resolution;
  const tail = new LowerTail(ofRate, resolution, 4 * finest * floorScale(resolution, doubling, ofRate.mean));
  for (let refinement = 0; refinement <= MAX_REFINEMENT; refinement++) {
    const plan = checkedInversion(tail, tail.origin, tail.contourLevel(tail.origin), refinement, doubling)?.plan;
    // The exponential distribution that the inversion subtracts has the wrong mean under a tilt, so smaller z count.
    if (plan) return { ...plan, firstPoint: plan.firstPoint - Math.ceil(depth / 3 / plan.contour.step) };
  }
  throw new AccuracyError('the distribution of the outer activity rate cannot be resolved at these parameters');
}

/**
 * An outer clock with jumps. V given v then has no closed form, but for real λ the measure E[e^(−λV); v ∈ dv] is
 * affine, and as easy to invert as v's own distribution. So with functions p_r that are sums of such exponentials, and
 * orthonormal under the density f of V,
 *
 *     P(V ∈ ds, v ∈ dv) = f(s) ds · Σ p_r(s)·E[p_r(V); v ∈ dv].
 */
export class JumpClock implements JointClock {
  private readonly plan: InversionPlan;
  readonly time: ClockDistribution;
  private readonly ofRate: LaplaceTransform;
  private readonly v: number[];
  private readonly basis: ExponentialBasis;
  /** For each of the basis's rates, E[e^(−rate·(V − start)); v] at each v. */
  private readonly tilted: number[][] = [];

  /**
   * @param doubling as in `ActivityNeeds`
   * @param held a nearby clock, whose lattice and basis are kept: the expansion carries the change in V too
   */
  constructor(
    private readonly outer: OuterClock,
    private readonly t: number,
    private readonly resolution: VixResolution,
    private readonly doubling: number,
    held?: JumpClock,
  ) {
    const time = (this.time = held?.time ?? clockDistribution(outer, t, resolution.tail, MAX_GAUSS_TIMES));
    this.ofRate = this.tiltedTransform(0);
    this.plan = held?.plan ?? planOf(this.ofRate, resolution, doubling);
    this.v = onOneLattice([invert(this.ofRate, this.plan, resolution.depth)]).nodes;
    const largestGain = Math.exp(Math.min(LARGEST_LOG_GAIN, resolution.depth));
    this.basis = held?.basis ?? exponentialBasis(time.rule(time.gridLevel), MAX_FUNCTIONS, largestGain);
  }

  nearby(outer: OuterClock): JointClock {
    return new JumpClock(outer, this.t, this.resolution, this.doubling, this);
  }

  at(level: number): JointRule {
    // No two levels in a row take the same functions, so that comparing them tests the expansion too.
    const available = Math.max(1, this.basis.rates.length - (level & 1));
    const count = Math.min(available, this.time.rule(level).nodes.length + EXTRA_FUNCTIONS);
    return ruleOf(this.time, level, Infinity, this.v, this.resolution.tail, (source) => this.jointOn(source, count));
  }

  /** The probability of each node of a rule for V and each v, from the first `count` functions. */
  private jointOn(level: number, count: number): number[][] {
    const { rates, coefficients, start } = this.basis;
    const { nodes, weights } = this.time.rule(level);
    for (let n = this.tilted.length; n < count; n++) this.tilted.push(this.tiltedMasses(rates[n]));
    const moments = coefficients.slice(0, count).map((own) => combined(this.tilted, own));
    return Array.from(nodes, (s, m) => {
      const exponentials = rates.map((rate) => Math.exp(-rate * (s - start)));
      const values = moments.map((_, r) => weights[m] * sumOf(coefficients[r].map((c, n) => c * exponentials[n])));
      return combined(moments, values);
    });
  }

  /** E[e^(−z·v − source·V)]. */
  private tiltedTransform(source: number): LaplaceTransform {
    const settings = { source, tolerance: Math.exp(-this.resolution.depth - EXTRA_DEPTH), typical: this.doubling };
    return new LaplaceTransform([new AffineLaplace(clockRate(this.outer), settings).at(this.t)]);
  }

  private tiltedMasses(rate: number): number[] {
    const logTotal = clockLogMoment(this.outer, this.t)(-rate);
    const tilted = rate === 0 ? this.ofRate : this.tiltedTransform(rate);
    const masses = massesOn(tilted, this.plan, this.resolution.depth + EXTRA_DEPTH, logTotal);
    const total = Math.exp(logTotal + rate * this.basis.start);
    return [1 - sumOf(masses), ...masses].map((mass) => total * mass);
  }
}
