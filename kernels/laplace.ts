/**
 * ln E e^(−zx) along contours of z, for x a sum of independent affine rates, each at its own time. A rate that jumps takes
 * one Riccati solve at each point of a contour, which is begun when the point is first read and then serves all times.
 */
import { complex, Complex, exp, log1p, one, re, scaled, ZERO } from './complex';
import { Rate } from './rate';
import { columnAt, solveLaplace } from './riccati';
import { Solution } from './solution';
import { allocate, bytesOf, release, used } from './workspace';

/** The points z = e^(n·step + i·angle), for whole n. */
@unmanaged
export class Contour {
  step: f64;
  angle: f64;

  @inline
  point(n: i32): Complex {
    return exp(complex(n * this.step, this.angle));
  }
}

/** Solutions are kept for |z| from e^−120 to e^120, and while no more bytes than this are in use. */
const LARGEST_LOG_RADIUS = 120.0;
const CROWDED = 28 << 20;

/** The solutions begun along one contour. Their addresses follow it in memory, for n from −reach to reach. */
@unmanaged
class Solutions {
  contour: Contour;
  reach: i32;
  next: Solutions | null;
}

@unmanaged
export class Solver {
  source: f64;
  tolerance: f64;
  typical: f64;
  rate: Rate;
  first: Solutions | null;

  along(contour: Contour): Solutions {
    let known: Solutions | null = this.first;
    while (known && known.contour !== contour) known = known.next;
    if (known) return known;
    const reach = i32(LARGEST_LOG_RADIUS / contour.step);
    const bytes = bytesOf<Solutions>() + 4 * (2 * reach + 1);
    const solutions = changetype<Solutions>(allocate(bytes));
    memory.fill(changetype<usize>(solutions), 0, bytes);
    solutions.contour = contour;
    solutions.reach = reach;
    solutions.next = this.first;
    this.first = solutions;
    return solutions;
  }

  /** `columnAt` of the solution from z, the contour's nth point. It has the same bits whether or not that is kept. */
  valueAt(contour: Contour, n: i32, z: Complex, s: f64, column: i32): Complex {
    const solutions = this.along(contour);
    const isKept = abs(n) <= solutions.reach && load<i32>(used) < CROWDED;
    const slot = changetype<usize>(solutions) + bytesOf<Solutions>() + 4 * (n + solutions.reach);
    if (isKept && load<usize>(slot) !== 0) return columnAt(load<Solution>(slot), s, column);
    const solution = solveLaplace(this.rate, z, this.source, this.tolerance, this.typical);
    const value = columnAt(solution, s, column);
    if (isKept) store<Solution>(slot, solution);
    else release(changetype<usize>(solution));
    return value;
  }
}

/** Its arguments are those of `solveLaplace`. */
export function newSolver(rate: Rate, source: f64, tolerance: f64, typical: f64): Solver {
  const solver = changetype<Solver>(allocate(bytesOf<Solver>()));
  solver.rate = rate;
  solver.source = source;
  solver.tolerance = tolerance;
  solver.typical = typical;
  solver.first = null;
  return solver;
}

/** One of a chain of terms, which add up to the logarithm of a transform. */
@unmanaged
export class Term {
  s: f64;
  kept: f64;
  added: f64;
  scale: f64;
  column: i32;
  solver: Solver | null;
  next: Term | null;
}

/** A solver's exponent at time s if `column` is 0, or else its tangent of that number, from 1. */
export function riccatiTerm(next: Term | null, solver: Solver, s: f64, column: i32): Term {
  const term = squareRootTerm(next, 0, 0, 0);
  term.solver = solver;
  term.s = s;
  term.column = column;
  return term;
}

/** A rate with no jumps, whose exponent is −z·(kept/(1 + y) + added·ln(1 + y)/y) with y = scale·z. The scale may be 0. */
export function squareRootTerm(next: Term | null, kept: f64, added: f64, scale: f64): Term {
  const term = changetype<Term>(allocate(bytesOf<Term>()));
  term.next = next;
  term.solver = null;
  term.kept = kept;
  term.added = added;
  term.scale = scale;
  return term;
}

/** @param z the contour's nth point */
export function logTransform(terms: Term, contour: Contour, n: i32, z: Complex): Complex {
  let sum = ZERO;
  for (let term: Term | null = terms; term; term = term.next) {
    const solver = term.solver;
    const y = scaled(z, term.scale);
    if (solver) sum += solver.valueAt(contour, n, z, term.s, term.column);
    else if (term.scale === 0) sum -= scaled(z, term.kept + term.added);
    else sum -= scaled(z / (one() + y), term.kept) + scaled(log1p(y), term.added / term.scale);
  }
  return sum;
}

/** The same at the nth point of a contour along the real axis. */
export function realLogTransform(terms: Term, contour: Contour, n: i32): f64 {
  return re(logTransform(terms, contour, n, contour.point(n)));
}
