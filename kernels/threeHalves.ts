/**
 * The 3/2 model's exponent (Heston, 1997; Carr and Sun, 2007). With λ = (m² + im)/2,
 * p = ½ + (kappaU − i·rho·sigmaU·m)/sigmaU², δ = √(p² + 2λ/sigmaU²), α = δ − p, γ = 1 + 2δ and
 * x = 2/(sigmaU²·y), y = u0·(e^(kappaU·thetaU·s) − 1)/(kappaU·thetaU), the transform is
 * Γ(γ − α)/Γ(γ)·x^α·M(α, γ, −x). By Kummer's relation that is the mean of x^α·Γ(γ − α + N)/Γ(γ + N) over a Poisson N
 * of mean x, whose terms never exceed the transform's bound. They are summed outwards from the largest, in logarithms.
 */
import {
  complex,
  Complex,
  exp,
  im,
  List,
  log,
  log1p,
  one,
  polynomial,
  re,
  real,
  Reals,
  scaled,
  size,
  squareRoot,
  ZERO,
} from './complex';

/** Below this sigmaU the variance is deterministic to working accuracy. */
const LEAST_SIGMA = 1e-10;
/** From this index on, the series is sampled in strides rather than summed term by term. */
const STRIDED_FROM = 600.0;
const STIRLING_FROM = 12.0;
/** The coefficients of Stirling's series, last first. */
const STIRLING = changetype<Reals>(
  memory.data<f64>([1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12]),
);

/** ln Γ(z) − (z − ½)·ln z + z − ln √(2π), for Re z ≥ 12. */
function stirlingRemainder(z: Complex): Complex {
  const inverse = one() / z;
  const square = inverse * inverse;
  // Past 200, two terms leave out under 3e-15.
  let n = re(z) > 200 ? 5 : 0;
  let sum = real(STIRLING[n++]);
  for (; n < 7; n++) sum = sum * square + real(STIRLING[n]);
  return sum * inverse;
}

/** ln(e^(−x)·xⁿ/n!) at n = x + offset, without cancellation at large x (Loader, 2000). */
function logPoisson(x: f64, offset: f64): f64 {
  const n = x + offset;
  if (n < STIRLING_FROM) {
    let factorial = 1.0;
    for (let j = nearest(n); j > 1; j--) factorial *= j;
    return nearest(n) * Math.log(x) - x - Math.log(factorial);
  }
  const v = offset / (n + x);
  let deviance: f64;
  if (abs(v) < 0.1) {
    const y = v * v;
    const tail = 1.0 / 11 + y * (1.0 / 13 + y * (1.0 / 15 + y * (1.0 / 17)));
    deviance = v * (offset + 2 * n * y * (1.0 / 3 + y * (1.0 / 5 + y * (1.0 / 7 + y * (1.0 / 9 + y * tail)))));
  } else deviance = n * Math.log(n / x) - offset;
  return -deviance - 0.5 * Math.log(2 * Math.PI * n) - re(stirlingRemainder(real(n)));
}

/** ln of the term at n = x + offset. The two gamma functions are differenced inside Stirling's series. */
function logTerm(alpha: Complex, gamma: Complex, x: f64, offset: f64): Complex {
  let z = gamma + real(x) + real(offset);
  let raised = 0.0;
  let product = one();
  for (; min(re(z), re(z - alpha)) < STIRLING_FROM; z += one(), raised++) product *= z / (z - alpha);
  const q = alpha / z;
  const logRatio = log1p(ZERO - q);
  // (1 − q)·ln(1 − q) + q, which cancels at small q.
  let bend = ZERO;
  if (size(q) < 0.01) {
    for (let k = 9; k > 1; k--) bend = bend * q + real(1.0 / (k * (k - 1)));
    bend *= q * q;
  } else bend = (one() - q) * logRatio + q;
  const ratio = z * bend - scaled(logRatio, 0.5);
  const power = alpha * log1p(scaled(gamma + real(offset + raised), 1 / x));
  const rest = stirlingRemainder(z - alpha) - stirlingRemainder(z) + real(logPoisson(x, offset));
  return ratio - power + rest + (raised > 0 ? log(product) : ZERO);
}

/** n − x at the largest term, where n + 1 = x·|γ − α + n|/|γ + n|, to within its width. */
function peakOffset(alpha: Complex, gamma: Complex, x: f64): f64 {
  const width = 0.25 * sqrt(x) + 0.5;
  let high = size(alpha);
  let low = x > 4 * high ? max(-x, -2 * high - 2) : -x;
  while (high - low > width) {
    const middle = (low + high) / 2;
    const along = re(gamma) + x + middle;
    const gain = re(alpha) * (re(alpha) - 2 * along) + im(alpha) * (im(alpha) - 2 * im(gamma));
    const step = (middle + 0.5) / x;
    if (gain / (along * along + im(gamma) * im(gamma)) > step * (2 + step)) low = middle;
    else high = middle;
  }
  return low;
}

/** @param cutoff the share of the largest term at which the series stops */
function sumTerms(alpha: Complex, gamma: Complex, x: f64, peak: f64, cutoff: f64): Complex {
  let sum = one();
  for (let n = peak, term = one(); size(term) > cutoff; n++) {
    term *= scaled(gamma - alpha + real(n), x) / scaled(gamma + real(n), n + 1);
    sum += term;
  }
  for (let n = peak - 1, term = one(); n >= 0 && size(term) > cutoff; n--) {
    term *= scaled(gamma + real(n), n + 1) / scaled(gamma - alpha + real(n), x);
    sum += term;
  }
  return logTerm(alpha, gamma, x, peak - x) + log(sum);
}

const MAX_POWERS = 40;
/** The Taylor series of `logTerm` in n, less its value. */
const series = changetype<List>(memory.data(16 * MAX_POWERS, 16));

/**
 * Adds sign·(ln Γ(w + ½ + d) − ln Γ(w + ½) − d·ln w) to `series`, in powers of d/reach. It comes from
 * ln Γ(w + ½) = w·ln w − w + ln √(2π) − 1/(24w) + 7/(2880w³), for |w| ≥ 600.
 */
function addLogGamma(w: Complex, sign: f64, reach: f64, terms: i32): void {
  const inverse = one() / w;
  const ratio = scaled(inverse, -reach);
  const first = scaled(inverse, sign / 24);
  const third = scaled(inverse * inverse * inverse, (sign * 7) / 5760);
  const lead = scaled(w, sign);
  series[1] += (scaled(third, 6) - first) * ratio;
  for (let k = 2, power = ratio * ratio; k < terms; k++, power *= ratio) {
    series[k] += (scaled(lead, 1.0 / (k * (k - 1))) - first + scaled(third, (k + 1) * (k + 2))) * power;
  }
}

/** Fills `series` about n = x + offset, in powers of the distance over `reach`, and returns how many terms it has. */
function expandLogTerm(alpha: Complex, gamma: Complex, x: f64, offset: f64, reach: f64): i32 {
  const n = x + offset;
  let terms = 2;
  for (let left = (reach * reach) / n; left > 1e-14 * terms * terms && terms < MAX_POWERS; terms += 2) {
    left *= (reach * reach) / (n * n);
  }
  const w = gamma + real(n - 0.5);
  for (let k = 0; k < terms; k++) series[k] = ZERO;
  series[1] = scaled(log1p((ZERO - alpha) / w) - real(Math.log1p((offset + 0.5) / x)), reach);
  addLogGamma(w - alpha, 1, reach, terms);
  addLogGamma(w, -1, reach, terms);
  addLogGamma(real(n + 0.5), -1, reach, terms);
  return terms;
}

/** The terms form a wide, smooth bell, so a trapezoid rule with a stride near its width gives their sum. */
function sumStrides(alpha: Complex, gamma: Complex, x: f64, offset: f64, cutoff: f64): Complex {
  const n = x + offset;
  const phaseSlope = im(log1p((ZERO - alpha) / (gamma + real(n))));
  const stride = (2 * Math.PI) / (abs(phaseSlope) + sqrt((-4 * Math.log(cutoff)) / n));
  const peak = logTerm(alpha, gamma, x, offset);
  // The series serves while no pole of a gamma function is nearer than n.
  const reach = re(gamma - alpha) > 0 ? 9 * sqrt(n) : 0;
  const terms = reach > 0 ? expandLogTerm(alpha, gamma, x, offset, reach) : 0;
  let sum = one();
  for (let step = -stride; step < 2 * stride; step += 2 * stride) {
    for (let count = 1.0, term = one(); size(term) > cutoff && n + count * step > STIRLING_FROM; count++) {
      const d = count * step;
      term = exp(abs(d) < reach ? polynomial(series, terms, d / reach) : logTerm(alpha, gamma, x, offset + d) - peak);
      sum += term;
    }
  }
  return peak + log(scaled(sum, stride));
}

/** (eˣ − 1)/x. */
function relativeExp(x: f64): f64 {
  return x === 0 ? 1 : Math.expm1(x) / x;
}

/** Adds ln E exp(z·L(U(s))), where z = im, to `out` at each of these business times. */
export function addThreeHalves(
  kappaU: f64,
  thetaU: f64,
  sigmaU: f64,
  rho: f64,
  u0: f64,
  zRe: f64,
  zIm: f64,
  tolerance: f64,
  times: Reals,
  count: i32,
  out: List,
): void {
  const z = complex(zRe, zIm);
  const variance = sigmaU * sigmaU;
  const lambda = scaled(z * (one() - z), 0.5);
  const p = real(0.5) + scaled(real(kappaU) - scaled(z, rho * sigmaU), 1 / variance);
  const source = scaled(lambda, 2 / variance);
  const delta = squareRoot(p * p + source);
  const alpha = re(p) > 0 ? source / (delta + p) : delta - p;
  const gamma = one() + scaled(delta, 2);
  const isInfinite = zIm === 0 && (im(delta) !== 0 || 1 + re(delta) + re(p) <= 0);
  const cutoff = min(1e-5, tolerance / 10);

  for (let i = 0; i < count; i++) {
    const s = times[i];
    if (u0 === 0 || s === 0) continue;
    const growth = kappaU * thetaU * s;
    const logY = Math.log(u0 * s * relativeExp(-growth)) + growth;
    const y = logY < 600 ? u0 * s * relativeExp(growth) : Infinity;
    const x = 2 / (variance * y);
    if (sigmaU < LEAST_SIGMA) {
      const clock = kappaU === 0 ? y : (y < Infinity ? Math.log1p(kappaU * y) : Math.log(kappaU) + logY) / kappaU;
      out[i] -= scaled(lambda, clock);
    } else if (isInfinite) out[i] += real(Infinity);
    // Only the first term counts, and it is a power of x.
    else if (x < 1e-20)
      out[i] += logTerm(alpha, gamma, 1e-20, -1e-20) + scaled(alpha, Math.log(2e20 / variance) - logY);
    else {
      const offset = peakOffset(alpha, gamma, x);
      out[i] +=
        x + offset < STRIDED_FROM
          ? sumTerms(alpha, gamma, x, nearest(x + offset), cutoff)
          : sumStrides(alpha, gamma, x, offset, cutoff);
    }
  }
}
