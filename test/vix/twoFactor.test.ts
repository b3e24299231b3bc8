import { unlessInaccurate } from '../../src/engine/errors';
import { outOfTheMoneyTotalVol } from '../../src/engine/math/black';
import { quadratureSlice, vixDistribution } from '../../src/engine/methods/vix';
import { createModel, dynamicsOf } from '../../src/engine/models/model';
import { modelDefinition } from '../../src/engine/models/registry';
import type { Model, Parameters } from '../../src/engine/models/types';
import { vvix } from '../../src/engine/pricing/variance';
import { PRECISE } from '../../src/engine/processes/resolution';
import { modelVarianceSwap, modelVixLevel } from '../../src/engine/vix/level';
import { VixQuadrature } from '../../src/engine/vix/quadrature';
import { refinedDistribution } from '../../src/engine/vix/refinement';
import { vvixSplit } from '../../src/engine/vix/vvix';
import { boxCase } from '../support/boxModels';
import { faultsOf } from './properties';

const FIRST = {
  kappaU: 3,
  thetaU: 0.03,
  sigmaU: 0.4,
  rho: -0.7,
  sigmaL: 0.7,
  eta: 1.5,
  C: 9,
  G: 12,
  M: 40,
  Y: 0.4,
  u0: 0.02,
};
const SECOND = {
  kappaU: 1,
  thetaU: 0.02,
  sigmaU: 0.2,
  rho: 0,
  sigmaL: 0.2,
  eta: 5,
  C: 1,
  G: 1.5,
  M: 9,
  Y: 0.6,
  u0: 0.004,
};

function twoFactor(first: Parameters, second: Parameters): Model {
  const suffixed = Object.entries(second).map(([name, value]) => [`${name}_2`, value]);
  return createModel('TWO_FACTOR', { ...first, ...Object.fromEntries(suffixed) });
}

const oneFactor = (own: Parameters) => createModel('GENERAL', { ...own, kappaV: 0, thetaV: 1, sigmaV: 0, v0: 1 });

function valuesOf(model: Model): number[] {
  const options = [0.01, 0.3].flatMap((t) => {
    const distribution = vixDistribution(model, t);
    return [distribution.future, ...[12, 16, 22, 45].map((strike) => distribution.call(strike))];
  });
  return [
    modelVixLevel(model),
    100 * modelVarianceSwap(model, 0.5),
    vvix(model, 'cboe') / 100,
    vvixSplit(model).inner,
    ...options,
  ];
}

function expectSameValues(left: Model, right: Model): void {
  expect(valuesOf(left)).toEqual(valuesOf(right).map((value) => expect.closeTo(value, 4)));
}

test.each([...Array(40).keys()])('no arbitrage, and the mean and transform of VIX², at seed %i of the box', (seed) => {
  const { model, t } = boxCase(seed, modelDefinition('TWO_FACTOR'));
  expect(faultsOf(model, t, vixDistribution(model, t))).toEqual([]);
});

// One factor is at 0 with a small probability, and there the other leaves a narrow spike far under the bulk.
test.each<[Parameters, Parameters, number]>([
  [{ u0: 0.9, sigmaU: 10, eta: 0 }, { kappaU: 99, thetaU: 0.0015, u0: 0.0026, sigmaU: 0.05, G: 17, eta: 0.5 }, 0.005],
  [{ u0: 0.17, sigmaU: 10, sigmaL: 1 }, { u0: 0.03, sigmaL: 1, sigmaU: 0.02, eta: 0 }, 0.0005],
])('a spike of little mass is resolved, with %j and %j', (first, second, t) => {
  const model = twoFactor({ ...FIRST, thetaU: 0.0005, ...first }, { ...SECOND, ...second });
  expect(faultsOf(model, t, vixDistribution(model, t))).toEqual([]);
});

test.each([6, 34])('a vol is good to 1e-3 of itself as far into the wing as one is given, at seed %i', (seed) => {
  const { model, t } = boxCase(seed, modelDefinition('TWO_FACTOR'));
  const finer = { ...PRECISE, depth: 25, tail: 1e-13, step: 0.05, finest: 2e-8 };
  const exact = refinedDistribution(new VixQuadrature(dynamicsOf(model), finer), t);
  const errors = Array.from({ length: 80 }, (_, i) => i / 20).flatMap((k) => {
    const totalVol = unlessInaccurate(() => quadratureSlice(model, t).totalVol(k));
    const price = exact.call(exact.future * Math.exp(k));
    return totalVol === null ? [] : [{ price, error: totalVol / outOfTheMoneyTotalVol(k, price / exact.future) - 1 }];
  });
  expect(errors[errors.length - 1].price).toBeLessThan(1e-4);
  expect(Math.max(...errors.map(({ error }) => Math.abs(error)))).toBeLessThan(1e-3);
});

test('two factors that differ only in thetaU and u0 are one GENERAL with the sums', () => {
  const model = twoFactor(FIRST, { ...FIRST, thetaU: 0.01, u0: 0.015 });
  expectSameValues(model, oneFactor({ ...FIRST, thetaU: 0.04, u0: 0.035 }));
});

test('swapping the factors changes nothing', () => {
  expectSameValues(twoFactor(FIRST, SECOND), twoFactor(SECOND, FIRST));
});

test.each<[string, Parameters]>([
  ['stays at 0', { u0: 0, thetaU: 0 }],
  ['moves no price', { sigmaL: 0, C: 0 }],
])('a factor that %s leaves the other alone', (_, changes) => {
  expectSameValues(twoFactor(FIRST, { ...SECOND, ...changes }), oneFactor(FIRST));
});

test('a constant factor is a shift', () => {
  const constant = { ...SECOND, thetaU: 0.01, u0: 0.01, sigmaU: 0, sigmaL: 1, C: 0 };
  const shifted = { ...oneFactor(FIRST), shift: [{ days: 30, value: 0.01 }] };
  const [found, wanted] = [twoFactor(FIRST, constant), shifted].map((model) => vixDistribution(model, 0.2).call(22));
  expect(found).toBeCloseTo(wanted, 4);
});

test("the split of VVIX is Itô's formula for the whole variance, and has no outer part", () => {
  const [first, second] = [FIRST, SECOND].map((own) => ({ ...own, C: 0 }));
  const sum = (term: (own: typeof first) => number) => term(first) + term(second);
  const variance = sum(({ sigmaL, u0 }) => sigmaL ** 2 * u0);
  const drift = sum(({ sigmaL, kappaU, thetaU, u0 }) => sigmaL ** 2 * kappaU * (thetaU - u0));
  const noise = sum(({ sigmaL, sigmaU, u0 }) => sigmaL ** 4 * sigmaU ** 2 * u0);
  const inner = noise / (2 * variance ** 2) - drift / variance;
  expect(vvixSplit(twoFactor(first, second))).toEqual({ inner: expect.closeTo(inner, 10), outer: 0, outerShare: 0 });
});
