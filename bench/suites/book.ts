import { priceBook } from '../../src/engine/book/book';
import { explain } from '../../src/engine/book/explain';
import { scenario } from '../../src/engine/book/scenario';
import type { Trade } from '../../src/engine/book/types';
import { pointOfQuote, verifyVendor } from '../../src/engine/book/vendor';
import { checkQuotes } from '../../src/engine/check/check';
import { prepareQuotes } from '../../src/engine/market/prepare';
import { createRandom } from '../../src/engine/math/random';
import { createModel } from '../../src/engine/models/model';
import type { Model } from '../../src/engine/models/types';
import { markMarket } from '../../src/engine/surface/build';
import { type MarkedMarket, parseMarket } from '../../src/engine/surface/market';
import { tradeIn } from '../../test/book/fixtures';
import { rawDay, referenceModel, steps } from '../../test/market/fixtures';
import { hasMarketData } from '../../test/support/sharedData';
import { measure, type Suite } from '../harness';

const WORK = 'a book of 1,000 trades marked to the quotes, with Greeks';

/** A new model each time, so that no slice is shared between repetitions. */
function nudged({ name, parameters, shift, carry }: Model, repetition: number): Model {
  return createModel(name, { ...parameters, u0: parameters.u0 * (1 + 1e-3 * repetition) }, shift, carry);
}

export const suite: Suite = {
  async run(report) {
    if (!hasMarketData) return report({ work: WORK, skipped: 'no market data (set CTC_DATA)' });
    for (const day of ['2023-02-15', '2026-07-24-prices']) {
      const quotes = prepareQuotes(rawDay(day));
      const random = createRandom(1);
      const draw = (market: string, count: number): Trade[] => {
        const pool = quotes.expiries.filter((expiry) => expiry.market === market).flatMap(({ used }) => used);
        return Array.from({ length: count }, () => tradeIn(pool[Math.floor(random.uniform() * pool.length)]));
      };
      const trades = [...draw('SPX', 850), ...draw('VIX', 150)];
      const fresh = (repetition: number) => nudged(referenceModel(day, 'COMPOSITE_JH'), repetition);
      const note = `Composite JH, ${day}, ${new Set(trades.map(({ root, expiry }) => `${root} ${expiry}`)).size} expiries`;

      const book = await measure(5, fresh, (model) => {
        if (priceBook(model, trades, quotes).totals.at(-1)?.count !== trades.length) throw new Error('a trade failed');
      });
      report({ work: WORK, ...book, target: { times: 1000, of: 'ms' }, note });
      const [spots, vols] = [steps(-0.1, 0.1, 0.02), steps(-0.04, 0.08, 0.02)];
      report({
        work: 'the same book over 11 × 7 scenarios',
        ...(await measure(3, fresh, (model) => scenario(model, trades, spots, vols, quotes))),
        note,
      });
      const { text } = markMarket(fresh(0), quotes);
      const next = markMarket(fresh(1), quotes).text;
      const points = quotes.quotes.map(({ raw }) => pointOfQuote(raw));
      const onMarket = async (work: string, job: (market: MarkedMarket) => unknown): Promise<void> =>
        report({ work, ...(await measure(3, () => parseMarket(text), job)), note });
      await onMarket('the same book on a market', (market) => priceBook(market, trades));
      await onMarket('EXPLAIN of it', (market) => explain(market, parseMarket(next), trades));
      await onMarket(`VERIFY of ${points.length.toLocaleString('en-US')} quotes`, (market) =>
        verifyVendor(market, points),
      );
      const work = `CHECK of ${quotes.quotes.length.toLocaleString('en-US')} quotes`;
      report({ work, ...(await measure(3, fresh, (model) => checkQuotes(model, quotes))) });
    }
  },
};
