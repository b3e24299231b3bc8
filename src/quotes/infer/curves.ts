import { DAYS_PER_YEAR } from '../../engine/curves';
import { listed } from '../../engine/market/remarks';
import { median } from '../../engine/math/median';
import { rowName } from '../apply/entries';
import { HIGHEST_DECIMAL_RATE } from '../apply/quotes';
import { isBlankOrZero, type Cell, type Grid } from '../cells';
import { TableError, type Place } from '../errors';
import { TERM_FIELDS, VALUE_FIELDS, type Field } from '../fields';
import { meaningsOf } from '../names';
import { hasPercentSign, parseNumber, rangeOf, within } from '../numbers';
import type { TableOptions } from '../options';
import { Log } from '../remarks';
import { runsOf, type CurveSchema } from '../schema';
import { USUAL_READING, type DateReading } from '../values/dates';
import { parseStamp, parseTenor } from '../values/stamps';
import { namesTreasury, parseCurveTenor, unitNamedIn } from '../values/tenors';
import { foldText, mostly } from '../values/text';
import { cellsBelow, textAbove, type Header } from './layout/headers';
import type { Site } from './layout/tables';

type Columns = Pick<CurveSchema, 'date' | 'rates'> & { readonly tenor: CurveSchema['date'] };

const FEWEST_TENORS = 3;
const OF_OTHER_THINGS = /\b(vol(s|atilit\w+)?|ivs?|vix|variance|futures|skew|dividends?)\b/i;
/** The names of a column of rates, the most trusted first. */
const RATE_NAMES = [/zero|^zc|spotrate|^cont/, /discount|^df$/, /rate|yield|ytm|^(sofr|ois|libor|cmt|r|rf|ir)$/];
const OF_RATES = /\b(rates?|yields?|sofr|ois|treasur(y|ies))\b/i;
const NOT_A_RATE = /forward|fwd|div|borrow|repo|change|spread/;
/** In percent or as a decimal. */
const USUAL_RATES = [-2, 25] as const;

const hasMeaning = (header: string, ...fields: readonly Field[]): boolean =>
  meaningsOf(header).some(({ field }) => fields.includes(field));

/** The columns of a curve whose tenors run across, or else down. */
function columnsOf(grid: Grid, { row, from, names }: Header): Columns | null {
  const all = names.map((header, offset) => ({ index: from + offset, header, by: 'name' as const }));
  const below = ({ index }: { index: number }): Cell[] => cellsBelow(grid, row, index);
  const across = all.flatMap((column) => {
    const days = parseCurveTenor(column.header);
    return days ? [{ ...column, days }] : [];
  });
  if (across.length > 0) {
    const date = all.find((column) => column.index < across[0].index && below(column).some(parseStamp)) ?? null;
    const areSeries = date !== null && across.every(({ header }) => parseTenor(header) === null);
    return across.length >= FEWEST_TENORS || areSeries ? { date, tenor: null, rates: across } : null;
  }
  const isRate = (words: RegExp) => (column: (typeof all)[number]) =>
    words.test(foldText(column.header)) && !NOT_A_RATE.test(foldText(column.header));
  const named = RATE_NAMES.map((words) => all.find(isRate(words))).find((column) => column);
  const isTitled = (): boolean =>
    textAbove(grid, { row, from, to: from + names.length - 1 }).some((text) => OF_RATES.test(text));
  const rate = named ?? all.find(({ header }) => /^(mid|last|close|value|px.?(last|mid))$/i.test(header) && isTitled());
  const others: readonly Field[] = ['strike', 'spot', ...(named ? VALUE_FIELDS : [])];
  if (!rate || names.some((header) => header !== rate.header && hasMeaning(header, ...others))) return null;
  // Dates beside zero rates or discount factors alone are their maturities.
  const isOfMaturities = names.length === 2 && RATE_NAMES.slice(0, 2).some((words) => isRate(words)(rate));
  const tenor =
    all.find((column) => mostly(below(column), parseCurveTenor)) ??
    [TERM_FIELDS, ['expiry'] as const].flatMap((fields) =>
      all.filter(({ header }) => hasMeaning(header, ...fields)),
    )[0] ??
    all.find(({ header }) => /tenor|term|matur|pillar|^time/i.test(header) || (isOfMaturities && /date/i.test(header)));
  const date =
    all.find((column) => column !== tenor && hasMeaning(column.header, 'date') && below(column).some(parseStamp)) ??
    null;
  return tenor && below(rate).filter((cell) => parseNumber(cell) !== null).length > 1
    ? { date, tenor, rates: [rate] }
    : null;
}

/** A run of names as the header of rates by tenor, if it is one. */
export function curveHeaderIn(grid: Grid, run: Header): Header | null {
  const columns = columnsOf(grid, run);
  if (
    !columns ||
    [...textAbove(grid, run), run.names[0]].some((text) => OF_OTHER_THINGS.test(text) && !/rate|yield/i.test(text))
  )
    return null;
  return { ...run, shape: 'curve' };
}

/** The Treasury writes the month first. Any other table's dates are read so too, unless they or the user say otherwise. */
function readingOf(
  cells: readonly Cell[],
  isTreasury: boolean,
  { dateOrder, dateSystem = 1900 }: TableOptions,
): DateReading {
  const numeric = cells.map(parseStamp).filter((stamp) => stamp?.form === 'numeric');
  const shown = numeric.some(({ second }) => second > 12)
    ? 'mdy'
    : numeric.some(({ first, text }) => first > 12 || text.includes('.'))
      ? 'dmy'
      : null;
  return { ...USUAL_READING, system: dateSystem, order: shown ?? (isTreasury ? 'mdy' : (dateOrder ?? 'mdy')) };
}

/** No curve runs further, so a longer number is of days. */
const LONGEST_YEARS = 50;
/** Curves by whole months stop at one of these. */
const LAST_MONTHS = [12, 18, 24, 36];

function tenorsPerYear(header: string, cells: readonly Cell[], place: Place): number {
  const numbers = cells.flatMap((cell) => (parseStamp(cell) ? [] : (parseNumber(cell) ?? [])));
  const [shortest, longest] = rangeOf(numbers);
  const named =
    unitNamedIn(header)?.[2] ??
    (hasMeaning(header, 'days') ? DAYS_PER_YEAR : hasMeaning(header, 'years', 't') ? 1 : undefined);
  if (named || numbers.length === 0) return named ?? 1;
  if (numbers.every(Number.isInteger) && longest <= LONGEST_YEARS && (LAST_MONTHS.includes(longest) || shortest > 2))
    throw new TableError(
      `has tenors up to ${longest} with no unit; write them as 3M or 2Y, or head them Days, Months or Years`,
      place,
    );
  return longest > LONGEST_YEARS ? DAYS_PER_YEAR : 1;
}

/** Rates have been this low in percent, and this high as decimals. */
const EITHER_UNIT = [0.1, HIGHEST_DECIMAL_RATE] as const;

/** `null` where the header has no rates under it. */
export function inferCurve(
  { grid, region, pastedColumn }: Site,
  place: Place,
  options: TableOptions,
): CurveSchema | null {
  const { date, tenor, rates } = columnsOf(grid, region) ?? {};
  if (date === undefined || tenor === undefined || !rates) return null;
  const isTenor = (cell: Cell): boolean => Boolean(parseCurveTenor(cell) ?? parseNumber(cell) ?? parseStamp(cell));
  const isEmpty = (row: number): boolean => grid[row].slice(region.from, region.to + 1).every(isBlankOrZero);
  const [rows, damaged]: number[][] = [[], []];
  for (let row = region.row + 1; row < region.end; row++) {
    const cells = grid[row];
    const isKeyed = (!date || parseStamp(cells[date.index]) !== null) && (!tenor || isTenor(cells[tenor.index]));
    const hasRates = rates.some(({ index }) => parseNumber(cells[index]));
    if (isKeyed && hasRates) rows.push(row);
    else if (rows.length > 0 && isEmpty(row - 1) && !isEmpty(row) && !isKeyed) break;
    else if (hasRates || (tenor && isKeyed)) damaged.push(row);
  }
  if (rows.length === 0) return null;
  if (!date && !tenor && rows.length > 1)
    throw new TableError('has several rows of rates, and no dates to choose one by; keep one', place);

  const column = (index: number | undefined): Cell[] =>
    index === undefined ? [] : rows.map((row) => grid[row][index]);
  const cells = rates.flatMap(({ index }) => column(index));
  const bare = cells.flatMap((cell) => (hasPercentSign(cell) ? [] : parseNumber(cell) || []));
  const names = [
    ...textAbove(grid, region),
    ...region.names,
    place.name.replace(/[_.-]/g, ' '),
    ...column(tenor?.index).map(String),
  ];
  const areFactors = /discount|^df$/.test(foldText(rates[0].header)) && !/rate/i.test(rates[0].header);
  const isZero = RATE_NAMES[0].test(foldText(rates[0].header)) || /sveny/i.test(rates[0].header);
  const isTreasury = !areFactors && !isZero && names.some(namesTreasury);
  const [least, most] = rangeOf(bare);
  if (
    bare.length > 0 &&
    !(areFactors ? least > 0 && most < 1.5 : within(least, USUAL_RATES) && within(most, USUAL_RATES))
  )
    throw new TableError(
      `has values by tenor from ${least} to ${most}, which are no ${areFactors ? 'discount factors' : 'rates'}`,
      place,
    );

  const evidence = new Log();
  if (damaged.length > 0 && (tenor || damaged[0] > rows[0]))
    evidence.warn(`The rates leave out ${listed(damaged.map(rowName))}, for want of a tenor, a date or a rate.`, place);
  const largest = Math.max(most, -least);
  const inPercent =
    !areFactors &&
    bare.length > 0 &&
    (largest > HIGHEST_DECIMAL_RATE || (hasPercentSign(rates[0].header) && largest > EITHER_UNIT[0]));
  if (
    !areFactors &&
    !inPercent &&
    (within(largest, EITHER_UNIT) || (isTreasury && bare.some((rate) => rate > EITHER_UNIT[0])))
  )
    evidence.warn(
      `Rates such as ${largest} are read as decimals. If they are in percent, write them with a % sign.`,
      place,
    );
  if (inPercent && bare.some((rate) => rate > 0 && 30 * rate < median(bare)) && !isTreasury && !date)
    evidence.warn(
      `Rates are read as percentages, though one is only ${rangeOf(bare.filter((rate) => rate > 0))[0]}.`,
      place,
    );
  return {
    kind: 'curve',
    place,
    profile: null,
    pastedColumn,
    span: [region.from, region.to],
    rows: runsOf(rows),
    date,
    tenor: tenor && { ...tenor, perYear: tenorsPerYear(tenor.header, column(tenor.index), place) },
    rates,
    quoted: areFactors ? 'discount factors' : isTreasury ? 'Treasury yields' : 'zero rates',
    inPercent,
    reading: readingOf([...column(date?.index), ...column(tenor?.index)], isTreasury, options),
    evidence: evidence.remarks,
  };
}
