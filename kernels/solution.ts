/**
 * Every transform of an affine rate is exp(start·b(s) + inflow·∫₀ˢ b), where b solves the Riccati equation
 *
 *     b′ = F(b) = constant − speed·b + variance·b²/2 + h(offset − eta·b)
 *
 * (the paper's Corollary 1), with h the compensated exponent of the jumps. The exponent is kept in pieces, each a
 * formula for one stretch of s, so that one solve at an argument serves every horizon. A tangent is the first-order
 * change of a solution towards a rate with slightly different parameters.
 */
import { Complex, List } from './complex';
import { Rate } from './rate';
import { allocate, bytesOf } from './workspace';

/** Which error a solution's tolerance bounds. */
export enum Control {
  /** That of the exponent. */
  Exponent,
  /** That of a transform of size at most 1, which may therefore die away. */
  Transform,
  /** The relative error of b over one step, where b falls from a large start. */
  Laplace,
}

export enum Form {
  /** A polynomial in x = τ/(unit + warp·τ), where τ is the time since the piece began. */
  Taylor,
  /** An exponential approach to a straight line, once b is near its fixed point. */
  Settled,
  /** Heston's formula. */
  Closed,
  /** −∞ for a transform that has died away, or +∞ for one that has exploded. */
  Infinite,
}

@unmanaged
export class Piece {
  begin: f64;
  end: f64;
  unit: f64;
  warp: f64;
  /** Neither is set at its end of the solution. */
  previous: Piece;
  next: Piece;
  form: Form;
  /** How many coefficients the exponent has. As many follow for each tangent. */
  terms: i32;

  get coefficients(): List {
    return changetype<List>(changetype<usize>(this) + bytesOf<Piece>());
  }
}

/** The first-order changes in a solution's numbers, towards a nearby rate. */
@unmanaged
export class Tangent {
  constant: Complex;
  speed: Complex;
  b: Complex;
  exponent: Complex;
  /** Whether the nearby rate has another equation, and not only another start or inflow. */
  movesB: bool;
}

/** The equation at one argument, and its solution so far. */
@unmanaged
export class Solution {
  constant: Complex;
  speed: Complex;
  offset: Complex;
  /** At the horizon. */
  b: Complex;
  exponent: Complex;
  /** The end of the last piece. */
  horizon: f64;
  tolerance: f64;
  /**
   * Under `Control.Transform`: the real part of F(0) that does not come from the rate's own noise, and from the first
   * step on, its share of that real part. The rest can undo itself: at |rho| = 1 a transform that has all but died comes
   * back.
   */
  lasting: f64;
  /** Under `Control.Laplace`: the size of b below which its error is absolute, and the size of the rate that matters. */
  floor: f64;
  typical: f64;
  rate: Rate;
  /** The last piece, and the one last read. */
  last: Piece;
  recent: Piece;
  pieces: i32;
  order: i32;
  control: Control;

  tangent(index: i32): Tangent {
    return changetype<Tangent>(changetype<usize>(this) + bytesOf<Solution>() + index * bytesOf<Tangent>());
  }

  /** A piece from the horizon to `end`, whose coefficients are still to be written. */
  append(form: Form, end: f64, terms: i32): Piece {
    const piece = changetype<Piece>(allocate(bytesOf<Piece>() + 16 * terms * (1 + this.rate.tangents)));
    piece.begin = this.horizon;
    piece.end = end;
    piece.form = form;
    piece.terms = terms;
    piece.previous = this.last;
    if (this.pieces > 0) this.last.next = piece;
    else this.recent = piece;
    this.last = piece;
    this.pieces++;
    this.horizon = end;
    return piece;
  }

  /** From the horizon on, the exponent is this infinity. */
  stop(exponent: f64): void {
    this.append(Form.Infinite, Infinity, 1).coefficients[0] = f64x2(exponent, 0);
  }
}
