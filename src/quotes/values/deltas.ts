import type { Cell } from '../cells';
import { memoize, plainText } from './text';

export const isAtTheMoney = (cell: Cell | undefined): boolean =>
  typeof cell === 'string' && /^\s*atm[fs]?(?: ?(?:vol|iv))?\s*$/i.test(cell);

const SIZE = '(-?\\d{1,2}(?:\\.\\d+)?|-?0?\\.\\d+) ?%?';
const DELTA = '(d|δ|∆|del|delta)';
const SIDE = '(c|p|calls?|puts?)';
const GAP = '[ _-]?';
const SIDE_LAST = new RegExp(`^${SIZE}${GAP}${DELTA}?${GAP}${SIDE}?(?: ?(?:vol|iv))?$`);
const SIDE_FIRST = new RegExp(`^${SIDE}${GAP}${SIZE}${GAP}${DELTA}?$`);

export interface DeltaLabel {
  /** As a decimal, negative for a put. */
  readonly delta: number;
  /** Whether a letter or a sign says which side it is of. */
  readonly isSided: boolean;
  /** Whether it can be nothing but a delta. `25D` may be days, and `25P` a strike. */
  readonly isSure: boolean;
}

/** A label such as `10DP`, `25D Put`, `Call 25 delta`, `-25D` or `25P`. A bare number is none. */
export const parseDelta = memoize((cell: Cell | undefined): DeltaLabel | null => {
  if (typeof cell !== 'string' || cell.length > 24) return null;
  const text = plainText(cell);
  const [last, first] = [SIDE_LAST.exec(text), SIDE_FIRST.exec(text)];
  const [size, word, side] = last?.slice(1) ?? (first ? [first[2], first[3], first[1]] : []);
  if (!word && !side) return null;
  const value = Math.abs(Number(size));
  const isPut = side ? side.startsWith('p') : size.startsWith('-');
  const isSided = isPut || Boolean(side);
  const delta = (isPut ? -1 : 1) * (value < 1 ? value : value / 100);
  return value === 0 ? null : { delta, isSided, isSure: Boolean(word) && (isSided || word !== 'd') };
});
