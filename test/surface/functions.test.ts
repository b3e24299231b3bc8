import { SAMPLE_MODEL, sampleMarket, sampleQuotes } from '../../src/functions/samples';
import { call, column, HESTON, refused } from '../functions/support';
import { steps } from '../market/fixtures';
import { bundledCli } from '../support/bundledCli';

const market = sampleMarket();
const marketWith = (options: string): string => call('MARKET', SAMPLE_MODEL, sampleQuotes(), null, options);
const spot = Object.fromEntries(call('MARKET_INFO', market)).spot;
const put = (...args: any[]) => call('PRICE_PUT', market, ...args);
const MARCH = call('YEARS', '2026-01-14', '2026-03-20', 'SPX');
const forward = call('FORWARDS', sampleQuotes()).find((row: any[]) => row[3] === '2026-03-20')[5];

test('MARKET on a model that misses the quotes is inside every spread', () => {
  const marks = call('MARKET', HESTON, sampleQuotes());
  for (const [, underlying, root, expiry, strike, type, bid, ask] of sampleQuotes().slice(2) as any[]) {
    const side = type === 'C' ? 'CALL' : 'PUT';
    const terms = underlying === 'SPX' ? [`PRICE_${side}`, marks, null] : [`VIX_${side}`, marks];
    const price = call(...(terms as [string]), strike, `${expiry} ${root}`);
    expect([root, expiry, strike, price >= bid && price <= ask]).toEqual([root, expiry, strike, true]);
  }
});

describe('arguments', () => {
  test.each([[null], [''], [0], [spot]])("a spot of %p is the market's", (given) => {
    expect(put(given, 4900, 0.2)).toBe(put(null, 4900, 0.2));
    expect(put(column(given, given), 4900, 0.2)).toEqual(column(put(null, 4900, 0.2), put(null, 4900, 0.2)));
  });

  test.each([
    ['2026-03-20', MARCH],
    [46101, MARCH],
    ['20-Mar-2026', MARCH],
    ['Mar 2026', MARCH],
    ['SPX 2026-03-20', MARCH],
    ['2026-03-20 spxw', MARCH + 6.5 / 8760],
    [46101.5, MARCH + 2.5 / 8760],
    ['2026-03-20 12:00', MARCH + 2.5 / 8760],
    ['2026-03-20T12:00:00-04:00', MARCH + 2.5 / 8760],
    ['46101', MARCH],
    ['3/20/2026', MARCH],
    ['2026-03-04', 49 / 365],
    ['2026-01-14', 0],
    ['1D', 1 / 365],
    ['2w', 14 / 365],
    ['3M', 0.25],
    ['1Y', 1],
    ['0.25', 0.25],
  ])('t of %p is %p years', (t, years) => {
    expect(put(null, 5010, t)).toBeCloseTo(put(null, 5010, years), 6);
  });

  test.each([
    ['ATM', forward],
    ['95%', 0.95 * spot],
    [' 102.5 %f', 1.025 * forward],
    ['25DP', call('STRIKE', market, -0.25, null, MARCH)],
    ['10dc', call('STRIKE', market, '10DC', null, MARCH)],
    ['4,900', 4900],
  ])('a strike of %p is %p', (strike, points) => {
    expect(put(null, strike, MARCH)).toBeCloseTo(put(null, points, MARCH), 5);
  });

  test('a strike by delta has that delta, after a move too, for SPX and for VIX', () => {
    expect(call('GREEKS', market, 'P', 5100, '25DP', '3M', null, null, 'blackDelta')).toBeCloseTo(-0.25, 9);
    expect(call('VIX_GREEKS', market, 'C', '10DC', '1M', null, 24, 'blackDelta')).toBeCloseTo(0.1, 9);
    expect(call('VIX_CALL', market, '150%', '1M')).toBe(call('VIX_CALL', market, 1.5 * call('VIX', market), '1M'));
  });

  test('a column of tenors against a row of deltas is a surface', () => {
    const surface = call('IMPLIED_VOL', market, null, [['25DP', 'ATM', '25DC']], column('1M', '', '6M'));
    expect(surface[1]).toEqual(['', '', '']);
    expect(surface[2][0]).toBe(call('IMPLIED_VOL', market, null, '25DP', 0.5));
  });

  test.each([
    [[null, 0.95, '3M'], 'write "95%" as text'],
    [[null, '25D', '3M'], 'strike is "25D"; it must be a number above 0, or text such as ATM'],
    [[null, '125DC', '3M'], 'strike is "125DC"'],
    [[null, '-5%', '3M'], 'strike is "-5%"'],
    [[-1, 5000, '3M'], 'spot is -1'],
    [[null, 5000, 'soon'], 't is "soon"; it must be years, a date, a tenor'],
    [[500, 490, '3M'], 'give spot and strike in points of SPX'],
    [[null, 5000, 'Mar26'], 'a date with its year'],
    [[null, 5000, '2026-03-20 SPWX'], 't is "2026-03-20 SPWX"'],
    [[null, 5000, 365], 't is 365'],
    [[null, 5000, '03/04/2026'], '2026-03-04 or 2026-04-03'],
    [[null, 5000, '2026-01-13'], 'which is past'],
    [[null, 5000, '2026-03-18 VIX'], 'an expiry of SPX'],
    [[null, null, '3M'], 'strike is missing'],
    [[null, column(4900, 5000), '3M', null, null, 'method=fourier'], 'CTC.MODEL(market)'],
  ])('%j is refused', (args, message) => {
    expect(put(...args)).toEqual(refused(message));
  });

  test('a bare model reads its arguments as it always has', () => {
    expect(call('PRICE_PUT', HESTON, 1, '95%', 1)).toBe(call('PRICE_PUT', HESTON, 1, 0.95, 1));
    expect(call('PRICE_PUT', HESTON, '', 95, 1)).toBe('');
    expect(call('PRICE_PUT', HESTON, null, 95, 1)).toEqual(refused('spot is missing'));
    expect(call('PRICE_PUT', HESTON, 100, 95, '3M')).toEqual(refused('t is "3M"'));
  });

  test("a rate, a dividend or a future replaces the market's", () => {
    const [vol, vixVol] = [call('IMPLIED_VOL', market, null, 4900, 0.3), call('VIX_IV', market, 22, 0.1)];
    expect(put(5050, 4900, 0.3, 0.02, 0.02)).toBeCloseTo(call('BLACK', 'P', 5050, 4900, 0.3, vol, 0.02), 9);
    expect(call('VIX_PUT', market, 22, 0.1, 0.01, 23)).toBeCloseTo(call('BLACK', 'P', 23, 22, 0.1, vixVol, 0.01), 11);
  });
});

describe.each([
  ['', 1],
  ['sticky=moneyness', 0],
  ['ssr=1.4', 1.4],
])('with the options %p', (options, ssr) => {
  const marks = marketWith(options);
  const moved = spot + 29;
  const price = (level: number, strike = 4850, rate: number | null = null) =>
    call('PRICE_PUT', marks, level, strike, '2M', rate);
  const greek = (name: string, level: number) => call('GREEKS', marks, 'P', level, 4850, '2M', null, null, name);

  test('vols move by that stickiness', () => {
    const before = call('IMPLIED_VOL', marks, null, 4850 * (spot / moved) ** (1 - ssr), '2M');
    expect(call('IMPLIED_VOL', marks, moved, 4850, '2M')).toBeCloseTo(before, 12);
  });

  test.each([spot, moved])('delta, gamma, the digital and the density are derivatives of the price at %p', (level) => {
    const h = 0.25;
    const [down, middle, up] = [-h, 0, h].map((step) => price(level + step));
    expect(greek('delta', level)).toBeCloseTo((up - down) / (2 * h), 6);
    expect(greek('gamma', level) / ((up - 2 * middle + down) / h ** 2)).toBeCloseTo(1, 3);
    const [low, high] = [-h, h].map((step) => price(level, 4850 + step));
    const digital = (type: string) => call('PRICE_DIGITAL', marks, type, level, 4850, '2M');
    expect(digital('P')).toBeCloseTo((high - low) / (2 * h), 6);
    const density = call('DENSITY', marks, level, 4850, '2M') * (digital('P') + digital('C'));
    expect(density / ((high - 2 * middle + low) / h ** 2)).toBeCloseTo(1, 3);
  });

  test("rho, and a VIX option's delta, are derivatives too", () => {
    const rho = call('GREEKS', marks, 'P', spot, 4850, '2M', 0.04, null, 'rho');
    expect(rho).toBeCloseTo((price(spot, 4850, 0.0401) - price(spot, 4850, 0.0399)) * 50, 5);
    const [[down, up]] = call('VIX_CALL', marks, 25, '1M', null, [[20.999, 21.001]]);
    expect(call('VIX_GREEKS', marks, 'C', 25, '1M', null, 21, 'delta')).toBeCloseTo((up - down) / 0.002, 6);
  });
});

test('ssr and sticky must agree, and be in range', () => {
  expect(marketWith('ssr=0 sticky=strike')).toEqual(refused('give one of them'));
  expect(marketWith('ssr=100')).toEqual(refused('ssr is 100'));
});

test("theta is a day's decay at the option's own vol, and all of it on the last day", () => {
  const greek = (t: number) => call('GREEKS', market, 'P', null, 4950, t, 0.04, 0.04, 'theta');
  const vol = call('IMPLIED_VOL', market, null, 4950, 0.1, 0.04, 0.04);
  const [[today, tomorrow]] = call('BLACK', 'P', spot, 4950, [[0.1, 0.1 - 1 / 365]], vol, 0.04);
  expect(greek(0.1)).toBeCloseTo(tomorrow - today, 10);
  expect(greek(0.002)).toBeCloseTo(-put(null, 4950, 0.002, 0.04, 0.04), 10);
  expect(greek(0)).toBe(0);
});

test("where the quotes are the model's prices, the table of Greeks is near the model's", () => {
  const marks = marketWith('ssr=0');
  for (const args of [
    ['GREEKS', 'P', spot, 4800, MARCH],
    ['VIX_GREEKS', 'C', 25, 0.1],
  ] as [string, ...any[]][]) {
    const [marked, bare] = [marks, SAMPLE_MODEL].map((source) => call(args[0], source, ...args.slice(1)));
    expect(marked.map(([name]: any) => name)).toEqual(bare.map(([name]: any) => name));
    bare.forEach(([name, value]: any, i: number) => {
      if (name !== 'theta') expect([name, Math.abs(marked[i][1] / value - 1) < 0.05]).toEqual([name, true]);
    });
  }
});

test('a payoff is its options, and a variance swap is the log payoff', () => {
  const spread = [4700, 4800, 4900, 5000].map((level, i) => [level, i < 2 ? 100 : 0]);
  expect(call('PRICE_PAYOFF', market, spread, 5029, '3M')).toBeCloseTo(
    put(5029, 4900, '3M') - put(5029, 4800, '3M'),
    9,
  );
  const logPayoff = steps(-6, 2, 0.002).map((k) => [forward * Math.exp(k), -2 * k]);
  const discount = call(
    'PRICE_PAYOFF',
    market,
    [
      [0, 1],
      [1, 1],
    ],
    null,
    MARCH,
  );
  const variance = call('PRICE_PAYOFF', market, logPayoff, null, MARCH) / discount / MARCH;
  expect(call('VARIANCE_SWAP', market, '2026-03-20') / variance).toBeCloseTo(1, 3);
  expect(call('VIX', market)).toBeCloseTo(100 * Math.sqrt(call('VARIANCE_SWAP', market, '30D')), 12);
  expect(call('VIX_FUTURE', market, 0)).toBeCloseTo(call('VIX', market), 2);
});

test.each([
  ['a market', market],
  ['a bare model', HESTON],
])('forward variances add up on %s', (_, source) => {
  const [[near, far]] = call('VARIANCE_SWAP', source, [[0.25, 1]]);
  expect(0.25 * near + 0.75 * call('VARIANCE_SWAP', source, 1, 0.25)).toBeCloseTo(far, 14);
  expect(call('VARIANCE_SWAP', source, 0.25, 1)).toEqual(refused('it must be before t'));
});

test.each([
  ['MODEL'],
  ['DESCRIBE'],
  ['VVIX_SPLIT'],
  ['SIMULATE', 5000, 0.1, 'paths=2'],
  ['CHECK', sampleQuotes().slice(0, 30)],
  ['MARKET', sampleQuotes()],
])('%s of a market is that of its model', (name, ...args: any[]) => {
  const result = call(name, market, ...args);
  expect(result).toEqual(call(name, SAMPLE_MODEL, ...args));
  expect(result).not.toHaveProperty('error');
});

test("SIMULATE takes a market's spot and a tenor", () => {
  expect(call('SIMULATE', market, null, '3M', 'paths=2')).toEqual(
    call('SIMULATE', SAMPLE_MODEL, spot, 0.25, 'paths=2'),
  );
});

test('an option that a move leaves hundreds of deviations from the money has the Greeks of its payoff', () => {
  const greeks = call('GREEKS', market, 'C', 5500, 5000, 1e-5, 0, 0, [['delta', 'gamma', 'theta']]);
  expect(greeks).toEqual([[1, 0, 0]]);
});

describe('ctc market', () => {
  const { run, json, file } = bundledCli();

  test('prints what MARKET gives, which --model takes as text or from a file', () => {
    const quotes = file('quotes.csv', sampleQuotes());
    const printed = json(['market', quotes, '--model', SAMPLE_MODEL, '--ssr', '0.5']);
    const tally = 'The marks are inside the spreads of 44 of 44 VIX quotes.';
    expect(printed).toEqual({ market: marketWith('ssr=0.5'), notes: expect.arrayContaining([tally]), warnings: [] });
    const { stdout } = run(['market', quotes, '--model', printed.market]);
    expect(stdout).toBe(`${market}\n`);
    expect(json(['market', quotes, '--model', file('market.txt', stdout)]).market).toBe(market);
    expect(json(['market', quotes, '--model', 'jh']).market).toMatch(/^MARKET 1 .*\| JH kappaU=/);
  }, 60_000);
});
