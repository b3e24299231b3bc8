import { calibrate } from '../../src/engine/calibration/calibrate';
import { fitFigures } from '../../src/engine/calibration/figures';
import type { Weighting } from '../../src/engine/calibration/types';
import { judge } from '../../src/engine/calibration/verdict';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { RawQuote } from '../../src/engine/market/types';
import { PANE_JOBS } from '../../src/runtime/paneJobs';
import { modelQuotes, typicalModel } from './markets';

const model = typicalModel('HESTON', { kappaU: 3, thetaU: 0.06, sigmaU: 0.8, rho: -0.6 });
const [spx, vix] = ['SPX', 'VIX'].map((market) => modelQuotes(model, [market]));
/** Quotes that the model misses by this share of their vols. */
const missedBy = (share: number, quotes: RawQuote[]) =>
  quotes.map((quote) => ({ ...quote, iv: quote.iv! / (1 + share) }));

function judged(raw: RawQuote[], weighting: Weighting = {}, settings = {}) {
  const quotes = prepareQuotes(raw, settings);
  return judge(model, fitFigures(model, quotes), quotes, weighting);
}

test.each([
  [0.09, 0.09, 'good'],
  [0.12, 0, 'poor'],
  [0, 0.12, 'poor'],
  [0, 0.4, 'failed'],
])('misses of %f on SPX and %f on VIX are %s', (spxMiss, vixMiss, verdict) => {
  expect(judged([...missedBy(spxMiss, spx), ...missedBy(vixMiss, vix)]).verdict).toBe(verdict);
});

test('one exact VIX quote does not halve the error of SPX', () => {
  const { verdict, judgedRmsre, warnings } = judged([...missedBy(0.188, spx), vix[2]]);
  expect([verdict, judgedRmsre]).toEqual(['poor', expect.closeTo(0.188, 6)]);
  expect(warnings.join()).toMatch(/^The model misses the SPX quotes by 18.8%.*only 1 VIX option/);
});

test("futures that are far off make a poor fit, although the paper's vols do not see them", () => {
  const scaled = vix.map((quote) => ({ ...quote, forward: quote.forward! / 1.16, strike: quote.strike! / 1.16 }));
  const { verdict, judgedRmsre, warnings } = judged([...spx, ...scaled], {}, { conventions: 'paper' });
  expect([verdict, warnings[0]]).toEqual(['poor', expect.stringContaining('futures are 16.0%')]);
  expect(judgedRmsre).toBeLessThan(1e-4);
});

test('an exact model is good only on three quotes for each parameter', () => {
  expect([14, 15].map((count) => judged(spx.slice(0, count)).verdict)).toEqual(['poor', 'good']);
  expect(judged([...spx.slice(0, 14), ...vix], { vixWeight: 0 }).verdict).toBe('poor');
});

test('with no weight on VIX, a fit and its block get one verdict and one error', () => {
  const quotes = prepareQuotes([...spx, ...missedBy(1.2, vix)]);
  const fit = calibrate({ model: 'HESTON', quotes, vixWeight: 0, start: model });
  const block = PANE_JOBS.measureFit({ model: fit.model, quotes, weighting: { vixWeight: 0 } });
  for (const { verdict, judgedRmsre, warnings } of [fit, block]) {
    expect([verdict, judgedRmsre]).toEqual(['good', expect.closeTo(0, 4)]);
    expect(warnings.join()).toContain('does not cover VIX prices: the model misses those quoted by 120.0%');
  }
});
