import { calibrate } from '../../src/engine/calibration/calibrate';
import { fitFigures } from '../../src/engine/calibration/figures';
import type { CalibrationResult } from '../../src/engine/calibration/types';
import { prepareQuotes } from '../../src/engine/market/prepare';
import { parseModel } from '../../src/engine/models/text';
import { callFunction } from '../../src/functions';
import { resultBlock } from '../../src/functions/calibration/resultBlock';
import { rawDay } from '../market/fixtures';
import oneFactorFits from '../reference/fits.json';
import twoFactorFits from '../reference/two-factor-fits.json';
import { describeWithData } from '../support/sharedData';

const fits = [...oneFactorFits, ...twoFactorFits];
/** The benchmark runs every row. These are all of the smallest day, and the paper's best model on the full ones. */
const TESTED = fits.filter(({ day, name, shift }) => day === '2025-04-16' || (name === 'COMPOSITE_JH' && !shift));

describeWithData('real days', () => {
  const quotesOf = (day: string) => prepareQuotes(rawDay(day));

  test.each(fits)('the objective of the reference $name of $day (shift $shift) is as published', (row) => {
    const figures = fitFigures(parseModel(row.model), quotesOf(row.day));
    expect([figures.spx.count, figures.vix.count]).toEqual([row.spxQuotes, row.vixQuotes]);
    for (const name of ['objective', 'rmsre', 'futuresRmsre'] as const) {
      expect(Math.abs(figures[name] / row[name] - 1)).toBeLessThan(0.005);
    }
  });

  const found = new Map<string, CalibrationResult>();
  function fitOf(day: string, model: string, shift: boolean) {
    const key = `${day} ${model} ${shift}`;
    if (!found.has(key)) found.set(key, calibrate({ model, shift, quotes: quotesOf(day) }));
    return found.get(key)!;
  }

  test.each(TESTED)('$name (shift $shift) on $day is within 5% of the best fit known', (row) => {
    const result = fitOf(row.day, row.name, row.shift);
    expect(result.objective).toBeLessThan(1.05 * row.objective);
    expect(result.verdict).toBe(Math.max(result.spx.rmsre, result.vix.rmsre) < 0.1 ? 'good' : 'poor');
  });

  test.each([
    ['COMPOSITE_HESTON', false, 'HESTON'],
    ['COMPOSITE_JH', false, 'JH'],
    ['COMPOSITE_JH', true, 'COMPOSITE_JH'],
    ['GENERAL', false, 'COMPOSITE_JH'],
    ['GENERAL', false, 'COMPOSITE_HESTON'],
    ['GENERAL', true, 'GENERAL'],
  ])('%s (shift %s) fits no worse than %s', (model, shift, nested) => {
    expect(fitOf('2025-04-16', model, shift).objective).toBeLessThanOrEqual(
      fitOf('2025-04-16', nested, false).objective,
    );
  });

  test("a day of raw prices is fitted, and cells give the fit's prices from the block alone", () => {
    const quotes = quotesOf('2026-07-24-prices');
    const result = calibrate({ model: 'COMPOSITE_JH', quotes });
    expect(result.rmsre).toBeLessThan(0.07);
    const block = resultBlock(result);
    for (const { expiry, modelPrices, modelIvs } of result.expiries) {
      const { market, used, t, forward } = quotes.expiries[expiry];
      const i = used.length >> 1;
      const [{ type, raw }, spot] = [used[i], result.model.carry.spot];
      const kind = type === 'C' ? 'CALL' : 'PUT';
      if (market === 'VIX') {
        expect(callFunction(`VIX_${kind}`, [block, raw.strike, t])).toBeCloseTo(modelPrices[i], 3);
        continue;
      }
      const price = callFunction(`PRICE_${kind}`, [block, spot, raw.strike, t]) as number;
      expect(Math.abs(price - modelPrices[i])).toBeLessThan(2e-5 * forward);
      expect(callFunction('IMPLIED_VOL', [block, forward, raw.strike, t, 0, 0])).toBeCloseTo(modelIvs[i], 8);
    }
  });
});
