import { calibrate } from '../../src/engine/calibration/calibrate';
import { dynamicsOf } from '../../src/engine/models/model';
import { MODELS } from '../../src/engine/models/registry';
import { formatModel } from '../../src/engine/models/text';
import type { ModelDefinition } from '../../src/engine/models/types';
import { innerProcess } from '../../src/engine/processes/process';
import { callFunction } from '../../src/functions';
import { modelMarket, typicalModel } from './markets';

const ORIGINALS = [...MODELS];
const COPIES = ORIGINALS.map((definition, i) => ({ ...definition, name: `COPY_${i}` }));
(MODELS as ModelDefinition[]).push(...COPIES);

describe.each(ORIGINALS.map(({ name }, i) => [name, COPIES[i].name]))('%s under another name', (...names) => {
  const expectSame = (resultOf: (name: string) => unknown) => {
    const [original, copy] = names.map((name) => JSON.stringify(resultOf(name)).replace(`"${name}"`, ''));
    expect(copy).toBe(original);
  };

  test('prices to the same bits', () =>
    expectSame((name) => {
      const model = formatModel(typicalModel(name));
      return [
        callFunction('DESCRIBE', [model]),
        callFunction('GREEKS', [model, 'P', 100, 90, 0.3]),
        callFunction('VIX_CALL', [model, 25, 0.2]),
        callFunction('SIMULATE', [model, 100, 0.1, 'paths=2 steps=3']),
      ];
    }));

  test('is fitted to its own quotes with no start, to the same bits', () => {
    const quotes = modelMarket(typicalModel(names[0]));
    expectSame((model) => {
      const result = calibrate({ model, quotes });
      expect(result.rmsre).toBeLessThan(1e-3);
      expect(result.verdict).toBe('good');
      expect(result.model.parameters.thetaV ?? 1).toBe(1);
      for (const { logContractRate } of innerProcess(dynamicsOf(result.model).inner).factors) {
        expect(logContractRate).toBeCloseTo(1, 10);
      }
      return result;
    });
  });
});
