import type { Sheet } from './stateGrid';

/** The law of VIX at one expiry: the sum of its sheets. Prices are in points, undiscounted. */
export class Mixture {
  readonly future: number;
  /** 1 but for the tails that were left out. */
  private readonly mass: number;

  constructor(private readonly sheets: readonly Sheet[]) {
    this.mass = sheets.reduce((sum, sheet) => sum + sheet.mass, 0);
    this.future = this.mean((sheet) => sheet.moment);
  }

  get byteLength(): number {
    return this.sheets.reduce((total, sheet) => total + sheet.byteLength, 0);
  }

  call(strike: number): number {
    return this.outOfTheMoney(strike) + Math.max(0, this.future - strike);
  }

  put(strike: number): number {
    return this.outOfTheMoney(strike) + Math.max(0, strike - this.future);
  }

  /** P(VIX > strike). */
  above(strike: number): number {
    return Math.max(
      0,
      Math.min(
        1,
        this.mean((sheet) => sheet.above(strike)),
      ),
    );
  }

  /** Per VIX point. */
  density(strike: number): number {
    return Math.max(
      0,
      this.mean((sheet) => sheet.density(strike)),
    );
  }

  /** E f(VIX), for a smooth f. */
  expectation(f: (level: number) => number): number {
    return this.mean((sheet) => sheet.expectation(f));
  }

  private outOfTheMoney(strike: number): number {
    let call = 0;
    for (let k = 0; k < this.sheets.length; k++) call += this.sheets[k].call(strike);
    const price = call / this.mass - Math.max(0, this.future - strike);
    // A put comes from parity, which leaves rounding where it should leave nothing.
    return price > 1e-14 * this.future ? price : 0;
  }

  private mean(term: (sheet: Sheet) => number): number {
    return this.sheets.reduce((sum, sheet) => sum + term(sheet), 0) / this.mass;
  }
}
