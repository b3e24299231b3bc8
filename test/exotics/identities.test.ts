import { formatModel } from '../../src/engine/models/text';
import { ORDINARY_MODELS } from '../paper/referenceModels';
import { call, exotic, expectNear, HESTON, identities } from './support';

const named = (name: string) => formatModel(ORDINARY_MODELS.findLast((model) => model.name === name)!);
const TWO_FACTOR = `${call('MODEL', call('PARAMS', 'TWO_FACTOR'))} shift30d=0.01 shift90d=0.002`;
const MODELS = [
  ...[...new Set(ORDINARY_MODELS.map(({ name }) => name))].map(named),
  TWO_FACTOR,
  `${named('GENERAL')} rhoV=-0.5`,
];
const TERMS = 'spot=100 t=0.25 rate=0.04 dividend=0.01';

describe.each(MODELS)('%s', (model) => {
  test('products that reduce to listed options have their prices', () => {
    const listed = (name: string, strike: number) => {
      const options = model.includes('rhoV=-') ? 'se=true paths=5000' : null;
      const [value, error = 0] = [call(name, model, 100, strike, 0.25, 0.04, 0.01, options)].flat(2);
      return { value, error };
    };
    for (const [price, expected] of identities(model, TERMS, 100, listed, 'paths=1000'))
      expectNear(price, expected, 1e-6);
  });

  test('a variance call struck at 0 is the discounted swap, also from daily returns, which no control variate fixes', () => {
    const swap = Math.exp(-0.01) * call('VARIANCE_SWAP', model, 0.25);
    expectNear(exotic(model, 'variance', `${TERMS} type=C strike=0 monitor=continuous`), swap, 1e-9);
    expectNear(exotic(model, 'variance', `${TERMS} type=C strike=0`), swap, swap / 252);
  });

  test('halving the step moves no price by more than its errors', () => {
    for (const [product, terms] of [
      ['touch', 'barrier=104'],
      ['cliquet', 'fixings=3 localCap=0.02 globalFloor=-0.05'],
    ]) {
      const [[, value, error], , , , [, steps]] = call(
        'PRICE_EXOTIC',
        model,
        product,
        `${TERMS} ${terms}`,
        'paths=1000 se=true details=true',
      );
      expectNear(exotic(model, product, `${TERMS} ${terms}`, `paths=1000 seed=2 steps=${2 * steps}`), { value, error });
    }
  });
});

describe.each([`${HESTON} shift60d=0.02`, named('JH'), TWO_FACTOR])('by transform and by simulation: %s', (model) => {
  test.each([
    ['forward_start', 'type=C start=0.1 moneyness=1.02'],
    ['forward_start', 'type=P start=0.2 moneyness=0.97'],
    ['asian', 'type=P strike=99 fixings=0.05,0.1,0.2 average=geometric'],
    ['cliquet', 'fixings=3 localFloor=-0.03 localCap=0.02'],
  ])('%s %s', (product, terms) => {
    const known = exotic(model, product, `${TERMS} ${terms}`, 'method=transform');
    expect(known.error).toBe(0);
    expectNear(exotic(model, product, `${TERMS} ${terms}`, 'method=simulation paths=4000'), known);
  });
});

test.each(['type=C strike=0.05', 'type=P strike=0.04'])(
  'a continuous variance option has a transform where nothing jumps: %s',
  (terms) => {
    const price = (options: string) =>
      exotic(`${HESTON} shift60d=0.02`, 'variance', `${TERMS} ${terms} monitor=continuous`, options);
    expect(price('').error).toBe(0);
    expectNear(price('method=simulation paths=20000'), price(''));
  },
);

test('a variance call has an honest error where rare crashes carry much of the swap', () => {
  const model = 'JH kappaU=3.04 thetaU=0.086 eta=1.19 C=0.306 G=0.41 M=13.5 Y=1.59 u0=0.04';
  const runs = Array.from({ length: 12 }, (_, seed) =>
    exotic(model, 'variance', 'spot=100 t=0.05 type=C strike=0.05', `paths=1000 seed=${seed}`),
  );
  const mean = runs.reduce((sum, { value }) => sum + value, 0) / runs.length;
  for (const run of runs) expectNear(run, mean);
});

test('a hybrid above a level and one under it add up to the option', () => {
  const [above, below] = ['vixAbove', 'vixBelow'].map((side) =>
    exotic(HESTON, 'hybrid', `${TERMS} type=P strike=98 ${side}=22`),
  );
  expect(above.value + below.value).toBeCloseTo(call('PRICE_PUT', HESTON, 100, 98, 0.25, 0.04, 0.01), 6);
  expect(above.value).toBeGreaterThan(2 * below.value);
});

describe('CONDITIONAL', () => {
  test.each([HESTON, named('COMPOSITE_HESTON')])("averages to the future over the index's density: %s", (model) => {
    const moves = Array.from({ length: 61 }, (_, i) => -0.2 + 0.005 * i);
    const [header, ...rows] = call('CONDITIONAL', model, [moves], 0.05, 'paths=20000');
    expect(header).toEqual(['spotMove', 'mean', 'p10', 'p50', 'p90']);
    const known = rows.filter((row: unknown[]) => typeof row[1] === 'number');
    const densities = known.map(([move]: number[]) => call('DENSITY', model, 1, 1 + move, 0.05));
    const total = (of: (i: number) => number) =>
      densities.reduce((sum: number, density: number, i: number) => sum + density * of(i), 0);
    expect(total((i) => known[i][1]) / total(() => 1) / call('VIX_FUTURE', model, 0.05)).toBeCloseTo(1, 2);
    for (const [, , low, median, high] of known) expect(low < median && median < high).toBe(true);
  });

  test.each([HESTON, named('JH')])('meets the paths of SIMULATE that end near a return: %s', (model) => {
    const ends: number[][] = call('SIMULATE', model, 1, 0.1, 'paths=40000 steps=1 seed=3 rate=0.2').filter(
      (row: number[]) => row[1] === 0.1,
    );
    const near = ends.filter((row) => Math.abs(row[2] - 0.96) < 0.004).map((row) => row[3]);
    const [, [, , ...quantiles]] = call('CONDITIONAL', model, -0.04, 0.1, 'paths=20000 rate=0.2');
    [0.1, 0.5, 0.9].forEach((chance, i) => {
      const share = near.filter((level) => level < quantiles[i]).length / near.length;
      expectNear({ value: share, error: Math.sqrt((2 * chance * (1 - chance)) / near.length) }, chance);
    });
  });

  test('gives an error in the row of a return that no path comes near, or that is a percentage', () => {
    const [, far, percent, blank] = call('CONDITIONAL', HESTON, [[0.9], [-10], ['']], 0.05, 'paths=2000 se=true');
    expect([far[1].error, percent[1].message, blank]).toEqual([
      '#N/A',
      expect.stringContaining('percentage'),
      Array(6).fill(''),
    ]);
  });
});
