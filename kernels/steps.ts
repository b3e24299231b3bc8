/**
 * Solves the Riccati equation by Taylor steps. Each depends only on the one before, so a value does not depend on which
 * horizons were asked for. Once b is so near its fixed point that the equation is linear, the rest is in closed form, so
 * a stiff equation costs no more than a mild one.
 */
import { Complex, im, List, norm, one, polynomial, re, real, scaled, size, ZERO } from './complex';
import { b, expand, expandTangent, forcing, linearise, nothing, slope, writeExponent, y } from './series';
import { Control, Form, Solution } from './solution';
import { refuse, TOO_MANY_STEPS } from './workspace';

/** Below this exponent a transform of size at most 1 has died away: it is lost in rounding, and is taken for 0. */
export const DEAD_EXPONENT = -38.0;
const MAX_STEPS = 1500;

const MANTISSA: f64 = 4503599627370496;

/** log₂ x from the bits of x ≥ 0, to within 0.09. It is continuous, and near enough to choose a step by. */
function roughLog2(x: f64): f64 {
  return f64(reinterpret<i64>(x)) * (1 / MANTISSA) - 1022.957;
}

/** 2ˣ in the same way, to within 0.3%. */
function roughExp2(x: f64): f64 {
  const fraction = x - floor(x);
  const bounded = x < -1000 ? -1000 : x > 1000 ? 1000 : x;
  return reinterpret<f64>(i64((bounded + 1023 - 0.344 * fraction * (1 - fraction)) * MANTISSA));
}

/** Appends the next piece. */
export function advance(solution: Solution): void {
  const rate = solution.rate;
  const at = solution.b;
  const isLaplace = solution.control === Control.Laplace;

  // F, F′ and the size of F″ at the point reached.
  let drift = solution.constant + (scaled(at, rate.variance / 2) - solution.speed) * at;
  let driftSlope = scaled(at, rate.variance) - solution.speed;
  let curvature = rate.variance;
  let jumps = ZERO;
  if (rate.hasJumps) {
    const z = solution.offset - scaled(at, rate.eta);
    if (im(z) === 0 && re(z) + rate.tempering <= 0) return solution.stop(Infinity);
    const inverse = one() / (z + real(rate.tempering));
    jumps = rate.jumpExponent(z);
    const jumpSlope = (scaled(jumps, rate.Y) + scaled(z, rate.linear)) * inverse;
    drift += jumps;
    driftSlope -= scaled(jumpSlope, rate.eta);
    // A Laplace transform's z ends near 0, where h bends most.
    const bend = isLaplace
      ? rate.linear / rate.tempering
      : size((scaled(jumpSlope, rate.Y - 1) + real(rate.linear)) * inverse);
    curvature += rate.eta * rate.eta * bend;
  }

  // The errors allowed in b: over a step, and in its fixed point, which feeds the exponent for good.
  let unit: f64;
  let warp = 0.0;
  let stepError: f64;
  let fixedError: f64;
  if (isLaplace) {
    // A large b falls as a power of the time since a singularity just behind it. The warp sends that to x = ∞, which
    // triples the step. Where the equation is nearly linear the distribution is narrow, and b must be good to a share
    // of the nonlinear part, which alone holds the distribution's shape.
    const nonlinear = at * driftSlope - drift + solution.constant;
    unit = 1 / (size(solution.speed) + size(drift) / (size(at) + size(solution.constant)) + 0.1);
    warp = max(0, (-unit * (re(nonlinear) * re(at) + im(nonlinear) * im(at))) / (norm(at) + 1e-300));
    const felt = min(size(at), 30 * (1 + size(nonlinear) * unit));
    const share = min(1e-3, solution.tolerance * (1 + (felt * solution.typical) / 10));
    stepError = fixedError = share * (felt + solution.floor) + 1e-15 * size(at);
  } else {
    let allowed = solution.tolerance;
    let feed = 30 * rate.inflow;
    if (solution.control === Control.Transform) {
      if (solution.pieces === 0) {
        solution.lasting = solution.lasting < 0 && re(drift) < 0 ? min(1, solution.lasting / re(drift)) : 0;
      }
      const lasting = re(solution.exponent) - (1 - solution.lasting) * rate.start * re(at);
      if (lasting < DEAD_EXPONENT) return solution.stop(-Infinity);
      allowed = min(1e-4, allowed * roughExp2(-lasting * Math.LOG2E));
      feed = min(feed, 1 / abs(re(at)));
    }
    unit = 1 / (size(driftSlope) + sqrt(size(drift) * curvature) + 0.1);
    const scale = size(at) + size(drift) * unit;
    const weight = rate.start + rate.inflow * (re(driftSlope) < -0.5 ? -1 / re(driftSlope) : 2);
    // The first term left out is several times smaller than the last one kept.
    stepError = min((4 * allowed) / weight, 1e-4 * scale) + 1e-15 * scale;
    fixedError = allowed / (rate.start + feed);
  }

  if (size(drift) === 0) return settle(solution, drift, jumps, real(-1));
  if (re(driftSlope) < -0.01 * size(driftSlope) - 1e-3) {
    // A tangent feels b² even where the equation does not.
    if (rate.tangents > 0) curvature = max(curvature, size(driftSlope) / (size(at) + solution.floor));
    const gap = size(drift) / size(driftSlope);
    const neglected = gap * gap * curvature;
    if (neglected <= fixedError * size(driftSlope) && neglected <= 1e-3 * size(drift)) {
      // With no source a Laplace transform's b ends at 0 exactly. Any remainder would feed the exponent for ever.
      return settle(solution, drift, jumps, isLaplace && size(solution.constant) === 0 ? drift / at : driftSlope);
    }
  }
  expand(solution, drift, jumps, unit, warp, solution.order);
  step(solution, unit, warp, stepError);
}

/** Takes the longest step whose last terms stay within `allowed`, along the series just expanded. The order is even. */
function step(solution: Solution, unit: f64, warp: f64, allowed: f64): void {
  const rate = solution.rate;
  const order = solution.order;
  // The last coefficient may be small by chance, as in an odd function. Under a warp, that of ∫b falls more slowly.
  let error = size(b[order]) + 0.05 * size(b[order - 1]);
  if (warp > 0) {
    let ofIntegral = ZERO;
    for (let n = 0; n <= order; n++) ofIntegral = scaled(ofIntegral, warp) + scaled(b[n], order + 1 - n);
    error += (0.1 * size(ofIntegral)) / (order + 1);
  }
  const x = min(min(20, 0.7 / warp), roughExp2((roughLog2(allowed) - roughLog2(error)) / order));
  const length = (unit * x) / (1 - warp * x);
  if (!(length > 1e-7 * solution.horizon && error < Infinity) || solution.pieces > MAX_STEPS) {
    if (im(solution.b) === 0 && !(re(solution.b) <= 0)) return solution.stop(Infinity);
    refuse(TOO_MANY_STEPS);
  }

  const piece = solution.append(Form.Taylor, solution.horizon + length, order + 2);
  piece.unit = unit;
  piece.warp = warp;
  let out = piece.coefficients;
  b[order + 1] = y[order + 1] = ZERO;
  writeExponent(solution.exponent, b, rate, rate, unit, warp, order, out);
  solution.b = polynomial(b, piece.terms, x);
  solution.exponent = polynomial(out, piece.terms, x);

  if (rate.tangents > 0) linearise(solution, order);
  for (let index = 0; index < rate.tangents; index++) {
    const nearby = rate.nearby(index);
    const tangent = solution.tangent(index);
    if (tangent.movesB) {
      expandTangent(solution, nearby, tangent, unit, warp, order);
      tangent.b = polynomial(y, piece.terms, x);
    }
    out = out.from(piece.terms);
    writeExponent(tangent.exponent, tangent.movesB ? y : nothing, rate, nearby, unit, warp, order, out);
    tangent.exponent = polynomial(out, piece.terms, x);
  }
}

/**
 * From here on b = fixed + gap·e^(F′·τ), with gap = F/F′, so the exponent is c₀ + c₁·τ + c₂·(e^(F′·τ) − 1) + c₃·τ·e^(F′·τ).
 * Only a tangent has a c₃; the exponent keeps F′ in its place.
 * @param drift F, the right side of the Riccati equation, and `driftSlope` its derivative F′
 */
function settle(solution: Solution, drift: Complex, jumps: Complex, driftSlope: Complex): void {
  const rate = solution.rate;
  const inverse = one() / driftSlope;
  const gap = drift * inverse;
  const fixed = solution.b - gap;
  const weight = real(rate.start) + scaled(inverse, rate.inflow);
  let out = solution.append(Form.Settled, Infinity, 4).coefficients;
  out[0] = solution.exponent;
  out[1] = scaled(fixed, rate.inflow);
  out[2] = gap * weight;
  out[3] = driftSlope;
  if (rate.tangents === 0) return;

  // Over a first step b moves by `drift`, so the series' first powers give the changes in F′.
  expand(solution, drift, jumps, 1, 0, 2);
  linearise(solution, 2);
  for (let index = 0; index < rate.tangents; index++) {
    const nearby = rate.nearby(index);
    const tangent = solution.tangent(index);
    expandTangent(solution, nearby, tangent, 1, 0, 2);
    const driftSlopeChange = norm(drift) > 0 ? (slope[1] * tangent.b + forcing[1]) / drift : ZERO;
    const gapChange = (y[1] - gap * driftSlopeChange) * inverse;
    const inflowChange = nearby.inflow - rate.inflow;
    const weightChange =
      real(nearby.start - rate.start) +
      (real(inflowChange) - scaled(driftSlopeChange * inverse, rate.inflow)) * inverse;
    out = out.from(4);
    out[0] = tangent.exponent;
    out[1] = scaled(fixed, inflowChange) + scaled(tangent.b - gapChange, rate.inflow);
    out[2] = gapChange * weight + gap * weightChange;
    out[3] = gap * weight * driftSlopeChange;
  }
}

/** A settled piece's exponent or tangent, a time τ after it began. `decay` is e^(F′·τ) − 1. */
export function settledAt(coefficients: List, elapsed: f64, decay: Complex): Complex {
  return coefficients[0] + scaled(coefficients[1], elapsed) + coefficients[2] * decay;
}
