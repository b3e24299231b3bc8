import { coordinatesAround, nearestAllowed } from '../../src/engine/calibration/coordinates';
import { embedded } from '../../src/engine/calibration/nesting';
import {
  contractRateOf,
  createSetup,
  meetsLimits,
  type SetupRequest,
  valuesOf,
} from '../../src/engine/calibration/setup';
import { informedKnots } from '../../src/engine/calibration/shiftKnots';
import type { Constraint } from '../../src/engine/calibration/types';
import { createRandom } from '../../src/engine/math/random';
import { createModel } from '../../src/engine/models/model';
import { ofFactor } from '../../src/engine/models/parameters';
import { modelDefinition, MODELS } from '../../src/engine/models/registry';
import type { Model } from '../../src/engine/models/types';
import { spxSlice } from '../../src/engine/methods/slices';
import { vixDistribution } from '../../src/engine/methods/vix';
import { typicalModel } from './markets';

const setupOf = (request: SetupRequest) => createSetup(request, [30, 90]);

function expectSamePrices(left: Model, right: Model) {
  for (const k of [-0.2, 0.05]) {
    expect(spxSlice(left, 0.3).outOfTheMoney(k)).toBeCloseTo(spxSlice(right, 0.3).outOfTheMoney(k), 8);
  }
  expect(vixDistribution(left, 0.2).call(25)).toBeCloseTo(vixDistribution(right, 0.2).call(25), 3);
}

describe.each(MODELS.map(({ name }) => name))('the coordinates of %s', (name) => {
  const start = typicalModel(name);

  test('make thetaV and M̄ 1 without moving a price', () => {
    const normal = nearestAllowed(setupOf({ model: name, start }), start, true)!;
    expect(normal.parameters.thetaV ?? 1).toBe(1);
    const definition = modelDefinition(name);
    for (const suffix of definition.suffixes) {
      expect(contractRateOf(definition, ofFactor(normal.parameters, suffix))).toBeCloseTo(1, 12);
    }
    expectSamePrices(normal, start);
  });

  test('keep a start that meets its limits, and keep every point of the box within them', () => {
    const random = createRandom(5);
    let valid = 0;
    for (let trial = 0; trial < 60; trial++) {
      const constraints: Record<string, Constraint> = {};
      for (const [key, value] of Object.entries(start.parameters)) {
        const [min, max] = [value - 0.2 * Math.abs(value), value + 0.1 * Math.abs(value)];
        const choices = [{ fix: value }, { min }, { max }, { min, max }];
        const choice = choices[Math.floor(12 * random.uniform())];
        if (choice && value !== 0) constraints[key] = choice;
      }
      const setup = setupOf({ model: name, start, constraints, shift: trial % 2 === 0 });
      const { axes, origin, modelAt } = coordinatesAround(setup, start);
      expect(spxSlice(modelAt(origin)!, 0.3).outOfTheMoney(-0.1)).toBeCloseTo(
        spxSlice(start, 0.3).outOfTheMoney(-0.1),
        8,
      );
      for (let draw = 0; draw < 10; draw++) {
        const model = modelAt(
          Float64Array.from(axes, ({ lower, upper }) => lower + random.uniform() * (upper - lower)),
        );
        if (!model) continue;
        valid++;
        expect(meetsLimits(setup, model)).toBe(true);
        const values = valuesOf(model);
        for (const [key, { fix, min = -Infinity, max = Infinity }] of Object.entries(constraints)) {
          expect([key, values[key] >= min && values[key] <= max && values[key] === (fix ?? values[key])]).toEqual([
            key,
            true,
          ]);
        }
      }
    }
    expect(valid).toBeGreaterThan(400);
  });
});

test.each([
  ['HESTON', 'COMPOSITE_HESTON'],
  ['JH', 'COMPOSITE_JH'],
  ['THREE_HALVES', 'COMPOSITE_THREE_HALVES'],
  ['HESTON', 'GENERAL'],
  ['COMPOSITE_HESTON', 'GENERAL'],
  ['JH', 'GENERAL'],
  ['COMPOSITE_JH', 'GENERAL'],
])('%s written as a shifted %s has the same prices', (nested, model) => {
  const rich = embedded(setupOf({ model, shift: true }), typicalModel(nested));
  expect(rich.name).toBe(model);
  expectSamePrices(rich, typicalModel(nested));
});

test('a start outside the usual box is kept as it is', () => {
  const start = createModel('HESTON', { kappaU: -0.5, thetaU: -0.04, sigmaU: 14, rho: -1, u0: 0 });
  const kept = nearestAllowed(setupOf({ model: 'HESTON', start }), start, true)!;
  for (const [name, value] of Object.entries(start.parameters)) expect(kept.parameters[name]).toBeCloseTo(value, 12);
});

test('to free one of lambdaV and jumpV frees both', () => {
  const axesOf = (constraints: Record<string, Constraint>) =>
    coordinatesAround(setupOf({ model: 'GENERAL', constraints }), typicalModel('GENERAL')).axes.map(({ name }) => name);
  expect(axesOf({})).not.toContain('lambdaV');
  expect(axesOf({ lambdaV: { fix: false } })).toEqual(expect.arrayContaining(['lambdaV', 'jumpV']));
});

test('sigmaL fixed at 1 sets the units, and leaves the rate of jumps free', () => {
  const start = typicalModel('GENERAL', { sigmaL: 1 });
  const { axes } = coordinatesAround(setupOf({ model: 'GENERAL', start, constraints: { sigmaL: { fix: 1 } } }), start);
  expect(axes.map(({ name }) => name)).toContain('C');
});

test('a knot is kept only where a window of the quotes begins or ends in its span', () => {
  const expiries = [
    { market: 'SPX', t: 15 / 365 },
    { market: 'SPX', t: 400 / 365 },
    { market: 'VIX', t: 70 / 365 },
  ] as const;
  expect(informedKnots(expiries)).toEqual([20, 90, 120, 550]);
});

test.each<[SetupRequest, RegExp]>([
  [{ model: 'GENERAL', constraints: { rhoV: { fix: false } } }, /rhoV cannot be freed.*no transform/],
  [{ model: 'GENERAL', constraints: { rhoV: { min: -0.5, max: 0 } } }, /rhoV cannot be freed/],
  [{ model: 'GENERAL', constraints: { rhoV: { fix: -0.2 } } }, /rhoV is -0.2; in a fit it must be 0/],
  [{ model: 'HESTON', constraints: { rho: { fix: -2 } } }, /rho is fixed at -2; it must be between -1 and 1/],
  [{ model: 'HESTON', constraints: { u0: { min: 2, max: 1 } } }, /u0 has a min of 2 and a max of 1/],
  [{ model: 'HESTON', constraints: { u0: { fix: 3, max: 1 } } }, /u0 is fixed at 3, which is above its max of 1/],
  [{ model: 'HESTON', constraints: { sigmaU: { max: -1 } } }, /sigmaU has a max of -1, which leaves it no value/],
  [{ model: 'HESTON', constraints: { eta: { fix: 1 } } }, /eta cannot be fixed or bounded/],
  [{ model: 'HESTON', constraints: { kappaU: { min: 1 }, thetaU: { max: -1 } } }, /opposite signs/],
  [{ model: 'HESTON', shift: false, constraints: { shift30d: { fix: 0.01 } } }, /shift30d .* shift is false/],
  [{ model: 'JH', constraints: { Y: { fix: 1 } } }, /Y is 1.*GENERAL/],
  [{ model: 'JH', search: 'state' }, /search=state needs parameters to start from/],
  [{ model: 'JH', pull: 0.1 }, /pull=0.1 needs parameters to start from/],
])('%j is refused', (request, message) => {
  expect(() => setupOf(request)).toThrow(message);
});
