import { normalCdf } from '../../src/engine/math/normal';
import type { Cell, Grid } from '../../src/quotes/cells';
import { loadQuoteSet } from '../../src/quotes/load';
import { readVendor } from '../../src/quotes/read';
import { briefs, csv, DATE, expected, needOf, ownLayout, pasted, read, SPX, VIX } from './chain';

const transposed = (grid: Cell[][]) => grid[0].map((_, column) => grid.map((cells) => cells[column]));
const VOLS = [25, 22, 20, 18, 17];
const surface = (labels: Cell[], corner: Cell = 'Tenor', vols = VOLS): Cell[][] => [
  [corner, ...labels],
  ['1M', ...vols],
  ['3M', ...vols.map((vol) => vol + 1)],
];
const places = (grid: Grid, options = {}) =>
  readVendor([grid], options)
    .quotes.filter(({ t }) => t! < 0.1)
    .map(
      ({ delta, moneyness, strike, problem }) => problem ?? delta ?? strike ?? `${moneyness?.ratio} ${moneyness?.of}`,
    );

describe('a grid by delta', () => {
  test.each([
    [['10DP', '25DP', 'ATM', '25DC', '10DC']],
    [['10D Put', '25D Put', 'ATM', '25D Call', '10D Call']],
    [['Put 10 Delta', 'Put 25 Delta', 'ATMF', 'Call 25 Delta', 'Call 10 Delta']],
    [['10P', '25P', 'ATM', '25C', '10C']],
    [['-10Δ', '-25Δ', 'ATM', '25Δ', '10Δ']],
  ])('is read from %j, either way round', (labels) => {
    for (const grid of [surface(labels), transposed(surface(labels, null))])
      for (const form of [grid, pasted(grid, 0)]) expect(places(form)).toEqual([-0.1, -0.25, '1 forward', 0.25, 0.1]);
  });

  test.each<[string, Cell[], number[], number]>([
    ['SPX vols by put delta', [10, 25, 50, 75, 90], VOLS, -1],
    ['SPX vols', [10, 25, 50, 75, 90], VOLS, -1],
    ['SPX vols by delta', [10, 25, 50, 75, 90], VOLS, -1],
    ['SPX vols by delta', [0.1, 0.25, 0.5, 0.75, 0.9], VOLS.toReversed(), 1],
    ['VIX vols by delta', ['10D', '25D', '50D', '75D', '90D'], VOLS.map((vol) => 5 * vol), 1],
  ])('under %s has the side that its title or its skew gives', (title, labels, vols, sign) => {
    const grid = [[title], ...surface(labels, 'Tenor', vols)];
    expect(places(grid)).toEqual([0.1, 0.25, 0.5, 0.75, 0.9].map((delta) => sign * delta));
    expect(readVendor([grid]).warnings.join()).toMatch(title.includes('put') ? /^$/ : /by the slope of the vols/);
  });

  test('that repeats bare deltas is refused', () =>
    expect(() => places([['SPX vols by delta'], ...surface([10, 25, 50, 25, 10])])).toThrow(/write them as 25DP/));

  test('may be a list', () => expect(places(csv('days,delta,iv\n30,-25,0.22\n30,25,0.18'))).toEqual([-0.25, 0.25]));

  test("gets the strikes at which Black's delta is the one given", () => {
    const { quotes } = loadQuoteSet([surface(['10DP', '25DP', 'ATM', '25DC', '10DC'])], { spot: 4000 });
    const deltas = quotes.slice(0, 5).map(({ raw: { strike }, iv, t, forward }) => {
      const total = iv! * Math.sqrt(t!);
      return normalCdf(Math.log(forward! / strike!) / total + total / 2);
    });
    expect(deltas.toSpliced(2, 1)).toEqual([0.9, 0.75, 0.25, 0.1].map((delta) => expect.closeTo(delta, 9)));
    expect(quotes[2].raw.strike).toBe(4000);
  });
});

test("a vendor's moneyness needs no date, spot or forward", () => {
  expect(places(surface(['80%', '90%', '100%', '105%', '110%']))).toEqual(
    [0.8, 0.9, 1, 1.05, 1.1].map((ratio) => `${ratio} spot`),
  );
  expect(places(surface([80, 90, 100, 105, 110], 'K/F')).at(0)).toBe('0.8 forward');
  expect(readVendor([csv('SPX vols\nStrike,2023-03-17,2023-04-21\n4000,20,21\n4100,19,20')]).quotes).toHaveLength(4);
});

test("pandas' pivot of two levels is read", () => {
  const [near, far] = [SPX.slice(0, 5), SPX.slice(5)];
  const grid = [
    [null, 'bid', 'bid', 'ask', 'ask'],
    ['expiry', near[0].expiry, far[0].expiry, near[0].expiry, far[0].expiry],
    ['strike', null, null, null, null],
    ...near.map(({ strike, C }, at) => [strike, C.bid, far[at].C.bid, C.ask, far[at].C.ask]),
  ];
  expect(briefs(grid, { date: DATE })).toEqual(expected(SPX, ['C']));
});

test('a history with a contract over each bid and ask is read', () => {
  const options = SPX.slice(0, 2);
  const grid = [
    [null, ...options.flatMap(({ strike }) => [`SPX US 03/17/23 C${strike} Index`, null])],
    ['Dates', ...options.flatMap(() => ['PX_BID', 'PX_ASK'])],
    ['2023-02-14', 1, 2, 1, 2],
    [DATE, ...options.flatMap(({ C }) => [C.bid, C.ask])],
  ];
  expect(briefs(grid, { date: DATE })).toEqual(expected(options, ['C']));
});

describe('VIX futures', () => {
  test.each([
    [`Date,UX1 Index,UX2 Index,UX3 Index\n${DATE},20.5,20.75,21`],
    [`VIX futures\nDate,M1,M2,M3\n${DATE},20.5,20.75,21`],
    [`Date,VXH23,VXJ23,VXK23\n${DATE},20.5,20.75,21`],
    [`As of ${DATE}\nTicker,PX_LAST\nUX1 Index,20.5\nUX2 Index,20.75\nUX3 Index,21`],
    ["Contract,Last\nVIH23 (Mar '23),20.5s\nVIJ23 (Apr '23),20.75s"],
    ['Expiration,Settle\n2023-03-22,20.5\n2023-04-19,20.75\n2023-05-17,21'],
    ['Symbol,Last\nVX/H23,20.5\nVXM/H23,20.6\nVX/J23,20.75\nVA/J23,400'],
  ])('give the forwards from %j', (text) => {
    const { expiries } = loadQuoteSet([ownLayout(VIX), csv(text)]);
    expect(expiries.slice(0, 2).map(({ forward, forwardSource }) => [forward, forwardSource])).toEqual([
      [20.5, 'future'],
      [20.75, 'future'],
    ]);
  });

  test('of before 2007-03-26 are divided by ten, with a title alone to name them', () =>
    expect(read('VIX futures\nDate,Expiry,Settle\n2007-02-27,2007-03-21,148.1').quotes).toMatchObject([
      { underlying: 'VIX', price: 14.81 },
    ]));

  test('by their place in line need a date', () =>
    expect(needOf(() => read('UX1 Index,UX2 Index\n20.5,20.75')).option).toBe('date'));
});

describe('rates', () => {
  const CHAIN = csv(`date,t,strike,iv,forward\n${DATE},0.25,4000,0.2,4100\n${DATE},1,4000,0.2,4200`);
  const ratesOf = (grids: Grid[]) => loadQuoteSet(grids).expiries.map(({ rate }) => rate);
  const treasury = [4, 5].map((percent) => 2 * Math.log(1 + percent / 200));

  test.each<[string, number[]]>([
    ['Tenor,Rate\n3M,4%\n,\n1Y,5%', [0.04, 0.05]],
    ['USD SOFR\n\nMaturity (months),Zero Rate (%)\n3,4\n12,5', [0.04, 0.05]],
    [`date,days,rate\n2023-02-14,91.25,9\n2023-02-14,365,9\n${DATE},91.25,4\n${DATE},365,5`, [0.04, 0.05]],
    [`Term,Discount Factor\n0.25,${Math.exp(-0.01)}\n1,${Math.exp(-0.05)}`, [0.04, 0.05]],
    ['Maturity,Yield\n2023-05-01,0.04\n2023-05-18,0.04\n2024-02-15,0.05', [0.04, 0.05]],
    ['SOFR curve\nTenor,Mid\n3M,4\n1Y,5', [0.04, 0.05]],
    ['Date,Zero Rate\n2023-05-01,4\n2023-05-18,4\n2024-02-15,5', [0.04, 0.05]],
    ['Tenor,1M,3M,1Y\nRate,0.03,0.04,0.05', [0.04, 0.05]],
    [`observation_date,DGS3MO,DGS1\n2023-02-13,.,.\n${DATE},4,5`, treasury],
    [`Unit:,Percent,Percent\nTime Period,RIFLGFCM03_N.B,RIFLGFCY01_N.B\n${DATE},4,5`, treasury],
    ['US Treasury yields\nTenor,Yield\n3 Month,4\n1 Year,5', treasury],
  ])('are read from %j, beside a chain or under it', (text, wanted) => {
    for (const grids of [[CHAIN, csv(text)], [CHAIN, pasted(csv(text))], [[...CHAIN, [], ...csv(text)]]])
      expect(ratesOf(grids)).toEqual(wanted.map((rate) => expect.closeTo(rate, 10)));
  });

  test.each([
    ['Tenor,Rate\n1,4\n3,4\n12,5', /tenors up to 12 with no unit/],
    [`Date,1M,3M,1Y\n${DATE},180,190,200`, /which are no rates/],
    [`ATM vols\nDate,1M,3M,1Y\n${DATE},18,19,20`, /no header row/],
  ])('are not read from %j', (text, fault) => expect(() => ratesOf([CHAIN, csv(text)])).toThrow(fault));
});
