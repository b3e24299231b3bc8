import type { CalibrationRequest, CalibrationResult } from '../calibration/types';
import type { IsoDate, Market, QuoteSet } from '../market/types';
import type { MarketCuts } from './cuts';

/** One model of a study, and how it is fitted. */
export type StudiedModel = Omit<CalibrationRequest, 'quotes' | 'start' | 'search' | 'pull'>;

export interface StudySettings {
  readonly models: readonly StudiedModel[];
  /** The days on which the structure is fitted, before each period. */
  readonly train: number;
  /** The days that are tested on one structure. By default, all that follow the first training. */
  readonly period?: number;
  /** `auto`, the default, searches the whole range now and then; `global` does so on every day. */
  readonly search?: 'auto' | 'global';
}

/** A date's quotes, or why it has none. */
export type HistoryDay =
  | { readonly date: IsoDate; readonly quotes: QuoteSet }
  | { readonly date: IsoDate; readonly quotes: null; readonly problem: string };

export interface History {
  /** Earliest first. */
  readonly days: readonly HistoryDay[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** One model on one day: all that a study keeps of it. */
export interface DayFit extends Omit<CalibrationResult, 'expiries' | 'estimates' | 'judgedRmsre'> {
  readonly date: IsoDate;
  readonly cuts: Readonly<Record<Market, MarketCuts>>;
  /** The model's own, by Cboe's definition, and the outer clock's share of it. `null` where there is none. */
  readonly vvix: number | null;
  readonly outerShare: number | null;
}

/** The fits of every model, in the order of the settings, each to the same days. */
export type Fits = readonly (readonly DayFit[])[];

/** One structure for each model, with the days that it was fitted to and those that it was then tested on. */
export interface Period {
  readonly training: Fits;
  readonly tested: Fits;
}

export interface LeftOutDay {
  readonly date: IsoDate;
  /** A day that fails only the test still counts in sample. */
  readonly from: 'study' | 'out of sample';
  readonly reason: string;
}

export interface Study {
  readonly settings: StudySettings;
  readonly daily: Fits;
  readonly periods: readonly Period[];
  readonly leftOut: readonly LeftOutDay[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}
