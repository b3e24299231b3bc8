import { InputError } from '../../errors';
import { meanFall } from '../../processes/cgmy';
import type { ModelDefinition } from '../types';

export const JH: ModelDefinition = {
  name: 'JH',
  summary: 'Pure jumps, where each fall of the index lifts variance.',
  typical: { kappaU: 2.7048, thetaU: 0.5105, eta: 4.1362, C: 0.2213, G: 2.2288, M: 22.4491, Y: 1.6166, u0: 0.1023 },
  optional: [],
  validate({ eta, C, Y }) {
    if (!(Y > 0)) throw new InputError(`Y is ${Y}; in a JH model it must be above 0 and below 2. GENERAL allows it`);
    if (Y === 1 && eta > 0 && C > 0) {
      throw new InputError('Y is 1, where a JH model with eta above 0 has no finite drift; GENERAL is smooth there');
    }
  },
  inner({ kappaU, thetaU, eta, C, G, M, Y, u0 }) {
    const jumps = C > 0 ? { C, G, M, Y } : null;
    // The published parameters leave Ju uncompensated, so its mean belongs to the true speed.
    const speed = jumps && eta > 0 ? kappaU - eta * meanFall(jumps) : kappaU;
    return { kind: 'affine', speed, inflow: kappaU * thetaU, sigmaU: 0, rho: 0, sigmaL: 0, eta, jumps, u0 };
  },
};

export const COMPOSITE_JH: ModelDefinition = {
  ...JH,
  name: 'COMPOSITE_JH',
  summary: "JH on a random clock: the paper's best model.",
  typical: {
    ...{ kappaU: 3.9423, thetaU: 0.4782, eta: 7.2706, C: 0.1071, G: 3.4883, M: 24.8861, Y: 1.6975, u0: 0.072 },
    ...{ kappaV: 4.4931, thetaV: 0.9224, sigmaV: 0.4194, v0: 1.5115 },
  },
};
