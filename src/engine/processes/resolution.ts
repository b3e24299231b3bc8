/**
 * How finely the distributions behind VIX are sampled. They are sampled on lattices: u, the inner activity rate, at
 * even steps of a logarithm; v, the outer one, at even steps of √v; and business time V(t) at the nodes of a Gauss
 * rule.
 */
export interface VixResolution {
  /** −ln of the error allowed in a probability. */
  readonly depth: number;
  /** The probability left out of an upper tail. */
  readonly tail: number;
  /** The step in ln u for a wide distribution; a narrow one takes a shorter step. */
  readonly step: number;
  /** The smallest rise of variance above its floor that is told from none, as a share of VIX². */
  readonly finest: number;
  /** The step in v, in standard deviations, where a `StateGrid` is integrated along diagonals; and along u, at most. */
  readonly diagonalStep: number;
  readonly lineStep: number;
  /** Lines along u serve while VIX moves from one v to the next by under this many widths of its lower `Edge`. */
  readonly lineGap: number;
  /** V(t) given v(t) is taken for a shifted inverse Gaussian while its relative standard deviation is under this. */
  readonly matchedBridge: number;
  /** The least level of the rule for V(t) at which its joint distribution with v is sampled. */
  readonly sourceLevel: number;
  /** The error allowed to the rule for V(t), as a share of the future. */
  readonly timeError: number;
}

/** A variable whose relative standard deviation is under this is taken for certain. */
export const CERTAIN = 1e-7;

/** For ranking the starts of a fit. */
export const COARSE: VixResolution = {
  ...{ depth: 9, tail: 1e-6, step: 0.36, finest: 5e-3 },
  ...{ diagonalStep: 0.7, lineStep: 1.3, lineGap: 4, matchedBridge: 0.6, sourceLevel: 4, timeError: 1.5e-4 },
};

/** For the last steps of a fit. */
export const FINE: VixResolution = {
  ...{ depth: 13, tail: 1e-8, step: 0.24, finest: 5e-4 },
  ...{ diagonalStep: 0.55, lineStep: 1.1, lineGap: 1.2, matchedBridge: 0.25, sourceLevel: 6, timeError: 1e-5 },
};

/** For a cell, under an outer clock. */
export const STANDARD: VixResolution = {
  ...{ depth: 17, tail: 1e-10, step: 0.17, finest: 2e-5 },
  ...{ diagonalStep: 0.35, lineStep: 0.85, lineGap: 0.5, matchedBridge: 0.08, sourceLevel: 9, timeError: 1e-6 },
};

/** For a cell, where precision is cheap as there is no outer clock, or needed as VIX is high. */
export const PRECISE: VixResolution = {
  ...{ depth: 21, tail: 1e-11, step: 0.1, finest: 2e-7 },
  ...{ diagonalStep: 0.24, lineStep: 0.6, lineGap: 0.3, matchedBridge: 0.04, sourceLevel: 9, timeError: 2e-7 },
};

/** For a cell, where VIX is in the hundreds. */
const FINEST: VixResolution = {
  ...{ depth: 23, tail: 1e-12, step: 0.06, finest: 5e-8 },
  ...{ diagonalStep: 0.14, lineStep: 0.35, lineGap: 0.18, matchedBridge: 0.02, sourceLevel: 9, timeError: 3e-8 },
};

/**
 * The resolutions for cells, coarsest first, each with the future under which it holds a tolerance that is in points.
 * Over the calibration box the worst error is about 1e-5 of the future at STANDARD, and 2.5e-6 at PRECISE.
 */
const CELL_TIERS = [
  { resolution: STANDARD, highest: 28 },
  { resolution: PRECISE, highest: 100 },
  { resolution: FINEST, highest: Infinity },
];

export type CellTier = (typeof CELL_TIERS)[number];

/** The coarsest that serves at this future. */
export function cellTier(hasClock: boolean, future: number): CellTier {
  return CELL_TIERS.find(({ highest }, tier) => future < highest && (hasClock || tier > 0)) as CellTier;
}

/**
 * The scale on which small values of u or v matter. Where VIX² has no floor VIX rises as their root, so the scale is
 * far smaller.
 * @param doubling the value that would double VIX², were VIX² linear in it
 */
export function floorScale(resolution: VixResolution, doubling: number, mean: number): number {
  return Math.max(doubling, 0.01 * resolution.finest * mean);
}
