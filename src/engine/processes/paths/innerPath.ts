import type { Random } from '../../math/random';
import { relativeExp } from '../../math/special';
import { meanIntegral, quadraticVariationRate } from '../moments';
import type { AffineInner, ThreeHalvesInner } from '../types';
import { AffineProcess } from './affineStep';
import { cgmyMixture, type JumpMixture, NO_JUMPS } from './jumpMixture';

/**
 * A path of u and of L(U) in business time. The part of L that is normal and independent of u is left undrawn: given
 * the path, L(U) is normal with variance `variance`, and E e^L(U) is e^`logForward`, whose own mean is 1.
 */
export interface InnerPath {
  readonly u: number;
  /** U, the inner clock. */
  readonly clock: number;
  readonly logForward: number;
  readonly variance: number;
  restart(): void;
  advance(businessTime: number, steps: number): void;
  /** As `advance`, for those who read only u. */
  advanceLevel(businessTime: number, steps: number): void;
}

/** Jumps under this share of the index's spread at the horizon are never worth drawing. */
const LEAST_JUMP = 3e-3;
/** Rises do not move u, so this many on a path serve at any horizon. */
const MOST_RISES = 16;

/**
 * The fine detail of u's law, above all near 0, is set just before it is read. So a path that is wanted for its last u
 * goes in stages: shares of its time and steps, and multiples of the usual rate of jumps.
 */
const LEVEL_STAGES = [
  { time: 48 / 64, steps: 1 / 2, jumps: 0.7 },
  { time: 12 / 64, steps: 1 / 3, jumps: 3 },
  { time: 3 / 64, steps: 1 / 4, jumps: 12 },
  { time: 1 / 64, steps: 1 / 4, jumps: 48 },
];

/**
 * Each fall moves the index down and u up. The Brownian motion that stands for the smallest falls does the same, so it
 * joins Z in one square-root diffusion. That is how u stays non-negative for Y > 1, where Ju has no rising paths.
 */
export class AffinePath implements InnerPath {
  clock = 0;
  logForward = 0;
  variance = 0;
  /** Falls that a path is expected to draw. */
  readonly jumpCount: number;
  private readonly process: AffineProcess;
  private readonly stages: readonly AffineProcess[];
  private readonly rises: JumpMixture;
  /** L's Brownian part: its loading on u's noise, and the variance that is left, per unit of U. */
  private readonly loading: number;
  private readonly freeVariance: number;
  private readonly jumpDrift: number;

  /** @param horizon the mean business time of a whole path, over which `steps` steps are taken */
  constructor(
    private readonly random: Random,
    private readonly inner: AffineInner,
    horizon: number,
    steps: number,
  ) {
    const { speed, inflow, sigmaU, rho, sigmaL, eta, jumps, u0 } = inner;
    const meanClock = meanIntegral(u0, inflow, speed, horizon);
    const leastSize = LEAST_JUMP * Math.sqrt(quadraticVariationRate(inner) * meanClock);
    const mixtureOf = (side: 'G' | 'M', count: number): JumpMixture =>
      jumps ? cgmyMixture(jumps, jumps[side], count / meanClock, leastSize) : NO_JUMPS;
    const processOf = (falls: JumpMixture): AffineProcess => {
      const sigma = Math.sqrt(sigmaU ** 2 + eta ** 2 * falls.brownianVariance);
      return new AffineProcess(random, { speed, inflow, sigma, gain: eta, jumps: falls });
    };
    this.process = processOf(mixtureOf('G', steps));
    this.stages = LEVEL_STAGES.map(({ jumps }) => processOf(eta > 0 ? mixtureOf('G', jumps * steps) : NO_JUMPS));
    this.rises = mixtureOf('M', Math.min(steps, MOST_RISES));

    const { sigma, jumps: falls } = this.process;
    this.jumpCount = falls.rate * meanClock;
    this.jumpDrift = falls.exponent(-1) + this.rises.exponent(1);
    this.loading = sigma > 0 ? (rho * sigmaL * sigmaU - eta * falls.brownianVariance) / sigma : 0;
    const brownianVariance = sigmaL ** 2 + falls.brownianVariance + this.rises.brownianVariance;
    this.freeVariance = Math.max(0, brownianVariance - this.loading ** 2);
  }

  get u(): number {
    return this.process.level;
  }

  restart(): void {
    this.process.level = this.inner.u0;
    this.clock = this.logForward = this.variance = 0;
  }

  advance(businessTime: number, steps: number): void {
    const { random, process, rises, loading } = this;
    process.advance(businessTime, steps);
    const { integral, noise, jumpIntegral, jumpSum } = process;
    const jumps = rises.drawSum(random, jumpIntegral) - jumpSum - this.jumpDrift * jumpIntegral;
    this.clock += integral;
    this.logForward += loading * noise - (loading * loading * integral) / 2 + jumps;
    this.variance += this.freeVariance * integral;
  }

  advanceLevel(businessTime: number, steps: number): void {
    const { process, stages } = this;
    for (let i = 0; i < stages.length; i++) {
      stages[i].level = process.level;
      stages[i].advance(businessTime * LEVEL_STAGES[i].time, Math.ceil(steps * LEVEL_STAGES[i].steps));
      process.level = stages[i].level;
    }
  }
}

/**
 * On its own clock the 3/2 process is linear, du = kappaU·(thetaU − u) dU + sigmaU·u dZ(U), and business time is
 * ∫dU/u. So steps are taken in U, by Strang's splitting of the drift and the noise. They crowd where u is high, u stays
 * positive, and the index is a martingale at any step.
 */
export class ThreeHalvesPath implements InnerPath {
  u = 0;
  clock = 0;
  logForward = 0;
  variance = 0;

  /** @param longestRun the longest step in U */
  constructor(
    private readonly random: Random,
    private readonly inner: ThreeHalvesInner,
    private readonly longestRun: number,
  ) {}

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
      const pull = ((kappaU * run) / 2) * relativeExp((-kappaU * run) / 2);
      const moved = (u + pull * (thetaU - u)) * Math.exp(sigmaU * noise - (sigmaU * sigmaU * run) / 2);
      const next = moved + pull * (thetaU - moved);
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
