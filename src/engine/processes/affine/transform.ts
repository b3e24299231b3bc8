import { MutableComplex } from '../../math/mutableComplex';
import { jumpConvexity } from '../cgmy';
import type { Exponent, ExponentAccuracy } from '../exponent';
import { JumpSide } from '../jumpSide';
import type { AffineState, RiccatiEquation } from '../riccati/equation';
import { riccatiExponent } from '../riccati/solve';
import type { AffineInner } from '../types';

/** ln E exp(i·m·L(U(s))) as a function of business time s, at a complex frequency m inside the strip of moments. */
export type InnerTransform = (mRe: number, mIm: number, accuracy: ExponentAccuracy) => Exponent;

interface AffineRiccati {
  readonly state: AffineState;
  /** For E exp(z·L(U)); `null` where the jumps have no such moment. */
  equationAt(zRe: number, zIm: number): RiccatiEquation | null;
}

const scratch = new MutableComplex();
const INFINITE: Exponent = { at: (_, out) => void out.set(Infinity, 0) };

/**
 * The paper's equation `ODE for T`: the exponent is inflow·∫b + u0·b, where b(0) = 0.
 * With z = im and h the compensated exponent of each side of the jumps, L's exponent is
 * Ψ = sigmaL²·(z² − z)/2 + h_G(z) + h_M(−z) − z·(h_G(1) + h_M(−1)), and
 * b′ = Ψ − (speed − rho·sigmaU·sigmaL·z)·b + sigmaU²·b²/2 + h_G(z − eta·b) − h_G(z).
 */
export function affineRiccati({ speed, inflow, sigmaU, rho, sigmaL, eta, jumps, u0 }: AffineInner): AffineRiccati {
  const falls = jumps && new JumpSide(jumps.C, jumps.G, jumps.Y);
  const rises = jumps && new JumpSide(jumps.C, jumps.M, jumps.Y);
  const convexity = jumps ? jumpConvexity(jumps) : 0;
  const state = { start: u0, inflow, variance: sigmaU * sigmaU, eta, jumps: eta > 0 ? falls : null };
  const leverage = rho * sigmaU * sigmaL;
  const halfVariance = (sigmaL * sigmaL) / 2;
  const equationAt = (zRe: number, zIm: number): RiccatiEquation | null => {
    let sourceRe = halfVariance * (zRe * (zRe - 1) - zIm * zIm) - convexity * zRe;
    let sourceIm = halfVariance * zIm * (2 * zRe - 1) - convexity * zIm;
    let independent = -halfVariance * (1 - rho * rho) * zIm * zIm;
    if (falls && rises) {
      if (zRe <= -falls.tempering || zRe >= rises.tempering) return null;
      sourceRe += falls.apply(scratch.set(zRe, zIm)).re;
      sourceIm += scratch.im;
      sourceRe += rises.apply(scratch.set(-zRe, -zIm)).re;
      independent += scratch.re;
      sourceIm += scratch.im;
    }
    const speedRe = speed - leverage * zRe;
    const speedIm = -leverage * zIm;
    const lastingShare = independent < 0 && sourceRe < 0 ? Math.min(1, independent / sourceRe) : 0;
    return { sourceRe, sourceIm, speedRe, speedIm, offsetRe: zRe, offsetIm: zIm, lastingShare };
  };
  return { state, equationAt };
}

export function affineTransform(inner: AffineInner): InnerTransform {
  const { state, equationAt } = affineRiccati(inner);
  return (mRe, mIm, accuracy) => {
    const equation = equationAt(-mIm, mRe);
    return equation ? riccatiExponent(state, equation, accuracy) : INFINITE;
  };
}
