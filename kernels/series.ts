/**
 * The Taylor series of one step of the Riccati equation, and of its tangents. The variable is x, where the time elapsed
 * is unit·x/(1 − warp·x). With z = offset − eta·b, the series of H = h(z) follows from (λ + z)·dH = (Y·H + linear·z)·dz,
 * so a step takes one complex power, whatever its order.
 */
import { Complex, lanewise, List, one, product, real, scaled, timesI, ZERO } from './complex';
import { jumpExponent, Rate } from './rate';
import { Solution, Tangent } from './solution';

export const MAX_ORDER = 18;
const BYTES = 16 * (MAX_ORDER + 4);

/** The series of b, and of its change y towards a nearby rate. */
export const b = changetype<List>(memory.data(BYTES, 16));
export const y = changetype<List>(memory.data(BYTES, 16));
/** The series of 0. */
export const nothing = changetype<List>(memory.data(BYTES, 16));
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

/** Σ left[j]·right[n − j], for j from 1 to n. */
function convolution(left: List, right: List, n: i32): Complex {
  let straight = ZERO;
  let crossed = ZERO;
  let from = left.from(n);
  let other = right;
  if (n & 1) {
    straight = lanewise(from.realLanes(0), other[0]);
    crossed = lanewise(from.imaginaryLanes(0), other[0]);
    from = from.from(-1);
    other = other.from(1);
  }
  for (; from !== left; from = from.from(-2), other = other.from(2)) {
    straight += lanewise(from.realLanes(0), other[0]) + lanewise(from.realLanes(-1), other[1]);
    crossed += lanewise(from.imaginaryLanes(0), other[0]) + lanewise(from.imaginaryLanes(-1), other[1]);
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
  const start = solution.b;
  const z = solution.offset - scaled(start, rate.eta);
  const gain = rate.hasJumps ? real(-rate.eta) / (real(rate.tempering) + z) : ZERO;
  // What multiplies b[n] in H[n], and in the rest of F's nth coefficient.
  const jumpSlope = gain * (scaled(jumps, rate.Y) + scaled(z, rate.linear));
  const driftSlope = jumpSlope + scaled(start, rate.variance) - solution.speed;
  const gainI = timesI(gain);
  const jumpSlopeI = timesI(jumpSlope);
  const driftSlopeI = timesI(driftSlope);
  const bySquare = f64x2.splat(-rate.linear * rate.eta);
  const variance = f64x2.splat(rate.variance);
  const weightStep = f64x2.splat(rate.Y + 1);
  let once = drift;
  let twice = drift;
  let newest = scaled(drift, unit);
  let firstWeight = f64x2.splat(-1);
  b[0] = start;
  b[1] = newest;
  H[0] = jumps;
  for (let n = 1; n < order; n++) {
    // The sums over 0 < j < n of b[j]·b[n − j]/2 and of (j·Y − (n − j))·b[j]·H[n − j], from the middle outwards, so that
    // the newest coefficients are needed last.
    let low = (n - 1) >> 1;
    let high = n - low;
    let lowWeight = firstWeight;
    let highWeight = lowWeight + weightStep;
    let squareStraight = ZERO;
    let squareCrossed = ZERO;
    let straight = ZERO;
    let crossed = ZERO;
    if ((n & 1) === 0) {
      const middle = n >> 1;
      const half = lanewise(b[middle], RECIPROCALS[2]);
      const weighted = lanewise(H[middle], highWeight);
      highWeight += weightStep;
      firstWeight += weightStep;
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
    const square = squareStraight + timesI(squareCrossed);
    const sum = lanewise(straight + timesI(crossed), RECIPROCALS[n]) + lanewise(square, bySquare);
    const older = product(sum, gain, gainI);
    halfSquare[n] = square;
    H[n] = older + product(newest, jumpSlope, jumpSlopeI);
    firstWeight -= RECIPROCALS[1];
    const term = older + lanewise(square, variance) + product(newest, driftSlope, driftSlopeI);
    if (warp > 0) {
      once = scaled(once, warp) + term;
      twice = scaled(twice, warp) + once;
    } else twice = term;
    newest = lanewise(twice, scaled(RECIPROCALS[n + 1], unit));
    b[n + 1] = newest;
  }
}

/** Fills what all tangents share, below this order. It follows `expand`, for a rate that jumps. */
export function linearise(solution: Solution, order: i32): void {
  const rate = solution.rate;
  const inverse = one() / (real(rate.tempering) + solution.offset - scaled(b[0], rate.eta));
  for (let n = 0; n < order; n++) {
    halfSquare[n] = n === 0 ? scaled(b[0] * b[0], 0.5) : halfSquare[n] + b[0] * b[n];
    const z = (n === 0 ? solution.offset : ZERO) - scaled(b[n], rate.eta);
    const older = convolution(b, Q, n);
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
  let newest = tangent.b;
  const driftSlope = slope[0];
  const driftSlopeI = timesI(driftSlope);
  y[0] = newest;
  for (let n = 0; n < order; n++) {
    const term = convolution(slope, y, n) + forcing[n] + product(newest, driftSlope, driftSlopeI);
    if (warp > 0) {
      once = scaled(once, warp) + term;
      twice = scaled(twice, warp) + once;
    } else twice = term;
    newest = lanewise(twice, scaled(RECIPROCALS[n + 1], unit));
    y[n + 1] = newest;
  }
}

/**
 * Writes the series of value + [start·f + startChange·b] + ∫(inflow·f + inflowChange·b) dτ, where the bracket is counted
 * from x = 0. That is the exponent for f = b, and its tangent for f = y. Their series end at this order, and are 0 after it.
 */
export function writeExponent(
  value: Complex,
  f: List,
  rate: Rate,
  nearby: Rate,
  unit: f64,
  warp: f64,
  order: i32,
  out: List,
): void {
  const start = f64x2.splat(rate.start);
  const inflow = f64x2.splat(rate.inflow * unit);
  const startChange = f64x2.splat(nearby.start - rate.start);
  const inflowChange = f64x2.splat((nearby.inflow - rate.inflow) * unit);
  const isMoved = nearby.start !== rate.start || nearby.inflow !== rate.inflow;
  let once = ZERO;
  let twice = ZERO;
  out[0] = value;
  for (let n = 0; n <= order; n++) {
    let level = lanewise(f[n + 1], start);
    let feed = lanewise(f[n], inflow);
    if (isMoved) {
      level += lanewise(b[n + 1], startChange);
      feed += lanewise(b[n], inflowChange);
    }
    if (warp > 0) {
      once = scaled(once, warp) + feed;
      twice = scaled(twice, warp) + once;
    } else twice = feed;
    out[n + 1] = level + lanewise(twice, RECIPROCALS[n + 1]);
  }
}
