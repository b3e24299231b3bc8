import { MutableComplex } from '../math/mutableComplex';
import { gamma } from '../math/special';

/**
 * One side of CGMY jumps, compensated: h(z) = ∫₀^∞ (e^(−zx) − 1 + zx)·C·e^(−λx)/x^(1+Y) dx
 * = C·Γ(2−Y)·λ^Y·((1 + z/λ)^Y − 1 − Y·z/λ)/(Y·(Y − 1)), for complex z off the cut z ≤ −λ, and Y from −1 to 2.
 * It shares no code with the kernel that the default methods use.
 */
export class JumpSide {
  private readonly linear: number;
  private readonly log = new MutableComplex();

  constructor(
    C: number,
    readonly tempering: number,
    readonly Y: number,
  ) {
    this.linear = C * gamma(2 - Y) * tempering ** (Y - 1);
  }

  /** Replaces z by h(z). */
  apply(z: MutableComplex): MutableComplex {
    const { Y, tempering, log } = this;
    const re = z.re / tempering;
    const im = z.im / tempering;
    const scale = this.linear * tempering;
    if (re * re + im * im < 0.0025) {
      z.set(1, 0);
      for (let n = 13; n > 2; n--) {
        const ratio = (Y - n + 1) / n;
        z.times(ratio * re, ratio * im).re += 1;
      }
      return z.times(re, im).times((scale * re) / 2, (scale * im) / 2);
    }
    log.set(re, im).log1p();
    const power = Y > 0.5 ? Y - 1 : Y;
    if (power === 0) z.set(log.re, log.im);
    else
      z.set(power * log.re, power * log.im)
        .expm1()
        .set(z.re / power, z.im / power);
    if (Y > 0.5) z.times(1 + re, im);
    const factor = scale / (Y > 0.5 ? Y : Y - 1);
    return z.set(factor * (z.re - re), factor * (z.im - im));
  }
}
