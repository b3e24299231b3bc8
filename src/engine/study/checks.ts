import { isHeld } from '../calibration/limits';
import { objectiveOf } from '../calibration/objective';
import { createSetup } from '../calibration/setup';
import { InputError } from '../errors';
import { counted, listed } from '../market/remarks';
import type { QuoteSet } from '../market/types';
import { median } from '../math/median';
import { modelDefinition } from '../models/registry';
import { checkNumber, type NumberRule } from '../numberRules';
import { MARKETS } from './cuts';
import type { DayFit, Fits, History, StudiedModel, StudySettings } from './types';

export const DAY_COUNT: NumberRule = {
  allowed: 'a whole number of days, 1 or more',
  accepts: (value) => Number.isInteger(value) && value >= 1,
};

/** The quotes of the first day that has any, on which settings can be tried. */
export function anyQuotes({ days }: History): QuoteSet {
  for (const { quotes } of days) if (quotes) return quotes;
  const [first] = days;
  throw new InputError(first?.quotes === null ? `on ${first.date}, ${first.problem}` : 'there are no quotes to study');
}

/** Refuses, before any fit, what would fail on every day. */
export function checkStudy(history: History, { models, train, period = 1 }: StudySettings): void {
  if (models.length === 0) throw new InputError('models is empty; it must name a model or more, such as HESTON,JH');
  const repeated = models.find(({ model }, i) => models.findIndex((other) => other.model === model) < i);
  if (repeated) throw new InputError(`models has ${repeated.model} twice; it must name each model once`);
  const quotes = anyQuotes(history);
  const { days } = history;
  for (const studied of models) {
    createSetup(studied, []);
    objectiveOf(quotes, studied);
  }
  checkNumber('train', train, DAY_COUNT);
  checkNumber('period', period, DAY_COUNT);
  if (days.length < 2) {
    throw new InputError(`the quotes are of ${counted(days.length, 'date')}; a study needs two or more`);
  }
  if (train >= days.length) {
    throw new InputError(
      `train is ${train}, and the quotes are of ${days.length} dates; it must be under that, to leave a day to test`,
    );
  }
}

function freeParameters(studied: StudiedModel): number {
  const { model, limits } = createSetup(studied, []);
  return Object.keys(modelDefinition(model).rules).filter((name) => !isHeld(limits[name])).length;
}

/** Why a day would tell nothing of the models, if so: a model with a parameter for each quote fits any day exactly. */
export function shortageOf({ expiries }: QuoteSet, models: readonly StudiedModel[]): string | null {
  const count = expiries.reduce((sum, { used }) => sum + used.length, 0);
  const most = Math.max(...models.map(freeParameters));
  return count > most ? null : `it has ${counted(count, 'usable option')}, too few to fit ${most} parameters`;
}

/** A day with one market is scored on that alone, which flatters it beside the days that have both. */
export function missingMarkets(fits: readonly DayFit[]): string[] {
  return MARKETS.flatMap((market) => {
    const dates = fits.filter((fit) => fit[market === 'SPX' ? 'spx' : 'vix'].count === 0).map(({ date }) => date);
    if (dates.length === 0) return [];
    const when = dates.length === fits.length ? 'on any day' : `on ${listed(dates)}`;
    return `There are no usable ${market} options ${when}, so the RMSRE there is that of the other market alone.`;
  });
}

/** A day that even its best model fits this many times worse than most days probably has bad quotes. */
const OUTLYING = 3;
/** No fit this close is suspect, however close the others are. */
const CLOSE_RMSRE = 0.02;

/** Such days stay in the study, since a crash looks the same. */
export function outlyingDays(daily: Fits): string[] {
  const best = daily[0].map((_, day) => Math.min(...daily.map((fits) => fits[day].rmsre)));
  const usual = median(best);
  const dates = daily[0]
    .filter((_, day) => best[day] > Math.max(OUTLYING * usual, CLOSE_RMSRE))
    .map(({ date }) => date);
  if (dates.length === 0) return [];
  return [`On ${listed(dates)}, every model's RMSRE is over ${OUTLYING} times the usual one. Check those quotes.`];
}
