import type { JumpSide } from '../jumpSide';

/**
 * What the transforms of both clocks share, at every argument. The exponent at horizon s is
 * inflow·∫₀ˢ b + start·b(s), where b(0) = 0 and
 *
 *     b′ = source − speed·b + variance·b²/2 + h(offset − eta·b) − h(offset),
 *
 * with h the compensated exponent of `jumps`.
 */
export interface AffineState {
  readonly start: number;
  readonly inflow: number;
  readonly variance: number;
  readonly eta: number;
  /** `null` where the state does not jump. */
  readonly jumps: JumpSide | null;
}

/** The complex coefficients of that equation at one argument. */
export interface RiccatiEquation {
  readonly sourceRe: number;
  readonly sourceIm: number;
  readonly speedRe: number;
  readonly speedIm: number;
  readonly offsetRe: number;
  readonly offsetIm: number;
  /**
   * The share of the source's damping that is independent of the state. The rest can undo itself as the horizon grows:
   * at |rho| = 1 a transform that has all but died comes back.
   */
  readonly lastingShare: number;
}
