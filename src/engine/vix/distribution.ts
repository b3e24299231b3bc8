import type { StateGrid } from './stateGrid';

/**
 * The distribution of VIX at one expiry, as a sum of state grids that each cover a range of business time. Levels,
 * strikes and prices are in VIX points, and prices are undiscounted.
 */
export class GridDistribution {
  readonly future: number;
  /** 1 but for the tails that were left out. */
  private readonly mass: number;

  constructor(readonly grids: readonly StateGrid[]) {
    this.mass = grids.reduce((sum, grid) => sum + grid.mass, 0);
    this.future = this.mean((grid) => grid.moment);
  }

  /** √(E VIX²). */
  get rootMeanSquare(): number {
    return Math.sqrt(Math.abs(this.mean((grid) => grid.secondMoment)));
  }

  get byteLength(): number {
    return this.grids.reduce((total, grid) => total + grid.byteLength, 0);
  }

  call(strike: number): number {
    return this.outOfTheMoney(strike) + Math.max(0, this.future - strike);
  }

  put(strike: number): number {
    return this.outOfTheMoney(strike) + Math.max(0, strike - this.future);
  }

  /** P(VIX > strike). */
  above(strike: number): number {
    const probability = this.mean((grid) => grid.above(strike));
    return Math.max(0, Math.min(1, probability));
  }

  /** Per VIX point. */
  density(strike: number): number {
    const density = this.mean((grid) => grid.density(strike));
    return Math.max(0, density);
  }

  /** E f(VIX), for a smooth f. */
  expectation(f: (level: number) => number): number {
    return this.mean((grid) => grid.expectation(f));
  }

  private outOfTheMoney(strike: number): number {
    let call = 0;
    for (let k = 0; k < this.grids.length; k++) call += this.grids[k].call(strike);
    const price = call / this.mass - Math.max(0, this.future - strike);
    // A put comes from parity, which leaves rounding where it should leave nothing.
    return price > 1e-14 * this.future ? price : 0;
  }

  private mean(term: (grid: StateGrid) => number): number {
    return this.grids.reduce((sum, grid) => sum + term(grid), 0) / this.mass;
  }
}
