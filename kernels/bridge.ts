/**
 * The joint density of V = ∫₀ᵗ v and of v(t), for a square-root v, by inverting the transform that
 * src/engine/processes/timeChange/besselBridge.ts gives.
 */
import {
  complex,
  Complex,
  exp,
  expm1,
  im,
  lanewise,
  List,
  log1p,
  one,
  re,
  real,
  Reals,
  scaled,
  size,
  squareRoot,
  ZERO,
} from './complex';
import { allocate, bytesOf, reserve } from './workspace';

/** The most values of v(t), as `activityLattice` allows them, and of points on the contour. */
const MAX_ENDS = 3001;
const MAX_POINTS = 2000;
const PI_SQUARED = Math.PI * Math.PI;

@unmanaged
export class Bridge {
  v0: f64;
  shape: f64;
  endWeight: f64;
  /** x = atRest + gain·λ. */
  atRest: f64;
  gain: f64;
  /** For each v(t): its value, its mass, a length, and so many probabilities of N = 0, 1, … */
  ends: Reals;
  count: i32;
  /** Room for as many powers as the longest list has probabilities. */
  powers: List;
  longest: i32;
  /** √x·coth √x and ln(√x/sinh √x), at the last x evaluated and at λ = 0. */
  coth: Complex;
  power: Complex;
  cothAtRest: Complex;
  powerAtRest: Complex;

  /** For Im x ≥ 0 and x right of −π². */
  evaluate(x: Complex): void {
    const root = squareRoot(re(x) === 0 ? complex(1e-30, im(x)) : x);
    const rest = ZERO - expm1(scaled(root, -2));
    const ratio = root / rest;
    this.coth = ratio * (real(2) - rest);
    this.power = log1p(scaled(ratio, 2) - one()) - root;
  }
}

export function newBridge(
  v0: f64,
  shape: f64,
  endWeight: f64,
  atRest: f64,
  gain: f64,
  ends: Reals,
  count: i32,
): Bridge {
  const bridge = changetype<Bridge>(allocate(bytesOf<Bridge>()));
  bridge.v0 = v0;
  bridge.shape = shape;
  bridge.endWeight = endWeight;
  bridge.atRest = atRest;
  bridge.gain = gain;
  bridge.ends = ends;
  bridge.count = count;
  bridge.longest = 0;
  for (let j = 0, at = 0; j < count; j++, at += 3 + i32(ends[at + 2]))
    bridge.longest = max(bridge.longest, i32(ends[at + 2]));
  bridge.powers = changetype<List>(allocate(16 * bridge.longest));
  bridge.evaluate(real(atRest));
  bridge.cothAtRest = bridge.coth;
  bridge.powerAtRest = bridge.power;
  return bridge;
}

/** For each v(t): whether it counts, and the integrand's sums over the contour's even and odd points. */
const isLive = changetype<Reals>(reserve(8 * MAX_ENDS));
const even = changetype<Reals>(reserve(8 * MAX_ENDS));
const odd = changetype<Reals>(reserve(8 * MAX_ENDS));

/** Adds Bromwich's integrand at x = (a + iy)² − π² to each live sum, and returns the size of what it added. */
function addTerms(bridge: Bridge, a: f64, y: f64, rate: f64, sums: Reals): f64 {
  const x = complex(a * a - y * y - PI_SQUARED, 2 * a * y);
  bridge.evaluate(x);
  const perV = scaled(bridge.cothAtRest - bridge.coth, bridge.endWeight);
  const power = bridge.power - bridge.powerAtRest;
  const common = scaled(x - real(bridge.atRest), rate) + scaled(power, bridge.shape) + scaled(perV, bridge.v0);
  const perCount = exp(scaled(power, 2));
  const powers = bridge.powers;
  powers[0] = one();
  for (let n = 1; n < bridge.longest; n++) powers[n] = powers[n - 1] * perCount;
  const ends = bridge.ends;
  let total = 0.0;
  for (let j = 0, at = 0; j < bridge.count; j++, at += 3 + i32(ends[at + 2])) {
    if (isLive[j] === 0) continue;
    const length = i32(ends[at + 2]);
    let series = length & 1 ? lanewise(powers[0], ends.lanes(at + 3)) : ZERO;
    for (let n = length & 1; n < length; n += 2) {
      series += lanewise(powers[n], ends.lanes(at + 3 + n)) + lanewise(powers[n + 1], ends.lanes(at + 4 + n));
    }
    const term = exp(common + scaled(perV, ends[at])) * scaled(series, ends[at + 1]);
    sums[j] += a * re(term) - y * im(term);
    total += size(term);
  }
  return total;
}

/**
 * The joint density of V = s and each v(t), up to a factor, or null if the sums do not settle. It lasts until the next
 * call. Bromwich's integral runs along x = (a + iy)² − π², a parabola that has every singularity on one side at distance
 * a, and the trapezoid rule in y is halved until it settles.
 * @param tilt a real λ near the saddle point of e^(λs)·E e^(−λV)
 * @param variance of V, under that tilt
 * @param depth −ln of the relative error allowed
 * @param weight the probability that this s stands for
 */
export function bridgeDensities(
  bridge: Bridge,
  s: f64,
  tilt: f64,
  variance: f64,
  depth: f64,
  weight: f64,
): Reals | null {
  const ends = bridge.ends;
  const rate = s / bridge.gain;
  const a = sqrt(max(bridge.atRest + PI_SQUARED + bridge.gain * tilt, 1.5 / rate));
  for (let j = 0; j < bridge.count; j++) {
    isLive[j] = 1;
    even[j] = odd[j] = 0;
  }
  const negligible = Math.exp(-depth) * addTerms(bridge, a, 0, rate, even);
  // A v(t) is left out where this s holds a negligible share of its own mass.
  const least = (a * negligible * Math.exp(-2)) / weight;
  for (let j = 0, at = 0; j < bridge.count; j++, at += 3 + i32(ends[at + 2])) {
    isLive[j] = f64(even[j] > least * ends[at + 1]);
    even[j] = isLive[j] > 0 ? even[j] / 2 : 0;
  }

  const curvature = (4 * a * a * variance) / (bridge.gain * bridge.gain) + 2 * rate;
  let step = (2 * Math.PI) / max(sqrt(2 * depth * curvature), (0.7 * depth) / a);
  let count = 1;
  while (addTerms(bridge, a, count * step, rate, count & 1 ? odd : even) > negligible && count < MAX_POINTS) count++;
  for (; count < MAX_POINTS; count *= 2, step /= 2) {
    let change = 0.0;
    let total = 0.0;
    for (let j = 0; j < bridge.count; j++) {
      change += abs(odd[j] - even[j]);
      even[j] += odd[j];
      total += even[j];
      odd[j] = 0;
    }
    if (change <= max(Math.exp(-depth / 2) * total, a * negligible * count)) return even;
    for (let n = 0; n < count; n++) addTerms(bridge, a, (n + 0.5) * step, rate, odd);
  }
  return null;
}
