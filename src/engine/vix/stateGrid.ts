/**
 * VIX and its probability at each pair of nodes (u, v), and sums of payoffs over them.
 *
 * A plain sum would converge slowly, because the payoff has a kink at the strike. So the grid is read as lines along
 * which VIX rises, and each line is integrated from the very point where it meets the strike: the plain sum above that
 * point, plus an Euler-Maclaurin correction from the eight nearest nodes. Lines along u serve where VIX varies little
 * from one v to the next. Diagonals always serve: VIX rises with both u and v, so from one diagonal to the next that
 * point moves by under a step, however narrow either distribution is.
 */
import { interpolate, payoffCorrection, STENCIL, STENCIL_BACK } from '../math/stencil';
import type { VixSquared } from '../processes/distribution';

/** A cell this far outside the lattice still has one of its nodes in reach. */
const REACH = STENCIL - STENCIL_BACK - 1;

// What `cut` finds: each row's first node above the strike, and the row and column of each cell that a line crosses in.
let firstAbove = new Int32Array(256);
let cells = new Int32Array(1024);
// The line through one cell.
const lineMasses = new Float64Array(STENCIL);
const lineLevels = new Float64Array(STENCIL);
const linePayoffs = new Float64Array(STENCIL);
const ONES = new Float64Array(STENCIL).fill(1);

/** The first two derivatives of the line's level at the last crossing found, per cell. */
const bend = { slope: NaN, curvature: NaN };

/** Where the cubic through the line's four middle levels meets the strike, from 0 to 1 across the cell. */
function crossing(strike: number): number {
  const rise = lineLevels[4] - lineLevels[3];
  const before = lineLevels[3] - lineLevels[2] - rise;
  const after = lineLevels[5] - lineLevels[4] - rise;
  const even = (after - 2 * before) * (1 / 6);
  const odd = (after + before) * (1 / 6);
  const chord = (strike - lineLevels[3]) / rise;
  const bow = even + odd * chord;
  // Where the levels flatten too fast for a cubic, its slope is held to the chord's order.
  const slope = rise + (2 * chord - 1) * bow + chord * (chord - 1) * odd;
  bend.slope = slope > rise / 4 ? slope : rise / 4;
  bend.curvature = 2 * (even + odd * (3 * chord - 1));
  const step = (chord * (1 - chord) * bow) / bend.slope;
  bend.slope = Math.max(bend.slope + step * bend.curvature, rise / 4);
  const at = chord + step;
  return at > 1 ? 1 : at > 0 ? at : 0;
}

/** The line's mass·(level − strike), interpolated. At the crossing it is 0 but for the interpolation's error. */
function payoffAt(strike: number, at: number): number {
  for (let n = 0; n < STENCIL; n++) linePayoffs[n] = lineMasses[n] * (lineLevels[n] - strike);
  return interpolate(linePayoffs, 0, at);
}

/** P(u[i], v[j]) = Σ weights[time][j]·uMasses[time][i], over business times, given which u and v are independent. */
interface ProductMasses {
  readonly u: readonly number[];
  readonly v: readonly number[];
  /** For each time, the distribution of u. */
  readonly uMasses: readonly (readonly number[])[];
  /** For each time, its weight with each v. */
  readonly weights: readonly (readonly number[])[];
}

/** A row of the table holds four lists: VIX, the mass, then from each node up the sums of mass and of mass·VIX. */
const LISTS = 4;

export class StateGrid {
  readonly mass: number;
  /** Σ mass·VIX. */
  readonly moment: number;
  private readonly rows: number;
  private readonly columns: number;
  /** 1 for diagonals, 0 for lines along u. */
  private readonly slant: number;
  private readonly table: Float64Array;
  /** The length of a list, and of a row. */
  private readonly width: number;
  private readonly stride: number;

  /**
   * @param shift the variance that the shift adds to VIX²
   * @param negligible a line with less mass near the strike is summed plainly
   */
  constructor(
    { u, v, uMasses, weights }: ProductMasses,
    vixSquared: VixSquared,
    shift: number,
    isDiagonal: boolean,
    private readonly negligible: number,
  ) {
    const rows = (this.rows = v.length);
    const columns = (this.columns = u.length);
    const width = (this.width = columns + 1);
    const stride = (this.stride = LISTS * width);
    const table = (this.table = new Float64Array(rows * stride));
    this.slant = isDiagonal && rows > 1 ? 1 : 0;
    vixSquared.fill(u, v, table, stride);
    let mass = 0;
    let moment = 0;
    for (let j = 0, start = 0; j < rows; j++, start += stride) {
      for (let time = 0; time < weights.length; time++) {
        const weight = weights[time][j];
        const masses = uMasses[time];
        for (let i = 0, k = start + width; i < columns; i++, k++) table[k] += weight * masses[i];
      }
      let rowMass = 0;
      let rowMoment = 0;
      for (let k = start + columns - 1; k >= start; k--) {
        const level = (table[k] = 100 * Math.sqrt(table[k] + shift));
        const own = table[k + width];
        table[k + 2 * width] = rowMass += own;
        table[k + 3 * width] = rowMoment += own * level;
      }
      mass += rowMass;
      moment += rowMoment;
    }
    this.mass = mass;
    this.moment = moment;
    if (firstAbove.length < rows) firstAbove = new Int32Array(2 * rows);
    if (cells.length < 2 * (rows + columns + 4 * STENCIL)) cells = new Int32Array(4 * (rows + columns + 4 * STENCIL));
  }

  get byteLength(): number {
    return this.table.byteLength;
  }

  /** Σ mass·f(VIX), for a smooth f. */
  expectation(f: (level: number) => number): number {
    const { table, width } = this;
    let sum = 0;
    for (let start = 0; start < table.length; start += this.stride) {
      for (let k = start; k < start + this.columns; k++)
        if (table[k + width] !== 0) sum += table[k + width] * f(table[k]);
    }
    return sum;
  }

  call(strike: number): number {
    const { table, stride, rows, width } = this;
    const count = this.cut(strike);
    let sum = 0;
    for (let j = 0; j < rows; j++) {
      const k = j * stride + 2 * width + firstAbove[j];
      sum += table[k + width] - strike * table[k];
    }
    for (let n = 0; n < count; n += 2) {
      this.readLine(cells[n], cells[n + 1]);
      sum += payoffCorrection(lineMasses, lineLevels, strike, crossing(strike));
    }
    return sum;
  }

  /** P(VIX > strike): the very slope of `call`, errors included, with its sign changed. */
  above(strike: number): number {
    const count = this.cut(strike);
    let sum = 0;
    for (let j = 0; j < this.rows; j++) sum += this.table[j * this.stride + 2 * this.width + firstAbove[j]];
    for (let n = 0; n < count; n += 2) {
      this.readLine(cells[n], cells[n + 1]);
      const at = crossing(strike);
      sum += payoffCorrection(lineMasses, ONES, 0, at) + payoffAt(strike, at) / bend.slope;
    }
    return sum;
  }

  /** Per VIX point: the very curvature of `call`. */
  density(strike: number): number {
    const count = this.cut(strike);
    let sum = 0;
    for (let n = 0; n < count; n += 2) {
      this.readLine(cells[n], cells[n + 1]);
      const at = crossing(strike);
      const { slope, curvature } = bend;
      const payoffSlope = (payoffAt(strike, at + 1e-4) - payoffAt(strike, at - 1e-4)) / 2e-4;
      const excess = payoffSlope - (payoffAt(strike, at) * curvature) / slope;
      sum += (2 * interpolate(lineMasses, 0, at) - excess / slope) / slope;
    }
    return sum;
  }

  /** Fills `firstAbove` and `cells`, and returns the length of the latter. */
  private cut(strike: number): number {
    const { table, stride, rows, columns, slant, width, negligible } = this;
    const above = firstAbove;
    const found = cells;
    let low = 0;
    for (let high = columns; low < high;) {
      const middle = (low + high) >> 1;
      if (table[middle] > strike) high = middle;
      else low = middle + 1;
    }
    for (let j = 0; j < rows; j++) {
      while (low > 0 && table[j * stride + low - 1] > strike) low--;
      above[j] = low;
    }
    let count = 0;
    // Outside the lattice VIX stays as it is at the edge, so a mass lumped there is cut as exactly as any other.
    for (let j = -slant * REACH, next = above[0]; j < rows + slant * STENCIL_BACK; j++) {
      const here = slant === 0 ? above[j] : next;
      next = j < 0 || j + slant >= rows ? here : above[j + slant];
      if (here === 0) break;
      if (next === columns) continue;
      const isClearOfFloor = j >= slant * REACH && j + slant < rows;
      const end = here === columns ? columns + STENCIL_BACK : here;
      for (let i = next === 0 ? -REACH : next - 1; i < end; i++) {
        if (isClearOfFloor && i >= REACH && i + 1 < columns) {
          const k = j * stride + width + i;
          if (Math.abs(table[k]) + Math.abs(table[k + slant * stride + 1]) < negligible) continue;
        }
        found[count++] = j;
        found[count++] = i;
      }
    }
    return count;
  }

  /** Fills `lineMasses` and `lineLevels` around the cell that starts at this row and column. */
  private readLine(row: number, column: number): void {
    const { table, stride, rows, columns, slant, width } = this;
    let j = row - slant * STENCIL_BACK;
    let i = column - STENCIL_BACK;
    if (i >= 0 && i + STENCIL <= columns && j >= 0 && j + slant * (STENCIL - 1) < rows) {
      for (let n = 0, k = j * stride + i, hop = slant * stride + 1; n < STENCIL; n++, k += hop) {
        lineLevels[n] = table[k];
        lineMasses[n] = table[k + width];
      }
      return;
    }
    for (let n = 0; n < STENCIL; n++, i++, j += slant) {
      const k = clamp(j, rows) * stride + clamp(i, columns);
      lineLevels[n] = table[k];
      lineMasses[n] = i >= 0 && i < columns && j >= 0 && j < rows ? table[k + width] : 0;
    }
  }
}

function clamp(index: number, count: number): number {
  return index < 0 ? 0 : index < count ? index : count - 1;
}
