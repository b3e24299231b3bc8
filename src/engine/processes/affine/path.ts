import type { Random } from '../../math/random';
import { gamma } from '../../math/special';
import { meanIntegral } from '../moments';
import type { FactorPath, PathPlan } from '../path';
import type { AffineInner } from '../types';
import { cgmyMixture, type JumpMixture, NO_JUMPS } from './jumpMixture';
import { RatePath, rateSteps } from './ratePath';

/** Jumps under this share of the index's spread at the horizon are never worth drawing. */
const LEAST_JUMP = 3e-3;
/** Rises do not move u, so this many serve at any horizon where only a path's end is read. */
const MOST_RISES = 16;

/**
 * The distribution of u near 0 depends on the small jumps just before u is read. So a path that is wanted only for its
 * last u is drawn in ever finer stages: shares of its time and steps, and multiples of the usual rate of drawn jumps.
 */
const LEVEL_STAGES = [
  { time: 48 / 64, steps: 1 / 2, jumps: 0.7 },
  { time: 12 / 64, steps: 1 / 3, jumps: 3 },
  { time: 3 / 64, steps: 1 / 4, jumps: 12 },
  { time: 1 / 64, steps: 1 / 4, jumps: 48 },
];

export function affineSteps(inner: AffineInner, horizon: number, isSplit: boolean): number {
  const { u0, inflow, speed, sigmaU, eta, jumps } = inner;
  const fallVariance = jumps ? jumps.C * gamma(2 - jumps.Y) * jumps.G ** (jumps.Y - 2) : 0;
  return rateSteps(u0, inflow, speed, sigmaU ** 2 + eta ** 2 * fallVariance, isSplit || jumps !== null, horizon);
}

/**
 * Each fall moves the index down and u up. The Brownian motion that stands for the smallest falls does the same, so it
 * joins Z in one square-root diffusion. That is how u stays non-negative for Y > 1, where Ju has no rising paths.
 */
export class AffinePath implements FactorPath {
  clock = 0;
  logForward = 0;
  variance = 0;
  readonly sigmaL: number;
  readonly factors = [this];
  readonly extraWork: number;
  private readonly rate: RatePath;
  private readonly buildStages: () => RatePath[];
  private stages: readonly RatePath[] | undefined;
  private readonly rises: JumpMixture;
  /** L's Brownian part: its loading on u's noise, and the variance that is left, per unit of U. */
  private readonly loading: number;
  private readonly freeVariance: number;
  private readonly jumpDrift: number;
  private readonly drawnJumps: number[] | undefined;

  /** @param varianceRate L's quadratic variation per unit of U */
  constructor(
    private readonly random: Random,
    private readonly inner: AffineInner,
    varianceRate: number,
    { horizon, steps, jumps: listed }: PathPlan,
  ) {
    const { speed, inflow, sigmaU, rho, sigmaL, eta, jumps, u0 } = inner;
    const meanClock = meanIntegral(u0, inflow, speed, horizon);
    const leastSize = LEAST_JUMP * Math.sqrt(varianceRate * meanClock);
    const mixtureOf = (side: 'G' | 'M', count: number): JumpMixture =>
      jumps ? cgmyMixture(jumps, jumps[side], count / meanClock, leastSize) : NO_JUMPS;
    const rateOf = (falls: JumpMixture): RatePath => {
      const sigma = Math.sqrt(sigmaU ** 2 + eta ** 2 * falls.brownianVariance);
      return new RatePath(random, { speed, inflow, sigma, gain: eta, jumps: falls }, listed?.sizes);
    };
    this.rate = rateOf(mixtureOf('G', listed?.count ?? steps));
    this.buildStages = () =>
      LEVEL_STAGES.map(({ jumps }) => rateOf(eta > 0 ? mixtureOf('G', jumps * steps) : NO_JUMPS));
    this.rises = mixtureOf('M', listed?.count ?? Math.min(steps, MOST_RISES));
    this.drawnJumps = listed?.sizes;

    const { sigma, jumps: falls } = this.rate.coefficients;
    this.sigmaL = sigmaL;
    this.extraWork = (falls.rate * meanClock) / 3;
    this.jumpDrift = falls.exponent(-1) + this.rises.exponent(1);
    this.loading = sigma > 0 ? (rho * sigmaL * sigmaU - eta * falls.brownianVariance) / sigma : 0;
    const brownianVariance = sigmaL ** 2 + falls.brownianVariance + this.rises.brownianVariance;
    this.freeVariance = Math.max(0, brownianVariance - this.loading ** 2);
  }

  get u(): number {
    return this.rate.level;
  }

  get brownianVariance(): number {
    return (this.loading ** 2 + this.freeVariance) * this.clock;
  }

  restart(): void {
    this.rate.level = this.inner.u0;
    this.clock = this.logForward = this.variance = 0;
  }

  advance(businessTime: number, steps: number): void {
    const { random, rate, rises, loading } = this;
    rate.advance(businessTime, steps);
    const { integral, noise, jumpIntegral, jumpSum } = rate;
    const jumps = rises.drawSum(random, jumpIntegral, this.drawnJumps) - jumpSum - this.jumpDrift * jumpIntegral;
    this.clock += integral;
    this.logForward += loading * noise - (loading * loading * integral) / 2 + jumps;
    this.variance += this.freeVariance * integral;
  }

  advanceLevel(businessTime: number, steps: number): void {
    const { rate } = this;
    const stages = (this.stages ??= this.buildStages());
    for (let i = 0; i < stages.length; i++) {
      stages[i].level = rate.level;
      stages[i].advance(businessTime * LEVEL_STAGES[i].time, Math.ceil(steps * LEVEL_STAGES[i].steps));
      rate.level = stages[i].level;
    }
  }
}
