import { AccuracyError } from '../../errors';
import type { Random } from '../../math/random';
import { relativeExp } from '../../math/special';
import { meanIntegral } from '../moments';
import type { JumpMixture } from './jumpMixture';
import { SquareRootStep } from './squareRootStep';

/** dx = (inflow − speed·x) ds + sigma dZ(∫x) + gain dJ(∫x), where J is the compensated sum of `jumps`. */
export interface AffineCoefficients {
  readonly speed: number;
  readonly inflow: number;
  readonly sigma: number;
  readonly gain: number;
  readonly jumps: JumpMixture;
}

/**
 * The steps that hold the bias of a `RatePath` under the standard error of 200,000 paths.
 * @param variance the rate's variance per unit of its own clock
 * @param isSplit whether the diffusion is split from something else, as from jumps, which takes shorter steps
 */
export function rateSteps(
  start: number,
  inflow: number,
  speed: number,
  variance: number,
  isSplit: boolean,
  horizon: number,
): number {
  const integral = meanIntegral(start, inflow, speed, horizon);
  // The standard deviation that noise alone would give the rate, over its mean.
  const roughness = integral > 0 ? Math.min(32, horizon * Math.sqrt(variance / integral)) : 0;
  const reversion = Math.abs(speed) * horizon;
  return isSplit ? Math.max(32, reversion / 0.12, 8 * roughness) : Math.max(12, reversion / 0.5, 2 * roughness);
}

/** A path that takes this many jumps in one step has exploded. */
const MOST_JUMPS = 1e6;

/**
 * Paths of an affine activity rate, u or v, by Strang's splitting: half a step of the jumps with their compensation,
 * a step of the square-root diffusion, and the other half. Each part keeps x non-negative and has the true mean, and
 * the weak error is of second order in the step. Each part runs its own clock ∫x, on which its own noise is a
 * martingale; the two clocks agree as the step shrinks.
 */
export class RatePath {
  level = 0;
  /** Since the last `advance` began: the diffusion's clock, and Z's change over it. */
  integral = 0;
  noise = 0;
  /** Since the last `advance` began: the jumps' clock, and the sum of their sizes. */
  jumpIntegral = 0;
  jumpSum = 0;
  private readonly diffusion: SquareRootStep;

  /** @param falls a list to which each jump is appended, with a minus sign */
  constructor(
    private readonly random: Random,
    readonly coefficients: AffineCoefficients,
    private readonly falls?: number[],
  ) {
    this.diffusion = new SquareRootStep(random, coefficients.speed, coefficients.inflow, coefficients.sigma);
  }

  advance(duration: number, steps: number): void {
    const h = duration / steps;
    this.integral = this.noise = this.jumpIntegral = this.jumpSum = 0;
    for (let step = 0; step < steps; step++) {
      this.jump(step === 0 ? h / 2 : h);
      this.level = this.diffusion.draw(this.level, h);
      this.integral += this.diffusion.integral;
      this.noise += this.diffusion.noise;
    }
    this.jump(h / 2);
  }

  /**
   * dx = gain dJ(∫x), exactly. Between jumps x falls at `decay` per unit of its clock, and the clock can run no further
   * than `reach`·x before the time is up.
   */
  private jump(duration: number): void {
    const { random } = this;
    const { gain, jumps } = this.coefficients;
    if (jumps.rate === 0) return;
    const decay = gain * jumps.drift;
    // `reach` tends to 1/decay, and would lose track of the time over many e-folds.
    const pieces = Math.max(1, Math.ceil((decay * duration) / 12));
    const fullReach = (duration / pieces) * relativeExp((-decay * duration) / pieces);
    let { level } = this;
    let count = pieces;
    for (let piece = 0; piece < pieces; piece++) {
      let room = level * fullReach;
      for (let gap = random.exponential() / jumps.rate; gap < room; gap = random.exponential() / jumps.rate) {
        const size = jumps.drawSize(random);
        level -= decay * gap;
        const reach = (room - gap) / level;
        level += gain * size;
        room = reach * level;
        this.jumpIntegral += gap;
        this.jumpSum += size;
        this.falls?.push(-size);
        if (++count > MOST_JUMPS) throw new AccuracyError('variance runs away on a simulated path; try a shorter t');
      }
      level -= decay * room;
      this.jumpIntegral += room;
    }
    this.level = level;
  }
}
