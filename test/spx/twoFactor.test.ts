import { parseModel, SpxRisk } from '../../src';
import { callFunction } from '../../src/functions';
import fits from '../reference/two-factor-fits.json';

const STRIKES = [[70], [95], [100], [110]];
const TIMES = [[0.01, 0.25, 2]];

const valuesOf = (name: string, args: any[]) => (callFunction(name, args) as number[][]).flat();

function expectAlike(left: number[], right: number[], allowed: number): void {
  expect([...left, ...right].every(Number.isFinite)).toBe(true);
  expect(Math.max(...left.map((value, i) => Math.abs(value - right[i])))).toBeLessThan(allowed);
}

describe.each([
  'kappaU=3 sigmaU=0.5 rho=-0.7 sigmaL=0.7 eta=1.5 C=2 G=6 M=30 Y=0.8',
  'kappaU=12 sigmaU=2 rho=-0.95 sigmaL=0.3 eta=6 C=300 G=15 M=90 Y=-0.6',
  'kappaU=1 sigmaU=0.8 rho=-0.5 sigmaL=1 eta=0 C=0 G=1 M=2 Y=1',
])('two factors that share %s', (shared) => {
  const two = `TWO_FACTOR ${shared} thetaU=0.03 u0=0.005 ${shared.replaceAll('=', '_2=')} thetaU_2=0.01 u0_2=0.02 shift30d=0.002`;
  const one = `GENERAL ${shared} thetaU=0.04 u0=0.025 kappaV=0 thetaV=1 sigmaV=0 v0=1 shift30d=0.002`;

  test.each([
    ['PRICE_CALL', 2e-8],
    ['IMPLIED_VOL', 1e-6],
    ['DENSITY', 1e-8],
  ])('are one GENERAL on a still clock, in %s', (name, allowed) => {
    const [left, right] = [two, one].map((model) => valuesOf(name, [model, 100, STRIKES, TIMES]));
    expectAlike(left, right, allowed);
  });

  test("each have that model's sensitivity to u0, and together its sensitivity to kappaU", () => {
    const to = (model: string, name: string) =>
      [70, 100, 110].map((strike) =>
        new SpxRisk(parseModel(model), { spot: 100, t: 0.25 }, 'C', strike).sensitivity(name),
      );
    expectAlike(to(two, 'u0_2'), to(one, 'u0'), 1e-4);
    const second = to(two, 'kappaU_2');
    expectAlike(
      to(two, 'kappaU').map((first, i) => first + second[i]),
      to(one, 'kappaU'),
      1e-6,
    );
  });
});

test.each(fits.map(({ day, model }) => [day, model]))('the cosine method agrees on the fit to %s', (_, model) => {
  const [byDefault, byCosines] = ['', 'method=cos'].map((options) =>
    valuesOf('PRICE_CALL', [model, 100, STRIKES, 0.25, 0, 0, options]),
  );
  expectAlike(byDefault, byCosines, 1e-5);
});
