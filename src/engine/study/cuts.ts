/** The paper's cuts of one day's errors: by bucket, by the shape of each smile, and near the money. */
import type { Market } from '../market/types';
import { mean, rootMeanSquare } from './statistics';

/** One figure as the market and as the model have it. */
export interface Pair {
  readonly market: number;
  readonly model: number;
}

/** The implied vols of one option, at its K/F. */
export interface VolPoint extends Pair {
  readonly moneyness: number;
}

export interface FittedSmile {
  /** Calendar days to settlement. */
  readonly days: number;
  /** In rising order of strike. */
  readonly points: readonly VolPoint[];
}

export const MARKETS = ['SPX', 'VIX'] as const;
export const TERMS = ['short', 'long'] as const;
export const SKEWS = ['skew', 'narrowSkew', 'wideSkew'] as const;
export type Term = (typeof TERMS)[number];
export type Feature = 'atm' | (typeof SKEWS)[number];

type Span = readonly [from: number, to: number];

interface CutRules {
  /** The edges between buckets. An edge belongs to the bucket above it. */
  readonly moneyness: readonly number[];
  readonly maturity: readonly number[];
  readonly shortUnder: number;
  readonly longOver: number;
  /** The K/F that the two ends of each skew are nearest to. */
  readonly skews: Readonly<Record<(typeof SKEWS)[number], Span>>;
  readonly near: { readonly daysUnder: number; readonly moneyness: Span };
}

export const CUT_RULES: Readonly<Record<Market, CutRules>> = {
  SPX: {
    moneyness: [0.8, 0.9, 0.95, 1, 1.1],
    maturity: [15, 30, 50, 60, 90, 180],
    shortUnder: 30,
    longOver: 270,
    skews: { skew: [0.7, 1.2], narrowSkew: [0.8, 1.1], wideSkew: [0.6, 1.3] },
    near: { daysUnder: 90, moneyness: [0.9, 1.1] },
  },
  VIX: {
    moneyness: [0.8, 0.9, 1, 1.2, 1.5, 1.8],
    maturity: [30, 60, 90, 120],
    shortUnder: 30,
    longOver: 90,
    skews: { skew: [0.8, 1.5], narrowSkew: [0.7, 1.2], wideSkew: [0.7, 1.8] },
    near: { daysUnder: 45, moneyness: [0.8, 1.2] },
  },
};

export interface MarketCuts {
  /** The RMSRE of each bucket, or `null` for one with no quotes. */
  readonly moneyness: readonly (number | null)[];
  readonly maturity: readonly (number | null)[];
  /** One pair for each expiry of the term that has the feature. */
  readonly shapes: Readonly<Record<Term, Readonly<Record<Feature, readonly Pair[]>>>>;
  /** The mean, over the short expiries, of the RMSRE near the money. */
  readonly nearMoney: number | null;
}

function rmsreOf(points: readonly VolPoint[]): number | null {
  return rootMeanSquare(points.map(({ market, model }) => model / market - 1));
}

function bucketErrors(
  smiles: readonly FittedSmile[],
  edges: readonly number[],
  placeOf: (smile: FittedSmile, point: VolPoint) => number,
): (number | null)[] {
  const buckets = Array.from({ length: edges.length + 1 }, (): VolPoint[] => []);
  for (const smile of smiles) {
    for (const point of smile.points) buckets[edges.filter((edge) => edge <= placeOf(smile, point)).length].push(point);
  }
  return buckets.map(rmsreOf);
}

/** The slope of vol in ln(K/F). `null` between a strike and itself. */
function slope(from: VolPoint, to: VolPoint): Pair | null {
  const run = Math.log(to.moneyness / from.moneyness);
  return run === 0 ? null : { market: (to.market - from.market) / run, model: (to.model - from.model) / run };
}

/** On the line in ln(K/F) between the strikes on either side of the forward. `null` where one side has none. */
function atTheMoney(points: readonly VolPoint[]): Pair | null {
  const below = points.findLast(({ moneyness }) => moneyness <= 1);
  const above = points.find(({ moneyness }) => moneyness >= 1);
  if (!below || !above) return null;
  const { market, model } = slope(below, above) ?? { market: 0, model: 0 };
  const run = -Math.log(below.moneyness);
  return { market: below.market + run * market, model: below.model + run * model };
}

function skew(points: readonly VolPoint[], ends: Span): Pair | null {
  const [from, to] = ends.map((end) =>
    points.reduce((best, point) => (Math.abs(point.moneyness - end) < Math.abs(best.moneyness - end) ? point : best)),
  );
  return slope(from, to);
}

function shapesOf(smiles: readonly FittedSmile[], { skews }: CutRules): Record<Feature, Pair[]> {
  const each = (featureOf: (points: readonly VolPoint[]) => Pair | null): Pair[] =>
    smiles.flatMap(({ points }) => (points.length > 0 ? (featureOf(points) ?? []) : []));
  return {
    atm: each(atTheMoney),
    skew: each((points) => skew(points, skews.skew)),
    narrowSkew: each((points) => skew(points, skews.narrowSkew)),
    wideSkew: each((points) => skew(points, skews.wideSkew)),
  };
}

function nearMoneyError(smiles: readonly FittedSmile[], { near }: CutRules): number | null {
  const [from, to] = near.moneyness;
  const isNear = ({ moneyness }: VolPoint): boolean => moneyness >= from && moneyness <= to;
  const short = smiles.filter(({ days }) => days < near.daysUnder);
  return mean(short.flatMap(({ points }) => rmsreOf(points.filter(isNear)) ?? []));
}

export function cutsOf(market: Market, smiles: readonly FittedSmile[]): MarketCuts {
  const rules = CUT_RULES[market];
  const short = smiles.filter(({ days }) => days < rules.shortUnder);
  const long = smiles.filter(({ days }) => days > rules.longOver);
  return {
    moneyness: bucketErrors(smiles, rules.moneyness, (_, { moneyness }) => moneyness),
    maturity: bucketErrors(smiles, rules.maturity, ({ days }) => days),
    shapes: { short: shapesOf(short, rules), long: shapesOf(long, rules) },
    nearMoney: nearMoneyError(smiles, rules),
  };
}

/**
 * The errors of one feature, given each day's expiries. `daily` is the root mean square of the days' mean absolute
 * errors, and `sample` that of every expiry's error.
 */
export function shapeErrors(days: readonly (readonly Pair[])[]): { daily: number | null; sample: number | null } {
  const errors = days.map((pairs) => pairs.map(({ market, model }) => Math.abs(model - market)));
  return { daily: rootMeanSquare(errors.flatMap((own) => mean(own) ?? [])), sample: rootMeanSquare(errors.flat()) };
}
