import type { Cell } from '../cells';
import { parseNumber } from '../numbers';
import { foldText, memoize, plainText } from './text';

const WORDS: readonly (readonly [RegExp, 1 | -1])[] = [
  [/^(b|buy|bought|bot|l|long|bto|btc|bo|bc|buy(to)?(open|close|cover)|buyto\w+|purchased?|kauf|achat)$/, 1],
  [
    /^(s|ss|sell|sold|sld|short|sto|stc|so|sc|sell(to)?(open|close)|sellto\w+|sellshort|shortsell|shortsale|sale|write|written|verkauf|vente)$/,
    -1,
  ],
];

/** 1 for a word of purchase, and -1 for one of sale: `Buy`, `SLD`, `Sell to Open`, `YOU SOLD OPENING TRANSACTION`. */
export const sideOfWord = memoize((cell: Cell | undefined): 1 | -1 | null => {
  if (typeof cell !== 'string') return null;
  const word = /^you (bought|sold)\b/.exec(plainText(cell))?.[1] ?? foldText(cell);
  return WORDS.find(([words]) => words.test(word))?.[1] ?? null;
});

/** A word of purchase or sale, or 1 or -1. */
export function parseSide(cell: Cell | undefined): 1 | -1 | null {
  const value = parseNumber(cell);
  return value === 1 || value === -1 ? value : sideOfWord(cell);
}

/** What a flag or a sign says; `null` for any other value. */
export function flagOf(cell: Cell | undefined): boolean | null {
  const word = String(cell).trim();
  return /^(true|yes|y|\+?1(\.0*)?)$/i.test(word) ? true : /^(false|no|n|(0|-1)(\.0*)?)$/i.test(word) ? false : null;
}
