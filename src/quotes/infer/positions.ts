import { groupBy } from '../../engine/groupBy';
import { counted } from '../../engine/market/remarks';
import { median } from '../../engine/math/median';
import { cellOf, hasField, numberAt, rowName } from '../apply/entries';
import { showCell, type Cell } from '../cells';
import { meaningsOf } from '../names';
import { parseNumber } from '../numbers';
import type { TableSchema, TradeSchema } from '../schema';
import { possibleDates } from '../values/dates';
import { parseSide } from '../values/sides';
import { parseStamp } from '../values/stamps';
import { foldText, isMissingOrZero } from '../values/text';
import { cellsIn, unreadColumns } from './columnRoles';
import { bareSizes, HIGHEST_DECIMAL_VOL } from './figures';
import { textAbove } from './layout/headers';
import { levelOfDetail } from './layout/positionRows';
import type { Table } from './layout/tables';
import { remarkOnPositions } from './positionDoubts';
import { note, warn, type Decimals, type Observation, type TableContext } from './tableContext';

/** A column of the days that positions were held on, and not of those that they were traded on. */
const AS_OF = /asof|report|valuation|position|statement|business|snapshot|cob|eod/;

/** Positions of several days must not be added up: those of the day asked for count, or else the latest before it. */
export function keepOneDay(context: TableContext): Table {
  const { table, options } = context;
  const { grid, rows } = table;
  const column = table.groups[0].columns.date;
  if (!column || !AS_OF.test(foldText(column.header))) return table;
  const dayOf = (cell: Cell): string => {
    const stamp = parseStamp(cell);
    return (stamp && possibleDates(stamp).at(options.dateOrder === 'dmy' ? -1 : 0)) ?? '';
  };
  const days = [...new Set(cellsIn(table, column.index).map(dayOf))].filter((day) => day !== '').sort();
  if (days.length < 2) return table;
  const wanted = options.date && possibleDates(options.date)[0];
  const day = days.findLast((each) => !wanted || each <= wanted) ?? days[0];
  const parts = groupBy(rows.counted, (row) => [day, ''].includes(dayOf(grid[row][column.index])));
  (day === wanted ? note : warn)(
    context,
    `${column.header} has ${counted(days.length, 'day')}, and only the positions of ${day} count.`,
    'date',
  );
  const skipped = new Map([...rows.skipped, ['positions of other days', parts.get(false) ?? []]]);
  return { ...table, rows: { ...rows, counted: parts.get(true) ?? [], skipped } };
}

const NOT_HELD =
  /^(cancel|reject|working|pending|submitted|queued|void|bust|closed|expired|assigned|exercised|unfilled|partial)/;
const NOT_HELD_HEADING =
  /^\W*((closed|expired)( (position|trade|lot|option)s?\b|\W*$)|(working|open|cancell?ed|pending) orders|order history)/i;

/** Rows that are listed, but may not be held: by their status, by the heading above them, or as lines of an unknown kind. */
export function unheldRows({
  table: {
    grid,
    region,
    rows,
    groups: [group],
  },
}: TableContext): TableSchema['faults'] {
  const lines = new Set(rows.lines);
  let heading = textAbove(grid, region).findLast((text) => NOT_HELD_HEADING.test(text));
  const faults: { row: number; problem: string }[] = [];
  for (const row of [...rows.counted, ...rows.lines].sort((left, right) => left - right)) {
    if (lines.has(row)) {
      const first = String(grid[row].slice(region.from).find((cell) => !isMissingOrZero(cell)));
      const isHeading = NOT_HELD_HEADING.test(first);
      if (isHeading || /\b(open|positions|holdings|trades|fill(s|ed))\b/i.test(first))
        heading = isHeading ? first : undefined;
      continue;
    }
    const [status, detail] = (['status', 'detail'] as const).map((field) => cellOf(group, grid[row], field));
    const remedy = 'so it may not be held; if it is, set tradeColumns to ignore that column';
    if (heading)
      faults.push({ row, problem: `${rowName(row)} lies under ${showCell(heading)}, so it may not be held` });
    else if (typeof status === 'string' && NOT_HELD.test(foldText(status)))
      faults.push({ row, problem: `status in ${rowName(row)} is ${showCell(status)}, ${remedy}` });
    else if (hasField(group, 'detail') && levelOfDetail(detail) === null)
      faults.push({ row, problem: `the kind of line in ${rowName(row)} is ${showCell(detail)}, ${remedy}` });
  }
  return faults;
}

const IDENTIFIER =
  /(id|no|number|ref|ticket|book|account|acct|strategy|group|portfolio|desk|tag|label|trade|deal|order)$|^$/;
const MOST_LABELS = 40;

/** The columns of words, and those of numbers that only name something. */
function labelsOf(table: Table): TradeSchema['labels'] {
  const isLabel = ({ header, index }: TradeSchema['labels'][number]): boolean => {
    const cells = cellsIn(table, index).filter((cell) => !isMissingOrZero(cell));
    const isIdentifier =
      IDENTIFIER.test(foldText(header)) &&
      !meaningsOf(header).some(({ field }) => field === 'bid' || field === 'price');
    return header !== '' && cells.length > 0 && (isIdentifier || cells.some((cell) => parseNumber(cell) === null));
  };
  return [...groupBy(unreadColumns(table).filter(isLabel), ({ header }) => header).values()]
    .map(([first]) => first)
    .slice(0, MOST_LABELS);
}

/** Realised vol has never been this high as a decimal, nor this low in percent. */
const HIGHEST_REALISED = 2;

/** What a table of trades needs besides its contracts. */
export function inferPositions(
  context: TableContext,
  all: readonly Observation[],
  decimals: Decimals,
): Pick<TradeSchema, 'isQuantitySigned' | 'arePricesSigned' | 'inPercent' | 'labels'> {
  const { table } = context;
  remarkOnPositions(context, all, decimals);
  const value = (each: Observation, field: 'quantity' | 'price'): number => numberAt(each, field, decimals) ?? 0;
  const isSale = (each: Observation): boolean => parseSide(cellOf(each.group, each.cells, 'direction')) === -1;
  const sales = all.filter(isSale);
  const negatives = all.filter((each) => value(each, 'price') < 0);
  const isAbove = (seen: readonly Observation[], field: 'iv' | 'realised', highest: number): boolean =>
    median(bareSizes(seen, field, decimals)) > highest;
  const swaps = all.filter(({ contract }) => contract.type === 'V');
  return {
    isQuantitySigned:
      sales.length > 0
        ? sales.every((each) => value(each, 'quantity') <= 0)
        : all.some((each) => value(each, 'quantity') < 0),
    arePricesSigned:
      table.region.profile?.hasSignedPrices ??
      (negatives.length > 0 && negatives.every((each) => value(each, 'quantity') < 0 || isSale(each))),
    inPercent: [
      ...(isAbove(all, 'iv', HIGHEST_DECIMAL_VOL.SPX) ? (['iv'] as const) : []),
      ...(isAbove(swaps, 'realised', HIGHEST_REALISED) ? (['realised'] as const) : []),
    ],
    labels: labelsOf(table),
  };
}
