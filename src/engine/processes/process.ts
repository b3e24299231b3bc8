/**
 * What the methods may ask of the inner process L(U(s)), where s is business time. `Dynamics.inner` is plain data;
 * `innerProcess` is the one place that reads its kind.
 */
import type { Random } from '../math/random';
import { affineProcess } from './affine/process';
import type { RateDistributions, VixSquared } from './distribution';
import type { Transform } from './exponent';
import type { Reversion } from './moments';
import type { InnerPath, PathPlan } from './path';
import type { VixResolution } from './resolution';
import { threeHalvesProcess } from './threeHalves/process';
import { twoFactorProcess } from './twoFactor/process';
import type { AffineInner, Inner, OuterClock } from './types';

/** dx = (inflow − speed·x) ds + sigma·√x dW, and any compensated jumps, from x = start. */
export interface LinearState {
  readonly start: number;
  readonly inflow: number;
  readonly speed: number;
  readonly sigma: number;
  /** Whether x is 1/u, as in the 3/2 model, rather than u. */
  readonly isReciprocal: boolean;
}

/** One activity rate u, and the Lévy process L that runs on its clock U = ∫u. */
export interface Factor {
  readonly u0: number;
  /** Its parameters where it is affine, for the methods that need that. */
  readonly affine: AffineInner | null;
  /** M̄ = −2·E L(1): the variance that VIX reads per unit of U. */
  readonly logContractRate: number;
  /** L's quadratic variation per unit of U, which a variance swap pays. */
  readonly quadraticVariationRate: number;
  readonly linearState: LinearState;
  readonly reversion: Reversion;
  /** E U(V(t))/t, for t > 0 in years. */
  meanActivity(outer: OuterClock | null, t: number): number;
  /**
   * −𝒜 ln(u + c) at u0, where 𝒜 is the generator of u and level = u0 + c > 0: the factor's term of VVIX² (the paper's
   * Proposition 5). c is the variance of any other factors, in units of u.
   */
  logDecayRate(level: number): number;
}

/**
 * A sum of independent factors. Whatever adds over them, as means and variances do, is read from `factors`. VIX depends
 * on the process through one number, called u here: the activity rate of a single factor, or a weighted sum of several.
 */
export interface InnerProcess {
  readonly factors: readonly Factor[];
  /** The weight of each factor's activity rate in u. */
  readonly weights: readonly number[];

  /**
   * ln E exp(i·m·L(U(s))) as a function of s, at complex frequencies m inside the strip of moments.
   * @param nearby processes of the same kind, a small step away, towards which it also gives its first-order changes
   */
  transform(nearby?: readonly Inner[]): Transform;
  /** The work of reading one value of `transform`, where an affine factor's is 1. */
  readonly transformCost: number;
  /** About how far the transform is analytic to either side of the line Im m = −alpha, out to business time s. */
  analyticReach(alpha: number, s: number): number;

  /** The map from the state to VIX². */
  vixSquared(outer: OuterClock | null, resolution: VixResolution): VixSquared;
  /** The distribution of u at any business time. */
  distribution(resolution: VixResolution): RateDistributions;

  /**
   * The steps that a path needs over a mean business time of `horizon`.
   * @param isSplit whether its steps alternate with the outer clock's, as under rhoV
   */
  pathSteps(horizon: number, isSplit: boolean): number;
  path(random: Random, plan: PathPlan): InnerPath;
}

export function innerProcess(inner: Inner): InnerProcess {
  switch (inner.kind) {
    case 'affine':
      return affineProcess(inner);
    case 'threeHalves':
      return threeHalvesProcess(inner);
    case 'twoFactor':
      return twoFactorProcess(inner);
  }
}
