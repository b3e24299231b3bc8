import { counted } from '../market/remarks';
import { isFailed } from './positions';
import type { FailedTrade } from './types';

const MOST_QUOTED = 3;

/** What stands beside a total: that it leaves trades out, and that some which it counts may have been misread. */
export function warningsOn(
  rows: readonly (FailedTrade | { readonly warnings: readonly string[] })[],
  noun = 'trade',
): string[] {
  const leftOut = rows.filter(isFailed).length;
  const doubtful = rows.flatMap((row) => (isFailed(row) || row.warnings.length === 0 ? [] : [row.warnings]));
  const doubts = [...new Set(doubtful.flat())].map((doubt) => doubt.replace(/\.$/, ''));
  const quoted = [...doubts.slice(0, MOST_QUOTED), ...(doubts.length > MOST_QUOTED ? ['and more in the rows'] : [])];
  return [
    ...(leftOut > 0 ? [`The totals leave out ${counted(leftOut, noun)} that could not be priced.`] : []),
    ...(doubts.length > 0 ? [`Check ${counted(doubtful.length, noun)} in the totals: ${quoted.join('; ')}.`] : []),
  ];
}
