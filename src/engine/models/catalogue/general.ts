import { InputError } from '../../errors';
import type { AffineInner } from '../../processes/types';
import { defineComposite } from '../define';
import { diffusionDraw, jumpDraw } from '../starts';
import type { Parameters } from '../types';
import { COMPOSITE_HESTON } from './heston';
import { COMPOSITE_JH } from './jh';

const TYPICAL_JUMPS = { C: 0.3, G: 4, M: 20, Y: 1.2 };

/** Ju is compensated, so kappaU and thetaU are the true speed and level. */
export function generalFactor({ kappaU, thetaU, sigmaU, rho, sigmaL, eta, C, G, M, Y, u0 }: Parameters): AffineInner {
  const jumps = C > 0 ? { C, G, M, Y } : null;
  return { kind: 'affine', speed: kappaU, inflow: kappaU * thetaU, sigmaU, rho, sigmaL, eta, jumps, u0 };
}

export const GENERAL = defineComposite({
  name: 'GENERAL',
  title: 'General',
  summary: 'Diffusion and jumps together on a random clock: the closest fit with one factor.',
  typical: {
    ...{ kappaU: 5, thetaU: 0.06, sigmaU: 0.7, rho: -0.6, sigmaL: 0.8, eta: 2, ...TYPICAL_JUMPS, u0: 0.04 },
    ...{ kappaV: 4, thetaV: 0.9, sigmaV: 0.7, v0: 1.2 },
  },
  optional: ['rhoV', 'lambdaV', 'jumpV'],
  validate({ rho, rhoV }) {
    if (rho * rho + rhoV * rhoV > 1 + 4 * Number.EPSILON) {
      throw new InputError(`rho is ${rho} and rhoV is ${rhoV}; their squares must add up to 1 or less`);
    }
  },
  factor: generalFactor,
  nested: [COMPOSITE_JH, COMPOSITE_HESTON],
  embed(nested, parameters) {
    const { speed, inflow, sigmaU, rho, sigmaL, eta } = nested.factor(parameters) as AffineInner;
    const drift = speed > 0 && nested.drift.speedGap && { kappaU: speed, thetaU: inflow / speed };
    return { ...TYPICAL_JUMPS, C: 0, ...parameters, ...drift, sigmaU, rho, sigmaL, eta };
  },
  search: {
    starts: 14,
    draw(draws, variance) {
      const [diffusion, sigmaL] = [diffusionDraw(draws, variance), draws.between('sigmaL', 0.5, 0.9)];
      const jumps = jumpDraw(draws, sigmaL, [0.2, 1.5], diffusion.sigmaU);
      return { ...diffusion, sigmaU: diffusion.sigmaU / 2, sigmaL, ...jumps };
    },
    extension: [
      { lambdaV: 1, jumpV: 0.2 },
      { lambdaV: 0.5, jumpV: 1.2 },
    ],
  },
});
