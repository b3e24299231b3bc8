import { buildSync } from 'esbuild';
import { calibrate } from '../../src/engine/calibration/calibrate';
import { leanRequest } from '../../src/engine/calibration/quotes';
import { prepareQuotes } from '../../src/engine/market/prepare';
import type { Model } from '../../src/engine/models/types';
import { describeFactors } from '../../src/engine/pricing/describe';
import { rawDay } from '../market/fixtures';
import { describeInBrowser, startVisit } from '../support/browser';
import { describeWithData } from '../support/sharedData';

describeWithData('a fit to a real day', () => {
  const request = () => leanRequest({ model: 'COMPOSITE_JH', quotes: prepareQuotes(rawDay('2019-12-20')) });
  let inNode: ReturnType<typeof calibrate>;
  beforeAll(() => void (inNode = calibrate(request())));

  /** A JH model's kappaU is a difference of large numbers, so the true speed and level stand in for it and thetaU. */
  function valuesOf(model: Model): Record<string, number> {
    const [{ speed, level }] = describeFactors(model);
    return { ...model.parameters, kappaU: speed!, thetaU: level! };
  }

  function expectSameMinimum({ objective, model }: typeof inNode) {
    expect(objective / inNode.objective).toBeCloseTo(1, 4);
    for (const [name, value] of Object.entries(valuesOf(inNode.model))) {
      expect(Math.abs(valuesOf(model)[name] / value - 1)).toBeLessThan(0.03);
    }
  }

  test('ends at the same parameters from other starts', () => expectSameMinimum(calibrate({ ...request(), seed: 2 })));

  describeInBrowser('in a browser, whose exp and pow round differently', () => {
    test('ends at the same parameters', async () => {
      const entryPoints = [require.resolve('../../src/engine/calibration/calibrate')];
      const [script] = buildSync({ entryPoints, bundle: true, write: false, globalName: 'ctc' }).outputFiles;
      const visit = await startVisit({ width: 400, height: 400 }, 'light');
      try {
        await visit.page.addScriptTag({ content: script.text });
        expectSameMinimum(await visit.page.evaluate((given) => (globalThis as any).ctc.calibrate(given), request()));
      } finally {
        await visit.close();
      }
    }, 120_000);
  });
});
