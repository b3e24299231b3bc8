import { isFailed, orError } from '../../engine/book/positions';
import { pointOfQuote, type VendorPoint, type VendorReport, verifyVendor } from '../../engine/book/vendor';
import { InputError } from '../../engine/errors';
import type { MarkedMarket } from '../../engine/surface/market';
import type { Grid, Options } from '../../quotes/cells';
import { readVendor } from '../../quotes/read';
import { readTrades } from '../../quotes/trades';
import { numberOption } from '../arguments/options';
import { toCellError } from '../errors';
import { refuseMarketOptions, TOLERANCE_OPTION, TRADE_TABLE_OPTIONS } from './inputs';
import { biasRecord, biasRow, Layout, noteOf, SHOW_OPTION } from './layout';
import type { Fields } from './records';

export const VERIFY_OPTIONS = [TOLERANCE_OPTION, SHOW_OPTION, ...TRADE_TABLE_OPTIONS];

const VERDICT_COLUMNS = ['givenIv', 'iv', 'volGap', 'gap', 'spreadGap', 'basis', 'verdict'];
const DETAIL_COLUMNS = ['root', 't', 'point', 'given', 'price', 'note'];
const COLUMNS = ['underlying', 'expiry', 'strike', 'type', ...VERDICT_COLUMNS, ...DETAIL_COLUMNS];

const hasFigure = ({ price, iv }: VendorPoint): boolean => price !== null || typeof iv === 'number';

/**
 * A vendor's figures of the market's day. A table of positions is read as one, since a broker's marks may carry their
 * signs; anything else is read as quotes are.
 */
export function readVendorPoints(
  market: MarkedMarket,
  grids: readonly Grid[],
  options: Options,
): { points: readonly VendorPoint[]; warnings: readonly string[] } {
  const dated = market.date === null ? options : { date: market.date, ...options };
  const book = orError(() => readTrades(grids, dated));
  const asTrades = book instanceof Error ? null : { points: book.trades, warnings: book.warnings };
  if (asTrades?.points.some((trade) => trade.evidence?.size !== undefined && hasFigure(trade))) return asTrades;
  const read = orError(() => readVendor(grids, dated));
  if (read instanceof Error && asTrades?.points.some(hasFigure)) return asTrades;
  if (read instanceof Error) throw read;
  const ofTheDay = read.quotes.filter(({ date }) => date === null || date === market.date);
  const isOfManyDays = new Set(read.quotes.flatMap(({ date }) => date ?? [])).size > 1;
  const points = (isOfManyDays ? ofTheDay : read.quotes).map(pointOfQuote);
  if (points.some(hasFigure)) return { points, warnings: read.warnings };
  throw new InputError(`vendor has no price or vol to verify${isOfManyDays ? ` on ${market.date}` : ''}`);
}

/** As a desk says it: `25DP`, `95%`, `ATM`. */
function placeOf({ delta, moneyness }: VendorPoint): string | null {
  const percent = (share: number): number => Number((100 * Math.abs(share)).toPrecision(6));
  if (!moneyness) return delta === undefined ? null : `${percent(delta)}D${delta < 0 ? 'P' : 'C'}`;
  if (moneyness.of === 'spot') return `${percent(moneyness.ratio)}%`;
  return moneyness.ratio === 1 ? 'ATM' : `${percent(moneyness.ratio)}%F`;
}

function pointRecord(row: VendorReport['rows'][number], layout: Layout): Fields {
  const terms = { ...layout.fieldsOf(row.trade), point: placeOf(row.trade) };
  if (isFailed(row)) return { ...terms, t: row.trade.t, iv: toCellError(row.error), note: row.error.message };
  const { t, iv, price, basis, verification, warnings } = row;
  return { ...terms, t, iv, price, basis, ...verification, note: noteOf(...warnings) };
}

/** The verdicts as flat records, for JSON, and as a table with the notes in its last row. */
export function verifyGrids(
  market: MarkedMarket,
  grids: readonly Grid[],
  options: Options,
): { records: object; table: Grid } {
  refuseMarketOptions(options);
  const read = readVendorPoints(market, grids, options);
  const layout = new Layout([...COLUMNS, 'quantity', 'dollarGap'], read.points, options);
  const report = verifyVendor(market, read.points, { tolerance: numberOption(options, 'tolerance') });
  const points = report.rows.map((row) => pointRecord(row, layout));
  const biases = report.biases.map(biasRecord);
  const notes = [...report.notes, ...read.warnings];
  return {
    records: { points, biases, total: report.total, notes },
    table: layout.table(COLUMNS, points, [
      ...biases.map(biasRow),
      ['Total', { ...report.total, note: notes.join(' ') }],
    ]),
  };
}
