import { rankingSize } from '../calibration/gridSizes';
import { objectiveOf, type Smile, weightOf } from '../calibration/objective';
import { ranked } from '../calibration/rounds';
import { createSetup, type FitSetup } from '../calibration/setup';
import { informedKnots } from '../calibration/shiftKnots';
import { varianceTargets } from '../calibration/starts';
import { createTaskRunner, type FitTask, type TaskOutcomes } from '../calibration/tasks';
import { thin, type ThinQuotes } from '../calibration/thinning';
import { createModel } from '../models/model';
import { modelDefinition } from '../models/registry';
import type { Model } from '../models/types';
import type { Day } from './dayFit';
import type { StudiedModel } from './types';

const STATE_DESCENT = { iterations: 5, tolerance: 2e-3 };

/** One day's quotes, ready for the fits of one model. */
export class DayMarket {
  /** Those that count in the objective. */
  readonly smiles: readonly Smile[];
  private readonly runTask: ReturnType<typeof createTaskRunner>;

  constructor(
    private readonly studied: StudiedModel,
    readonly day: Day,
  ) {
    const objective = objectiveOf(day.quotes, studied);
    this.smiles = objective.smiles.filter((smile) => weightOf(smile) > 0);
    this.runTask = createTaskRunner(objective);
  }

  run<Task extends FitTask>(task: Task): TaskOutcomes[Task['kind']] {
    return this.runTask(task) as TaskOutcomes[Task['kind']];
  }

  /** The few options on which starts are ranked. */
  thinned(setup: FitSetup): ThinQuotes {
    return thin(this.smiles, this.day.quotes.conventions, rankingSize(setup)).quotes;
  }

  /** The model with the state that it has, and with one that gives this day's level of variance. */
  stateStarts(model: Model): Model[] {
    const { name, parameters, shift } = model;
    const state = modelDefinition(name).search.stateAt(varianceTargets(this.smiles)[0].variance, parameters);
    return [model, createModel(name, { ...parameters, ...state }, shift)];
  }

  /** Moves the state of each start towards this day, and gives the one that then fits best, if any can be priced. */
  bestState(starts: readonly Model[]): Model | null {
    let quotes: ThinQuotes | undefined;
    const descents = starts.map((model) => {
      const setup = createSetup({ ...this.studied, start: model, search: 'state' }, []);
      return this.run({ kind: 'descend', setup, model, quotes: (quotes ??= this.thinned(setup)), ...STATE_DESCENT });
    });
    return ranked(descents)[0]?.model ?? null;
  }
}

/** What a fit to these days together may choose from. A shift has the knots that they inform, and no later day. */
export function setupFor(studied: StudiedModel, markets: readonly DayMarket[]): FitSetup {
  return createSetup(studied, informedKnots(markets.flatMap(({ smiles }) => smiles)));
}
