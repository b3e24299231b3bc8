import type { Cell, Grid, Options } from '../../src/quotes/cells';
import { describeSchema } from '../../src/quotes/describe';
import { loadQuoteSet } from '../../src/quotes/load';
import { readQuotes } from '../../src/quotes/read';
import { readSchemas } from '../../src/quotes/schemas';
import { briefs, csv, DATE, expected, needOf, ownLayout, read, SPX, VIX, type Line } from './chain';

const undated = (lines: Line[]) => ownLayout(lines).map((cells) => cells.slice(1));
const titled = (stamp: string, lines: Line[]): Cell[][] => [[`Date: ${stamp}`], ...undated(lines)];
const sheet = (name: string, grid: Grid) => Object.assign([...grid], { name: `book.xlsx, sheet ${name}`, sheet: name });
const withOptions = (grid: Grid, options: Options) => Object.assign([...grid], { options });
const days = (grids: Grid[], options: Options = {}) => [
  ...new Set(readQuotes(grids, options).quotes.map(({ underlying, date }) => `${underlying} ${date}`)),
];

describe('one bad table', () => {
  const BAD: [string, Grid][] = [
    ['lacks its asks', ownLayout(VIX).map((cells) => cells.slice(0, -1))],
    ['lacks its date', undated(VIX)],
    ['is of a currency', csv('EURUSD vols\nExpiry,10DP,25DP,ATM,25DC\n1M,9,8.5,8,8.2\n2M,9,8.5,8,8.2')],
  ];

  test.each(BAD)('that %s is named, and the other sheets are read', (_, bad) => {
    const { quotes, failures, warnings } = readQuotes([sheet('Other', bad), sheet('Good', ownLayout(SPX))]);
    expect(quotes).toHaveLength(2 * SPX.length);
    expect(failures).toMatchObject([{ place: { grid: 0, name: 'book.xlsx, sheet Other' } }]);
    expect(warnings).toEqual([expect.stringMatching(/^Left out: book.xlsx, sheet Other /)]);
  });

  test("that is another market's is left out even where it is a range of its own", () =>
    expect(readQuotes([ownLayout(SPX), BAD[2][1]]).quotes).toHaveLength(2 * SPX.length));

  test('is an error where it is all that its file or range holds', () =>
    expect(needOf(() => readQuotes([ownLayout(SPX), BAD[0][1]]))).toMatchObject({ option: 'columns', table: 1 }));
});

describe('a given date', () => {
  test('dates the table that lacks one, and leaves the other its own', () => {
    const grids = [titled(DATE, SPX), undated(VIX)];
    expect(days(grids, { date: '2023-02-14' })).toEqual([`SPX ${DATE}`, 'VIX 2023-02-14']);
    expect(readQuotes(grids, { date: '2023-02-14' }).warnings.join()).toMatch(/keeps its own, 2023-02-15/);
    expect(needOf(() => loadQuoteSet(grids, { date: '2023-02-14' })).message).toMatch(
      /second range is given 2023-02-14/,
    );
  });

  test("replaces a title's with a warning, where that is all it can be for", () => {
    const { quotes, warnings } = read(titled(DATE, SPX), { date: '2023-02-14' });
    expect([quotes[0].date, warnings]).toEqual([
      '2023-02-14',
      [expect.stringMatching(/replaces the title's, 2023-02-15/)],
    ]);
  });

  test('replaces it for one table where the user asks for that', () => {
    const wanted = ['SPX 2023-02-14', `VIX ${DATE}`];
    expect(days([titled(DATE, SPX), ownLayout(VIX)], { date: '2023-02-14|' })).toEqual(wanted);
    expect(days([withOptions(titled(DATE, SPX), { date: '2023-02-14' }), ownLayout(VIX)])).toEqual(wanted);
  });

  test('is the close before a download that is stamped before the open', () =>
    expect(days([titled('2023-02-16 07:30', SPX), undated(VIX)], { date: DATE })).toEqual([
      `SPX ${DATE}`,
      `VIX ${DATE}`,
    ]));

  test('picks one of several stacked days', () => {
    const grid = [...titled('2023-02-14', SPX.slice(0, 3)), [], ...titled(DATE, SPX)];
    expect(briefs(grid, { date: DATE })).toEqual(expected(SPX));
    expect(needOf(() => read(grid, { date: '2023-02-13' })).choices).toEqual(['2023-02-14', DATE]);
  });

  test('that leaves a whole market out is a warning', () =>
    expect(readQuotes([titled(DATE, SPX), titled('2023-02-14', VIX)], { date: DATE }).warnings).toEqual([
      expect.stringMatching(/All the VIX quotes are left out/),
    ]));
});

test("a grid's options touch no other, and each remark carries its table and option", () => {
  const grid = csv('t,strike,iv\n0.1,80,0.9\n0.1,85,0.9');
  const { quotes, remarks } = readQuotes([
    withOptions(grid, { underlying: 'VIX', skiprows: 3 }),
    csv('t,strike,iv\n0.1,4000,21'),
  ]);
  expect(quotes.map(({ underlying, source }) => [underlying, source.table, source.row])).toEqual([
    ['VIX', 0, 1],
    ['SPX', 1, 1],
  ]);
  expect(remarks).toContainEqual(
    expect.objectContaining({ option: 'volUnit', place: expect.objectContaining({ grid: 1 }) }),
  );
});

test('a schema is shown in words, for quotes and for positions', () => {
  const lines = (text: string) =>
    describeSchema(readSchemas([csv(text)]).schemas[0]).map(
      ({ subject, value, evidence }) => `${subject}: ${value} (${evidence})`,
    );
  expect(lines('t,K,Mid Vol,Desk\n0.1,4000,21,A')).toEqual(
    expect.arrayContaining([
      'strike: #2 K (its name)',
      'not read: #4 Desk ()',
      'SPX quoted by: vol, with vols in percent ()',
    ]),
  );
  expect(lines('Symbol,Qty,Way\nSPX230317C04000000,2,Sell\nTotal,2,')).toEqual(
    expect.arrayContaining(['holds: trades ()', 'direction: #3 Way (its values)', 'left out: 1 row: 3 (totals)']),
  );
});

describe('columns', () => {
  test.each([
    [1, 0],
    [0, 1],
  ])('of types as %d for a call and %d for a put are told by the prices', (call, put) =>
    expect(
      briefs(ownLayout(SPX).map((cells, row) => (row ? cells.with(4, cells[4] === 'C' ? call : put) : cells))),
    ).toEqual(expected(SPX)),
  );

  test('of expiries may hold month codes, and months in other languages', () => {
    const text = `date,underlying,expiry,strike,iv\n${DATE},SPX,U3,4000,0.2\n${DATE},VIX,Okt 23,20,0.9`;
    expect(read(text).quotes.map(({ expiry }) => expiry)).toEqual(['2023-09-15', '2023-10-18']);
  });

  test('of prices or vols that go unread are a warning, where nothing better is read', () => {
    const warnings = (names: string) => read(`t,strike,type,${names}\n0.1,4000,P,10,11`).warnings.join();
    expect(warnings('last,house_mid')).toMatch(/house_mid is not read/);
    expect(warnings('mid,model_price')).toBe('');
  });

  test('that may be the spot are a warning, where nothing gives a forward', () =>
    expect(read('t,strike,type,mid,ref\n0.1,4200,C,30,4150\n0.1,4300,C,10,4150').warnings.join()).toMatch(
      /ref is not read.*spot:#5/,
    ));

  test('of dollars beside the price in points are not read', () => {
    const rows = [3900, 4000, 4100].map((strike, at) => `0.1,${strike},P,${10 + at},${100 * (10 + at)}`);
    expect(read(['t,strike,type,settle,premium', ...rows].join('\n')).quotes[0].price).toBe(10);
  });
});

test("a stamp's Malay afternoon is read", () =>
  expect(read(titled('15 Feb 2023 3:45 PTG', SPX)).quotes[0].minute).toBe(945));

describe('a very wide table', () => {
  const widened = (name: (column: number) => Cell) =>
    ownLayout(SPX).map((cells, row) => Array.from({ length: 16_000 }, (_, at) => cells[at] ?? (row ? at : name(at))));

  test('is read', () => expect(briefs(widened((at) => `x${at}`))).toEqual(expected(SPX)));

  test('of very many tables is refused', () =>
    expect(() => read(widened((at) => ownLayout(SPX)[0][at % 7]))).toThrow(/more than 256 tables side by side/));
});

test('a cell of 32,000 digits is no number', () =>
  expect(
    read(ownLayout(SPX).map((cells, row) => (row === 1 ? cells.with(5, `${'1'.repeat(32_000)}x`) : cells))).quotes[0]
      .problem,
  ).toMatch(/bid in row 2/));
