import { calibrate, planCalibration } from '../../src/engine/calibration/calibrate';
import { fitFigures } from '../../src/engine/calibration/figures';
import { objectiveOf } from '../../src/engine/calibration/objective';
import { createTaskRunner, type FitOutcome } from '../../src/engine/calibration/tasks';
import type { CalibrationProgress, CalibrationRequest, Constraint } from '../../src/engine/calibration/types';
import { prepareQuotes } from '../../src/engine/market/prepare';
import { createRandom } from '../../src/engine/math/random';
import { modelMarket, modelQuotes, typicalModel } from './markets';

const heston = typicalModel('HESTON', { kappaU: 3, thetaU: 0.06, sigmaU: 0.8, rho: -0.6 });
const hestonMarket = modelMarket(heston);
const jhMarket = modelMarket(typicalModel('JH'));
const statusOf = (result: ReturnType<typeof calibrate>, name: string) =>
  result.estimates.find((estimate) => estimate.name === name)!.status;

describe("a model's own quotes", () => {
  test('give back its parameters, in either convention', () => {
    for (const conventions of ['desk', 'paper'] as const) {
      const { parameters } = calibrate({ model: 'HESTON', quotes: modelMarket(heston, { conventions }) }).model;
      for (const name in parameters) expect(parameters[name] / heston.parameters[name]).toBeCloseTo(1, 3);
    }
  });

  test('give back its shift', () => {
    const shift = [
      { days: 35, value: 0.02 },
      { days: 365, value: 0.005 },
    ];
    const result = calibrate({ model: 'HESTON', shift: true, quotes: modelMarket({ ...heston, shift }) });
    expect(result.rmsre).toBeLessThan(1e-3);
    expect(result.model.shift[0].value).toBeCloseTo(0.02, 3);
  });

  test.each(['SPX', 'VIX'])('of %s alone are fitted, with a warning about the other market', (market) => {
    const quotes = prepareQuotes(modelQuotes(heston, [market]));
    const result = calibrate({ model: 'HESTON', quotes });
    expect(result.rmsre).toBeLessThan(1e-3);
    expect(result.rmsre).toBe(market === 'SPX' ? result.spx.rmsre : result.vix.rmsre);
    expect(result.warnings.join()).toContain(`No ${market === 'SPX' ? 'VIX' : 'SPX'} options were fitted`);
    expect(statusOf(result, 'rho')).toBe(market === 'SPX' ? 'fitted' : 'undetermined');
  });

  test('with jumps in the clock are fitted once those are freed', () => {
    const start = typicalModel('GENERAL');
    const quotes = modelMarket(typicalModel('GENERAL', { lambdaV: 2, jumpV: 0.6 }));
    const held = calibrate({ model: 'GENERAL', quotes, start, search: 'local' });
    const freed = calibrate({
      model: 'GENERAL',
      quotes,
      start,
      search: 'local',
      constraints: { jumpV: { fix: false } },
    });
    expect(held.model.parameters.lambdaV).toBe(0);
    expect(freed.model.parameters.lambdaV).toBeGreaterThan(0);
    expect(freed.objective).toBeLessThan(held.objective);
    expect(freed.rmsre).toBeLessThan(1e-3);
  });

  test('are fitted by a composite no worse than by the ordinary model that made them', () => {
    const [ordinary, composite] = ['HESTON', 'COMPOSITE_HESTON'].map((model) =>
      calibrate({ model, quotes: hestonMarket }),
    );
    expect(composite.objective).toBeLessThan(ordinary.objective + 1e-10);
  });
});

describe('the plan', () => {
  const request: CalibrationRequest = { model: 'HESTON', shift: true, quotes: jhMarket };
  const reports: CalibrationProgress[] = [];
  const alone = calibrate(request, (progress) => reports.push(progress));

  test('gives the same bits on three runners that get cloned tasks in a random order', () => {
    const random = createRandom(3);
    const runners = [0, 1, 2].map(() => createTaskRunner(structuredClone(objectiveOf(jhMarket, request))));
    const plan = planCalibration(request);
    let step = plan.next();
    while (!step.done) {
      const outcomes: FitOutcome[] = [];
      for (const [i, task] of [...step.value.tasks.entries()].reverse()) {
        outcomes[i] = structuredClone(runners[Math.floor(3 * random.uniform())](structuredClone(task)));
      }
      step = plan.next(outcomes);
    }
    expect(JSON.stringify(step.value)).toBe(JSON.stringify(alone));
  });

  test('reports the figures of the model that it gives', () => {
    expect(alone).toMatchObject(fitFigures(alone.model, jhMarket));
  });

  test('reports a rising fraction, and a best model whose error falls towards the last', () => {
    const errors = reports.flatMap(({ best }) => best?.rmsre ?? []);
    const fractions = reports.map(({ fraction }) => fraction);
    expect(fractions).toEqual([...fractions].sort((left, right) => left - right));
    expect(fractions.at(-1)).toBeLessThan(1);
    expect(errors).toEqual([...errors].sort((left, right) => right - left));
    expect(reports[0].best).toBeNull();
    expect(fitFigures(reports.at(-1)!.best!.model, jhMarket).objective / alone.objective).toBeCloseTo(1, 1);
  });
});

describe('limits', () => {
  test.each<[string, Record<string, Constraint>]>([
    ['HESTON', { rho: { fix: -0.5 }, sigmaU: { max: 1.5 }, kappaU: { min: 8 } }],
    ['COMPOSITE_HESTON', { thetaV: { fix: 0.5 }, sigmaV: { fix: 0 } }],
    ['JH', { C: { fix: 0.05 }, kappaU: { max: 1 } }],
    ['JH', { thetaU: { min: 0.3, max: 0.4 }, Y: { fix: 1.5 } }],
    ['JH', { kappaU: { fix: -2 } }],
  ])('hold in a fit of %s under %j', (model, constraints) => {
    const result = calibrate({ model, quotes: jhMarket, constraints });
    for (const [name, { fix, min = -Infinity, max = Infinity }] of Object.entries(constraints)) {
      const value = result.model.parameters[name];
      expect(value).toBe(fix ?? Math.min(Math.max(value, min), max));
    }
    expect(result.rmsre).toBeLessThan(model === 'JH' ? 0.05 : 0.35);
  });

  test('that only choose the units cost nothing', () => {
    const result = calibrate({ model: 'JH', quotes: jhMarket, constraints: { C: { fix: 0.2213 } } });
    expect(result.rmsre).toBeLessThan(1e-3);
    expect(result.model.parameters.eta).toBeCloseTo(4.1362, 1);
  });

  test('that bind are named in a warning', () => {
    const result = calibrate({ model: 'HESTON', quotes: hestonMarket, constraints: { sigmaU: { max: 0.7 } } });
    expect(result.model.parameters.sigmaU).toBe(0.7);
    expect(result.warnings).toContain('sigmaU is on its bound: 0.7 is its max.');
  });

  test('that leave VIX no volatility give a failed fit, and name the options that it cannot value', () => {
    const result = calibrate({ model: 'HESTON', quotes: hestonMarket, constraints: { sigmaU: { fix: 0 } } });
    expect(result.verdict).toBe('failed');
    expect(result.warnings.join()).toMatch(/do not price from it.*next to no value to \d+ quoted options/);
  });

  test('that make u0 = 1 choose the units, as in plain CGMY', () => {
    const cgmy = typicalModel('JH', { kappaU: 0, eta: 0, u0: 1, C: 0.02 });
    const quotes = prepareQuotes(modelQuotes(cgmy, ['SPX']));
    const constraints = { kappaU: { fix: 0 }, eta: { fix: 0 }, u0: { fix: 1 } };
    expect(calibrate({ model: 'JH', quotes, constraints }).model.parameters.C).toBeCloseTo(0.02, 4);
  });

  test('on everything leave no fit, and the verdict says so', () => {
    const constraints = Object.fromEntries(Object.entries(heston.parameters).map(([name, fix]) => [name, { fix }]));
    const result = calibrate({ model: 'HESTON', quotes: hestonMarket, constraints });
    expect([result.verdict, result.warnings[0]]).toEqual([
      'failed',
      expect.stringContaining('Every parameter is fixed'),
    ]);
  });
});

describe('recalibrating', () => {
  test('the state alone finds u0 and v0, and moves nothing else', () => {
    const start = typicalModel('COMPOSITE_JH');
    const quotes = modelMarket(typicalModel('COMPOSITE_JH', { u0: 0.11, v0: 1.1 }));
    const { parameters } = calibrate({ model: 'COMPOSITE_JH', quotes, start, search: 'state' }).model;
    expect(parameters).toEqual({ ...start.parameters, u0: expect.closeTo(0.11, 4), v0: expect.closeTo(1.1, 3) });
  });

  test('with a stronger pull stays nearer the start, and fits less well', () => {
    const start = typicalModel('HESTON', { ...heston.parameters, kappaU: 5, sigmaU: 1.1 });
    const fits = [0, 0.01, 1].map((pull) => calibrate({ model: 'HESTON', quotes: hestonMarket, start, pull }));
    const [free, light, firm] = fits.map(({ model }) => model.parameters.kappaU);
    expect(free).toBeCloseTo(3, 2);
    expect(light).toBeGreaterThan(free + 0.01);
    expect(firm).toBeGreaterThan(light);
    expect(firm).toBeLessThan(5.5);
    expect(fits[2].objective).toBeGreaterThan(fits[1].objective);
  });

  test('from a minimum says that nothing moved', () => {
    const result = calibrate({ model: 'HESTON', quotes: hestonMarket, start: heston });
    expect([result.verdict, result.warnings[0]]).toEqual(['good', expect.stringContaining('already at a minimum')]);
  });

  test('from a hopeless start still finds the fit', () => {
    const start = typicalModel('HESTON', { kappaU: 0, thetaU: 0, sigmaU: 0, rho: 0.9, u0: 0 });
    expect(calibrate({ model: 'HESTON', quotes: hestonMarket, start }).rmsre).toBeLessThan(1e-3);
  });
});

describe('thin evidence', () => {
  test('of three quotes is no good fit, however close', () => {
    const result = calibrate({ model: 'HESTON', quotes: prepareQuotes(modelQuotes(heston).slice(4, 7)) });
    expect(result.rmsre).toBeLessThan(1e-3);
    expect(result.verdict).toBe('poor');
    expect(result.warnings.join()).toMatch(/too few quotes: 3 for 5 free parameters.*do not determine/);
  });

  test('of no usable quote is refused with the reasons', () => {
    const quotes = modelMarket(heston, { spx: { minDays: 340 }, vix: { minDays: 150 } });
    expect(() => calibrate({ model: 'HESTON', quotes })).toThrow(/no usable option to fit; dropped: 69 /);
  });
});

test('standard errors match the scatter of fits to noisy quotes', () => {
  const random = createRandom(11);
  const clean = modelQuotes(heston);
  const fits = Array.from({ length: 60 }, () => {
    const noisy = clean.map((quote) => ({
      ...quote,
      iv: quote.iv! * (1 + (quote.market === 'SPX' ? 0.005 : 0.02) * random.normal()),
    }));
    return calibrate({ model: 'HESTON', quotes: prepareQuotes(noisy), start: heston, search: 'local' });
  });
  Object.entries(heston.parameters).forEach(([name, truth], i) => {
    const scatter = Math.hypot(...fits.map(({ model }) => model.parameters[name] - truth));
    const stated = Math.hypot(...fits.map(({ estimates }) => estimates[i].standardError!));
    expect(Math.abs(Math.log(stated / scatter))).toBeLessThan(0.3);
  });
});
