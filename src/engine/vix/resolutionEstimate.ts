/**
 * Chooses one expiry's step in v and its number of nodes of business time, before any distribution is computed. The
 * sharpest feature of the density of VIX² is its lower edge, where it rises from nothing. So this compares how far that
 * edge moves with each of u, v and V(t).
 */
import type { Edge, VixSquared } from '../processes/distribution';
import type { VixResolution } from '../processes/resolution';
import { clockSpread } from '../processes/timeChange/density';
import { meanOuterRate, outerRateDeviation } from '../processes/timeChange/jointDistribution';
import type { ActivityNeeds } from '../processes/timeChange/jointRule';
import { hasClockJumps } from '../processes/timeChange/transform';
import type { OuterClock } from '../processes/types';

export interface ResolutionEstimate extends ActivityNeeds {
  /** How many nodes of business time are expected to meet the resolution's error; infinite where no few will. */
  readonly times: number;
  /** Whether the `StateGrid` is integrated along its diagonals. */
  readonly isDiagonal: boolean;
}

const CERTAIN_CLOCK: ResolutionEstimate = { doubling: 0, motion: 0, step: 1, times: 2, isDiagonal: false };

/**
 * The coupling is the factor by which each further node of business time cuts the error. A jumping clock's tails
 * are longer than its spread suggests, so its rules are always compared.
 */
const LEAST_JUMP_COUPLING = 0.3;

/** @param edgeAt the lower edge of the distribution of u at a business time */
export function estimateResolution(
  outer: OuterClock | null,
  t: number,
  vixSquared: VixSquared,
  edgeAt: (s: number) => Edge,
  resolution: VixResolution,
): ResolutionEstimate {
  if (!outer) return CERTAIN_CLOCK;
  const { mean, variance } = clockSpread(outer, t);
  // The standard deviation of ln V(t), were it lognormal.
  const spread = Math.sqrt(Math.log1p(variance / (mean * mean)));
  if (!(spread > 0 && spread < Infinity)) return CERTAIN_CLOCK;
  const early = edgeAt(mean * Math.exp(-spread * (1 + spread / 2)));
  const late = edgeAt(mean * Math.exp(spread * (1 - spread / 2)));
  const v = meanOuterRate(outer, t);
  const deviation = outerRateDeviation(outer, t);

  // How far the lower edge of VIX² moves with each source of noise.
  const here = vixSquared.at(early.place, v);
  const fromU = vixSquared.at(early.place + early.width, v) - here;
  const fromV = vixSquared.at(early.place, v + deviation * Math.max(1, deviation / v)) - here;
  const fromTime = Math.abs(vixSquared.at(late.place, v) - here) / 2;
  // Noise in u and v smooths the edge. That of v counts for less as its mass gathers at 0, which leaves an edge there.
  const smoothing = Math.hypot(fromU, fromV * Math.max(0, 1 - deviation / v)) + 1e-3 * (here + fromTime);
  const motion = fromTime > 0 ? fromTime / smoothing : 0;

  const { lineGap, lineStep: longest, diagonalStep, timeError } = resolution;
  const lineStep = Math.min(longest / (1 + spread), (lineGap * fromU * Math.exp(-spread)) / fromV);
  const isDiagonal = !(lineStep > diagonalStep) || hasClockJumps(outer);
  const u = Math.max(early.place + early.width, 1e-12);
  const atRest = vixSquared.at(u, 0);
  const doubling = (0.01 * v * atRest) / (vixSquared.at(u, 0.01 * v) - atRest) || 0;
  // Measured over the calibration box, n nodes of business time err by about coupling^n/40 of the future.
  const coupling = Math.max(Math.hypot(motion, spread / 2), hasClockJumps(outer) ? LEAST_JUMP_COUPLING : 0);
  const times = coupling < 1 ? Math.max(2, Math.ceil(Math.log(40 * timeError) / Math.log(coupling))) : Infinity;
  return { doubling, motion, step: isDiagonal ? diagonalStep : lineStep, times, isDiagonal };
}
