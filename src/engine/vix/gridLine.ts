import { correctionWeights, STENCIL, stencilWeights } from '../math/stencil';

/** Eight successive nodes of a `StateGrid`, along which VIX rises and meets a strike between the middle two. */
export class GridLine {
  readonly masses = new Float64Array(STENCIL);
  /** VIX at each node, in points. */
  readonly levels = new Float64Array(STENCIL);
  strike = NaN;
  /** Where the level meets the strike, from 0 to 1 across the middle step; and its derivatives there, per step. */
  at = NaN;
  slope = NaN;
  curvature = NaN;
  /** Of each node, in the correction to a plain sum over the nodes above the strike. */
  readonly weights = new Float64Array(STENCIL);
  private readonly shares = new Float64Array(STENCIL);

  /** Finds `at`, `slope`, `curvature` and `weights`, from the cubic through the four middle levels. */
  cross(): void {
    const { levels, strike } = this;
    const rise = levels[4] - levels[3];
    const before = levels[3] - levels[2] - rise;
    const after = levels[5] - levels[4] - rise;
    const even = (after - 2 * before) * (1 / 6);
    const odd = (after + before) * (1 / 6);
    const chord = (strike - levels[3]) / rise;
    const bow = even + odd * chord;
    // One Newton step from the chord. Where the levels flatten too fast for a cubic, its slope is held up.
    const cubicSlope = rise + (2 * chord - 1) * bow + chord * (chord - 1) * odd;
    const slope = cubicSlope > rise / 4 ? cubicSlope : rise / 4;
    const step = (chord * (1 - chord) * bow) / slope;
    this.curvature = 2 * (even + odd * (3 * chord - 1));
    this.slope = Math.max(slope + step * this.curvature, rise / 4);
    const at = chord + step;
    this.at = at > 1 ? 1 : at > 0 ? at : 0;
    correctionWeights(this.at, this.weights);
  }

  /** mass·(level − strike)^power. At the crossing the first power is 0 but for the interpolation's error. */
  interpolated(power: 0 | 1, at: number): number {
    const { shares, masses, levels, strike } = this;
    stencilWeights(at, shares);
    let sum = 0;
    for (let n = 0; n < STENCIL; n++) sum += shares[n] * masses[n] * (power ? levels[n] - strike : 1);
    return sum;
  }
}
