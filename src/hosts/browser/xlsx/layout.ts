// What writing and reading an xlsx file must agree on.

/** A hidden sheet with a row for each setting: its key, then its text in pieces that fit a cell. */
export const SETTINGS_SHEET = 'CTC settings';
export const CELL_CHARACTERS = 30_000;
/** One more row there has each sheet's id by its name, as JSON, since the pane's set-up knows sheets by their ids. */
export const SHEET_IDS = 'ctc.sheetIds';

/** The names under which Univer's plugins keep their part of a snapshot, as JSON. */
export const RESOURCES = {
  names: 'SHEET_DEFINED_NAME_PLUGIN',
  highlights: 'SHEET_CONDITIONAL_FORMATTING_PLUGIN',
  dropdowns: 'SHEET_DATA_VALIDATION_PLUGIN',
} as const;

/** The scope of a name that every sheet knows. */
export const WHOLE_WORKBOOK = 'AllDefaultWorkbook';

/** A file gives a column's width in characters, and a row's height in points. */
export const PIXELS_PER_CHARACTER = 7;
export const PIXELS_PER_POINT = 4 / 3;
