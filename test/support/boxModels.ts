import { searchRange } from '../../src/engine/calibration/limits';
import { InputError } from '../../src/engine/errors';
import { createRandom } from '../../src/engine/math/random';
import { createModel } from '../../src/engine/models/model';
import { MODELS } from '../../src/engine/models/registry';
import type { Model } from '../../src/engine/models/types';
import { jumpConvexity, meanFall } from '../../src/engine/processes/cgmy';

const HOUR = 1 / 8760;

const ONE_FACTOR = MODELS.filter((definition) => definition.suffixes.length === 1);

/**
 * The seed's model from the calibration box, with an expiry from an hour to ten years. Unless one is given, seeds take
 * the models of one factor in turn. Scales are uniform in their logarithms, and one value in five lies on an edge.
 */
export function boxCase(seed: number, definition = ONE_FACTOR[seed % ONE_FACTOR.length]): { model: Model; t: number } {
  const random = createRandom(seed);
  const { name, typical } = definition;
  const share = () => Math.min(1, Math.max(0, 1.25 * random.uniform() - 0.125));
  const draw = (parameter: string) => {
    const { min, max, isLinear, scale } = searchRange(definition, parameter);
    const offset = min === 0 ? scale / 10 : 0;
    if (isLinear) return min + (max - min) * share();
    return Math.max(min, (min + offset) * ((max + offset) / (min + offset)) ** share() - offset);
  };
  for (;;) {
    const p = Object.fromEntries(Object.keys(typical).map((key) => [key, key === 'thetaV' ? 1 : draw(key)]));
    for (const suffix of 'C' in p ? definition.suffixes : []) {
      const [G, M, Y, sigmaL = 0] = ['G', 'M', 'Y', 'sigmaL'].map((key) => p[key + suffix]);
      p[`C${suffix}`] = (1 - sigmaL ** 2) / (2 * jumpConvexity({ C: 1, G, M, Y }));
    }
    if (name.endsWith('JH')) {
      const speed = draw('speed');
      p.kappaU = speed + p.eta * meanFall({ C: p.C, G: p.G, M: p.M, Y: p.Y });
      p.thetaU = (speed * draw('level')) / p.kappaU;
    }
    if (name === 'GENERAL' && random.uniform() < 0.25)
      Object.assign(p, { lambdaV: draw('lambdaV'), jumpV: draw('jumpV') });
    const shift = random.uniform() < 0.2 ? [20, 90].map((days) => ({ days, value: 0.05 * share() })) : [];
    try {
      return { model: createModel(name, p, shift), t: HOUR * (10 / HOUR) ** share() };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}
