import type { WedgePlan } from './laplaceInversion/plan';
import type { Edge } from './samples';

/** Nodes at ln u = start + i·step, for i under `count`. */
export interface LogLattice {
  readonly start: number;
  readonly step: number;
  readonly count: number;
}

/** The laws of u at a run of business times, on one lattice. */
export interface VarianceGroup {
  /** Rising smoothly with their index. The first may stand for all that is too near the floor to matter. */
  readonly nodes: readonly number[];
  /** For each time, probabilities that add up to 1. */
  readonly masses: readonly (readonly number[])[];
  /** How they were sampled; `null` where u is certain. */
  readonly plan: readonly WedgePlan[] | LogLattice | null;
}

export interface VarianceLaws {
  /**
   * The laws at these rising times on one lattice, or `null` where they differ too much to share one.
   * @param floor the u that would double VIX², were VIX² linear in u: the scale on which small u matters
   */
  at(times: readonly number[], floor: number): VarianceGroup | null;
  /** The same on the lattice of a nearby group, so that their difference is smooth. */
  like(held: VarianceGroup, times: readonly number[]): VarianceGroup;
  /** The lower edge of one law, which costs much less than the law. */
  edgeAt(s: number, floor: number): Edge;
}

export function certainVariance(u: number): VarianceGroup {
  return { nodes: [u], masses: [[1]], plan: null };
}

/** The laws at all these times, in as few groups as halving finds. */
export function groupsAt(laws: VarianceLaws, times: readonly number[], floor: number): VarianceGroup[] {
  const group = laws.at(times, floor);
  if (group) return [group];
  const half = times.length >> 1;
  return [...groupsAt(laws, times.slice(0, half), floor), ...groupsAt(laws, times.slice(half), floor)];
}
