import { InputError } from '../engine/errors';
import type { OptionType } from '../engine/market/types';
import { showCell, type Cell, type Options } from './cells';
import { NeedsOption } from './errors';
import { FIELDS } from './fields';
import { mappedMeaning, type MappedColumn } from './names';
import { parseNumber, type DecimalMark } from './numbers';
import { PROFILES } from './profiles';
import type { Profile } from './profiles/profile';
import type { Run } from './schema';
import { parseClock, type Clock } from './values/clock';
import { DATE_ORDERS, dateOf, possibleDates, USUAL_READING, type DateOrder } from './values/dates';
import { parseStamp, type Stamp } from './values/stamps';
import { parseType } from './values/symbols';
import { foldText } from './values/text';
import { parseListing, type Listing } from './values/underlyings';

/** Every option that reading quotes takes, with its help. In `Options` a key is in lower case. */
export const QUOTE_OPTION_HELP = {
  date: 'the quote date of a table that has none; among several dates, the one to keep',
  time: 'the time of the quotes in New York, such as 16:15',
  underlying: 'SPX, VIX or another ticker, for a table that does not name it',
  root: 'SPX or SPXW, for a table that does not name it',
  expiry: 'the expiry, for a table that does not give it',
  type: 'C, P or F, for a table that does not give it',
  spot: 'the SPX level',
  rate: 'a continuous rate (0.04), or zero rates by tenor (1m:0.043,1y:0.04)',
  treasury: 'Treasury yields in percent, as published (1m:4.35,3m:4.3,1y:4.1)',
  dividend: 'a continuous dividend yield, for forwards that have to come from spot',
  conventions: 'desk (the default) or paper',
  minDays: 'the shortest expiry kept in both markets, in calendar days',
  maxDays: 'the longest expiry kept in both markets',
  spxMinDays: 'the shortest SPX expiry kept (7)',
  spxMaxDays: 'the longest SPX expiry kept (365)',
  spxMinMoneyness: 'the lowest SPX strike kept, over the forward (0.5)',
  spxMaxMoneyness: 'the highest SPX strike kept, over the forward (1.4)',
  vixMinDays: 'the shortest VIX expiry kept (7)',
  vixMaxDays: 'the longest VIX expiry kept (160)',
  vixMinMoneyness: 'the lowest VIX strike kept, over the future (0.7)',
  vixMaxMoneyness: 'the highest VIX strike kept, over the future (2.5)',
  exclude: 'quotes to leave out, by their keys, with commas between',
  columns: 'what columns are, by header or number (strike:Level,callBid:#4,ignore:Fwd)',
  dateOrder: 'mdy, dmy or ymd, for dates such as 03/04/23',
  dateSystem: "1900 or 1904, for Excel's serial dates",
  decimal: 'point or comma, for numbers as text',
  volUnit: 'decimal or percent',
  strikeScale: 'what strikes are divided by, such as 1000',
  gridValues: 'vols or prices, for a grid of strikes by expiries',
  skipRows: 'rows of a table that do not count, by number (12,40-45)',
  profile: "a vendor's or broker's profile, or none; by default the header decides",
} as const;

export type QuoteOption = keyof typeof QUOTE_OPTION_HELP;
export const QUOTE_OPTIONS = Object.keys(QUOTE_OPTION_HELP) as readonly QuoteOption[];

/** What the user has set about how one table is read. */
export interface TableOptions {
  readonly date?: Stamp;
  readonly time?: Clock;
  readonly underlying?: Listing;
  readonly root?: Listing;
  readonly expiry?: Stamp;
  readonly type?: OptionType | 'F';
  readonly spot?: number;
  readonly columns: readonly MappedColumn[];
  readonly dateOrder?: DateOrder;
  readonly dateSystem?: 1900 | 1904;
  readonly decimal?: DecimalMark;
  readonly volUnit?: 'decimal' | 'percent';
  readonly strikeScale?: number;
  readonly gridValues?: 'vols' | 'prices';
  readonly skipRows: readonly Run[];
}

/** An option's value through `read`, which gives `null` for a value that is not allowed. */
export function readOption<T>(
  options: Options,
  key: QuoteOption,
  allowed: string,
  read: (cell: Cell) => T | null | undefined,
): T | undefined {
  const cell: Cell | undefined = options[key.toLowerCase()];
  if (cell === undefined || cell === '') return undefined;
  const value = read(cell);
  if (value !== null && value !== undefined) return value;
  throw new InputError(`the option ${key} is ${showCell(cell)}; it must be ${allowed}`);
}

/** `underlying=SPX|VIX` gives each table its own value. */
export function isPerTable(cell: Cell | undefined): cell is string {
  return typeof cell === 'string' && cell.includes('|');
}

/** The options as they hold for one table, by its place from 0. */
export function optionsOfTable(options: Options, table: number): Options {
  const own = Object.entries(options).map(([key, value]) => [
    key,
    isPerTable(value) ? (value.split('|')[table]?.trim() ?? '') : value,
  ]);
  return Object.fromEntries(own.filter(([, value]) => value !== ''));
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): (cell: Cell) => Choice | undefined {
  return (cell) => choices.find((choice) => choice === foldText(String(cell)));
}

export function positiveNumber(cell: Cell): number | null {
  const value = parseNumber(cell);
  return value !== null && value > 0 ? value : null;
}

function parseMapping(cell: Cell): MappedColumn[] | null {
  const mapping: MappedColumn[] = [];
  for (const entry of String(cell).split(/[,;]/)) {
    const [, field = '', header = ''] = /^([^:=]+)[:=](.+)$/.exec(entry.trim()) ?? [];
    const meaning = mappedMeaning(field);
    if (!meaning) return null;
    const number = /^\s*#(\d+)$/.exec(header);
    mapping.push({ column: number ? Number(number[1]) - 1 : foldText(header), meaning });
  }
  return mapping;
}

function columnsOption(options: Options): MappedColumn[] {
  const allowed = `pairs such as strike:Level,callBid:#4, whose fields are among ${FIELDS.join(', ')}`;
  return readOption(options, 'columns', allowed, parseMapping) ?? [];
}

/** The mapped columns of all tables together, which finding their headers needs before tables have numbers. */
export function allMappedColumns(options: Options): MappedColumn[] {
  const parts = String(options.columns ?? '').split('|');
  return parts.flatMap((columns) => columnsOption({ columns: columns.trim() }));
}

/** The profile that the user chose: `null` for none, and `undefined` where each header decides. */
export function profileOption(options: Options): Profile | null | undefined {
  const ids = ['none', ...PROFILES.map(({ id }) => id)];
  const id = readOption(options, 'profile', `one of ${ids.join(', ')}`, (cell) =>
    ids.find((each) => foldText(each) === foldText(String(cell))),
  );
  return id === undefined ? undefined : (PROFILES.find((profile) => profile.id === id) ?? null);
}

function parseRows(cell: Cell): Run[] | null {
  const runs = String(cell)
    .split(/[,;]/)
    .map((part) => /^\s*([1-9]\d{0,6})(?:\s*-\s*(\d{1,7}))?\s*$/.exec(part));
  if (!runs.every((run) => run !== null)) return null;
  return runs.map(([, first, last = first]) => [Number(first) - 1, Number(last) - 1]);
}

/** A date that must stand alone, so that the order of its day and month cannot come from a table. */
function dateOption(options: Options, key: 'date' | 'expiry', order?: DateOrder): Stamp | undefined {
  const read = (cell: Cell): Stamp | null => {
    const stamp = parseStamp(cell);
    if (stamp === null || stamp.form === 'serial' || (stamp.form === 'month' && key === 'expiry')) return stamp;
    const dates =
      order && stamp.form === 'numeric' ? [dateOf(stamp, { ...USUAL_READING, order })] : possibleDates(stamp);
    if (dates.length > 1) {
      const message = `the option ${key} is ${showCell(cell)}, which may be ${dates.join(' or ')}; write it in that form`;
      throw new NeedsOption(message, { option: key, choices: possibleDates(stamp) });
    }
    const settled = parseStamp(dates[0]);
    return settled && { ...settled, clock: stamp.clock };
  };
  return readOption(options, key, 'a date such as 2023-02-15', read);
}

const DECIMAL_MARKS = new Map<Cell, DecimalMark>([
  ['point', '.'],
  ['comma', ','],
  ['.', '.'],
  [',', ','],
]);

/** @param table its place among the tables found, from 0 */
export function tableOptions(all: Options, table = 0): TableOptions {
  const options = optionsOfTable(all, table);
  const read = <T>(key: QuoteOption, allowed: string, parse: (cell: Cell) => T | null | undefined): T | undefined =>
    readOption(options, key, allowed, parse);
  const dateOrder = read('dateOrder', 'mdy, dmy or ymd', oneOf(DATE_ORDERS));
  return {
    date: dateOption(options, 'date', dateOrder),
    time: read('time', 'a time of day such as 16:15', (cell) =>
      parseClock(String(cell).replace(/^(\d\d)\.([0-5]\d)$/, '$1:$2')),
    ),
    underlying: read('underlying', 'a ticker such as SPX or VIX', parseListing),
    root: read('root', 'a root such as SPX or SPXW', parseListing),
    expiry: dateOption(options, 'expiry', dateOrder),
    type: read('type', 'C, P or F', parseType),
    spot: readOption(options, 'spot', 'a number above 0', positiveNumber),
    columns: columnsOption(options),
    dateOrder,
    dateSystem: read('dateSystem', '1900 or 1904', (cell) =>
      ([1900, 1904] as const).find((year) => year === Number(cell)),
    ),
    decimal: read('decimal', 'point or comma', (cell) => DECIMAL_MARKS.get(String(cell).toLowerCase())),
    volUnit: read('volUnit', 'decimal or percent', oneOf(['decimal', 'percent'])),
    strikeScale: read('strikeScale', 'a number above 0', positiveNumber),
    gridValues: read('gridValues', 'vols or prices', oneOf(['vols', 'prices'])),
    skipRows: read('skipRows', 'row numbers such as 12,40-45', parseRows) ?? [],
  };
}
