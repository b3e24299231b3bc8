import { checkQuotes, InputError, markMarket, parseMarket, parseModel, readQuoteSet } from '../../src';
import { SpxPricer, VixPricer } from '../../src';
import { prepareQuotes } from '../../src/engine/market/prepare';
import { outOfTheMoneyPrice } from '../../src/engine/math/black';
import { createRandom } from '../../src/engine/math/random';
import { formatMarketData, parseMarketData } from '../../src/engine/surface/format';
import { CENTRE, GridSlice, logContract, polygonThrough, pricesOfVols } from '../../src/engine/surface/grid';
import { SAMPLE_MODEL, sampleMarket } from '../../src/functions/samples';
import { call, FLAT, HESTON, refused } from '../functions/support';
import { blackChain, rawQuote, steps } from '../market/fixtures';
import { arbitrageOf, MANY_DAYS } from './measures';

test.each([0.002, 0.05, 0.6])("the grid gives Black's prices and log contract at a total vol of %p", (totalVol) => {
  const slice = new GridSlice(1, polygonThrough(pricesOfVols(() => totalVol)));
  for (const z of steps(-3, 3, 0.13)) {
    const ratio = slice.outOfTheMoney(z * totalVol) / outOfTheMoneyPrice(z * totalVol, totalVol);
    expect(ratio).toBeCloseTo(1, Math.abs(z) < 1.5 ? 4 : 2);
  }
  expect(logContract(slice) / totalVol ** 2).toBeCloseTo(1, 4);
});

test('a market has no arbitrage whatever smiles its text holds', () => {
  const random = createRandom(1);
  const data = parseMarketData(sampleMarket());
  for (let trial = 0; trial < 3; trial++) {
    const smiles = data.marks.SPX.smiles.map((smile) => {
      const knots = steps(-6, 6, 1).map((i) => CENTRE + 25 * i);
      const level = Math.log(0.2 * Math.sqrt(smile.t)) + 0.3 * random.normal();
      return { ...smile, knots, logVols: knots.map(() => level + 0.1 * random.normal()) };
    });
    const text = formatMarketData({ ...data, marks: { ...data.marks, SPX: { ...data.marks.SPX, smiles } } });
    const days = MANY_DAYS.filter((day, i) => i % 3 === trial && day < 2000);
    expect(Math.max(...Object.values(arbitrageOf(text, 'SPX', days)))).toBeLessThan(1e-13);
  }
});

describe("quotes that are the model's own", () => {
  const model = parseModel(SAMPLE_MODEL);
  const spx = (days: number) => new SpxPricer(model, { spot: 5000, t: days / 365 });
  const strikeAt = (days: number, z: number) => spx(days).forward * Math.exp(0.18 * z * Math.sqrt(days / 365));
  const vix = (days: number) => new VixPricer(model, { t: days / 365 });
  const rows = [
    ...[14, 30, 60, 120, 365].flatMap((days) =>
      steps(-3, 1.5, 0.25).map((z) => {
        const strike = strikeAt(days, z);
        return ['SPX', days / 365, strike, spx(days).impliedVol(strike), spx(days).forward];
      }),
    ),
    ...[20, 50, 110].flatMap((days) =>
      [0.85, 1, 1.2, 1.5].map((ratio) => {
        const { future } = vix(days);
        return ['VIX', days / 365, ratio * future, vix(days).impliedVol(ratio * future), future];
      }),
    ),
  ];
  const market = markMarket(
    model,
    readQuoteSet([[['underlying', 't', 'strike', 'iv', 'forward'], ...rows]], { rate: 0.04 }),
  );

  test.each([
    [30, 2e-4],
    [21, 5e-4],
    [250, 5e-4],
    [2, 2e-3],
    [900, 2e-3],
  ])('give its SPX smile at %p days', (days, tolerance) => {
    const marked = new SpxPricer(market, { t: days / 365 });
    expect(marked.forward / spx(days).forward).toBeCloseTo(1, 6);
    for (const strike of steps(-2.9, 1.1, 0.4).map((z) => strikeAt(days, z))) {
      expect(Math.abs(marked.impliedVol(strike) - spx(days).impliedVol(strike))).toBeLessThan(tolerance);
    }
  });

  test('give its VIX, futures and VVIX', () => {
    expect(call('VIX', market.text)).toBeCloseTo(call('VIX', SAMPLE_MODEL), 2);
    expect(Math.abs(call('VVIX', market.text) - call('VVIX', SAMPLE_MODEL))).toBeLessThan(0.5);
    for (const days of [0, 3, 35, 80, 200])
      expect(market.at('VIX', days / 365).forward).toBeCloseTo(vix(days).future, 1);
  });

  test('say what each mark rests on', () => {
    const basis = (days: number, k: number) => market.at('SPX', days / 365).basis(k);
    expect([basis(30, 0), basis(45, 0), basis(30, -0.5), basis(2, 0), basis(900, 0)]).toEqual([
      ...['quoted', 'interpolated'],
      ...['extrapolated', 'extrapolated', 'extrapolated'],
    ]);
    expect(market.at('SPX', 30 / 365).spread(0)).toBeNull();
  });
});

describe('quotes across expiries', () => {
  const model = parseModel(HESTON);
  const put = (expiry: string, forward: number, bid: number) =>
    rawQuote({ date: '2026-07-24', expiry, forward, strike: 7300, type: 'P', bid, ask: bid + 2 });

  test('a put bid above the ask of a later one is flagged on both sides, and named', () => {
    const quotes = prepareQuotes([put('2026-09-18', 7440, 182), put('2026-10-16', 7465, 146)], { rate: 0.04 });
    const words = 'SPX 2026-09-18 7300 P is bid at 182, above what SPX 2026-10-16 7300 P, offered at 148, allows';
    const flagged = { suspect: true, note: expect.stringContaining(words) };
    expect(checkQuotes(model, quotes)).toMatchObject([flagged, flagged]);
    expect(markMarket(model, quotes).warnings[0]).toContain(words);
  });

  test('a later put may be cheaper where its forward is higher', () => {
    const quotes = prepareQuotes([put('2026-09-18', 7340, 182), put('2026-10-16', 7465, 146)], { rate: 0.04 });
    expect(checkQuotes(model, quotes).map(({ suspect }) => suspect)).toEqual([false, false]);
  });

  test('VIX expiries do not bound each other', () => {
    const chain = (t: number, vol: number) =>
      blackChain(
        { t, forward: 20, rate: 0, strikes: steps(16, 30, 1), halfSpread: 0.02, vol: () => vol },
        { t, underlying: 'VIX' },
      );
    const quotes = prepareQuotes([...chain(0.1, 1.5), ...chain(0.2, 0.8)]);
    expect(checkQuotes(model, quotes).filter(({ suspect }) => suspect)).toEqual([]);
    const market = markMarket(model, quotes);
    expect(call('VIX_IV', market.text, 20, [[0.1, 0.2]])).toEqual([[expect.closeTo(1.5, 2), expect.closeTo(0.8, 2)]]);
    expect(market.warnings).toEqual([expect.stringContaining("SPX options are the model's")]);
    expect(call('PRICE_CALL', market.text, null, 5000, 1)).toEqual(refused('no SPX level'));
  });
});

test('an expiry minutes away is marked inside its spreads', () => {
  const terms = { t: 5 / 525_600, forward: 5001, rate: 0, strikes: steps(4990, 5010, 1), halfSpread: 0.05 };
  const quotes = prepareQuotes([
    ...blackChain(terms),
    ...blackChain({ ...terms, t: 0.1, strikes: steps(4500, 5400, 50) }),
  ]);
  const market = markMarket(parseModel(HESTON), quotes);
  const { quotes: count, inside } = market.quoteCounts('SPX');
  expect([count, inside]).toEqual([30, 30]);
  expect(call('IMPLIED_VOL', market.text, null, 'ATM', [[terms.t / 5, terms.t]])).toEqual([
    [expect.closeTo(0.2, 2), expect.closeTo(0.2, 2)],
  ]);
});

describe('the text', () => {
  test('is read as it was written, with space around it too', () => {
    expect(formatMarketData(parseMarketData(` ${sampleMarket()}\r\n`))).toBe(sampleMarket());
    expect(sampleMarket()).toMatch(/^MARKET 1 SPX 2026-01-14 16:00 spot=5000 ssr=1 \| COMPOSITE_JH [ -~]+$/);
  });

  test('is refused where it is cut off, or where any character is changed, lost or added', () => {
    const text = sampleMarket();
    for (let at = 0; at < text.length; at += at < 300 || at > text.length - 20 ? 1 : 37) {
      const [before, after] = [text.slice(0, at), text.slice(at + 1)];
      const other = text[at] === '1' ? '0' : '1';
      for (const damaged of [before, before + after, before + other + after, before + other + text[at] + after]) {
        expect(() => parseMarket(damaged)).toThrow(InputError);
      }
    }
    expect(call('PRICE_CALL', text.slice(0, 255), 5000, 5000, 1)).toEqual(refused('is cut off or has been changed'));
    expect(call('MODEL', text.replace('u0=0.05', 'u0=0.06'))).toEqual(refused('is cut off or has been changed'));
    expect(call('VIX', text.replace('MARKET 1', 'MARKET 2'))).toEqual(refused('update CTC'));
  });

  test('fits a cell however many expiries there are', () => {
    const chain = (day: number) =>
      steps(-2, 1, 0.5).map((z) => {
        const t = day / 365;
        return rawQuote({ t, forward: 5000, strike: 5000 * Math.exp(0.2 * z * Math.sqrt(t)), iv: 0.2 - 0.02 * z });
      });
    const market = markMarket(parseModel(FLAT), prepareQuotes(steps(1, 600, 1).flatMap(chain), { rate: 0 }));
    expect(market.text.length).toBeLessThanOrEqual(32_767);
    expect(market.warnings[0]).toContain('too many expiries for one cell');
    expect(call('IMPLIED_VOL', market.text, null, 'ATM', 300 / 365)).toBeCloseTo(0.2, 3);
  }, 60_000);
});
