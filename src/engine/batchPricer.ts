import type { Dynamics } from './processes/types';

/** One expiry of a set of options that is priced again and again. */
export interface BatchExpiry {
  /** Years, above 0. */
  readonly t: number;
  /** The market's forward, or the market's future for VIX. Strikes below it are puts, and the rest calls. */
  readonly forward: number;
  /** In rising order. */
  readonly strikes: Float64Array;
}

/**
 * `coarse` is for ranking starts: vols to about 1e-3 of themselves. `fine` is for the last iterations: about 1e-5.
 * Neither is a figure to report; those come from the pricers that cells use.
 */
export type Resolution = 'coarse' | 'fine';

/**
 * Prices a fixed set of options under many dynamics, for a fit. Prices are undiscounted and per unit of the expiry's
 * forward, expiry after expiry in the order given. Both methods throw an AccuracyError where the dynamics are beyond
 * them, and give the same bits whatever was priced before the last `price`.
 */
export interface BatchPricer {
  /** Chooses a resolution for these dynamics, and prices at it. */
  price(dynamics: Dynamics, out: Float64Array): void;
  /**
   * As `price`, whose work it reuses if the last one was of this same object. It also writes to `changes[d]` the
   * first-order change in each price towards `nearby[d]`: dynamics of the same kind, a small step (about 1e-6, relative)
   * away. Over that step, it is a column of the Jacobian. A column that cannot be found is NaN.
   */
  priceAndJacobian(
    dynamics: Dynamics,
    nearby: readonly Dynamics[],
    out: Float64Array,
    changes: readonly Float64Array[],
  ): void;
}
