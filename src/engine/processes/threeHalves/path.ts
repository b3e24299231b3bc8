import type { Random } from '../../math/random';
import { relativeExp } from '../../math/special';
import type { FactorPath, PathPlan } from '../path';
import type { ThreeHalvesInner } from '../types';

/** At the usual steps, the most that one step may add to the variance of ln u, or take from it by mean reversion. */
const LARGEST_STEP = 0.02;

/**
 * On its own clock the 3/2 process is linear, du = kappaU·(thetaU − u) dU + sigmaU·u dZ(U), and business time is
 * ∫dU/u. So steps are taken in U, by Strang's splitting of the drift and the noise. They crowd where u is high, u stays
 * positive, and the index is a martingale at any step.
 */
export class ThreeHalvesPath implements FactorPath {
  u = 0;
  clock = 0;
  logForward = 0;
  variance = 0;
  readonly sigmaL = 1;
  readonly factors = [this];
  readonly extraWork: number;
  /** The longest step in U. */
  private readonly longestRun: number;

  constructor(
    private readonly random: Random,
    private readonly inner: ThreeHalvesInner,
    { horizon, steps, usualSteps }: PathPlan,
  ) {
    this.longestRun = (LARGEST_STEP * usualSteps) / steps / (inner.sigmaU ** 2 + inner.kappaU);
    // u lies mostly under u0 or thetaU, which bounds the inner clock that the path must cover.
    this.extraWork = (Math.max(inner.u0, inner.thetaU) * horizon) / this.longestRun / 3;
  }

  get brownianVariance(): number {
    return this.clock;
  }

  restart(): void {
    this.u = this.inner.u0;
    this.clock = this.logForward = this.variance = 0;
  }

  advance(businessTime: number, steps: number): void {
    const { kappaU, thetaU, sigmaU, rho } = this.inner;
    const longest = businessTime / steps;
    let { u } = this;
    let left = businessTime;
    // How long a step lasts is known only afterwards, so the end is approached by halves.
    for (let last = u === 0; !last;) {
      last = left < longest / 16 && u * left < this.longestRun / 4;
      const run = last ? u * Math.max(0, left) : Math.min(this.longestRun, u * Math.min(longest, left / 2));
      const noise = Math.sqrt(run) * this.random.normal();
      const reversion = ((kappaU * run) / 2) * relativeExp((-kappaU * run) / 2);
      const moved = (u + reversion * (thetaU - u)) * Math.exp(sigmaU * noise - (sigmaU * sigmaU * run) / 2);
      const next = moved + reversion * (thetaU - moved);
      left -= (run / u + run / next) / 2;
      u = next;
      this.clock += run;
      this.logForward += rho * noise - (rho * rho * run) / 2;
    }
    this.u = u;
    this.variance = (1 - rho * rho) * this.clock;
  }

  advanceLevel(businessTime: number, steps: number): void {
    this.advance(businessTime, steps);
  }
}
