import { InputError } from '../engine/errors';
import { withCommas } from '../engine/market/remarks';

/** Under one header, in one file, sheet or range. */
const MOST_ROWS = 1_000_000;
/** Of a text file, and of an xlsx file once unpacked. */
const MOST_MEGABYTES = 250;

export function refuseTooManyRows(rows: number, name: string): void {
  if (rows <= MOST_ROWS + 1) return;
  const limit = withCommas(MOST_ROWS);
  throw new InputError(`${name} has more than ${limit} rows, which is the limit; split it, for example by date`);
}

export function refuseTooManyBytes(bytes: number, what: string): void {
  if (bytes <= MOST_MEGABYTES * 1e6) return;
  throw new InputError(`${what} ${Math.ceil(bytes / 1e6)} MB; the limit is ${MOST_MEGABYTES} MB`);
}
