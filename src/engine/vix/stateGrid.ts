/**
 * VIX and its probability at each pair of nodes (u, v), and sums of payoffs over them.
 *
 * A plain sum would converge slowly, because the payoff has a kink at the strike. So the grid is read as lines along
 * which VIX rises, and each line is integrated from the point where it meets the strike: the plain sum above that
 * point, plus an Euler-Maclaurin correction from the eight nearest nodes. Lines along u serve where VIX varies little
 * from one v to the next. Diagonals always serve: VIX rises with both u and v, so from one diagonal to the next that
 * point moves by under a step, however narrow either distribution is.
 */
import { STENCIL, STENCIL_BACK } from '../math/stencil';
import { dot } from '../math/vectors';
import type { RateLattice, VixSquared } from '../processes/distribution';
import type { JointRule } from '../processes/timeChange/jointRule';
import { GridLine } from './gridLine';

/** A cell is the step from one node of a line to the next. One this far outside the grid still has a node of it in reach. */
const REACH = STENCIL - STENCIL_BACK - 1;

/** All that the grids of one expiry are built from: P(u[i], v[j]) = Σ rule.weights[time][j]·masses[time][i]. */
export interface ExpiryState {
  readonly rule: JointRule;
  /** The distributions of u at the rule's times, in order. */
  readonly lattices: readonly RateLattice[];
  readonly vixSquared: VixSquared;
  /** What the shift adds to (VIX/100)². */
  readonly shift: number;
}

/**
 * The part of a state that one grid holds: one lattice of u, its run of the rule's times, and a run of the rule's v.
 */
export interface GridRange {
  readonly lattice: number;
  readonly firstTime: number;
  readonly firstRow: number;
  readonly rows: number;
}

/** Scratch room, which all the grids of one model share. */
export class GridScratch {
  readonly line = new GridLine();
  /** For one strike: each row's first node above it, and the row and column of each cell where a line crosses it. */
  readonly firstAbove: number[] = [];
  readonly cells: number[] = [];
}

/** Adds Σ weights[firstTime + time][row]·masses[time][i] to table[at + i]. One pass takes up to three times. */
function addMasses(
  table: Float64Array,
  at: number,
  masses: RateLattice['masses'],
  weights: JointRule['weights'],
  firstTime: number,
  row: number,
): void {
  const last = masses.length - 1;
  for (let time = 0; time <= last; time += 3) {
    const a = weights[firstTime + time][row];
    const b = time + 1 <= last ? weights[firstTime + time + 1][row] : 0;
    const c = time + 2 <= last ? weights[firstTime + time + 2][row] : 0;
    const first = masses[time];
    const second = masses[Math.min(time + 1, last)];
    const third = masses[Math.min(time + 2, last)];
    for (let i = 0; i < first.length; i++) table[at + i] += a * first[i] + b * second[i] + c * third[i];
  }
}

/** Turns a row's (VIX/100)² and masses into the three lists of a `StateGrid`, and returns its Σ mass·VIX². */
function completeRow(table: Float64Array, start: number, width: number): number {
  let mass = 0;
  let moment = 0;
  let secondMoment = 0;
  for (let k = start + width - 2; k >= start; k--) {
    const level = (table[k] = 100 * Math.sqrt(table[k]));
    const own = table[k + width];
    table[k + width] = mass += own;
    table[k + 2 * width] = moment += own * level;
    secondMoment += own * level * level;
  }
  return secondMoment;
}

export class StateGrid {
  readonly mass: number;
  /** Σ mass·VIX, and Σ mass·VIX². */
  readonly moment: number;
  readonly secondMoment: number;
  /** A row for each v, and a column for each u. */
  readonly rows: number;
  readonly columns: number;
  readonly times: number;
  /** The rows that a line moves for each column: 1 for diagonals, 0 for lines along u. */
  private readonly rowStep: number;
  /** Each row holds three lists: VIX, then from each node up the sums of mass and of mass·VIX, which end in a 0. */
  private readonly table: Float64Array;
  /** The length of a list, and of a row. */
  private readonly width: number;
  private readonly stride: number;

  /** @param negligible a line with less mass near the strike is summed plainly */
  constructor(
    { rule, lattices, vixSquared, shift }: ExpiryState,
    readonly range: GridRange,
    isDiagonal: boolean,
    private readonly negligible: number,
    private readonly scratch: GridScratch,
  ) {
    const { firstTime, firstRow, rows } = range;
    const { nodes, masses } = lattices[range.lattice];
    const columns = (this.columns = nodes.length);
    const width = (this.width = columns + 1);
    const stride = (this.stride = 3 * width);
    const table = (this.table = new Float64Array(rows * stride));
    this.rows = rows;
    this.times = masses.length;
    this.rowStep = isDiagonal && rows > 1 ? 1 : 0;
    vixSquared.fill(nodes, rule.v.slice(firstRow, firstRow + rows), shift, table, stride);
    let mass = 0;
    let moment = 0;
    let secondMoment = 0;
    for (let j = 0, start = 0; j < rows; j++, start += stride) {
      addMasses(table, start + width, masses, rule.weights, firstTime, firstRow + j);
      secondMoment += completeRow(table, start, width);
      mass += table[start + width];
      moment += table[start + 2 * width];
    }
    this.mass = mass;
    this.moment = moment;
    this.secondMoment = secondMoment;
  }

  get byteLength(): number {
    return this.table.byteLength;
  }

  levelAt(row: number, column: number): number {
    return this.table[row * this.stride + column];
  }

  massAt(row: number, column: number): number {
    const k = row * this.stride + this.width + column;
    return this.table[k] - this.table[k + 1];
  }

  /** Σ mass·f(VIX), for a smooth f. */
  expectation(f: (level: number) => number): number {
    let sum = 0;
    for (let j = 0; j < this.rows; j++) {
      for (let i = 0; i < this.columns; i++) {
        const mass = this.massAt(j, i);
        if (mass !== 0) sum += mass * f(this.levelAt(j, i));
      }
    }
    return sum;
  }

  call(strike: number): number {
    const { table, stride, rows, width } = this;
    const { line, firstAbove, cells } = this.scratch;
    const { weights, masses, levels } = line;
    const count = this.cut(strike);
    let sum = 0;
    for (let j = 0; j < rows; j++) {
      const k = j * stride + width + firstAbove[j];
      sum += table[k + width] - strike * table[k];
    }
    for (let n = 0; n < count; n += 2) {
      this.readLine(cells[n], cells[n + 1]);
      for (let m = 0; m < STENCIL; m++) sum += weights[m] * masses[m] * (levels[m] - strike);
    }
    return sum;
  }

  /** Writes the weight of each node's mass·(VIX − strike) in `call`, row after row, over zeros. */
  callWeights(strike: number, out: Float64Array): void {
    const { rows, columns, rowStep } = this;
    const { line, firstAbove, cells } = this.scratch;
    const count = this.cut(strike);
    for (let j = 0; j < rows; j++) for (let i = firstAbove[j]; i < columns; i++) out[j * columns + i] = 1;
    for (let n = 0; n < count; n += 2) {
      this.readLine(cells[n], cells[n + 1]);
      for (let m = 0; m < STENCIL; m++) {
        const j = cells[n] + rowStep * (m - STENCIL_BACK);
        const i = cells[n + 1] + m - STENCIL_BACK;
        if (this.holds(j, i)) out[j * columns + i] += line.weights[m];
      }
    }
  }

  /** P(VIX > strike): exactly the slope of `call`, errors included, with its sign changed. */
  above(strike: number): number {
    const { line, firstAbove, cells } = this.scratch;
    const count = this.cut(strike);
    let sum = 0;
    for (let j = 0; j < this.rows; j++) sum += this.table[j * this.stride + this.width + firstAbove[j]];
    for (let n = 0; n < count; n += 2) {
      this.readLine(cells[n], cells[n + 1]);
      sum += dot(line.weights, line.masses) + line.interpolated(1, line.at) / line.slope;
    }
    return sum;
  }

  /** Per VIX point: exactly the curvature of `call`. */
  density(strike: number): number {
    const { line, cells } = this.scratch;
    const count = this.cut(strike);
    let sum = 0;
    for (let n = 0; n < count; n += 2) {
      this.readLine(cells[n], cells[n + 1]);
      const { at, slope, curvature } = line;
      const payoffSlope = (line.interpolated(1, at + 1e-4) - line.interpolated(1, at - 1e-4)) / 2e-4;
      const excess = payoffSlope - (line.interpolated(1, at) * curvature) / slope;
      sum += (2 * line.interpolated(0, at) - excess / slope) / slope;
    }
    return sum;
  }

  /** Fills the scratch `firstAbove` and `cells` for a strike, and returns the length of the latter. */
  private cut(strike: number): number {
    const { table, stride, rows, columns, rowStep, negligible } = this;
    const { firstAbove: above, cells: found, line } = this.scratch;
    line.strike = strike;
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
    for (let j = -rowStep * REACH, next = above[0]; j < rows + rowStep * STENCIL_BACK; j++) {
      const here = rowStep === 0 ? above[j] : next;
      next = j < 0 || j + rowStep >= rows ? here : above[j + rowStep];
      if (here === 0) break;
      if (next === columns) continue;
      const isClearOfFloor = j >= rowStep * REACH && j + rowStep < rows;
      const end = here === columns ? columns + STENCIL_BACK : here;
      for (let i = next === 0 ? -REACH : next - 1; i < end; i++) {
        if (isClearOfFloor && i >= REACH && i + 1 < columns) {
          if (Math.abs(this.massAt(j, i)) + Math.abs(this.massAt(j + rowStep, i + 1)) < negligible) continue;
        }
        found[count++] = j;
        found[count++] = i;
      }
    }
    return count;
  }

  /** Fills the scratch line around the cell that starts at this row and column, and finds its crossing. */
  private readLine(row: number, column: number): void {
    const { table, stride, rows, columns, rowStep, width } = this;
    const { line } = this.scratch;
    const { masses, levels } = line;
    let j = row - rowStep * STENCIL_BACK;
    let i = column - STENCIL_BACK;
    if (i >= 0 && i + STENCIL <= columns && j >= 0 && j + rowStep * (STENCIL - 1) < rows) {
      for (let n = 0, k = j * stride + i, hop = rowStep * stride + 1; n < STENCIL; n++, k += hop) {
        levels[n] = table[k];
        masses[n] = table[k + width] - table[k + width + 1];
      }
    } else {
      for (let n = 0; n < STENCIL; n++, i++, j += rowStep) {
        levels[n] = this.levelAt(clamp(j, rows), clamp(i, columns));
        masses[n] = this.holds(j, i) ? this.massAt(j, i) : 0;
      }
    }
    line.cross();
  }

  private holds(row: number, column: number): boolean {
    return column >= 0 && column < this.columns && row >= 0 && row < this.rows;
  }
}

function clamp(index: number, count: number): number {
  return index < 0 ? 0 : index < count ? index : count - 1;
}
