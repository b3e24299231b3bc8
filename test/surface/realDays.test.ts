import { marketVix } from '../../src/engine/market/marketVix';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { QuoteSet, RawQuote } from '../../src/engine/market/types';
import { checkQuotes } from '../../src/engine/check/check';
import { markMarket } from '../../src/engine/surface/build';
import { call } from '../functions/support';
import { FULL_DAYS, rawDay, rawFile, referenceModel } from '../market/fixtures';
import { moved } from '../market/movedQuotes';
import { describeWithData } from '../support/sharedData';
import { arbitrageOf, interiorExpiries, MANY_DAYS, markOf, mean, missingExpiryErrors } from './measures';
import { shareInside, twoSided, unbid, without, withoutFifths } from './measures';

jest.setTimeout(120_000);

describeWithData('a market on real days', () => {
  describe.each(FULL_DAYS)('%s', (day) => {
    const [heston, jh] = ['HESTON', 'COMPOSITE_JH'].map((name) => referenceModel(day, name));
    let [raws, quotes, market] = [] as unknown as [RawQuote[], QuoteSet, string];
    beforeAll(() => {
      raws = rawDay(day);
      quotes = prepareQuotes(raws);
      market = markMarket(heston, quotes).text;
    });

    test('is short, has no warning, and gives VIX', () => {
      expect(market.length).toBeLessThan(16_000);
      expect(call('MARKET_INFO', market)).toContainEqual(['warnings', 0]);
      expect(Math.abs(call('VIX', market) - marketVix(quotes).vix)).toBeLessThan(0.4);
    });

    test('is inside the spreads, and under the asks that have no bid', () => {
      for (const side of ['SPX', 'VIX'] as const) {
        expect(shareInside(market, twoSided(quotes), side)).toBeGreaterThan(0.99);
        expect(shareInside(market, unbid(quotes), side)).toBeGreaterThan(0.995);
      }
    });

    test('marks strikes that are taken out inside their spreads', () => {
      const fifth = withoutFifths(raws, 2);
      const { text } = markMarket(jh, fifth.quotes);
      expect(shareInside(text, fifth.held, 'SPX')).toBeGreaterThan(0.99);
      expect(shareInside(text, fifth.held, 'VIX')).toBeGreaterThan(0.9);
    });

    test('has no arbitrage in strike or in time', () => {
      const listed = quotes.expiries.filter((one) => one.market === 'SPX').map(({ t }) => 365 * t);
      const days = [...MANY_DAYS.filter((_, i) => i % 3 === 0), ...listed].sort((a, b) => a - b);
      expect(Math.max(...Object.values(arbitrageOf(market, 'SPX', days)))).toBeLessThan(1e-13);
      expect(Math.max(...Object.values(arbitrageOf(market, 'VIX', [0.1, 3, 20, 45, 170, 900])))).toBeLessThan(1e-13);
      expect(call('PRICE_CALL', market, null, '200%', '1D')).toBeLessThan(0.001);
    });

    test("marks SPX expiries that are taken out to under a third of the model's error", () => {
      const missing = interiorExpiries(quotes, 'SPX').filter((_, i) => i % 7 === 0);
      for (const { marked, model } of missingExpiryErrors(jh, quotes, missing)) expect(marked).toBeLessThan(model / 3);
    });
  });

  describe('2023-02-15', () => {
    const model = referenceModel('2023-02-15', 'HESTON');
    const near = () => rawDay('2023-02-15').filter(({ t }) => t! > 0.11 && t! < 0.55);
    const scaled = (expiry: string, factor: number) =>
      near().map((raw) =>
        raw.expiry === expiry ? { ...raw, bidIv: raw.bidIv && factor * raw.bidIv, askIv: factor * raw.askIv! } : raw,
      );

    test.each([1.2, 0.8])('an expiry at %p times its vols is named, flagged and marked from the others', (factor) => {
      const [clean, spoilt] = [prepareQuotes(near()), prepareQuotes(scaled('2023-05-19', factor))];
      const market = markMarket(model, spoilt);
      expect(market.warnings[0]).toMatch(/contradict.*The quotes of SPX 2023-05-19 are left out/);
      const others = twoSided(without(clean, ({ expiry }) => expiry === '2023-05-19'));
      expect(shareInside(market.text, others, 'SPX')).toBeGreaterThan(0.99);
      const vols = [market, markMarket(model, clean)].map(({ text }) =>
        call('IMPLIED_VOL', text, 0, 4000, '2023-05-19'),
      );
      expect(Math.abs(vols[0] / vols[1] - 1)).toBeLessThan(Math.abs(factor - 1) / 10);

      const rows = checkQuotes(model, spoilt).filter(({ quote }) => quote.used && quote.raw.expiry === '2023-05-19');
      expect(mean(rows.map(({ note }) => Number(note.includes('calendar'))))).toBeGreaterThan(0.8);
      expect(checkQuotes(model, clean).filter(({ note }) => note.includes('calendar'))).toEqual([]);
    });

    test('a suspect quote does not move its own mark, and is named', () => {
      const raws = near().filter(({ expiry }) => expiry === '2023-05-19');
      const quote = prepareQuotes(raws).expiries[0].used[150];
      const market = markMarket(model, prepareQuotes(raws.map((raw) => (raw === quote.raw ? moved(quote, 1) : raw))));
      expect(shareInside(market.text, [quote], 'SPX')).toBe(1);
      expect(market.warnings.join()).toContain(`1 quote: SPX 2023-05-19 ${quote.raw.strike}`);
    });

    test('a VIX call spread that the model misprices is marked inside its market from other strikes', () => {
      const raws = rawDay('2023-02-15').filter(
        ({ market, strike }) => market === 'VIX' && strike !== 22 && strike !== 30,
      );
      const { text } = markMarket(referenceModel('2023-02-15', 'COMPOSITE_JH'), prepareQuotes(raws));
      const [[long, short]] = call('VIX_CALL', text, [[22, 30]], '2023-03-22');
      expect(long - short).toBeGreaterThan(0.8);
      expect(long - short).toBeLessThan(0.85);
    });

    /** The future of 2023-05-17, which is taken out, over what VIX quotes alone give. */
    function tiltWith(raws: RawQuote[]) {
      const quotes = without(prepareQuotes(raws), ({ market, expiry }) => market === 'VIX' && expiry === '2023-05-17');
      const sets = [quotes, without(quotes, ({ market }) => market === 'SPX')];
      const [both, alone] = sets.map((set) => call('VIX_FUTURE', markMarket(model, set).text, '2023-05-17'));
      return both / alone;
    }

    test("an unlisted VIX future follows SPX's forward vol over its 30 days, by 3% at most", () => {
      const [low, usual, high] = [0.97, 1, 1.035].map((factor) => tiltWith(scaled('2023-06-16', factor)));
      expect(low).toBeLessThan(usual - 0.01);
      expect(high).toBeCloseTo(1.03, 9);
    });

    test.each([
      ['more than a month apart', ({ expiry }: RawQuote) => expiry! <= '2023-05-19' || expiry! > '2023-06-16'],
      ['quoted only near the money', ({ strike }: RawQuote) => Math.abs(strike! / 4150 - 1) < 0.1],
    ])('it ignores SPX expiries that are %s', (_, isKept) => {
      expect(tiltWith(near().filter((raw) => raw.market === 'VIX' || isKept(raw)))).toBe(1);
    });
  });

  describe('the panel', () => {
    const quotesOf = (day: string) =>
      prepareQuotes(rawFile('panel', `${day}.csv`).map((raw) => ({ ...raw, minute: 975 })));
    const marketOf = (quotes: QuoteSet, name: string) => markMarket(referenceModel('2023-02-15', name), quotes).text;

    test('the call wing falls away, and a variance swap hardly depends on the model', () => {
      const markets = ['COMPOSITE_JH', 'GENERAL'].map((name) => marketOf(quotesOf('2026-07-22'), name));
      for (const market of markets) expect(call('PRICE_CALL', market, null, '200%', '2026-07-23')).toBeLessThan(0.001);
      const [jh, general] = markets.map((market) => Math.sqrt(call('VARIANCE_SWAP', market, '2027-06-17')));
      expect(Math.abs(jh - general)).toBeLessThan(0.0075);
    });

    test('the last quotes of a wing that bends are kept', () => {
      const quotes = quotesOf('2026-08-17');
      const last = quotes.quotes.findLast(({ raw }) => raw.expiry === '2027-06-17' && raw.strike === 11_000)!;
      const mark = markOf(marketOf(quotes, 'HESTON'), last);
      expect([mark > last.bid!, mark < last.ask!]).toEqual([true, true]);
    });
  });
});
