import type { Random } from './random';
import { logGamma } from './special';

/** Past this mean or shape a distribution is normal to a part in 10⁴ of its spread, and rejection tests lose their digits. */
const NEARLY_NORMAL = 1e8;

const LOG_FACTORIALS = Float64Array.from({ length: 1024 }, (_, n) => logGamma(n + 1));

/** Gamma of scale 1 and a shape of 0 or more, by Marsaglia and Tsang (2000). */
export function gammaVariate(random: Random, shape: number): number {
  if (shape < 1) return shape > 0 ? gammaVariate(random, shape + 1) * Math.exp(-random.exponential() / shape) : 0;
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const x = random.normal();
    const root = 1 + c * x;
    if (root <= 0) continue;
    const cube = root * root * root;
    const square = x * x;
    const test = random.uniform();
    if (test < 1 - 0.0331 * square * square || !(shape < NEARLY_NORMAL)) return d * cube;
    if (Math.log(test) < square / 2 + d * (1 - cube + Math.log(cube))) return d * cube;
  }
}

/** Poisson: by inversion for a small mean, and otherwise by Hörmann's (1993) transformed rejection. */
export function poissonVariate(random: Random, mean: number): number {
  if (mean < 24) {
    let term = Math.exp(-mean);
    let count = 0;
    for (let left = random.uniform() - term; left > 0; left -= term) {
      count++;
      term *= mean / count;
    }
    return count;
  }
  const spread = Math.sqrt(mean);
  if (!(mean < NEARLY_NORMAL)) return Math.round(mean + spread * random.normal());
  const b = 0.931 + 2.53 * spread;
  const a = -0.059 + 0.02483 * b;
  for (;;) {
    const centred = random.uniform() - 0.5;
    const test = random.uniform();
    const margin = 0.5 - Math.abs(centred);
    const count = Math.floor(((2 * a) / margin + b) * centred + mean + 0.43);
    if (margin >= 0.07 && test <= 0.9277 - 3.6224 / (b - 2)) return count;
    if (count < 0 || (margin < 0.013 && test > margin)) continue;
    const envelope = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
    const logFactorial = count < LOG_FACTORIALS.length ? LOG_FACTORIALS[count] : logGamma(count + 1);
    if (Math.log(test * envelope) <= count * Math.log(mean) - mean - logFactorial) return count;
  }
}

/** Inverse Gaussian of a given mean and variance, by Michael, Schucany and Haas (1976). The mean must be positive. */
export function inverseGaussianVariate(random: Random, mean: number, variance: number): number {
  const x = random.normal();
  const half = (x * x * variance) / (2 * mean * mean);
  const ratio = 1 + half + Math.sqrt(half * (2 + half));
  return random.uniform() * (1 + ratio) < ratio ? mean / ratio : mean * ratio;
}
