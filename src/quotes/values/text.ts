import { isBlank, isCellError, type Cell } from '../cells';

/** No name, symbol or title is longer, so the rest of a cell is never searched. */
const LONGEST_TEXT = 2000;
/** Most cells, which need no cleaning. */
const PLAIN_WORD = /^[\w./-]{0,80}$/;

/** Text without what copying leaves in it: tags, terminal colours, control characters, wide letters, doubled spaces. */
export function cleanText(text: string): string {
  if (PLAIN_WORD.test(text)) return text;
  return text
    .slice(0, LONGEST_TEXT)
    .normalize('NFKC')
    .replace(/\p{Cc}\[[\d;]*m|<\/?(?:b|i|u|em|strong|span|font|a|p|br|div|td|th)\b[^<>]{0,200}>|\*\*|\p{Cf}/giu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

/** Clean, in lower case and without accents. */
export function plainText(text: string): string {
  if (PLAIN_WORD.test(text)) return text.toLowerCase();
  return cleanText(text)
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

/** Letters and digits alone, so that `Call/Put`, `call_put` and `[CALL PUT]` are one word. */
export function foldText(text: string): string {
  return plainText(text).replace(/[^\p{L}\d]/gu, '');
}

const MISSING =
  /^(?:[-–—_.?*$€£\s]+|#.*|<(?:empty|na)>|n[./]?[ad]\.?|na[nt]|null|none|nil|empty|missing|unch|nb|no ?(?:bid|ask|offer|quote)|\\n|[+-]?(?:inf(?:inity)?|∞))$/i;

/** Blank, an error, or a vendor's word for "no value". */
export function isMissing(cell: Cell | undefined): boolean {
  if (typeof cell === 'string') return isBlank(cell) || MISSING.test(cell.trim());
  return typeof cell === 'number' ? !Number.isFinite(cell) : isBlank(cell) || isCellError(cell);
}

/** Missing, or the zero that some builds of Excel send for a blank. */
export const isMissingOrZero = (cell: Cell | undefined): boolean => cell === 0 || isMissing(cell);

export function mostly<Item>(items: readonly Item[], test: (item: Item) => unknown): boolean {
  return 2 * items.filter(test).length > items.length;
}

const MOST_REMEMBERED = 20_000;

/** Remembers a pure function's recent results. A column of a million dates holds only a few hundred values. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      known.set(key, (value = compute(key)));
    }
    return value as Value;
  };
}
