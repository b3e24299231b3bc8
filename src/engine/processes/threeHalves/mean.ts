/**
 * E U(s) for the 3/2 model, which depends on u and s only through y = u·(e^(kappaU·thetaU·s) − 1)/(kappaU·thetaU) (Carr
 * and Sun, 2007). It is H(y) = ∫₀^y E[1/W(g)] dg, where dW = (kappaU + sigmaU²) dg + sigmaU·√W dB from W(0) = 1.
 */
import { gaussLegendre } from '../../math/quadrature';
import { relativeExp } from '../../math/special';
import { cellIntegral, cellPolynomial, cellValue, STENCIL, STENCIL_BACK } from '../../math/stencil';
import type { ThreeHalvesInner } from '../types';

/** The table runs over ln(y·(kappaU + sigmaU²)). Below it H follows its Taylor series, and above it is linear. */
const LOWEST = -9;
const HIGHEST = 22;
const STEP = 0.2;
const CELLS = Math.ceil((HIGHEST - LOWEST) / STEP);
/** From this Poisson mean on, the sum gives way to an integral. */
const LARGE_COUNT = 40;

/** E[1/W(g)] = E[1/(a + N)]/c, for N Poisson of mean 1/c, c = sigmaU²·g/2 and a = 1 + kappaU·g/c. */
function meanReciprocal(drift: number, c: number): number {
  let sum = 0;
  if (c * LARGE_COUNT > 1) {
    for (let n = 0, probability = Math.exp(-1 / c); probability > 1e-15 || n * c < 1; n++) {
      sum += probability / (drift + c * (n + 1));
      probability /= c * (n + 1);
    }
    return sum;
  }
  // The same as ∫ (1 − c·r)^(drift/c)·e^(−r) dr.
  const { nodes, weights } = gaussLegendre(20);
  const half = 13 / (1 + drift);
  for (let i = 0; i < nodes.length; i++) {
    const r = half * (1 + nodes[i]);
    sum += weights[i] * Math.exp((c > 0 ? Math.log1p(-c * r) / c : -r) * drift - r);
  }
  return half * sum;
}

export class ThreeHalvesMean {
  private readonly inflow: number;
  private readonly growth: number;
  /** The position in the table of y = 1. */
  private readonly origin: number;
  /**
   * H at each step from LOWEST, with STENCIL_BACK more before it; and its polynomial on each cell that has been read.
   */
  private readonly table: number[] = [];
  private readonly polynomials = new Float64Array(STENCIL * (CELLS + 1));

  constructor(private readonly inner: ThreeHalvesInner) {
    const { kappaU, thetaU, sigmaU } = inner;
    this.inflow = kappaU + sigmaU * sigmaU;
    this.growth = kappaU * thetaU;
    this.origin = (Math.log(this.inflow) - LOWEST) / STEP;
    if (this.inflow === 0) return;
    const first = LOWEST - STENCIL_BACK * STEP;
    const count = CELLS + STENCIL;
    const slopes: number[] = [];
    for (let i = -STENCIL_BACK; i < count + STENCIL_BACK; i++) {
      const g = Math.exp(first + i * STEP) / this.inflow;
      slopes.push(STEP * g * meanReciprocal(kappaU * g, (sigmaU * sigmaU * g) / 2));
    }
    this.table.push(this.series(Math.exp(first) / this.inflow));
    for (let i = 0; i < count - 1; i++) this.table.push(this.table[i] + cellIntegral(slopes, i));
  }

  /** ln(y/u) at business time s. */
  logReach(s: number): number {
    const exponent = this.growth * s;
    return exponent + Math.log(s * relativeExp(-exponent));
  }

  at(logY: number): number {
    const position = this.origin + logY * (1 / STEP);
    if (!(position > 0)) return this.series(Math.exp(logY));
    const inside = position < CELLS ? position : CELLS;
    const cell = inside | 0;
    const { polynomials } = this;
    const first = STENCIL * cell;
    if (polynomials[first] === 0) polynomials.set(cellPolynomial(this.table, cell), first);
    const x = inside - cell - 0.5;
    const sum = cellValue(polynomials, first, x);
    if (position === inside) return sum;
    return sum + ((position - inside) * STEP) / (this.inner.kappaU + this.inner.sigmaU ** 2 / 2);
  }

  private series(y: number): number {
    const { kappaU, sigmaU } = this.inner;
    return y * (1 - kappaU * y * (0.5 - ((2 * kappaU - sigmaU * sigmaU) * y) / 6));
  }
}
