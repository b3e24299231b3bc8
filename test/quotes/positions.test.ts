import type { Grid } from '../../src/quotes/cells';
import { readTrades } from '../../src/quotes/trades';
import { csv } from './chain';

const DATED = { date: '2026-07-24' };
const PUT = 'SPX,2026-09-18,7000,P';
const CALL = 'SPX,2026-09-18,7600,C';
const read = (text: string | Grid, options = {}) =>
  readTrades([typeof text === 'string' ? csv(text) : text], { ...DATED, ...options });
/** A put and a call, or as many rows as are given, under more headers. */
const book = (header: string, ...rows: string[]) =>
  [`underlying,expiry,strike,type,${header}`, ...rows.map((row, at) => `${at % 2 ? CALL : PUT},${row}`)].join('\n');
const sizes = (text: string, options = {}) =>
  read(text, options).trades.map(({ quantity, problem }) => problem ?? quantity);
const warnings = (text: string, options = {}) => read(text, options).warnings.join(' ');

describe('a sign', () => {
  test.each([
    ['Long,Short', '3,', ',5'],
    ['Long Qty,Short Qty', '4,1', '0,-5'],
    ['Qty,Action', '3,YOU BOUGHT OPENING TRANSACTION', '-5,YOU SOLD OPENING TRANSACTION'],
    ['Position', '3 Long', '5 Short'],
    ['Qty,Trans Code', '3,BTO', '5,STO'],
    ['Qty,Side,Term', '3,Buy,Short', '5,Sell,Long'],
    ['Qty,Rating', '3,Sell', '-5,Buy'],
    ['Qty,Side', '3,', '-5,Sell'],
    ['Qty,,Way', '3,,Buy', '5,,Sell'],
  ])('is read from %s with no warning', (header, ...rows) => {
    expect(sizes(book(header, ...rows))).toEqual([3, -5]);
    expect(warnings(book(header, ...rows))).toBe('');
  });

  test('is said to come from its column, as the size and the type are', () => {
    const { trades, notes } = read(book('Lots,B/S', '3,S'));
    expect(trades[0].evidence).toEqual({ size: 'Lots', sign: 'B/S', type: 'type' });
    expect(notes).toContain('The sign is from B/S, and the size from Lots.');
  });

  test.each<[string, string[], number[], RegExp]>([
    ['Qty,Richtung', ['3,Long', '5,Short'], [3, -5], /told by the words under Richtung/],
    ['Qty,Richtung', ['-3,Long', '5,Short'], [-3, 5], /Richtung gives other signs/],
    ['Qty,Side,Position', ['3,Buy,Short', '5,Sell,Short'], [3, -5], /Position gives other signs/],
    ['Qty,Strategy', ['3,Hedge', '5,Short Call'], [3, 5], /read as a purchase, but Strategy in row 3/],
    ['Qty,Side', ['3,Client pays', '5,Client receives'], [3, 5], /read as a purchase, but Side in row 2/],
    ['Qty,Dr/Cr', ['3,Debit', '5,Credit'], [3, 5], /read as a purchase, but Dr\/Cr in row 3/],
    ['Qty,X', ['3,+', '5,-'], [3, 5], /read as a purchase, but X in row 3/],
    ['Qty,Trade', ['3,S', '5,S'], [3, 5], /Trade gives other signs/],
    ['Qty,Lot Type', ['3,Long', '5,Short'], [3, -5], /told by the words under Lot Type/],
    ['Qty,Market Value', ['3,900', '5,-1500'], [3, 5], /read as a purchase, but Market Value in row 3/],
    ['Qty,Position', ['3,10', '5,-2'], [3, 5], /size is read from Qty, and not from Position/],
  ])('that is in doubt under %s gets a warning', (header, rows, wanted, warning) => {
    expect(sizes(book(header, ...rows))).toEqual(wanted);
    expect(warnings(book(header, ...rows))).toMatch(warning);
  });

  test('under a heading of short positions gets a warning', () =>
    expect(warnings(`${book('Qty', '3')}\nShort positions\n${CALL},5`)).toMatch(/a line says "Short positions"/));

  test('may be given or withheld by the user', () => {
    expect(sizes(book('Qty,Term', '3,Short'), { tradecolumns: 'direction:Term' })).toEqual([-3]);
    expect(sizes(book('Qty,Side', '3,Sell'), { tradecolumns: 'ignore:Side' })).toEqual([3]);
  });

  test('holds for 200 trades when one has expired', () => {
    const rows = Array.from({ length: 200 }, (_, at) => `1,${at === 150 ? 'Expired' : at % 2 ? 'Sell' : 'Buy'}`);
    const found = sizes(book('Qty,Activity', ...rows));
    expect(found.filter((size) => size === -1)).toHaveLength(100);
    expect(found[150]).toBe('direction in row 152 is "Expired", not buy or sell');
  });
});

describe('a row never counts twice', () => {
  const twice = (header: string, ...rows: string[]) =>
    [`underlying,expiry,strike,type,${header}`, ...rows.map((row) => `${PUT},${row}`)].join('\n');

  test.each([
    ['as a lot', twice('Qty,Row Type', '5,Summary', '2,Lot', '3,Lot'), [5], /^$/],
    ['as a lot under any header', twice('Qty,X', '5,Position', '2,Lot', '3,Lot'), [5], /marked as lots/],
    ['as a marked subtotal', twice('Qty,Note', '2,a', '3,b', '5,Subtotal'), [2, 3], /marked as totals.*row 4/],
    ["as a pivot table's", 'Symbol,Qty\nSPX 09/18/2026 7000 P,2\nSPX 09/18/2026 7000 P Total,2', [2], /^$/],
    ['as cash', 'Symbol,Qty\nSPX 09/18/2026 7000 P,2\nUSD,25000', [2], /^$/],
    ['as another day of one book', twice('Qty,As Of', '2,2026-07-23', '3,2026-07-24'), [3], /^$/],
  ])('%s', (_, text, wanted, warning) => {
    expect(sizes(text)).toEqual(wanted);
    expect(warnings(text)).toMatch(warning);
  });

  test.each([
    [
      twice('Qty,Opened', '5,', '2,2026-06-01', '3,2026-06-02'),
      /quantity in row 2 is that of its contract's other rows/,
    ],
    [twice('Qty,Date', '2,2026-07-23', '2,2026-07-24'), /same positions are listed on several dates/],
    [`${twice('Qty', '2')}\n\n${twice('Qty,Fee', '2,1')}`, /same contracts are in/],
    [twice('Qty,Action', '2,Buy to Close'), /Nothing here opens the position/],
  ])('without a warning (%#)', (text, warning) => expect(warnings(text)).toMatch(warning));

  test('that the user has left out', () =>
    expect(sizes(twice('Qty', '5', '2', '3'), { tradeskiprows: '3-4' })).toEqual([5]));
});

test('an order or a closed position is an error in its row', () => {
  expect(sizes(book('Qty,Status', '3,Filled', '5,Cancelled'))).toEqual([
    3,
    expect.stringMatching(/status in row 3 is "Cancelled"/),
  ]);
  expect(sizes(`${book('Qty', '3')}\nClosed positions\n${CALL},5`)).toEqual([
    3,
    expect.stringMatching(/under "Closed positions"/),
  ]);
});

describe('a contract', () => {
  const contract = (symbol: string) => {
    const [{ underlying, root, expiry, type, problem }] = read([
      ['Symbol', 'Qty'],
      [symbol, 1],
      ['VXU6', 1],
    ]).trades;
    return problem ?? [underlying, root, expiry, type].join(' ');
  };

  test.each([
    ['/VXMU26:XCBF', 'VIX VXM 2026-09-16 F'],
    ['Mini VIX Futures, Sep-26', 'VIX VXM 2026-09-16 F'],
    ['ESU6', 'SPX  2026-09-18 F'],
    ['MESU6', 'SPX MES 2026-09-18 F'],
    ['1/50 21 AUG 26 (Wk3) /EW3Q26 7300 PUT', 'EW3 EW3 2026-08-21 P'],
    ['/CLU6', 'CL  2026-09-18 F'],
    ['XSP 09/18/2026 700.00 P', 'XSP  2026-09-18 P'],
    ['SPX SEP2026 7000 P [SPXW  260930P07000000 100]', 'SPX SPXW 2026-09-30 P'],
  ])('is told by %s', (symbol, wanted) => expect(contract(symbol)).toBe(wanted));

  test('keeps the root of a small one under its index', () => {
    const { trades } = read('underlying,symbol,qty\nSPX,XSP 09/18/2026 700 P,1\nVIX,VXMU6,1');
    expect(trades.map(({ root }) => root)).toEqual(['XSP', 'VXM']);
  });

  test('is no future only because its strike cannot be found', () =>
    expect(sizes('Instrument,Qty,Days\nSPX 7000 puts,2,56')).toEqual([expect.stringMatching(/row 2/)]));

  test("has a doubt where its multiplier is not the exchange's", () => {
    const doubts = (text: string) => read(text).trades[0].doubts;
    expect(doubts('Symbol,Qty,Mult\nVXU6,1,100')).toEqual(['The multiplier is read as 100, where VIX has 1000.']);
    expect(doubts(book('Qty,multiplier', '1,1'))).toEqual([]);
  });
});

test("a trade's cost, vol and labels are carried through", () => {
  const [trade] = read(book('Trade ID,Book,Qty,Trade Price,IV,P/L', '17,Flow,-2,61.5,21.5,300')).trades;
  expect(trade).toMatchObject({ cost: 61.5, iv: 0.215, price: null });
  expect(trade.labels).toEqual({ 'Trade ID': '17', Book: 'Flow' });
});

test.each([
  ['20', '0.18'],
  ['20%', '18%'],
  ['20', '18'],
])('a variance swap is read with a strike of %s and a realised vol of %s', (strike, realised) => {
  const text = `expiry,strike,type,quantity,start,realised\n2026-12-18,${strike},V,100000,2026-06-01,${realised}\n2026-09-18,7000,P,1,,`;
  expect(read(text).trades).toMatchObject([
    { underlying: 'SPX', type: 'V', strike: 20, quantity: 100_000, start: '2026-06-01', realised: 0.18, problem: null },
    { underlying: 'SPX', type: 'P', problem: null },
  ]);
});

test('a cost that looks like dollars is a warning', () =>
  expect(warnings(book('Qty,Avg Cost', '2,6998.9'))).toMatch(/Avg Cost .* looks like dollars in row 2/));

test('a profile may be turned off', () => {
  const text = 'Date,Action,Symbol,Quantity,Price,Fees & Comm\n07/23/2026,Buy,SPX 09/18/2026 7000 P,2,61.5,1';
  expect(read(text).trades[0]).toMatchObject({ cost: 61.5, price: null });
  expect(read(text, { tradeprofile: 'none' }).trades[0]).toMatchObject({ cost: null, price: 61.5 });
});
