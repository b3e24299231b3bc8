import { workspace } from '../../src/engine/math/workspace';
import { dynamicsOf } from '../../src/engine/models/model';
import { MODELS } from '../../src/engine/models/registry';
import { parseModel } from '../../src/engine/models/text';
import type { Model } from '../../src/engine/models/types';
import type { BatchExpiry } from '../../src/engine/batchPricer';
import { vixDistribution } from '../../src/engine/methods/vix';
import { createVixBatchPricer, type StrikeConvention } from '../../src/engine/vix/batchPricer';
import fits from '../reference/fits.json';
import twoFactorFits from '../reference/two-factor-fits.json';
import { moved, typical } from './fixtures';

const SHARES = [0.85, 0.95, 1.1, 1.5, 2.2];
const SIZE = 2 * (SHARES.length + 1);

/** Two expiries whose market futures lie a little above the model's. */
function expiriesOf(model: Model): BatchExpiry[] {
  return [0.04, 0.3].map((t) => {
    const forward = 1.03 * vixDistribution(model, t).future;
    return { t, forward, strikes: Float64Array.from(SHARES, (share) => share * forward) };
  });
}

/** What a surface should write, from the slices that cells use. */
function exactValues(model: Model, expiries: BatchExpiry[], convention: StrikeConvention): number[] {
  const options = expiries.flatMap(({ t, forward }) => {
    const slice = vixDistribution(model, t);
    const unit = convention === 'relative' ? slice.future : forward;
    return SHARES.map((share) => slice[share < 1 ? 'put' : 'call'](share * unit) / unit);
  });
  return [...options, ...expiries.map(({ t, forward }) => vixDistribution(model, t).future / forward)];
}

function valuesFrom(write: (out: Float64Array) => void): number[] {
  const out = new Float64Array(SIZE);
  write(out);
  return Array.from(out);
}

const largestGap = (left: number[], right: number[]) => Math.max(...left.map((value, i) => Math.abs(value - right[i])));

const MODEL_CASES: [string, Model][] = [
  ...MODELS.map(({ name }): [string, Model] => [name, typical(name)]),
  ['GENERAL with jumps in v', typical('GENERAL', { lambdaV: 2, jumpV: 0.5 })],
];
const FIT_CASES = [...fits, ...twoFactorFits].map(({ day, name, model }): [string, Model] => [
  `the ${name} fit to ${day}`,
  parseModel(model),
]);

test.each([...MODEL_CASES, ...FIT_CASES])('both resolutions agree with the slices of %s', (_, model) => {
  const expiries = expiriesOf(model);
  for (const convention of ['absolute', 'relative'] as const) {
    const exact = exactValues(model, expiries, convention);
    const [coarse, fine] = (['coarse', 'fine'] as const).map((resolution) =>
      valuesFrom((out) => createVixBatchPricer(expiries, resolution, convention).price(dynamicsOf(model), out)),
    );
    expect(largestGap(coarse, exact)).toBeLessThan(5e-4);
    expect(largestGap(fine, exact)).toBeLessThan(3e-5);
  }
});

describe.each(MODEL_CASES)('%s', (_, bare) => {
  const shiftOf = (value: number) => [
    { days: 60, value: 0.004 },
    { days: 200, value },
  ];
  const model = { ...bare, shift: shiftOf(0.01) };
  const expiries = expiriesOf(model);
  const movers: [string, (share: number) => Model][] = [
    ['the shift', (share) => ({ ...model, shift: shiftOf(0.01 * (1 + share)) })],
    ...['u0', 'thetaU', 'kappaU', 'eta', 'Y', 'sigmaU', 'sigmaV', 'v0', 'G_2', 'u0_2']
      .filter((name) => name in model.parameters)
      .map((name): [string, (share: number) => Model] => [name, (share) => moved(model, name, share)]),
  ];

  const dynamics = dynamicsOf(model);
  const changeOf = (pricer: ReturnType<typeof createVixBatchPricer>, nearby: Model) =>
    valuesFrom((change) => pricer.priceAndJacobian(dynamics, [dynamicsOf(nearby)], change.slice(), [change]));

  test.each(movers)('the column for %s is the derivative', (name, move) => {
    // Each convention takes half of the directions.
    const convention = movers.findIndex(([each]) => each === name) % 2 ? 'relative' : 'absolute';
    const [down, up] = [-1e-3, 1e-3].map((share) => exactValues(move(share), expiries, convention));
    const exact = up.map((value, i) => (value - down[i]) / 2e-3);
    const size = Math.max(...exact.map(Math.abs));
    for (const [resolution, error] of [
      ['coarse', 0.1],
      ['fine', 0.01],
    ] as const) {
      const surface = createVixBatchPricer(expiries, resolution, convention);
      const [short, long] = [1e-6, 1e-5].map((step) => changeOf(surface, move(step)).map((change) => change / step));
      // Any noise, or any offset from the base, would tell the two steps apart.
      expect(largestGap(short, long)).toBeLessThan(1e-3 * size);
      expect(largestGap(short, exact)).toBeLessThan(error * size);
    }
  });

  test('a column is the same among all the others as alone', () => {
    const pricer = createVixBatchPricer(expiries, 'coarse', 'absolute');
    const columns = movers.map(() => new Float64Array(SIZE));
    const nearby = movers.map(([, move]) => dynamicsOf(move(1e-6)));
    pricer.priceAndJacobian(dynamics, nearby, new Float64Array(SIZE), columns);
    expect(columns.map((column) => Array.from(column))).toEqual(movers.map(([, move]) => changeOf(pricer, move(1e-6))));
  });

  test('prices and columns are the same to the bit whatever came before', () => {
    const [fresh, used] = [0, 1].map(() => createVixBatchPricer(expiries, 'coarse', 'absolute'));
    valuesFrom((out) => used.price(dynamicsOf(moved(model, 'kappaU', 0.3)), out));
    const [freshBase, usedBase] = [fresh, used].map((each) => valuesFrom((out) => each.price(dynamicsOf(model), out)));
    expect(usedBase).toEqual(freshBase);
    for (const [, move] of movers) changeOf(used, move(3e-6));
    for (const [, move] of movers.slice(0, 2)) {
      const left = changeOf(fresh, move(1e-6));
      workspace().makeRoom(0);
      expect(changeOf(used, move(1e-6))).toEqual(left);
    }
  });
});

// The nodes held at C = 0 stop short of the largest jumps, so that column is only near the derivative.
test.each([
  ['eta', 0.01],
  ['C', 0.05],
])('where jumps in u begin, the column for %s is the derivative to %f', (name, error) => {
  const at = (value: number) => typical('GENERAL', { [name]: value });
  const expiries = expiriesOf(at(0));
  const [base, up] = [0, 1e-4].map((value) => exactValues(at(value), expiries, 'absolute'));
  const pricer = createVixBatchPricer(expiries, 'fine', 'absolute');
  const change = valuesFrom((out) =>
    pricer.priceAndJacobian(dynamicsOf(at(0)), [dynamicsOf(at(1e-6))], out.slice(), [out]),
  );
  const exact = up.map((value, i) => (value - base[i]) / 1e-4);
  expect(
    largestGap(
      change.map((value) => value / 1e-6),
      exact,
    ),
  ).toBeLessThan(error * Math.max(0.1, ...exact.map(Math.abs)));
});
