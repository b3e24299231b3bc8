/** An exponent is the logarithm of a transform, as a function of the horizon. */
import type { Address } from '../math/kernels';
import type { MutableComplex } from '../math/mutableComplex';
import { type Workspace, workspace } from '../math/workspace';
import { isSameProcess } from './types';

/** The exponent at one argument. */
export interface Exponent {
  /**
   * Writes its value at a horizon ≥ 0 into `out`. Its real part is +Infinity where a real moment has exploded. The
   * value does not depend on which horizons were asked for before.
   */
  at(horizon: number, out: MutableComplex): void;
}

/** The frequencies m = u − i·alpha for several u, at most `MAX_FREQUENCIES`. */
export interface Frequencies {
  readonly alpha: number;
  readonly us: readonly number[];
  /** For each u, the error allowed in an exponent that has no closed form. */
  readonly tolerances: readonly number[];
  /**
   * Whether the transform is at most 1 in size, and the tolerances bound its own error. The exponent is then −Infinity
   * once the transform has died away.
   */
  readonly isAbsolute: boolean;
}

/** The exponents at such frequencies. */
export interface Exponents {
  /**
   * Adds them to a column of the table. If the table has later columns, it adds to column d + 1 their first-order change
   * towards nearby process d.
   */
  addTo(table: ExponentTable, column: number): void;
}

export type Transform = (frequencies: Frequencies) => Exponents;

export const MAX_FREQUENCIES = 32;
export const MAX_TIMES = 64;
export const MAX_COLUMNS = 32;

/**
 * Exponents laid out in the workspace, for the kernels to read. A column has an entry for each time at its first
 * frequency, then at its second, and so on.
 */
export class ExponentTable {
  readonly space: Workspace = workspace();
  /** Room for the `Frequencies` that a kernel is about to solve at. */
  readonly us = this.space.reserve(MAX_FREQUENCIES);
  readonly tolerances = this.space.reserve(MAX_FREQUENCIES);
  readonly times = this.space.reserve(MAX_TIMES);
  timeCount = 0;
  /** Which frequencies it holds: `count` of them, at indices `first`, `first + spacing` and so on. */
  first = 0;
  spacing = 1;
  count = 0;
  /** How many columns are wanted. One more is there for scratch. */
  columns = 1;
  private readonly values = this.space.reserve(2 * MAX_FREQUENCIES * MAX_TIMES * (MAX_COLUMNS + 1));

  get columnLength(): number {
    return this.count * this.timeCount;
  }

  column(index: number): Address {
    return this.values + 16 * index * this.columnLength;
  }

  /** Chooses the frequencies for the next `fill`. */
  select(first: number, spacing: number, count: number): void {
    this.first = first;
    this.spacing = spacing;
    this.count = count;
  }

  /** Reads the exponents at `timeCount` rising times, from index `from` on. */
  fill(exponents: Exponents, columns: number, times: ArrayLike<number>, from: number, timeCount: number): void {
    const { space } = this;
    this.columns = columns;
    this.timeCount = timeCount;
    space.write(this.times, times, from, timeCount);
    space.kernels.zero(this.values, columns * this.columnLength);
    exponents.addTo(this, 0);
  }
}

let shared: ExponentTable | undefined;

/** This thread's table. What it holds lasts until any exponent is next read. */
export function exponentTable(): ExponentTable {
  return (shared ??= new ExponentTable());
}

/** A transform's exponent at the one frequency m = u − i·alpha. */
export function exponentOf(
  transform: Transform,
  u: number,
  alpha: number,
  tolerance: number,
  isAbsolute = false,
): Exponent {
  const exponents = transform({ alpha, us: [u], tolerances: [tolerance], isAbsolute });
  const table = exponentTable();
  const time = [NaN];
  return {
    at(horizon, out) {
      time[0] = horizon;
      table.select(0, 1, 1);
      table.fill(exponents, 1, time, 0, 1);
      const at = table.column(0) >> 3;
      out.set(table.space.doubles[at], table.space.doubles[at + 1]);
    },
  };
}

/** Those of the nearby processes that differ from `inner`, each with the column of a table that takes its change. */
export function neighboursOf<Process>(inner: Process, nearby: readonly Process[]): Neighbour<Process>[] {
  return nearby.flatMap((other, d) => (isSameProcess(inner, other) ? [] : { inner: other, column: d + 1 }));
}

export interface Neighbour<Process> {
  readonly inner: Process;
  readonly column: number;
}

/**
 * A process's transform, whose changes towards nearby ones are differences of exponents. That is as good as a derivative
 * for a closed form, which has no steps to hold still.
 */
export function withDifferences<Process>(
  transformOf: (inner: Process) => Transform,
  inner: Process,
  nearby: readonly Process[],
): Transform {
  const transform = transformOf(inner);
  const neighbours = neighboursOf(inner, nearby).map(({ inner: other, column }) => ({
    transform: transformOf(other),
    column,
  }));
  if (neighbours.length === 0) return transform;
  return (frequencies) => {
    const own = transform(frequencies);
    const others = neighbours.map((neighbour) => neighbour.transform(frequencies));
    return {
      addTo(table, column) {
        const { columns, columnLength, space } = table;
        if (columns === 1) return own.addTo(table, column);
        const scratch = table.column(columns);
        space.kernels.zero(scratch, columnLength);
        own.addTo(table, columns);
        space.kernels.addScaled(table.column(column), scratch, 1, columnLength);
        neighbours.forEach((neighbour, index) => {
          others[index].addTo(table, neighbour.column);
          space.kernels.addScaled(table.column(neighbour.column), scratch, -1, columnLength);
        });
      },
    };
  };
}
