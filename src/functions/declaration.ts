import type { CalibrationRequest, CalibrationResult } from '../engine/calibration/types';
import type { Cell, Grid } from '../quotes/cells';

/** An argument as a host passes it: one value, a range, or `null` where it is omitted. */
export type Argument = Cell | Grid;

/** One value, or a rectangular range that spills. A blank is `''`, never `null`. */
export type Result = Cell | Grid;

export interface ParameterDeclaration {
  readonly name: string;
  readonly help: string;
  readonly optional?: boolean;
  /** For an argument that is always one name, never a range: the names, which Excel offers as it is typed. */
  readonly choices?: readonly string[];
}

/** A worksheet function, declared once for Excel, the browser workbook, the command line and the manual. */
export interface FunctionDeclaration {
  /** Without the `CTC.` namespace. */
  readonly name: string;
  readonly category: 'SPX' | 'VIX' | 'Black' | 'Models' | 'Quotes' | 'Risk';
  /** One sentence, which Excel shows as it is typed. */
  readonly summary: string;
  /** Further paragraphs of Markdown for the manual: options, columns and limits. */
  readonly remarks?: string;
  readonly parameters: readonly ParameterDeclaration[];
  /** Whether the numbers that it gives are dates, which a host may then show as dates. */
  readonly givesDates?: boolean;
  /** Arguments of a call that works. The manual prints it, a test runs it and the pane inserts it. */
  readonly example: () => readonly Argument[];
  /** Whether this call may take seconds, so that it must stay off the worker that prices cells. */
  readonly isLong?: (args: readonly Argument[]) => boolean;
  /** For a function that is one calibration: `evaluate` in two halves, so that the fit can be spread over workers. */
  readonly asCalibration?: (args: readonly Argument[]) => {
    readonly request: CalibrationRequest;
    readonly present: (result: CalibrationResult) => Result;
  };
  /**
   * Takes one argument per parameter, with a range of one cell as that cell. Throws an InputError or AccuracyError where
   * the whole call fails.
   */
  readonly evaluate: (args: readonly Argument[]) => Result;
}
