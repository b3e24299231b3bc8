import { fitFigures } from '../engine/calibration/figures';
import { leanRequest } from '../engine/calibration/quotes';
import type { FitFigures, Judgement, Weighting } from '../engine/calibration/types';
import { judge } from '../engine/calibration/verdict';
import { InputError } from '../engine/errors';
import { groupBy } from '../engine/groupBy';
import type { IsoDate, Market, Quote, QuoteSet } from '../engine/market/types';
import type { Model } from '../engine/models/types';
import { sampleQuotes } from '../functions/samples';
import type { Grid, Options } from '../quotes/cells';
import { findQuoteTables } from '../quotes/detect';
import { NeedsOption, type Need } from '../quotes/errors';
import { loadQuoteTables } from '../quotes/load';
import { readQuotes } from '../quotes/read';
import type { TableOutline, TableSummary } from '../quotes/summary';

/** A table, and whose quotes of which days it seems to hold. Both are empty where it cannot be read on its own. */
export interface TableSurvey extends TableOutline {
  readonly markets: readonly Market[];
  readonly dates: readonly IsoDate[];
}

/** How many quotes of each market were dropped for one reason, or kept where it is `''`. */
export interface Tally extends Readonly<Record<Market, number>> {
  readonly reason: string;
}

export interface ReadingProblem {
  readonly message: string;
  readonly need: Need | null;
}

export interface DayReading {
  /** Without the dropped quotes, which would be most of the cost of passing it between threads. */
  readonly quotes: QuoteSet | null;
  /** Kept quotes first, then the reasons from the commonest. */
  readonly tallies: readonly Tally[];
  readonly tables: readonly TableSummary[];
  readonly problem: ReadingProblem | null;
}

/** A long table is surveyed on its first rows and an even sample of the rest. */
const SURVEYED_ROWS = 500;
/** Lets an undated table be read far enough to tell its market. */
const ANY_DATE = '2000-01-03';

function survey(cells: Grid, options: Options): Pick<TableSurvey, 'markets' | 'dates'> {
  const stride = Math.ceil(cells.length / SURVEYED_ROWS);
  const sample = cells.filter((_, row) => row < SURVEYED_ROWS || row % stride === 0 || row === cells.length - 1);
  try {
    const { quotes, tables } = readQuotes([sample], options);
    const markets = [...new Set(quotes.map(({ market }) => market))].sort();
    return { markets, dates: 'date' in options ? [] : tables.flatMap(({ dates }) => dates) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lacksDate = error instanceof NeedsOption && error.need.option === 'date' && !('date' in options);
    return lacksDate ? survey(cells, { ...options, date: ANY_DATE }) : { markets: [], dates: [] };
  }
}

function surveyTables({ grid, options }: { grid: Grid; options: Options }): TableSurvey[] {
  return findQuoteTables(grid).map((outline) => {
    const { row, column, rows, columns } = outline.extent;
    const cells = grid.slice(row, row + rows).map((line) => line.slice(column, column + columns));
    return { ...outline, ...survey(cells, options) };
  });
}

function talliesOf(quotes: readonly Quote[]): Tally[] {
  const reasonOf = ({ raw, used, type, reason }: Quote): string =>
    raw.problem !== null ? 'unreadable' : used && type === 'F' ? 'future, used as a forward' : reason;
  const size = ({ reason, SPX, VIX }: Tally): number => (reason === '' ? Number.MAX_VALUE : SPX + VIX);
  const groups = new Map<string, readonly Quote[]>([['', []], ...groupBy(quotes, reasonOf)]);
  return [...groups]
    .map(([reason, group]) => {
      const VIX = group.filter(({ raw }) => raw.market === 'VIX').length;
      return { reason, SPX: group.length - VIX, VIX };
    })
    .sort((left, right) => size(right) - size(left));
}

/** Bad input is an answer here, not an error, since what is missing would not survive being thrown across threads. */
function readDay({
  ranges,
  options,
}: {
  ranges: readonly { name: string; cells: Grid }[];
  options: Options;
}): DayReading {
  const grids = ranges.map(({ name, cells }) => Object.assign([...cells], { name }));
  try {
    const { quoteSet, tables } = loadQuoteTables(grids, options);
    const { quotes } = leanRequest({ model: '', quotes: quoteSet });
    return { quotes, tallies: talliesOf(quoteSet.quotes), tables, problem: null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const need = error instanceof NeedsOption ? error.need : null;
    const hasSeveralDates = need?.option === 'date' && need.table === undefined && !('date' in options);
    const tables = hasSeveralDates ? readQuotes(grids, options).tables : [];
    return { quotes: null, tallies: [], tables, problem: { message: error.message, need } };
  }
}

function measureFit(input: { model: Model; quotes: QuoteSet; weighting: Weighting }): FitFigures & Judgement {
  const figures = fitFigures(input.model, input.quotes, input.weighting);
  return { ...figures, ...judge(input.model, figures, input.quotes, input.weighting) };
}

/** The work that the task pane keeps off the host's thread. */
export const PANE_JOBS = {
  surveyTables,
  readDay,
  sampleQuotes: sampleQuotes as (input: null) => Grid,
  measureFit,
};
