import Complex from 'complex.js';
import { integratedShift } from '../curves';
import { LineIntegral } from '../paper/lineIntegral';
import { periodTransform } from '../processes/affine/periodTransform';
import { meanBusinessTime } from '../processes/moments';
import { innerProcess } from '../processes/process';
import { hasClockJumps } from '../processes/timeChange/transform';
import type { AffineInner, Dynamics } from '../processes/types';

/** Each value of the transform takes two Riccati solutions a period, so past this many simulation is quicker. */
const MOST_PERIODS = 64;
const TOLERANCE = 1e-10;

/** How the log return over the forward of one period, ΔX, enters a payoff N·(e^Y − K)⁺: Y = Σ weight·ΔX and ln N = Σ scaling·ΔX. */
export interface Exposure {
  /** The two are 0 or more, and add up to 1 at most. */
  readonly weight: number;
  readonly scaling: number;
}

/**
 * For periods between the first dates of a contract: E[N·(e^Y − K)⁺] for a side of 1, and E[N·(K − e^Y)⁺] for −1.
 * It throws an AccuracyError where the integral does not converge.
 */
export type ReturnTransform = (exposures: readonly Exposure[]) => (side: 1 | -1, strike: number) => number;

/** The factors of a model that is affine in calendar time, with no randomness in an outer clock; otherwise `null`. */
export function affineFactors({ inner, outer }: Dynamics): AffineInner[] | null {
  const { factors } = innerProcess(inner);
  const affine = factors.flatMap((factor) => factor.affine ?? []);
  return affine.length < factors.length || (outer && (outer.sigmaV > 0 || hasClockJumps(outer))) ? null : affine;
}

/**
 * Options on returns between dates, by Lewis's (2001) integral: with φ(z) = E[N·e^(zY)] and z = ½ + iω,
 *
 *     E[N·min(e^Y, K)] = 1/π · ∫₀^∞ Re[φ(z)·K^(1−z) / (z·(1 − z))] dω.
 *
 * @returns `null` unless the model is affine
 */
export function returnTransform(dynamics: Dynamics, dates: readonly number[]): ReturnTransform | null {
  const affine = affineFactors(dynamics);
  if (!affine || dates.length - 1 > MOST_PERIODS) return null;
  const { outer, shift } = dynamics;

  return (exposures) => {
    const changes = (total: (t: number) => number): number[] =>
      exposures.map((_, j) => total(dates[j + 1]) - total(dates[j]));
    const lengths = changes((t) => meanBusinessTime(outer, t));
    const shifts = changes((t) => integratedShift(shift, t));
    const transforms = affine.map((factor) => periodTransform(factor, lengths));
    const exponent = (z: Complex): Complex => {
      const zs = exposures.map(({ weight, scaling }) => z.mul(weight).add(scaling));
      const shifted = zs.reduce((sum, each, j) => sum.add(each.mul(each.sub(1)).mul(shifts[j] / 2)), Complex.ZERO);
      return transforms.reduce((sum, transform) => sum.add(transform(zs)), shifted);
    };
    const mean = Math.exp(exponent(Complex.ONE).re);
    const line = new LineIntegral(exponent, 0.5, (omega) => 1 / omega, TOLERANCE);
    const integral = line.against((z) => z.mul(Complex.ONE.sub(z)).inverse());
    return (side, strike) => {
      const least = strike > 0 ? (strike * integral(Math.log(strike))) / Math.PI : strike;
      return Math.max(0, (side > 0 ? mean : strike) - least);
    };
  };
}
