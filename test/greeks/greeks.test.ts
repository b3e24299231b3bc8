import { slopeAtZero } from '../../src/engine/greeks/difference';
import { createModel } from '../../src/engine/models/model';
import { MODELS } from '../../src/engine/models/registry';
import { entriesOf, formatModel, modelFromEntries, parseModel } from '../../src/engine/models/text';
import type { Model } from '../../src/engine/models/types';
import { callFunction } from '../../src/functions';
import fits from '../reference/fits.json';

const call = (name: string, ...args: any[]): any => callFunction(name, args);
const tableOf = (name: string, ...args: any[]): Record<string, number> => Object.fromEntries(call(name, ...args));

/** Five-point central differences, at steps far wider than the engine's own. */
const slope = (f: (x: number) => number, x: number, h: number) =>
  (8 * (f(x + h) - f(x - h)) - (f(x + 2 * h) - f(x - 2 * h))) / (12 * h);
const curvature = (f: (x: number) => number, x: number, h: number) =>
  (16 * (f(x + h) + f(x - h)) - (f(x + 2 * h) + f(x - 2 * h)) - 30 * f(x)) / (12 * h * h);

const edited = (model: Model, edit: (name: string, value: number) => number) =>
  formatModel(
    modelFromEntries(
      model.name,
      entriesOf(model).map(([name, value]) => [name, edit(name, value)]),
    ),
  );
const scaled = (model: Model, factor: number) =>
  edited(model, (name, value) => (/^(u0|thetaU|shift)/.test(name) ? factor * value : value));

/** The figures that do not depend on the market: each parameter's, and modelVega. */
function modelSlopes(model: Model, price: (text: string) => number) {
  const atTheMoney = (factor: number) => 100 * call('IMPLIED_VOL', scaled(model, factor), 1, 1, 30 / 365, 0, 0);
  const slopes = { modelVega: slope((x) => price(scaled(model, x)), 1, 0.005) / slope(atTheMoney, 1, 0.005) };
  for (const [name, value] of entriesOf(model).filter(([key]) => !/^(spot|rate|dividend)/.test(key))) {
    const at = (x: number) => price(edited(model, (key, old) => (key === name ? x : old)));
    Object.assign(slopes, { [name === 'rho' ? 'rhoU' : name]: slope(at, value, 0.002 * Math.abs(value)) });
  }
  return slopes;
}

function expectAgreement(actual: Record<string, number>, expected: Record<string, number>) {
  const misses = Object.entries(expected)
    .filter(([name, value]) => !(Math.abs(actual[name] - value) <= 1e-4 * Math.abs(value)))
    .map(([name, value]) => `${name} is ${JSON.stringify(actual[name])}, not ${value}`);
  expect(misses).toEqual([]);
}

const CARRY = 'spot=5000 rate30d=0.05 rate200d=0.04 dividend30d=0.01 dividend200d=0.02';
const TYPICAL = MODELS.map(({ name, typical }) => createModel(name, typical));
const CASES = [
  ...TYPICAL,
  parseModel(`${formatModel(TYPICAL[6])} lambdaV=1.5 jumpV=0.6 shift30d=0.01 shift200d=0.004 ${CARRY}`),
  parseModel(fits.find(({ day, name }) => day === '2023-02-15' && name === 'JH')!.model),
].map((model) => [model.name, model] as const);

describe.each(CASES)('%s', (_, model) => {
  const text = formatModel(model);

  test.each([
    ['P', 4400, 0.2],
    ['C', 5150, 0.04],
  ])('the Greeks of an SPX %s at %i agree with finite differences', (type, strike, t) => {
    const name = type === 'C' ? 'PRICE_CALL' : 'PRICE_PUT';
    const bySpot = (spot: number) => call(name, text, spot, strike, t);
    expectAgreement(tableOf('GREEKS', text, type, 5000, strike, t), {
      delta: slope(bySpot, 5000, 2),
      gamma: curvature(bySpot, 5000, 4),
      theta: -slope((x) => call(name, text, 5000, strike, x), t, 0.005 * t) / 365,
      ...modelSlopes(model, (bumped) => call(name, bumped, 5000, strike, t)),
    });
    const rho = slope((rate) => call(name, text, 5000, strike, t, rate, 0.01), 0.04, 1e-3) / 100;
    expectAgreement({ rho: call('GREEKS', text, type, 5000, strike, t, 0.04, 0.01, 'Rho') }, { rho });
  });

  test('the Greeks of VIX options agree with finite differences', () => {
    const t = 0.15;
    const future = call('VIX_FUTURE', text, t);
    const strike = 1.2 * future;
    const byFuture = (level: number) => call('VIX_CALL', text, strike, t, 0.04, level);
    expectAgreement(tableOf('VIX_GREEKS', text, 'C', strike, t, 0.04), {
      delta: slope(byFuture, future, 0.05),
      gamma: curvature(byFuture, future, 0.1),
      theta: -slope((x) => call('VIX_CALL', text, strike, x, 0.04), t, 0.005 * t) / 365,
      rho: slope((rate) => call('VIX_CALL', text, strike, t, rate), 0.04, 1e-3) / 100,
      ...modelSlopes(model, (bumped) => call('VIX_CALL', bumped, strike, t, 0.04)),
    });
    const put = (level: number, x = t) => call('VIX_PUT', text, 20, x, 0.04, level);
    const [[delta, gamma, theta]] = call('VIX_GREEKS', text, 'P', 20, t, 0.04, 21, [['delta', 'gamma', 'theta']]);
    expectAgreement(
      { delta, gamma, theta },
      {
        delta: slope(put, 21, 0.05),
        gamma: curvature(put, 21, 0.1),
        theta: -slope((x) => put(21, x), t, 0.005 * t) / 365,
      },
    );
  });

  test('STRIKE gives back its delta', () => {
    for (const delta of [-0.9, -0.25, -0.001, 0.001, 0.5, 0.97]) {
      const strike = call('STRIKE', text, delta, 5000, 0.3, 0.04, 0.02);
      const found = call('GREEKS', text, delta < 0 ? 'P' : 'C', 5000, strike, 0.3, 0.04, 0.02, 'black delta');
      expect(found / delta).toBeCloseTo(1, 5);
    }
  });
});

test('a seam beside the point does not spoil a slope', () => {
  for (const seam of [-1.5, -0.5, 0.5]) {
    const stepped = (steps: number) => Math.exp(1e-4 * steps) + (steps > seam ? 1e-5 : 0);
    expect(slopeAtZero(stepped)! / 1e-4).toBeCloseTo(1, 6);
  }
});

test.each([
  ['lambdaV', `${formatModel(TYPICAL[6])} jumpV=0.5 lambdaV=0`],
  ['eta', formatModel(TYPICAL[3]).replace(/eta=7\S+/, 'eta=0')],
])('the sensitivity to %s at 0 is the slope from above', (name, text) => {
  const [a, b, c] = [1, 2, 3].map((n) =>
    call('VIX_CALL', text.replace(` ${name}=0`, ` ${name}=${0.002 * n}`), 22, 0.15),
  );
  const found = call('VIX_GREEKS', text, 'C', 22, 0.15, null, null, name);
  expectAgreement({ found }, { found: (-2.5 * a + 4 * b - 1.5 * c) / 0.002 });
});

const BLACK_20 = 'HESTON kappaU=2 thetaU=0.04 sigmaU=0 rho=0 u0=0.04';

test.each([
  ['C', 105],
  ['P', 105],
  ['P', 50],
  ['C', 70],
])("a model that reduces to Black's has his Greeks for a %s at %i", (type, strike) => {
  const black = (spot: number, vol: number, t = 0.5, rate = 0.03) =>
    call('BLACK', type, spot * Math.exp((rate - 0.01) * t), strike, t, vol, rate);
  const deltaAt = (vol: number) => slope((spot) => black(spot, vol), 100, 0.1);
  const vega = slope((vol) => black(100, vol), 0.2, 5e-4) / 100;
  expectAgreement(tableOf('GREEKS', BLACK_20, type, 100, strike, 0.5, 0.03, 0.01), {
    delta: deltaAt(0.2),
    blackDelta: deltaAt(0.2),
    gamma: curvature((spot) => black(spot, 0.2), 100, 0.1),
    theta: -slope((t) => black(100, 0.2, t), 0.5, 1e-3) / 365,
    rho: slope((rate) => black(100, 0.2, 0.5, rate), 0.03, 1e-3) / 100,
    vega,
    modelVega: vega,
    vanna: slope(deltaAt, 0.2, 5e-4) / 100,
    volga: curvature((vol) => black(100, vol), 0.2, 5e-4) / 1e4,
  });
});

test('at expiry delta is the slope of the payoff, and the rest are 0', () => {
  const { delta, blackDelta, ...rest } = tableOf('GREEKS', BLACK_20, 'P', 100, 110, 0);
  expect([delta, blackDelta]).toEqual([-1, -1]);
  expect(Object.values(rest).every((value) => value === 0)).toBe(true);
});

test('a column of options gives a row each, and a bad one spoils only its own', () => {
  const [header, good, bad] = call('GREEKS', BLACK_20, 'C', 100, [[100], [-5]], 1);
  expect(good[header.indexOf('delta')]).toBe(call('GREEKS', BLACK_20, 'C', 100, 100, 1, null, null, 'delta'));
  expect(bad[0].message).toMatch(/strike is -5/);
});

test.each([
  [['GREEKS', BLACK_20, 'C', 100, 100, 1, null, null, 'charm'], /which is "charm".*modelVega.*rhoU/],
  [['GREEKS', BLACK_20, 'X', 100, 100, 1], /type/],
  [['GREEKS', BLACK_20, 'C', 100, [[90], [100]], [[1, 2]]], /which is omitted/],
  [['STRIKE', BLACK_20, 25, 100, 1], /delta is 25.*decimal/],
  [['STRIKE', BLACK_20, 0.25, 100, 0], /t is 0/],
])('%j is refused', ([name, ...args], message) => expect(call(name as string, ...args).message).toMatch(message));
