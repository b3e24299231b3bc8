import type { Inner } from '../processes/types';

/**
 * About how far the characteristic function is analytic to either side of the line Im m = −alpha, out to business time
 * s. It only sets the first panel's width: too small a guess costs a panel, and too large a one is halved.
 */
export function analyticReach(inner: Inner, alpha: number, s: number): number {
  const { sigmaU, u0 } = inner;
  if (inner.kind === 'threeHalves') return 0.5 + (inner.kappaU / sigmaU || 0) / 2 + 0.5 / (sigmaU * u0 * s + 1e-9);
  const { jumps, speed, sigmaL } = inner;
  const diffusion = 0.5 + (0.5 * Math.max(0, speed) + 2 / s) / (sigmaU * sigmaL);
  return jumps ? Math.min(diffusion, jumps.G + alpha, jumps.M - alpha) : diffusion;
}
