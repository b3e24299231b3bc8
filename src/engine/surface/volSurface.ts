import { AccuracyError } from '../errors';
import type { Market } from '../market/types';
import { CALENDAR_CLOCK, type VarianceClock } from './clock';
import { CENTRE, makeConvex, type NodePrices, polygonThrough, pricesOfVols, volsOfPrices } from './grid';
import { around, bendWeights } from './interpolation';
import { pricesOfSmile, spreadAt, smileWidth } from './smile';
import type { Basis, Coverage, StoredSmile } from './types';

/** What one expiry's marks rest on. k is ln(K/F). */
export interface QuotedRange extends Pick<Coverage, 'lowest' | 'highest'> {
  basis(k: number): Basis;
  spread(k: number): number | null;
}

/** Beyond this vol·√t at the money, the distribution would spill over the ends of the grid. */
export const WIDEST_SMILE = 1.5;
/** A strike this close in ln K to the last quoted one is that strike. */
const SAME_STRIKE = 1e-9;

/**
 * The marks of SPX or of VIX at any t. They are free of arbitrage whatever the smiles hold, and so however those were
 * rounded. Each polygon is convex. For SPX it is raised to the one before it, and the greater of two convex functions is
 * convex. Between smiles each node's variance moves one way, and taking the convex hull keeps that order.
 */
export class VolSurface {
  private readonly polygons: NodePrices[] = [];
  private readonly vols: Float64Array[] = [];
  private readonly quoted: readonly (StoredSmile & { readonly coverage: Coverage })[];
  /** Each expiry of VIX has an underlying of its own, its future, so nothing orders their prices. */
  private readonly risesWithTime: boolean;

  /** @param smiles at least one of them quoted */
  constructor(
    market: Market,
    private readonly smiles: readonly StoredSmile[],
    private readonly clock: VarianceClock,
  ) {
    this.quoted = smiles.filter((smile): smile is StoredSmile & { coverage: Coverage } => smile.coverage !== null);
    this.risesWithTime = market === 'SPX';
  }

  get quotedTimes(): number[] {
    return this.quoted.map(({ t }) => t);
  }

  /**
   * The control polygon at t > 0. Up to the first smile, total variance at each K/F grows evenly on the clock.
   * After the last, SPX keeps its vols, and VIX, which reverts to its mean, keeps its distribution.
   */
  polygonAt(t: number): NodePrices {
    const [left, right] = around(this.smiles, t);
    const index = this.smiles.indexOf(left);
    if (right) return this.polygonBetween(index, this.clock(left.t, t, right.t));
    if (t === left.t || (t > left.t && !this.risesWithTime)) return this.polygonOf(index);
    const [vols, scale] = [this.volsOf(index), Math.sqrt(t < left.t ? this.clock(0, t, left.t) : t / left.t)];
    if (t > left.t && scale * vols[CENTRE] > WIDEST_SMILE) {
      throw new AccuracyError(`t is ${t} years, too far beyond the market's last expiry to be marked`);
    }
    return makeConvex(pricesOfVols((node) => scale * vols[node]));
  }

  /** What the marks at t rest on, from the quoted smiles around it at the same number of standard deviations. */
  coverageAt(t: number, width: number): QuotedRange {
    const smiles = around(this.quoted, t);
    const [left, right] = smiles;
    const share = right ? CALENDAR_CLOCK(left.t, t, right.t) : 0;
    const mean = (value: (coverage: Coverage, own: number, stretch: number) => number): number =>
      smiles.reduce((sum, smile, i) => {
        const own = smileWidth(smile);
        return sum + (i === 0 ? 1 - share : share) * value(smile.coverage, own, smile.t === t ? 1 : own / width);
      }, 0);
    const lowest = mean((coverage, _, stretch) => coverage.lowest / stretch) - SAME_STRIKE;
    const highest = mean((coverage, _, stretch) => coverage.highest / stretch) + SAME_STRIKE;
    const within = left.t === t ? 'quoted' : right ? 'interpolated' : 'extrapolated';
    return {
      lowest,
      highest,
      basis: (k) => (k < lowest || k > highest ? 'extrapolated' : within),
      spread: (k) => mean((coverage, own, stretch) => spreadAt(coverage, own, k * stretch) ?? NaN) || null,
    };
  }

  /** Total variance is a parabola at each K/F. Its bend is limited, so that it stays positive, and for SPX rises. */
  private polygonBetween(index: number, share: number): NodePrices {
    const [before, after] = [this.volsOf(index), this.volsOf(index + 1)];
    const terms = bendWeights(this.smiles, index, ({ coverage }) => !coverage, this.clock);
    const vols = terms.map((term) => this.volsOf(term.index));
    const totalVolAt = (node: number): number => {
      const [left, right] = [before[node] ** 2, after[node] ** 2];
      const limit = this.risesWithTime ? Math.abs(right - left) : Math.min(left, right);
      let bend = 0;
      for (let i = 0; i < terms.length; i++) bend += terms[i].weight * vols[i][node] ** 2;
      return Math.sqrt((1 - share) * (left + share * Math.min(Math.max(bend, -limit), limit)) + share * right);
    };
    return makeConvex(pricesOfVols(totalVolAt));
  }

  private polygonOf(index: number): NodePrices {
    const { polygons, risesWithTime } = this;
    for (let next = risesWithTime ? polygons.length : index; !polygons[index]; next++) {
      const polygon = polygonThrough(pricesOfSmile(this.smiles[next]));
      const earlier = risesWithTime ? polygons[next - 1] : undefined;
      polygons[next] = earlier ? polygon.map((price, node) => Math.max(price, earlier[node])) : polygon;
    }
    return polygons[index];
  }

  private volsOf(index: number): Float64Array {
    return (this.vols[index] ??= volsOfPrices(this.polygonOf(index)));
  }
}
