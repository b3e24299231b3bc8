import { isFailed } from '../../engine/book/positions';
import {
  type Book,
  type FailedTrade,
  type PricedTrade,
  RISK_NAMES,
  type Sums,
  type Trade,
} from '../../engine/book/types';
import { counted } from '../../engine/market/remarks';
import type { Grid } from '../../quotes/cells';
import { toCellError } from '../errors';
import { biasRecord, biasRow, type Layout, noteOf, subtotalRow, TRADE_COLUMNS, volGapInWords } from './layout';
import type { Fields } from './records';

const MARK_COLUMNS = ['price', 'bid', 'ask', 'iv', 'modelPrice', 'modelIv', 'basis', 'value', 'cost', 'profit'];
const FIGURE_COLUMNS = [...MARK_COLUMNS, ...RISK_NAMES, 'spxVega', 'vixVega', 'beta', 't', 'forward'];
const GAP_COLUMNS = ['gap', 'volGap', 'spreadGap', 'dollarGap'];
const VERIFICATION_COLUMNS = ['given', 'givenIv', ...GAP_COLUMNS, 'verdict'];
const COST_COLUMNS = ['cost', 'profit'];
/** A bare model's result lacks these unless an option asks, since a wider spill could break a sheet. */
const MARKET_COLUMNS = ['bid', 'ask', ...COST_COLUMNS, 'spxVega', 'vixVega', 'beta'];

const without = (columns: readonly string[], hidden: readonly string[]): string[] =>
  columns.filter((column) => !hidden.includes(column));

export const ALL_BOOK_COLUMNS = [
  ...TRADE_COLUMNS,
  'multiplier',
  ...FIGURE_COLUMNS,
  ...VERIFICATION_COLUMNS,
  'evidence',
  'note',
];

/** `size from Qty; sign from Side`. */
function evidenceOf({ evidence = {} }: Trade): string | null {
  return noteOf(...Object.entries(evidence).map(([what, column]) => `${what} from ${column}`));
}

function tradeRecord(row: PricedTrade | FailedTrade, layout: Layout): Fields {
  const terms = { ...layout.fieldsOf(row.trade), cost: row.trade.cost ?? null, evidence: evidenceOf(row.trade) };
  if (isFailed(row))
    return { ...terms, price: toCellError(row.error), given: row.trade.price, note: row.error.message };
  const { trade, spread, risk, verification, warnings, ...figures } = row;
  const volGap = trade.price === null ? (verification?.volGap ?? null) : null;
  return {
    ...terms,
    ...figures,
    bid: spread && Math.max(row.price - spread / 2, 0),
    ask: spread && row.price + spread / 2,
    ...risk,
    ...verification,
    note: noteOf(
      ...warnings,
      trade.type === 'V' && !trade.start && 'the swap starts today, since it has no start',
      trade.type === 'F' && "a future's value is its notional",
      volGap !== null && `the given iv is ${volGapInWords(volGap)}`,
    ),
  };
}

function sumsRecord({ risk, ...sums }: Sums): Fields {
  return { ...sums, ...risk, note: noteOf(sums.leftOut > 0 && `leaves out ${counted(sums.leftOut, 'trade')}`) };
}

/** The book as flat records, for JSON. A trade that failed has the error as its `price`. */
export function bookRecords(
  { rows, totals, subtotals, biases, notes }: Book,
  layout: Layout,
): Record<'trades' | 'totals' | 'subtotals' | 'biases', Fields[]> & Pick<Book, 'notes'> {
  return {
    trades: rows.map((row) => tradeRecord(row, layout)),
    totals: totals.map(sumsRecord),
    subtotals: layout.subtotalsOf(subtotals, sumsRecord),
    biases: biases.map(biasRecord),
    notes,
  };
}

/** What decides a book's usual columns, besides its trades. */
export interface BookForm {
  readonly layout: Layout;
  readonly isMarket: boolean;
  /** Whether given vols may add rows and columns, as given prices do. */
  readonly showsVols: boolean;
}

function usualColumns({ rows }: Book, { layout, isMarket, showsVols }: BookForm): string[] {
  const has = (field: 'price' | 'iv' | 'cost'): boolean => rows.some(({ trade }) => typeof trade[field] === 'number');
  const verifies = has('price') || (showsVols && has('iv'));
  return [
    ...TRADE_COLUMNS,
    ...(isMarket || layout.by ? layout.labels : []),
    ...without(FIGURE_COLUMNS, isMarket ? (has('cost') ? [] : COST_COLUMNS) : MARKET_COLUMNS),
    ...(verifies ? without(VERIFICATION_COLUMNS, showsVols ? [] : ['givenIv']) : []),
    'note',
  ];
}

/** A header, a row for each trade, each expiry's bias, the subtotals, each market's sum, and last the total with the notes. */
export function bookTable(book: Book, form: BookForm): Grid {
  const { layout } = form;
  const { trades, totals, subtotals, biases, notes } = bookRecords(book, layout);
  const usual = usualColumns(book, form);
  const showsGaps = GAP_COLUMNS.some((column) => (layout.shown ?? usual).includes(column));
  const priced = new Set(book.rows.flatMap((row) => (isFailed(row) || row.trade.price === null ? [] : [row.t])));
  const shown = biases.filter(({ t }) => form.showsVols || priced.has(Number(t)));
  const pointer =
    shown.length < biases.length ? ['To verify the given vols in full, set tolerance or use CTC.VERIFY.'] : [];
  const note = [...notes, ...pointer];
  return layout.table(usual, trades, [
    ...(showsGaps ? shown.map(biasRow) : []),
    ...subtotals.map(subtotalRow),
    ...totals.map((total): [string, Fields] =>
      total.market === 'all' ? ['Total', { ...total, note: note.join(' ') }] : [`All ${total.market}`, total],
    ),
  ]);
}
