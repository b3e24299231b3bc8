import { jumpConcavity, jumpConvexity, jumpVariance } from '../cgmy';
import { squareRootReversion, VIX_WINDOW } from '../moments';
import type { Factor, InnerProcess } from '../process';
import { type AffineRate, rateOf } from '../riccati/solution';
import type { AffineInner } from '../types';
import { AffineDistributions } from './distribution';
import { AffinePath, affineSteps } from './path';
import { affineTransform } from './transform';
import { AffineVixSquared } from './vixSquared';

/** `Factor.logDecayRate` of any affine rate, by Itô's formula. */
export function logDecayRate({ start, inflow, speed, variance, eta, jumps }: AffineRate, level: number): number {
  const fromJumps = jumps && eta > 0 ? start * jumpConcavity(jumps, eta / level) : 0;
  return (speed * start - inflow + (variance * start) / (2 * level)) / level + fromJumps;
}

function affineFactor(inner: AffineInner): Factor {
  const { speed, inflow, sigmaU, sigmaL, jumps, u0 } = inner;
  return {
    u0,
    affine: inner,
    logContractRate: sigmaL ** 2 + (jumps ? 2 * jumpConvexity(jumps) : 0),
    quadraticVariationRate: sigmaL ** 2 + (jumps ? jumpVariance(jumps) : 0),
    linearState: { start: u0, inflow, speed, sigma: sigmaU, isReciprocal: false },
    reversion: squareRootReversion(u0, inflow, speed, sigmaU),
    meanActivity: (outer, t) => new AffineVixSquared(inner, outer, t, 1).at(u0, outer?.v0 ?? 1),
    logDecayRate: (level) => logDecayRate(rateOf(inner), level),
  };
}

/** A square-root activity rate that jumps up when the index jumps down: Heston, JH and GENERAL's inner process. */
export function affineProcess(inner: AffineInner): InnerProcess {
  const { speed, sigmaU, sigmaL, jumps } = inner;
  const factor = affineFactor(inner);
  return {
    factors: [factor],
    weights: [1],
    transform: (nearby?: readonly AffineInner[]) => affineTransform(inner, nearby),
    transformCost: 1,
    analyticReach(alpha, s) {
      const diffusion = 0.5 + (0.5 * Math.max(0, speed) + 2 / s) / (sigmaU * sigmaL);
      return jumps ? Math.min(diffusion, jumps.G + alpha, jumps.M - alpha) : diffusion;
    },
    vixSquared: (outer) => new AffineVixSquared(inner, outer, VIX_WINDOW, factor.logContractRate),
    distribution: (resolution) => new AffineDistributions([rateOf(inner)], resolution),
    pathSteps: (horizon, isSplit) => affineSteps(inner, horizon, isSplit),
    path: (random, plan) => new AffinePath(random, inner, factor.quadraticVariationRate, plan),
  };
}
