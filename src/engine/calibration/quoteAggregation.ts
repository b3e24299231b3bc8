import type { Market } from '../market/types';
import { gaussRuleOf } from '../math/quadrature';
import { sumOf } from '../math/vectors';
import { centralVol, type Smile } from './objective';

export interface ThinExpiry {
  readonly market: Market;
  readonly t: number;
  readonly forward: number;
  /** ln(K/F), rising. */
  readonly moneyness: readonly number[];
}

/** A smile's share in a kept expiry. */
export interface Member {
  readonly index: number;
  readonly share: number;
}

/** A quote among those of other expiries, where vols are measured in `unit`, the central vol of its own. */
interface ScaledQuote {
  readonly smile: number;
  readonly quote: number;
  /** asinh(ln(K/F)/(unit·√t)). */
  readonly z: number;
  readonly weight: number;
  readonly unit: number;
}

/**
 * Quotes along which a model's vol is smooth, and the Gauss nodes of their weights in z. If that vol is a polynomial of
 * lower degree than the count of nodes, the sums of squares on the quotes and on the nodes differ by a constant alone.
 */
class SmoothPiece {
  readonly nodes: number[];
  /** The barycentric factors of the nodes' Lagrange polynomials. */
  private readonly factors: number[];

  constructor(
    private readonly quotes: readonly ScaledQuote[],
    count: number,
  ) {
    const [points, weights] = [quotes.map(({ z }) => z), quotes.map(({ weight }) => weight)];
    const distinct = [...new Set(points)].sort((left, right) => left - right);
    this.nodes = distinct.length <= 1.5 * count ? distinct : Array.from(gaussRuleOf(points, weights, count).nodes);
    this.factors = this.nodes.map(
      (node) => 1 / this.nodes.reduce((all, other) => (other === node ? all : all * (node - other)), 1),
    );
  }

  /** Σ weight·value·ℓ(z) over the quotes, for each node's Lagrange polynomial ℓ. */
  gather(valueOf: (quote: ScaledQuote) => number): number[] {
    const { nodes, factors } = this;
    const [sums, basis] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
    for (const quote of this.quotes) {
      const weighted = quote.weight * valueOf(quote);
      const hit = nodes.indexOf(quote.z);
      if (hit >= 0) {
        sums[hit] += weighted;
        continue;
      }
      let total = 0;
      for (let j = 0; j < nodes.length; j++) total += basis[j] = factors[j] / (quote.z - nodes[j]);
      for (let j = 0; j < nodes.length; j++) sums[j] += (weighted * basis[j]) / total;
    }
    return Array.from(sums);
  }
}

function scaledQuotes(smiles: readonly Smile[], { index, share }: Member): ScaledQuote[] {
  const { t, moneyness, vols, weights } = smiles[index];
  const unit = centralVol(smiles[index]);
  return moneyness.map((k, quote) => {
    const weight = share * weights[quote] * (unit / vols[quote]) ** 2;
    return { smile: index, quote, z: Math.asinh(k / (unit * Math.sqrt(t))), weight, unit };
  });
}

/** One kept expiry, the first of its members, with a few strikes that stand for the quotes of them all. */
export class AggregatedExpiry {
  readonly expiry: ThinExpiry;
  /** The roots of the weights on squared errors: of each strike's vol, and of the future. */
  readonly scales: number[];
  readonly futureScale: number;
  private readonly pieces: SmoothPiece[];
  private readonly masses: number[];
  private readonly unit: number;

  constructor(
    private readonly smiles: readonly Smile[],
    private readonly members: readonly Member[],
    strikes: number,
  ) {
    const own = smiles[members[0].index];
    const { market, t, forward } = own;
    const quotes = members.flatMap((member) => scaledQuotes(smiles, member)).filter(({ weight }) => weight > 0);
    // On the market's future, a model's VIX vol jumps from puts to calls unless its own future is the same.
    const sides = market === 'VIX' ? [quotes.filter(({ z }) => z < 0), quotes.filter(({ z }) => z >= 0)] : [quotes];
    this.pieces = sides.map((side) => new SmoothPiece(side, strikes));
    this.unit = centralVol(own);
    this.masses = this.pieces.flatMap((piece) => piece.gather(() => 1));
    const moneyness = this.pieces.flatMap(({ nodes }) => nodes.map((z) => this.unit * Math.sqrt(t) * Math.sinh(z)));
    this.expiry = { market, t, forward, moneyness };
    this.scales = this.masses.map((mass) => Math.sqrt(Math.max(mass, 0)) / this.unit);
    this.futureScale = Math.sqrt(this.sumOverFutures(() => 1));
  }

  projectQuotes(ofQuote: (smile: number, quote: number) => number): number[] {
    return this.pieces
      .flatMap((piece) => piece.gather(({ smile, quote, unit }) => ofQuote(smile, quote) / unit))
      .map((sum, j) => (this.masses[j] > 0 ? (this.unit * sum) / this.masses[j] : 0));
  }

  projectFutures(ofFuture: (smile: number) => number): number {
    return this.futureScale > 0 ? this.sumOverFutures(ofFuture) / this.futureScale ** 2 : 0;
  }

  private sumOverFutures(ofFuture: (smile: number) => number): number {
    return sumOf(this.members.map(({ index, share }) => share * this.smiles[index].futureWeight * ofFuture(index)));
  }
}
