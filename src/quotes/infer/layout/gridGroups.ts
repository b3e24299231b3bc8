import { groupBy } from '../../../engine/groupBy';
import { isBlankOrZero, type Cell, type Grid } from '../../cells';
import { TERM_FIELDS, VALUE_FIELDS, type Field } from '../../fields';
import { meaningsOf } from '../../names';
import { parseNumber, rangeOf } from '../../numbers';
import { parseStamp } from '../../values/stamps';
import { parseHeading } from '../../values/symbols';
import { mostly } from '../../values/text';
import { type FoundColumn } from './columns';
import { atTheMoneyAmong, withAtTheMoney } from './gridHeaders';
import { cellsBelow, isWords } from './headers';
import type { Region } from './tableRegions';
import { groupOf, isValue, type FoundGroup } from './columnGroups';

/** Rows of a grid that hold a figure for each expiry, labelled where a strike would be. */
function figureRows(grid: Grid, region: Region): [Field, readonly Cell[]][] {
  return grid.slice(Math.max(0, region.row - 3), region.end).flatMap((cells) => {
    const label = cells[region.from];
    const field = typeof label === 'string' ? meaningsOf(label).at(-1)?.field : undefined;
    return field && ['forward', 'rate', 't', 'spot'].includes(field)
      ? [[field, cells] as [Field, readonly Cell[]]]
      : [];
  });
}

/** Moneyness is rounded, and so are the strikes printed under it. */
const SAME_SPOT = 1.005;

/** The strikes that a row under a header of moneyness gives, in proportion to it and with no expiry; or `null`. */
function strikesUnder(grid: Grid, { row, from, to, names }: Region, labels: readonly Cell[]): readonly Cell[] | null {
  const cells = grid[row + 1] ?? [];
  const strikes = cells.slice(from + names.length, to + 1);
  const [least, most] = rangeOf(
    labels.map((label, at) => (parseNumber(strikes[at]) ?? NaN) / (parseNumber(label) ?? NaN)),
  );
  const hasNoExpiry = isBlankOrZero(cells[from]) || /^\W*strikes?\W*$/i.test(String(cells[from]));
  return hasNoExpiry && least > 0 && most <= SAME_SPOT * least ? strikes : null;
}

const figureIn = (text: Cell | undefined): Field | undefined =>
  isWords(text) ? meaningsOf(text).find(({ field }) => VALUE_FIELDS.includes(field))?.field : undefined;

/** The figure under each cell of a row over a grid's labels, as in a pivot of bids and asks; `null` unless it names several. */
function figuresAbove(cells: readonly Cell[]): Field[] | null {
  let field: Field | undefined;
  const fields = cells.map((cell) => (field = isBlankOrZero(cell) ? field : figureIn(cell)));
  return new Set(fields).size > 1 && fields.every((each) => each !== undefined) ? fields : null;
}

export function gridGroups(grid: Grid, region: Region, named: readonly FoundColumn[]): FoundGroup[] {
  const { shape, row, from, to, names } = region;
  const expiryField = (cells: readonly Cell[]): Field => (mostly(cells, parseStamp) ? 'expiry' : 'tenor');
  const axisFields: readonly Field[] =
    shape === 'expiriesAcross' ? ['strike', 'moneyness'] : ['expiry', ...TERM_FIELDS];
  const field = shape === 'expiriesAcross' ? 'strike' : expiryField(cellsBelow(grid, row, from));
  const shared = named.filter(
    (column) =>
      !isValue(column) && column.field !== 'delta' && (shape === 'expiriesAcross' || column.field !== 'strike'),
  );
  if (!shared.some((column) => axisFields.includes(column.field))) {
    const others = shared.filter(({ index }) => index !== from);
    shared.splice(0, shared.length, ...others, {
      field,
      rank: 0,
      side: null,
      by: 'place',
      index: from,
      header: names[0],
    });
  }
  shared.forEach((column, at) => {
    if (column.field !== 'strike' && column.field !== 'moneyness') return;
    const cells = grid.slice(row + 1, region.end).map((each) => each[column.index]);
    shared[at] = { ...column, atTheMoney: atTheMoneyAmong(cells) };
  });
  const printed = withAtTheMoney(grid[row].slice(from + names.length, to + 1));
  const strikes = shape === 'strikesAcross' ? strikesUnder(grid, region, printed) : null;
  const figures = shape === 'expiriesAcross' ? figureRows(grid, region) : [];
  const first = from + names.length;
  const fields = figuresAbove(grid[row - 1]?.slice(first, to + 1) ?? []);
  const columns = (strikes ?? printed).map((label, offset) => {
    const own: FoundColumn = {
      field: fields?.[offset] ?? 'iv',
      rank: 0,
      side: null,
      by: 'place',
      index: first + offset,
      header: String(label),
    };
    return { label, own };
  });
  return [...groupBy(columns, ({ label, own }) => (fields ? label : own)).values()].map((same) => {
    const [{ label, own }] = same;
    const fixed: FoundGroup['fixed'] = Object.fromEntries(figures.map(([figure, cells]) => [figure, cells[own.index]]));
    fixed[shape === 'expiriesAcross' ? expiryField([label]) : 'strike'] = label;
    return groupOf(
      same.map((each) => each.own),
      shared,
      { fixed, labelRow: strikes ? row + 1 : fields ? row - 1 : undefined },
    );
  });
}

/** A group for each contract that heads a column. The row below, or the heading's last word, may name each one's figure. */
export function contractGroups(grid: Grid, { row, from, names }: Region): FoundGroup[] {
  const hasFigureRow = names.some((_, offset) => figureIn(grid[row + 1]?.[from + offset]));
  let contract = '';
  const columns = names.flatMap((name, offset) => {
    const [index, below] = [from + offset, grid[row + 1]?.[from + offset]];
    if (name !== '' || !hasFigureRow) contract = parseHeading(name) ? name : '';
    const last = / (\w+)$/.exec(contract)?.[1];
    const isSuffixed = !hasFigureRow && figureIn(last) !== undefined;
    const field = hasFigureRow ? figureIn(below) : isSuffixed ? figureIn(last) : 'price';
    if (contract === '' || !field) return [];
    const column: FoundColumn = { field, rank: 0, side: null, by: 'place', index, header: contract };
    return [{ column, symbol: isSuffixed ? contract.replace(/ \w+$/, '') : contract }];
  });
  const date: FoundColumn = { field: 'date', rank: 0, side: null, by: 'values', index: from, header: names[0] };
  const shared = !parseHeading(names[0]) && cellsBelow(grid, row, from).some(parseStamp) ? [date] : [];
  return [...groupBy(columns, ({ symbol }) => symbol)].map(([symbol, own]) =>
    groupOf(
      own.map(({ column }) => column),
      shared,
      { fixed: { symbol }, labelRow: hasFigureRow ? row + 1 : undefined },
    ),
  );
}
