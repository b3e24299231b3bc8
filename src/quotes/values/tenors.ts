import { DAYS_PER_YEAR } from '../../engine/curves';
import type { Cell } from '../cells';
import { parseTenor } from './stamps';
import { memoize, plainText } from './text';

/** A unit of time that a header names, and how many of it make a year. */
export type Unit = readonly [name: string, words: RegExp, perYear: number];
export const DAYS: Unit = ['days, 365 to a year', /\bdays\b|\((d|day)\)/i, DAYS_PER_YEAR];
export const YEARS: Unit = ['years', /\b(years|yrs)\b|\((y|yr|year)\)/i, 1];
const UNITS: readonly Unit[] = [
  ['months', /\b(months|mths|mos)\b|\((m|mo|month)\)/i, 12],
  ['weeks', /\b(weeks|wks)\b|\((w|wk|week)\)/i, DAYS_PER_YEAR / 7],
  DAYS,
  YEARS,
];

export function unitNamedIn(header: string): Unit | undefined {
  return UNITS.find(([, words]) => words.test(header.replaceAll('_', ' ')));
}

/** The codes of series of rates, each with the tenor that it stands for. */
const SERIES: readonly (readonly [RegExp, string])[] = [
  [/^(?:h15\/h15\/)?riflgfc([my])(\d\d)_n\.\w+$/, '$2$1'],
  [/^(?:dgs|gs|sveny|usgg|gt)(\d{1,2})(?:yr)?(?: index| govt)?$/, '$1y'],
  [/^(?:dgs|gs|usgg|gb|h15t|bc_?)(\d{1,2}(?:\.5)?)_?([my])[a-z]*(?: index| govt)?$/, '$1$2'],
  [/^[ry]_?(\d{1,2}[my])$/, '$1'],
  [/^(?:o\/?n|overnight)$/, '1d'],
];
const TENOR_AMONG_WORDS =
  /(?<![\d.a-z])(\d{1,3}(?:\.\d)?)[ -]?(d(?:ays?)?|w(?:ks?|eeks?)?|m(?:os?|ths?|onths?)?|y(?:rs?|ears?)?)(?![a-z\d])/;
const OF_RATES = /cmt|treas|constant mat|\b(us|ust|usd|t.?bill|yield|rate|zero|zc|sofr|ois|libor|r|y)\b/;
const OF_OTHER_THINGS = /inflation|tips|spread|change|forward|\bvol|\biv\b/;
const LONGEST_LABEL = 160;

/** The days of a point of a rate curve: `3 Mo`, `CMT_3M`, `DGS3MO`, `SOFR 3M`, or the Federal Reserve's description. */
export const parseCurveTenor = memoize((cell: Cell | undefined): number | null => {
  if (typeof cell !== 'string' || cell.length > LONGEST_LABEL) return null;
  const text = plainText(cell);
  const series = SERIES.find(([code]) => code.test(text));
  const bare = parseTenor(series ? text.replace(...series) : text.replace('-', ' '));
  const words = text.replaceAll('_', ' ');
  const among = bare === null && OF_RATES.test(words) && !OF_OTHER_THINGS.test(words) && TENOR_AMONG_WORDS.exec(words);
  return among ? parseTenor(among[1] + among[2]) : bare;
});

/** Whether a text speaks of the Treasury's yields, which are compounded twice a year. `1 Mo` is the Treasury's own spelling. */
export const namesTreasury = (text: string): boolean =>
  /cmt|treas|constant mat|\bust\b|\b(dgs|gs|usgg|gt|gb|h15t|bc_?)\d|riflgfc|\bpar yield|^\d+ (mo|yr)$/.test(
    plainText(text),
  );
