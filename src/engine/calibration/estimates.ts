import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Market } from '../market/types';
import { sumOf } from '../math/vectors';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import type { Coordinates } from './coordinates';
import { normalMatrix } from './denseJacobian';
import { isHeld, searchRange } from './limits';
import type { Smile } from './objective';
import { bumpedPoint } from './problem';
import { type FitSetup, valuesOf } from './setup';
import type { ThinGrid } from './thinning';
import type { FitFigures, ParameterEstimate } from './types';

export interface Solution {
  readonly setup: FitSetup;
  /** Around `model`. */
  readonly coordinates: Coordinates;
  readonly model: Model;
  readonly figures: FitFigures;
  readonly smiles: readonly Smile[];
  /** The Jacobian of the weighted residuals on a thin grid, where there is one. */
  readonly sensitivity: { readonly grid: ThinGrid; readonly columns: readonly Float64Array[] } | null;
}

/** A fit may be exact by chance or by having too few quotes, but no quote is surer than this share of its vol. */
const LEAST_NOISE = 1e-3;
/** Stands in for the curvature along a direction that no quote sees, and is above the noise of a finite difference. */
const RIDGE = 1e-13;

/** The mean of weight × squared error over one market's terms, and their count. */
function meanTerm({ smiles, figures }: Solution, market: Market): [mean: number, count: number] {
  let [sum, count] = [0, 0];
  smiles.forEach(({ market: own, forward, vols, weights, futureWeight }, index) => {
    if (own !== market) return;
    const { modelIvs, modelForward } = figures.expiries[index];
    weights.forEach((weight, i) => (sum += weight * (modelIvs[i] / vols[i] - 1) ** 2));
    sum += futureWeight * (modelForward / forward - 1) ** 2;
    count += weights.filter((weight) => weight > 0).length + Math.sign(futureWeight);
  });
  return [count > 0 ? sum / count : 0, count];
}

/**
 * Two covariances of the free coordinates. `sampling` is the sandwich H⁻¹(Σ s²·H_market)H⁻¹ for H = JᵀJ, which takes
 * errors to be independent, with one variance s² a market. `blind` is H⁻¹ at the least noise, and is vast along any
 * direction that the quotes do not see.
 */
function covariances(solution: Solution, grid: ThinGrid, columns: Float64Array[]): { sampling: Matrix; blind: Matrix } {
  const split = sumOf(grid.expiries.map(({ market, moneyness }) => (market === 'SPX' ? moneyness.length : 0)));
  const spx = normalMatrix(columns.map((column) => column.subarray(0, split)));
  const vix = normalMatrix(columns.map((column) => column.subarray(split)));
  const [[spxNoise, spxCount], [vixNoise, vixCount]] = [meanTerm(solution, 'SPX'), meanTerm(solution, 'VIX')];
  const count = spxCount + vixCount;
  const identity = Matrix.eye(columns.length);
  const normal = Matrix.add(spx, vix);
  const ridge = Matrix.mul(identity, RIDGE * (normal.trace() + 1e-3));
  const inverse = new CholeskyDecomposition(normal.add(ridge)).solve(identity);
  const scatter = Matrix.add(spx.mul(spxNoise), vix.mul(vixNoise)).mul(count / Math.max(count - columns.length, 1));
  const quieter = spxCount * vixCount > 0 ? Math.min(spxNoise, vixNoise) : spxNoise + vixNoise;
  const leastNoise = Math.max(LEAST_NOISE ** 2 / count, quieter);
  return { sampling: inverse.mmul(scatter).mmul(inverse), blind: Matrix.mul(inverse, leastNoise) };
}

/** The written parameter whose bound an axis is. */
const WRITTEN_NAMES: Readonly<Record<string, string>> = { speed: 'kappaU', level: 'thetaU', inflow: 'thetaU' };

/** Each parameter's standard error, by the delta method from the coordinates that are not on a bound. */
export function estimatesOf(solution: Solution): ParameterEstimate[] {
  const { setup, coordinates, model, sensitivity } = solution;
  const { axes, origin } = coordinates;
  const isSeen = (i: number): boolean => sensitivity?.columns[i].some((slope) => slope !== 0) ?? true;
  const isOnBound = axes.map(({ lower, upper }, i) => (origin[i] === lower || origin[i] === upper) && isSeen(i));
  const onBound = axes.filter((_, i) => isOnBound[i]).map(({ name }) => WRITTEN_NAMES[name] ?? name);
  const free = [...axes.keys()].filter((i) => !isOnBound[i]);
  const columns = sensitivity ? free.map((i) => sensitivity.columns[i]) : [];
  const spread = sensitivity && free.length > 0 ? covariances(solution, sensitivity.grid, columns) : null;

  const values = valuesOf(model);
  const centre = valuesOf(coordinates.modelAt(origin) ?? model);
  const bumps = free.map((i) => {
    const [point, step] = bumpedPoint(coordinates, origin, i);
    return { values: valuesOf(coordinates.modelAt(point) ?? model), step };
  });
  return Object.entries(values).map(([name, value]) => {
    const limit = setup.limits[name];
    if (isHeld(limit)) return { name, standardError: null, status: 'fixed' };
    if (onBound.includes(name) || value === limit?.min || value === limit?.max) {
      return { name, standardError: null, status: 'on bound' };
    }
    const slopes = Matrix.rowVector(bumps.map((bump) => (bump.values[name] - centre[name]) / bump.step));
    const deviation = (covariance: Matrix): number => Math.sqrt(Math.max(slopes.mmul(covariance).dot(slopes), 0));
    const [standardError, blindness] = spread ? [deviation(spread.sampling), deviation(spread.blind)] : [NaN, NaN];
    const size = Math.max(Math.abs(value), searchRange(modelDefinition(setup.model), name).scale);
    return Math.max(standardError, blindness) < size
      ? { name, standardError, status: 'fitted' }
      : { name, standardError: null, status: 'undetermined' };
  });
}
