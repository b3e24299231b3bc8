import { defineModel } from '../define';
import { FAMILY_RANGES, FAMILY_RULES, ofFactor, withSuffix } from '../parameters';
import { type Draws, jumpRateFor, type VarianceGuess } from '../starts';
import type { Parameters } from '../types';
import { generalFactor } from './general';

const SECOND = '_2';

/** On real days one factor tends to be an everyday diffusion with small jumps, and the other rare crashes. */
const TYPICAL_FACTORS = [
  { kappaU: 3, thetaU: 0.04, sigmaU: 0.4, rho: -0.8, sigmaL: 0.7, eta: 1.3, C: 77, G: 20, M: 50, Y: 0.3, u0: 0.015 },
  { kappaU: 3.5, thetaU: 0.04, sigmaU: 0.2, rho: -0.5, sigmaL: 0.25, eta: 5, C: 1.7, G: 1.2, M: 10, Y: 0.6, u0: 0.001 },
];

const join = ([first, second]: Parameters[]): Parameters => ({ ...first, ...withSuffix(second, SECOND) });

/** Two such factors, each with M̄ = 1. */
function draw(draws: Draws, { near, far }: VarianceGuess): Parameters {
  const vol = Math.sqrt(far);
  // The least and the most for the first factor, and then for the second.
  const ranges = Object.entries({
    kappaU: [1.5, 10, 0.3, 5],
    thetaU: [0.3, 0.7, 0.3, 0.8].map((share) => share * far),
    sigmaU: [1.2, 3, 0.6, 1.5].map((share) => share * vol),
    rho: [-0.95, -0.7, -0.8, 0],
    sigmaL: [0.2, 0.9, 0.1, 0.85],
    eta: [0.5, 3, 2, 6],
    G: [15, 40, 0.12, 8],
    M: [30, 100, 8, 30],
    Y: [-0.95, 0.6, 0, 1.2],
    u0: [0.4, 0.9, 0.03, 0.5].map((share) => share * near),
  });
  const factors = [0, 2].map((at) => {
    const drawn: Record<string, number> = {};
    for (const [name, ends] of ranges) {
      drawn[name] = draws[FAMILY_RANGES[name].isLinear ? 'between' : 'logBetween'](name + at, ends[at], ends[at + 1]);
    }
    return { ...drawn, C: jumpRateFor(1 - drawn.sigmaL ** 2, drawn) };
  });
  return join(factors);
}

/** X = L(U(t)) + L₂(U₂(t)): two independent copies of GENERAL's factor, with no outer clock. */
export const TWO_FACTOR = defineModel({
  name: 'TWO_FACTOR',
  title: 'Two factor',
  summary: 'Two independent factors, each with diffusion and jumps: the closest fit.',
  typical: join(TYPICAL_FACTORS),
  rules: Object.fromEntries(
    Object.entries(FAMILY_RULES).map(([name, rule]) => [
      name + SECOND,
      { ...rule, meaning: `second factor: ${rule.meaning}` },
    ]),
  ),
  suffixes: ['', SECOND],
  factor: generalFactor,
  dynamics: (parameters) => ({
    inner: { kind: 'twoFactor', factors: [generalFactor(parameters), generalFactor(ofFactor(parameters, SECOND))] },
    outer: null,
  }),
  ranges: {
    thetaU: { ...FAMILY_RANGES.thetaU, min: 0.0005, max: 2 },
    u0: { ...FAMILY_RANGES.u0, min: 0.0002 },
    sigmaU: { ...FAMILY_RANGES.sigmaU, min: 0.02 },
    sigmaL: { ...FAMILY_RANGES.sigmaL, min: 0.05, max: 0.995 },
    eta: { ...FAMILY_RANGES.eta, min: 0.02, max: 60 },
    G: { ...FAMILY_RANGES.G, max: 100 },
    Y: { ...FAMILY_RANGES.Y, min: -0.999 },
  },
  // Swapping the factors changes no price. The one with the thinner tail of falls comes first.
  inOrder: (parameters) =>
    parameters.G >= parameters.G_2 ? parameters : join([ofFactor(parameters, SECOND), ofFactor(parameters, '')]),
  search: {
    starts: 18,
    draw,
    stateAt(variance, { u0, u0_2 }) {
      const share = u0 + u0_2 > 0 ? u0 / (u0 + u0_2) : 0.5;
      return { u0: share * variance, u0_2: (1 - share) * variance };
    },
  },
});
