import { MutableComplex } from '../../math/mutableComplex';
import { logGamma, relativeExp } from '../../math/special';
import { type Exponent, type Transform, withDifferences } from '../exponent';
import { isSameProcess, type ThreeHalvesInner } from '../types';

/** Below this sigmaU the variance is deterministic to working accuracy. */
const LEAST_SIGMA = 1e-10;
/** From this index on, the series is sampled in strides rather than summed term by term. */
const STRIDED_FROM = 600;
const STIRLING_FROM = 12;
const STIRLING = [1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12];

const scratch = new MutableComplex();
const product = new MutableComplex();
const term = new MutableComplex();

/** Replaces z by ln Γ(z) − (z − ½)·ln z + z − ln √(2π), for Re z ≥ 12. */
function stirlingRemainder(z: MutableComplex): MutableComplex {
  const { re, im } = z;
  z.set(1, 0).over(re * re - im * im, 2 * re * im);
  const { re: squareRe, im: squareIm } = z;
  z.set(0, 0);
  for (const coefficient of STIRLING) z.times(squareRe, squareIm).re += coefficient;
  return z.over(re, im);
}

/** ln(e^(−x)·xⁿ/n!) at n = x + offset, without cancellation at large x (Loader, 2000). */
function logPoisson(x: number, offset: number): number {
  const n = x + offset;
  if (n < STIRLING_FROM) return Math.round(n) * Math.log(x) - x - logGamma(Math.round(n) + 1);
  const v = offset / (n + x);
  let deviance = n * Math.log(n / x) - offset;
  if (Math.abs(v) < 0.1) {
    let series = 0;
    for (let odd = 17; odd > 1; odd -= 2) series = (series + 1 / odd) * v * v;
    deviance = v * (offset + 2 * n * series);
  }
  return -deviance - 0.5 * Math.log(2 * Math.PI * n) - stirlingRemainder(scratch.set(n, 0)).re;
}

/**
 * The 3/2 model's exponent (Heston, 1997; Carr and Sun, 2007). With λ = (m² + im)/2,
 * p = ½ + (kappaU − i·rho·sigmaU·m)/sigmaU², δ = √(p² + 2λ/sigmaU²), α = δ − p, γ = 1 + 2δ and
 * x = 2/(sigmaU²·y), y = u0·(e^(kappaU·thetaU·s) − 1)/(kappaU·thetaU), the transform is
 * Γ(γ − α)/Γ(γ)·x^α·M(α, γ, −x). By Kummer's relation that is the mean of x^α·Γ(γ − α + N)/Γ(γ + N) over a Poisson N
 * of mean x, whose terms never exceed the transform's bound. They are summed outwards from the largest, in logarithms.
 */
class ThreeHalvesExponent implements Exponent {
  private readonly lambda: MutableComplex;
  private readonly alpha = new MutableComplex();
  private readonly gamma = new MutableComplex();
  private readonly isInfinite: boolean;
  /** The share of the largest term at which the series stops. */
  private readonly cutoff: number;

  constructor(
    private readonly inner: ThreeHalvesInner,
    mRe: number,
    mIm: number,
    tolerance: number,
  ) {
    const { kappaU, sigmaU, rho } = inner;
    const variance = sigmaU * sigmaU;
    const lambda = (this.lambda = new MutableComplex().set(mRe, mIm).times(mRe / 2, (mIm + 1) / 2));
    const pRe = 0.5 + (kappaU + rho * sigmaU * mIm) / variance;
    const pIm = (-rho * mRe) / sigmaU;
    const [sourceRe, sourceIm] = [(2 * lambda.re) / variance, (2 * lambda.im) / variance];
    const delta = scratch.set(pRe * pRe - pIm * pIm + sourceRe, 2 * pRe * pIm + sourceIm).sqrt();
    if (pRe > 0) this.alpha.set(sourceRe, sourceIm).over(delta.re + pRe, delta.im + pIm);
    else this.alpha.set(delta.re - pRe, delta.im - pIm);
    this.gamma.set(1 + 2 * delta.re, 2 * delta.im);
    this.isInfinite = mRe === 0 && (delta.im !== 0 || 1 + delta.re + pRe <= 0);
    this.cutoff = Math.min(1e-5, tolerance / 10);
  }

  at(s: number, out: MutableComplex): void {
    const { kappaU, thetaU, sigmaU, u0 } = this.inner;
    if (u0 === 0 || s === 0) return void out.set(0, 0);
    const growth = kappaU * thetaU * s;
    const logY = Math.log(u0 * s * relativeExp(-growth)) + growth;
    const y = logY < 600 ? u0 * s * relativeExp(growth) : Infinity;
    if (sigmaU < LEAST_SIGMA) {
      const clock = kappaU === 0 ? y : (y < Infinity ? Math.log1p(kappaU * y) : Math.log(kappaU) + logY) / kappaU;
      return void out.set(-this.lambda.re * clock, -this.lambda.im * clock);
    }
    if (this.isInfinite) return void out.set(Infinity, 0);
    const x = 2 / (sigmaU * sigmaU * y);
    if (x < 1e-20) {
      // Only the first term counts, and it is a power of x.
      const below = Math.log(2e20 / (sigmaU * sigmaU)) - logY;
      this.logTerm(1e-20, -1e-20, out);
      return void out.set(out.re + this.alpha.re * below, out.im + this.alpha.im * below);
    }
    const offset = this.peakOffset(x);
    if (x + offset < STRIDED_FROM) this.sumTerms(x, Math.round(x + offset), out);
    else this.sumStrides(x, offset, out);
  }

  /** n − x at the largest term, where n + 1 = x·|γ − α + n|/|γ + n|, to within its width. */
  private peakOffset(x: number): number {
    const { alpha, gamma } = this;
    const width = 0.25 * Math.sqrt(x) + 0.5;
    let low = -x;
    let high = Math.abs(alpha.re) + Math.abs(alpha.im);
    const reach = x > 4 * high ? 2 * high + 2 : x;
    if (reach < x) low = -reach;
    while (high - low > width) {
      const middle = (low + high) / 2;
      const re = gamma.re + x + middle;
      const gain = (alpha.re * (alpha.re - 2 * re) + alpha.im * (alpha.im - 2 * gamma.im)) / (re * re + gamma.im ** 2);
      const step = (middle + 0.5) / x;
      if (gain > step * (2 + step)) low = middle;
      else high = middle;
    }
    return low;
  }

  /** ln of the term at n = x + offset. The two gamma functions are differenced inside Stirling's series. */
  private logTerm(x: number, offset: number, out: MutableComplex): MutableComplex {
    const { alpha, gamma } = this;
    let re = gamma.re + x + offset;
    let raised = 0;
    product.set(1, 0);
    for (; Math.min(re, re - alpha.re) < STIRLING_FROM; re++, raised++) {
      product.times(re, gamma.im).over(re - alpha.re, gamma.im - alpha.im);
    }
    out.set(-alpha.re, -alpha.im).over(re, gamma.im).log1p();
    out.times(re - alpha.re - 0.5, gamma.im - alpha.im);
    scratch.set((gamma.re + offset + raised) / x, gamma.im / x).log1p();
    scratch.set(1 - scratch.re, -scratch.im).times(alpha.re, alpha.im);
    out.set(out.re + scratch.re, out.im + scratch.im);
    stirlingRemainder(scratch.set(re - alpha.re, gamma.im - alpha.im));
    out.set(out.re + scratch.re, out.im + scratch.im);
    stirlingRemainder(scratch.set(re, gamma.im));
    out.set(out.re - scratch.re, out.im - scratch.im);
    if (raised > 0) out.set(out.re + product.log().re, out.im + product.im);
    out.re += logPoisson(x, offset);
    return out;
  }

  private sumTerms(x: number, peak: number, out: MutableComplex): void {
    const { re: lowRe, im: lowIm } = this.gamma;
    const highRe = lowRe - this.alpha.re;
    const highIm = lowIm - this.alpha.im;
    let re = 1;
    let im = 0;
    term.set(1, 0);
    for (let n = peak; Math.abs(term.re) + Math.abs(term.im) > this.cutoff; n++) {
      scratch.set(x * (highRe + n), x * highIm).over((n + 1) * (lowRe + n), (n + 1) * lowIm);
      re += term.times(scratch.re, scratch.im).re;
      im += term.im;
    }
    term.set(1, 0);
    for (let n = peak - 1; n >= 0 && Math.abs(term.re) + Math.abs(term.im) > this.cutoff; n--) {
      scratch.set((n + 1) * (lowRe + n), (n + 1) * lowIm).over(x * (highRe + n), x * highIm);
      re += term.times(scratch.re, scratch.im).re;
      im += term.im;
    }
    this.logTerm(x, peak - x, out);
    term.set(re, im).log();
    out.set(out.re + term.re, out.im + term.im);
  }

  /** The terms form a wide, smooth bell, so a trapezoid rule with a stride near its width gives their sum. */
  private sumStrides(x: number, offset: number, out: MutableComplex): void {
    const { alpha, gamma } = this;
    const n = x + offset;
    const phaseSlope = scratch
      .set(-alpha.re, -alpha.im)
      .over(gamma.re + n, gamma.im)
      .log1p().im;
    const stride = (2 * Math.PI) / (Math.abs(phaseSlope) + Math.sqrt((-4 * Math.log(this.cutoff)) / n));
    this.logTerm(x, offset, out);
    let re = 1;
    let im = 0;
    for (let step = -stride; step < 2 * stride; step += 2 * stride) {
      for (let count = 1; n + count * step > STIRLING_FROM; count++) {
        this.logTerm(x, offset + count * step, term);
        re += term.set(term.re - out.re, term.im - out.im).exp().re;
        im += term.im;
        if (!(Math.abs(term.re) + Math.abs(term.im) > this.cutoff)) break;
      }
    }
    term.set(stride * re, stride * im).log();
    out.set(out.re + term.re, out.im + term.im);
  }
}

export function threeHalvesTransform(inner: ThreeHalvesInner, nearby: readonly ThreeHalvesInner[] = []): Transform {
  const transform: Transform = ({ alpha, us, tolerances }) => {
    const exponents = us.map((u, j) => new ThreeHalvesExponent(inner, u, -alpha, tolerances[j]));
    const value = new MutableComplex();
    return {
      addTo(table, column) {
        const {
          first,
          spacing,
          count,
          times,
          timeCount,
          space: { doubles },
        } = table;
        for (let j = 0, at = table.column(column) >> 3; j < count; j++) {
          for (let i = 0; i < timeCount; i++, at += 2) {
            exponents[first + j * spacing].at(doubles[(times >> 3) + i], value);
            doubles[at] += value.re;
            doubles[at + 1] += value.im;
          }
        }
      },
    };
  };
  const neighbours = nearby.flatMap((other, d) =>
    isSameProcess(inner, other) ? [] : [{ transform: threeHalvesTransform(other), column: d + 1 }],
  );
  return withDifferences(transform, neighbours);
}
