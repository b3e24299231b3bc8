import { DAYS_PER_YEAR } from '../../engine/curves';
import type { Expiry, Market, OptionType, QuoteSet } from '../../engine/market/types';
import { BOOK_COLUMNS } from '../../functions/book/bookTable';
import { address, within } from '../areas';
import { MODEL_NAME } from '../block/read';
import type { Content } from '../workbook';
import { dateCell } from './dates';
import { DATE_FORMAT, formula, HEADER, INPUT, type SheetPlan, type TableColumn } from './plan';
import { putQuoteArguments, type QuoteArguments } from './quoteArguments';
import { styleSpill } from './spill';

interface BookContext {
  /** The model's, for strikes where there are no quotes. */
  readonly spot: number | null;
  readonly market: { readonly set: QuoteSet; readonly quotes: QuoteArguments } | null;
  readonly uses1904: boolean;
}

interface Position {
  readonly market: Market;
  readonly days: number;
  readonly moneyness: number;
  readonly type: OptionType;
  readonly quantity: number;
}

/** An SPX collar and a VIX call spread, to be typed over. */
const POSITIONS: readonly Position[] = [
  { market: 'SPX', days: 90, moneyness: 0.95, type: 'P', quantity: 10 },
  { market: 'SPX', days: 90, moneyness: 1.05, type: 'C', quantity: -10 },
  { market: 'VIX', days: 35, moneyness: 1.1, type: 'C', quantity: 100 },
  { market: 'VIX', days: 35, moneyness: 1.5, type: 'C', quantity: -100 },
];
const TRADE_ROWS = 10;
const SPOT_MOVES = [-0.1, -0.05, -0.02, 0, 0.02, 0.05];
const VOL_MOVES = [-0.02, 0, 0.02, 0.05];
const [TOP, GRID_COLUMN] = [5, 7];
const MOVES_COLUMN = GRID_COLUMN + VOL_MOVES.length + 2;
const TYPICAL_VIX = 20;

function nearest<Item>(items: readonly Item[], distance: (item: Item) => number): Item {
  return items.reduce((best, item) => (Math.abs(distance(item)) < Math.abs(distance(best)) ? item : best));
}

/** The positions on listed expiries and strikes, in the markets that are quoted. */
function listedColumns(set: QuoteSet, uses1904: boolean): TableColumn<Position>[] {
  const expiryOf = ({ market, days }: Position): Expiry =>
    nearest(
      set.expiries.filter((each) => each.market === market && each.used.length > 0),
      ({ t }) => t * DAYS_PER_YEAR - days,
    );
  const strikeOf = (position: Position): Content => {
    const { used, forward } = expiryOf(position);
    return nearest(used, ({ raw }) => raw.strike - position.moneyness * forward).raw.strike;
  };
  const isDated = set.date !== null && set.expiries.every(({ expiry }) => expiry !== null);
  return [
    { header: 'underlying', value: (position) => expiryOf(position).used[0].raw.underlying },
    { header: 'root', value: (position) => expiryOf(position).root },
    isDated
      ? { header: 'expiry', value: (position) => dateCell(expiryOf(position).expiry, uses1904) }
      : { header: 't', value: (position) => expiryOf(position).t },
    { header: 'strike', value: strikeOf },
  ];
}

function modelColumns(spot: number): TableColumn<Position>[] {
  return [
    { header: 'underlying', value: ({ market }) => market },
    { header: 'root', value: () => null },
    { header: 't', value: ({ days }) => Number((days / DAYS_PER_YEAR).toFixed(2)) },
    {
      header: 'strike',
      value: ({ market, moneyness }) => Math.round(moneyness * (market === 'SPX' ? spot : TYPICAL_VIX)),
    },
  ];
}

/** Trades to type over, their prices and Greeks, and their profit and loss over spot and vol, all live. */
export function layOutBook(plan: SheetPlan, { spot, market, uses1904 }: BookContext): void {
  const basis = market ? `marked to ${market.quotes.source}` : 'on the model alone, as no quotes were found';
  plan.title('book', `Type your trades over the shaded examples. They are priced from ${MODEL_NAME}, ${basis}.`);
  plan.widths(...BOOK_COLUMNS.map(() => 12));
  const rest = putQuoteArguments(plan, market?.quotes ?? { ranges: [], options: spot === null ? 'spot=100' : '' });

  const isQuoted = (position: Position): boolean =>
    market?.set.expiries.some((expiry) => expiry.market === position.market && expiry.used.length > 0) ?? true;
  const columns: TableColumn<Position>[] = [
    ...(market ? listedColumns(market.set, uses1904) : modelColumns(spot ?? 100)),
    { header: 'type', value: ({ type }) => type, isCentred: true },
    { header: 'quantity', value: ({ quantity }) => quantity },
  ];
  plan.put(TOP - 1, 0, [['Trades']], { bold: true });
  const typed = { ...plan.table(TOP, 0, columns, POSITIONS.filter(isQuoted)), rows: TRADE_ROWS };
  plan.style(typed, INPUT);
  const typeColumn = columns.findIndex(({ isCentred }) => isCentred);
  plan.style(within(typed, 0, typeColumn, TRADE_ROWS), { align: 'center' });
  if (columns[2].header === 'expiry') plan.style(within(typed, 0, 2, TRADE_ROWS), { numberFormat: DATE_FORMAT });
  const trades = address(within(typed, -1, 0, TRADE_ROWS + 1, typed.columns), '$');

  plan.put(TOP - 1, GRID_COLUMN, [['Profit and loss, in dollars']], { bold: true });
  plan.put(TOP, MOVES_COLUMN, [['spot moves', 'vol moves']], { ...HEADER, align: 'right' });
  const moves = [SPOT_MOVES, VOL_MOVES].map((values, at) =>
    address(
      plan.put(
        TOP + 1,
        MOVES_COLUMN + at,
        values.map((move) => [move]),
        { ...INPUT, numberFormat: '0%' },
      ),
      '$',
    ),
  );
  const grid = plan.put(TOP, GRID_COLUMN, [
    [formula(`CTC.SCENARIO(${MODEL_NAME},${trades},${moves.join(',')},${rest})`)],
  ]);
  plan.style(within(grid, 0, 0, 1, VOL_MOVES.length + 1), { ...HEADER, numberFormat: '0%' });
  plan.style(within(grid, 1, 0, SPOT_MOVES.length), { ...HEADER, numberFormat: '0%' });
  plan.style(within(grid, 1, 1, SPOT_MOVES.length, VOL_MOVES.length), { numberFormat: '#,##0' });

  // The corner states the rules, and any trade left out, in more words than its cell shows.
  plan.put(TOP + SPOT_MOVES.length + 2, GRID_COLUMN, [[formula(address(grid))]]);

  const bookRow = TOP + TRADE_ROWS + 3;
  plan.put(bookRow - 1, 0, [['Prices and risk, in dollars']], { bold: true });
  const corner = plan.put(bookRow, 0, [[formula(`CTC.BOOK(${MODEL_NAME},${trades},${rest})`)]]);
  styleSpill(plan, corner, [...BOOK_COLUMNS, 'note'], 5 * TRADE_ROWS);
}
