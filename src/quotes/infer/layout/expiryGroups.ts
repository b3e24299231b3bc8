import { groupBy } from '../../../engine/groupBy';
import type { Cell, Grid } from '../../cells';
import { VALUE_FIELDS } from '../../fields';
import { baseName } from '../../names';
import { possibleDates } from '../../values/dates';
import { parseStamp, parseTenor } from '../../values/stamps';
import type { FoundColumn } from './columns';
import type { Region } from './tableRegions';

/** An expiry, and the columns under it together with those that all expiries share. */
interface ExpiryColumns {
  readonly label: Cell;
  readonly labelColumn: number;
  readonly columns: readonly FoundColumn[];
}

/** A header that prints the same names under each of several expiries, which are in the row `labelRow`. */
export interface ExpiryGroups {
  readonly labelRow: number;
  readonly groups: readonly ExpiryColumns[];
}

const LABEL_ROWS = 2;

/** The first cell of each date or tenor in a row. */
function labelsIn(cells: readonly Cell[], { from, to }: Region): Omit<ExpiryColumns, 'columns'>[] {
  const found = cells.slice(from, to + 1).flatMap((label, offset) => {
    const stamp = parseStamp(label);
    const key = stamp ? (possibleDates(stamp)[0] ?? stamp.text) : parseTenor(label);
    return key === null ? [] : [{ key, label, labelColumn: from + offset }];
  });
  // In `SPX, date, Expiry, date` the first is the quotes' own.
  const named = cells.findIndex((cell, column) => column >= from && column <= to && /\bexp/i.test(String(cell)));
  if (named > (found[0]?.labelColumn ?? Infinity)) return [];
  return [...groupBy(found, ({ key }) => key).values()].map(([first]) => first);
}

/** A title may hold two dates over a table of calls and puts, but they do not each stand over their own columns. */
function areAligned(groups: readonly ExpiryColumns[], strikes: readonly FoundColumn[]): boolean {
  const values = groups.map(({ columns }) =>
    columns.filter(({ field }) => VALUE_FIELDS.includes(field)).map(({ index }) => index),
  );
  const shared = strikes.length === 1 ? strikes[0].index : -1;
  const isStrikeOutside = shared < groups[0].labelColumn || shared > (values.at(-1)?.at(-1) ?? -1);
  const isOverItsOwn = ({ labelColumn }: ExpiryColumns, place: number): boolean =>
    labelColumn > (values[place - 1]?.at(-1) ?? -1) && labelColumn < (values[place + 1]?.[0] ?? Infinity);
  return isStrikeOutside && groups.every(isOverItsOwn);
}

export function expiryGroupsOf(grid: Grid, region: Region, columns: readonly FoundColumn[]): ExpiryGroups | null {
  if (columns.some(({ field }) => field === 'expiry' || field === 'symbol' || field === 't')) return null;
  const namesakes = [...groupBy(columns, ({ field, side, header }) => `${field} ${side} ${baseName(header)}`).values()];
  const values = namesakes.filter(([{ field }]) => VALUE_FIELDS.includes(field));
  const strikes = columns.filter(({ field }) => field === 'strike' || field === 'moneyness');
  for (let labelRow = region.row - 1; labelRow >= Math.max(0, region.row - LABEL_ROWS); labelRow--) {
    const labels = labelsIn(grid[labelRow], region);
    const count = labels.length;
    if (count < 2 || values.length === 0 || values.some(({ length }) => length % count !== 0)) continue;
    const shareOf = (same: readonly FoundColumn[], place: number): readonly FoundColumn[] => {
      const size = same.length / count;
      return Number.isInteger(size) ? same.slice(place * size, (place + 1) * size) : same;
    };
    const groups = labels.map((label, place) => ({
      ...label,
      columns: namesakes.flatMap((same) => shareOf(same, place)).sort((left, right) => left.index - right.index),
    }));
    if (areAligned(groups, strikes)) return { labelRow, groups };
  }
  return null;
}
