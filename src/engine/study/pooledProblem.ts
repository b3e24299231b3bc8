import { type Coordinates, coordinatesAround } from '../calibration/coordinates';
import { GridPricer } from '../calibration/gridPricer';
import type { LeastSquares } from '../calibration/leastSquares';
import { FitProblem } from '../calibration/problem';
import type { FitSetup } from '../calibration/setup';
import type { ThinQuotes } from '../calibration/thinning';
import { isState } from '../models/registry';
import type { Model } from '../models/types';
import { BlockJacobian, gather, joined, type Layout } from './blockJacobian';

function layoutOf(model: string, { axes }: Coordinates, days: number): Layout {
  const states = axes.filter(({ name }) => isState(model, name));
  const structure = axes.filter((axis) => !states.includes(axis));
  const placesOf = (day: number): number[] =>
    axes.map((axis) =>
      states.includes(axis) ? structure.length + day * states.length + states.indexOf(axis) : structure.indexOf(axis),
    );
  return {
    places: Array.from({ length: days }, (_, day) => placesOf(day)),
    shared: structure.length,
    size: structure.length + days * states.length,
  };
}

/** The sum of several days' thinned objectives, in one structure and a state for each day. */
export class PooledProblem implements LeastSquares {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Where the models that it was made with lie. */
  readonly origin: Float64Array;
  private readonly coordinates: Coordinates;
  private readonly layout: Layout;
  private readonly days: readonly FitProblem[];
  private last: { point: Float64Array; parts: Float64Array[] } | null = null;

  /** @param models one for each day, which differ only in their state */
  constructor(setup: FitSetup, models: readonly Model[], quotes: readonly ThinQuotes[]) {
    const coordinates = coordinatesAround(setup, models[0]);
    this.coordinates = coordinates;
    this.layout = layoutOf(setup.model, coordinates, models.length);
    this.days = quotes.map((own) => new FitProblem(setup, coordinates, own, new GridPricer(own.grid)));
    this.lower = this.pooled(this.days.map(({ lower }) => lower));
    this.upper = this.pooled(this.days.map(({ upper }) => upper));
    this.origin = this.pooled(models.map(coordinates.pointOf));
  }

  modelsAt(point: Float64Array): Model[] | null {
    return this.onEveryDay(point, (_, part) => this.coordinates.modelAt(part));
  }

  residuals(point: Float64Array): Float64Array | null {
    const parts = this.onEveryDay(point, (day, part) => day.residuals(part));
    return parts && joined(parts);
  }

  jacobian(point: Float64Array): BlockJacobian | null {
    const blocks = this.onEveryDay(point, (day, part) => day.jacobian(part));
    return blocks && new BlockJacobian(blocks, this.layout);
  }

  private pooled(parts: readonly Float64Array[]): Float64Array {
    const point = new Float64Array(this.layout.size);
    parts.forEach((part, day) => part.forEach((x, axis) => (point[this.layout.places[day][axis]] = x)));
    return point;
  }

  /** `null` as soon as one day gives it. A point's parts are kept, since a day knows by them what it has just priced. */
  private onEveryDay<Value>(
    point: Float64Array,
    work: (day: FitProblem, part: Float64Array) => Value | null,
  ): Value[] | null {
    if (this.last?.point !== point) this.last = { point, parts: this.layout.places.map((own) => gather(point, own)) };
    const values: Value[] = [];
    for (const [day, part] of this.last.parts.entries()) {
      const value = work(this.days[day], part);
      if (value === null) return null;
      values.push(value);
    }
    return values;
  }
}
