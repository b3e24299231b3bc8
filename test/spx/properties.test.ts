import { outOfTheMoneyPrice } from '../../src/engine/math/black';
import { gaussLegendre } from '../../src/engine/math/quadrature';
import { createModel, dynamicsOf } from '../../src/engine/models/model';
import { modelDefinition, MODELS } from '../../src/engine/models/registry';
import { formatModel, parseModel } from '../../src/engine/models/text';
import { fourierSlice } from '../../src/engine/spx/fourier';
import { boxCase } from '../support/boxModels';
import { arbitragesOf } from './invariants';

const sliceOf = (text: string, t: number) => fourierSlice(dynamicsOf(parseModel(text)), t);
const TYPICAL = MODELS.map(({ name, typical }) => [name, createModel(name, typical)] as const);

test.each([
  ['one factor', 210, undefined],
  ['two factors', 60, modelDefinition('TWO_FACTOR')],
])(
  'no model of %s in the calibration box allows a static arbitrage, from an hour to ten years',
  (_, count, definition) => {
    for (let seed = 1; seed <= count; seed++) {
      const { model, t } = boxCase(seed, definition);
      expect([formatModel(model), t, arbitragesOf(model, t)]).toEqual([formatModel(model), t, []]);
    }
  },
);

test.each(TYPICAL)('%s gives the same bits whatever was priced before', (_, model) => {
  const shared = dynamicsOf(model);
  for (const t of [2, 0.01]) [-1.5, 0, 0.9].forEach((k) => fourierSlice(shared, t).outOfTheMoney(k));
  const crowded = fourierSlice(shared, 0.05);
  for (const k of [0.7, -0.1, 0.02, -2]) {
    expect(crowded.outOfTheMoney(k)).toBe(fourierSlice(dynamicsOf(model), 0.05).outOfTheMoney(k));
  }
});

test.each(TYPICAL)("%s's density integrates to its probabilities, and those to its prices", (_, model) => {
  const slice = fourierSlice(dynamicsOf(model), 0.25);
  const { nodes, weights } = gaussLegendre(40);
  const integral = (f: (k: number) => number) =>
    nodes.reduce((sum, node, i) => sum + 0.1 * weights[i] * f(0.1 * node - 0.15), 0);
  expect(integral((k) => slice.density(k))).toBeCloseTo(slice.below(-0.05) - slice.below(-0.25), 8);
  expect(integral((k) => Math.exp(k) * slice.below(k))).toBeCloseTo(
    slice.outOfTheMoney(-0.05) - slice.outOfTheMoney(-0.25),
    9,
  );
});

describe('the wings', () => {
  test("keep Black's vol where a price is 1e-200", () => {
    const slice = sliceOf('HESTON kappaU=2 thetaU=0.04 sigmaU=1e-9 rho=0 u0=0.04', 0.01);
    expect(slice.outOfTheMoney(0.6) / outOfTheMoneyPrice(0.6, 0.02)).toBeCloseTo(1, 6);
    expect(slice.totalVol(-0.6)).toBeCloseTo(0.02, 10);
  });

  test('of a model with no correlation are symmetric, on a random clock too', () => {
    const slice = sliceOf(
      'COMPOSITE_HESTON kappaU=3 thetaU=0.05 sigmaU=0.5 rho=0 u0=0.04 kappaV=3 thetaV=1 sigmaV=0.5 v0=1',
      0.02,
    );
    expect(slice.outOfTheMoney(0.4)).toBeLessThan(1e-18);
    expect(slice.totalVol(0.4)).toBeCloseTo(slice.totalVol(-0.4), 9);
  });

  test('give an error, not a vol, past the highest level that the index can reach', () => {
    const slice = sliceOf('HESTON kappaU=2 thetaU=0.04 sigmaU=0.5 rho=-1 u0=0.04', 0.5);
    expect(slice.outOfTheMoney(0.2)).toBe(0);
    expect(() => slice.totalVol(0.2)).toThrow(/implied vol/);
  });

  test('are empty on the bounded side at rho near 1, where the transform dips and comes back', () => {
    const slice = sliceOf('HESTON kappaU=0.23 thetaU=0.0037 sigmaU=10 rho=0.999 u0=0.03', 1 / 8760);
    expect(slice.below(-0.007)).toBeLessThan(1e-100);
  });
});

test("a huge variance leaves the far call to the clock's slowest paths, on any line", () => {
  const inner = 'kappaU=23.1 thetaU=200 sigmaU=17 rho=0.72 u0=1.4';
  const slice = sliceOf(`COMPOSITE_THREE_HALVES ${inner} kappaV=0.125 thetaV=1 sigmaV=0.426 v0=2.7`, 9.8);
  // The first comes from the central line and the second from the wings.
  const [near, far] = [15, 20].map((k) => 1 - slice.outOfTheMoney(k));
  expect(near).toBeGreaterThan(far / 20);
  expect(near).toBeLessThan(far);
});

describe('limits', () => {
  test.each([0, 1e-7, 1e-4])('the 3/2 model tends to its logistic variance at sigmaU = %p', (sigmaU) => {
    const variance = Math.log1p((0.06 / 0.2) * Math.expm1(20 * 0.2 * 0.5)) / 20;
    const slice = sliceOf(`THREE_HALVES kappaU=20 thetaU=0.2 sigmaU=${sigmaU} rho=0 u0=0.06`, 0.5);
    expect(slice.outOfTheMoney(0.1)).toBeCloseTo(outOfTheMoneyPrice(0.1, Math.sqrt(variance)), 9);
  });

  test.each([
    'sigmaV=0 lambdaV=0 jumpV=0',
    'sigmaV=5 lambdaV=0 jumpV=0',
    'sigmaV=0.5 lambdaV=3 jumpV=0.8',
    'sigmaV=0 lambdaV=3 jumpV=0.8',
  ])('the log contract on a clock with %s costs half the mean variance', (clock) => {
    const inner = 'kappaU=1 thetaU=0.04 sigmaU=0 rho=0 sigmaL=1 eta=0 C=0 G=1 M=2 Y=1 u0=0.04';
    const slice = sliceOf(`GENERAL ${inner} kappaV=2 thetaV=1 v0=1.5 ${clock}`, 0.25);
    const { nodes, weights } = gaussLegendre(16);
    let contract = 0;
    for (let width = 0.005; width < 8; width *= 2) {
      const from = width - 0.005;
      nodes.forEach((node, i) => {
        const k = from + (width * (1 + node)) / 2;
        const strip = slice.outOfTheMoney(k) * Math.exp(-k) + slice.outOfTheMoney(-k) * Math.exp(k);
        contract += (weights[i] * width * strip) / 2;
      });
    }
    expect(contract).toBeCloseTo(0.02 * (0.25 + (0.5 * -Math.expm1(-0.5)) / 2), 9);
  });

  test.each(['u0=0 thetaU=0 v0=1 thetaV=1', 'u0=0.04 thetaU=0.04 v0=0 thetaV=0'])('with %s nothing moves', (zeros) => {
    const slice = sliceOf(`COMPOSITE_HESTON kappaU=2 sigmaU=1 rho=-0.5 kappaV=1 sigmaV=1 ${zeros}`, 1);
    expect([slice.outOfTheMoney(0), slice.totalVol(0.1), slice.below(0.1), slice.density(0.1)]).toEqual([0, 0, 1, 0]);
  });
});
