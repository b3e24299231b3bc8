/** The tables of the paper's cuts. */
import type { Market } from '../../market/types';
import { CUT_RULES, type Feature, MARKETS, shapeErrors, SKEWS, type Term, TERMS } from '../cuts';
import { extensions } from '../family';
import { mean, neweyWestT } from '../statistics';
import type { Fits, Study } from '../types';
import {
  columns,
  differences,
  type TableEntry,
  mainSamples,
  type Measure,
  modelNames,
  seriesOf,
  type Table,
} from './table';

const { SPX, VIX } = CUT_RULES;

/** The rows of each sample and market, under their names, less any with no figure at all. */
function byMarket(study: Study, rowsOf: (market: Market, fits: Fits) => TableEntry[][]): TableEntry[][] {
  return mainSamples(study)
    .flatMap(({ name, fits }) => MARKETS.flatMap((market) => rowsOf(market, fits).map((row) => [name, market, ...row])))
    .filter((row) => row.some((entry) => typeof entry === 'number' && entry !== 0));
}

function bucketNames(edges: readonly number[]): string[] {
  const inner = edges.slice(1).map((edge, i) => `${edges[i]} to ${edge}`);
  return [`under ${edges[0]}`, ...inner, `${edges[edges.length - 1]} and over`];
}

export function bucketTable(study: Study, cut: 'moneyness' | 'maturity'): Table {
  return {
    id: cut,
    title: `By ${cut}`,
    note: "The RMSRE of a bucket's quotes, averaged over the days that have any. A bucket includes its lower edge.",
    columns: [
      ...columns('text', 'Sample', 'Market', cut === 'moneyness' ? 'K/F' : 'Days to expiry'),
      ...columns('count', 'Days'),
      ...columns('decimal', ...modelNames(study)),
    ],
    rows: byMarket(study, (market, fits) =>
      bucketNames(CUT_RULES[market][cut]).map((name, bucket) => {
        const series = fits.map((own) => seriesOf(own, (fit) => fit.cuts[market][cut][bucket]));
        return [name, series[0].length, ...series.map(mean)];
      }),
    ),
  };
}

export function featureName(market: Market, term: Term, feature: Feature): string {
  const name = feature === 'atm' ? 'ATM vol' : `skew, ${CUT_RULES[market].skews[feature].join(' to ')}`;
  return `${term === 'short' ? 'Short' : 'Long'}-term ${name}`;
}

function shapeTable(study: Study, features: readonly Feature[]): Pick<Table, 'columns' | 'rows'> {
  const rowsOf = (market: Market, fits: Fits, way: 'daily' | 'sample'): TableEntry[][] =>
    features.flatMap((feature) =>
      TERMS.map((term) => {
        const errors = fits.map((own) => shapeErrors(own.map(({ cuts }) => cuts[market].shapes[term][feature]))[way]);
        return [way === 'daily' ? 'Daily' : 'Sample', featureName(market, term, feature), ...errors];
      }),
    );
  return {
    columns: [...columns('text', 'Sample', 'Market', 'RMSE', 'Feature'), ...columns('decimal', ...modelNames(study))],
    rows: byMarket(study, (market, fits) => [...rowsOf(market, fits, 'daily'), ...rowsOf(market, fits, 'sample')]),
  };
}

export function shapesTable(study: Study): Table {
  return {
    id: 'atmAndSkew',
    title: 'ATM vol and skew',
    note:
      'A skew is the slope of vol in ln(K/F) between the quotes nearest to two values of K/F. Short-term is under ' +
      `${SPX.shortUnder} days; long-term is over ${SPX.longOver} for SPX and ${VIX.longOver} for VIX. The daily RMSE is ` +
      "that of each day's mean absolute error, and the sample RMSE that of every expiry.",
    ...shapeTable(study, ['atm', 'skew']),
  };
}

export function otherSkewsTable(study: Study): Table {
  return {
    id: 'otherSkews',
    title: 'Skew on other ranges',
    note: 'The errors of skew again, between narrower and wider values of K/F.',
    ...shapeTable(study, SKEWS.slice(1)),
  };
}

export function nearMoneyTable(study: Study): Table {
  const names = modelNames(study);
  const pairs = extensions(study.settings.models);
  const range = ({ near }: typeof SPX): string => `under ${near.daysUnder} days, K/F ${near.moneyness.join(' to ')}`;
  return {
    id: 'nearMoney',
    title: 'Short-term near the money',
    note:
      `The RMSRE of each expiry, averaged within a day and then over the days. SPX: ${range(SPX)}. VIX: ${range(VIX)}. ` +
      'A positive t favours the richer model.',
    columns: [
      ...columns('text', 'Sample', 'Market'),
      ...columns('decimal', ...names),
      ...columns('statistic', ...pairs.map(([richer, simpler]) => `t, ${names[richer]} against ${names[simpler]}`)),
    ],
    rows: byMarket(study, (market, fits) => {
      const error: Measure = ({ cuts }) => cuts[market].nearMoney;
      const tests = pairs.map(([richer, simpler]) => neweyWestT(differences(fits[simpler], fits[richer], error)));
      return [[...fits.map((own) => mean(seriesOf(own, error))), ...tests]];
    }),
  };
}
