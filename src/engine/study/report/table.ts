import type { DayFit, Fits, Study } from '../types';

/** How a column is shown. A `date` is `YYYY-MM-DD` text. */
export type Format = 'text' | 'date' | 'count' | 'decimal' | 'statistic' | 'percent';

export interface Column {
  readonly header: string;
  readonly format: Format;
}

/** `null` is a figure that the sample does not define. */
export type TableEntry = string | number | null;

/** One table of a study, as every report and the pane write it. */
export interface Table {
  /** Its key in the JSON. */
  readonly id: string;
  /** Short enough to name a sheet. */
  readonly title: string;
  readonly note: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly TableEntry[])[];
}

/** Days that are summed up together. */
export interface Sample {
  readonly name: string;
  readonly fits: Fits;
}

export const EXCEL_FORMATS: Readonly<Record<Format, string | undefined>> = {
  text: undefined,
  date: 'yyyy-mm-dd',
  count: '0',
  decimal: '0.0000',
  statistic: '0.00',
  percent: '0.0%',
};

/** As those formats show it. */
export function entryText(entry: TableEntry, format: Format): string {
  if (typeof entry !== 'number') return entry ?? '';
  const text =
    format === 'percent'
      ? `${(100 * entry).toFixed(1)}%`
      : entry.toFixed(format === 'count' ? 0 : format === 'statistic' ? 2 : 4);
  return text.replace(/^-(?=[0.%]*$)/, '');
}

export function columns(format: Format, ...headers: readonly string[]): Column[] {
  return headers.map((header) => ({ header, format }));
}

export const modelNames = ({ settings }: Study): string[] => settings.models.map(({ model }) => model);

export function outOfSampleFits({ settings, periods }: Study): Fits {
  return settings.models.map((_, model) => periods.flatMap(({ tested }) => tested[model]));
}

/** In sample and, if any day was tested, out of sample. */
export function mainSamples(study: Study): Sample[] {
  const tested = study.periods.length > 0 ? [{ name: 'Out of sample', fits: outOfSampleFits(study) }] : [];
  return [{ name: 'In sample', fits: study.daily }, ...tested];
}

/** The main samples, and each period where there are several. */
export function allSamples(study: Study): Sample[] {
  const periods = study.periods.map(({ tested }, i) => ({ name: `Period ${i + 1}`, fits: tested }));
  return [...mainSamples(study), ...(periods.length > 1 ? periods : [])];
}

/** A daily figure, which some days may lack. */
export type Measure = (fit: DayFit) => number | null;

export const seriesOf = (fits: readonly DayFit[], measure: Measure): number[] =>
  fits.flatMap((fit) => measure(fit) ?? []);

/** One model's figure less another's, on the days that have both. */
export function differences(left: readonly DayFit[], right: readonly DayFit[], measure: Measure): number[] {
  return left.flatMap((fit, day) => {
    const [own, other] = [measure(fit), measure(right[day])];
    return own === null || other === null ? [] : own - other;
  });
}
