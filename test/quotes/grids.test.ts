import type { Cell, Grid } from '../../src/quotes/cells';
import { loadQuoteSet } from '../../src/quotes/load';
import { briefs, csv, DATE, expected, needOf, pasted, read, serial, spell, SPX, toText, VIX, type Line } from './chain';

const EXPIRIES = ['2023-03-17', '2023-04-21'];
const vols = (grid: Grid, options = {}) =>
  read(grid, { date: DATE, ...options })
    .quotes.map(({ underlying, expiry, strike, iv, problem }) =>
      [underlying, expiry, strike, iv?.toFixed(8), problem].join(),
    )
    .sort();
const wanted = (lines: Line[]) =>
  lines.map(({ underlying, expiry, strike, vol }) => [underlying, expiry, strike, vol.toFixed(8), null].join()).sort();
const transposed = (grid: Cell[][]) => grid[0].map((_, column) => grid.map((cells) => cells[column]));

function surface(
  lines: Line[],
  corner: Cell,
  label: (expiry: string) => Cell = (expiry) => expiry,
  value: (line: Line) => Cell = ({ vol }) => vol,
): Cell[][] {
  const [near, far] = [lines.slice(0, 5), lines.slice(5)];
  return [
    [corner, label(near[0].expiry), label(far[0].expiry)],
    ...near.map((line, row) => [line.strike, value(line), value(far[row])]),
  ];
}

describe.each<[string, Grid, Line[]]>([
  ['expiries across', surface(SPX, 'Strike'), SPX],
  ['a blank corner', surface(SPX, null), SPX],
  ['a corner that names both axes', surface(VIX, 'K \\ T', (expiry) => spell(expiry, 'DD-MMM-YY')), VIX],
  ['a title in the corner', surface(SPX, 'SPX', serial), SPX],
  ['a title straight above', [['SPX implied vols'], ...surface(SPX, null)], SPX],
  ['vols in percent', surface(SPX, 'strike', undefined, ({ vol }) => Number((100 * vol).toFixed(2))), SPX],
  ['vols with a percent sign', surface(VIX, 'strike', undefined, ({ vol }) => `${(100 * vol).toFixed(2)}%`), VIX],
  ['strikes across', transposed(surface(SPX, 'Expiry')), SPX],
  ['strikes across, under a blank corner', transposed(surface(VIX, null)), VIX],
  ['strikes across, with a corner that names the strike', transposed(surface(SPX, 'Strike')), SPX],
  [
    'two markets, one under the other',
    [['SPX'], ...surface(SPX, null), [], ['VIX'], ...surface(VIX, null)],
    [...SPX, ...VIX],
  ],
  [
    'two markets side by side',
    surface(SPX, 'SPX').map((cells, row) => [...cells, null, ...surface(VIX, 'VIX')[row]]),
    [...SPX, ...VIX],
  ],
])('a grid of vols with %s', (_, grid, lines) => {
  test('is read as cells', () => expect(vols(grid)).toEqual(wanted(lines)));
  test('is read from CSV', () => expect(vols(csv(toText(grid)))).toEqual(wanted(lines)));
  test('is read where blanks arrive as 0', () => expect(vols(pasted(grid, 0))).toEqual(wanted(lines)));
});

test('an empty cell of a grid is no quote', () => {
  const grid = surface(SPX, 'Strike', undefined, (line) =>
    line === SPX[0] ? null : line === SPX[7] ? 'N/A' : line.vol,
  );
  expect(vols(grid)).toEqual(wanted(SPX.filter((_, index) => index !== 0 && index !== 7)));
});

test.each([0, 1, 6])('a row of forwards may stand at row %d', (row) => {
  const grid = surface(SPX, 'Strike').toSpliced(row, 0, ['Forward', 4155, 4170]);
  const { expiries, quotes } = loadQuoteSet([grid], { date: DATE });
  expect(expiries.map(({ expiry, forward }) => [expiry, forward])).toEqual([
    [EXPIRIES[0], 4155],
    [EXPIRIES[1], 4170],
  ]);
  expect(quotes).toHaveLength(10);
});

test('tenors and years need no date', () => {
  const times = (...labels: Cell[]) =>
    read(surface(SPX, 'Strike', (expiry) => labels[EXPIRIES.indexOf(expiry)]))
      .quotes.slice(0, 2)
      .map(({ t }) => t);
  expect(times('3M', '1Y')).toEqual([0.25, 1]);
  expect(times(0.25, 1)).toEqual([0.25, 1]);
  expect(times(73, 365)).toEqual([0.2, 1]);
});

test('moneyness is turned into strikes on the spot, which is asked for', () => {
  const grid = csv('SPX volatility\nExpiry,Exp Date,90%,100%,110%\n1M,17 Mar 2023,25,20,16\n2M,21 Apr 2023,24,20,17\n');
  expect(needOf(() => read(grid, { date: DATE })).option).toBe('spot');
  const { quotes } = read(grid, { date: DATE, spot: 4000 });
  expect(quotes.slice(0, 3).map(({ expiry, strike, iv }) => [expiry, strike, iv])).toEqual([
    [EXPIRIES[0], 3600, 0.25],
    [EXPIRIES[0], 4000, 0.2],
    [EXPIRIES[0], 4400, 0.16],
  ]);
});

test('a grid of prices is not taken for vols', () => {
  const grid = surface(VIX, 'Strike', undefined, ({ C }) => C.ask);
  expect(needOf(() => read(grid, { date: DATE })).option).toBe('gridValues');
  expect(read([['Call prices'], ...grid], { date: DATE }).quotes[0]).toMatchObject({
    type: 'C',
    price: VIX[0].C.ask,
    iv: null,
  });
});

describe('what the labels of a surface say', () => {
  const SPOT = { date: DATE, spot: 4000 };
  const across = (title: string, corner: string, labels: Cell[]): Cell[][] => [
    [title],
    [corner, ...labels],
    ...EXPIRIES.map((expiry) => [expiry, ...labels.map((_, index) => 24 - index)]),
  ];
  const strikesOf = (grid: Grid, options = {}) => [
    ...new Set(read(grid, { ...SPOT, ...options }).quotes.map(({ strike }) => strike)),
  ];

  test.each(['SPX total variance', 'Vega', 'SPX local vol'])('%s is no table of quotes', (title) => {
    const other = across(title, 'Expiry', [3800, 3900, 4100]);
    expect(needOf(() => read(other, SPOT)).option).toBe('gridValues');
    expect(strikesOf([...across('SPX vols', 'Expiry', [3850, 3950, 4050]), [], ...other])).toEqual([3850, 3950, 4050]);
  });

  test.each<[Cell[]]>([[['80%', '90%', '95%', 'ATM', '105%']], [[80, 90, 95, 'ATM', 105]]])(
    'ATM takes its place in %j',
    (labels) => {
      const [title, ...grid] = across('SPX vols', 'Expiry', labels);
      grid[0][0] = null;
      for (const cells of [grid, transposed(grid)])
        expect(strikesOf([title, ...cells])).toEqual([3200, 3600, 3800, 4000, 4200]);
    },
  );

  test.each([
    ['Strike (%)', '90', '105'],
    ['Strike', '90%', '105%'],
    ['Strike', '0.9', '1.05'],
  ])('%s of %s in a list of SPX vols is moneyness', (name, low, high) => {
    expect(strikesOf(csv(`underlying,t,${name},iv\nSPX,1,${low},0.2\nSPX,1,${high},0.2`))).toEqual([3600, 4200]);
  });

  test('the moneyness of VIX is of its future, though its spot is given', () => {
    const grid = [
      ['VIX vols, spot 18'],
      ['Expiry', 'Future', 0.8, 1, 1.5],
      ['2023-03-22', 20, 70, 80, 110],
      ['2023-04-19', 20, 70, 80, 110],
    ];
    expect(strikesOf(grid)).toEqual([16, 20, 30]);
  });

  test.each([
    ['Maturity (months)', 1 / 12],
    ['Months', 1 / 12],
    ['Tenor (weeks)', 7 / 365],
    ['T (days)', 1 / 365],
    ['Maturity (years)', 1],
  ])('%s gives the unit of its times', (name, years) => {
    const list = csv(`underlying,${name},strike,iv\nSPX,1,4000,0.2\nSPX,12,4000,0.2`);
    const grid = [['SPX vols'], [`Strike \\ ${name}`, 1, 12], [3900, 0.2, 0.2], [4000, 0.2, 0.2]];
    for (const cells of [list, grid]) expect(read(cells).quotes[1].t).toBeCloseTo(12 * years, 12);
  });
});

describe('a grid of bids and a grid of asks', () => {
  const grid = (title: string, value: (line: Line) => Cell): Cell[][] => [
    [title],
    ...surface(SPX, 'Strike', undefined, value),
    [],
  ];
  const bids = grid('SPX bid vols', ({ vol, strike }) => (strike === 4400 ? null : vol - 0.01));
  const asks = grid('SPX ask vols', ({ vol }) => vol + 0.01);

  test('make one market, to which a grid of mids adds nothing', () => {
    const cells = [...bids, ...asks, ...grid('SPX mid vols', ({ vol }) => vol)];
    const { quotes } = loadQuoteSet([cells], { date: DATE, spot: 4150 });
    expect(quotes).toHaveLength(SPX.length);
    for (const { expiry, strike, vol } of SPX) {
      const quote = quotes.find(({ raw }) => raw.expiry === expiry && raw.strike === strike);
      expect(quote?.askIv).toBeCloseTo(vol + 0.01, 12);
      if (strike === 4400) expect(quote?.reason).toBe('no bid');
      else expect(quote?.iv).toBeCloseTo(vol, 12);
    }
  });

  test('may be of prices', () => {
    const cells = [
      ...grid('SPX call prices, bid', ({ C }) => C.bid),
      ...grid('SPX call prices, ask', ({ C }) => C.ask),
    ];
    expect(briefs(cells, { date: DATE })).toEqual(expected(SPX, ['C']));
  });

  test('either alone gets a warning', () => {
    expect(read(asks, { date: DATE }).warnings).toEqual([expect.stringContaining('titled as asks')]);
  });
});
