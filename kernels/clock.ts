/**
 * The density of V(t) from its Laplace transform on a parabola z = vertex + 2iwy − y², by the trapezoid rule in y.
 * src/engine/processes/timeChange/density.ts chooses the parabola.
 */
import { cis, complex, conjugate, exp, im, lanewise, List, one, re, real, scaled, size, ZERO } from './complex';
import { Rate } from './rate';
import { columnAt, solveIntegral } from './riccati';
import { allocate, bytesOf, refuse, release, TOO_MANY_TERMS } from './workspace';

const MAX_TERMS = 4000;

@unmanaged
class Parabola {
  vertex: f64;
  w: f64;
  step: f64;
  /** The least s that it serves. */
  start: f64;
  count: i32;

  /** The conjugate of e^(z·start) times the transform times dz/(π·i), at each node. */
  get terms(): List {
    return changetype<List>(changetype<usize>(this) + bytesOf<Parabola>());
  }
}

/**
 * Takes terms until two in a row are under `negligible`.
 * @param tolerance the relative error allowed in the largest terms
 */
export function newParabola(
  rate: Rate,
  t: f64,
  vertex: f64,
  w: f64,
  step: f64,
  start: f64,
  tolerance: f64,
  negligible: f64,
): Parabola {
  const parabola = changetype<Parabola>(allocate(bytesOf<Parabola>()));
  let count = 0;
  for (let small = 0, allowed = tolerance; small < 2; count++) {
    if (count > MAX_TERMS) refuse(TOO_MANY_TERMS);
    const y = count * step;
    const z = complex(vertex - y * y, 2 * w * y);
    const solution = solveIntegral(rate, -re(z), -im(z), allowed);
    const weight = ((count === 0 ? 1 : 2) * step) / Math.PI;
    const term = exp(columnAt(solution, t, 0) + scaled(z, start)) * complex(weight * w, weight * y);
    release(changetype<usize>(solution));
    changetype<List>(allocate(16))[0] = conjugate(term);
    small = size(term) < negligible ? small + 1 : 0;
    allowed = min(1e-6, max(tolerance, negligible / size(term)));
  }
  parabola.vertex = vertex;
  parabola.w = w;
  parabola.step = step;
  parabola.start = start;
  parabola.count = count;
  return parabola;
}

/** The density at s. From node to node e^(z·(s − start)) turns by a fixed angle, and shrinks as a Gaussian. */
export function densityOn(parabola: Parabola, s: f64): f64 {
  const gap = s - parabola.start;
  const rotation = cis(2 * parabola.w * parabola.step * gap);
  const shrink = re(exp(real(-gap * parabola.step * parabola.step)));
  let phase = one();
  let gaussian = 1.0;
  let sum = ZERO;
  for (let j = 0, ratio = shrink; j < parabola.count && gaussian > 1e-30; j++, ratio *= shrink * shrink) {
    sum += scaled(lanewise(parabola.terms[j], phase), gaussian);
    phase *= rotation;
    gaussian *= ratio;
  }
  return (re(sum) + im(sum)) * re(exp(real(parabola.vertex * gap)));
}
