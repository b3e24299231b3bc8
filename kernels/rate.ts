import { Complex, expm1, log1p, norm, one, real, scaled } from './complex';
import { allocate, bytesOf } from './workspace';

/**
 * One side of CGMY jumps, compensated: h(z) = ∫₀^∞ (e^(−zx) − 1 + zx)·C·e^(−λx)/x^(1+Y) dx
 * = linear·λ·((1 + z/λ)^Y − 1 − Y·z/λ)/(Y·(Y − 1)), with linear = C·Γ(2−Y)·λ^(Y−1), for z off the cut z ≤ −λ and Y
 * from −1 to 2. It obeys (λ + z)·h′ = Y·h + linear·z, which has no pole at Y = 0 or Y = 1.
 */
export function jumpExponent(z: Complex, linear: f64, tempering: f64, Y: f64): Complex {
  const x = scaled(z, 1 / tempering);
  const scale = linear * tempering;
  if (norm(x) < 0.0025) {
    let series = one();
    for (let n = 13.0; n > 2; n--) series = series * scaled(x, (Y - n + 1) / n) + one();
    return series * x * scaled(x, scale / 2);
  }
  const log = log1p(x);
  const power = Y > 0.5 ? Y - 1 : Y;
  const growth = power === 0 ? log : scaled(expm1(scaled(log, power)), 1 / power);
  return Y > 0.5 ? scaled(growth * (x + one()) - x, scale / Y) : scaled(growth - x, scale / (Y - 1));
}

/**
 * An affine activity rate, dx = (inflow − speed·x) ds + √(variance·x) dB + eta·dJ(∫x), where J is one side of CGMY
 * jumps, compensated.
 */
@unmanaged
export class Rate {
  start: f64;
  inflow: f64;
  speed: f64;
  variance: f64;
  eta: f64;
  /** Of the jumps, as `jumpExponent` has them. With no jumps `linear` is 0. */
  linear: f64;
  tempering: f64;
  Y: f64;
  /** How many nearby rates follow this one in memory. Its solutions carry their first-order change towards each. */
  tangents: i32;
  /** Of a nearby rate: the column of a table to which its tangent is added. */
  column: i32;

  nearby(index: i32): Rate {
    return changetype<Rate>(changetype<usize>(this) + (index + 1) * bytesOf<Factor>());
  }

  /** Whether the equation needs its jump term, as it does at eta = 0 for a tangent in eta. */
  get hasJumps(): bool {
    return this.linear > 0 && (this.eta > 0 || this.tangents > 0);
  }

  /** Whether b obeys the same equation for both. */
  hasEquationOf(other: Rate): bool {
    const hasSameJumps = this.linear === other.linear && this.tempering === other.tempering && this.Y === other.Y;
    return hasSameJumps && this.speed === other.speed && this.variance === other.variance && this.eta === other.eta;
  }

  jumpExponent(z: Complex): Complex {
    return this.linear > 0 ? jumpExponent(z, this.linear, this.tempering, this.Y) : real(0);
  }
}

/** The Lévy process L that runs on a rate's clock. Its falls are the rate's jumps. */
@unmanaged
export class Factor extends Rate {
  sigmaL: f64;
  rho: f64;
  /** Of the rises. */
  riseLinear: f64;
  riseTempering: f64;
  /** ln E e^J(1) − E J(1). */
  convexity: f64;
}

export function newRate(
  start: f64,
  inflow: f64,
  speed: f64,
  variance: f64,
  eta: f64,
  linear: f64,
  tempering: f64,
  Y: f64,
): Rate {
  const rate = changetype<Rate>(allocate(bytesOf<Factor>()));
  rate.start = start;
  rate.inflow = inflow;
  rate.speed = speed;
  rate.variance = variance;
  rate.eta = eta;
  rate.linear = linear;
  rate.tempering = tempering;
  rate.Y = Y;
  rate.tangents = 0;
  return rate;
}

/** Makes a rate a factor. */
export function setLevyProcess(
  factor: Factor,
  sigmaL: f64,
  rho: f64,
  riseLinear: f64,
  riseTempering: f64,
  convexity: f64,
): void {
  factor.sigmaL = sigmaL;
  factor.rho = rho;
  factor.riseLinear = riseLinear;
  factor.riseTempering = riseTempering;
  factor.convexity = convexity;
}

/** Makes the rate that was made next, after `rate` and its nearby rates so far, one of them. Both must have jumps. */
export function addTangent(rate: Rate, column: i32): void {
  rate.nearby(rate.tangents++).column = column;
}
