import type { Resolution } from '../batchPricer';
import type { Conventions, Market } from '../market/types';
import { type Smile, weightOf } from './objective';
import { type Member, AggregatedExpiry, type ThinExpiry } from './quoteAggregation';

/** How many expiries of each market are kept, and how many strikes at each: for VIX, on each side of the future. */
export interface GridSize {
  readonly resolution: Resolution;
  readonly expiries: Readonly<Record<Market, number>>;
  readonly strikes: Readonly<Record<Market, number>>;
}

/** The few options that are priced in place of all the quotes: SPX first, then VIX. */
export interface ThinGrid {
  readonly resolution: Resolution;
  readonly conventions: Conventions;
  readonly expiries: readonly ThinExpiry[];
}

/**
 * A stand-in for the objective: offset + Σ (scales·(value − targets))². The values are the vols of the grid's options,
 * then each of its VIX futures over the market's. Plain data, so that it can cross to a worker.
 */
export interface ThinQuotes {
  readonly grid: ThinGrid;
  readonly targets: Float64Array;
  readonly scales: Float64Array;
  readonly offset: number;
}

export interface Thinning {
  /** Aimed at the market's vols as they stand, with an offset of 0. */
  readonly quotes: ThinQuotes;
  /**
   * Carries one number for each quote, in vols, and one for each smile's future, over to the grid's values. Smiles are
   * counted as they were given.
   */
  project(ofQuote: (smile: number, quote: number) => number, ofFuture: (smile: number) => number): Float64Array;
}

/** Term structures are nearly straight in this measure of time. */
const maturity = ({ t }: Smile): number => Math.log(t + 0.03);

/** Drops, one at a time, the inner expiry that a straight line between its neighbours misses least. */
function keptExpiries(smiles: readonly Smile[], indices: readonly number[], count: number): number[] {
  const kept = [...indices];
  const [places, weights] = [smiles.map(maturity), smiles.map(weightOf)];
  const miss = (from: number, to: number): number =>
    indices.reduce(
      (sum, i) => (i > from && i < to ? sum + weights[i] * (places[i] - places[from]) * (places[to] - places[i]) : sum),
      0,
    );
  while (kept.length > count) {
    const costs = kept
      .slice(1, -1)
      .map((own, i) => miss(kept[i], kept[i + 2]) - miss(kept[i], own) - miss(own, kept[i + 2]));
    kept.splice(1 + costs.indexOf(Math.min(...costs)), 1);
  }
  return kept;
}

/** Each smile is shared between the kept expiries on either side, as linear interpolation would share it. */
function membersOf(smiles: readonly Smile[], indices: readonly number[], kept: readonly number[]): Member[][] {
  const members = kept.map((index) => [{ index, share: 1 }]);
  for (const index of indices) {
    if (kept.includes(index)) continue;
    const next = kept.findIndex((other) => other > index);
    const [from, own, to] = [kept[next - 1], index, kept[next]].map((i) => maturity(smiles[i]));
    const share = to > from ? (own - from) / (to - from) : 0;
    members[next - 1].push({ index, share: 1 - share });
    members[next].push({ index, share });
  }
  return members;
}

/** Replaces any number of quotes by a weighted few on which a smooth model has nearly the same objective. */
export function thin(smiles: readonly Smile[], conventions: Conventions, size: GridSize): Thinning {
  const aggregates = (['SPX', 'VIX'] as const).flatMap((market) => {
    const indices = [...smiles.keys()].filter((i) => smiles[i].market === market && weightOf(smiles[i]) > 0);
    const kept = keptExpiries(smiles, indices, size.expiries[market]);
    return membersOf(smiles, indices, kept).map(
      (members) => new AggregatedExpiry(smiles, members, size.strikes[market]),
    );
  });
  const futures = aggregates.filter((aggregate) => aggregate.expiry.market === 'VIX');
  const project: Thinning['project'] = (ofQuote, ofFuture) =>
    Float64Array.from([
      ...aggregates.flatMap((aggregate) => aggregate.projectQuotes(ofQuote)),
      ...futures.map((aggregate) => aggregate.projectFutures(ofFuture)),
    ]);
  const grid = { resolution: size.resolution, conventions, expiries: aggregates.map(({ expiry }) => expiry) };
  const volOf = (smile: number, quote: number): number => smiles[smile].vols[quote];
  const scales = [...aggregates.flatMap((own) => own.scales), ...futures.map((own) => own.futureScale)];
  return { quotes: { grid, targets: project(volOf, () => 1), scales: Float64Array.from(scales), offset: 0 }, project };
}
