import { priceBook } from '../../src/engine/book/book';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { QuoteSet } from '../../src/engine/market/types';
import { priceOfVol } from '../../src/engine/market/vols';
import { FULL_DAYS, rawDay, referenceModel, steps } from '../market/fixtures';
import { describeWithData } from '../support/sharedData';
import { tradeIn } from './fixtures';

describeWithData('marks on real days', () => {
  describe.each(FULL_DAYS)('%s', (day) => {
    const model = referenceModel(day, 'COMPOSITE_JH');
    let quotes: QuoteSet;
    beforeAll(() => void (quotes = prepareQuotes(rawDay(day))), 60_000);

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
});
