import { modelDefinition } from '../../src/engine/models/registry';
import { dayFitOf } from '../../src/engine/study/dayFit';
import { studyRecord } from '../../src/engine/study/report/records';
import type { DayFit, Study } from '../../src/engine/study/types';
import { pageOf } from '../../src/hosts/cli/study/page';
import { loadQuoteSet } from '../../src/quotes/load';
import { typicalModel } from '../calibration/markets';
import { HEADER } from './history';

const close = (value: number) => expect.closeTo(value, 12);
const DATES = ['2024-01-03', '2024-01-10', '2024-01-17', '2024-01-24'];

/** Two SPX vols of 0.2 that settle on the morning of 2024-02-16, and which the model misses by `error` of themselves. */
function fitOf(name: string, day: number, error: number): DayFit {
  const date = DATES[day];
  const rows = [95, 105].map((strike) => [date, 'SPX', '2024-02-16', null, strike, 0.2, 100]);
  const quotes = loadQuoteSet([[HEADER, ...rows]]);
  const model = typicalModel(name, { kappaU: 1 + day });
  const spx = { count: 2, rmsre: error, rmse: 0.2 * error, mae: 0.1 * error, insideSpread: null };
  const vix = day === 0 ? { ...spx, count: 0 } : { ...spx, rmse: error };
  const expiries = [
    { expiry: 0, modelForward: 100, modelPrices: [], modelIvs: [0.2 * (1 + error), 0.2 * (1 - error)] },
  ];
  const figures = { objective: 0, rmsre: error, spx, vix, futuresRmsre: 0, expiries };
  return dayFitOf({ ...figures, model, verdict: 'good', warnings: [] }, { date, quotes });
}

/** Heston's errors exceed the composite's by 1, 3, 2 and 6 hundredths. */
const ERRORS = { HESTON: [0.11, 0.13, 0.12, 0.16], COMPOSITE_HESTON: [0.1, 0.1, 0.1, 0.1] };
const T = 3 / Math.sqrt(11 / 16);
const [ordinary, composite] = Object.entries(ERRORS).map(([name, errors]) =>
  errors.map((error, day) => fitOf(name, day, error)),
);
const daily = [ordinary, composite.map((fit, i) => ({ ...fit, outerShare: (i + 1) / 10, vvix: [81, 83, 82, 84][i] }))];
const slice = (from: number, to: number) => daily.map((fits) => fits.slice(from, to));
const study: Study = {
  settings: { models: Object.keys(ERRORS).map((model) => ({ model })), train: 1, period: 2 },
  daily,
  periods: [
    { training: slice(0, 1), tested: slice(1, 3) },
    { training: slice(2, 3), tested: slice(3, 4) },
  ],
  leftOut: [],
  notes: [],
  warnings: [],
};

const { tables } = studyRecord(study) as any;
const rowsOf = (id: string, sample = 'In sample') => tables[id].rows.filter((row: any) => row.Sample === sample);

test('the headline has each sample and period', () => {
  expect(tables.headline.rows.map(Object.values)).toEqual([
    ['In sample', DATES[0], DATES[3], 4, close(0.13), close(0.1)],
    ['Out of sample', DATES[1], DATES[3], 3, close(0.41 / 3), close(0.1)],
    ['Period 1', DATES[1], DATES[2], 2, close(0.125), close(0.1)],
    ['Period 2', DATES[3], DATES[3], 1, close(0.16), close(0.1)],
  ]);
});

test("the error removed and the tests have the paper's signs", () => {
  expect(rowsOf('errorRemoved')).toMatchObject([
    { Model: 'COMPOSITE_HESTON', Against: 'HESTON', Removed: close(3 / 13), t: close(T) },
  ]);
  expect(rowsOf('pairwise')).toMatchObject([
    { Model: 'HESTON', HESTON: null, COMPOSITE_HESTON: close(T) },
    { Model: 'COMPOSITE_HESTON', HESTON: close(-T), COMPOSITE_HESTON: null },
  ]);
  expect(rowsOf('nearMoney')).toMatchObject([
    { Market: 'SPX', HESTON: close(0.13), 't, COMPOSITE_HESTON against HESTON': close(T) },
  ]);
});

test("a market's errors are of the days that have it", () => {
  const errors = Object.fromEntries(rowsOf('errors').map((row: any) => [row.Measure, row]));
  expect(errors.RMSRE).toMatchObject({ HESTON: close(0.13), 'HESTON sd': close(0.01 * Math.sqrt(14 / 3)) });
  expect(errors['RMSE, SPX'].HESTON).toEqual(close(0.026));
  expect(errors['RMSE, VIX'].HESTON).toEqual(close(0.41 / 3));
  expect(errors.RMSE.COMPOSITE_HESTON).toEqual(close((0.02 + 3 * 0.06) / 4));
  expect(errors['MAE, SPX'].HESTON).toEqual(close(0.013));
});

test('maturity is in calendar days, so a morning settlement 30 days away is not short-term', () => {
  expect(rowsOf('maturity')).toMatchObject([
    { 'Days to expiry': '15 to 30', Days: 1, HESTON: close(0.16) },
    { 'Days to expiry': '30 to 50', Days: 3, HESTON: close(0.12) },
  ]);
  expect(rowsOf('moneyness').map((row: any) => row['K/F'])).toEqual(['0.95 to 1', '1 to 1.1']);
  expect(rowsOf('atmAndSkew')[1]).toMatchObject({
    Feature: 'Short-term skew, 0.7 to 1.2',
    HESTON: close((0.4 * 0.16) / Math.log(105 / 95)),
  });
});

test('parameters have means and standard errors', () => {
  const [kappaU] = tables.parameters.rows;
  expect(kappaU).toMatchObject({ Parameter: 'kappaU', HESTON: 2.5, 'HESTON se': close(Math.sqrt(5 / 12)) });
  expect(tables.parameters.rows.at(-1)).toMatchObject({ Parameter: 'v0', HESTON: null, 'COMPOSITE_HESTON se': 0 });
});

test('factors have the mean of their true speed, and its median daily move', () => {
  const { thetaV } = modelDefinition('COMPOSITE_HESTON').typical;
  expect(tables.factors.rows.filter((row: any) => row.Figure === 'Speed')).toMatchObject([
    { Model: 'HESTON', Factor: 1, Mean: 2.5, Median: 2.5, 'Daily move': 0.5 },
    { Model: 'COMPOSITE_HESTON', Mean: close(2.5 * thetaV), 'Daily move': close(0.5) },
  ]);
});

test("V's share is the paper's split of VVIX², for models with an outer clock", () => {
  const { thetaU, sigmaU, u0, kappaV, thetaV, sigmaV, v0 } = modelDefinition('COMPOSITE_HESTON').typical;
  const outer = Math.abs(kappaV + (sigmaV ** 2 - 2 * kappaV * thetaV) / (2 * v0));
  const inner = Math.abs(v0 * (1 + (sigmaU ** 2 - 2 * thetaU) / (2 * u0)));
  expect([ordinary[0].outerShare, composite[0].outerShare]).toEqual([null, close(outer / (inner + outer))]);
  expect(rowsOf('vvix')).toMatchObject([
    { Model: 'COMPOSITE_HESTON', 'Mean share': close(0.25), 'Mean VVIX': 82.5, Correlation: close(0.8) },
  ]);
});

test("the report marks each row's lowest error, prints a shared label once, and plots errors from zero", () => {
  const section = (id: string) => new RegExp(`<section id="${id}">.*?</section>`, 's').exec(pageOf(study))![0];
  expect(section('headline').match(/(?<=<td><b>)[^<]*/g)).toEqual(Array(4).fill('0.1000'));
  expect(section('headline').match(/class="zero"/g)).toHaveLength(2);
  expect(section('errors').match(/>In sample</g)).toHaveLength(1);
  expect(section('parameters')).not.toContain('<b>');
});
