/** The listed contracts, from Cboe's, Nasdaq's and CME's specifications. */

/** What names a contract. A raw quote is one, and so is a trade. */
export interface Series {
  readonly underlying: string;
  readonly root: string | null;
}

export interface Contract {
  /** The index that it is priced on. */
  readonly underlying: string;
  /** Roots of one product are quoted as one market: SPX with SPXW, but neither with XSP or ES. */
  readonly product: string;
  /** Its level, and so its strikes and prices, for each point of the index. */
  readonly scale: number;
  /** Dollars for each of its own points. `null` where the root lists no such thing. */
  readonly multiplier: { readonly option: number | null; readonly future: number | null };
  /** Which of its expiries settle on the opening prints. The others settle at the close. */
  readonly mornings: 'all' | 'quarterly' | 'none';
  /** Whether its options deliver the next quarterly future, in place of cash. */
  readonly onFuture: boolean;
}

type Row = readonly [
  roots: string,
  underlying: string,
  product: string,
  scale: number,
  option: number | null,
  future: number | null,
  mornings: Contract['mornings'],
];

/** A future under the index's own name is the one that desks hedge with: the E-mini for SPX, and VX for VIX. */
const ROWS: readonly Row[] = [
  ['SPX', 'SPX', 'SPX', 1, 100, 50, 'all'],
  ['SPXW|SPXPM|SPXQ', 'SPX', 'SPX', 1, 100, 50, 'none'],
  ['XSP', 'SPX', 'XSP', 0.1, 100, null, 'none'],
  ['NANOS', 'SPX', 'NANOS', 0.1, 1, null, 'none'],
  ['ES', 'SPX', 'ES', 1, 50, 50, 'quarterly'],
  ['EW[1-4]?|E[1-5][A-D]', 'SPX', 'ES', 1, 50, null, 'none'],
  ['MES', 'SPX', 'MES', 1, 5, 5, 'quarterly'],
  ['EX[1-4]?|X[1-5][A-D]', 'SPX', 'MES', 1, 5, null, 'none'],
  ['VIX|VIXW', 'VIX', 'VIX', 1, 100, 1000, 'all'],
  ['VX|VX\\d\\d', 'VIX', 'VIX', 1, null, 1000, 'all'],
  ['VXM', 'VIX', 'VXM', 1, null, 100, 'all'],
  ['NDX', 'NDX', 'NDX', 1, 100, null, 'all'],
  ['NDXP', 'NDX', 'NDX', 1, 100, null, 'none'],
  ['XND', 'NDX', 'XND', 0.01, 100, null, 'none'],
  ['RUT', 'RUT', 'RUT', 1, 100, null, 'all'],
  ['RUTW|RUTQ', 'RUT', 'RUT', 1, 100, null, 'none'],
  ['MRUT', 'RUT', 'MRUT', 0.1, 100, null, 'none'],
  ['DJX', 'DJX', 'DJX', 1, 100, null, 'all'],
];

const CME_PRODUCTS = ['ES', 'MES'];

const CONTRACTS = ROWS.map(([roots, underlying, product, scale, option, future, mornings]): [RegExp, Contract] => [
  new RegExp(`^(?:${roots})$`),
  { underlying, product, scale, multiplier: { option, future }, mornings, onFuture: CME_PRODUCTS.includes(product) },
]);

/** The contract of a root in capitals, with no month code: `SPXW`, `VXM`, `EW3`. `null` for one that is not listed here. */
export function contractOfRoot(root: string): Contract | null {
  return CONTRACTS.find(([roots]) => roots.test(root))?.[1] ?? null;
}

/** Whether it is the index's own product, and no smaller one or other exchange's. */
export const isFullSize = ({ product, underlying }: Contract): boolean => product === underlying;

/**
 * The root's contract, or with no root the underlying's, which may itself be written as a root (`XSP`). It is `null`
 * where the root is unknown or contradicts the underlying: such a series is never taken for the full-size contract.
 */
export function contractOf({ underlying, root }: Series): Contract | null {
  const named = contractOfRoot(underlying);
  if (root === null) return named;
  const own = contractOfRoot(root);
  if (own === null || named?.underlying !== own.underlying) return null;
  return isFullSize(own) && !isFullSize(named) ? null : own;
}

/** Until the symbols of US options were consolidated in May 2010, an index listed its strikes under dozens of roots. */
const ONE_ROOT_AN_INDEX = '2010-06-01';

/** The market that a series is quoted in: its product, or else its own name. `day` is any on which it was listed. */
export function productOf(series: Series, day: string | null = null): string {
  const { underlying, root } = series;
  const isOwnMarket = contractOfRoot(underlying) !== null && (day === null || day >= ONE_ROOT_AN_INDEX);
  return contractOf(series)?.product ?? (isOwnMarket && root !== null ? `${underlying} (root ${root})` : underlying);
}
