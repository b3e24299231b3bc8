import { priceBook } from '../../src/engine/book/book';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { QuoteSet } from '../../src/engine/market/types';
import { priceOfVol } from '../../src/engine/market/vols';
import type { Model } from '../../src/engine/models/types';
import { FULL_DAYS, rawDay, referenceModel, steps } from '../market/fixtures';
import { moved } from '../market/movedQuotes';
import { describeWithData } from '../support/sharedData';
import { insideSpreadShares, marksOf, missingExpiryErrors, trade, tradeIn } from './fixtures';

/** Strikes at which puts and calls on an even grid fail to be positive, monotone or convex. */
function arbitrageIn(strikes: number[], puts: number[], calls: number[]): number[] {
  return strikes.filter((_, i) => {
    if (i === 0 || i === strikes.length - 1) return !(puts[i] > 0 && calls[i] > 0);
    const cheap = puts[i] < calls[i] ? puts : calls;
    const convex = cheap[i - 1] + cheap[i + 1] - 2 * cheap[i] >= -1e-12 * cheap[i];
    return !(convex && puts[i] > puts[i - 1] && calls[i] < calls[i - 1]);
  });
}

function expectNoArbitrage(model: Model, quotes: QuoteSet, underlying: string, t: number) {
  const [{ price: forward }] = marksOf(model, [trade({ underlying, t, type: 'F' })], quotes);
  const strikes = (underlying === 'SPX' ? steps(0.2, 2, 0.004) : steps(0.2, 10, 0.02)).map((x) => x * forward);
  const options = (['P', 'C'] as const).flatMap((type) =>
    strikes.map((strike) => trade({ underlying, t, type, strike })),
  );
  const prices = marksOf(model, options, quotes).map(({ price }) => price);
  const [puts, calls] = [prices.slice(0, strikes.length), prices.slice(strikes.length)];
  expect([underlying, t, arbitrageIn(strikes, puts, calls)]).toEqual([underlying, t, []]);
  const discount = (calls[0] - puts[0]) / (forward - strikes[0]);
  const misses = strikes.map((strike, i) => Math.abs(calls[i] - puts[i] - discount * (forward - strike)));
  expect(Math.max(...misses)).toBeLessThan(1e-12 * forward);
}

describeWithData('marks on real days', () => {
  describe.each(FULL_DAYS)('%s', (day) => {
    const model = referenceModel(day, 'COMPOSITE_JH');
    let quotes: QuoteSet;
    beforeAll(() => void (quotes = prepareQuotes(rawDay(day))), 60_000);

    test('strikes that are taken out are marked inside their spreads', () => {
      const { SPX, VIX } = insideSpreadShares(model, rawDay(day), 2);
      expect(SPX).toBeGreaterThanOrEqual(0.97);
      expect(VIX).toBeGreaterThanOrEqual(0.85);
    }, 60_000);

    test("an SPX expiry that is taken out is marked to under a third of the model's error", () => {
      for (const errors of missingExpiryErrors(model, quotes, 'SPX', 7))
        expect(errors.marked).toBeLessThan(errors.model / 3);
    }, 60_000);

    test('marks are free of arbitrage at, between and beyond the quoted expiries', () => {
      const poor = referenceModel(day, 'HESTON');
      for (const underlying of ['SPX', 'VIX']) {
        const times = quotes.expiries.filter(({ market }) => market === underlying).map(({ t }) => t);
        for (const t of [times[1], times[5], (times[6] + times[7]) / 2])
          expectNoArbitrage(model, quotes, underlying, t);
        for (const t of [times[0] / 2, times[3], 1.2 * times.at(-1)!]) expectNoArbitrage(poor, quotes, underlying, t);
      }
    }, 60_000);

    test('forty prices that are a vol point high are reported as that bias', () => {
      const expiries = quotes.expiries.filter(({ market, used }) => market === 'SPX' && used.length > 100);
      const given = [expiries[2], expiries.at(-1)!].flatMap(({ used }) =>
        steps(0, 19, 1).map((i) => used[Math.floor((i * used.length) / 20)]),
      );
      const trades = given.map((quote) => ({
        ...tradeIn(quote),
        price: priceOfVol(quote, quote.type, quote.raw.strike, quote.iv + 0.01),
      }));
      const { biases } = priceBook(model, trades, quotes);
      expect(biases.map(({ count }) => count)).toEqual([20, 20]);
      for (const { volGap } of biases) expect(Math.abs(volGap! - 0.01)).toBeLessThan(0.0005);
    });
  });

  test('a VIX call spread that the model misprices is marked inside its market from other strikes', () => {
    const raws = rawDay('2023-02-15').filter(
      ({ market, strike }) => market === 'VIX' && strike !== 22 && strike !== 30,
    );
    const legs = [22, 30].map((strike) => trade({ underlying: 'VIX', expiry: '2023-03-22', strike }));
    const [long, short] = marksOf(referenceModel('2023-02-15', 'COMPOSITE_JH'), legs, prepareQuotes(raws));
    expect(long.modelPrice - short.modelPrice).toBeCloseTo(1.39, 1);
    expect(long.price - short.price).toBeGreaterThan(0.8);
    expect(long.price - short.price).toBeLessThan(0.85);
  });

  test('a suspect quote does not move its own mark', () => {
    const raws = rawDay('2023-02-15').filter(({ expiry }) => expiry === '2023-05-19');
    const quote = prepareQuotes(raws).expiries[0].used[150];
    const spoilt = prepareQuotes(raws.map((raw) => (raw === quote.raw ? moved(quote, 1) : raw)));
    const [{ price }] = marksOf(referenceModel('2023-02-15', 'HESTON'), [tradeIn(quote)], spoilt);
    expect(price).toBeGreaterThan(quote.bid!);
    expect(price).toBeLessThan(quote.ask!);
  });
});
