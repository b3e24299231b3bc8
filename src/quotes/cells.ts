/** An error in a cell. Excel lets only `#VALUE!` and `#N/A` carry a message; an input may hold any code. */
export interface CellError {
  readonly error: string;
  readonly message: string;
}

/** A cell's value. Blank is `null` or `''`; a date is its serial number. */
export type Cell = number | string | boolean | null | CellError;

/** A range, as rows. */
export type Grid = readonly (readonly Cell[])[];

/** A file, a sheet or a range. */
export type NamedGrid = Grid & {
  /** What messages call it. */
  readonly name?: string;
  /** Its sheet's name, if it came from a workbook. */
  readonly sheet?: string;
  /** Options for its own tables alone, which win over those of the call. */
  readonly options?: Options;
};

/** Options by key, as a formula, the pane or the command line gives them. Keys are folded: `mindays` for `min-days`. */
export type Options = Readonly<Record<string, string | number | boolean>>;

export function isCellError(value: unknown): value is CellError {
  return typeof value === 'object' && value !== null && 'error' in value;
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}

const LONGEST_QUOTATION = 60;

/** A cell as a message quotes it, to follow "strike is". */
export function showCell(cell: Cell | undefined): string {
  if (isBlank(cell)) return 'blank';
  if (isCellError(cell)) return `the error ${cell.error}`;
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  if (typeof cell !== 'string') return String(cell);
  return `"${cell.length > LONGEST_QUOTATION ? `${cell.slice(0, LONGEST_QUOTATION)}…` : cell}"`;
}

/** Blank, or the zero that some builds of Excel send for a blank. For cells where a true zero has no meaning. */
export function isBlankOrZero(cell: Cell | undefined): boolean {
  return cell === 0 || isBlank(cell);
}
