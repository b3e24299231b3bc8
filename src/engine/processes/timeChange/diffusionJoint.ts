import { besselProbabilities, type ChiSquare, chiSquareAt, chiSquareOf } from '../../math/chiSquare';
import { sumOf, zeros } from '../../math/vectors';
import { floorScale, type VixResolution } from '../resolution';
import type { OuterClock } from '../types';
import { type ActivityLattice, activityLattice, activityMasses } from './activityRateLattice';
import { Bridge, type BridgeDensities, matchedDensities, type ShiftedInverseGaussian } from './besselBridge';
import { clockSpread } from './density';
import { type ClockDistribution, clockDistribution } from './distribution';
import { type JointRule, type JointClock, type ActivityNeeds, MAX_GAUSS_TIMES, ruleOf } from './jointRule';
import { clockLogMoment } from './transform';

/** The nodes of v, and how V given v is found. A nearby clock repeats them, so that the difference is a derivative. */
interface ClockPlan {
  readonly lattice: ActivityLattice;
  /** Whether V given v is matched by its cumulants, rather than inverted from its transform. */
  readonly isMatched: boolean;
}

function chiSquareOfRate({ v0, kappaV, thetaV, sigmaV }: OuterClock, t: number): ChiSquare {
  return chiSquareOf(v0, kappaV * thetaV, kappaV, sigmaV * sigmaV, t);
}

export function planClock(outer: OuterClock, t: number, resolution: VixResolution, needs: ActivityNeeds): ClockPlan {
  const { doubling, motion, step } = needs;
  const chiSquare = chiSquareOfRate(outer, t);
  const { scale, shape, intensity } = chiSquare;
  const body = Math.max(1, shape + intensity);
  const bridge = new Bridge(outer, t).matched(scale * body, chiSquareAt(chiSquare, body));
  // The share of V's variance that v leaves open. The less it is, the narrower v is given V, and the closer its nodes.
  const unexplained = Math.min(1, bridge.variance / clockSpread(outer, t).variance);
  const share = Math.max(
    outer.kappaV < 0 ? 1e-4 : 0.25,
    shape + intensity < 3 ? Math.min(0.3, unexplained) : unexplained,
  );
  const deviation = Math.sqrt(
    ((share + (0.85 - share) / (1 + 4 * motion * motion)) * scale * (shape + 2 * intensity)) /
      (4 * (shape + intensity)),
  );
  const smallest = Math.min(
    floorScale(resolution, doubling, scale * (shape + intensity)),
    scale,
    outer.v0 + outer.kappaV * outer.thetaV * t,
  );
  const lattice = activityLattice(chiSquare, {
    deviation,
    step,
    compressed: 2 * Math.sqrt(resolution.finest) * smallest,
    least: 0.1 * resolution.finest * smallest,
    tail: resolution.tail,
  });
  const isWide = bridge.variance > (resolution.matchedBridge * (bridge.shift + bridge.mean)) ** 2;
  const hasMassNearZero = 2 * resolution.matchedBridge * (shape + intensity) < 1;
  // So large a Bessel count overflows its series, and comes only with a narrow bridge.
  const isCountLarge = chiSquareAt(chiSquare, lattice.nodes[lattice.nodes.length - 1] / scale).mean > 250;
  return { lattice, isMatched: isCountLarge || !(isWide || hasMassNearZero) };
}

/**
 * An outer clock with no jumps. The joint density of v and V is v's chi-square density times that of V given v, which
 * is the integral of a Bessel bridge.
 */
export class DiffusionClock implements JointClock {
  readonly time: ClockDistribution;
  private readonly masses: number[];
  private readonly matched: ShiftedInverseGaussian[] = [];
  private readonly inverted?: BridgeDensities;
  private readonly joints: (number[][] | undefined)[] = [];

  constructor(
    private readonly outer: OuterClock,
    private readonly t: number,
    private readonly resolution: VixResolution,
    private readonly plan: ClockPlan,
  ) {
    const { tail } = resolution;
    this.time = clockDistribution(outer, t, tail, MAX_GAUSS_TIMES);
    const bridge = new Bridge(outer, t);
    const chiSquare = chiSquareOfRate(outer, t);
    const { masses, points } = activityMasses(chiSquare, plan.lattice);
    this.masses = masses;
    const { nodes } = plan.lattice;
    const countsAt = (v: number): number[] => besselProbabilities(chiSquare, v / chiSquare.scale, tail);
    if (plan.isMatched) nodes.forEach((v, j) => this.matched.push(bridge.matched(v, points[j])));
    else this.inverted = bridge.inverted(nodes.map((v, j) => ({ v, mass: masses[j], counts: countsAt(v) })));
  }

  nearby(outer: OuterClock): JointClock {
    return new DiffusionClock(outer, this.t, this.resolution, this.plan);
  }

  at(level: number): JointRule {
    const { sourceLevel, tail } = this.resolution;
    const jointOn = (source: number): number[][] => (this.joints[source] ??= this.jointOn(source));
    return ruleOf(this.time, level, sourceLevel, this.plan.lattice.nodes, tail, jointOn);
  }

  /** The probability of each time of a level and each v, scaled so that v keeps its own distribution exactly. */
  private jointOn(level: number): number[][] {
    if (this.time.levels === 1) return [this.masses];
    const { nodes, weights } = this.time.rule(level);
    // However many nodes there are, their errors add up to those of about eight.
    const crowd = Math.max(1, nodes.length / 8);
    const least = this.resolution.tail / nodes.length;
    const joint: number[][] = [];
    const totals = zeros(this.masses.length);
    for (let k = 0; k < nodes.length; k++) {
      const masses = weights[k] > least ? this.densitiesAt(nodes[k], weights[k] * crowd) : zeros(totals.length);
      const sum = sumOf(masses);
      const scale = sum > 1e-300 ? weights[k] / sum : 0;
      for (let j = 0; j < masses.length; j++) totals[j] += masses[j] *= scale;
      joint.push(masses);
    }
    for (let j = 0; j < totals.length; j++) totals[j] = totals[j] > 1e-300 ? this.masses[j] / totals[j] : 0;
    for (const masses of joint) for (let j = 0; j < masses.length; j++) masses[j] *= totals[j];
    return joint;
  }

  /** The joint density of V = s and each node of v, up to a factor. A rarer s needs fewer digits. */
  private densitiesAt(s: number, weight: number): number[] {
    if (!this.inverted) return matchedDensities(this.matched, this.masses, s);
    const { mean, variance } = clockSpread(this.outer, this.t);
    const logMoment = clockLogMoment(this.outer, this.t);
    // The saddle point of e^(tilt·s)·E e^(−tilt·V), roughly, where the inversion does not cancel.
    let tilt = 0;
    for (let next = 0.7 / Math.sqrt(variance), best = 0; s < mean; next *= 2) {
      const exponent = logMoment(-next) + next * s;
      if (!(exponent < best)) break;
      [tilt, best] = [next, exponent];
    }
    const { kappaV, sigmaV } = this.outer;
    if (s > mean && kappaV >= 0) {
      // An inverse Gaussian's saddle point, kept short of where the transform of V explodes.
      const explosion = (kappaV * kappaV + (Math.PI / this.t) ** 2) / (2 * sigmaV * sigmaV);
      tilt = -Math.min((1 - (mean / s) ** 2) * (mean / (2 * variance)), 0.8 * explosion);
    }
    const ratio = s / mean;
    const tiltedVariance = Math.min(variance * ratio ** 3, variance * ratio, tilt > 0 ? (2 * s) / tilt : Infinity);
    const depth = this.resolution.depth + (s < mean ? Math.max(-this.resolution.depth / 2, 0.4 * Math.log(weight)) : 0);
    return this.inverted(s, tilt, tiltedVariance, depth, weight);
  }
}
