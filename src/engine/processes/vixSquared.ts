/**
 * The variance that VIX reads in a state, without the shift: M̄·E[U(ΔV)]/τ, where ΔV is the business time that passes in
 * the next τ = 30 days. It rises with u and with v. With no outer clock v is ignored.
 */
export interface Readout {
  at(u: number, v: number): number;
  /** Writes its value at every pair, one row of `stride` for each v. */
  fill(u: readonly number[], v: readonly number[], out: Float64Array, stride: number): void;
}
