import { DAYS_PER_YEAR } from '../curves';
import type { Random } from '../math/random';
import { createModel } from '../models/model';
import type { Model } from '../models/types';
import { meanFall, jumpConvexity } from '../processes/cgmy';
import { isPureJump, isThreeHalves } from './bounds';
import { embedded } from './nesting';
import { centralVol, type Smile } from './objective';
import { type FitSetup, hasClockJumps, parameterNames } from './setup';

type Values = Record<string, number>;

/** The variance that the market sees soon, and at its last expiry. */
export interface VarianceGuess {
  readonly near: number;
  readonly far: number;
}

/** A variance swap is worth about this much more than the square of the at-the-money vol. */
const SKEW_PREMIUM = 1.3;

export function varianceGuess(smiles: readonly Smile[]): VarianceGuess {
  const spx = smiles.filter(({ market }) => market === 'SPX');
  const variances =
    spx.length > 0
      ? spx.map((smile) => SKEW_PREMIUM * centralVol(smile) ** 2)
      : smiles.map(({ forward }) => (forward / 100) ** 2);
  return { near: variances[0], far: variances[variances.length - 1] };
}

/** Draws for one of `count` starts, which between them cover every range evenly: a Latin hypercube. */
export class Draws {
  private readonly strata = new Map<string, number[]>();

  constructor(
    private readonly random: Random,
    private readonly count: number,
  ) {}

  between(name: string, from: number, to: number): number {
    let left = this.strata.get(name);
    if (!left?.length) this.strata.set(name, (left = Array.from({ length: this.count }, (_, i) => i)));
    const [stratum] = left.splice(Math.floor(this.random.uniform() * left.length), 1);
    return from + ((to - from) * (stratum + this.random.uniform())) / this.count;
  }

  logBetween(name: string, from: number, to: number): number {
    return Math.exp(this.between(name, Math.log(from), Math.log(to)));
  }
}

/** From a slow and quiet clock to a fast and wild one. sigmaV²/(2·kappaV) is the variance of its pace. */
function clockDraw(draws: Draws): Values {
  const kappaV = draws.logBetween('kappaV', 0.5, 55);
  const sigmaV = Math.sqrt(2 * kappaV * draws.logBetween('paceVariance', 0.03, 2));
  return { kappaV, thetaV: 1, sigmaV, v0: draws.logBetween('v0', 0.5, 2) };
}

/**
 * Jumps, and a diffusion beside them, that make M̄ = 1.
 * @param kick the sigmaU that would move u about as much as its jumps should
 */
function jumpDraw(draws: Draws, isPure: boolean, kick: number): Values {
  const sigmaL = isPure ? 0 : draws.between('sigmaL', 0.5, 0.9);
  const [G, M] = [draws.logBetween('G', 0.15, 10), draws.logBetween('M', 10, 50)];
  const Y = isPure ? draws.between('Y', 1.1, 1.92) : draws.between('Y', 0.2, 1.5);
  const C = (1 - sigmaL ** 2) / (2 * jumpConvexity({ C: 1, G, M, Y }));
  return { C, G, M, Y, eta: kick * draws.logBetween('eta', 1.2, 3), ...(isPure ? {} : { sigmaL }) };
}

function innerDraw(draws: Draws, model: string, { near, far }: VarianceGuess): Values {
  const speed = draws.logBetween('speed', 0.3, 30);
  const [level, u0] = [far * draws.logBetween('level', 0.9, 1.4), near * draws.logBetween('u0', 0.7, 1.1)];
  const rho = draws.between('rho', -0.95, -0.55);
  // Both diffusions are sized by the vol of variance, which VIX options show to be of order 2.
  const volOfVariance = draws.logBetween('volOfVariance', 0.7, 1.5) * Math.sqrt(1 + 3 * speed);
  if (isThreeHalves(model)) {
    const sigmaU = volOfVariance / Math.sqrt(level);
    const kappaU = sigmaU ** 2 * draws.logBetween('kappaU', 0.1, 1.5);
    return { kappaU, thetaU: level * (1 + sigmaU ** 2 / (2 * kappaU)), sigmaU, rho, u0 };
  }
  const diffusion = { kappaU: speed, thetaU: level, sigmaU: volOfVariance * Math.sqrt(level), rho, u0 };
  if (model === 'GENERAL')
    return { ...diffusion, sigmaU: diffusion.sigmaU / 2, ...jumpDraw(draws, false, diffusion.sigmaU) };
  if (!isPureJump(model)) return diffusion;
  const jumps = jumpDraw(draws, true, diffusion.sigmaU);
  const kappaU = speed + jumps.eta * meanFall({ C: jumps.C, G: jumps.G, M: jumps.M, Y: jumps.Y });
  return { kappaU, thetaU: (speed * level) / kappaU, u0, ...jumps };
}

/** A start whose clock may jump but does not, given small jumps: at 0 the objective has no slope in either parameter. */
export function withClockJumps(setup: FitSetup, start: Model): Model | null {
  const { lambdaV, jumpV } = start.parameters;
  if (!hasClockJumps(setup) || lambdaV * jumpV > 0) return null;
  return { ...start, parameters: { ...start.parameters, lambdaV: lambdaV || 1, jumpV: jumpV || 0.2 } };
}

function clockJumpDraw(draws: Draws, setup: FitSetup): Values {
  if (!hasClockJumps(setup)) return {};
  return { lambdaV: draws.logBetween('lambdaV', 0.3, 5), jumpV: draws.logBetween('jumpV', 0.1, 1.5) };
}

/** A plausible model at the market's level of variance. It may break the setup's limits. */
export function freshStart(draws: Draws, setup: FitSetup, variance: VarianceGuess): Model {
  const { model, knots } = setup;
  const share = knots.length > 0 ? draws.between('shift', 0.1, 0.6) : 0;
  const shift = knots.map((days) => ({ days, value: share * variance.near * Math.exp((-3 * days) / DAYS_PER_YEAR) }));
  const inner = innerDraw(draws, model, { near: (1 - share) * variance.near, far: variance.far });
  const clock = parameterNames(model).includes('kappaV') ? clockDraw(draws) : {};
  // The slower the clock, the more of v0 is still there in the variance of the first expiries.
  if (clock.v0) inner.u0 /= clock.v0 ** (1 / (1 + clock.kappaV / 12));
  return createModel(model, { ...inner, ...clock }, shift);
}

/** A nested model's fit, with what it lacks woken up: where that is exactly absent, the objective has no slope in it. */
export function grownStart(draws: Draws, setup: FitSetup, nested: Model): Model {
  const { parameters, shift } = embedded(setup, nested);
  const added = clockJumpDraw(draws, setup);
  if (parameters.sigmaV === 0) {
    const clock = clockDraw(draws);
    Object.assign(added, clock, { u0: parameters.u0 / clock.v0 });
  }
  if (setup.model === 'GENERAL' && nested.name !== 'GENERAL') {
    const jumps = jumpDraw(draws, false, Math.min(parameters.sigmaU, 2));
    const mixed = parameters.C > 0 ? { sigmaL: jumps.sigmaL, C: parameters.C * (1 - jumps.sigmaL ** 2) } : jumps;
    const sigmaU = parameters.C > 0 ? draws.logBetween('sigmaU', 0.15, 0.6) : parameters.sigmaU / 2;
    Object.assign(added, mixed, { sigmaU, rho: -0.9 });
  }
  return createModel(setup.model, { ...parameters, ...added }, shift);
}
