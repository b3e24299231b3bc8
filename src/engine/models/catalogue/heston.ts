import { defineComposite, defineModel } from '../define';
import { diffusionDraw } from '../starts';

export const HESTON = defineModel({
  name: 'HESTON',
  title: 'Heston',
  summary: 'Square-root variance with no jumps: the benchmark, and the loosest fit.',
  typical: { kappaU: 14.3761, thetaU: 0.075, sigmaU: 1.9859, rho: -0.7126, u0: 0.0384 },
  factor: ({ kappaU, thetaU, sigmaU, rho, u0 }) => ({
    kind: 'affine',
    speed: kappaU,
    inflow: kappaU * thetaU,
    sigmaU,
    rho,
    sigmaL: 1,
    eta: 0,
    jumps: null,
    u0,
  }),
  // Its VIX has a floor with much of its mass just above it, which makes a step where it crosses a put's strike.
  search: { starts: 20, draw: diffusionDraw, hasSteps: true },
});

export const COMPOSITE_HESTON = defineComposite({
  ...HESTON,
  name: 'COMPOSITE_HESTON',
  title: 'Composite Heston',
  summary: 'Heston on a random clock, which frees VVIX from the level of VIX.',
  typical: {
    ...{ kappaU: 10.1081, thetaU: 0.1646, sigmaU: 1.9973, rho: -0.6891, u0: 0.0484 },
    ...{ kappaV: 2.7114, thetaV: 1.0908, sigmaV: 0.4124, v0: 1.207 },
  },
  nested: [HESTON],
  search: { starts: 24, draw: diffusionDraw },
});
