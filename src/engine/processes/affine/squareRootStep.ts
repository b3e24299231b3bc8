import type { Random } from '../../math/random';
import { gammaVariate, inverseGaussianVariate, poissonVariate } from '../../math/variates';
import { meanIntegral, meanLevel } from '../moments';

/** Below this sigma the process is taken to be deterministic: its noise could no longer be read off its ends. */
const LEAST_SIGMA = 1e-7;

/** ζ(2n)/π^(2n) for n = 1, 2, …, by the recurrence (n + ½)·z(n) = Σ z(j)·z(n − j). */
const ZETA_RATIOS = new Float64Array(24);
ZETA_RATIOS[0] = 1 / 6;
for (let n = 1; n < ZETA_RATIOS.length; n++) {
  for (let j = 0; j < n; j++) ZETA_RATIOS[n] += (ZETA_RATIOS[j] * ZETA_RATIOS[n - 1 - j]) / (n + 1.5);
}

/**
 * Steps of dx = (inflow − speed·x) ds + sigma·√x dB, whether or not the Feller condition holds.
 *
 * The end is exact: a non-central chi-square, drawn as a gamma whose shape has a Poisson part. Given that count and
 * both ends, ∫x is the series of Glasserman and Kim (2011),
 *
 *     Σₖ Gamma(Nₖ + δ/2 + 2·count) / γₖ,    Nₖ ~ Poisson((start + end)·λₖ),    δ = 4·inflow/sigma²,
 *     γₖ = 2(a² + π²k²)/(sigma·h)²,    λₖ = 4π²k² / (sigma²·h·(a² + π²k²)),    a = speed·h/2.
 *
 * The first `terms` of it are drawn as they stand, and the rest as one inverse Gaussian of their mean and variance.
 */
export class SquareRootStep {
  /** ∫x ds over the last step. */
  integral = 0;
  /** ∫√x dB over the last step. */
  noise = 0;
  private h = NaN;
  private decay = 0;
  private scale = 0;
  /** Over the terms that are not drawn, with p = a² + π²k²: Σ 1/p, Σ 1/p² and Σ 1/p³. */
  private readonly sums = new Float64Array(3);

  constructor(
    private readonly random: Random,
    private readonly speed: number,
    private readonly inflow: number,
    private readonly sigma: number,
    private readonly terms = 0,
  ) {}

  /** x after a time h, with no integral. */
  drawEnd(start: number, h: number): number {
    this.prepare(h);
    return this.isStill() ? this.meanEnd(start) : this.endGiven(this.drawCount(start));
  }

  /** x after a time h; sets `integral` and `noise`. */
  draw(start: number, h: number): number {
    const { speed, inflow } = this;
    this.prepare(h);
    if (this.isStill()) {
      this.integral = meanIntegral(start, inflow, speed, h);
      this.noise = Math.sqrt(this.integral) * this.random.normal();
      return this.meanEnd(start);
    }
    const count = this.drawCount(start);
    const end = this.endGiven(count);
    this.integral = this.drawIntegral(start + end, this.inflowShape() + 2 * count);
    this.noise = (end - start - inflow * h + speed * this.integral) / this.sigma;
    return end;
  }

  private isStill(): boolean {
    return this.sigma < LEAST_SIGMA || this.scale < 1e-100;
  }

  private meanEnd(start: number): number {
    return meanLevel(start, this.inflow, this.speed, this.h);
  }

  private inflowShape(): number {
    return (2 * this.inflow) / (this.sigma * this.sigma);
  }

  private drawCount(start: number): number {
    return poissonVariate(this.random, (start * this.decay) / this.scale);
  }

  private endGiven(count: number): number {
    return this.scale * gammaVariate(this.random, this.inflowShape() + count);
  }

  private drawIntegral(ends: number, shape: number): number {
    const { random, h, sums } = this;
    const aSquared = (this.speed * h) ** 2 / 4;
    const unit = (this.sigma * h) ** 2 / 2;
    let drawn = 0;
    for (let k = 1; k <= this.terms; k++) {
      const wave = (Math.PI * k) ** 2;
      const arrivals = poissonVariate(random, (ends * 2 * h * wave) / (unit * (aSquared + wave)));
      drawn += (gammaVariate(random, arrivals + shape) * unit) / (aSquared + wave);
    }
    const mean = 2 * h * ends * (sums[0] - aSquared * sums[1]) + shape * unit * sums[0];
    const variance = unit * (4 * h * ends * (sums[1] - aSquared * sums[2]) + shape * unit * sums[1]);
    return mean > 1e-100 ? drawn + inverseGaussianVariate(random, mean, variance) : drawn;
  }

  private prepare(h: number): void {
    if (h === this.h) return;
    const { sums } = this;
    const exponent = -this.speed * h;
    const change = Math.expm1(exponent);
    this.h = h;
    this.decay = 1 + change;
    this.scale = (this.sigma * this.sigma * h * (exponent === 0 ? 1 : change / exponent)) / 2;

    const aSquared = (exponent * exponent) / 4;
    if (aSquared < 1) {
      sums[0] = sums[1] = sums[2] = 0;
      for (let n = 0, power = 1; Math.abs(power) * ZETA_RATIOS[n] > 1e-18; n++, power *= -aSquared) {
        sums[0] += power * ZETA_RATIOS[n];
        sums[1] += power * (n + 1) * ZETA_RATIOS[n + 1];
        sums[2] += (power * (n + 1) * (n + 2) * ZETA_RATIOS[n + 2]) / 2;
      }
    } else {
      const a = Math.sqrt(aSquared);
      const cotangent = a / Math.tanh(a);
      const cosecant = (a / Math.sinh(a)) ** 2;
      sums[0] = (cotangent - 1) / (2 * aSquared);
      sums[1] = (cotangent + cosecant - 2) / (4 * aSquared ** 2);
      sums[2] = (3 * cotangent + (3 + 2 * cotangent) * cosecant - 8) / (16 * aSquared ** 3);
    }
    for (let k = 1; k <= this.terms; k++) {
      const inverse = 1 / (aSquared + (Math.PI * k) ** 2);
      for (let p = 0; p < 3; p++) sums[p] -= inverse ** (p + 1);
    }
  }
}
