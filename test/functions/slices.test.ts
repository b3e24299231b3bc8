import { checkQuotes, InputError, parseModel, SpxPricer, SpxRisk, strikeOfDelta, VixPricer, VixRisk } from '../../src';
import { readQuoteSet, vvix } from '../../src';
import { cached } from '../../src/engine/methods/cache';
import { spxSlice, vixSlice } from '../../src/engine/methods/slices';
import { sampleQuotes } from '../../src/functions/samples';

const HESTON = parseModel('HESTON kappaU=2 thetaU=0.04 sigmaU=0.3 rho=-0.7 u0=0.03');
const AT = { spot: 100, t: 0.25 };

test.each([
  ['SPX', 'cos', 0.002],
  ['SPX', 'simulation', 0.03],
  ['VIX', 'erf', 0.002],
  ['VIX', 'exact', 0.1],
  ['VIX', 'simulation', 0.1],
])("%s by %s gives the default method's whole slice", (market, method, tolerance) => {
  const sliceOf = market === 'SPX' ? spxSlice : vixSlice;
  const [known, slice] = [sliceOf(HESTON, 0.25), sliceOf(HESTON, 0.25, { method })];
  expect(Math.abs(slice.forward / known.forward - 1)).toBeLessThan(tolerance);
  for (const figure of ['outOfTheMoney', 'totalVol', 'below', 'above', 'density']) {
    for (const k of [-0.08, 0.05]) expect(Math.abs(slice[figure](k) / known[figure](k) - 1)).toBeLessThan(tolerance);
  }
});

test('the cache keeps recent work, and forgets the oldest', () => {
  const build = jest.fn(() => ({}));
  const at = (t: number) => cached(HESTON, 'test', t, build, () => 1e7);
  expect(at(1)).toBe(at(1));
  for (const t of [2, 3, 4, 5, 6, 6, 1]) at(t);
  expect(build).toHaveBeenCalledTimes(7);
});

test.each([
  ['SpxPricer', (model) => new SpxPricer(model, AT)],
  ['VixPricer', (model) => new VixPricer(model, AT)],
  ['SpxRisk', (model) => new SpxRisk(model, AT, 'C', 100)],
  ['VixRisk', (model) => new VixRisk(model, AT, 'C', 20)],
  ['strikeOfDelta', (model) => strikeOfDelta(model, AT, 0.25)],
  ['vvix', (model) => vvix(model)],
  ['checkQuotes', (model) => checkQuotes(model, readQuoteSet([sampleQuotes()]))],
])('%s refuses a copy of a model that is out of range', (_, use) => {
  expect(() => use({ ...HESTON, parameters: { ...HESTON.parameters, rho: -1.5 } })).toThrow('rho is -1.5');
});

test('a copy that is changed between prices is priced as it stands', () => {
  const copy = { ...HESTON, parameters: { ...HESTON.parameters } };
  const before = new SpxPricer(copy, AT).price('C', 100);
  copy.parameters.u0 = 0.09;
  expect(new SpxPricer(copy, AT).price('C', 100)).toBeGreaterThan(1.3 * before);
});

test('a Greek is named in any case, and an unknown one is an InputError', () => {
  const risk = new SpxRisk(HESTON, AT, 'C', 100);
  expect(risk.greek('Delta')).toBe(risk.greek('delta'));
  expect(() => risk.greek('speed')).toThrow(InputError);
});
