/**
 * Filon-Legendre quadrature: ∫ g(u)·e^(−iuk) du over a panel, for any k, from g at the panel's Gauss nodes. g is expanded
 * in Legendre polynomials, and ∫₋₁¹ Pₙ(y)·e^(−ixy) dy = 2·(−i)ⁿ·jₙ(x), a spherical Bessel function of x = k·halfWidth. So
 * the nodes need to resolve g alone, and one set of them serves every strike. At small x, where the recurrence for jₙ
 * is unstable, the integral is a Taylor series in x instead.
 */
import {
  cis,
  Complex,
  conjugate,
  im,
  lanewise,
  List,
  polynomial,
  re,
  Reals,
  scaled,
  size,
  timesI,
  ZERO,
} from './complex';
import { bytesOf, reserve } from './workspace';

/** Each squaring of a phase doubles its rounding error, so it is computed afresh this often. */
const FRESH_PHASE_EVERY = 6;
const MAX_TERMS = 64;

/**
 * An even number of Gauss nodes on [−1, 1], with the matrices that turn values there into coefficients. A matrix has a
 * column for each node y < 0, and each entry holds rows 2m and 2m + 1, times (−1)ᵐ, in its two lanes.
 */
@unmanaged
export class PanelRule {
  size: i32;
  nodes: Reals;
  /** Row n: (2n + 1)·weight·Pₙ(y). */
  legendre: List;
  /** Row n: weight·yⁿ/n!. */
  moments: List;
  /** The Taylor series has this many terms, and is used below this |x|. */
  taylorTerms: i32;
  taylorBelow: f64;
}

/** The rule keeps `nodes`, which must last. */
export function newPanelRule(size: i32, nodes: Reals, weights: Reals, taylorTerms: i32, taylorBelow: f64): PanelRule {
  const half = size >> 1;
  const rule = changetype<PanelRule>(reserve(bytesOf<PanelRule>()));
  const legendre = changetype<Reals>(reserve(8 * size * half));
  const moments = changetype<Reals>(reserve(8 * taylorTerms * half));
  for (let j = 0; j < half; j++) {
    for (let n = 0, previous = 0.0, current = 1.0, power = 1.0; n < taylorTerms; n++) {
      const index = 2 * ((n >> 1) * half + j) + (n & 1);
      const weight = n & 2 ? -weights[j] : weights[j];
      if (n < size) legendre[index] = (2 * n + 1) * weight * current;
      moments[index] = weight * power;
      const next = ((2 * n + 1) * nodes[j] * current - n * previous) / (n + 1);
      previous = current;
      current = next;
      power *= nodes[j] / (n + 1);
    }
  }
  rule.size = size;
  rule.nodes = nodes;
  rule.legendre = changetype<List>(legendre);
  rule.moments = changetype<List>(moments);
  rule.taylorTerms = taylorTerms;
  rule.taylorBelow = taylorBelow;
  return rule;
}

/**
 * g(u) = e^(i·carrier·(u − centre))·(a polynomial) on one panel. The coefficients of the jₙ follow it in memory, then those
 * of the Taylor series, and then the next panel.
 */
@unmanaged
class Panel {
  halfWidth: f64;
  carrier: f64;
  besselTerms: i32;
  taylorTerms: i32;

  get bessel(): List {
    return changetype<List>(changetype<usize>(this) + bytesOf<Panel>());
  }

  get taylor(): List {
    return this.bessel.from(this.besselTerms);
  }

  get next(): Panel {
    return changetype<Panel>(this.taylor.from(this.taylorTerms));
  }
}

/** Of the values last fitted: their sums at opposite nodes, and −i times their differences. */
const sums = changetype<List>(memory.data(8 * MAX_TERMS, 16));
const differences = changetype<List>(memory.data(8 * MAX_TERMS, 16));
/** The jₙ(x), or the xⁿ. */
const basis = changetype<Reals>(memory.data(8 * MAX_TERMS, 16));
/** At each node: what takes the carrier out, and the weight of its value in one integral. */
const steadiers = changetype<List>(memory.data(16 * MAX_TERMS, 16));
const nodeWeights = changetype<List>(memory.data(16 * MAX_TERMS, 16));

/** Writes (−i)ⁿ·(row n of the matrix times the values last fitted), for n under `terms`. */
function project(matrix: List, half: i32, terms: i32, out: List): void {
  for (let n = 0, row = matrix; n < terms; n += 2, row = row.from(half)) {
    let even = ZERO;
    let odd = ZERO;
    for (let j = 0; j < half; j++) {
      even += lanewise(row.realLanes(j), sums[j]);
      odd += lanewise(row.imaginaryLanes(j), differences[j]);
    }
    out[n] = even;
    out[n + 1] = odd;
  }
}

/**
 * Expands the values at the rule's nodes, with this carrier taken out, in Legendre polynomials.
 * @returns an estimate of the integral's error at the worst k, from the last two coefficients
 */
export function fitPanel(rule: PanelRule, values: List, halfWidth: f64, carrier: f64, panel: Panel): f64 {
  const count = rule.size;
  for (let j = 0; j < count >> 1; j++) {
    let low = scaled(values[j], halfWidth);
    let high = scaled(values[count - 1 - j], halfWidth);
    if (carrier !== 0) {
      const steadier = cis(-carrier * halfWidth * rule.nodes[j]);
      low *= steadier;
      high *= conjugate(steadier);
    }
    sums[j] = low + high;
    differences[j] = timesI(high - low);
  }
  panel.halfWidth = halfWidth;
  panel.carrier = carrier;
  project(rule.legendre, count >> 1, count, panel.bessel);
  return (size(panel.bessel[count - 1]) + 0.25 * size(panel.bessel[count - 2])) / (2 * count);
}

/**
 * Completes the panel last fitted. Each series loses its last terms, in pairs, while they are smaller than `negligible`.
 * @returns where the next panel goes
 */
export function keepPanel(rule: PanelRule, panel: Panel, negligible: f64): Panel {
  let terms = rule.size;
  while (terms > 2 && size(panel.bessel[terms - 1]) + size(panel.bessel[terms - 2]) < negligible) terms -= 2;
  panel.besselTerms = terms;

  const taylor = panel.taylor;
  const x = rule.taylorBelow;
  terms = rule.taylorTerms;
  project(rule.moments, rule.size >> 1, terms, taylor);
  let power = 1.0;
  for (let n = 2; n < terms; n += 2) power *= x * x;
  for (; terms > 2 && (x * size(taylor[terms - 1]) + size(taylor[terms - 2])) * power < negligible / 8; terms -= 2) {
    power /= x * x;
  }
  panel.taylorTerms = terms;
  return panel.next;
}

/** Fills `basis` with an even number of the jₙ(x). `rotation` is e^(ix). */
function fillBessel(x: f64, rotation: Complex, terms: i32): void {
  const inverse = 1 / x;
  let even = im(rotation) * inverse;
  let odd = (even - re(rotation)) * inverse;
  for (let n = 0, factor = 3 * inverse; n < terms; n += 2, factor += 4 * inverse) {
    basis[n] = even;
    basis[n + 1] = odd;
    even = factor * odd - even;
    odd = (factor + 2 * inverse) * even - odd;
  }
}

/**
 * Re ∫ g(u)·e^(−iuk) du over panels that run on from u = 0 without a gap. Most panels are as wide as the one before or
 * twice as wide, so their phases follow by multiplication.
 */
export function integrate(rule: PanelRule, first: Panel, count: i32, k: f64): f64 {
  let sum = ZERO;
  // e^(ik·u) at the panel's left edge, and e^(ik·halfWidth).
  let edge = f64x2(1, 0);
  let half = edge;
  let lastHalfWidth = 0.0;
  for (let index = 0, squarings = 0, panel = first; index < count; index++, panel = panel.next) {
    const halfWidth = panel.halfWidth;
    if (halfWidth === 2 * lastHalfWidth && ++squarings < FRESH_PHASE_EVERY) half *= half;
    else if (halfWidth !== lastHalfWidth) {
      half = cis(k * halfWidth);
      squarings = 0;
    }
    lastHalfWidth = halfWidth;

    const x = (k - panel.carrier) * halfWidth;
    let integral = ZERO;
    if (abs(x) < rule.taylorBelow) integral = polynomial(panel.taylor, panel.taylorTerms, x);
    else {
      const bessel = panel.bessel;
      fillBessel(x, panel.carrier === 0 ? half : cis(x), panel.besselTerms);
      for (let n = 0; n < panel.besselTerms; n += 2) {
        integral += lanewise(bessel[n], basis.lanes(n)) + lanewise(bessel[n + 1], basis.lanes(n + 1));
      }
    }
    const centre = edge * half;
    sum += lanewise(integral, centre);
    edge = centre * half;
  }
  return re(sum) + im(sum);
}

/**
 * Adds one panel's Re ∫ g(u)·e^(−iuk) du to out[column·strikes + i], for many g and for k = ks[i]. Each k gives the nodes
 * their weights once, and the rest is a matrix product.
 * @param values each g at the rule's nodes, one after another
 */
export function addIntegrals(
  rule: PanelRule,
  centre: f64,
  halfWidth: f64,
  carrier: f64,
  values: List,
  columns: i32,
  ks: Reals,
  strikes: i32,
  out: Reals,
): void {
  const count = rule.size;
  const half = count >> 1;
  for (let j = 0; j < half && carrier !== 0; j++) steadiers[j] = cis(carrier * halfWidth * rule.nodes[j]);
  for (let i = 0; i < strikes; i++) {
    const x = (ks[i] - carrier) * halfWidth;
    const isSmall = abs(x) < rule.taylorBelow;
    const matrix = isSmall ? rule.moments : rule.legendre;
    const terms = isSmall ? rule.taylorTerms : count;
    if (isSmall) for (let n = 0, power = 1.0; n < terms; n++, power *= x) basis[n] = power;
    else fillBessel(x, cis(x), terms);

    // The weights are kept as their conjugates, so that a real part of a product is a sum over both lanes.
    const phase = scaled(cis(ks[i] * centre), halfWidth);
    for (let j = 0; j < half; j++) {
      let weight = ZERO;
      for (let m = 0; m < terms >> 1; m++) weight += lanewise(matrix[m * half + j], changetype<List>(basis)[m]);
      if (carrier !== 0) weight *= steadiers[j];
      nodeWeights[j] = phase * weight;
      nodeWeights[count - 1 - j] = phase * conjugate(weight);
    }
    for (let c = 0, g = values; c < columns; c++, g = g.from(count)) {
      let sum = ZERO;
      for (let j = 0; j < count; j += 2) sum += lanewise(nodeWeights[j], g[j]) + lanewise(nodeWeights[j + 1], g[j + 1]);
      out[c * strikes + i] += re(sum) + im(sum);
    }
  }
}
