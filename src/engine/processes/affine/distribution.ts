import { AccuracyError } from '../../errors';
import { certainVariance, type VarianceGroup, type VarianceLaws } from '../distribution';
import { JumpSide } from '../jumpSide';
import { checkedSamples, onOneLattice, sampleWedge, type WedgeSamples } from '../laplaceInversion/inversion';
import { edgeOf, type LaplaceLaw, LowerTail, type WedgePlan } from '../laplaceInversion/plan';
import { VIX_WINDOW } from '../moments';
import { floorScale, type Grain } from '../resolution';
import { Flow } from '../riccati/contourSolution';
import { type Edge, scaleTo } from '../samples';
import type { AffineInner } from '../types';
import { AffineLaw } from './laplaceTransform';

/** A law whose relative deviation is under this is taken for certain. */
const CERTAIN = 1e-7;
const MAX_REFINEMENT = 3;

function isCertain({ mean, variance }: LaplaceLaw): boolean {
  return variance <= (CERTAIN * mean) ** 2;
}

/** The inversion's noise may have made some masses negative, and those are cleared. */
function groupOf(samples: readonly WedgeSamples[]): VarianceGroup {
  const { nodes, masses } = onOneLattice(samples);
  for (const own of masses) {
    for (let i = 0; i < own.length; i++) if (own[i] < 0) own[i] = 0;
    scaleTo(own, 1);
  }
  return { nodes, masses, plan: samples.map(({ plan }) => plan) };
}

function haveOneFlow(left: AffineInner, right: AffineInner): boolean {
  const [a, b] = [left.jumps, right.jumps];
  const isSameDrift = left.speed === right.speed && left.sigmaU === right.sigmaU && left.eta === right.eta;
  return isSameDrift && a?.C === b?.C && a?.G === b?.G && a?.Y === b?.Y;
}

/** The laws of an affine u, by inverting its Laplace transform. */
export class AffineVariance implements VarianceLaws {
  private readonly diffusion: { speed: number; variance: number };
  private readonly flow: Flow | null = null;

  /** @param donor laws at the same grain, whose solves are shared if they apply */
  constructor(
    private readonly inner: AffineInner,
    private readonly grain: Grain,
    donor?: VarianceLaws,
  ) {
    const { speed, inflow, sigmaU, eta, jumps } = inner;
    const variance = sigmaU * sigmaU;
    this.diffusion = { speed, variance };
    if (donor instanceof AffineVariance && haveOneFlow(inner, donor.inner)) this.flow = donor.flow;
    else if (jumps && eta > 0) {
      const equation = { source: 0, speed, variance, eta, jumps: new JumpSide(jumps.C, jumps.G, jumps.Y) };
      this.flow = new Flow(equation, 4 * Math.exp(-grain.depth), (inflow * VIX_WINDOW) / 4);
    }
  }

  at(times: readonly number[], floor: number): VarianceGroup | null {
    const { grain } = this;
    const laws = times.map((s) => this.lawAt(s));
    const isAlone = laws.length === 1;
    if (laws.some(isCertain)) return isAlone ? certainVariance(laws[0].mean) : null;
    const finest = grain.finest * floorScale(grain, floor, laws[laws.length >> 1].mean);
    const tails = laws.map((law) => new LowerTail(law, grain, finest));
    let origin = Infinity;
    for (const tail of tails) origin = Math.min(origin, tail.origin);
    let level = 0;
    let ownLevel = 0;
    for (const tail of tails) {
      level = Math.max(level, tail.rayLevel(origin));
      ownLevel = Math.max(ownLevel, tail.rayLevel(tail.origin));
    }
    if (!(level <= ownLevel + 1)) return null;

    for (let refinement = 0; refinement <= (isAlone ? MAX_REFINEMENT : 1); refinement++) {
      const samples: WedgeSamples[] = [];
      for (const tail of tails) {
        const own = checkedSamples(tail, origin, level, refinement, floor, grain);
        if (!own) break;
        samples.push(own);
      }
      if (samples.length === tails.length) return groupOf(samples);
    }
    if (!isAlone) return null;
    throw new AccuracyError(`the law of variance at business time ${times[0]} cannot be resolved at these parameters`);
  }

  like({ plan }: VarianceGroup, times: readonly number[]): VarianceGroup {
    if (!plan || 'count' in plan) return certainVariance(this.lawAt(times[0]).mean);
    return groupOf(plan.map((own: WedgePlan, k) => sampleWedge(this.lawAt(times[k]), own, this.grain.depth)));
  }

  edgeAt(s: number, floor: number): Edge {
    const law = this.lawAt(s);
    return isCertain(law) ? { place: law.mean, width: 0 } : edgeOf(law, 0.01 * Math.max(floor, 0.01 * law.mean));
  }

  private lawAt(s: number): AffineLaw {
    const law = new AffineLaw(this.diffusion, this.flow, this.inner.u0, this.inner.inflow, s);
    if (law.variance < Infinity) return law;
    throw new AccuracyError('variance grows past any number at these parameters');
  }
}
