import { AccuracyError } from '../../src/engine/errors';
import { blackPrice, blackTotalVol } from '../../src/engine/math/black';
import { dynamicsOf } from '../../src/engine/models/model';
import { VIX_WINDOW } from '../../src/engine/processes/moments';
import { innerProcess } from '../../src/engine/processes/process';
import { MODELS } from '../../src/engine/models/registry';
import { parseModel } from '../../src/engine/models/text';
import type { Model, Parameters } from '../../src/engine/models/types';
import type { ThreeHalvesInner } from '../../src/engine/processes/types';
import { clockDistribution } from '../../src/engine/processes/timeChange/distribution';
import { VixQuadrature } from '../../src/engine/vix/quadrature';
import { PRECISE } from '../../src/engine/processes/resolution';
import { refinedDistribution } from '../../src/engine/vix/refinement';
import { modelVixLevel, vixSquaredOfState } from '../../src/engine/vix/level';
import { VixPricer } from '../../src/engine/pricing/vix';
import { vixDistribution } from '../../src/engine/methods/vix';
import { ThreeHalvesMean } from '../../src/engine/processes/threeHalves/mean';
import fits from '../reference/fits.json';
import { boxCase } from '../support/boxModels';
import { moved, typical } from './fixtures';
import { faultsOf, strikesOf } from './properties';

const NAMES = MODELS.map(({ name }) => name);
const JUMPS = { lambdaV: 2, jumpV: 0.5 };

function pricesOf(model: Model, t: number): number[] {
  const slice = vixDistribution(model, t);
  return [slice.future, ...[0.8, 1, 1.5].map((share) => slice.call(share * slice.future))];
}

function largestGap(left: number[], right: number[]): number {
  return Math.max(...left.map((value, i) => Math.abs(value - right[i])));
}

describe('no arbitrage, and the closed-form mean of VIX²', () => {
  // The last seeds are hard: 3/2 variance that grows fast, and a narrow u on a clock whose activity rate gathers at 0.
  const seeds = [...Array(105).keys(), 138, 208, 293, 321, 334, 614, 635, 2099, 7507, 8363, 9350];

  test.each(seeds)('at seed %i of the calibration box', (seed) => {
    const { model, t } = boxCase(seed);
    expect(faultsOf(model, t, vixDistribution(model, t))).toEqual([]);
  });

  test.each(fits.map(({ day, name, model }) => [name, day, model]))('at the %s fit to %s', (_, __, text) => {
    const model = parseModel(text);
    for (const t of [0.02, 0.4]) expect(faultsOf(model, t, vixDistribution(model, t))).toEqual([]);
  });

  test.each<[string, Parameters, number]>([
    ['HESTON', { kappaU: -3, thetaU: -0.05 }, 0.25],
    ['HESTON', { kappaU: 0 }, 1],
    ['JH', { Y: 0.05 }, 0.05],
    ['COMPOSITE_HESTON', { kappaV: 0, sigmaV: 6 }, 5],
    ['COMPOSITE_JH', { kappaV: -3, thetaV: -0.5 }, 0.25],
    ['COMPOSITE_THREE_HALVES', { thetaV: 0 }, 0.5],
    ['GENERAL', { sigmaU: 0, Y: -1 }, 0.25],
    ['GENERAL', { ...JUMPS, sigmaV: 0 }, 0.25],
    ['GENERAL', { ...JUMPS, sigmaV: 5 }, 0.25],
  ])('for %s with %j', (name, changes, t) => {
    const model = typical(name, changes);
    expect(faultsOf(model, t, vixDistribution(model, t))).toEqual([]);
  });
});

describe('against a far finer lattice', () => {
  const finer = { ...PRECISE, depth: 24, tail: 1e-12, step: 0.05, diagonalStep: 0.12, lineStep: 0.3, timeError: 2e-8 };

  // Narrow distributions of both u and v, at futures from 29 to 1,552: the tolerance is in points, whatever the level.
  test.each([3163, 4142, 5053, 6480, 6495, 6709, 9350])('at seed %i of the calibration box', (seed) => {
    const { model, t } = boxCase(seed);
    const [slice, exact] = [
      vixDistribution(model, t),
      refinedDistribution(new VixQuadrature(dynamicsOf(model), finer), t, Infinity, 8),
    ];
    const strikes = strikesOf(slice);
    const [found, wanted] = [slice, exact].map((distribution) => strikes.map((strike) => distribution.call(strike)));
    expect(largestGap(found, wanted)).toBeLessThan(1e-4);
  });
});

// On a clock that has all but stopped, the whole of VIX comes from the rare month in which it runs and u explodes.
test.each([614, 1664, 2140])(
  '3/2 VIX at v = 0 is a plain sum over the distribution of business time, at seed %i',
  (seed) => {
    const dynamics = dynamicsOf({ ...boxCase(seed).model, shift: [] });
    const inner = dynamics.inner as ThreeHalvesInner;
    const mean = new ThreeHalvesMean(inner);
    const distribution = clockDistribution({ ...dynamics.outer!, v0: 0 }, VIX_WINDOW, 1e-13);
    const { nodes, weights } = distribution.rule(distribution.gridLevel + 4);
    for (const u of [inner.u0, 10 * inner.u0, inner.thetaU]) {
      const sum = nodes.reduce((total, s, i) => total + weights[i] * mean.at(Math.log(u) + mean.logReach(s)), 0);
      const level = 100 * Math.sqrt(vixSquaredOfState(dynamics, 0)(u, 0));
      expect(Math.abs(level - 100 * Math.sqrt(sum / VIX_WINDOW))).toBeLessThan(3e-4);
    }
  },
);

describe('a zero gives the limit', () => {
  const cases = MODELS.flatMap(({ name, typical: parameters }) =>
    ['sigmaU', 'sigmaV', 'eta', 'kappaU', 'kappaV', 'u0', 'v0']
      .filter((parameter) => parameter in parameters && !(parameter === 'u0' && name.endsWith('HALVES')))
      .map((parameter) => [name, parameter]),
  );

  test.each([...cases, ['GENERAL', 'C']])('of %s in %s', (name, parameter) => {
    // Where an inflow vanishes VIX rises as its root, so the step is tiny.
    const [atZero, nearZero] = [0, 1e-13].map((value) => pricesOf(typical(name, { [parameter]: value }), 0.2));
    expect(largestGap(atZero, nearZero)).toBeLessThan(1e-4);
  });

  test.each(['sigmaV', 'lambdaV', 'jumpV'])('of a jumping clock in %s, through the general method', (parameter) => {
    const [atZero, nearZero] = [0, 1e-6].map((value) => typical('GENERAL', { ...JUMPS, [parameter]: value }));
    expect(largestGap(pricesOf(atZero, 0.2), pricesOf(nearZero, 0.2))).toBeLessThan(1e-4);
  });

  test.each(NAMES)('of %s in t', (name) => {
    const model = typical(name);
    const level = modelVixLevel(model);
    expect(vixDistribution(model, 0).call(15)).toBe(level - 15);
    expect(vixDistribution(model, 1e-9).future).toBeCloseTo(level, 4);
  });

  test('a 3/2 variance at 0 stays there, and VIX is the shift alone', () => {
    const model = { ...typical('COMPOSITE_THREE_HALVES', { u0: 0 }), shift: [{ days: 30, value: 0.04 }] };
    expect(pricesOf(model, 0.2)).toEqual([20, 4, 0, 0].map((value) => expect.closeTo(value, 10)));
  });
});

test.each(['HESTON', 'JH', 'THREE_HALVES'])(
  '%s on a still clock at double the activity rate is itself at double speed',
  (name) => {
    const still = typical(`COMPOSITE_${name}`, { ...typical(name).parameters, kappaV: 1, thetaV: 2, sigmaV: 0, v0: 2 });
    const { kappaU, thetaU, sigmaU, eta, u0 } = still.parameters;
    // 2·u(2t) obeys the same equation with these parameters.
    const own: Record<string, Parameters> = {
      HESTON: { kappaU: 2 * kappaU, sigmaU: 2 * sigmaU },
      JH: { kappaU: 2 * kappaU, eta: 2 * eta },
      THREE_HALVES: {},
    };
    const doubled = typical(name, { thetaU: 2 * thetaU, u0: 2 * u0, ...own[name] });
    expect(largestGap(pricesOf(still, 0.2), pricesOf(doubled, 0.2))).toBeLessThan(3e-5);
  },
);

describe.each(NAMES)('%s', (name) => {
  const model = typical(name);

  test('a price is the same to the bit whatever was priced before', () => {
    const other = typical(name);
    for (const t of [2, 0.004, 0.11]) vixDistribution(other, t).call(31);
    expect(pricesOf(other, 0.1)).toEqual(pricesOf(model, 0.1));
  });

  test('the digital and the density are the slope and the curvature of the call', () => {
    const slice = vixDistribution(model, 0.15);
    const step = 0.03;
    for (const strike of [1, 1.3].map((share) => share * slice.future)) {
      const [below, at, above] = [-step, 0, step].map((move) => slice.call(strike + move));
      expect((below - above) / (2 * step) / slice.above(strike)).toBeCloseTo(1, 4);
      expect(Math.abs((below - 2 * at + above) / step ** 2 / slice.density(strike) - 1)).toBeLessThan(2e-4);
    }
  });

  test('a slope in a parameter does not depend on the step', () => {
    for (const parameter of ['u0', 'kappaU', 'sigmaV'].filter((each) => each in model.parameters)) {
      const [short, long] = [1e-5, 1e-3].map((step) => {
        const [down, up] = [-step, step].map((share) => vixDistribution(moved(model, parameter, share), 0.15).call(30));
        return (up - down) / step;
      });
      expect(short / long).toBeCloseTo(1, 4);
    }
  });

  test("VIX in today's state is VIX today", () => {
    const shifted = { ...model, shift: [10, 60].map((days) => ({ days, value: days / 2000 })) };
    const { factors, weights } = innerProcess(dynamicsOf(model).inner);
    const [u, v] = [factors.reduce((sum, { u0 }, i) => sum + weights[i] * u0, 0), model.parameters.v0 ?? 1];
    expect(100 * Math.sqrt(vixSquaredOfState(dynamicsOf(shifted), 0)(u, v))).toBeCloseTo(modelVixLevel(shifted), 5);
    expect(modelVixLevel(shifted) ** 2 - modelVixLevel(model) ** 2).toBeCloseTo(
      (1e4 * (10 * 0.005 + 20 * 0.03)) / 30,
      8,
    );
  });
});

describe('implied vol', () => {
  const slice = vixDistribution(typical('HESTON'), VIX_WINDOW);

  test('reprices the option on the scaled distribution', () => {
    const scale = 22 / slice.future;
    const totalVol =
      new VixPricer(typical('HESTON'), { t: VIX_WINDOW, future: 22 }).impliedVol(30) * Math.sqrt(VIX_WINDOW);
    expect(blackPrice('C', 22, 30, totalVol)).toBeCloseTo(scale * slice.call(30 / scale), 11);
  });

  test.each([
    ['under the floor of VIX', 10],
    ['far in the tail', 150],
  ])('is refused %s', (_, strike) => {
    expect(() => new VixPricer(typical('HESTON'), { t: VIX_WINDOW }).impliedVol(strike)).toThrow(AccuracyError);
  });

  test('is right in a wing where the price has only its absolute accuracy', () => {
    const wide = typical('COMPOSITE_THREE_HALVES');
    const standard = vixDistribution(wide, 0.2);
    const finest = refinedDistribution(
      new VixQuadrature(dynamicsOf(wide), { ...PRECISE, step: 0.05, diagonalStep: 0.12 }),
      0.2,
    );
    const strikes = Array.from({ length: 30 }, (_, i) => 6 + i / 4).filter((strike) => standard.put(strike) > 3e-5);
    expect(standard.put(strikes[0])).toBeLessThan(3e-4);
    for (const strike of strikes) {
      const exact = blackTotalVol('P', finest.future, strike, finest.put(strike)) / Math.sqrt(0.2);
      expect(Math.abs(new VixPricer(wide, { t: 0.2 }).impliedVol(strike) / exact - 1)).toBeLessThan(1e-3);
    }
  });

  test('is refused where VIX is certain', () => {
    const certain = new VixPricer(typical('HESTON', { sigmaU: 0 }), { t: 0.1 });
    expect(() => certain.impliedVol(certain.future)).toThrow(AccuracyError);
  });
});

test('variance whose mean explodes is refused', () => {
  const model = typical('COMPOSITE_HESTON', { kappaU: -50, thetaU: -0.1, sigmaV: 10 });
  expect(() => modelVixLevel(model)).toThrow(AccuracyError);
  expect(() => vixDistribution(model, 0.1)).toThrow(AccuracyError);
});
