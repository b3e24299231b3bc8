/** The tables of whole days' errors. */
import { extensions } from '../family';
import { mean, neweyWestT, standardDeviation } from '../statistics';
import type { DayFit, Study } from '../types';
import { allSamples, columns, differences, type Measure, modelNames, seriesOf, type Table } from './table';

export const RMSRE: Measure = (fit) => fit.rmsre;

/** For each figure, the mean over the markets that the day has, and then each market. */
const MEASURES = (['rmsre', 'rmse', 'mae'] as const).flatMap((figure): [string, Measure][] => {
  const over =
    (...markets: ('spx' | 'vix')[]): Measure =>
    (fit) =>
      mean(markets.flatMap((market) => (fit[market].count > 0 ? fit[market][figure] : [])));
  const name = figure.toUpperCase();
  return [
    [name, over('spx', 'vix')],
    [`${name}, SPX`, over('spx')],
    [`${name}, VIX`, over('vix')],
  ];
});

const meanRmsre = (fits: readonly DayFit[]): number | null => mean(seriesOf(fits, RMSRE));

export function headlineTable(study: Study): Table {
  return {
    id: 'headline',
    title: 'Headline',
    note:
      'The mean daily RMSRE of implied vol. In sample, every parameter is fitted each day. Out of sample, only the state ' +
      '(u0, and v0 or u0_2) is, under a structure fitted to earlier days.',
    columns: [
      ...columns('text', 'Sample'),
      ...columns('date', 'From', 'To'),
      ...columns('count', 'Days'),
      ...columns('decimal', ...modelNames(study)),
    ],
    rows: allSamples(study).map(({ name, fits }) => {
      const [days] = fits;
      return [name, days[0].date, days[days.length - 1].date, days.length, ...fits.map(meanRmsre)];
    }),
  };
}

export function gainsTable(study: Study): Table {
  const names = modelNames(study);
  return {
    id: 'errorRemoved',
    title: 'Error removed',
    note: 'The share of the mean RMSRE that a model removes from one nested in it. A positive t favours the richer model.',
    columns: [
      ...columns('text', 'Sample', 'Model', 'Against'),
      ...columns('percent', 'Removed'),
      ...columns('statistic', 't'),
    ],
    rows: allSamples(study).flatMap(({ name, fits }) =>
      extensions(study.settings.models).map(([richer, simpler]) => {
        const [gains, before] = [differences(fits[simpler], fits[richer], RMSRE), meanRmsre(fits[simpler])];
        return [name, names[richer], names[simpler], before ? (mean(gains) ?? 0) / before : null, neweyWestT(gains)];
      }),
    ),
  };
}

export function errorsTable(study: Study): Table {
  return {
    id: 'errors',
    title: 'Errors',
    note:
      'The mean of each daily error of implied vol, and its standard deviation (sd) over the days. RMSRE is relative; ' +
      "RMSE and MAE are in vol, so 0.01 is a point. With no market named, it is the mean of the two markets'.",
    columns: [
      ...columns('text', 'Sample', 'Measure'),
      ...modelNames(study).flatMap((name) => columns('decimal', name, `${name} sd`)),
    ],
    rows: allSamples(study).flatMap(({ name, fits }) =>
      MEASURES.map(([label, measure]) => {
        const series = fits.map((own) => seriesOf(own, measure));
        return [name, label, ...series.flatMap((values) => [mean(values), standardDeviation(values)])];
      }),
    ),
  };
}

export function pairwiseTable(study: Study): Table {
  const names = modelNames(study);
  return {
    id: 'pairwise',
    title: 'Pairwise tests',
    note:
      "The t statistic of the row's daily RMSRE less the column's, with Newey-West errors of ⌊n^¼⌋ lags for n days. " +
      'A negative value favours the row. With fewer than about 30 days, it overstates the evidence.',
    columns: [...columns('text', 'Sample', 'Model'), ...columns('statistic', ...names)],
    rows: (names.length > 1 ? allSamples(study) : []).flatMap(({ name, fits }) =>
      fits.map((own, row) => [name, names[row], ...fits.map((other) => neweyWestT(differences(own, other, RMSRE)))]),
    ),
  };
}
