import { calibrate } from '../../src/engine/calibration/calibrate';
import { coordinatesAround } from '../../src/engine/calibration/coordinates';
import { polishingSize } from '../../src/engine/calibration/gridSizes';
import { fitFigures } from '../../src/engine/calibration/figures';
import { GridPricer } from '../../src/engine/calibration/gridPricer';
import { sumOfSquares } from '../../src/engine/calibration/leastSquares';
import { objectiveOf } from '../../src/engine/calibration/objective';
import { FitProblem } from '../../src/engine/calibration/problem';
import { createSetup } from '../../src/engine/calibration/setup';
import { createTaskRunner, type Measured } from '../../src/engine/calibration/tasks';
import { thin } from '../../src/engine/calibration/thinning';
import type { Weighting } from '../../src/engine/calibration/types';
import { prepareQuotes } from '../../src/engine/market/prepare';
import { rawDay, rawQuote, referenceModel } from '../market/fixtures';
import { describeWithData } from '../support/sharedData';
import { modelMarket, modelQuotes, typicalModel } from './markets';

const heston = typicalModel('HESTON', { kappaU: 3, thetaU: 0.06, sigmaU: 0.8, rho: -0.6 });

describe('on a flat 20% model', () => {
  const flat = typicalModel('HESTON', { thetaU: 0.04, u0: 0.04, sigmaU: 0 });
  const quotes = prepareQuotes([
    rawQuote({ t: 1, forward: 100, strike: 100, bidIv: 0.24, askIv: 0.26 }),
    rawQuote({ t: 0.25, forward: 100, strike: 100, bidIv: 0.11, askIv: 0.21 }),
  ]);
  const [far, near] = [0.2 / 0.25 - 1, 0.2 / 0.16 - 1];
  const mean = (farWeight: number, nearWeight: number) =>
    (farWeight * far ** 2 + nearWeight * near ** 2) / (farWeight + nearWeight);

  test('the figures are those worked out by hand', () => {
    const close = (value: number) => expect.closeTo(value, 9);
    expect(fitFigures(flat, quotes)).toMatchObject({
      objective: close(mean(1, 1)),
      rmsre: close(Math.sqrt(mean(1, 1))),
      spx: { count: 2, rmse: close(Math.hypot(0.05, 0.04) / Math.SQRT2), mae: close(0.045), insideSpread: 0.5 },
      vix: { count: 0, rmsre: 0, insideSpread: null },
    });
  });

  test.each<[Weighting, number]>([
    // The narrow spread counts as a quarter of the median.
    [{ weights: 'spread' }, mean(16, 1)],
    [{ weights: 'vega' }, mean(0.25 ** 2 * Math.exp(-(0.125 ** 2) / 2), 0.16 ** 2 * 0.5 * Math.exp(-(0.04 ** 2) / 2))],
    [{ loss: 'robust' }, (0.01 * (Math.log(1 + 4) + Math.log(1 + 6.25))) / 2],
  ])('the objective under %j is as defined', (weighting, expected) => {
    expect(fitFigures(flat, quotes, weighting).objective).toBeCloseTo(expected, 9);
  });
});

describe('on quotes that Heston cannot fit', () => {
  const quotes = modelMarket(typicalModel('JH'));
  const fitWith = (weighting: Weighting) => calibrate({ model: 'HESTON', quotes, ...weighting });
  const plain = fitWith({});

  test('vixWeight trades one market against the other', () => {
    const tilted = fitWith({ vixWeight: 0.05 });
    expect(tilted.spx.rmsre).toBeLessThan(plain.spx.rmsre);
    expect(tilted.vix.rmsre).toBeGreaterThan(plain.vix.rmsre);
    expect(tilted.objective).toBeCloseTo(tilted.spx.rmsre ** 2 + 0.05 * tilted.vix.rmsre ** 2, 12);
  });

  test('futuresWeight draws the futures in', () => {
    const drawn = fitWith({ futuresWeight: 1000 });
    expect(drawn.futuresRmsre).toBeLessThan(plain.futuresRmsre / 2);
    expect(drawn.objective).toBeCloseTo(
      drawn.spx.rmsre ** 2 + drawn.vix.rmsre ** 2 + 1000 * drawn.futuresRmsre ** 2,
      12,
    );
  });

  test.each<Weighting>([{}, { weights: 'vega' }, { loss: 'robust' }])(
    'no nudge improves the fit under %j',
    (weighting) => {
      const { model, objective } = fitWith(weighting);
      for (const [name, value] of Object.entries(model.parameters)) {
        for (const factor of [0.98, 1.02]) {
          const nudged = typicalModel('HESTON', { ...model.parameters, [name]: Math.max(factor * value, -0.999) });
          expect(fitFigures(nudged, quotes, weighting).objective).toBeGreaterThan(0.999 * objective);
        }
      }
    },
  );
});

test('the robust loss all but ignores three wild quotes', () => {
  const spoiled = modelQuotes(heston).map((quote, i) => (i % 25 === 7 ? { ...quote, iv: quote.iv! / 2 } : quote));
  const errorWith = (loss: Weighting['loss']) =>
    fitFigures(calibrate({ model: 'HESTON', quotes: prepareQuotes(spoiled), loss }).model, modelMarket(heston)).rmsre;
  expect(errorWith('robust')).toBeLessThan(errorWith('squared') / 20);
});

test("the Jacobian, with the shift's one bump, is the slope of the residuals", () => {
  const start = typicalModel(
    'COMPOSITE_JH',
    {},
    [20, 60, 200].map((days) => ({ days, value: 0.01 })),
  );
  const setup = createSetup({ model: start.name, start, pull: 0.1 }, []);
  const { quotes } = thin(objectiveOf(modelMarket(heston), { futuresWeight: 1 }).smiles, 'desk', {
    ...polishingSize(setup),
    resolution: 'fine',
  });
  const coordinates = coordinatesAround(setup, start);
  const problem = new FitProblem(setup, coordinates, quotes, new GridPricer(quotes.grid));
  problem.jacobian(coordinates.origin)!.columns.forEach((column, axis) => {
    const [down, up] = [-0.01, 0.01].map((step) =>
      problem.residuals(coordinates.origin.map((x, i) => x + (i === axis ? step : 0)))!,
    );
    const miss = column.map((slope, i) => slope - (up[i] - down[i]) / 0.02);
    expect(Math.sqrt(sumOfSquares(miss) / sumOfSquares(column))).toBeLessThan(0.02);
  });
});

describeWithData('thinned quotes', () => {
  test('corrected at one model follow the objective of 5,844 quotes to another', () => {
    const quotes = prepareQuotes(rawDay('2023-02-15'));
    const model = referenceModel('2023-02-15', 'JH');
    const setup = createSetup({ model: 'JH' }, []);
    const run = createTaskRunner(objectiveOf(quotes, {}));
    const measured = run({ kind: 'measure', setup, model, size: polishingSize(setup) }) as Measured;
    expect(measured.quotes!.targets.length).toBeLessThan(250);
    const other = typicalModel('JH', { ...model.parameters, eta: 0.85, u0: 0.033 });
    const { score } = run({
      kind: 'descend',
      setup,
      model: other,
      quotes: measured.quotes!,
      iterations: 0,
      tolerance: 0,
    }) as Measured;
    const rise = fitFigures(other, quotes).objective - measured.score;
    expect(rise).toBeGreaterThan(0.2 * measured.score);
    expect(Math.abs((score - measured.score) / rise - 1)).toBeLessThan(0.1);
  });
});
