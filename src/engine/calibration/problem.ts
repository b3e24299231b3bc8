import { isState } from '../models/registry';
import type { Model } from '../models/types';
import type { Coordinates } from './coordinates';
import { DenseJacobian } from './denseJacobian';
import type { GridPricer } from './gridPricer';
import type { LeastSquares } from './leastSquares';
import type { FitSetup } from './setup';
import { knotDays } from './shiftKnots';
import type { ThinQuotes } from './thinning';

/** The step of a finite difference, in coordinates. */
const BUMP = 1e-4;

/** The same point a little way along one axis, and inside the box. */
export function bumpedPoint({ axes }: Coordinates, point: Float64Array, axis: number): [Float64Array, step: number] {
  const { lower, upper } = axes[axis];
  const step = point[axis] + BUMP <= upper || point[axis] - BUMP < lower ? BUMP : -BUMP;
  return [point.map((x, i) => (i === axis ? x + step : x)), step];
}

/** The residuals of the regularisation, one a coordinate, are `scales`·(point − `towards`). */
type Penalty = { scales: number[]; towards: Float64Array };

function penaltyOf({ model, regularisation }: FitSetup, coordinates: Coordinates): Penalty {
  if (!regularisation) return { scales: [], towards: coordinates.origin };
  const isPenalised = coordinates.axes.map(({ name }) => !isState(model, name));
  const scale = Math.sqrt(regularisation.strength / isPenalised.filter(Boolean).length);
  const scales = isPenalised.map((penalised) => (penalised ? scale : 0));
  return { scales, towards: coordinates.pointOf(regularisation.towards) };
}

/** What the regularisation adds to the objective at the origin of these coordinates. */
export function regularisationPenalty(setup: FitSetup, coordinates: Coordinates): number {
  const { scales, towards } = penaltyOf(setup, coordinates);
  return scales.reduce((sum, scale, i) => sum + (scale * (coordinates.origin[i] - towards[i])) ** 2, 0);
}

/**
 * One day's thinned objective as a sum of squares. Its residuals are the grid's values, then the regularisation's,
 * then the root of the offset, which makes the sum the objective itself.
 */
export class FitProblem implements LeastSquares {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly penalty: Penalty;
  private readonly size: number;
  private last: { point: Float64Array; model: Model | null } | null = null;

  constructor(
    setup: FitSetup,
    private readonly coordinates: Coordinates,
    private readonly quotes: ThinQuotes,
    private readonly pricer: GridPricer,
  ) {
    this.lower = Float64Array.from(coordinates.axes, (axis) => axis.lower);
    this.upper = Float64Array.from(coordinates.axes, (axis) => axis.upper);
    this.penalty = penaltyOf(setup, coordinates);
    this.size = quotes.targets.length + this.penalty.scales.length + 1;
  }

  residuals(point: Float64Array): Float64Array | null {
    const model = this.modelAt(point);
    const values = model && this.pricer.values(model);
    if (!values) return null;
    const { targets, scales, offset } = this.quotes;
    const residuals = new Float64Array(this.size);
    for (let i = 0; i < values.length; i++) residuals[i] = scales[i] * (values[i] - targets[i]);
    this.penalty.scales.forEach(
      (scale, i) => (residuals[values.length + i] = scale * (point[i] - this.penalty.towards[i])),
    );
    residuals[this.size - 1] = Math.sqrt(Math.max(offset, 0));
    return residuals;
  }

  jacobian(point: Float64Array): DenseJacobian | null {
    const model = this.modelAt(point);
    if (!model) return null;
    const { axes } = this.coordinates;
    const steps = axes.map((axis, index) => {
      const [moved, step] = bumpedPoint(this.coordinates, point, index);
      const knot = model.shift.findIndex(({ days }) => days === knotDays(axis.name));
      const factor = (knot < 0 ? 1 : axis.value(moved[index]) - axis.value(point[index])) / step;
      return { knot, factor, bumped: knot < 0 ? this.coordinates.modelAt(moved) : null };
    });
    const models = steps.flatMap(({ bumped }) => bumped ?? []);
    const movesShift = steps.some(({ knot }) => knot >= 0);
    const changes = this.pricer.changes(model, models, movesShift);
    if (!changes) return null;
    const { scales } = this.quotes;
    const columns = steps.map(({ knot, factor, bumped }, index) => {
      // Where no step can be priced the column stays 0, and the coordinate rests for this iteration.
      const slopes = bumped ? changes.toBumped[models.indexOf(bumped)] : changes.byKnot[knot];
      const column = new Float64Array(this.size);
      slopes?.forEach((slope, i) => (column[i] = scales[i] * factor * slope));
      if (this.penalty.scales.length > 0) column[scales.length + index] = this.penalty.scales[index];
      return column;
    });
    return columns.every((column) => column.every(Number.isFinite)) ? new DenseJacobian(columns) : null;
  }

  /** The same Model object for the same point, by which the pricer knows that it has just priced it. */
  private modelAt(point: Float64Array): Model | null {
    if (this.last?.point !== point) this.last = { point, model: this.coordinates.modelAt(point) };
    return this.last.model;
  }
}
