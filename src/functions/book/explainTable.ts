import { explain, type Explanation, PNL_PARTS, type Settlement } from '../../engine/book/explain';
import { isFailed } from '../../engine/book/positions';
import type { MarkedMarket } from '../../engine/surface/market';
import type { Grid, Options } from '../../quotes/cells';
import { parseNumberWith } from '../../quotes/numbers';
import { refusal } from '../arguments/ranges';
import { toCellError } from '../errors';
import { refuseMarketOptions, TRADE_TABLE_OPTIONS, tradesOn } from './inputs';
import { BY_OPTION, Layout, noteOf, SHOW_OPTION, subtotalRow, TRADE_COLUMNS } from './layout';
import type { Fields } from './records';

export const EXPLAIN_OPTIONS = [
  {
    key: 'settlement',
    help: 'the SPX or VIX level that what expired settled at; or several, each with its date (2026-07-31:7489.72)',
  },
  BY_OPTION,
  SHOW_OPTION,
  ...TRADE_TABLE_OPTIONS,
];

const RESULT_COLUMNS = [...PNL_PARTS, 'priceBefore', 'priceAfter', 'ivBefore', 'ivAfter', 'note'];
const SETTLEMENT = /^(?:(\d{4}-\d\d-\d\d)\s*([a-z][a-z\d]*)?\s*:)?([^:]+)$/i;

/** `7489.72`, `7,489.72; 17.2` or `2026-08-21 SPX:7650.1, 2026-08-21 SPXW:7674.37`. */
function settlementsOf({ settlement }: Options): Settlement[] {
  if (settlement === undefined) return [];
  return String(settlement)
    .split(/;|,(?!\d{3}(?!\d))/)
    .map((part) => {
      const [, expiry, root, figure = ''] = SETTLEMENT.exec(part.trim()) ?? [];
      const level = parseNumberWith(figure.trim(), '.');
      if (level !== null) return { level, expiry, root: root?.toUpperCase() };
      throw refusal('settlement', settlement, 'a level, or a list such as 2026-07-31:7489.72; 2026-08-05:17.2');
    });
}

function tradeRecord(row: Explanation['rows'][number], layout: Layout): Fields {
  const terms = layout.fieldsOf(row.trade);
  if (isFailed(row)) return { ...terms, pnl: toCellError(row.error), note: row.error.message };
  const { parts, priceBefore, priceAfter, ivBefore, ivAfter, settled, warnings } = row;
  const source = settled?.isGiven ? 'the given settlement' : 'the later spot';
  const note = noteOf(...warnings, settled && `expired, and settled at ${source}, ${settled.level.toFixed(2)}`);
  return { ...terms, ...parts, priceBefore, priceAfter, ivBefore, ivAfter, note };
}

/** The explanation as flat records, for JSON, and as a table with the notes in its last row. */
export function explainTrades(
  before: MarkedMarket,
  after: MarkedMarket,
  tradeGrid: Grid,
  options: Options,
): { records: object; table: Grid } {
  refuseMarketOptions(options, 'spot');
  const read = tradesOn(before.date, tradeGrid, options);
  const layout = new Layout([...TRADE_COLUMNS, ...RESULT_COLUMNS], read.trades, options);
  const result = explain(before, after, read.trades, { settlements: settlementsOf(options), by: layout.by });
  const trades = result.rows.map((row) => tradeRecord(row, layout));
  const subtotals = layout.subtotalsOf(result.subtotals, (parts) => parts);
  const notes = [...read.warnings, ...result.notes, ...read.notes];
  return {
    records: { trades, subtotals, total: result.total, notes },
    table: layout.table([...TRADE_COLUMNS, ...layout.labels, ...RESULT_COLUMNS], trades, [
      ...subtotals.map(subtotalRow),
      ['Total', { ...result.total, note: notes.join(' ') }],
    ]),
  };
}
