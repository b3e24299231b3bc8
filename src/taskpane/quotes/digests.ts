import { isBlank, type Grid } from '../../quotes/cells';

const CHARACTERS_A_ROW = 3;
/** The digests of a table's rows are kept in the workbook, so those of a long history are of its last rows alone. */
const MOST_ROWS = 40_000;
/** Fewer changed rows than this are an edit, not a paste. */
const FEWEST_PASTED = 5;

/** FNV-1a in 32 bits, with one more round so that the last characters reach the high bits. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 0;
}

/** Tells whether something is still what it was. */
export function digestOf(value: unknown): string {
  return hashOf(JSON.stringify(value)).toString(36);
}

/** Eighteen bits for each row, as text. Blank cells at a row's end do not count, so a wider table leaves them the same. */
export function rowDigests(cells: Grid): string {
  const ofRow = (row: Grid[number]): string => {
    const hash = hashOf(JSON.stringify(row.slice(0, row.findLastIndex((cell) => !isBlank(cell)) + 1)));
    return String.fromCharCode(...[26, 20, 14].map((shift) => 48 + ((hash >>> shift) & 63)));
  };
  return cells.slice(-MOST_ROWS).map(ofRow).join('');
}

export function rowCount(digests: string): number {
  return digests.length / CHARACTERS_A_ROW;
}

/**
 * The digests of the rows that a shorter paste has left of a longer one: the last rows stand as they did, and most of
 * those above them have changed. Both tables end in the same row of the sheet. Empty where that is not so.
 */
export function leftoverRows(before: string, now: string): string {
  const isSame = (fromEnd: number): boolean => {
    const [start, end] = [-CHARACTERS_A_ROW * (fromEnd + 1), -CHARACTERS_A_ROW * fromEnd || undefined];
    return before.slice(start, end) === now.slice(start, end);
  };
  const sameness = Array.from({ length: rowCount(now) }, (_, fromEnd) => isSame(fromEnd));
  const standing = sameness.indexOf(false);
  const changed = sameness.filter((same) => !same).length;
  const isPaste = changed >= FEWEST_PASTED && 2 * changed > sameness.length - standing;
  return standing > 0 && isPaste ? now.slice(-CHARACTERS_A_ROW * standing) : '';
}
