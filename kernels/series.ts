/**
 * The Taylor series of one step of the Riccati equation, and of its tangents. The variable is x, where the time elapsed
 * is unit·x/(1 − warp·x). With z = offset − eta·b, the series of H = h(z) follows from (λ + z)·dH = (Y·H + linear·z)·dz,
 * so a step takes one complex power, whatever its order.
 */
import { Complex, lanewise, List, one, real, scaled, timesI, ZERO } from './complex';
import { jumpExponent, Rate } from './rate';
import { Solution, Tangent } from './solution';

export const MAX_ORDER = 18;
const BYTES = 16 * (MAX_ORDER + 4);

/** The series of b, and of its change y towards a nearby rate. */
export const b = changetype<List>(memory.data(BYTES, 16));
export const y = changetype<List>(memory.data(BYTES, 16));
/** Those of H, b²/2, Q = h′(z), b·Q and F′(b), and of the change in F that the nearby rate makes at a fixed b. */
const H = changetype<List>(memory.data(BYTES, 16));
const halfSquare = changetype<List>(memory.data(BYTES, 16));
const Q = changetype<List>(memory.data(BYTES, 16));
const bQ = changetype<List>(memory.data(BYTES, 16));
export const slope = changetype<List>(memory.data(BYTES, 16));
export const forcing = changetype<List>(memory.data(BYTES, 16));
/** That of the change in H that the nearby Y makes. */
const K = changetype<List>(memory.data(BYTES, 16));

/** 1/n, in both lanes. */
const RECIPROCALS = changetype<List>(memory.data(BYTES, 16));
for (let n = 1; n < MAX_ORDER + 4; n++) RECIPROCALS[n] = f64x2.splat(1.0 / n);

/** Σ left[j]·right[n − j], for j from `from` to n. */
function convolution(left: List, right: List, from: i32, n: i32): Complex {
  let straight = ZERO;
  let crossed = ZERO;
  for (let j = n; j >= from; j--) {
    const other = right[n - j];
    straight += lanewise(left.realLanes(j), other);
    crossed += lanewise(left.imaginaryLanes(j), other);
  }
  return straight + timesI(crossed);
}

/**
 * Fills `b` to this order. dτ/dx = unit/(1 − warp·x)², and dividing a series by (1 − warp·x)² takes two running sums.
 * @param drift F at the step's start
 * @param jumps H there
 */
export function expand(solution: Solution, drift: Complex, jumps: Complex, unit: f64, warp: f64, order: i32): void {
  const rate = solution.rate;
  const hasJumps = rate.hasJumps;
  const start = solution.b;
  const gain = hasJumps ? real(-rate.eta) / (real(rate.tempering) + solution.offset - scaled(start, rate.eta)) : ZERO;
  const linearGain = scaled(gain * solution.offset, rate.linear);
  const squareGain = scaled(gain, rate.linear * rate.eta);
  const weightStep = f64x2.splat(rate.Y + 1);
  let once = drift;
  let twice = drift;
  b[0] = start;
  b[1] = scaled(drift, unit);
  H[0] = jumps;
  for (let n = 1; n < order; n++) {
    // The sums over j of b[j]·b[n − j]/2 and of (j·Y − (n − j))·b[j]·H[n − j], from the middle outwards, so that the
    // newest coefficients are needed last.
    let low = (n - 1) >> 1;
    let high = n - low;
    let lowWeight = f64x2.splat(low * (rate.Y + 1) - n);
    let highWeight = f64x2.splat(high * (rate.Y + 1) - n);
    let squareStraight = ZERO;
    let squareCrossed = ZERO;
    let straight = ZERO;
    let crossed = ZERO;
    if ((n & 1) === 0) {
      const middle = n >> 1;
      const half = lanewise(b[middle], RECIPROCALS[2]);
      const weighted = lanewise(H[middle], lowWeight + weightStep);
      squareStraight = lanewise(b.realLanes(middle), half);
      squareCrossed = lanewise(b.imaginaryLanes(middle), half);
      straight = lanewise(b.realLanes(middle), weighted);
      crossed = lanewise(b.imaginaryLanes(middle), weighted);
    }
    for (; low > 0; low--, high++, lowWeight -= weightStep, highWeight += weightStep) {
      const fromHigh = lanewise(H[high], lowWeight);
      const fromLow = lanewise(H[low], highWeight);
      squareStraight += lanewise(b.realLanes(low), b[high]);
      squareCrossed += lanewise(b.imaginaryLanes(low), b[high]);
      straight += lanewise(b.realLanes(low), fromHigh) + lanewise(b.realLanes(high), fromLow);
      crossed += lanewise(b.imaginaryLanes(low), fromHigh) + lanewise(b.imaginaryLanes(high), fromLow);
    }
    const newest = b[n];
    const square = squareStraight + timesI(squareCrossed) + start * newest;
    const sum = lanewise(straight + timesI(crossed), RECIPROCALS[n]) + scaled(jumps, rate.Y) * newest;
    const jumpTerm = gain * sum + (linearGain * newest - squareGain * square);
    halfSquare[n] = square;
    H[n] = jumpTerm;
    const term = jumpTerm + (scaled(square, rate.variance) - solution.speed * newest);
    once = warp > 0 ? scaled(once, warp) + term : term;
    twice = warp > 0 ? scaled(twice, warp) + once : term;
    b[n + 1] = lanewise(twice, scaled(RECIPROCALS[n + 1], unit));
  }
}

/** Fills what all tangents share, below this order. It follows `expand`, for a rate that jumps. */
export function linearise(solution: Solution, order: i32): void {
  const rate = solution.rate;
  const inverse = one() / (real(rate.tempering) + solution.offset - scaled(b[0], rate.eta));
  halfSquare[0] = scaled(b[0] * b[0], 0.5);
  for (let n = 0; n < order; n++) {
    const z = (n === 0 ? solution.offset : ZERO) - scaled(b[n], rate.eta);
    const older = convolution(b, Q, 1, n);
    Q[n] = (scaled(H[n], rate.Y) + scaled(z, rate.linear) + scaled(older, rate.eta)) * inverse;
    bQ[n] = older + b[0] * Q[n];
    slope[n] = scaled(b[n], rate.variance) - scaled(Q[n], rate.eta) - (n === 0 ? solution.speed : ZERO);
  }
}

/**
 * Fills `forcing` below this order, and `y` to it, from y′ = F′(b)·y + forcing. At a fixed z, h is proportional to
 * `linear`, and λ·∂h/∂λ = h − z·h′. Its change K with Y obeys (λ + z)·dK = (Y·K + δY·H)·dz.
 */
export function expandTangent(
  solution: Solution,
  nearby: Rate,
  tangent: Tangent,
  unit: f64,
  warp: f64,
  order: i32,
): void {
  const rate = solution.rate;
  const stretch = (nearby.tempering - rate.tempering) / rate.tempering;
  const byH = (nearby.linear - rate.linear) / rate.linear + stretch;
  const byQ = scaled(solution.offset, stretch);
  const byBQ = rate.eta * stretch - (nearby.eta - rate.eta);
  const bySquare = nearby.variance - rate.variance;
  for (let n = 0; n < order; n++) {
    const fromJumps = scaled(H[n], byH) - byQ * Q[n] + scaled(bQ[n], byBQ);
    forcing[n] = fromJumps + scaled(halfSquare[n], bySquare) - tangent.speed * b[n];
  }
  forcing[0] += tangent.constant;

  if (nearby.Y !== rate.Y) {
    const z = solution.offset - scaled(b[0], rate.eta);
    const gain = real(-rate.eta) / (real(rate.tempering) + z);
    K[0] = jumpExponent(z, rate.linear, rate.tempering, nearby.Y) - H[0];
    forcing[0] += K[0];
    for (let n = 1; n < order; n++) {
      let sum = ZERO;
      for (let j = n; j > 0; j--) {
        sum += b[j] * (scaled(K[n - j], j * (rate.Y + 1) - n) + scaled(H[n - j], j * (nearby.Y - rate.Y)));
      }
      K[n] = lanewise(gain * sum, RECIPROCALS[n]);
      forcing[n] += K[n];
    }
  }

  let once = ZERO;
  let twice = ZERO;
  y[0] = tangent.b;
  for (let n = 0; n < order; n++) {
    const term = convolution(slope, y, 0, n) + forcing[n];
    once = warp > 0 ? scaled(once, warp) + term : term;
    twice = warp > 0 ? scaled(twice, warp) + once : term;
    y[n + 1] = lanewise(twice, scaled(RECIPROCALS[n + 1], unit));
  }
}

/** Adds the series of start·f + inflow·∫f dτ to `out`, from its first power on. That of f ends at this order. */
export function addExponent(f: List, start: f64, inflow: f64, unit: f64, warp: f64, order: i32, out: List): void {
  let once = ZERO;
  let twice = ZERO;
  for (let n = 0; n <= order; n++) {
    once = scaled(once, warp) + f[n];
    twice = scaled(twice, warp) + once;
    const integral = lanewise(twice, scaled(RECIPROCALS[n + 1], inflow * unit));
    out[n + 1] += n < order ? integral + scaled(f[n + 1], start) : integral;
  }
}
