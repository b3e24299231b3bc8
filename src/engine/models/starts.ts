/** The parts from which models draw random starts for a fit. */
import type { Random } from '../math/random';
import { jumpConvexity } from '../processes/cgmy';
import type { Jumps } from '../processes/types';
import type { Parameters } from './types';

/** The variance that the market sees at its first expiry, and at its last. */
export interface VarianceGuess {
  readonly near: number;
  readonly far: number;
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

/** A square-root variance, sized by its lognormal vol, which VIX options show to be of order 2. */
export function diffusionDraw(draws: Draws, { near, far }: VarianceGuess): Parameters {
  const kappaU = draws.logBetween('speed', 0.3, 30);
  const [thetaU, u0] = [far * draws.logBetween('level', 0.9, 1.4), near * draws.logBetween('u0', 0.7, 1.1)];
  const rho = draws.between('rho', -0.95, -0.55);
  const volOfVariance = draws.logBetween('volOfVariance', 0.7, 1.5) * Math.sqrt(1 + 3 * kappaU);
  return { kappaU, thetaU, sigmaU: volOfVariance * Math.sqrt(thetaU), rho, u0 };
}

/** The C with which jumps of this shape add `share` to M̄. */
export const jumpRateFor = (share: number, { G, M, Y }: Parameters): number =>
  share / (2 * jumpConvexity({ C: 1, G, M, Y }));

/**
 * Jumps that make M̄ = 1 beside a diffusion of size `sigmaL`.
 * @param sigmaU the diffusion that would move u about as much as its jumps should
 */
export function jumpDraw(
  draws: Draws,
  sigmaL: number,
  rangeOfY: [number, number],
  sigmaU: number,
): Jumps & { eta: number } {
  const shape = {
    G: draws.logBetween('G', 0.15, 10),
    M: draws.logBetween('M', 10, 50),
    Y: draws.between('Y', ...rangeOfY),
  };
  return { ...shape, C: jumpRateFor(1 - sigmaL ** 2, shape), eta: sigmaU * draws.logBetween('eta', 1.2, 3) };
}
