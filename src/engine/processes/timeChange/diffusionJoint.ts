import { besselProbabilities, type ChiSquare, chiSquareAt, chiSquareOf } from '../../math/chiSquare';
import { MutableComplex } from '../../math/mutableComplex';
import { floorScale, type Grain } from '../resolution';
import { sumOf, zeros } from '../samples';
import type { OuterClock } from '../types';
import { type PaceLattice, paceLattice, paceMasses } from './activityRateLattice';
import { Bridge, type BridgeEnd, matchedDensity, type MatchedLaw } from './besselBridge';
import { clockSpread } from './density';
import type { ClockLaw } from './distribution';
import { type ClockRule, type JointClock, leastWeight, type PaceNeeds, ruleOf, timeLadder } from './jointDistribution';
import { clockTransform } from './transform';

const value = new MutableComplex();

/** The choices of a clock, which a nearby clock repeats so that their difference is smooth. */
interface ClockPlan {
  readonly lattice: PaceLattice;
  readonly isMatched: boolean;
}

function paceLawOf({ v0, kappaV, thetaV, sigmaV }: OuterClock, t: number): ChiSquare {
  return chiSquareOf(v0, kappaV * thetaV, kappaV, sigmaV * sigmaV, t);
}

export function planClock(outer: OuterClock, t: number, grain: Grain, { flat, motion, step }: PaceNeeds): ClockPlan {
  const law = paceLawOf(outer, t);
  const { scale, shape, intensity } = law;
  const body = Math.max(1, shape + intensity);
  const bridge = new Bridge(outer, t).matched(scale * body, chiSquareAt(law, body));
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
    floorScale(grain, flat, scale * (shape + intensity)),
    scale,
    outer.v0 + outer.kappaV * outer.thetaV * t,
  );
  const lattice = paceLattice(law, {
    deviation,
    step,
    hurry: 2 * Math.sqrt(grain.finest) * smallest,
    least: 0.1 * grain.finest * smallest,
    tail: grain.tail,
  });
  const isWide = bridge.variance > (grain.matchedBridge * (bridge.shift + bridge.mean)) ** 2;
  const isPiled = 2 * grain.matchedBridge * (shape + intensity) < 1;
  // So large a Bessel count overflows its series, and comes only with a narrow bridge.
  const isCountLarge = chiSquareAt(law, lattice.nodes[lattice.nodes.length - 1] / scale).mean > 250;
  return { lattice, isMatched: isCountLarge || !(isWide || isPiled) };
}

/** A clock whose pace does not jump: v given V = s is v's chi-square density times the bridge's density at s. */
export class DiffusionClock implements JointClock {
  readonly levels: number;
  private readonly time: ClockLaw;
  private readonly bridge: Bridge;
  private readonly masses: number[];
  private readonly matched: MatchedLaw[] = [];
  private readonly ends: BridgeEnd[] = [];
  private readonly joints: (number[][] | undefined)[] = [];

  constructor(
    private readonly outer: OuterClock,
    private readonly t: number,
    private readonly grain: Grain,
    private readonly plan: ClockPlan,
  ) {
    this.time = timeLadder(outer, t, grain.tail);
    this.levels = this.time.levels;
    this.bridge = new Bridge(outer, t);
    const law = paceLawOf(outer, t);
    const { masses, points } = paceMasses(law, plan.lattice);
    this.masses = masses;
    plan.lattice.nodes.forEach((v, j) => {
      if (plan.isMatched) this.matched.push(this.bridge.matched(v, points[j]));
      else
        this.ends.push({
          v,
          mass: masses[j],
          counts: besselProbabilities(law, v / law.scale, grain.tail),
        });
    });
  }

  size(level: number): number {
    return this.time.rule(level).nodes.length;
  }

  nearby(outer: OuterClock): JointClock {
    return new DiffusionClock(outer, this.t, this.grain, this.plan);
  }

  at(level: number): ClockRule {
    const { sourceLevel, tail } = this.grain;
    const jointOn = (source: number): number[][] => (this.joints[source] ??= this.jointOn(source));
    return ruleOf(this.time, level, sourceLevel, this.plan.lattice.nodes, tail, jointOn);
  }

  /** The probability of each node of a rule for V and each node of v, scaled so that v keeps its own law exactly. */
  private jointOn(level: number): number[][] {
    if (this.levels === 1) return [this.masses];
    const { nodes, weights } = this.time.rule(level);
    // However many nodes there are, their errors add up to those of about eight.
    const crowd = Math.max(1, nodes.length / 8);
    const least = leastWeight(nodes.length, this.grain.tail);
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
    if (this.plan.isMatched) {
      const joint: number[] = [];
      for (let j = 0; j < this.masses.length; j++) joint.push(this.masses[j] * matchedDensity(this.matched[j], s));
      return joint;
    }
    const { mean, variance } = clockSpread(this.outer, this.t);
    const transform = clockTransform(this.outer);
    let tilt = 0;
    for (let next = 0.7 / Math.sqrt(variance), best = 0; s < mean; next *= 2) {
      transform(-next, 0).at(this.t, value);
      if (!(value.re + next * s < best)) break;
      [tilt, best] = [next, value.re + next * s];
    }
    const { kappaV, sigmaV } = this.outer;
    if (s > mean && kappaV >= 0) {
      // An inverse Gaussian's saddle point, kept short of where the transform of V explodes.
      const explosion = (kappaV * kappaV + (Math.PI / this.t) ** 2) / (2 * sigmaV * sigmaV);
      tilt = -Math.min((1 - (mean / s) ** 2) * (mean / (2 * variance)), 0.8 * explosion);
    }
    const tiltedVariance = Math.min(
      variance * (s / mean) ** 3,
      variance * (s / mean),
      tilt > 0 ? (2 * s) / tilt : Infinity,
    );
    const depth = this.grain.depth + (s < mean ? Math.max(-this.grain.depth / 2, 0.4 * Math.log(weight)) : 0);
    return this.bridge.densities(this.ends, s, tilt, tiltedVariance, depth, weight);
  }
}
