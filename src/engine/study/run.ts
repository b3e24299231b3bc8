import { compareCodes } from '../compareCodes';
import { InputError } from '../errors';
import { checkStudy, missingMarkets, outlyingDays, shortageOf } from './checks';
import type { Day } from './dayFit';
import { Dispatcher, type Workforce } from './dispatcher';
import { simplestFirst } from './family';
import type { StudyOutcome, StudyTask } from './tasks';
import type { DayFit, Fits, History, LeftOutDay, Period, Study, StudySettings } from './types';

export interface StudyProgress {
  readonly stage: 'In sample' | 'Out of sample';
  /** From 0 to 1, of the whole study. */
  readonly fraction: number;
  /** Fits of one model to one day, in this stage. */
  readonly done: number;
  readonly total: number;
  /** Tasks of either stage that a checkpoint answered. */
  readonly resumed: number;
}

/** A day that every model has a fit to. */
interface FittedDay {
  readonly day: Day;
  readonly fits: readonly DayFit[];
}

/**
 * The dates are cut into runs of this length, which share nothing and so can be fitted side by side. The first day of
 * each is searched from scratch. They are counted from the first date, so later days cannot move them.
 */
const RUN_LENGTH = 10;
/** How many of the days before lend their fit as a start. */
const STARTS = 3;
/** The share of a study's time that the daily fits take, roughly. */
const IN_SAMPLE_SHARE = 0.8;

function chunks<Item>(items: readonly Item[], length: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / length) }, (_, i) => items.slice(i * length, (i + 1) * length));
}

const fitsIn = (outcome: StudyOutcome): readonly DayFit[] => ('fits' in outcome ? outcome.fits : []);

class StudyRun {
  readonly leftOut: LeftOutDay[] = [];
  private readonly dispatcher: Dispatcher;
  private progress = { stage: 'In sample' as StudyProgress['stage'], done: 0, total: 0 };

  constructor(
    private readonly settings: StudySettings,
    workforce: Workforce,
    private readonly onProgress: (progress: StudyProgress) => void,
  ) {
    this.dispatcher = new Dispatcher(workforce);
  }

  async inSample({ days }: History): Promise<FittedDay[]> {
    const runs = chunks(days, RUN_LENGTH).map((run) =>
      run.filter((day): day is Day => {
        const reason = day.quotes ? shortageOf(day.quotes, this.settings.models) : day.problem;
        if (reason !== null) this.leftOut.push({ date: day.date, from: 'study', reason });
        return reason === null;
      }),
    );
    this.begin('In sample', runs.flat().length);
    const fitted = (await Promise.all(runs.map((run) => this.fitRun(run)))).flat();
    return fitted.filter(({ day: { date }, fits }) => {
      if (fits.some(({ verdict }) => verdict !== 'failed')) return true;
      const rmsre = Math.min(...fits.map((fit) => fit.rmsre)).toFixed(2);
      this.leftOut.push({ date, from: 'study', reason: `no model fits its quotes: the lowest RMSRE is ${rmsre}` });
      return false;
    });
  }

  async outOfSample(fitted: readonly FittedDay[]): Promise<Period[]> {
    const { train, period = fitted.length } = this.settings;
    const tests = chunks(fitted.slice(train), period);
    this.begin('Out of sample', tests.length * train + tests.flat().length);
    const periods = tests.map((test, i) => this.fitPeriod(fitted.slice(i * period, i * period + train), test));
    return (await Promise.all(periods)).filter((own) => own !== null);
  }

  /** From the fits of each day to the fits of each model. */
  byModel(fitted: readonly FittedDay[]): Fits {
    return this.settings.models.map((_, model) => fitted.map(({ fits }) => fits[model]));
  }

  private async fitRun(days: readonly Day[]): Promise<FittedDay[]> {
    const { models, search } = this.settings;
    const outcomes: Promise<StudyOutcome>[][] = [];
    for (const day of days) {
      const before = [...outcomes];
      const ofDay = simplestFirst<Promise<StudyOutcome>>(models, async (studied, index, simpler) => {
        const [past, own] = await Promise.all([Promise.all(before.map((all) => all[index])), Promise.all(simpler)]);
        const trusted = past.flatMap(fitsIn).filter(({ verdict }) => verdict !== 'failed');
        const earlier = trusted.slice(-STARTS).map(({ model, rmsre }) => ({ model, rmsre }));
        const nested = own.flatMap(fitsIn).map(({ model, objective, rmsre }) => ({ model, objective, rmsre }));
        return this.perform({ kind: 'daily', studied, days: [day], earlier, nested, isGlobal: search === 'global' });
      });
      outcomes.push(ofDay);
    }
    return this.complete(days, outcomes, 'study');
  }

  private async fitPeriod(training: readonly FittedDay[], test: readonly FittedDay[]): Promise<Period | null> {
    const { models } = this.settings;
    const [days, later] = [training, test].map((fitted) => fitted.map(({ day }) => day));
    const pooled = simplestFirst<Promise<StudyOutcome>>(models, async (studied, index, simpler) => {
      const found = (await Promise.all(simpler)).map(fitsIn).filter((fits) => fits.length > 0);
      const nested = found.map((fits) => fits.map(({ model }) => model));
      const daily = training.map(({ fits }) => fits[index].model);
      return this.perform({ kind: 'pooled', studied, days, daily, nested });
    });
    const states = later.map((day) =>
      models.map(async (studied, index) => {
        const outcome = await pooled[index];
        if ('failure' in outcome) return outcome;
        return this.perform({ kind: 'state', studied, days: [day], structure: outcome.fits[days.length - 1].model });
      }),
    );
    const tested = await this.complete(later, states, 'out of sample');
    if (tested.length === 0) return null;
    return { training: (await Promise.all(pooled)).map(fitsIn), tested: this.byModel(tested) };
  }

  /** The days on which no model failed. The others are left out for all. */
  private async complete(
    days: readonly Day[],
    promised: readonly Promise<StudyOutcome>[][],
    from: LeftOutDay['from'],
  ): Promise<FittedDay[]> {
    const outcomes = await Promise.all(promised.map((ofDay) => Promise.all(ofDay)));
    return days.flatMap((day, i) => {
      const [reason] = outcomes[i].flatMap((outcome, index) =>
        'failure' in outcome ? `${this.settings.models[index].model} failed: ${outcome.failure}` : [],
      );
      if (reason === undefined) return { day, fits: outcomes[i].flatMap(fitsIn) };
      this.leftOut.push({ date: day.date, from, reason });
      return [];
    });
  }

  private async perform(task: StudyTask): Promise<StudyOutcome> {
    const outcome = await this.dispatcher.outcomeOf(task);
    this.progress.done += task.days.length;
    this.report();
    return outcome;
  }

  private begin(stage: StudyProgress['stage'], days: number): void {
    this.progress = { stage, done: 0, total: days * this.settings.models.length };
    this.report();
  }

  private report(): void {
    const { stage, done, total } = this.progress;
    const [from, to] = stage === 'In sample' ? [0, IN_SAMPLE_SHARE] : [IN_SAMPLE_SHARE, 1];
    const fraction = from + (to - from) * (total > 0 ? done / total : 1);
    this.onProgress({ stage, fraction, done, total, resumed: this.dispatcher.resumed });
  }
}

/**
 * The paper's study of a history of quotes. No fit reads a later day, and none depends on the order in which the tasks
 * finish, so the result is the same on any workforce, and after any stop.
 */
export async function runStudy(
  history: History,
  settings: StudySettings,
  workforce: Workforce,
  onProgress: (progress: StudyProgress) => void = () => undefined,
): Promise<Study> {
  checkStudy(history, settings);
  const run = new StudyRun(settings, workforce, onProgress);
  const inOrder = (): LeftOutDay[] => run.leftOut.sort((left, right) => compareCodes(left.date, right.date));
  const fitted = await run.inSample(history);
  if (fitted.length === 0) {
    const [{ date, reason }] = inOrder();
    throw new InputError(`no day could be fitted. The first, ${date}, was left out because ${reason}`);
  }
  const periods = await run.outOfSample(fitted);
  const daily = run.byModel(fitted);
  const untested = periods.length > 0 ? [] : ['No day was left to test after the training days.'];
  const warnings = [...untested, ...outlyingDays(daily), ...missingMarkets(daily[0]), ...history.warnings];
  return { settings, daily, periods, leftOut: inOrder(), notes: history.notes, warnings };
}
