import { LRUCache } from 'lru-cache';
import { unlessInaccurate } from '../errors';
import type { Model } from '../models/types';
import { coordinatesAround } from './coordinates';
import { estimatesOf } from './estimates';
import { figuresOf } from './figures';
import { GridPricer } from './gridPricer';
import { type Descent, type DescentSettings, minimise, sumOfSquares } from './leastSquares';
import { type Objective, robustFactor, type Smile } from './objective';
import { FitProblem, regularisationPenalty } from './problem';
import { type Curvature, settle } from './quasiNewton';
import type { FitSetup } from './setup';
import { type GridSize, thin, type ThinGrid, type Thinning, type ThinQuotes } from './thinning';
import type { FitFigures, ParameterEstimate } from './types';

/** A model to work on, among those of a setup. */
interface OfModel {
  readonly setup: FitSetup;
  readonly model: Model;
}

/** A short piece of a calibration: plain data, whose outcome depends on nothing but itself and the objective. */
export type FitTask = DescendTask | MeasureTask | EstimateTask;

/**
 * Some iterations downhill on thinned quotes: by Levenberg-Marquardt, or to `settle` at the minimum. With no iterations
 * it only scores the model.
 */
type DescendTask = OfModel & { readonly quotes: ThinQuotes } & (
    | ({ readonly kind: 'descend' } & DescentSettings)
    | ({ readonly kind: 'settle'; readonly iterations: number } & Curvature)
  );

/** Prices every quote as cells do. */
type MeasureTask = OfModel & { readonly kind: 'measure'; readonly size: GridSize };

/** The standard errors of a fit. */
type EstimateTask = OfModel & Measured & { readonly kind: 'estimate' };

export interface Descended extends Curvature {
  readonly model: Model;
  /** The thinned objective, with the regularisation. */
  readonly score: number;
  readonly residuals: Float64Array;
  readonly converged: boolean;
}

export interface Measured {
  readonly model: Model;
  /** The objective, with the regularisation. */
  readonly score: number;
  readonly figures: FitFigures;
  /**
   * Thinned quotes that have the objective's value and slope at this model. `null` where it is beyond the batch
   * pricers.
   */
  readonly quotes: ThinQuotes | null;
}

export interface TaskOutcomes {
  readonly descend: Descended | null;
  readonly settle: Descended | null;
  readonly measure: Measured | null;
  readonly estimate: readonly ParameterEstimate[];
}

/** `null` where the model cannot be priced. */
export type FitOutcome = TaskOutcomes[FitTask['kind']];

const GRIDS_KEPT = 6;

/** Least squares that touches the robust loss at these figures. */
function reweighted(smiles: readonly Smile[], { expiries }: FitFigures): Smile[] {
  return smiles.map((smile, index) => ({
    ...smile,
    weights: smile.weights.map((weight, i) => weight * robustFactor(expiries[index].modelIvs[i] / smile.vols[i] - 1)),
  }));
}

class TaskRunner {
  private readonly pricers = new LRUCache<string, GridPricer>({ max: GRIDS_KEPT });
  private readonly thinnings = new Map<string, Thinning>();

  constructor(private readonly objective: Objective) {}

  descend(task: DescendTask): Descended | null {
    const { setup, quotes } = task;
    const coordinates = coordinatesAround(setup, task.model);
    const problem = new FitProblem(setup, coordinates, quotes, this.pricerOf(quotes.grid));
    const { origin } = coordinates;
    const descent: (Descent & Curvature) | null =
      task.kind === 'descend' ? minimise(problem, origin, task) : settle(problem, origin, task.iterations, task);
    const model = descent && coordinates.modelAt(descent.point);
    if (!model) return null;
    // A limit that has been reached or left changes the coordinates, and the new ones may lead further.
    const keepsAxes = coordinatesAround(setup, model).axes.every(({ name }, i) => name === coordinates.axes[i]?.name);
    const score = descent.sum + Math.min(quotes.offset, 0);
    const { residuals, damping, secants, converged } = descent;
    return { model, score, residuals, damping, secants: keepsAxes ? secants : [], converged: converged && keepsAxes };
  }

  measure({ setup, model, size }: MeasureTask): Measured | null {
    const figures = unlessInaccurate(() => figuresOf(model, this.objective));
    if (!figures || !Number.isFinite(figures.objective)) return null;
    const score =
      figures.objective + (setup.regularisation ? regularisationPenalty(setup, coordinatesAround(setup, model)) : 0);
    return { model, score, figures, quotes: this.corrected(model, figures, size) };
  }

  estimate({ setup, model, figures, quotes }: EstimateTask): ParameterEstimate[] {
    const coordinates = coordinatesAround(setup, model);
    const problem =
      quotes && new FitProblem({ ...setup, regularisation: null }, coordinates, quotes, this.pricerOf(quotes.grid));
    const jacobian = problem?.jacobian(coordinates.origin);
    const sensitivity = quotes && jacobian ? { grid: quotes.grid, columns: jacobian.columns } : null;
    return estimatesOf({ setup, coordinates, model, figures, smiles: this.objective.smiles, sensitivity });
  }

  /** Defect correction: each target is set to miss the model by what the quotes that it stands for miss it. */
  private corrected(model: Model, figures: FitFigures, size: GridSize): ThinQuotes | null {
    const { smiles } = this.objective;
    const thinning = this.thinningFor(figures, size);
    const { grid, scales } = thinning.quotes;
    const values = this.pricerOf(grid).values(model);
    if (!values) return null;
    const errors = thinning.project(
      (smile, quote) => figures.expiries[smile].modelIvs[quote] - smiles[smile].vols[quote],
      (smile) => figures.expiries[smile].modelForward / smiles[smile].forward - 1,
    );
    const offset = figures.objective - sumOfSquares(errors.map((error, i) => error * scales[i]));
    return { grid, scales, targets: values.map((value, i) => value - errors[i]), offset };
  }

  private thinningFor(figures: FitFigures, size: GridSize): Thinning {
    const { smiles, conventions, loss } = this.objective;
    if (loss === 'robust') return thin(reweighted(smiles, figures), conventions, size);
    const key = JSON.stringify(size);
    const thinning = this.thinnings.get(key) ?? thin(smiles, conventions, size);
    this.thinnings.set(key, thinning);
    return thinning;
  }

  private pricerOf(grid: ThinGrid): GridPricer {
    const key = JSON.stringify(grid);
    const pricer = this.pricers.get(key) ?? new GridPricer(grid);
    this.pricers.set(key, pricer);
    return pricer;
  }
}

/** Runs the tasks of one objective. Keep it for the whole calibration, since it holds the batch pricers. */
export function createTaskRunner(objective: Objective): (task: FitTask) => FitOutcome {
  const runner = new TaskRunner(objective);
  return (task) => {
    if (task.kind === 'descend' || task.kind === 'settle') return runner.descend(task);
    return task.kind === 'measure' ? runner.measure(task) : runner.estimate(task);
  };
}
