import { fitFigures } from '../engine/calibration/figures';
import { leanRequest } from '../engine/calibration/quotes';
import type { FitFigures, Judgement, Weighting } from '../engine/calibration/types';
import { judge } from '../engine/calibration/verdict';
import { checkQuotes } from '../engine/check/check';
import { InputError } from '../engine/errors';
import { groupBy } from '../engine/groupBy';
import type { IsoDate, Market, Quote, QuoteSet, Source } from '../engine/market/types';
import type { Model } from '../engine/models/types';
import { markMarket } from '../engine/surface/build';
import { checkRecords } from '../functions/book/checkTable';
import type { Fields } from '../functions/book/records';
import { readHistory } from '../functions/study/history';
import type { Grid, NamedGrid, Options } from '../quotes/cells';
import { findCurveTables, findQuoteTables } from '../quotes/detect';
import { NeedsOption, TableError } from '../quotes/errors';
import { loadQuoteSet, loadQuoteTables } from '../quotes/load';
import { readQuotes } from '../quotes/read';
import type { TableOutline, TableSummary } from '../quotes/summary';
import { sampleDay } from './sampleDay';

/** A table, and whose quotes of which days it seems to hold. Both are empty where it cannot be read on its own. */
export interface TableSurvey extends Pick<TableOutline, 'extent' | 'columns'> {
  readonly holds: 'quotes' | 'rates';
  readonly markets: readonly Market[];
  readonly dates: readonly IsoDate[];
}

/** How many quotes of each market were dropped for one reason, or kept where it is `''`. */
export interface Tally extends Readonly<Record<Market, number>> {
  readonly reason: string;
}

export type ReadingProblem = Pick<TableError, 'fault' | 'place' | 'need'>;

/** Cells for the reader. A grid's name and own options do not cross to a worker, so they come beside it. */
export interface ReaderInput {
  readonly ranges: readonly { readonly name: string; readonly cells: Grid; readonly options: Options }[];
  readonly options: Options;
}

/** A model marked to quotes. */
export interface Marks {
  /** As `MARKET` gives it. */
  readonly text: string;
  /** By expiry of the quote set, the marked vol of each used quote. */
  readonly vols: readonly (readonly number[])[];
}

/** A row of `CHECK`, and where its quote was read. */
export interface CheckRow {
  readonly source: Source;
  readonly fields: Fields;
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
  const quotes = findQuoteTables(grid).map(({ extent, columns: named }): TableSurvey => {
    const { row, column, rows, columns } = extent;
    const cells = grid.slice(row, row + rows).map((line) => line.slice(column, column + columns));
    return { holds: 'quotes', extent, columns: named, ...survey(cells, options) };
  });
  const rates = findCurveTables(grid).map((extent): TableSurvey => ({
    holds: 'rates',
    extent,
    columns: [],
    markets: [],
    dates: [],
  }));
  return [...quotes, ...rates];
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

function gridsOf({ ranges }: ReaderInput): NamedGrid[] {
  return ranges.map(({ name, cells, options }) => Object.assign([...cells], { name, options }));
}

/** Bad input is an answer here, not an error, since what is missing would not survive being thrown across threads. */
function readDay(input: ReaderInput): DayReading {
  const [grids, options] = [gridsOf(input), input.options];
  try {
    const { quoteSet, tables, failures } = loadQuoteTables(grids, options);
    // A formula goes on without a table that it cannot read. Here the user can mend it, or untick it.
    if (failures.length > 0) return { quotes: null, tallies: [], tables, problem: failures[0] };
    const { quotes } = leanRequest({ model: '', quotes: quoteSet });
    return { quotes, tallies: talliesOf(quoteSet.quotes), tables, problem: null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { fault, place, need } = error instanceof TableError ? error : new TableError(error.message, null);
    const hasSeveralDates = need?.option === 'date' && place === null && !('date' in options);
    const tables = hasSeveralDates ? readQuotes(grids, options).tables : [];
    return { quotes: null, tallies: [], tables, problem: { fault, place, need } };
  }
}

function markQuotes(input: ReaderInput & { model: Model }): Marks {
  const quotes = loadQuoteSet(gridsOf(input), input.options);
  const marked = markMarket(input.model, quotes);
  const vols = quotes.expiries.map(({ market, t, forward, used }) =>
    used.map(({ raw }) => marked.at(market, t).slice.totalVol(Math.log(raw.strike / forward)) / Math.sqrt(t)),
  );
  return { text: marked.text, vols };
}

function checkDay(input: ReaderInput & { model: Model }): CheckRow[] {
  const rows = checkQuotes(input.model, loadQuoteSet(gridsOf(input), input.options));
  return checkRecords(rows).map((fields, at) => ({ source: rows[at].quote.raw.source, fields }));
}

function measureFit(input: { model: Model; quotes: QuoteSet; weighting: Weighting }): FitFigures & Judgement {
  const figures = fitFigures(input.model, input.quotes, input.weighting);
  return { ...figures, ...judge(input.model, figures, input.quotes, input.weighting) };
}

/** The work that the task pane keeps off the host's thread. */
export const PANE_JOBS = {
  surveyTables,
  readDay,
  readHistory: (input: ReaderInput) => readHistory(gridsOf(input), input.options),
  sampleDay: sampleDay as (input: null) => Grid,
  markQuotes,
  checkDay,
  measureFit,
};
