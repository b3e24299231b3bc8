import { contractOfRoot, isFullSize } from '../../engine/market/contracts';
import type { Market } from '../../engine/market/types';
import type { Cell } from '../cells';
import { parseNumber } from '../numbers';
import { cleanText, isMissing, memoize } from './text';

/** An underlying, and the option root if the name was one. */
export interface Listing {
  readonly underlying: string;
  readonly root: string | null;
}

/** Small contracts, whose names hold their index's. */
const SMALL_CONTRACTS: readonly (readonly [RegExp, string])[] = [
  [/\bmini[- ]?(SPX|S ?& ?P ?500 index)\b(?<!e-?mini.*)/i, 'XSP'],
  [/\bmini[- ](VIX|(cboe )?volatility)|\bVXM\b(?!\d)/i, 'VXM'],
  [/\bmicro e-?mini S ?& ?P/i, 'MES'],
];
const OTHER_NAMES: readonly (readonly [RegExp, string])[] = [
  [/\bSPDR\b/i, 'SPY'],
  [/\bvolatility (index|S&P)|^VX\b|^UX$/i, 'VIX'],
  [/\bS ?& ?P ?500\b|\bSP ?500\b|standard (&|and) poor|\bGSPC\b|^INX$|^S&P$/i, 'SPX'],
  [/\bnasdaq[- ]?100\b/i, 'NDX'],
  [/\brussell ?2000\b/i, 'RUT'],
];
const EUROPEAN = new Set('SPX VIX XSP NDX XND NQX RUT MRUT DJX XEO SPESG NANOS SX5E DAX UKX NKY SMI'.split(' '));
const FUNDS = 'SPY QQQ IWM DIA OEX VXX UVXY'.split(' ');

/** The index of a root that is its own full-size product, such as SPXW or VX. Any other root is its own underlying. */
const underlyingOf = memoize((root: string): string => {
  const contract = contractOfRoot(root);
  return contract && (isFullSize(contract) || contract.underlying === 'VIX') ? contract.underlying : root;
});

/** Two letters are too often a word of another kind. */
const isTicker = (word: string): boolean =>
  EUROPEAN.has(word) || FUNDS.includes(word) || (word.length > 2 && underlyingOf(word) !== word);

/** The levels that only VIX is typically found at. */
export const VIX_LEVELS = [8, 70] as const;

export const marketOf = (underlying: string): Market => (underlying === 'VIX' ? 'VIX' : 'SPX');

/** Options on stocks and funds are American. Those on the indices that we know are not. */
export const isEuropean = (underlying: string): boolean => EUROPEAN.has(underlying);

/** Whether a root is of another product than its index's own, as XSP and ES are. */
export function isSmallContract(root: string): boolean {
  const contract = contractOfRoot(root);
  return contract !== null && !isFullSize(contract);
}

export function listingOfRoot(root: string): Listing {
  return { underlying: underlyingOf(root), root };
}

function listingOfTicker(ticker: string): Listing {
  return underlyingOf(ticker) === ticker ? { underlying: ticker, root: null } : listingOfRoot(ticker);
}

/** A future that is named by its own root is listed under its index. The E-mini is the one that a bare SPX stands for. */
export function listingOfFuture(listing: Listing): Listing {
  const { underlying, root } = listing;
  const contract = contractOfRoot(underlying);
  if (!contract?.multiplier.future || contract.underlying === underlying) return listing;
  const isUsual = root === null && (isFullSize(contract) || underlying === 'ES');
  return root === null || root === underlying
    ? { underlying: contract.underlying, root: isUsual ? null : underlying }
    : listing;
}

/** The one underlying that a line of text names; `'several'` if it names more. */
export function listingNamedIn(line: string): Listing | 'several' | null {
  const text = cleanText(line);
  const small = SMALL_CONTRACTS.find(([name]) => name.test(text));
  if (small) return listingOfTicker(small[1]);
  const named = OTHER_NAMES.find(([name]) => name.test(text));
  const tickers = [...new Set(text.toUpperCase().match(/[A-Z0-9]+/g))].filter(isTicker).map(listingOfTicker);
  if (tickers.length === 0) return named ? listingOfTicker(named[1]) : null;
  const { underlying } = tickers[0];
  if (tickers.some((each) => each.underlying !== underlying)) return 'several';
  if (underlying === 'VIX' && named?.[1] === 'SPX' && !/volatility/i.test(line)) return 'several';
  return tickers.length === 1 ? tickers[0] : { underlying, root: null };
}

/** A cell as a ticker, without a vendor's decoration: `^SPX`, `$SPX.X`, `I:SPX`, `SPX Index`, `S&P 500`, `/ESM5`. */
export const parseListing = memoize((cell: Cell | undefined): Listing | null => {
  if (typeof cell !== 'string' || isMissing(cell) || parseNumber(cell) !== null) return null;
  const text = cleanText(cell).toUpperCase();
  const bare = text.replace(/^(?:[A-Z]+:)?[\^_$./]*|(?:\.X|\.XO| US|:X[A-Z]{3})?(?: INDEX| EQUITY)?[._]*$/g, '');
  const root = [bare, bare.replace(/[FGHJKMNQUVXZ]\d\d?$/, '')].find(contractOfRoot);
  if (root) return root === 'VX' ? { underlying: 'VIX', root: null } : listingOfTicker(root);
  const named = listingNamedIn(bare);
  return named === null || named === 'several' ? listingOfTicker(bare || text) : named;
});
