import { checkQuotes } from '../../src/engine/check/check';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { RawQuote } from '../../src/engine/market/types';
import { volOfPrice } from '../../src/engine/market/vols';
import { parseModel } from '../../src/engine/models/text';
import { VixPricer } from '../../src/engine/pricing/vix';
import { describeWithData } from '../support/sharedData';
import { blackChain, rawDay, referenceModel, steps } from './fixtures';
import { plantAndCheck } from './movedQuotes';

/** Black's model at 20%, against which the chains below have a skew that it knows nothing of. */
const FLAT = parseModel('HESTON kappaU=1 thetaU=0.04 sigmaU=0 rho=0 u0=0.04');
const HESTON = parseModel('HESTON kappaU=4 thetaU=0.05 sigmaU=0.9 rho=-0.7 u0=0.03');
const TERMS = { t: 0.25, forward: 5000, rate: 0.04, strikes: steps(4210, 5610, 50), halfSpread: 0.5 };
const VIX = {
  t: 0.1,
  forward: 21.3,
  rate: 0,
  strikes: steps(15, 35, 1),
  halfSpread: 0.02,
  vol: (k: number) => 0.9 + 0.6 * k,
};

const check = (raws: RawQuote[], model = FLAT, settings = {}) => checkQuotes(model, prepareQuotes(raws, settings));
const suspects = (raws: RawQuote[]) =>
  check(raws).flatMap(({ quote, suspect }) => (suspect ? [`${quote.raw.strike}${quote.type}`] : []));
const edit = (raws: RawQuote[], name: string, change: (raw: RawQuote) => Partial<RawQuote>) =>
  raws.map((raw) => (`${raw.strike}${raw.type}` === name ? { ...raw, ...change(raw) } : raw));
const midOf = ({ bid, ask }: RawQuote) => (bid! + ask!) / 2;

test('a model that is a vol point off everywhere is reported so, and flags nothing', () => {
  for (const row of check(blackChain({ ...TERMS, vol: () => 0.21 }))) {
    expect(row).toMatchObject({ verdict: 'rich', suspect: false, note: '' });
    expect(row.modelIv).toBeCloseTo(0.2, 7);
    expect(row.volGap).toBeCloseTo(0.01, 7);
    expect(row.localVolGap).toBeCloseTo(0, 6);
    expect(row.gap).toBeCloseTo(row.quote.mid! - row.modelPrice!, 12);
  }
});

test.each(['4610P', '4610C', '5010C', '5610C', '4210P'])('a bad %s is found, in the money or out', (name) => {
  expect(suspects(edit(blackChain(TERMS), name, (raw) => ({ bid: raw.bid! + 12, ask: raw.ask! + 12 })))).toEqual([
    name,
  ]);
});

test('a price under its intrinsic value, and a crossed quote, are suspect', () => {
  const raws = edit(blackChain(TERMS), '4210C', () => ({ bid: 760, ask: 762 }));
  expect(suspects(edit(raws, '5310C', (raw) => ({ bid: raw.ask, ask: raw.bid })))).toEqual(['4210C', '5310C']);
});

test("a vendor's single prices, or single vols, are checked without a spread", () => {
  const single = { twoSided: false, bid: null, ask: null };
  const prices = blackChain(TERMS).map((raw) => ({ ...raw, ...single, price: midOf(raw) }));
  expect(suspects(prices)).toEqual([]);
  expect(suspects(edit(prices, '4810P', (raw) => ({ price: raw.price! - 18 })))).toEqual(['4810P']);

  const vols = prepareQuotes(prices).expiries[0].used.map(({ raw, iv }) => ({
    ...raw,
    price: null,
    iv,
    forward: 5000,
  }));
  expect(suspects(edit(vols, '5210C', (raw) => ({ iv: raw.iv! + 0.02 })))).toEqual(['5210C']);
});

test("a VIX quote's model price is on the model's own future for the desk, and on the market's for the paper", () => {
  const raws = blackChain(VIX, { underlying: 'VIX', t: VIX.t });
  for (const [conventions, future] of [
    ['desk', undefined],
    ['paper', VIX.forward],
  ] as const) {
    const pricer = new VixPricer(HESTON, { t: VIX.t, future });
    for (const { quote, modelPrice, suspect } of check(raws, HESTON, { conventions, rate: 0 })) {
      expect(modelPrice).toBeCloseTo(pricer.price(quote.type as 'C', quote.raw.strike!), 9);
      expect(suspect).toBe(false);
    }
  }
});

describe("a vendor's vols beside its prices", () => {
  const withVols = (raws: RawQuote[], terms: { t: number; forward: number; discount: number }) =>
    raws.map((raw) => ({ ...raw, iv: volOfPrice(terms, raw.type as 'C', raw.strike!, midOf(raw)) }));
  const noteOn = (raws: RawQuote[], strike: number) =>
    check(raws).find(({ quote }) => quote.raw.strike === strike && quote.used)!.note;
  const agreed = { t: 0.25, forward: 5000, discount: Math.exp(-0.01) };

  test('pass in silence where they agree', () => {
    expect(check(withVols(blackChain(TERMS), agreed)).filter(({ note }) => note !== '')).toEqual([]);
  });

  test('are traced to another day count', () => {
    expect(noteOn(withVols(blackChain(TERMS), { ...agreed, t: 0.23 }), 5010)).toMatch(/day count, t = 0.230 for 0.250/);
  });

  test('are traced to spot VIX', () => {
    const raws = blackChain(VIX, { underlying: 'VIX', t: VIX.t, spot: 19.5 });
    expect(noteOn(withVols(raws, { t: VIX.t, forward: 19.5, discount: 1 }), 25)).toMatch(/on spot, about 19.50/);
  });

  test('get no cause where one alone is off', () => {
    const raws = edit(withVols(blackChain(TERMS), agreed), '5010C', () => ({ iv: 0.25 }));
    expect(noteOn(raws, 5010)).toBe("the vendor's vol disagrees with its price");
  });
});

describeWithData('planted errors on real days', () => {
  test.each([
    ['2019-12-20', 'HESTON', 1],
    ['2019-12-20', 'COMPOSITE_JH', 2],
    ['2023-02-15', 'HESTON', 3],
    ['2023-02-15', 'GENERAL', 4],
    ['2026-07-24-prices', 'HESTON', 5],
  ])(
    '%s with %s, seed %d',
    (day, name, seed) => {
      const { spx, vix } = plantAndCheck(rawDay(day), referenceModel(day, name), seed);
      expect(spx.found).toBeGreaterThanOrEqual(18);
      expect(vix.found).toBeGreaterThanOrEqual(4);
      expect(Math.max(spx.falseShare, vix.falseShare)).toBeLessThan(0.02);
    },
    60_000,
  );
});
