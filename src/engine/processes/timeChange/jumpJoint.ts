import { AccuracyError } from '../../errors';
import { MutableComplex } from '../../math/mutableComplex';
import { AffineLaw } from '../affine/laplaceTransform';
import { JumpSide } from '../jumpSide';
import { type ExponentialBasis, exponentialBasis } from '../laplaceInversion/exponentialBasis';
import { checkedSamples, invertWedge, onOneLattice, sampleWedge } from '../laplaceInversion/inversion';
import { type LaplaceLaw, LowerTail, type WedgePlan } from '../laplaceInversion/plan';
import { floorScale, type Grain } from '../resolution';
import { Flow } from '../riccati/contourSolution';
import { combined, sumOf } from '../samples';
import type { OuterClock } from '../types';
import type { ClockLaw } from './distribution';
import { type ClockRule, type JointClock, ruleOf, timeLadder } from './jointDistribution';
import { clockTransform } from './transform';

/** A rule takes this many more functions of V than it has times, and at most the second number. */
const EXTRA_FUNCTIONS = 3;
const MAX_FUNCTIONS = 24;
/** The basis magnifies any error that is not linear in the law, so such errors are held this much deeper. */
const EXTRA_DEPTH = 9;
/** Beyond this the basis would magnify rounding itself. */
const LARGEST_LOG_GAIN = 17;
const MAX_REFINEMENT = 3;

const value = new MutableComplex();

function planOf(pace: LaplaceLaw, grain: Grain, flat: number): WedgePlan {
  const tail = new LowerTail(pace, grain, 4 * grain.finest * floorScale(grain, flat, pace.mean));
  for (let refinement = 0; refinement <= MAX_REFINEMENT; refinement++) {
    const plan = checkedSamples(tail, tail.origin, tail.rayLevel(tail.origin), refinement, flat, grain)?.plan;
    // The exponential law that the inversion subtracts has the wrong mean under a tilt, so smaller z count.
    if (plan) return { ...plan, firstPoint: plan.firstPoint - Math.ceil(grain.depth / 3 / plan.contour.ray.step) };
  }
  throw new AccuracyError("the law of the clock's pace cannot be resolved at these parameters");
}

/**
 * A clock whose pace jumps. Its bridge has no closed form, but for real λ the measure E[e^(−λV); v ∈ dv] is as easy to
 * invert as v's own law. So the joint law is expanded in sums of such exponentials that are orthonormal under V's law.
 */
export class JumpClock implements JointClock {
  readonly levels: number;
  private readonly plan: WedgePlan;
  private readonly time: ClockLaw;
  private readonly pace: AffineLaw;
  private readonly paces: number[];
  private readonly basis: ExponentialBasis;
  /** For each of the basis's rates, E[e^(−rate·(V − start)); v] at each pace. */
  private readonly tilted: number[][] = [];

  /**
   * @param flat the v that would double VIX², were VIX² linear in v: the scale on which small v matters
   * @param held a nearby clock, whose lattice and basis are kept: the expansion carries the change in V's law too
   */
  constructor(
    private readonly outer: OuterClock,
    private readonly t: number,
    private readonly grain: Grain,
    private readonly flat: number,
    held?: JumpClock,
  ) {
    const time = (this.time = held?.time ?? timeLadder(outer, t, grain.tail));
    this.pace = this.lawUnder(0);
    this.plan = held?.plan ?? planOf(this.pace, grain, flat);
    this.paces = onOneLattice([sampleWedge(this.pace, this.plan, grain.depth)]).nodes;
    this.basis =
      held?.basis ??
      exponentialBasis(time.rule(time.gridLevel), MAX_FUNCTIONS, Math.exp(Math.min(LARGEST_LOG_GAIN, grain.depth)));
    this.levels = time.levels;
  }

  size(level: number): number {
    return this.time.rule(level).nodes.length;
  }

  nearby(outer: OuterClock): JointClock {
    return new JumpClock(outer, this.t, this.grain, this.flat, this);
  }

  at(level: number): ClockRule {
    // No two levels in a row take the same functions, so that comparing them tests the expansion too.
    const available = Math.max(1, this.basis.rates.length - (level & 1));
    const count = Math.min(available, this.size(level) + EXTRA_FUNCTIONS);
    return ruleOf(this.time, level, Infinity, this.paces, this.grain.tail, (source) => this.jointOn(source, count));
  }

  /** The probability of each node of a rule for V and each pace, from the first `count` functions. */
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

  private lawUnder(source: number): AffineLaw {
    const { kappaV, thetaV, sigmaV, v0, lambdaV, jumpV } = this.outer;
    const jumps = new JumpSide(lambdaV / jumpV, 1 / jumpV, -1);
    const equation = { source, speed: kappaV, variance: sigmaV * sigmaV, eta: 1, jumps };
    const flow = new Flow(equation, Math.exp(-this.grain.depth - EXTRA_DEPTH), this.flat);
    return new AffineLaw(equation, flow, v0, kappaV * thetaV, this.t);
  }

  private tiltedMasses(rate: number): number[] {
    clockTransform(this.outer)(-rate, 0).at(this.t, value);
    const logTotal = value.re;
    const { mean, variance, tailScale } = this.pace;
    const weighed = rate === 0 ? this.pace : this.lawUnder(rate);
    const law: LaplaceLaw = {
      mean,
      variance,
      tailScale,
      logTransform(ray, n, z) {
        weighed.logTransform(ray, n, z);
        z.re -= logTotal;
      },
    };
    const masses = invertWedge(law, this.plan, this.grain.depth + EXTRA_DEPTH);
    const total = Math.exp(logTotal + rate * this.basis.start);
    return [1 - sumOf(masses), ...masses].map((mass) => total * mass);
  }
}
