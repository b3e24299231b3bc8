/**
 * The polynomial through eight evenly spaced samples, numbered 0 to 7, on its middle cell. A position `at` runs from 0
 * at sample 3 to 1 at sample 4.
 */

export const STENCIL = 8;
/** How many samples lie before the middle cell's start. */
export const STENCIL_BACK = 3;

/** The coefficients of each sample's Lagrange polynomial, in rising powers of at − ½. */
const LAGRANGE = Array.from({ length: STENCIL }, (_, sample) => {
  let powers = [1];
  for (let other = 0; other < STENCIL; other++) {
    if (other === sample) continue;
    const root = other - 3.5;
    const factors = powers;
    powers = [...factors, 0].map((term, n) => ((factors[n - 1] ?? 0) - root * term) / (sample - other));
  }
  return powers;
});

/** The integral of a sample's polynomial from the cell's middle to `offset` past it. */
function integralTo(sample: number, offset: number): number {
  return LAGRANGE[sample].reduce((sum, term, n) => sum + (term * offset ** (n + 1)) / (n + 1), 0);
}

const CELL_WEIGHTS = LAGRANGE.map((_, sample) => integralTo(sample, 0.5) - integralTo(sample, -0.5));

/** For samples 4 to 7, nine coefficients each: its weight in `correctionWeights`, in rising powers of at − ½. */
const CUT = Float64Array.from(
  [4, 5, 6, 7].flatMap((sample) => [
    CELL_WEIGHTS.slice(0, sample).reduce((sum, weight) => sum + weight) + integralTo(sample, 0.5) - 1,
    ...LAGRANGE[sample].map((term, n) => -term / (n + 1)),
  ]),
);

/** Writes the weight of each sample in the polynomial's value. */
export function stencilWeights(at: number, out: Float64Array): void {
  let product = 1;
  for (let sample = 0; sample < STENCIL; sample++) {
    out[sample] = product * LAGRANGE[sample][STENCIL - 1];
    product *= at + STENCIL_BACK - sample;
  }
  product = 1;
  for (let sample = STENCIL - 1; sample >= 0; sample--) {
    out[sample] *= product;
    product *= at + STENCIL_BACK - sample;
  }
}

/** The polynomial's coefficients in rising powers of at − ½, for the samples from `first` on. */
export function cellPolynomial(samples: ArrayLike<number>, first: number): number[] {
  return LAGRANGE.map((_, n) => LAGRANGE.reduce((sum, powers, sample) => sum + powers[n] * samples[first + sample], 0));
}

/** Such a polynomial at x = at − ½, from its coefficients at `first` on, by Estrin's scheme. */
export function cellValue(c: Float64Array, first: number, x: number): number {
  const square = x * x;
  const head = c[first] + x * c[first + 1] + square * (c[first + 2] + x * c[first + 3]);
  const tail = c[first + 4] + x * c[first + 5] + square * (c[first + 6] + x * c[first + 7]);
  return head + square * square * tail;
}

/** The polynomial's integral over the middle cell, for the samples from `first` on. */
export function cellIntegral(samples: ArrayLike<number>, first: number): number {
  return CELL_WEIGHTS.reduce((sum, weight, sample) => sum + weight * samples[first + sample], 0);
}

/**
 * For an endless run of samples: their integral from `at` upwards, less the plain sum of those past the cell. This
 * Euler-Maclaurin correction depends on the eight nearest alone, whose weights in it are written to `out`.
 */
export function correctionWeights(at: number, out: Float64Array): void {
  const x = at - 0.5;
  const y = x * x;
  for (let n = 0, c = 0; n < 4; n++, c += 9) {
    const even = CUT[c] + y * (CUT[c + 2] + y * (CUT[c + 4] + y * (CUT[c + 6] + y * CUT[c + 8])));
    const odd = x * (CUT[c + 1] + y * (CUT[c + 3] + y * (CUT[c + 5] + y * CUT[c + 7])));
    out[4 + n] = odd + even;
    out[3 - n] = odd - even;
  }
}
