import { calibrate } from '../../src/engine/calibration/calibrate';
import { createModel } from '../../src/engine/models/model';
import { ofFactor, withSuffix } from '../../src/engine/models/parameters';
import { formatModel, parseModel } from '../../src/engine/models/text';
import { describeFactors } from '../../src/engine/pricing/describe';
import { callFunction } from '../../src/functions';
import { modelMarket, typicalModel } from './markets';

const model = typicalModel('TWO_FACTOR');
const [first, second] = ['', '_2'].map((suffix) => ofFactor(model.parameters, suffix));
const swapped = createModel('TWO_FACTOR', { ...second, ...withSuffix(first, '_2') });
const text = formatModel(model);

describe("the second factor's names", () => {
  test.each([
    ['kappaU_2', 'κ₂'],
    ['kappaU_2', 'KAPPA U 2'],
    ['thetaU_2', 'theta_2'],
    ['u0_2', 'v0_2'],
    ['rho_2', 'rhoU_2'],
    ['C_2', 'c2'],
  ])('%s may be written %s', (name, typed) => expect(parseModel(text.replace(name, typed))).toEqual(model));

  test.each([
    [text.replace('rho_2=-0.5', 'rho_2=-1.5'), 'rho_2 is -1.5'],
    [text.replace('kappaU_2=', 'kappaU_2=-'), 'kappaU_2 is -3.5 and thetaU_2 is 0.04'],
    [text.replace(/ u0_2=.*/, ''), 'needs a value for u0_2'],
    [`${formatModel(typicalModel('HESTON'))} u0_2=0.01`, 'u0_2 is no parameter of HESTON'],
  ])('are named in an error: %#', (bad, message) => expect(() => parseModel(bad)).toThrow(message));
});

test('two like factors price as one GENERAL on a still clock, with the same modelVega', () => {
  const like = createModel('TWO_FACTOR', { ...first, ...withSuffix({ ...first, thetaU: 0.01, u0: 0.02 }, '_2') });
  const still = { kappaV: 1, thetaV: 1, sigmaV: 0, v0: 1 };
  const one = createModel('GENERAL', { ...first, thetaU: first.thetaU + 0.01, u0: first.u0 + 0.02, ...still });
  for (const [name, args, digits] of [
    ['PRICE_PUT', [100, 85, 0.4], 6],
    ['GREEKS', ['P', 100, 85, 0.4, 0, 0, 'modelVega'], 5],
    ['VIX_CALL', [25, 0.2], 3],
  ] as const) {
    const [left, right] = [like, one].map((each) => callFunction(name, [formatModel(each), ...args]) as number);
    expect(left).toBeCloseTo(right, digits);
  }
});

describe('a fit', () => {
  const request = { model: 'TWO_FACTOR', quotes: modelMarket(model), start: swapped, search: 'local' } as const;

  test('writes the factor with the larger G first', () => {
    const { parameters } = calibrate(request).model;
    expect([parameters.G, parameters.G_2]).toEqual([expect.closeTo(20, 1), expect.closeTo(1.2, 1)]);
  });

  test('keeps the order in which the user has fixed a parameter', () => {
    const { parameters } = calibrate({ ...request, constraints: { Y_2: { fix: 0.3 } } }).model;
    expect([parameters.Y_2, parameters.G_2]).toEqual([0.3, expect.closeTo(20, 1)]);
  });

  test('of the state moves u0 and u0_2 alone', () => {
    const quotes = modelMarket(typicalModel('TWO_FACTOR', { u0: 0.03, u0_2: 0.01 }));
    const { parameters } = calibrate({ ...request, quotes, start: model, search: 'state' }).model;
    expect(parameters).toEqual({ ...model.parameters, u0: expect.closeTo(0.03, 4), u0_2: expect.closeTo(0.01, 4) });
  });
});

describe("a factor's description", () => {
  test('gives the shares of VIX², and the level at which VIX would stay', () => {
    const vixOf = (changes: Record<string, number>) =>
      callFunction('VIX', [formatModel(typicalModel('TWO_FACTOR', changes))]) as number;
    const factors = describeFactors(model);
    expect(factors[0].share).toBeCloseTo((vixOf({ u0_2: 0, thetaU_2: 0 }) / vixOf({})) ** 2, 10);
    expect(factors[0].share! + factors[1].share!).toBeCloseTo(1, 12);
    expect(factors[0].level! + factors[1].level!).toBeCloseTo((vixOf({ u0: 0.04, u0_2: 0.04 }) / 100) ** 2, 10);
  });

  test("gives a JH model's true speed: the rate at which its VIX² forgets u0", () => {
    const squared = (u0: number) =>
      ((callFunction('VIX', [formatModel(typicalModel('JH', { u0 }))]) as number) / 100) ** 2;
    const [{ speed, variance }] = describeFactors(typicalModel('JH', { u0: 0.1 }));
    const decay = (speed! * 30) / 365;
    expect((squared(0.1) - squared(0)) / variance).toBeCloseTo(-Math.expm1(-decay) / decay, 10);
  });

  test('is in DESCRIBE where there are two factors, or where it is asked for', () => {
    const namesIn = (...args: string[]) => (callFunction('DESCRIBE', args) as string[][]).map(([name]) => name);
    const heston = formatModel(typicalModel('HESTON'));
    expect(namesIn(heston)).toEqual(['model', 'spotVol', 'longRunVol', 'halfLifeU', 'fellerU']);
    expect(namesIn(heston, 'factors=true').slice(5)).toEqual(['speedU', 'levelU', 'varianceU', 'shareU']);
    expect(namesIn(text)).toEqual(expect.arrayContaining(['speedU', 'shareU_2', 'halfLifeU_2']));
  });
});
