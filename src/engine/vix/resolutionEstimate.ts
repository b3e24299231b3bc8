/** A cheap sketch of the law of VIX at one expiry, from which its resolution is chosen. */
import type { Grain } from '../processes/resolution';
import type { Edge } from '../processes/samples';
import { clockSpread } from '../processes/timeChange/density';
import { meanPace, paceDeviation } from '../processes/timeChange/joint';
import type { PaceNeeds } from '../processes/timeChange/jointDistribution';
import { hasClockJumps } from '../processes/timeChange/transform';
import type { OuterClock } from '../processes/types';
import type { Readout } from '../processes/vixSquared';

export interface Outline extends PaceNeeds {
  /** The factor by which each added node of business time is expected to cut the error. */
  readonly coupling: number;
  /** Whether sheets are read along their diagonals. */
  readonly isDiagonal: boolean;
}

export const NO_OUTLINE: Outline = { flat: 0, motion: 0, step: 1, coupling: 0, isDiagonal: false };

/** A jumping clock's tails are longer than its spread suggests, so its rules are always compared. */
const LEAST_JUMP_COUPLING = 0.3;

/** @param edgeAt the lower edge of the law of u at a business time */
export function outlineOf(
  outer: OuterClock,
  t: number,
  readout: Readout,
  edgeAt: (s: number) => Edge,
  grain: Grain,
): Outline {
  const { mean, variance } = clockSpread(outer, t);
  const spread = Math.sqrt(Math.log1p(variance / (mean * mean)));
  if (!(spread > 0 && spread < Infinity)) return NO_OUTLINE;
  const early = edgeAt(mean * Math.exp(-spread * (1 + spread / 2)));
  const late = edgeAt(mean * Math.exp(spread * (1 - spread / 2)));
  const v = meanPace(outer, t);
  const deviation = paceDeviation(outer, t);

  // How far the lower edge of VIX² moves with each source of noise.
  const here = readout.at(early.place, v);
  const fromU = readout.at(early.place + early.width, v) - here;
  const fromV = readout.at(early.place, v + deviation * Math.max(1, deviation / v)) - here;
  const fromTime = Math.abs(readout.at(late.place, v) - here) / 2;
  // A v that piles up at 0 blurs nothing.
  const blur = Math.hypot(fromU, fromV * Math.max(0, 1 - deviation / v)) + 1e-3 * (here + fromTime);
  const motion = fromTime > 0 ? fromTime / blur : 0;

  const lineStep = Math.min(grain.lineStep / (1 + spread), (grain.lineGap * fromU * Math.exp(-spread)) / fromV);
  const isDiagonal = !(lineStep > grain.diagonalStep) || hasClockJumps(outer);
  const u = Math.max(early.place + early.width, 1e-12);
  const atRest = readout.at(u, 0);
  return {
    flat: (0.01 * v * atRest) / (readout.at(u, 0.01 * v) - atRest) || 0,
    motion,
    step: isDiagonal ? grain.diagonalStep : lineStep,
    coupling: Math.max(Math.hypot(motion, spread / 2), hasClockJumps(outer) ? LEAST_JUMP_COUPLING : 0),
    isDiagonal,
  };
}

/**
 * How many nodes of business time are expected to meet the grain's error; infinite where no few will. Measured over the
 * calibration box, n nodes err by about coupling^n/40 of the future.
 */
export function nodesNeeded({ coupling }: Outline, grain: Grain): number {
  return coupling < 1 ? Math.max(2, Math.ceil(Math.log(40 * grain.timeError) / Math.log(coupling))) : Infinity;
}
