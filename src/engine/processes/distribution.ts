/** What VIX options need of an inner process: the distribution of its activity rate u, and VIX² as a function of u. */

/**
 * (VIX/100)² without the shift, given the activity rates: M̄·E[U(V(t + τ)) − U(V(t)) | u, v]/τ with τ = 30 days (the
 * paper's equation `VIX general`). It rises with u and with v. With no outer clock v is ignored.
 */
export interface VixSquared {
  at(u: number, v: number): number;
  /** Writes its value plus the shift at every pair, one row of `stride` for each v. */
  fill(u: readonly number[], v: readonly number[], shift: number, out: Float64Array, stride: number): void;
}

/** Where a density rises from nothing. It is the sharpest feature of these distributions, so it sets their lattices. */
export interface Edge {
  /** The value of the variable there. */
  readonly place: number;
  /** About a standard deviation for a Gaussian, and next to nothing where mass gathers at the least possible value. */
  readonly width: number;
}

/** The distributions of u(s) at several business times s, as probabilities on one set of nodes. */
export interface RateLattice<Plan = unknown> {
  /** A smooth, rising function of their index. The first may stand for all that lies under the second. */
  readonly nodes: readonly number[];
  /** For each time, probabilities that add up to 1. */
  readonly masses: readonly (readonly number[])[];
  /** The process's own record of how it chose the nodes; `null` where u is certain. */
  readonly plan: Plan | null;
}

/**
 * The distributions at these times on the nodes of a held lattice, so that their difference from it is a derivative.
 */
export type Resampler<Plan = unknown> = { on(held: RateLattice<Plan>, times: readonly number[]): RateLattice<Plan> };

/** The distribution of u(s) at any business time s. `doubling` is the u that would double VIX² from its value at 0. */
export interface RateDistributions<Plan = unknown> {
  /** Whether the `Edge` at two times tells how the distribution moves over all the likely times. */
  readonly movesSteadily: boolean;
  /** At these rising times, or `null` where the distributions differ too much to share a lattice. */
  at(times: readonly number[], doubling: number): RateLattice<Plan> | null;
  /** For each of some processes of the same kind, a small step away: its distributions on the nodes of this one's. */
  towards(nearby: readonly this[]): Resampler<Plan>[];
  /** Far cheaper than the distribution itself. */
  edgeAt(s: number, doubling: number): Edge;
}

export function certainRate(u: number): RateLattice<never> {
  return { nodes: [u], masses: [[1]], plan: null };
}

/** The distributions at all these times, on as few lattices as halving the list finds. */
export function latticesAt(
  distributions: RateDistributions,
  times: readonly number[],
  doubling: number,
): RateLattice[] {
  const lattice = distributions.at(times, doubling);
  if (lattice) return [lattice];
  const half = times.length >> 1;
  return [times.slice(0, half), times.slice(half)].flatMap((part) => latticesAt(distributions, part, doubling));
}
