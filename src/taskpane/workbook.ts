import type { Cell } from '../quotes/cells';

/** A rectangle of cells. Rows and columns count from 0. */
export interface Area {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

/** What the pane writes. A string is always stored as text, whatever it begins with; only `formula` is evaluated. */
export type Content = number | string | boolean | null | { readonly formula: string };

/** Colours for the cells whose whole text is this, in any case, for as long as it is: a conditional format. */
export interface Highlight {
  readonly text: string;
  /** Both are `#RRGGBB`. They come as a pair, so that the text can be read in either theme. */
  readonly fill: string;
  readonly colour: string;
}

export interface AreaStyle {
  readonly bold?: boolean;
  /** `#RRGGBB`. */
  readonly fill?: string;
  readonly numberFormat?: string;
  readonly align?: 'center' | 'right';
  /** Whether text takes further lines, and its row grows. */
  readonly wraps?: boolean;
  /** In characters. */
  readonly columnWidth?: number;
  /** A dropdown. It only suggests: any other value may still be typed or pasted. */
  readonly choices?: readonly string[];
  readonly highlights?: readonly Highlight[];
  /** Keeps the sheet's rows in view, from its first to this area's last. */
  readonly freezesRows?: boolean;
  /** Makes the area a table under its first row, where the host has tables. No formula of the pane's depends on that. */
  readonly isTable?: boolean;
}

/** New contents for an area, a style for it, or a workbook name to create on it or move to it. */
export type Edit =
  | { readonly area: Area; readonly contents: readonly (readonly Content[])[] }
  | { readonly area: Area; readonly style: AreaStyle }
  | { readonly area: Area; readonly name: string };

/** A scatter chart of cells on its own sheet. */
export interface ChartRequest {
  readonly title: string;
  readonly xTitle: string;
  readonly yTitle: string;
  readonly series: readonly { readonly name: string; readonly x: Area; readonly y: Area; readonly line: boolean }[];
  readonly position: Area;
}

/** Something in which one host differs from another, and how this one stands. */
export type HostTrait = readonly [title: string, finding: string];

/**
 * All that the pane knows of its host. A refusal (a protected sheet, a cell in edit mode, a deleted sheet) rejects with
 * an Error whose message tells the user what to do.
 */
export interface Workbook {
  /** The application, its platform and its version, for a report. */
  readonly host: string;
  /** Whether `addChart` draws anything. */
  readonly hasCharts: boolean;
  /** What the host has shown of itself so far, for the self-test's report. */
  traits?(): Promise<HostTrait[]>;
  /** Has a host that caches the list of functions fetch it anew when this workbook next opens. */
  refreshFunctions?(): Promise<void>;
  sheets(): Promise<string[]>;
  /** Each sheet's name, with an id that lasts when it is renamed or moved, and when the workbook is reopened. */
  sheetIds(): Promise<{ readonly name: string; readonly id: string }[]>;
  activeSheet(): Promise<string>;
  /** The selected cells, on the active sheet. Excel refuses while a chart or several areas are selected. */
  selection(): Promise<Area>;
  /** Activates the area's sheet and selects it. */
  select(area: Area): Promise<void>;
  /** The smallest area that holds every value of a sheet, or `null` for an empty one. */
  usedArea(sheet: string): Promise<Area | null>;
  /** Values, with `null` for a blank and the error `#BUSY!` for a result still awaited. */
  read(area: Area): Promise<Cell[][]>;
  /** What `write` would need in order to put the cells back: formulas as formulas. */
  readContents(area: Area): Promise<Content[][]>;
  write(area: Area, contents: readonly (readonly Content[])[]): Promise<void>;
  style(styles: readonly { readonly area: Area; readonly style: AreaStyle }[]): Promise<void>;
  /**
   * Makes a few small edits, on any sheets, as one: a refusal leaves every cell and name as it was, and Undo takes back
   * all of them in one step, or none.
   */
  apply(edits: readonly Edit[]): Promise<void>;
  /** Adds a sheet under this name, or the nearest free one, which it returns. */
  addSheet(name: string): Promise<string>;
  deleteSheet(name: string): Promise<void>;
  addChart(chart: ChartRequest): Promise<void>;
  /** Where a workbook name points; `null` where there is no such name or its cells were deleted. */
  namedArea(name: string): Promise<Area | null>;
  /** Creates the name or moves it. */
  setName(name: string, area: Area): Promise<void>;
  /** Text kept in the workbook's file. */
  loadSetting(key: string): Promise<string | null>;
  saveSetting(key: string, value: string): Promise<void>;
  usesDate1904(): Promise<boolean>;
  /** Whether formulas keep their old values until the workbook is recalculated. */
  isCalculationManual(): Promise<boolean>;
  recalculate(): Promise<void>;
  /** Reports each edit of a sheet's cells, the pane's own included, but no recalculation. */
  onChange(listener: (sheet: string) => void): void;
}
