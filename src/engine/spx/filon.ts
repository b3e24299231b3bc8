/**
 * Filon-Legendre quadrature: ∫ g(u)·e^(−iuk) du over a panel, for any k, from g at the panel's Gauss nodes. g is expanded
 * in Legendre polynomials, and ∫₋₁¹ Pₙ(y)·e^(−ixy) dy = 2·(−i)ⁿ·jₙ(x), a spherical Bessel function. So the nodes need to
 * resolve g alone, and one set of them serves every strike.
 */
import { MutableComplex } from '../math/mutableComplex';
import { gaussLegendre } from '../math/quadrature';
import { doubles } from '../math/v8Arrays';

/** Each squaring of a phase doubles its rounding error, so it is computed afresh this often. */
const FRESH_PHASE_EVERY = 6;

const phase = new MutableComplex();

/** An even number of Gauss nodes on [−1, 1], with the matrices that turn values there into coefficients. */
export class PanelRule {
  readonly nodes: Float64Array;
  /** The number of terms of the Taylor series in x. */
  readonly taylorTerms: number;
  /** Below this |x| the Taylor series is used; above it the Bessel recurrence loses too little to matter. */
  readonly taylorBelow: number;
  /** Row n, over the nodes y < 0: (2n + 1)·weight·Pₙ(y). */
  readonly legendre: Float64Array;
  /** Row n, over the nodes y < 0: weight·yⁿ/n!. */
  readonly moments: Float64Array;

  constructor(readonly size: number) {
    const { nodes, weights } = gaussLegendre(size);
    const half = size / 2;
    this.nodes = nodes;
    // The recurrence multiplies rounding by (2n − 1)!!/x^(n+1), in a term whose coefficient is already near the tolerance.
    let growth = 1e-13;
    for (let n = 1; n < size; n++) growth *= 2 * n - 1;
    this.taylorBelow = Math.max(0.5, growth ** (1 / size));
    let terms = 0;
    for (let last = 1; last > 10 ** -Math.min(13, size); terms += 2)
      last *= this.taylorBelow ** 2 / ((terms + 1) * (terms + 2));
    this.taylorTerms = Math.max(size, terms);
    this.legendre = new Float64Array(size * half);
    this.moments = new Float64Array(this.taylorTerms * half);
    for (let j = 0; j < half; j++) {
      let [previous, current, power] = [0, 1, 1];
      for (let n = 0; n < this.taylorTerms; n++) {
        if (n < size) this.legendre[n * half + j] = (2 * n + 1) * weights[j] * current;
        this.moments[n * half + j] = weights[j] * power;
        [previous, current] = [current, ((2 * n + 1) * nodes[j] * current - n * previous) / (n + 1)];
        power *= nodes[j] / (n + 1);
      }
    }
  }
}

/** Sums (rows 0 and 1) and differences (rows 2 and 3) of the values at opposite nodes, real part first. */
const MAX_HALF = 16;
const folded = new Float64Array(4 * MAX_HALF);

function fold(size: number, values: Float64Array): void {
  for (let j = 0; j < size / 2; j++) {
    const mirror = 2 * (size - 1 - j);
    folded[j] = values[2 * j] + values[mirror];
    folded[MAX_HALF + j] = values[2 * j + 1] + values[mirror + 1];
    folded[2 * MAX_HALF + j] = values[2 * j] - values[mirror];
    folded[3 * MAX_HALF + j] = values[2 * j + 1] - values[mirror + 1];
  }
}

/** scale·(−i)ⁿ·(row n of the matrix times the folded values), for each row, as real and imaginary parts in turn. */
function project(matrix: Float64Array, half: number, halfWidth: number): number[] {
  const out = doubles((2 * matrix.length) / half);
  let scale = halfWidth;
  for (let row = 0, next = 0; row < matrix.length; row += 2 * half, next += 4, scale = -scale) {
    let evenRe = 0;
    let evenIm = 0;
    let oddRe = 0;
    let oddIm = 0;
    for (let j = 0; j < half; j++) {
      const even = matrix[row + j];
      const odd = matrix[row + half + j];
      evenRe += even * folded[j];
      evenIm += even * folded[MAX_HALF + j];
      oddRe += odd * folded[2 * MAX_HALF + j];
      oddIm += odd * folded[3 * MAX_HALF + j];
    }
    out[next] = scale * evenRe;
    out[next + 1] = scale * evenIm;
    out[next + 2] = scale * oddIm;
    out[next + 3] = -scale * oddRe;
  }
  return out;
}

function sizeAt(coefficients: number[], index: number): number {
  return Math.abs(coefficients[index]) + Math.abs(coefficients[index + 1]);
}

/** Where a panel lies, the frequency taken out of its integrand, and how many Legendre terms it keeps. */
export interface PanelShape {
  readonly centre: number;
  readonly halfWidth: number;
  readonly carrier: number;
  readonly terms: number;
}

/** g(u) = e^(i·carrier·(u − centre))·(a polynomial) on one panel. */
export class Panel implements PanelShape {
  /** An estimate of the integral's error at the worst k, from the last two coefficients. */
  readonly error: number;
  terms: number;
  readonly bessel: number[];
  readonly taylor: number[];
  readonly taylorBelow: number;

  /** @param values g at the rule's nodes with the carrier taken out, as real and imaginary parts in turn */
  constructor(
    rule: PanelRule,
    readonly centre: number,
    readonly halfWidth: number,
    readonly carrier: number,
    values: Float64Array,
  ) {
    const { size } = rule;
    fold(size, values);
    this.bessel = project(rule.legendre, size / 2, halfWidth);
    this.taylor = project(rule.moments, size / 2, halfWidth);
    this.taylorBelow = rule.taylorBelow;
    this.terms = size;
    this.error = (sizeAt(this.bessel, 2 * size - 2) + 0.25 * sizeAt(this.bessel, 2 * size - 4)) / (2 * size);
  }

  /** Leaves out the last Legendre terms, in pairs, while they are smaller than this. */
  trim(negligible: number): void {
    const { bessel } = this;
    while (this.terms > 2 && sizeAt(bessel, 2 * this.terms - 2) + sizeAt(bessel, 2 * this.terms - 4) < negligible) {
      this.terms -= 2;
    }
  }
}

/**
 * Re ∫ g(u)·e^(−iuk) du over panels that run on from u = 0 without a gap. Most panels are as wide as the one before or
 * twice as wide, so their phases follow by multiplication.
 */
export function integrate(panels: readonly Panel[], k: number): number {
  let sum = 0;
  // e^(ik·u) at the panel's left edge, and e^(ik·halfWidth).
  let edgeRe = 1;
  let edgeIm = 0;
  let halfRe = 1;
  let halfIm = 0;
  let lastHalfWidth = 0;
  for (let index = 0; index < panels.length; index++) {
    const { halfWidth, carrier, taylor, bessel, taylorBelow, terms } = panels[index];
    if (halfWidth === 2 * lastHalfWidth && index % FRESH_PHASE_EVERY !== 0) {
      const squareRe = halfRe * halfRe - halfIm * halfIm;
      halfIm *= 2 * halfRe;
      halfRe = squareRe;
    } else if (halfWidth !== lastHalfWidth) {
      halfRe = phase.set(0, k * halfWidth).cis().re;
      halfIm = phase.im;
    }
    lastHalfWidth = halfWidth;

    const x = (k - carrier) * halfWidth;
    let re = 0;
    let im = 0;
    if (Math.abs(x) < taylorBelow) {
      const square = x * x;
      let oddRe = 0;
      let oddIm = 0;
      for (let i = taylor.length - 4; i >= 0; i -= 4) {
        re = re * square + taylor[i];
        im = im * square + taylor[i + 1];
        oddRe = oddRe * square + taylor[i + 2];
        oddIm = oddIm * square + taylor[i + 3];
      }
      re += x * oddRe;
      im += x * oddIm;
    } else {
      const inverse = 1 / x;
      if (carrier !== 0) phase.set(0, x).cis();
      let even = (carrier === 0 ? halfIm : phase.im) * inverse;
      let odd = (even - (carrier === 0 ? halfRe : phase.re)) * inverse;
      let factor = 3 * inverse;
      for (let i = 0; i < 2 * terms; i += 4) {
        re += bessel[i] * even + bessel[i + 2] * odd;
        im += bessel[i + 1] * even + bessel[i + 3] * odd;
        even = factor * odd - even;
        odd = (factor + 2 * inverse) * even - odd;
        factor += 4 * inverse;
      }
    }

    const centreRe = edgeRe * halfRe - edgeIm * halfIm;
    const centreIm = edgeRe * halfIm + edgeIm * halfRe;
    sum += re * centreRe + im * centreIm;
    edgeRe = centreRe * halfRe - centreIm * halfIm;
    edgeIm = centreRe * halfIm + centreIm * halfRe;
  }
  return sum;
}
