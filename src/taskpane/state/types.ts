import type { CalibrationResult, FitFigures, Judgement } from '../../engine/calibration/types';
import type { IsoDate, QuoteSet } from '../../engine/market/types';
import type { Model } from '../../engine/models/types';
import type { Grid } from '../../quotes/cells';
import type { DayReading, Marks, ReaderInput, TableSurvey } from '../../runtime/paneJobs';
import type { Runtime } from '../../runtime/types';
import type { NamedBlock } from '../block/read';
import type { MarketText, NamedMarket } from '../market/cell';
import type { Setup, TableRecord } from '../setup/format';
import type { SelfTestReport } from '../start/selfTest';
import type { Area, Workbook } from '../workbook';
import type { Store } from './store';

/** Puts a question to the user, and gives the choice made, or `null` for Cancel. The first choice is the safest. */
export type Ask = (title: string, text: string, choices: readonly string[]) => Promise<string | null>;

/** Cells, and where they were read. */
export interface Range {
  readonly area: Area;
  readonly cells: Grid;
}

/** A table of quotes. Its columns count from its own first one. */
export interface FoundTable extends Range, Pick<TableSurvey, 'markets' | 'dates' | 'columns'> {
  /** `unknown` cells look like a table, but their headers are none that the reader knows. */
  readonly kind: 'quotes' | 'sample' | 'rates' | 'unknown';
  /** Of the whole table in the sheet, even where `area` and `cells` stop short of an earlier paste's leftovers. */
  readonly seen: NonNullable<TableRecord['seen']>;
}

/** What a look at the workbook found. */
export interface Findings {
  readonly found: readonly FoundTable[];
  /** Tables that are not where the pane reads, but may be the ones meant: on the active sheet, or on a new one. */
  readonly strays: readonly FoundTable[];
  /** Selections whose last row has more cells right under it. */
  readonly cutShort: readonly Area[];
}

/** What the pane made of them. */
export interface Reading extends Findings, DayReading {
  readonly ticked: readonly FoundTable[];
  /** Those that are ticked and hold the chosen date, in the order that the reader counts them. */
  readonly used: readonly FoundTable[];
  /** Every date in the ticked tables, where there are several. */
  readonly dates: readonly IsoDate[];
  /** What the reader was given. A quote's `source` counts in these ranges. */
  readonly ranges: readonly Range[];
  readonly input: ReaderInput;
}

export interface UsableReading extends Reading {
  readonly quotes: QuoteSet;
}

/** A model beside the quotes that it is judged by. */
export interface Fit extends FitFigures, Judgement, Pick<CalibrationResult, 'estimates'> {
  readonly model: Model;
  readonly reading: UsableReading;
  /** `cancelled` is the best so far of a calibration that was stopped; `block` was read from cells, not fitted. */
  readonly origin: 'calibration' | 'cancelled' | 'block';
  readonly seconds: number;
  /** The model marked to those quotes. `null` where they could not be marked. */
  readonly marks: (Marks & MarketText) | null;
}

/** One row of a comparison: a model's fit, or why it has none. */
export interface Contender {
  readonly model: string;
  readonly fit: Fit | null;
  readonly problem: string | null;
}

export interface Activity {
  readonly label: string;
  /** From 0 to 1, where it is known. */
  readonly fraction?: number;
  /** The best error so far, each time that it has changed. */
  readonly errors?: readonly number[];
  /** Work that the user did not ask for gives way to work that they do. */
  readonly isBackground: boolean;
  readonly cancel: () => void;
}

export interface Notice {
  readonly intent: 'success' | 'info' | 'warning' | 'error';
  readonly text: string;
  readonly actions?: readonly { readonly label: string; readonly run: () => unknown }[];
}

export interface Question {
  readonly title: string;
  readonly text: string;
  readonly choices: readonly string[];
  readonly answer: (choice: string | null) => void;
}

export interface PaneState {
  /** The title of the view on show. */
  readonly view: string;
  readonly setup: Setup;
  /** What the user changed before the saved set-up could be loaded; `null` once it has been. */
  readonly earlyChanges: readonly ((setup: Setup) => Setup)[] | null;
  readonly reading: Reading | null;
  readonly block: NamedBlock | null;
  readonly market: NamedMarket | null;
  /** The one on show under Judge. */
  readonly fit: Fit | null;
  /** The last few that were written, latest first. */
  readonly written: readonly Fit[];
  readonly comparison: readonly Contender[];
  readonly selfTest: SelfTestReport | null;
  readonly activity: Activity | null;
  readonly notice: Notice | null;
  readonly question: Question | null;
}

/** What every action works on. */
export interface Pane {
  readonly workbook: Workbook;
  readonly runtime: Runtime;
  readonly store: Store<PaneState>;
}
