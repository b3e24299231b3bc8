/** Begins the solutions of the Riccati equation, and reads them. */
import { closedAt, tryClosedForm } from './closedForm';
import { complex, Complex, expm1, im, List, one, polynomial, re, real, Reals, scaled, size, ZERO } from './complex';
import { Factor, jumpExponent, Rate } from './rate';
import { MAX_ORDER } from './series';
import { Control, Form, Piece, Solution, Tangent } from './solution';
import { advance, settledAt } from './steps';
import { allocate, bytesOf } from './workspace';

/** Solutions made one after another lie this far apart. */
function strideOf(rate: Rate): i32 {
  return bytesOf<Solution>() + rate.tangents * bytesOf<Tangent>();
}

/** Room for this many solutions, side by side. */
function newSolutions(rate: Rate, count: i32): Solution {
  return changetype<Solution>(allocate(count * strideOf(rate)));
}

function solutionAt(first: Solution, rate: Rate, index: i32): Solution {
  return changetype<Solution>(changetype<usize>(first) + index * strideOf(rate));
}

/** The equation b′ = constant − speed·b + …, from b(0) = 0, with the rate's own speed and no offset. */
function initialise(solution: Solution, rate: Rate, constant: Complex, tolerance: f64, control: Control): void {
  solution.rate = rate;
  solution.constant = constant;
  solution.speed = real(rate.speed);
  solution.offset = solution.b = solution.exponent = ZERO;
  solution.horizon = solution.floor = 0;
  solution.pieces = 0;
  solution.tolerance = tolerance;
  solution.control = control;
  // The order that takes the least work over a horizon rises with the digits wanted, which the tolerance's exponent gives.
  const bits = 1023 - i32(reinterpret<i64>(tolerance) >> 52);
  solution.order = min(MAX_ORDER, control === Control.Laplace ? 2 + 2 * ((bits + 4) / 7) : 6 + 2 * (bits / 8));
  for (let index = 0; index < rate.tangents; index++) {
    const nearby = rate.nearby(index);
    const tangent = solution.tangent(index);
    tangent.constant = tangent.b = tangent.exponent = ZERO;
    tangent.speed = real(nearby.speed - rate.speed);
    tangent.movesB = !rate.hasEquationOf(nearby);
  }
}

/** ln E exp(z·∫x): the paper's equation `ODE for V`. The tolerance bounds the exponent's error. */
export function solveIntegral(rate: Rate, zRe: f64, zIm: f64, tolerance: f64): Solution {
  const solution = newSolutions(rate, 1);
  initialise(solution, rate, complex(zRe, zIm), tolerance, Control.Exponent);
  if (!rate.hasJumps) tryClosedForm(solution);
  return solution;
}

/**
 * ln E exp(−z·x(s) − source·∫x), for a rate that jumps.
 * @param tolerance the relative error of b over one step
 * @param typical the size of x that matters. A far larger b shapes only the distribution near its floor, and may be rougher
 */
export function solveLaplace(rate: Rate, z: Complex, source: f64, tolerance: f64, typical: f64): Solution {
  const solution = newSolutions(rate, 1);
  initialise(solution, rate, real(-source), tolerance, Control.Laplace);
  solution.b = ZERO - z;
  solution.exponent = scaled(solution.b, rate.start);
  solution.floor = min(size(solution.b), 1);
  solution.typical = typical;
  for (let index = 0; index < rate.tangents; index++) {
    const nearby = rate.nearby(index);
    solution.tangent(index).exponent = scaled(solution.b, nearby.start - rate.start);
  }
  return solution;
}

function riseExponent(factor: Factor, z: Complex): Complex {
  return factor.riseLinear > 0 ? jumpExponent(ZERO - z, factor.riseLinear, factor.riseTempering, factor.Y) : ZERO;
}

/** The part of L's exponent Ψ that comes from its Brownian motion and its drift. */
function diffusionExponent(factor: Factor, z: Complex): Complex {
  return (scaled(z - one(), (factor.sigmaL * factor.sigmaL) / 2) - real(factor.convexity)) * z;
}

/** u's speed under the paper's leverage-neutral measure. */
function leveragedSpeed(factor: Factor, z: Complex): Complex {
  return real(factor.speed) - scaled(z, factor.rho * sqrt(factor.variance) * factor.sigmaL);
}

/**
 * ln E exp(z·L(U(s))): the paper's equation `ODE for T`, at z = im. With h the compensated exponent of each side of the
 * jumps, L's exponent is Ψ = sigmaL²·(z² − z)/2 + h_G(z) + h_M(−z) − z·convexity, and
 * b′ = Ψ − (speed − rho·sigmaU·sigmaL·z)·b + sigmaU²·b²/2 + h_G(z − eta·b) − h_G(z).
 * @param start b(0). The equation solved is that of b less this
 */
function beginFactor(
  solution: Solution,
  factor: Factor,
  z: Complex,
  start: Complex,
  tolerance: f64,
  control: Control,
): void {
  const isBeyondMoments = factor.linear > 0 && (re(z) <= -factor.tempering || re(z) >= factor.riseTempering);
  const rises = isBeyondMoments ? ZERO : riseExponent(factor, z);
  const diffusion = diffusionExponent(factor, z);
  const speed = leveragedSpeed(factor, z);
  const fromStart = (scaled(start, factor.variance / 2) - speed) * start;
  initialise(solution, factor, diffusion + rises + fromStart, tolerance, control);
  if (isBeyondMoments) return solution.stop(Infinity);
  solution.speed = speed - scaled(start, factor.variance);
  solution.offset = z - scaled(start, factor.eta);
  solution.lasting = re(rises) - ((factor.sigmaL * factor.sigmaL) / 2) * (1 - factor.rho * factor.rho) * im(z) * im(z);
  if (!factor.hasJumps) {
    solution.constant += factor.jumpExponent(z);
    return tryClosedForm(solution);
  }
  for (let index = 0; index < factor.tangents; index++) {
    const nearby = changetype<Factor>(factor.nearby(index));
    const tangent = solution.tangent(index);
    const hasSameRises =
      nearby.riseLinear === factor.riseLinear && nearby.riseTempering === factor.riseTempering && nearby.Y === factor.Y;
    tangent.constant =
      diffusionExponent(nearby, z) - diffusion + (hasSameRises ? ZERO : riseExponent(nearby, z) - rises);
    tangent.speed = leveragedSpeed(nearby, z) - speed;
    if (size(tangent.constant) + size(tangent.speed) > 0) tangent.movesB = true;
  }
}

/** Solutions side by side, at the frequencies m = us[j] − i·alpha. */
export function solveFrequencies(
  factor: Factor,
  alpha: f64,
  us: Reals,
  tolerances: Reals,
  count: i32,
  control: Control,
): Solution {
  const first = newSolutions(factor, count);
  for (let j = 0; j < count; j++) {
    beginFactor(solutionAt(first, factor, j), factor, complex(alpha, us[j]), ZERO, tolerances[j], control);
  }
  return first;
}

/** The solution at z for a period at whose end b is already known, less that b. */
export function solvePeriod(factor: Factor, zRe: f64, zIm: f64, bRe: f64, bIm: f64, tolerance: f64): Solution {
  const solution = newSolutions(factor, 1);
  beginFactor(solution, factor, complex(zRe, zIm), complex(bRe, bIm), tolerance, Control.Exponent);
  return solution;
}

/** The piece that holds a time. The search begins at the piece last found, since times come in runs. */
function pieceAt(solution: Solution, s: f64): Piece {
  while (solution.pieces === 0 || (solution.horizon <= s && solution.horizon < Infinity)) advance(solution);
  let piece = solution.recent;
  while (s < piece.begin && piece.begin > 0) piece = piece.previous;
  while (s >= piece.end && piece.end < Infinity) piece = piece.next;
  return (solution.recent = piece);
}

/**
 * Adds a solution's exponent at rising times to `out`. If `columnLength` is not 0, each tangent is added to its own
 * column of `out`; columns lie that many entries apart.
 */
function addSolution(solution: Solution, times: Reals, count: i32, out: List, columnLength: i32): void {
  const rate = solution.rate;
  const tangents = columnLength > 0 ? rate.tangents : 0;
  for (let i = 0; i < count; i++) {
    const s = times[i];
    const piece = pieceAt(solution, s);
    const elapsed = s - piece.begin;
    let c = piece.coefficients;
    if (piece.form === Form.Taylor) {
      const x = elapsed / (piece.unit + piece.warp * elapsed);
      out[i] += polynomial(c, piece.terms, x);
      c = c.from(piece.terms);
      for (let index = 0; index < tangents; index++, c = c.from(piece.terms)) {
        out[i + rate.nearby(index).column * columnLength] += polynomial(c, piece.terms, x);
      }
    } else if (piece.form === Form.Settled) {
      const decay = expm1(scaled(c[3], elapsed));
      const weightedTime = scaled(decay + one(), elapsed);
      out[i] += settledAt(c, elapsed, decay);
      for (let index = 0; index < tangents; index++) {
        c = c.from(4);
        out[i + rate.nearby(index).column * columnLength] += settledAt(c, elapsed, decay) + c[3] * weightedTime;
      }
    } else out[i] += piece.form === Form.Closed ? closedAt(c, s) : c[0];
  }
}

/** The same for `solutionCount` of a run of solutions, `first` and then every `spacing`th, one after another in `out`. */
export function addSolutions(
  solutions: Solution,
  first: i32,
  spacing: i32,
  solutionCount: i32,
  times: Reals,
  count: i32,
  out: List,
  columnLength: i32,
): void {
  for (let j = 0; j < solutionCount; j++) {
    const solution = solutionAt(solutions, solutions.rate, first + j * spacing);
    addSolution(solution, times, count, out.from(j * count), columnLength);
  }
}

/** A solution's exponent at one time if `column` is 0, or else its tangent of that number, from 1. */
export function columnAt(solution: Solution, s: f64, column: i32): Complex {
  const piece = pieceAt(solution, s);
  const elapsed = s - piece.begin;
  const c = piece.coefficients;
  if (piece.form === Form.Taylor) {
    return polynomial(c.from(column * piece.terms), piece.terms, elapsed / (piece.unit + piece.warp * elapsed));
  }
  if (piece.form !== Form.Settled) return column > 0 ? ZERO : piece.form === Form.Closed ? closedAt(c, s) : c[0];
  const decay = expm1(scaled(c[3], elapsed));
  const own = c.from(4 * column);
  return settledAt(own, elapsed, decay) + (column > 0 ? own[3] * scaled(decay + one(), elapsed) : ZERO);
}

const result = changetype<List>(memory.data(16, 16));

/** A solution's exponent at one time. It lasts until the next call. */
export function exponentAt(solution: Solution, s: f64): List {
  result[0] = columnAt(solution, s, 0);
  return result;
}
