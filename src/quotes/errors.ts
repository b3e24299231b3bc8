import { InputError } from '../engine/errors';

/** Where a table lies: the place of its grid among those given, and its header's first cell there, all from 0. */
export interface Place {
  readonly grid: number;
  readonly row: number;
  readonly column: number;
  /** What messages call it, such as `spx.csv` or `the table at row 40 of the range`. */
  readonly name: string;
}

/** An option that would let a table be read. */
export interface Need {
  readonly option:
    | 'date'
    | 'underlying'
    | 'expiry'
    | 'type'
    | 'spot'
    | 'dateOrder'
    | 'decimal'
    | 'gridValues'
    | 'strikeScale'
    | 'columns';
  /** Its possible values. For `date`, the dates that the input holds or points to. */
  readonly choices?: readonly string[];
  /** The table at fault, by its place among the tables found, from 0. */
  readonly table?: number;
}

/** A table cannot be read. The message is its name, then `fault`. With no `place`, the fault is of the tables together. */
export class TableError extends InputError {
  constructor(
    readonly fault: string,
    readonly place: Place | null,
    readonly need: Need | null = null,
  ) {
    super(place ? `${place.name} ${fault}` : fault);
  }
}

/** The input is incomplete or ambiguous, and one option would settle it. The message says the same in words. */
export class NeedsOption extends TableError {
  constructor(
    fault: string,
    override readonly need: Need,
    place: Place | null = null,
  ) {
    super(fault, place, need);
  }
}

/** The table is plainly of another market, such as a currency's, so nothing is lost by leaving it out. */
export class OtherMarket extends TableError {}

/** A table that was left out so that those beside it could be read: its TableError as plain data. */
export type Failure = Pick<TableError, 'message' | 'fault' | 'place' | 'need'>;

/** A note says what was inferred, and a warning what may be wrong. */
export interface Remark {
  readonly level: 'note' | 'warning';
  /** A sentence that does not name its table. */
  readonly text: string;
  readonly place: Place | null;
  /** The option that overrules it. */
  readonly option?: string;
}
