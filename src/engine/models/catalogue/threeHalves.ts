import { InputError } from '../../errors';
import { defineComposite, defineModel } from '../define';
import { FAMILY_RANGES, FAMILY_SYMMETRIES } from '../parameters';
import { diffusionDraw } from '../starts';

export const THREE_HALVES = defineModel({
  name: 'THREE_HALVES',
  title: '3/2',
  summary: 'Variance that moves faster when it is high, which gives VIX a rising skew with no jumps.',
  typical: { kappaU: 22.84, thetaU: 0.218, sigmaU: 8.56, rho: -0.9, u0: 0.06 },
  validate({ kappaU, sigmaU, rho }) {
    if (kappaU < 0) throw new InputError(`kappaU is ${kappaU}; in a 3/2 model it must be 0 or more`);
    // Past this bound variance explodes under the share measure, and the index is no martingale.
    const least = rho * sigmaU - (sigmaU * sigmaU) / 2;
    if (kappaU < least) {
      throw new InputError(
        `kappaU is ${kappaU}; in a 3/2 model it must be at least rho*sigmaU - sigmaU^2/2 = ${least}, ` +
          'or the index has no forward',
      );
    }
  },
  factor: ({ kappaU, thetaU, sigmaU, rho, u0 }) => ({ kind: 'threeHalves', kappaU, thetaU, sigmaU, rho, u0 }),
  ranges: {
    kappaU: { min: 0.5, max: 1000, scale: 10 },
    thetaU: { min: 0.002, max: 200, scale: 0.005 },
    inflow: FAMILY_RANGES.speed,
    sigmaU: { min: 0.5, max: 60, scale: 1 },
  },
  // It reverts at the speed kappaU·thetaU, which the quotes determine far better than either.
  drift: { names: ({ kappaU }, isAtLimit) => ['kappaU', isAtLimit('thetaU') || kappaU === 0 ? 'thetaU' : 'inflow'] },
  symmetries: { ...FAMILY_SYMMETRIES, time: { ...FAMILY_SYMMETRIES.time, kappaU: 0, sigmaU: 0 } },
  search: {
    starts: 7,
    draw(draws, variance) {
      const { thetaU: level, sigmaU: squareRootSigma, rho, u0 } = diffusionDraw(draws, variance);
      const sigmaU = squareRootSigma / level;
      const kappaU = sigmaU ** 2 * draws.logBetween('kappaU', 0.1, 1.5);
      return { kappaU, thetaU: level * (1 + sigmaU ** 2 / (2 * kappaU)), sigmaU, rho, u0 };
    },
  },
});

export const COMPOSITE_THREE_HALVES = defineComposite({
  ...THREE_HALVES,
  name: 'COMPOSITE_THREE_HALVES',
  title: 'Composite 3/2',
  summary: 'The 3/2 model on a random clock.',
  typical: { kappaU: 60, thetaU: 0.08, sigmaU: 11, rho: -0.75, u0: 0.03, kappaV: 3, thetaV: 1, sigmaV: 0.8, v0: 1.2 },
  nested: [THREE_HALVES],
  search: { ...THREE_HALVES.search, starts: 24 },
});
