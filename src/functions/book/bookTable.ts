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

const MARK_COLUMNS = ['iv', 'modelPrice', 'modelIv', 'basis', 'value'] as const;
const RISK_COLUMNS = [...RISK_NAMES, 'spxVega', 'vixVega', 'beta', 't', 'forward'];
const GAP_COLUMNS = ['gap', 'volGap', 'spreadGap', 'dollarGap'];

/** Those of a bare model, which never grow unless an option asks: a wider spill could break a sheet. */
export const BOOK_COLUMNS = [...TRADE_COLUMNS, 'price', ...MARK_COLUMNS, ...RISK_NAMES, 't', 'forward'] as const;

export const ALL_BOOK_COLUMNS = [
  ...[...TRADE_COLUMNS, 'multiplier', 'price', 'bid', 'ask', ...MARK_COLUMNS, 'cost', 'profit', ...RISK_COLUMNS],
  ...['given', 'givenIv', ...GAP_COLUMNS, 'verdict', 'evidence', 'note'],
];

/** `size from Qty; sign from Side`. */
function evidenceOf({ evidence = {} }: Trade): string | null {
  return noteOf(...Object.entries(evidence).map(([what, column]) => `${what} from ${column}`));
}

function tradeRecord(row: PricedTrade | FailedTrade, layout: Layout): Fields {
  const { trade } = row;
  const terms = { ...layout.fieldsOf(trade), cost: trade.cost ?? null, evidence: evidenceOf(trade) };
  if (isFailed(row)) return { ...terms, price: toCellError(row.error), given: trade.price, note: row.error.message };
  const { price, spread, iv, modelPrice, modelIv, basis, multiplier, value, profit, t, forward, verification } = row;
  const volGap = trade.price === null ? (verification?.volGap ?? null) : null;
  return {
    ...terms,
    multiplier,
    price,
    bid: spread && Math.max(price - spread / 2, 0),
    ask: spread && price + spread / 2,
    ...{ iv, modelPrice, modelIv, basis, value, profit, ...row.risk },
    ...{ spxVega: row.spxVega, vixVega: row.vixVega, beta: row.beta, t, forward, ...verification },
    note: noteOf(
      ...row.warnings,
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
  readonly hasTolerance: boolean;
}

function usualColumns({ rows }: Book, { layout, isMarket, hasTolerance }: BookForm): string[] {
  const has = (field: 'price' | 'iv' | 'cost'): boolean => rows.some(({ trade }) => typeof trade[field] === 'number');
  const showsVols = isMarket || hasTolerance;
  const verifies = has('price') || (showsVols && has('iv'));
  return [
    ...TRADE_COLUMNS,
    ...(isMarket || layout.by ? layout.labels : []),
    ...(isMarket
      ? ['price', 'bid', 'ask', ...MARK_COLUMNS, ...(has('cost') ? ['cost', 'profit'] : []), ...RISK_COLUMNS]
      : BOOK_COLUMNS.slice(TRADE_COLUMNS.length)),
    ...(verifies ? ['given', ...(showsVols ? ['givenIv'] : []), ...GAP_COLUMNS, 'verdict'] : []),
    'note',
  ];
}

/** A header, a row for each trade, each expiry's bias, the subtotals, each market's sum, and last the total with the notes. */
export function bookTable(book: Book, form: BookForm): Grid {
  const { layout } = form;
  const { trades, totals, subtotals, biases, notes } = bookRecords(book, layout);
  const usual = usualColumns(book, form);
  const showsGaps = GAP_COLUMNS.some((column) => (layout.shown ?? usual).includes(column));
  const unshown = !showsGaps && !layout.shown && biases.length > 0;
  const note = [
    ...notes,
    ...(unshown ? ['To verify the given vols in columns, set tolerance or use CTC.VERIFY.'] : []),
  ];
  return layout.table(usual, trades, [
    ...(showsGaps ? biases.map(biasRow) : []),
    ...subtotals.map(subtotalRow),
    ...totals.map((total): [string, Fields] =>
      total.market === 'all' ? ['Total', { ...total, note: note.join(' ') }] : [`All ${total.market}`, total],
    ),
  ]);
}
