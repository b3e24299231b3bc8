import { formatModel } from '../../src/engine/models/text';
import { callFunction } from '../../src/functions';
import { GAPS, largest } from './comparison';
import { TWO_FACTOR_MODELS } from './referenceModels';

describe.each(TWO_FACTOR_MODELS.map((model, seed) => [formatModel(model), model, seed] as const))(
  '%s',
  (_, model, seed) => {
    test('cos and erf meet the default prices', () => {
      expect(largest(GAPS.cos(model, 0.1))).toBeLessThan(1e-6);
      expect(largest(GAPS.erf(model, 0.1))).toBeLessThan(1e-5);
    });

    test.each(['exact', 'spxSimulation', 'vixSimulation'] as const)(
      '%s lies within four standard errors of them',
      (method) => {
        expect(largest(GAPS[method](model, 0.1, { paths: 2000, steps: 1, seed }))).toBeLessThan(4);
      },
    );
  },
);

test('SIMULATE adds the second factor after the usual columns', () => {
  const [model] = TWO_FACTOR_MODELS;
  const simulate = (options: string) =>
    callFunction('SIMULATE', [formatModel(model), 100, 0.1, `paths=1 steps=2 ${options}`]) as unknown[][];
  const [header, today, , last] = simulate('');
  const vix = Number(callFunction('VIX', [formatModel(model)]));
  expect(header).toEqual(['path', 't', 'SPX', 'VIX', 'u', 'v', 'u_2']);
  expect(today).toEqual([1, 0, 100, expect.closeTo(vix, 10), model.parameters.u0, 1, model.parameters.u0_2]);
  expect(simulate('series=u_2')[3]).toEqual([0.1, last[6]]);
});
