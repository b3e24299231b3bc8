import { InputError } from '../../errors';
import { meanFall } from '../../processes/cgmy';
import { defineComposite, defineModel } from '../define';
import { FAMILY_RANGES } from '../parameters';
import { diffusionDraw, jumpDraw } from '../starts';
import type { Parameters } from '../types';

/** The published parameters leave Ju uncompensated, so kappaU exceeds the true speed by eta·E Ju(1). */
const speedGap = ({ eta, C, G, M, Y }: Parameters): number => (eta * C > 0 ? eta * meanFall({ C, G, M, Y }) : 0);

export const JH = defineModel({
  name: 'JH',
  title: 'JH',
  summary: 'Pure jumps, where each fall of the index lifts variance.',
  typical: { kappaU: 2.7048, thetaU: 0.5105, eta: 4.1362, C: 0.2213, G: 2.2288, M: 22.4491, Y: 1.6166, u0: 0.1023 },
  validate({ eta, C, Y }) {
    if (!(Y > 0)) throw new InputError(`Y is ${Y}; in a JH model it must be above 0 and below 2. GENERAL allows it`);
    if (Y === 1 && eta > 0 && C > 0) {
      throw new InputError('Y is 1, where a JH model with eta above 0 has no finite drift; GENERAL is smooth there');
    }
  },
  factor(parameters) {
    const { kappaU, thetaU, eta, C, G, M, Y, u0 } = parameters;
    const [speed, jumps] = [kappaU - speedGap(parameters), C > 0 ? { C, G, M, Y } : null];
    return { kind: 'affine', speed, inflow: kappaU * thetaU, sigmaU: 0, rho: 0, sigmaL: 0, eta, jumps, u0 };
  },
  ranges: {
    kappaU: { min: 0.01, max: 1e4, scale: 2 },
    thetaU: { min: 1e-5, max: 100, scale: 0.005 },
    Y: { ...FAMILY_RANGES.Y, min: 1.05, widest: { min: 0.05, max: 1.995 } },
  },
  drift: {
    speedGap,
    // kappaU and thetaU swing wildly with the jumps, so they are searched only while they lie on a limit.
    names(parameters, isAtLimit) {
      if (isAtLimit('thetaU') || parameters.kappaU === 0) return ['kappaU', 'thetaU'];
      return isAtLimit('kappaU') || parameters.kappaU <= speedGap(parameters)
        ? ['kappaU', 'inflow']
        : ['speed', 'level'];
    },
  },
  search: {
    starts: 6,
    draw(draws, variance) {
      const { kappaU: speed, thetaU: level, sigmaU, u0 } = diffusionDraw(draws, variance);
      const jumps = { ...jumpDraw(draws, 0, [1.1, 1.92], sigmaU) };
      const kappaU = speed + speedGap(jumps);
      return { kappaU, thetaU: (speed * level) / kappaU, u0, ...jumps };
    },
    checkLimits({ C, Y, eta }) {
      if (C?.max === 0)
        throw new InputError('C is fixed at 0, which leaves a JH model no variance; it must be above 0');
      if (Y?.max <= 0 || (Y?.min === 1 && Y.max === 1 && eta?.max !== 0)) {
        const value = `${Y.min === Y.max ? '' : 'at most '}${Y.max}`;
        throw new InputError(`Y is ${value}; a JH model needs it above 0, and not 1. GENERAL allows it`);
      }
    },
  },
});

export const COMPOSITE_JH = defineComposite({
  ...JH,
  name: 'COMPOSITE_JH',
  title: 'Composite JH',
  summary: "JH on a random clock: the paper's best model.",
  typical: {
    ...{ kappaU: 3.9423, thetaU: 0.4782, eta: 7.2706, C: 0.1071, G: 3.4883, M: 24.8861, Y: 1.6975, u0: 0.072 },
    ...{ kappaV: 4.4931, thetaV: 0.9224, sigmaV: 0.4194, v0: 1.5115 },
  },
  nested: [JH],
  search: { ...JH.search, starts: 14 },
});
