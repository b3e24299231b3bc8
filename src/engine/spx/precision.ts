/**
 * What is integrated: 0 for a price, 1 for a probability and 2 for a density. Each is a derivative of the one before, so
 * its kernel falls one power of the frequency more slowly.
 */
export type Order = 0 | 1 | 2;

export interface Accuracy {
  /** The error aimed at: per unit forward for a price. */
  readonly tolerance: number;
  /** The Gauss nodes on a panel: an even number. */
  readonly panelSize: number;
  /** How many values of the inner transform one integral may take before it is given up. */
  readonly budget: number;
}

export function accuracyOf(tolerance: number, panelSize: number, budget: number): Accuracy {
  return { tolerance, panelSize, budget };
}

/** The error that the transform may have at frequency u on the line Im m = −alpha, for the integral's tolerance. */
export function pointTolerance(tolerance: number, order: Order, alpha: number, u: number): number {
  const reach = Math.max(1, u / Math.max(1, Math.abs(alpha)));
  return Math.max(2e-14, order === 0 ? tolerance * reach : order === 1 ? tolerance : tolerance / reach);
}

/** The accuracies that a slice works at. */
export interface Precision {
  /** For the central line, by order: what is aimed at, then what will do if that is out of reach. */
  readonly central: readonly (readonly Accuracy[])[];
  /** For the central line again, where a price is small or must give a vol. */
  readonly sharp: Accuracy;
  /** For a line in the wings, relative to Chernoff's bound. */
  readonly wings: readonly Accuracy[];
  readonly clockTolerance: number;
  /** A value within this multiple of its error is sought again, more sharply. */
  readonly margin: number;
}

/** Values of the inner transform: about a tenth of a second's work. */
const BUDGET = 1.5e6;

export const DEFAULT_PRECISION: Precision = {
  central: [
    [accuracyOf(5e-11, 16, BUDGET), accuracyOf(3e-9, 16, BUDGET)],
    [accuracyOf(2e-10, 16, BUDGET), accuracyOf(3e-8, 16, BUDGET)],
    [accuracyOf(1e-9, 16, BUDGET), accuracyOf(1e-7, 16, BUDGET)],
  ],
  sharp: accuracyOf(4e-13, 18, BUDGET),
  wings: [accuracyOf(1e-12, 18, BUDGET / 3), accuracyOf(1e-8, 16, BUDGET / 3)],
  clockTolerance: 1e-14,
  margin: 300,
};

/** For values that are differenced: small ones keep five digits or more. */
export const DIFFERENTIABLE_PRECISION: Precision = {
  ...DEFAULT_PRECISION,
  central: [[DEFAULT_PRECISION.sharp, ...DEFAULT_PRECISION.central[0]], ...DEFAULT_PRECISION.central.slice(1)],
  margin: 1e5,
};
