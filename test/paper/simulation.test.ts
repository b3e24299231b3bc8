import { AccuracyError } from '../../src/engine/errors';
import { dynamicsOf } from '../../src/engine/models/model';
import { formatModel, parseModel } from '../../src/engine/models/text';
import { exactVixSlice } from '../../src/engine/paper/exact';
import { simulatedSlice } from '../../src/engine/simulation/slice';
import { simulatedVixSlice } from '../../src/engine/simulation/vix';
import { callFunction } from '../../src/functions';
import { GAPS, largest } from './comparison';
import { ORDINARY_MODELS } from './referenceModels';

const HESTON = 'HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03';
const CLOCK = 'kappaV=4 thetaV=0.9 sigmaV=0.7 v0=1.2';
const general = (jumps: string) =>
  `GENERAL kappaU=5 thetaU=0.06 sigmaU=0.7 rho=-0.6 sigmaL=0.8 eta=2 G=4 M=20 u0=0.04 ${CLOCK} ${jumps}`;
const CLOCK_JUMPS = general('C=1 Y=0.7 lambdaV=1.5 jumpV=0.6');
const dynamics = (text: string) => dynamicsOf(parseModel(text));

/** Every model, and then Feller broken in each clock, a floor under u, a certain u, and Y at its edges. */
const MODELS = [
  ...ORDINARY_MODELS.map(formatModel),
  'HESTON kappaU=1 thetaU=0.04 sigmaU=3 rho=-0.7 u0=0.04',
  'COMPOSITE_HESTON kappaU=10 thetaU=0.16 sigmaU=2 rho=-0.7 u0=0.05 kappaV=2.7 thetaV=1.1 sigmaV=10 v0=1.2',
  'JH kappaU=8 thetaU=0.05 eta=1.5 C=1.5 G=4 M=20 Y=0.5 u0=0.1',
  'THREE_HALVES kappaU=22.84 thetaU=0.218 sigmaU=0 rho=0 u0=0.06',
  general('C=100 Y=-1'),
  general('C=0.3 Y=1'),
];

describe.each(MODELS.map((text, seed) => [text, seed] as const))('%s', (text, seed) => {
  const model = parseModel(text);
  const t = seed % 2 === 0 ? 0.25 : 0.04;

  test('simulated SPX options lie within four standard errors of the transform', () => {
    expect(largest(GAPS.spxSimulation(model, t, { paths: 20_000, seed }))).toBeLessThan(4);
  });

  test('simulated VIX options lie within four standard errors of the quadrature', () => {
    expect(largest(GAPS.vixSimulation(model, t, { paths: 10_000, seed }))).toBeLessThan(4);
  });

  if (!model.parameters.lambdaV) {
    test('exactly simulated VIX options do too', () => {
      expect(largest(GAPS.exact(model, t, { paths: 50_000, seed }))).toBeLessThan(4);
    });
  }
});

test('a put near the floor of VIX, which the smallest falls decide, holds at 200,000 paths', () => {
  const model = ORDINARY_MODELS.find(({ name }) => name === 'JH')!;
  expect(largest(GAPS.vixSimulation(model, 0.4, { paths: 200_000 }))).toBeLessThan(4);
});

test.each([
  ['spxSimulation', 4],
  ['exact', 3],
] as const)('the standard error of %s is the spread over seeds', (method, atTheMoney) => {
  const model = parseModel(HESTON);
  const gaps = Array.from({ length: 100 }, (_, seed) => GAPS[method](model, 0.25, { paths: 1000, seed })[atTheMoney]);
  expect(Math.abs(Math.hypot(...gaps) / 10 - 1)).toBeLessThan(0.25);
});

test('a price depends on its seed, and not on the strikes beside it', () => {
  const price = (strike: number | number[][], seed: number) =>
    callFunction('PRICE_CALL', [HESTON, 100, strike, 0.5, 0, 0, `method=simulation paths=1000 seed=${seed}`]);
  const slice = simulatedSlice(dynamics(HESTON), 0.5, { paths: 1000, seed: 7 });
  expect((price([[80, 100, 120]], 7) as number[][])[0][1]).toBe(100 * slice.outOfTheMoney(0));
  expect(price(100, 8)).not.toBe(price(100, 7));
});

test('calls and puts keep parity', () => {
  const spx = simulatedSlice(dynamics(CLOCK_JUMPS), 0.5, { paths: 1000 });
  expect(spx.outOfTheMoney(-1e-12)).toBeCloseTo(spx.outOfTheMoney(0), 11);
  const vix = simulatedVixSlice(dynamics(CLOCK_JUMPS), 0.5, { paths: 1000 });
  expect(vix.outOfTheMoney(-1e-12)).toBeCloseTo(vix.outOfTheMoney(0), 11);
});

test('exact simulation names the methods that apply where v jumps', () => {
  expect(() => exactVixSlice(dynamics(CLOCK_JUMPS), 0.2)).toThrow('quadrature or simulation');
});

test.each([{ paths: 1e9 }, { paths: 10 }, { steps: 0 }, { steps: 1e7 }, { seed: 0.5 }, { paths: 1e6, steps: 1e5 }])(
  'a simulation refuses %j by name',
  (settings) => {
    expect(() => simulatedSlice(dynamics(HESTON), 0.5, settings)).toThrow(`${Object.keys(settings)[0]} is`);
  },
);

test.each([
  'HESTON kappaU=2 thetaU=0.04 sigmaU=3 rho=1 u0=0.03',
  'JH kappaU=8 thetaU=0.05 eta=1.5 C=1.5 G=4 M=1.01 Y=0.5 u0=0.1',
  'JH kappaU=-20 thetaU=-0.05 eta=1.5 C=1.5 G=4 M=20 Y=0.5 u0=0.1',
])('no price is given where a sample cannot hold the law: %s', (text) => {
  expect(() => simulatedSlice(dynamics(text), 5, { paths: 1000 })).toThrow(AccuracyError);
});
