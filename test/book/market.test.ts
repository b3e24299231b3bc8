import { callFunction } from '../../src/functions';
import { SAMPLE_MODEL, sampleMarket, sampleQuotes } from '../../src/functions/samples';
import type { Grid } from '../../src/quotes/cells';
import { call, refused } from '../functions/support';
import { expectNear, MIXED_BOOK, recordsOf } from './fixtures';

const MARKET = sampleMarket();
const HEADER = ['underlying', 'root', 'expiry', 'strike', 'type', 'quantity'];
const PUT = ['SPX', 'SPX', '2026-03-20', 4900, 'P', 10];
const VIX_CALL = ['VIX', 'VIX', '2026-03-18', 22, 'C', 100];
const GREEKS = ['delta', 'gamma', 'vega', 'theta', 'rho', 'vanna', 'volga', 'blackDelta', 'modelVega'];

const book = (trades: Grid, options = '') => recordsOf(call('BOOK', MARKET, trades, null, null, options));
const total = (trades: Grid, options = '') => book(trades, options).at(-1)!;
const profit = (trades: Grid, spot: number, vol: number, options = '') =>
  call('SCENARIO', MARKET, trades, spot, vol, null, null, options)[1][1];
const SPOT = book([HEADER, PUT])[0].forward / book([HEADER, ['SPX', '', '2026-03-20', '', 'F', 1 / 50]])[0].delta;

describe('a book on a market', () => {
  test("has the single cells' prices and Greeks, inside a bid and an ask", () => {
    const [put, vix] = book([HEADER, PUT, VIX_CALL]);
    expectNear(put.price, call('PRICE_PUT', MARKET, null, 4900, '2026-03-20'), 1e-12);
    expectNear(vix.price, call('VIX_CALL', MARKET, 22, '2026-03-18'), 1e-12);
    for (const name of ['delta', 'gamma', 'vega', 'theta']) {
      expectNear(put[name], 1000 * call('GREEKS', MARKET, 'P', null, 4900, '2026-03-20', null, null, name), 1e-8);
      expectNear(vix[name], 10_000 * call('VIX_GREEKS', MARKET, 'C', 22, '2026-03-18', null, null, name), 1e-8);
    }
    expectNear(put.ask - put.bid, 2 * (0.1 + 0.004 * put.price), 0.2);
  });

  test.each(['', 'ssr=0', 'ssr=1.5', 'days=10'])('has the Greeks of its own repricing under "%s"', (options) => {
    const trades = MIXED_BOOK;
    const [down, now, up] = [-0.1, 0, 0.1].map((step) => total(trades, `${options} spot=${4950 + step}`));
    expectNear((up.value - down.value) / 0.2, now.delta, 1e-5);
    expectNear((up.value + down.value - 2 * now.value) / 0.01, now.gamma, 2e-3);
    const volSlope = (profit(trades, 0, 1e-5, options) - profit(trades, 0, -1e-5, options)) / 2e-3;
    expectNear(volSlope, total(trades, options).spxVega, 1e-5);
  });

  test('moves its vols by the skew stickiness ratio', () => {
    const volAt = (strike: number, options = '') => book([HEADER, PUT.with(3, strike)], options)[0].iv;
    expectNear(volAt(4900, 'spot=4800'), volAt(4900), 1e-14);
    expectNear(volAt(4900, 'spot=4800 ssr=0.4'), volAt(4900 * (SPOT / 4800) ** 0.6), 1e-10);
    expect(volAt(4900, 'spot=4800 sticky=moneyness')).toBe(volAt(4900, 'spot=4800 ssr=0'));
  });

  test("loses its theta in a day, at each option's own vol and whatever the model", () => {
    const [now, later] = ['', 'days=1'].map((options) => book(MIXED_BOOK, options));
    now.forEach((row, i) => expect(later[i].value - row.value).toBeCloseTo(row.theta, 7));
    expect(later[0].iv).toBe(now[0].iv);
    expect(profit(MIXED_BOOK, 0, 0, 'days=1')).toBeCloseTo(now.at(-1)!.theta, 7);
    const heston = call('MARKET', 'HESTON kappaU=9 thetaU=0.05 sigmaU=1 rho=-0.7 u0=0.02', sampleQuotes());
    expectNear(recordsOf(call('BOOK', heston, MIXED_BOOK))[0].theta, now[0].theta, 2e-3);
  });

  test('settles what expires on the way', () => {
    const [put, sum] = book([HEADER, PUT], 'days=70 spot=4850');
    expect(put).toMatchObject({ price: expect.closeTo(50, 9), basis: 'settled', delta: 0, t: 0 });
    expect(sum.note).toMatch(/1 trade settles/);
    expectNear(
      profit([HEADER, PUT], -0.1, 0, 'days=70'),
      1000 * (4900 - 0.9 * SPOT) - total([HEADER, PUT]).value,
      1e-9,
    );
  });

  test('settles an option on its very day, whatever the rounding or the day count of its t', () => {
    const [header, ...rows] = sampleQuotes().filter((row) => row.includes('expiry') || row.includes('SPX'));
    const at = header.indexOf('expiry');
    const daysTo = (expiry: unknown) => (Date.parse(String(expiry)) - Date.parse('2026-01-14')) / 86_400_000;
    const longer = [[...header, 't'], ...rows.map((row) => [...row, daysTo(row[at]) / 355])];
    for (const market of [MARKET, call('MARKET', SAMPLE_MODEL, longer)]) {
      for (const expiry of ['2026-01-21', '2026-01-23', '2026-02-04', '2026-02-11', '2026-03-04']) {
        const trades = [HEADER, ['SPX', 'SPXW', expiry, 4900, 'C', 1]];
        const after = (days: number) => recordsOf(call('BOOK', market, trades, null, null, `days=${days}`))[0];
        expect(after(daysTo(expiry))).toMatchObject({ basis: 'settled', delta: 0 });
        expect(after(daysTo(expiry) - 1).gamma).toBeGreaterThan(0);
      }
    }
  });

  test('warns that a side has no marks only if it holds options there', () => {
    const spxOnly = call(
      'MARKET',
      SAMPLE_MODEL,
      sampleQuotes().filter((row) => !row.includes('VIX')),
    );
    const noteOn = (trade: unknown[]) => call('BOOK', spxOnly, [HEADER, trade]).at(-1).at(-1);
    expect(noteOn(VIX_CALL)).toMatch(/no sound VIX option quote/);
    expect(noteOn(PUT)).not.toMatch(/VIX/);
  });

  test.each([
    [4950, true],
    [4990, false],
  ])('whether a spot of %d is called stale beside forwards of 5,000: %s', (spot, isStale) => {
    const market = call('MARKET', SAMPLE_MODEL, sampleQuotes(), null, `spot=${spot}`);
    expect(/forwards imply about/.test(call('BOOK', market, [HEADER, PUT]).at(-1).at(-1))).toBe(isStale);
  });

  test('keeps the two vegas apart', () => {
    const [put, vix, , , sum] = book([HEADER, PUT, VIX_CALL]);
    expect([put.spxVega, put.vixVega, vix.spxVega, vix.vixVega]).toEqual([put.vega, 0, vix.delta, vix.vega]);
    expect([sum.spxVega, sum.vixVega]).toEqual([put.vega + vix.delta, vix.vega]);
  });

  test('moves each VIX future by its beta, or by a given one', () => {
    const trades = [HEADER, ...['2026-02-18', '2026-05-19'].map((expiry) => ['VIX', '', expiry, '', 'F', 1])];
    const [near, far] = book(trades);
    expect(near.beta < far.beta && far.beta < 0).toBe(true);
    expectNear(book(trades, 'spot=4900')[1].price, far.price * (4900 / SPOT) ** far.beta, 1e-10);
    expectNear(book(trades, 'vixBeta=-4')[1].beta, -4 * Math.sqrt(30 / 365 / far.t), 1e-12);
  });

  test.each([
    ['date=2026-01-15', /set days/],
    ['rate=0.05', /holds its own/],
    ['days=-1', /days is -1/],
    ['by=desk', /no column/],
    ['show=price,dleta', /dleta/],
    ['ssr=0 sticky=strike', /sticky/],
  ])('refuses %s', (options, cause) => {
    expect(callFunction('BOOK', [MARKET, MIXED_BOOK, null, null, options])).toMatchObject({
      message: expect.stringMatching(cause),
    });
  });

  test('takes no quotes, and no scenario beyond the limit of a result', () => {
    expect(callFunction('BOOK', [MARKET, MIXED_BOOK, sampleQuotes()])).toEqual(refused('MODEL(market)'));
    const moves = (count: number) => [Array.from({ length: count }, () => 0.01)];
    expect(callFunction('SCENARIO', [MARKET, MIXED_BOOK, moves(20_000), moves(16_000)])).toEqual(refused('at most'));
  });
});

describe('contracts', () => {
  const expectSame = (left: unknown[], right: unknown[], options = '') => {
    const [one, other] = [left, right].map((row) => book([HEADER, row] as Grid, options)[0]);
    for (const name of ['value', ...GREEKS]) expectNear(one[name], other[name], 1e-9);
  };

  test.each(['', 'spot=4900 days=3'])('ten XSP options are one SPX option at ten times the strike: "%s"', (options) => {
    expectSame(['SPX', 'XSP', '2026-03-20', 490, 'P', 10], ['SPX', 'SPXW', '2026-03-20', 4900, 'P', 1], options);
    expectSame(['XSP', '', '2026-01-30', 510, 'C', 10], ['SPX', 'SPXW', '2026-01-30', 5100, 'C', 1], options);
  });

  test('ten VXM futures are one VX, and ten MES one ES', () => {
    expectSame(['VIX', 'VXM', '2026-03-18', '', 'F', 10], ['VIX', 'VX', '2026-03-18', '', 'F', 1]);
    expectSame(['SPX', 'MES', '2026-03-20', '', 'F', 10], ['SPX', 'ES', '2026-03-20', '', 'F', 1]);
    expectSame(['SPX', 'ES', '2026-03-20', 4900, 'P', 2], ['SPX', 'SPX', '2026-03-20', 4900, 'P', 1]);
  });

  test('a weekly ES option keeps parity with the quarterly future that it delivers', () => {
    const legs = ['C', 'P'].map((type) => ['SPX', 'EW', '2026-01-30', 5000, type, 1]);
    const [ownCall, put, future] = book([HEADER, ...legs, ['SPX', 'ES', '2026-03-20', '', 'F', 1]]);
    expectNear(ownCall.price - put.price, Math.exp(-0.04 * put.t) * (future.price - 5000), 1e-4);
  });

  test.each([5000, 500])('with a model alone at a spot of %d, XSP is on its own scale', (spot) => {
    const priceOf = (row: unknown[], level: number) =>
      recordsOf(call('BOOK', SAMPLE_MODEL, [HEADER, row], null, null, `spot=${level} date=2026-01-14`))[0].price;
    const full = priceOf(['SPX', 'SPXW', '2026-03-20', 4900, 'P', 1], 5000);
    expectNear(10 * priceOf(['XSP', '', '2026-03-20', 490, 'P', 1], spot), full, 1e-9);
  });

  test('an unknown root is an error, and a strike of another scale a warning beside the total', () => {
    const [unknown, small, sum] = book([HEADER, PUT.with(1, 'SPXZ'), PUT.with(3, 490)]);
    expect(unknown.price).toEqual(refused('SPXZ'));
    expect(small.note).toMatch(/far from the forward/);
    expect(sum.note).toMatch(/leave out 1 trade.*Check 1 trade.*XSP/);
  });

  test('a root that could be spelt as a future and its month is still unknown', () => {
    expect(book([HEADER, PUT.with(1, 'SPX7')])[0].price).toEqual(refused('SPX7'));
  });

  test.each([
    [['VIX', '', '2026-03-18', 700, 'P', 1, ''], /far from the forward/],
    [['VIX', '', '2026-03-17', 22, 'C', 1, ''], /no day on which VIX settles/],
    [['SPX', 'SPXW', '2026-03-07', 4900, 'P', 1, ''], /no trading day/],
    [['SPX', 'SPX', '2026-03-06', 4900, 'P', 1, ''], /root SPXW/],
    [['SPX', 'MES', '2026-02-20', '', 'F', 1, ''], /no quarterly/],
    [[...PUT, 10_150], /not in dollars/],
    [[...VIX_CALL, 130], /not in dollars/],
  ])('%j is priced, with a warning beside the total', (trade, warning) => {
    const [row, sum] = book([[...HEADER, 'cost'], trade]);
    expect(row.price).toBeGreaterThan(0);
    expect(sum.note).toMatch(warning);
  });

  test('an ordinary book has no such warning', () => {
    const more = [
      ['SPX', '', '2026-03-06', 4900, 'P', 1],
      ['VIX', 'VIXW', '2026-02-25', 200, 'C', 1],
      ['VIX', 'VXM', '2026-05-19', '', 'F', 1],
      ['SPX', 'MES', '2026-06-18', '', 'F', 1],
    ];
    expect(total([...MIXED_BOOK, ...more]).note).not.toMatch(/Check|leave out/);
  });
});

describe('a variance swap', () => {
  const SWAP_HEADER = ['underlying', 'expiry', 'strike', 'type', 'quantity', 'start', 'realised'];
  const swap = (strike: number, start = '', realised: number | '' = '') => [
    SWAP_HEADER,
    ['SPX', '2026-06-18', strike, 'V', 100_000, start, realised],
  ];
  const fair = 100 * Math.sqrt(call('VARIANCE_SWAP', MARKET, '2026-06-18'));
  const { t } = book(swap(20))[0];
  const discount = Math.exp(-0.04 * t);

  test('at the fair strike is worth nothing, with its notional as vega', () => {
    const [row] = book(swap(fair));
    expect(row.value).toBeCloseTo(0, 6);
    expectNear(row.vega, 100_000 * discount, 1e-3);
    expectNear(row.spxVega, (profit(swap(fair), 0, 1e-3) - profit(swap(fair), 0, -1e-3)) / 0.2, 1e-3);
    expectNear(row.theta, (-100_000 * discount * fair) / (2 * 365 * t), 1e-3);
    expectNear(book(swap(fair), 'ssr=0')[0].gamma, (100_000 * discount * 1e4) / (fair * t * SPOT ** 2), 1e-3);
  });

  test('weighs what it has realised by the time gone', () => {
    const elapsed = 30 / 365;
    const variance = (elapsed * 30 ** 2 + t * fair ** 2) / (elapsed + t);
    expectNear(book(swap(20, '2025-12-15', 0.3))[0].value, (100_000 * discount * (variance - 400)) / 40, 1e-3);
  });

  test('warns of a decimal among realised vols in points', () => {
    const trades = [...swap(20, '2025-12-15', 0.15), swap(21, '2025-12-15', 15)[1], swap(22, '2025-12-15', 16)[1]];
    expect(total(trades).note).toMatch(/realised is read as 0.15%/);
  });

  test('that starts later is on the forward variance', () => {
    const forward = call('VARIANCE_SWAP', MARKET, '2026-06-18', '2026-03-20 SPXW');
    expectNear(book(swap(20, '2026-03-20'))[0].iv ** 2, forward, 1e-9);
  });

  test('is an error with a past start and no realised vol, or with a decimal for its strike', () => {
    expect(book(swap(20, '2025-12-15'))[0].price).toEqual(refused('realised'));
    expect(book(swap(0.2))[0].price).toEqual(refused('vol points'));
  });
});

describe("the trades' own columns", () => {
  const TRADES = [
    ['id', 'book', ...HEADER, 'cost', 'iv'],
    ['T1', 'Hedge', ...PUT, 100, 0.5],
    ['T2', 'Vol', ...VIX_CALL, 1.5, ''],
    ['T3', 'Hedge', ...PUT.with(3, 4600).with(5, -10), '', ''],
  ];

  test('are carried through, and subtotals add up to the total', () => {
    const rows = book(TRADES, 'by=Book');
    const subtotals = rows.filter(({ underlying }) => underlying.startsWith('Subtotal'));
    expect(rows.slice(0, 3).map(({ id }) => id)).toEqual(['T1', 'T2', 'T3']);
    expect(subtotals.map((row) => [row.book, row.value])).toEqual([
      ['Hedge', rows[0].value + rows[2].value],
      ['Vol', rows[1].value],
    ]);
    for (const name of GREEKS) expectNear(subtotals[0][name] + subtotals[1][name], rows.at(-1)![name], 1e-12);
  });

  test('give the profit since the trade, and a vol to verify', () => {
    const rows = book(TRADES);
    expectNear(rows[0].profit, 1000 * (rows[0].price - 100), 1e-12);
    expect(rows[0]).toMatchObject({ givenIv: 0.5, volGap: 0.5 - rows[0].iv, verdict: 'high' });
    expect(rows.at(-1)!.note).toMatch(/leaves out 1 trade with no cost/);
  });

  test('are picked and ordered by show', () => {
    const table = call('BOOK', MARKET, TRADES, null, null, 'show=id,Value,strategy');
    expect(table[0]).toEqual(['id', 'value', 'strategy']);
    expect(table.at(-1)).toEqual(['Total', total(TRADES).value, '']);
  });

  test('show the error of a trade that is left out, whichever columns are picked', () => {
    const table = call('BOOK', MARKET, [HEADER, PUT, PUT.with(1, 'SPXZ')], null, null, 'show=strike,delta');
    expect(table[2]).toEqual([4900, refused('SPXZ')]);
  });

  test("leave a bare model's result as wide and as long as without them, and its scenario says what it assumes", () => {
    const plain = TRADES.map((row) => row.slice(2, 8));
    const [own, usual] = [TRADES, plain].map((trades) => call('BOOK', SAMPLE_MODEL, trades, sampleQuotes()));
    expect([own[0], own.length]).toEqual([usual[0], usual.length]);
    expect(own[1].at(-1)).toMatch(/given iv is .* high/);
    expect(own.at(-1).at(-1)).toMatch(/CTC.VERIFY/);
    expect(call('SCENARIO', SAMPLE_MODEL, plain, 0, 0, sampleQuotes())[0][0]).toMatch(/assumes.*sticky=strike/);
  });
});
