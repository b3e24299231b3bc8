import type { MutableComplex } from '../math/mutableComplex';

/** The logarithm of a transform at one argument, as a function of the horizon. */
export interface Exponent {
  /**
   * Writes the logarithm at a horizon ≥ 0 into `out`. Its real part is +Infinity where a real moment has exploded. The
   * value does not depend on which horizons were asked for before.
   */
  at(horizon: number, out: MutableComplex): void;
}

/** How closely an exponent that has no closed form is followed. */
export interface ExponentAccuracy {
  /** The error allowed in the exponent. */
  readonly tolerance: number;
  /** Whether the transform is at most 1 in size and only its absolute error counts, so that it may die away. */
  readonly isAbsolute: boolean;
}

/** Below this exponent a transform of size at most 1 is nothing. */
export const DEAD_EXPONENT = -38;
