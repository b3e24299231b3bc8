import type { Knot } from '../curves';

/** CGMY Lévy density: C·e^(−G|x|)/|x|^(1+Y) for falls and C·e^(−Mx)/x^(1+Y) for rises. C is positive. */
export interface Jumps {
  readonly C: number;
  readonly G: number;
  readonly M: number;
  readonly Y: number;
}

/**
 * L = sigmaL·W + J − drift, run on U = ∫u, with du = (inflow − speed·u) ds + sigmaU dZ(U) + eta dJu(U) and
 * corr(W, Z) = rho. Ju, the sizes of J's falls, is compensated, so `speed` is the true one; it may be negative.
 */
export interface AffineInner {
  readonly kind: 'affine';
  readonly speed: number;
  /** kappaU·thetaU, never negative. */
  readonly inflow: number;
  readonly sigmaU: number;
  readonly rho: number;
  readonly sigmaL: number;
  readonly eta: number;
  readonly jumps: Jumps | null;
  readonly u0: number;
}

/** L = W − drift, run on U = ∫u, with du = kappaU·u·(thetaU − u) ds + sigmaU·u^1.5 dZ and corr(W, Z) = rho. */
export interface ThreeHalvesInner {
  readonly kind: 'threeHalves';
  readonly kappaU: number;
  readonly thetaU: number;
  readonly sigmaU: number;
  readonly rho: number;
  readonly u0: number;
}

/** The sum of two independent affine processes, each on its own inner clock. It takes no outer clock. */
export interface TwoFactorInner {
  readonly kind: 'twoFactor';
  readonly factors: readonly [AffineInner, AffineInner];
}

export type Inner = AffineInner | ThreeHalvesInner | TwoFactorInner;

/**
 * V = ∫v, with dv = kappaV·(thetaV − v) dt + sigmaV dB(V) + dJv(V) and corr(W, B) = rhoV. Jv is compensated, and jumps
 * at rate lambdaV·v by an exponential size of mean jumpV.
 */
export interface OuterClock {
  readonly kappaV: number;
  readonly thetaV: number;
  readonly sigmaV: number;
  readonly v0: number;
  readonly lambdaV: number;
  readonly jumpV: number;
  readonly rhoV: number;
}

/** What the pricers see of any model: ln(S/F) = L(U(V(t))) plus the shift. With no outer clock V(t) = t. */
export interface Dynamics {
  readonly inner: Inner;
  readonly outer: OuterClock | null;
  readonly shift: readonly Knot[];
}

/** Whether two processes, or two outer clocks, have the same parameters, but for any named `ignored`. */
export function isSameProcess<Process>(left: Process, right: Process, ignored?: string): boolean {
  if (typeof left !== 'object' || !left || !right) return left === right;
  for (const name in left) {
    if (name !== ignored && !isSameProcess(left[name], (right as typeof left)[name], ignored)) return false;
  }
  return true;
}
