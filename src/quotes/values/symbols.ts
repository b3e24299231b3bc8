import { contractOfRoot } from '../../engine/market/contracts';
import type { OptionType } from '../../engine/market/types';
import type { Cell } from '../cells';
import { parseNumber } from '../numbers';
import { findStamps, fullYear, monthOfCode, parseStamp, type Stamp } from './stamps';
import { cleanText, foldText, memoize } from './text';
import { listingNamedIn, listingOfFuture, listingOfRoot, parseListing, type Listing } from './underlyings';

export type ContractType = OptionType | 'F';

/** What a symbol says of its contract. A future has no strike, and a weekly one no expiry. */
export interface Security {
  /** `null` where a line above, or the table as a whole, must name it. */
  readonly listing: Listing | null;
  readonly expiry: Stamp | null;
  readonly type: ContractType;
  readonly strike: number | null;
  readonly multiplier?: number;
  readonly settles?: 'pm';
  /** For a future with no fixed expiry: 1 for the nearest monthly one on the day of the quote, 2 for the next. */
  readonly nearby?: number;
}

const LONGEST_SYMBOL = 80;

const TYPE_WORDS: readonly (readonly [RegExp, ContractType])[] = [
  [/^(c|ce|calls?|calloption|kauf|kaufoption)$/, 'C'],
  [/^(p|pe|puts?|putoption|verkauf|verkaufsoption)$/, 'P'],
  [/^(f|fut|futures?|fwd|forward)$/, 'F'],
];

export const parseType = memoize((cell: Cell | undefined): ContractType | null => {
  if (typeof cell !== 'string') return null;
  const word = foldText(cell);
  return TYPE_WORDS.find(([words]) => words.test(word))?.[1] ?? null;
});

export const isVarianceSwap = (cell: Cell | undefined): boolean =>
  typeof cell === 'string' && /^(v|vs|var|variance|var(iance)?swap)$/.test(foldText(cell));

/** A strike with its type after or before it: `4,500.00C`, `22 put`, `P4000`. */
export function parseTypedStrike(text: string): { strike: number; type: OptionType } | null {
  if (text.length > LONGEST_SYMBOL) return null;
  const match = /^(?:(c|p|call|put)[ -]?\$?(\d[\d,.]*)|\$?(\d[\d,.]*)[ -]?w?(c|p|calls?|puts?))$/i.exec(text.trim());
  const strike = match && parseNumber(match[2] ?? match[3]);
  return match && strike ? { strike, type: /^c/i.test(match[1] ?? match[4]) ? 'C' : 'P' } : null;
}

const twoDigits = (value: number): string => String(value).padStart(2, '0');
const rootListing = memoize(listingOfRoot);

function option(root: string, [year, month, day]: readonly string[], type: string, strike: number): Security | null {
  const expiry = parseStamp(`${fullYear(Number(year))}-${month}-${day}`);
  return expiry && { listing: rootListing(root), expiry, type: type === 'C' ? 'C' : 'P', strike };
}

/** The exchanges' letters: A to L are calls of January to December, and M to X puts. */
function lettered(root: string, year: string, letter: string, day: string, strike: number): Security | null {
  const index = letter.toUpperCase().charCodeAt(0) - 'A'.charCodeAt(0);
  return option(root, [year, twoDigits((index % 12) + 1), day], index < 12 ? 'C' : 'P', strike);
}

/** `SPXW  230324C04000000`, whose eight digits are thousandths, and the brokers' short form `.SPXW230324C4000`. */
function occSymbol(text: string): Security | null {
  const match = /^(?:O:|[.$^+-])?([A-Z]{1,6}\d?) *(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)(?:\.[A-Z]+)?$/.exec(text);
  if (!match) return null;
  const [, root, year, month, day, type, digits] = match;
  return option(root, [year, month, day], type, /^\d{8}$/.test(digits) ? Number(digits) / 1000 : Number(digits));
}

/** `SPXW_032423C4000`. */
function ameritradeSymbol(text: string): Security | null {
  const match = /^([A-Z]{1,6})_(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)$/.exec(text);
  return match && option(match[1], [match[4], match[2], match[3]], match[5], Number(match[6]));
}

/** Cboe's `11 Feb 960.00 (SPX1119B960-E)`: year, day, month letter, strike. */
function cboeSymbol(text: string): Security | null {
  const match = /(?:^|\()([A-Z]{1,6})(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(?:-\w{1,2})?\)?$/.exec(text);
  return match && lettered(match[1], match[2], match[4], match[3], Number(match[5]));
}

/** Refinitiv's `SPXWc242340000.U`: month letter, day, year, strike. From 1,000 up the letter is small and counts tenths. */
function refinitivSymbol(text: string): Security | null {
  const match = /^\/?([A-Z]{1,6})([A-Xa-x])(\d\d)(\d\d)(\d{5})\.U(?:\^\w+)?$/.exec(text);
  if (!match) return null;
  const [, root, letter, day, year, digits] = match;
  return lettered(root, year, letter, day, Number(digits) / (letter >= 'a' ? 10 : 100));
}

const future = (listing: Listing | null, expiry: Stamp | null): Security => ({
  listing,
  expiry,
  type: 'F',
  strike: null,
});

/** Other vendors' names for Cboe's VX. */
const VIX_FUTURES = /^(UX|VI)$/;
const FUTURE =
  /^([/@]?)([A-Z][A-Z\d]{1,4}?)(\d\d)?([/ ]?)([FGHJKMNQUVXZ])(\d{1,2}|20\d\d)(?: INDEX|:\w+|\.CBF|\.CME| \(.*\))?$/;

/**
 * `VX/H4`, `/VXH24`, `UXH4 Index`, `VXMH4`, `/MESH24`, and the weekly `VX10/H4`, whose day the symbol does not give.
 * Any word may end in a letter and a digit, so a root that is not known needs a slash.
 */
function futureSymbol(text: string): Security | null {
  const match = FUTURE.exec(text);
  if (!match) return null;
  const [, slashBefore, product, week, slashAfter, letter, digits] = match;
  const root = VIX_FUTURES.test(product) ? 'VX' : product;
  const isKnown = contractOfRoot(root)?.multiplier.future && !/^(SPXW?|VIXW)$/.test(root);
  if (!isKnown && slashBefore !== '/' && slashAfter !== '/') return null;
  const listing = listingOfFuture({ underlying: root, root: null });
  return future(listing, week ? null : monthOfCode(letter, digits, text));
}

/** The VIX future that is first, second or later in line: `UX1 Index`, `VX2!`, `VXc3`. */
function nearbySymbol(text: string): Security | null {
  const match = /^(?:CBOE:|CFE:)?(?:UX|VX|VI)[C_]?([1-9])(?:!| INDEX)?$/.exec(text);
  return match && { ...future({ underlying: 'VIX', root: null }, null), nearby: Number(match[1]) };
}

/** A column's header that may be a symbol, or only a future's place in line: `F1`, `M2`, `Month 3`. */
export function parseHeading(cell: Cell | undefined): Security | null {
  const place = typeof cell === 'string' ? /^\s*(?:f|m|month ?|fut(?:ure)? ?)([1-9]|1[0-2])\s*$/i.exec(cell) : null;
  return place ? { ...future(null, null), nearby: Number(place[1]) } : parseSymbol(cell);
}

/** Trader Workstation's `SPX APR2025 4900 P [SPXW  250430P04900000 100]`: an exact symbol and the multiplier. */
function bracketedSymbol(text: string): Security | null {
  const match = /\[(.+?)(?: (\d{1,4}))?\]$/.exec(text);
  const security = match && (occSymbol(match[1]) ?? futureSymbol(match[1]));
  return security && match[2] ? { ...security, multiplier: Number(match[2]) } : security;
}

/** tastytrade's option on a future, `./ESM5 EW2K5 250509P5400`: the future, the option's own root, and its terms. */
function futureOptionSymbol(text: string): Security | null {
  const match =
    /^\.\/[A-Z]{2,3}[FGHJKMNQUVXZ]\d ?([A-Z][A-Z\d]{1,2})[FGHJKMNQUVXZ]\d ?(\d\d)(\d\d)(\d\d)([CP])([\d.]+)$/.exec(
      text,
    );
  return match && option(match[1], match.slice(2, 5), match[5], Number(match[6]));
}

const firstStampIn = memoize((text: string) => findStamps(text)[0]);
const STRIKE_AND_TYPE = /[ |-]((?:CALL|PUT|[CP]) ?\$?\d[\d,.]*|\$?\d[\d,.]*[ -]?W?(?:CALL|PUT|[CP]))(?: \D*)?$/;

/** What thinkorswim prints before the date, under a line with the ticker: the multiplier, and the kind of expiry. */
const NO_TICKER = /^(?:(\d{1,4}) ?)?(?:\([a-z ]+\) ?)?$/;

/**
 * A name, a date, then a strike and a type: Bloomberg's `SPX US 03/17/23 C4000 Index`, and the brokers'
 * `SPXW 03/24/2023 4000.00 C`, `SPX (SPXW) Mar24'23 4000 CALL`, `$SPX|20230324|4000.00WC`,
 * `100 (Weeklys) 24 MAR 23 4000 CALL` and `1/50 24 MAR 23 (Wk4) /EW4H23 4000 CALL`.
 */
function spelledSymbol(text: string): Security | null {
  const tail = STRIKE_AND_TYPE.exec(text);
  const typed = tail && parseTypedStrike(tail[1]);
  const found = typed && firstStampIn(text.slice(0, tail.index));
  if (!found) return null;
  const { stamp, before } = found;
  const isMonthFirst = stamp.form === 'numeric' && stamp.first <= 12;
  const expiry = isMonthFirst ? parseStamp(`${fullYear(stamp.last)}-${stamp.first}-${stamp.second}`) : stamp;
  const isWeekly = /\bSPXW\b|WEEKLY|QUARTERLY|\dW[CP]$/.test(text);
  const onFuture = stamp.form === 'full' && /^1\/\d+ .* \/([A-Z][A-Z\d]{1,2})[FGHJKMNQUVXZ]\d\d\b/.exec(text);
  if (onFuture) return { listing: rootListing(onFuture[1]), expiry, ...typed };
  const unnamed = stamp.form === 'full' && NO_TICKER.exec(before);
  if (unnamed) {
    const multiplier = Number(unnamed[1]) || undefined;
    return { listing: null, expiry, ...typed, multiplier, settles: isWeekly ? 'pm' : undefined };
  }
  const name = parseListing(before.trim().split(/[ |-]/)[0]);
  const root = name?.underlying === 'SPX' && isWeekly ? 'SPXW' : name?.root;
  return name && { listing: { underlying: name.underlying, root: root ?? null }, expiry, ...typed };
}

const MONTH_AND_YEAR = /\b(JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)[ '-]{0,2}(\d\d)(?![\d,' /-]*\d)/;
/** A future is named for its month, so the `Mar-22` of one is no day of March. */
const monthIn = (text: string): Stamp | undefined =>
  firstStampIn(/\d ?[A-Z]{3} ?\d/.test(text) ? text : text.replace(MONTH_AND_YEAR, '$1 20$2'))?.stamp;

/** `VIX Mar 2024 future`, `Micro E-mini S&P 500, Mar-22`, and Cboe's `H (Mar 2024)`. */
function spelledFuture(text: string): Security | null {
  const lettered = /^[FGHJKMNQUVXZ] \(([A-Z]{3} \d{2,4})\)$/.exec(text);
  if (!lettered && (!/\bFUT(URES?)?\b|\bE-?MINI\b/.test(text) || /\b(CALL|PUT|OPTION)S?\b/.test(text))) return null;
  const named = lettered ? null : listingNamedIn(text);
  const expiry = monthIn(text.replace(/S ?& ?P ?500/, ''));
  if (!expiry || named === 'several' || (!named && !lettered)) return null;
  return future(named && listingOfFuture(named), expiry);
}

export function parseSymbol(cell: Cell | undefined): Security | null {
  if (typeof cell !== 'string' || cell.length < 3 || cell.length > LONGEST_SYMBOL) return null;
  const usual = occSymbol(cell);
  if (usual || !/\d/.test(cell) || !/[a-z]/i.test(cell)) return usual;
  const text = cleanText(cell);
  const capitals = text.toUpperCase();
  return (
    occSymbol(capitals) ??
    refinitivSymbol(text) ??
    cboeSymbol(capitals) ??
    ameritradeSymbol(capitals) ??
    bracketedSymbol(capitals) ??
    futureSymbol(capitals) ??
    nearbySymbol(capitals) ??
    futureOptionSymbol(capitals) ??
    spelledSymbol(capitals) ??
    spelledFuture(capitals)
  );
}
