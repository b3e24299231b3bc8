import { formatModel } from '../../models/text';
import type { Study } from '../types';
import { bucketTable, nearMoneyTable, otherSkewsTable, shapesTable } from './cutTables';
import { errorsTable, gainsTable, headlineTable, pairwiseTable } from './errorTables';
import { factorsTable, parametersTable, structuresTable, vvixTable } from './modelTables';
import { columns, mainSamples, type Table } from './table';

function leftOutTable({ leftOut }: Study): Table {
  return {
    id: 'leftOut',
    title: 'Days left out',
    note: 'A day that fails for one model is left out for all, so that every comparison is on the same days.',
    columns: [...columns('date', 'Date'), ...columns('text', 'Left out of', 'Reason')],
    rows: leftOut.map(({ date, from, reason }) => [date, from === 'study' ? 'The study' : 'The test', reason]),
  };
}

function fitsTable(study: Study): Table {
  return {
    id: 'fits',
    title: 'Daily fits',
    note: "Each fit. Its text holds that day's carry, and any model argument takes it.",
    columns: [
      ...columns('text', 'Sample'),
      ...columns('date', 'Date'),
      ...columns('text', 'Model'),
      ...columns('decimal', 'RMSRE', 'RMSRE, SPX', 'RMSRE, VIX', 'u0', 'v0'),
      ...columns('statistic', 'VVIX'),
      ...columns('percent', "V's share"),
      ...columns('text', 'Text'),
    ],
    rows: mainSamples(study).flatMap(({ name, fits }) =>
      fits.flat().map(({ date, model, rmsre, spx, vix, vvix, outerShare }) => {
        const markets = [spx, vix].map((market) => (market.count > 0 ? market.rmsre : null));
        const { u0, v0 = null } = model.parameters;
        return [name, date, model.name, rmsre, ...markets, u0, v0, vvix, outerShare, formatModel(model)];
      }),
    ),
  };
}

function remarksTable({ notes, warnings }: Study): Table {
  return {
    id: 'remarks',
    title: 'Notes and warnings',
    note: 'What was inferred in reading the quotes, and what may be wrong with them.',
    columns: columns('text', 'Kind', 'Remark'),
    rows: [...warnings.map((text) => ['Warning', text]), ...notes.map((text) => ['Note', text])],
  };
}

const withRows = (tables: readonly Table[]): Table[] => tables.filter(({ rows }) => rows.length > 0);

/** What sums a study up, the headline first. A table that would have no rows is left out. */
export function summaryTables(study: Study): Table[] {
  return withRows([
    headlineTable(study),
    gainsTable(study),
    leftOutTable(study),
    errorsTable(study),
    pairwiseTable(study),
    bucketTable(study, 'moneyness'),
    bucketTable(study, 'maturity'),
    shapesTable(study),
    otherSkewsTable(study),
    nearMoneyTable(study),
    vvixTable(study),
    factorsTable(study),
    parametersTable(study),
    structuresTable(study),
  ]);
}

/** The tables that grow with the days. */
export function detailTables(study: Study): Table[] {
  return withRows([fitsTable(study), remarksTable(study)]);
}

/** One line on what was run. */
export function describeStudy({ settings, daily: [days], periods }: Study): string {
  const { models, train, period } = settings;
  const hasShift = days[0].model.shift.length > 0;
  const rolling = periods.length > 1 ? `, and again for every ${period} tested` : '';
  return (
    `${models.map(({ model }) => model).join(', ')}${hasShift ? ', with a shift' : ''}. ` +
    `Days fitted: ${days.length}, from ${days[0].date} to ${days[days.length - 1].date}. ` +
    `Days that train the structure: ${train}${rolling}.`
  );
}
