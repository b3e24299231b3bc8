import { type Reversion, squareRootReversion, VIX_WINDOW } from '../moments';
import type { Factor, InnerProcess, LinearState } from '../process';
import type { ThreeHalvesInner } from '../types';
import { ThreeHalvesDistributions } from './distribution';
import { ThreeHalvesPath } from './path';
import { threeHalvesTransform } from './transform';
import { threeHalvesMeanClock, ThreeHalvesVixSquared } from './vixSquared';

/** The stationary gamma distribution of 1/u gives E u = 2·kappaU·thetaU/(2·kappaU + sigmaU²). */
function reversionOf({ kappaU, sigmaU, u0 }: ThreeHalvesInner, { start, inflow, speed }: LinearState): Reversion {
  const damping = 2 * kappaU + sigmaU ** 2;
  const isStill = u0 === 0 || (kappaU === 0 && sigmaU === 0);
  const level = isStill ? u0 : damping > 0 ? (2 * speed) / damping : null;
  return { ...squareRootReversion(start, inflow, speed, sigmaU), level };
}

function threeHalvesFactor(inner: ThreeHalvesInner): Factor {
  const { kappaU, thetaU, sigmaU, u0 } = inner;
  const inflow = kappaU + sigmaU * sigmaU;
  const linearState = { start: 1 / u0, inflow, speed: kappaU * thetaU, sigma: sigmaU, isReciprocal: true };
  return {
    u0,
    affine: null,
    logContractRate: 1,
    quadraticVariationRate: 1,
    linearState,
    reversion: reversionOf(inner, linearState),
    meanActivity: (outer, t) => threeHalvesMeanClock(inner, outer, t) / t,
    logDecayRate: (level) => (u0 / level) * (kappaU * (u0 - thetaU) + (sigmaU * sigmaU * u0 * u0) / (2 * level)),
  };
}

/** The paper's non-affine case, in which 1/u is a square-root process. */
export function threeHalvesProcess(inner: ThreeHalvesInner): InnerProcess {
  const { kappaU, thetaU, sigmaU, u0 } = inner;
  return {
    factors: [threeHalvesFactor(inner)],
    weights: [1],
    transform: (nearby?: readonly ThreeHalvesInner[]) => threeHalvesTransform(inner, nearby),
    transformCost: 12,
    analyticReach: (_, s) => 0.5 + (kappaU / sigmaU || 0) / 2 + 0.5 / (sigmaU * u0 * s + 1e-9),
    vixSquared: (outer, resolution) => new ThreeHalvesVixSquared(inner, outer, VIX_WINDOW, resolution),
    distribution: (resolution) => new ThreeHalvesDistributions(inner, resolution),
    pathSteps: (horizon) => Math.max(32, (kappaU * thetaU * horizon) / 0.05),
    path: (random, plan) => new ThreeHalvesPath(random, inner, plan),
  };
}
