import { MutableComplex } from '../../math/mutableComplex';
import { relativeExp } from '../../math/special';
import { sumOf } from '../../math/vectors';
import type { Contour } from '../laplaceInversion/contour';
import type { LaplaceTransform } from '../laplaceInversion/plan';
import { CERTAIN } from '../resolution';
import type { ContourRiccati } from '../riccati/contour';
import { type AffineRate, linearCoefficient } from '../riccati/solution';

const log = new MutableComplex();

/** E e^(−z·x(s)) for an affine rate x. It needs a Riccati solver if x jumps. */
export class AffineLaplaceTransform implements LaplaceTransform {
  readonly mean: number;
  readonly variance: number;
  readonly tailScale: number;
  /** start·e^(−speed·s), the rest of the mean, and the scale of the chi-square that x(s) is with no jumps. */
  private readonly kept: number;
  private readonly added: number;
  private readonly scale: number;

  constructor(
    { start, inflow, speed, variance, eta, jumps }: AffineRate,
    private readonly riccati: ContourRiccati | null,
    private readonly s: number,
  ) {
    const decay = Math.exp(-speed * s);
    const memory = s * relativeExp(-speed * s);
    const meanJump = jumps ? eta / jumps.G : 0;
    const rate = variance + (jumps ? linearCoefficient(jumps, jumps.G) * eta * meanJump : 0);
    this.kept = start * decay;
    this.added = inflow * memory;
    this.scale = (rate * memory) / 2;
    this.mean = this.kept + this.added;
    this.variance = this.scale * (2 * this.kept + this.added);
    this.tailScale = this.scale + meanJump * Math.max(1, decay);
  }

  /** With no jumps this is −z·(kept/(1 + y) + added·ln(1 + y)/y), where y = scale·z. */
  logTransform(contour: Contour, n: number, z: MutableComplex): void {
    if (this.riccati) return this.riccati.logTransform(contour, n, z, this.s);
    const { scale, kept } = this;
    const shape = this.added / scale;
    log.set(scale * z.re, scale * z.im).log1p();
    z.over(1 + scale * z.re, scale * z.im);
    z.set(-kept * z.re - shape * log.re, -kept * z.im - shape * log.im);
  }
}

/** The transform of a sum of independent variables: the product of theirs. */
export class SumLaplaceTransform implements LaplaceTransform {
  readonly mean: number;
  readonly variance: number;
  readonly tailScale: number;
  private readonly random: readonly LaplaceTransform[];
  /** The sum of the terms that are certain. */
  private readonly constant: number;

  constructor(terms: readonly LaplaceTransform[]) {
    this.random = terms.filter((term) => !isCertain(term));
    this.constant = sumOf(terms.filter(isCertain).map((term) => term.mean));
    this.mean = sumOf(terms.map((term) => term.mean));
    this.variance = sumOf(terms.map((term) => term.variance));
    this.tailScale = Math.max(0, ...this.random.map((term) => term.tailScale));
  }

  logTransform(contour: Contour, n: number, z: MutableComplex): void {
    const { re, im } = z;
    let sumRe = -this.constant * re;
    let sumIm = -this.constant * im;
    for (let k = 0; k < this.random.length; k++) {
      this.random[k].logTransform(contour, n, z.set(re, im));
      sumRe += z.re;
      sumIm += z.im;
    }
    z.set(sumRe, sumIm);
  }
}

export function isCertain({ mean, variance }: LaplaceTransform): boolean {
  return variance <= (CERTAIN * mean) ** 2;
}
