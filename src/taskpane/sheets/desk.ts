/** The sheets that work on pasted trades or a vendor's figures: the book, its scenarios, P&L explain and verification. */
import type { Grid } from '../../quotes/cells';
import { address, columnLetters, sheetPrefix, within } from '../areas';
import { MARKET_NAME, MARKET_NOTE, type MarketText } from '../market/cell';
import type { Area, AreaStyle, Content } from '../workbook';
import { styleHeader, styleRows } from './columns';
import { HISTORY_HEADERS } from './history';
import { fitsFormula, putPastedCall, type Caller, type Operand, type Pasted, type PastedCall } from './pasted';
import { DATE_FORMAT, formula, quoted, type SheetPlan } from './plan';
import { HEADER, INPUT } from './styles';

export interface Desk {
  readonly pasted: Pasted;
  readonly market: MarketText;
  readonly uses1904: boolean;
  readonly caller: Caller;
}

/** A function that gives a header, rows and a `Total`. What matters most comes first, to be on the first screen. */
interface Report {
  readonly title: string;
  readonly button: string;
  readonly name: string;
  readonly columns: readonly string[];
  /** The columns whose total is repeated above the header. */
  readonly totalled: readonly string[];
  readonly styles?: Readonly<Record<string, AreaStyle>>;
}

const words = (text: string): string[] => text.split(' ');
const TERMS = 'row underlying expiry strike type quantity';

const BOOK: Report = {
  title: 'book',
  button: 'Book sheet',
  name: 'BOOK',
  columns: words(
    `${TERMS} price value delta vega theta verdict given gamma bid ask iv modelPrice basis spxVega vixVega profit id note`,
  ),
  totalled: words('value delta vega theta gamma spxVega vixVega profit'),
  styles: { gamma: { numberFormat: '#,##0.00' } },
};

const EXPLAIN: Report = {
  title: 'profit and loss explained',
  button: 'P&L explain',
  name: 'EXPLAIN',
  columns: words(
    `underlying expiry strike type quantity pnl theta delta gamma vega carry other priceBefore priceAfter note`,
  ),
  totalled: words('pnl theta delta gamma vega carry other'),
};

const VERIFY: Report = {
  title: 'vendor verification',
  button: 'Verify vendor',
  name: 'VERIFY',
  columns: words('underlying expiry strike type givenIv iv volGap gap spreadGap verdict basis point note'),
  totalled: [],
};

const SPOT_MOVES = [-0.15, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1];
const VOL_MOVES = [-0.05, -0.02, 0, 0.02, 0.05, 0.1];
/** Where the options are typed, and where the size of the pasted table shows. */
const [OPTIONS_ROW, EXTENT_COLUMN] = [2, 7];

const marketOperand = ({ text }: MarketText): Operand => ({ formula: MARKET_NAME, value: text });

function putTitle(
  plan: SheetPlan,
  { title, button, columns }: Pick<Report, 'title' | 'button' | 'columns'>,
  desk: Desk,
  basis: Content,
): void {
  const { pasted, market } = desk;
  if (fitsFormula(pasted, columns.length)) return plan.title(`${title}, from ${pasted.sheet}`, basis);
  const advice = `${pasted.sheet} holds too much for live formulas, so press ${button} again after a change.`;
  plan.title(`${title}, as values`, `${advice} ${typeof basis === 'string' ? basis : market.note}`);
  if (basis !== MARKET_NOTE) return;
  const used = address(plan.put(OPTIONS_ROW, columns.length, [[market.text]]), '$');
  const warning = quoted(`Out of date: ${MARKET_NAME} has changed. Press ${button} in the pane.`);
  plan.put(OPTIONS_ROW, 0, [[formula(`IF(${MARKET_NAME}=${used},"",${warning})`)]], { bold: true });
}

/** A cell for the user's own options, which follow ours. */
function putOptions(plan: SheetPlan, { pasted, uses1904 }: Desk, columns: number, ours: string): Operand {
  const value = [ours, uses1904 ? 'dateSystem=1904' : ''].join(' ').trim();
  if (!fitsFormula(pasted, columns)) return { formula: '', value };
  plan.put(OPTIONS_ROW, 1, [['options']]);
  plan.style(plan.area(OPTIONS_ROW, 2, 1, 4), INPUT);
  return { formula: `${quoted(`${value} `)}&${address(plan.area(OPTIONS_ROW, 2), '$')}`, value };
}

/** The total's note and figures, in the two rows above the header. They are blank, never 0, while there is no total. */
function putTotal(plan: SheetPlan, body: Area, { columns, totalled, styles }: Report): void {
  const column = (name: string): string => address(within(body, 0, columns.indexOf(name), body.rows), '$');
  const row = `MATCH("Total",${column('underlying')},0)`;
  const ofTotal = (name: string): Content => formula(`IF(ISNUMBER(${row}),INDEX(${column(name)},${row}),"")`);
  plan.put(body.row - 3, 0, [[ofTotal('note')]]);
  if (totalled.length === 0) return;
  const cells = columns.map((name) =>
    name === 'underlying' ? 'Total' : totalled.includes(name) ? ofTotal(name) : null,
  );
  styleRows(plan, plan.put(body.row - 2, 0, [cells], { bold: true }), columns, styles);
}

function callOf({ name, button, columns }: Report, operands: PastedCall['operands']): PastedCall {
  return { name, button, operands, columns: columns.length };
}

/** @param operands all but the options */
async function putReport(plan: SheetPlan, report: Report, desk: Desk, operands: PastedCall['operands']): Promise<void> {
  const { columns, styles } = report;
  const options = putOptions(plan, desk, columns.length, `show=${columns.join(',')}`);
  const corner = plan.area(Math.max(plan.bottom, OPTIONS_ROW + 1) + 2, 0);
  const places = { corner, extent: plan.area(OPTIONS_ROW, EXTENT_COLUMN) };
  const rows = await putPastedCall(plan, places, desk.pasted, callOf(report, [...operands, options]), desk.caller);
  const body = within(corner, 1, 0, rows, columns.length);
  styleHeader(plan, corner, columns);
  styleRows(plan, body, columns, styles);
  putTotal(plan, body, report);
}

export function layOutBook(plan: SheetPlan, desk: Desk): Promise<void> {
  putTitle(plan, BOOK, desk, MARKET_NOTE);
  return putReport(plan, BOOK, desk, [marketOperand(desk.market), 'pasted', null, null]);
}

export function layOutVerification(plan: SheetPlan, desk: Desk): Promise<void> {
  putTitle(plan, VERIFY, desk, MARKET_NOTE);
  return putReport(plan, VERIFY, desk, [marketOperand(desk.market), 'pasted']);
}

export async function layOutScenarios(plan: SheetPlan, desk: Desk): Promise<void> {
  // It is live for the same books as the book's own sheet.
  const { button, columns } = BOOK;
  putTitle(plan, { title: 'dollar profit and loss by scenario', button, columns }, desk, MARKET_NOTE);
  plan.widths(10, ...SPOT_MOVES.map(() => 12), 4);
  const options = putOptions(plan, desk, columns.length, '');
  const input = fitsFormula(desk.pasted, columns.length) ? INPUT : {};
  const moves = Object.entries({ 'spot moves': SPOT_MOVES, 'vol moves': VOL_MOVES }).map(
    ([label, values], at): Operand => {
      plan.put(OPTIONS_ROW + 1 + at, 0, [[label]]);
      const area = plan.put(OPTIONS_ROW + 1 + at, 1, [values], { ...input, numberFormat: '0%' });
      return { formula: address(area, '$'), value: [values] };
    },
  );
  const corner = plan.area(OPTIONS_ROW + 4, 0);
  const operands = [marketOperand(desk.market), 'pasted' as const, ...moves, null, null, options];
  const places = { corner, extent: plan.area(OPTIONS_ROW, EXTENT_COLUMN - 1) };
  await putPastedCall(plan, places, desk.pasted, { ...callOf(BOOK, operands), name: 'SCENARIO' }, desk.caller);
  plan.style(within(corner, 0, 0, 1, VOL_MOVES.length + 1), { ...HEADER, numberFormat: '0%' });
  plan.style(within(corner, 1, 0, SPOT_MOVES.length), { ...HEADER, numberFormat: '0%' });
  plan.style(within(corner, 1, 1, SPOT_MOVES.length, VOL_MOVES.length), { numberFormat: '#,##0' });
  // The corner states the rules, and any trade left out, in more words than its cell shows.
  plan.put(corner.row + SPOT_MOVES.length + 2, 0, [[formula(address(corner))]]);
}

/** The history, and which two of its rows to compare, counted from its header. */
export interface Period {
  readonly area: Area;
  readonly rows: Grid;
  readonly ends: readonly [before: number, after: number];
}

export function layOutExplanation(plan: SheetPlan, desk: Desk, { area, rows, ends }: Period): Promise<void> {
  putTitle(plan, EXPLAIN, desk, `In dollars, between the markets in two rows of ${area.sheet}.`);
  const isLive = fitsFormula(desk.pasted, EXPLAIN.columns.length);
  const markets = ends.map((end, at): Operand => {
    const row = OPTIONS_ROW + 1 + at;
    plan.put(row, 0, [[at === 0 ? 'from' : 'to', null, 'row']]);
    plan.style(plan.area(row, 2), { align: 'right' });
    const number = plan.put(row, 3, [[area.row + end + 1]], isLive ? INPUT : {});
    const under = (header: string): Operand => {
      const index = rows[0].indexOf(header);
      const letters = columnLetters(area.column + index);
      const cell = `INDEX(${sheetPrefix(area.sheet)}$${letters}:$${letters},${address(number, '$')})`;
      return { formula: cell, value: rows[end][index] };
    };
    if (rows[0].includes(HISTORY_HEADERS.date)) {
      plan.put(row, 1, [[formula(under(HISTORY_HEADERS.date).formula)]], { numberFormat: DATE_FORMAT });
    }
    return under(HISTORY_HEADERS.market);
  });
  return putReport(plan, EXPLAIN, desk, [...markets, 'pasted']);
}
