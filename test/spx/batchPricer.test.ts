import type { Resolution } from '../../src/engine/batchPricer';
import { createModel, dynamicsOf } from '../../src/engine/models/model';
import { MODELS } from '../../src/engine/models/registry';
import { parseModel } from '../../src/engine/models/text';
import type { Model } from '../../src/engine/models/types';
import { createSpxBatchPricer } from '../../src/engine/spx/batchPricer';
import { fourierSlice } from '../../src/engine/spx/fourier';
import { DIFFERENTIABLE_PRECISION } from '../../src/engine/spx/precision';
import twoFactorFits from '../reference/two-factor-fits.json';

const STRIKES = Float64Array.of(70, 95, 100, 108);
const EXPIRIES = [0.02, 0.6, 3].map((t) => ({ t, forward: 100, strikes: STRIKES }));
const COUNT = EXPIRIES.length * STRIKES.length;
const SHIFT = [20, 400].map((days) => ({ days, value: 0.004 }));

const GENERAL = 'GENERAL kappaU=4 thetaU=0.05 sigmaU=0.5 rho=-0.7 sigmaL=0.7 eta=2 C=0.4 G=3 M=30 u0=0.03';
const CLOCK = 'kappaV=3 thetaV=1 sigmaV=1.5 v0=0.8';
const CASES: [string, Model][] = [
  ...MODELS.map(({ name, typical }): [string, Model] => [name, createModel(name, typical, SHIFT)]),
  ['a fitted TWO_FACTOR', parseModel(twoFactorFits[1].model)],
  ['GENERAL at Y = 1', parseModel(`${GENERAL} Y=1 ${CLOCK}`)],
  ['GENERAL at Y = 0, with jumps in v', parseModel(`${GENERAL} Y=0 ${CLOCK} lambdaV=2 jumpV=0.3`)],
  ['an all but linear equation', parseModel(`${GENERAL} Y=1.3 ${CLOCK}`.replace(/(sigmaU|eta)=\S+/g, '$1=0.001'))],
  ['a stiff equation', parseModel(`${GENERAL} Y=1.6 ${CLOCK}`.replace('kappaU=4', 'kappaU=90'))],
];

function cellPrices(model: Model): number[] {
  const dynamics = dynamicsOf(model);
  return EXPIRIES.flatMap(({ t }) => {
    const slice = fourierSlice(dynamics, t, DIFFERENTIABLE_PRECISION);
    return [...STRIKES].map((strike) => slice.outOfTheMoney(Math.log(strike / 100)));
  });
}

/** The model with a parameter, or the whole shift, moved by this much. */
function moved({ name, parameters, shift }: Model, parameter: string, by: number): Model {
  if (parameter !== 'shift')
    return createModel(name, { ...parameters, [parameter]: parameters[parameter] + by }, shift);
  return createModel(
    name,
    parameters,
    shift.map(({ days, value }) => ({ days, value: value && value + by })),
  );
}

function changesOf(model: Model, nearby: Model[], resolution: Resolution): Float64Array[] {
  const changes = nearby.map(() => new Float64Array(COUNT));
  const directions = nearby.map((other) => dynamicsOf(other));
  createSpxBatchPricer(EXPIRIES, resolution).priceAndJacobian(
    dynamicsOf(model),
    directions,
    new Float64Array(COUNT),
    changes,
  );
  return changes;
}

const largestGap = (left: ArrayLike<number>, right: number[]) =>
  Math.max(...right.map((x, i) => Math.abs(x - left[i])));

describe.each(CASES)('%s', (_, model) => {
  test.each([
    ['coarse', 2e-7],
    ['fine', 1e-9],
  ] as const)('is priced within its error at %s resolution', (resolution, allowed) => {
    const prices = new Float64Array(COUNT);
    createSpxBatchPricer(EXPIRIES, resolution).price(dynamicsOf(model), prices);
    expect(largestGap(prices, cellPrices(model))).toBeLessThan(allowed);
  });

  test("has the Jacobian that central differences of the cells' prices give", () => {
    const names = Object.keys(model.parameters).filter((name) => model.parameters[name] !== 0 || name === 'Y');
    if (model.shift.length > 0) names.push('shift');
    const scales = names.map((name) => (name === 'shift' ? 0.001 : Math.abs(model.parameters[name]) || 1));
    const nearby = names.map((name, d) => moved(model, name, 1e-7 * scales[d]));
    const [coarse, fine] = (['coarse', 'fine'] as const).map((resolution) => changesOf(model, nearby, resolution));
    names.forEach((name, d) => {
      const [down, up] = [-1e-4, 1e-4].map((share) => cellPrices(moved(model, name, share * scales[d])));
      const exact = up.map((price, i) => (price - down[i]) / 2e-4);
      const size = Math.max(...exact.map(Math.abs));
      const errorOf = (changes: Float64Array[]) =>
        largestGap(
          changes[d].map((change) => change / 1e-7),
          exact,
        );
      expect([name, errorOf(coarse) < 1e-3 * size + 1e-6, errorOf(fine) < 1e-5 * size + 2e-8]).toEqual([
        name,
        true,
        true,
      ]);
    });
  });
});

test.each(['eta', 'C', 'sigmaV'])('a step of %s away from 0 has its one-sided derivative', (name) => {
  const model = parseModel(`${GENERAL} Y=1.3 ${CLOCK}`.replace(new RegExp(` ${name}=\\S+`), ` ${name}=0`));
  const [base, near, far] = [0, 1e-4, 2e-4].map((by) => cellPrices(moved(model, name, by)));
  const exact = base.map((price, i) => (4 * near[i] - far[i] - 3 * price) / 2e-4);
  const [change] = changesOf(model, [moved(model, name, 1e-6)], 'fine');
  expect(
    largestGap(
      change.map((each) => each / 1e-6),
      exact,
    ),
  ).toBeLessThan(2e-6);
});

test('any number of directions give the same columns, and no step gives no change', () => {
  const model = CASES[0][1];
  const nearby = Array.from({ length: 40 }, (_, d) => moved(model, 'sigmaU', 1e-8 * d));
  const changes = changesOf(model, nearby, 'coarse');
  expect(changes[0]).toEqual(new Float64Array(COUNT));
  expect(changes[39]).toEqual(changesOf(model, [nearby[39]], 'coarse')[0]);
});
