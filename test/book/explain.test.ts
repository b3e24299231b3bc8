import { callFunction } from '../../src/functions';
import { sampleNextMarket } from '../../src/functions/book/samples';
import { SAMPLE_MODEL, sampleMarket, sampleQuotes } from '../../src/functions/samples';
import type { Grid } from '../../src/quotes/cells';
import { call, refused } from '../functions/support';
import { expectNear, MIXED_BOOK, recordsOf } from './fixtures';

const [BEFORE, AFTER] = [sampleMarket(), sampleNextMarket()];
const HEADER = ['underlying', 'root', 'expiry', 'strike', 'type', 'quantity'];
const PARTS = ['theta', 'delta', 'gamma', 'vega', 'carry', 'other'];
const explained = (trades: Grid, options = '', after = AFTER) =>
  recordsOf(call('EXPLAIN', BEFORE, after, trades, options));
const bookOn = (market: string, trades: Grid) => recordsOf(call('BOOK', market, trades));

/** A market of flat vols, in which every price is Black's. */
function flatMarket(date: string, spot: number, vol: number, rate: number) {
  const strikes = Array.from({ length: 41 }, (_, i) => 4000 + 50 * i);
  const rows = strikes.map((strike) => [date, 'SPXW', '2026-06-30', strike, vol]);
  const model = `HESTON kappaU=1 thetaU=0.04 sigmaU=0.01 rho=0 u0=0.04`;
  return call(
    'MARKET',
    model,
    [['date', 'root', 'expiry', 'strike', 'iv'], ...rows],
    null,
    `spot=${spot} rate=${rate}`,
  );
}

describe('EXPLAIN', () => {
  const TRADES = [
    ...MIXED_BOOK,
    ['SPX', 'MES', '2026-03-20', '', 'F', 7],
    ['SPX', 'XSP', '2026-02-06', 495, 'P', 30],
    ['SPX', 'EW', '2026-01-30', 5050, 'C', 3],
  ];

  test("adds up to the change in the book's values, with the book's own theta and delta", () => {
    const [rows, before, after] = [explained(TRADES), bookOn(BEFORE, TRADES), bookOn(AFTER, TRADES)];
    TRADES.slice(1).forEach((_, i) => {
      expect(rows[i].pnl).toBeCloseTo(after[i].value - before[i].value, 7);
      expect(PARTS.reduce((sum, name) => sum + rows[i][name], 0)).toBeCloseTo(rows[i].pnl, 7);
      expect(rows[i].theta).toBeCloseTo(before[i].theta, 2);
      expect(Math.abs(rows[i].other)).toBeLessThan(0.03 * Math.abs(rows[i].delta));
    });
    expectNear(rows[3].delta, before[3].delta * (after[3].forward - before[3].forward), 1e-9);
    expect(rows.at(-1)).toMatchObject({
      underlying: 'Total',
      pnl: expect.closeTo(after.at(-1)!.value - before.at(-1)!.value, 6),
    });
  });

  test.each([
    ['theta', '2026-01-21', 5000, 0.2, 0.04],
    ['delta', '2026-01-14', 5001, 0.2, 0.04],
    ['vega', '2026-01-14', 5000, 0.23, 0.04],
    ['carry', '2026-01-14', 5000, 0.2, 0.05],
  ])('puts a change of one thing under %s', (part, date, spot, vol, rate) => {
    const markets = [flatMarket('2026-01-14', 5000, 0.2, 0.04), flatMarket(date, spot, vol, rate)];
    const [row] = recordsOf(call('EXPLAIN', ...markets, [HEADER, ['SPX', 'SPXW', '2026-06-30', 5100, 'C', 1]]));
    const t = call('YEARS', date, '2026-06-30');
    expectNear(row.priceAfter, call('BLACK', 'C', spot * Math.exp(rate * t), 5100, t, vol, rate), 1e-4);
    expectNear(row[part], row.pnl, 5e-3);
  });

  test('settles what expired in between, at the given value or else at the later spot', () => {
    const later = flatMarket('2026-02-02', 4900, 0.2, 0.04);
    const trades = [HEADER, ['SPX', 'SPXW', '2026-01-30', 5000, 'P', 2], ['VIX', 'VIX', '2026-01-21', 20, 'C', 1]];
    const { value } = bookOn(BEFORE, trades)[0];
    const [put, , sum] = explained(trades, '', later);
    expect(put).toMatchObject({ pnl: expect.closeTo(20_000 - value, 6), note: expect.stringMatching(/later spot/) });
    expect(PARTS.reduce((all, name) => all + put[name], 0)).toBeCloseTo(put.pnl, 7);
    expect(sum.note).toMatch(/Set settlement/);
    for (const settlement of ['4,950.5; 23', '2026-01-21:23,2026-01-30 SPXW:4950.5,4800']) {
      const rows = explained(trades, `settlement=${settlement}`, later);
      expect(rows.slice(0, 2).map(({ priceAfter }) => priceAfter)).toEqual([49.5, 3]);
    }
    expect(callFunction('EXPLAIN', [BEFORE, later, trades, 'settlement=495'])).toEqual(refused('settlement is 495'));
  });

  test("gives a variance swap the day's return as gamma", () => {
    const markets = [flatMarket('2026-01-14', 5000, 0.2, 0.04), flatMarket('2026-01-15', 4900, 0.2, 0.04)];
    const [row] = recordsOf(call('EXPLAIN', ...markets, [HEADER, ['SPX', '', '2026-06-30', 20, 'V', 1000]]));
    const t = call('YEARS', '2026-01-14', '2026-06-30');
    const perVariance = (1000 * Math.exp(-0.04 * t) * 1e4) / (40 * t);
    expectNear(row.gamma + row.other, perVariance * Math.log(0.98) ** 2, 1e-3);
    expectNear(row.theta, (-perVariance * 0.04) / 365, 1e-2);
  });

  test('counts t from the first market, subtotals, and refuses markets out of order or a bare model', () => {
    const byTime = [
      ['t', 'strike', 'type'],
      [call('YEARS', '2026-01-14', '2026-01-30'), 5000, 'C'],
    ];
    expectNear(explained(byTime)[0].pnl, explained([HEADER, ['SPX', 'SPXW', '2026-01-30', 5000, 'C', 1]])[0].pnl, 1e-6);
    const rows = explained(TRADES, 'by=expiry');
    const subtotals = rows.filter(({ underlying }) => underlying.startsWith('Subtotal'));
    expect(subtotals.reduce((sum, { pnl }) => sum + pnl, 0)).toBeCloseTo(rows.at(-1)!.pnl, 6);
    expect(callFunction('EXPLAIN', [AFTER, BEFORE, TRADES])).toEqual(refused('earlier one first'));
    expect(callFunction('EXPLAIN', [BEFORE, SAMPLE_MODEL, TRADES])).toEqual(refused('CTC.MARKET'));
  });
});

describe('VERIFY', () => {
  const verified = (vendor: Grid, options = '') => recordsOf(call('VERIFY', BEFORE, vendor, options));
  const gridOf = (times: string[], strikes: (string | number)[], lift: number): Grid => {
    const vols = call(
      'IMPLIED_VOL',
      BEFORE,
      null,
      [strikes],
      times.map((time) => [time]),
    );
    return [['expiry', ...strikes], ...times.map((time, i) => [time, ...vols[i].map((vol: number) => vol + lift)])];
  };

  describe.each([
    ['strike', [4600, 4800, 5000, 5200, 5400]],
    ['moneyness', ['90%', '95%', '100%', '105%', '110%']],
    ['delta', ['10DP', '25DP', 'ATM', '25DC', '10DC']],
  ])('a grid by %s', (_, strikes) => {
    describe.each([
      ['expiry', ['2026-02-20', '2026-03-20', '2026-05-15']],
      ['tenor', ['1M', '3M', '6M']],
    ])('and %s', (__, times) => {
      test("is inside, if made from the market's own vols", () => {
        const rows = verified(gridOf(times, strikes, 0));
        expect(rows).toHaveLength(15 + 3 + 1);
        for (const row of rows.slice(0, 15))
          expect(row).toMatchObject({ verdict: 'inside', volGap: expect.closeTo(0, 9) });
      });

      test('has a bias of a point at each expiry, with a point added', () => {
        const rows = verified(gridOf(times, strikes, 0.01));
        expect(rows.slice(15).map(({ volGap }) => volGap)).toEqual(Array(4).fill(expect.closeTo(0.01, 9)));
        expect(rows.at(-1)!.note).toMatch(/15 high/);
      });
    });
  });

  test('says beside its count of verdicts that the strikes may be of another contract', () => {
    const small = gridOf(['1M', '3M'], [4800, 5000, 5200], 0).with(0, ['expiry', 480, 500, 520]);
    expect(verified(small).at(-1)!.note).toMatch(/Check 6 points.*XSP/);
    const wide = gridOf(['3M'], [200, ...Array.from({ length: 12 }, (_, i) => 4400 + 100 * i)], 0);
    expect(verified(wide).at(-1)!.note).not.toMatch(/XSP/);
  });

  test('takes a tolerance in place of the spread', () => {
    const verdictAt = (lift: number) =>
      verified(gridOf(['3M', '6M'], [4800, 5000, 5200], lift), 'tolerance=0.005')[0].verdict;
    expect([-0.0051, -0.0049, 0.0049, 0.0051].map(verdictAt)).toEqual(['low', 'inside', 'inside', 'high']);
    expect(callFunction('VERIFY', [BEFORE, sampleQuotes(), 'tolerance=0.5'])).toEqual(refused('vol points'));
  });

  test("finds the market's own quotes inside, and says when a vendor's are of another day", () => {
    const rows = verified(sampleQuotes());
    expect(rows.filter(({ verdict }) => verdict === 'high' || verdict === 'low')).toEqual([]);
    expect(recordsOf(call('VERIFY', AFTER, sampleQuotes())).at(-1)!.note).toMatch(/are of 2026-01-14/);
  });

  test('judges the prices and vols of trades, as BOOK does', () => {
    const trades = [
      [...HEADER, 'price', 'iv'],
      ['SPX', 'XSP', '2026-03-20', 490, 'P', -5, 20, ''],
      ['VIX', 'VIX', '2026-03-18', 22, 'C', 5, '', 0.3],
    ];
    const pick = ({ gap, volGap, verdict }: any) => [gap, volGap, verdict];
    const rows = verified(trades).slice(0, 2);
    expect(rows.map(pick)).toEqual(bookOn(BEFORE, trades).slice(0, 2).map(pick));
    expect(rows.map(({ verdict }) => verdict)).toEqual(['high', 'low']);
  });

  test('is where CHECK points a second source', () => {
    expect(recordsOf(call('CHECK', SAMPLE_MODEL, sampleQuotes(), sampleQuotes())).at(-1)!.note).toMatch(/VERIFY/);
  });
});
