import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../math/vectors';
import { type Jacobian, sumOfSquares } from './leastSquares';

/** Keeps the normal equations positive definite through rounding, as a share of their diagonal. */
const RIDGE = 1e-13;

function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** JᵀJ, for the columns of J. */
export function normalMatrix(columns: readonly Float64Array[]): Matrix {
  const normal = new Matrix(columns.length, columns.length);
  columns.forEach((column, i) => {
    for (let j = 0; j <= i; j++) {
      const product = dot(column, columns[j]);
      normal.set(i, j, product).set(j, i, product);
    }
  });
  return normal;
}

/** A Jacobian held as one column a coordinate, and solved by Cholesky's factors of its normal equations. */
export class DenseJacobian implements Jacobian {
  private normal: Matrix | null = null;

  constructor(readonly columns: readonly Float64Array[]) {}

  times(step: Float64Array): Float64Array {
    const change = new Float64Array(this.columns[0].length);
    this.columns.forEach((column, i) => addMultiple(change, step[i], column));
    return change;
  }

  transposeTimes(residuals: Float64Array): Float64Array {
    return Float64Array.from(this.columns, (column) => dot(column, residuals));
  }

  solve(rhs: Float64Array, damping: number, pinned: Uint8Array): Float64Array {
    const step = new Float64Array(rhs.length);
    const free = [...pinned.keys()].filter((i) => !pinned[i]);
    if (free.length === 0) return step;
    this.normal ??= normalMatrix(this.columns);
    const damped = this.normal.selection(free, free);
    free.forEach((_, i) => damped.set(i, i, damped.get(i, i) * (1 + RIDGE) + damping));
    const solution = new CholeskyDecomposition(damped).solve(Matrix.columnVector(free.map((i) => rhs[i])));
    free.forEach((coordinate, i) => (step[coordinate] = solution.get(i, 0)));
    return step;
  }

  update(step: Float64Array, miss: Float64Array): void {
    const length = sumOfSquares(step);
    this.columns.forEach((column, i) => addMultiple(column, step[i] / length, miss));
    this.normal = null;
  }
}
