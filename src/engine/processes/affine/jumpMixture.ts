import type { Random } from '../../math/random';
import { gamma } from '../../math/special';
import { gammaVariate, poissonVariate } from '../../math/variates';
import type { Jumps } from '../types';

/** Jumps at a rate, per unit of their clock, whose sizes are exponential. */
export interface ExponentialJumps {
  readonly rate: number;
  readonly mean: number;
}

/** Positive jumps of finitely many kinds, and a Brownian motion that stands for those too small to draw. */
export class JumpMixture {
  readonly rate: number;
  /** The sizes' mean sum per unit of the clock, which compensation takes away. */
  readonly drift: number;
  private readonly rates: Float64Array;
  private readonly means: Float64Array;

  /** @param kinds the most frequent first */
  constructor(
    private readonly kinds: readonly ExponentialJumps[],
    readonly brownianVariance = 0,
  ) {
    this.rates = Float64Array.from(kinds, ({ rate }) => rate);
    this.means = Float64Array.from(kinds, ({ mean }) => mean);
    this.rate = kinds.reduce((sum, { rate }) => sum + rate, 0);
    this.drift = kinds.reduce((sum, { rate, mean }) => sum + rate * mean, 0);
  }

  /** ln E exp(z·sum of sizes) per unit of the clock, without the Brownian part. */
  exponent(z: number): number {
    return this.kinds.reduce((sum, { rate, mean }) => sum + (rate * z * mean) / (1 - z * mean), 0);
  }

  /**
   * The sum of the sizes over a span of the clock: one by one where they are few, and otherwise kind by kind.
   * @param sizes a list to which every size is appended
   */
  drawSum(random: Random, span: number, sizes?: number[]): number {
    const { rates, means } = this;
    let sum = 0;
    if (!sizes && this.rate * span > 3 * rates.length) {
      rates.forEach((rate, kind) => (sum += means[kind] * gammaVariate(random, poissonVariate(random, rate * span))));
    } else if (this.rate > 0) {
      for (let n = poissonVariate(random, this.rate * span); n > 0; n--) {
        const size = this.drawSize(random);
        sum += size;
        sizes?.push(size);
      }
    }
    return sum;
  }

  drawSize(random: Random): number {
    const { rates } = this;
    let kind = 0;
    let left = random.uniform() * this.rate - rates[0];
    while (left > 0 && kind < rates.length - 1) left -= rates[++kind];
    return this.means[kind] * random.exponential();
  }
}

export const NO_JUMPS = new JumpMixture([]);

/** The trapezoid rule's step in ξ; its relative error is near exp(−π²/step). */
const STEP = 0.7;
/** Below this ξ, means differ from the largest by under 1%, and make one kind. */
const LOWEST = -5;
/** Past this |ξ| the weights are a geometric series. */
const FAR = 36;

/** The mixture that draws every node from `top` down, and replaces those above it. */
function mixtureBelow({ C, Y }: Jumps, tempering: number, top: number): JumpMixture {
  const fractionAt = (xi: number): number => 1 / (1 + Math.exp(xi));
  const weightAt = (xi: number): number => fractionAt(xi) ** (2 - Y) * fractionAt(-xi) ** (1 + Y);
  /** Σ weight·yⁿ for n = 0, 1, 2, over the nodes from `xi` outwards. */
  const tail = (xi: number, step: number, decay: number): number[] => {
    const moments = [0, 0, 0];
    for (let last = false; !last; xi += step) {
      last = xi * Math.sign(step) > FAR;
      const weight = weightAt(xi) / (last ? -Math.expm1(-Math.max(decay, 1e-12) * STEP) : 1);
      moments.forEach((_, n) => (moments[n] += weight * fractionAt(xi) ** n));
    }
    return moments;
  };

  const [small, first, second] = tail(top + STEP, STEP, 2 - Y);
  const nodes = [{ weight: (first * first) / second, fraction: second / first }];
  const brownian = Math.max(0, small - nodes[0].weight);
  let xi = top;
  for (; xi > LOWEST; xi -= STEP) nodes.push({ weight: weightAt(xi), fraction: fractionAt(xi) });
  const [large, largeFirst] = tail(xi, -STEP, 1 + Y);
  nodes.push({ weight: large, fraction: largeFirst / large });

  const variance = C * gamma(2 - Y) * tempering ** (Y - 2);
  const scale = variance / nodes.reduce((sum, { weight }) => sum + weight, brownian);
  const kinds = nodes.map(({ weight, fraction }) => {
    const mean = fraction / tempering;
    return { rate: (scale * weight) / (2 * mean * mean), mean };
  });
  return new JumpMixture(
    kinds.sort((left, right) => right.rate - left.rate),
    scale * brownian,
  );
}

/**
 * One side of the CGMY jumps, for −1 ≤ Y < 2, in a form that can be drawn.
 *
 * The Lévy density C·e^(−λx)/x^(1+Y) is a mixture of exponential densities of mean y/λ, whose shares of the variance
 * follow the Beta(2 − Y, 1 + Y) distribution in y. The trapezoid rule in ξ = ln(1/y − 1) makes the mixture finite. The smallest
 * kinds, infinitely frequent for Y ≥ 0, become a Brownian motion and one more kind, with the same first four cumulants.
 * Only compensated sums appear, so nothing changes at Y = 1, where the plain sum of the sizes ceases to exist.
 *
 * @param tempering λ: G for the falls, M for the rises
 * @param rate the jumps to draw per unit of the clock; the cut moves smoothly with the parameters to meet it
 * @param leastSize a size below which drawing jumps gains nothing
 */
export function cgmyMixture(jumps: Jumps, tempering: number, rate: number, leastSize: number): JumpMixture {
  let low = LOWEST;
  let high = Math.min(FAR, Math.max(LOWEST, -Math.log(tempering * leastSize)));
  for (let i = 0; i < 20; i++) {
    const middle = (low + high) / 2;
    if (mixtureBelow(jumps, tempering, middle).rate > rate) high = middle;
    else low = middle;
  }
  return mixtureBelow(jumps, tempering, low);
}
