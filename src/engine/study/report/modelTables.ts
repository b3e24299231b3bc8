/** The tables of what the fitted models are. */
import { knotDays, knotName } from '../../calibration/shiftKnots';
import { medianOfGiven } from '../../math/median';
import { PARAMETER_RULES } from '../../models/registry';
import type { Model } from '../../models/types';
import { describeFactors } from '../../pricing/describe';
import { correlation, mean, standardDeviation, standardError } from '../statistics';
import type { DayFit, Study } from '../types';
import { columns, mainSamples, modelNames, seriesOf, type Table } from './table';

/** Every parameter and shift knot of these fits. */
function namesIn(fits: readonly DayFit[]): string[] {
  const knots = [...new Set(fits.flatMap(({ model }) => model.shift.map(({ days }) => days)))];
  const parameters = new Set(fits.flatMap(({ model }) => Object.keys(model.parameters)));
  return [...parameters, ...knots.sort((left, right) => left - right).map(knotName)];
}

/** Days may differ in their knots, so a knot is read as the shift just before it. */
function valueOf({ parameters, shift }: Model, name: string): number | null {
  const days = knotDays(name);
  if (days === null) return parameters[name] ?? null;
  return (shift.find((knot) => knot.days >= days) ?? shift.at(-1))?.value ?? null;
}

export function parametersTable(study: Study): Table {
  return {
    id: 'parameters',
    title: 'Parameters',
    note:
      'The mean of each daily fit in sample, and its standard error (se), which takes the days to be independent and so ' +
      'is the least that it can be. Unless limits say otherwise, the units are those in which thetaV = 1 and u0·v0 is ' +
      "a factor's variance today.",
    columns: [
      ...columns('text', 'Parameter'),
      ...modelNames(study).flatMap((name) => columns('decimal', name, `${name} se`)),
    ],
    rows: namesIn(study.daily.flat()).map((name) => {
      const series = study.daily.map((fits) => seriesOf(fits, ({ model }) => valueOf(model, name)));
      return [name, ...series.flatMap((values) => [mean(values), standardError(values)])];
    }),
  };
}

const FACTOR_FIGURES = [
  ['Speed', 'speed'],
  ['Level', 'level'],
  ['Variance now', 'variance'],
  ['Share of VIX²', 'share'],
] as const;

/** The median of the relative changes from each value to the next. */
function medianMove(values: readonly number[]): number | null {
  return medianOfGiven(values.slice(1).map((value, i) => (values[i] === 0 ? null : Math.abs(value / values[i] - 1))));
}

export function factorsTable(study: Study): Table {
  return {
    id: 'factors',
    title: 'Factors',
    note:
      "Each factor's true speed of reversion a year, its variance in the long run (level) and now, and its share of VIX², " +
      'over the daily fits in sample. They mean the same in every model, and are steadier than the parameters. The daily ' +
      'move is the median of the relative changes from one day to the next.',
    columns: [
      ...columns('text', 'Model'),
      ...columns('count', 'Factor'),
      ...columns('text', 'Figure'),
      ...columns('decimal', 'Mean', 'se', 'Median'),
      ...columns('percent', 'Daily move'),
    ],
    rows: study.daily.flatMap((fits) => {
      const days = fits.map(({ model }) => describeFactors(model));
      return days[0].flatMap((_, factor) =>
        FACTOR_FIGURES.map(([label, figure]) => {
          const values = days.flatMap((factors) => factors[factor][figure] ?? []);
          return [
            fits[0].model.name,
            factor + 1,
            label,
            mean(values),
            standardError(values),
            medianOfGiven(values),
            medianMove(values),
          ];
        }),
      );
    }),
  };
}

export function structuresTable(study: Study): Table {
  return {
    id: 'structures',
    title: 'Pooled structures',
    note: 'The parameters that each period holds still, and their mean RMSRE on the days that they were fitted to.',
    columns: [
      ...columns('count', 'Period'),
      ...columns('date', 'Trained from', 'Trained to'),
      ...columns('text', 'Parameter'),
      ...columns('decimal', ...modelNames(study)),
    ],
    rows: study.periods.flatMap(({ training }, i) => {
      const [days] = training;
      const head = [i + 1, days[0].date, days[days.length - 1].date];
      const names = namesIn(training.flat()).filter((name) => !PARAMETER_RULES[name]?.isState);
      return [
        [...head, 'RMSRE', ...training.map((fits) => mean(fits.map(({ rmsre }) => rmsre)))],
        ...names.map((name) => [...head, name, ...training.map(([{ model }]) => valueOf(model, name))]),
      ];
    }),
  };
}

export function vvixTable(study: Study): Table {
  const names = modelNames(study);
  return {
    id: 'vvix',
    title: "V's share of VVIX",
    note:
      "The outer clock's term in VVIX², as a share of the absolute sum of both clocks' terms, and its correlation over " +
      "the days with VVIX. VVIX is the fitted model's own, by Cboe's definition, not the published index.",
    columns: [
      ...columns('text', 'Sample', 'Model'),
      ...columns('count', 'Days'),
      ...columns('percent', 'Mean share', 'Share sd'),
      ...columns('statistic', 'Mean VVIX', 'Correlation'),
    ],
    rows: mainSamples(study).flatMap(({ name, fits }) =>
      fits.flatMap((own, model) => {
        const known = own.filter(({ outerShare, vvix }) => outerShare !== null && vvix !== null);
        const [shares, levels] = [seriesOf(known, (fit) => fit.outerShare), seriesOf(known, (fit) => fit.vvix)];
        const figures = [mean(shares), standardDeviation(shares), mean(levels), correlation(shares, levels)];
        return known.length > 0 ? [[name, names[model], known.length, ...figures]] : [];
      }),
    ),
  };
}
