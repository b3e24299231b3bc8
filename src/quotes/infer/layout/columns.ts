import type { OptionType } from '../../../engine/market/types';
import { isMorningFlag } from '../../apply/contract';
import { halvesOf, unmarked } from '../../apply/entries';
import type { Cell, Grid } from '../../cells';
import { QUOTE_FIELDS, SIZE_FIELDS, VALUE_FIELDS, type Field } from '../../fields';
import { isName, RANK, type Meaning } from '../../names';
import { parseNumber } from '../../numbers';
import type { Column } from '../../schema';
import { parseClock } from '../../values/clock';
import { parseDelta } from '../../values/deltas';
import { sideOfWord } from '../../values/sides';
import { parseExpiry, parseStamp, parseTenor } from '../../values/stamps';
import { isVarianceSwap, parseSymbol, parseType } from '../../values/symbols';
import { foldText, isMissingOrZero, mostly } from '../../values/text';
import { parseListing } from '../../values/underlyings';
import { columnsMeaning, meaningsAt, type Search } from './headers';
import { levelOfDetail } from './positionRows';
import type { Region } from './tableRegions';

/** A column, with what it holds and how surely. */
export interface FoundColumn extends Column, Meaning {}

const SAMPLE_SIZE = 40;

const isNumber = (cell: Cell): boolean => parseNumber(cell) !== null;
const mayBeCount = (cell: Cell): boolean =>
  Number.isInteger(parseNumber(cell) ?? 0) || (typeof cell === 'string' && /^[1-9]\d{0,2}\.\d{3}$/.test(cell));
const isTicker = (cell: Cell): boolean => parseListing(cell) !== null && !parseSymbol(cell) && !parseStamp(cell);
const isWord = (words: RegExp) => (cell: Cell) => typeof cell === 'string' && words.test(foldText(cell));
const isTerm = (cell: Cell): boolean => (isNumber(cell) && parseStamp(cell) === null) || parseTenor(cell) !== null;

/** As a fraction of a day this is before 06:00, so under a bare `Time` it is likelier years to expiry. */
const isSmallHours = (cell: Cell): boolean => (parseNumber(cell) ?? 1) < 0.25;

const isType = (cell: Cell): boolean => parseType(cell) !== null || isVarianceSwap(cell);

/** The test that most of a column's values must pass. Any other field takes any values, and reports the bad ones. */
const VALUE_TESTS: Partial<Record<Field, (cell: Cell) => unknown>> = {
  symbol: parseSymbol,
  type: isType,
  underlying: isTicker,
  root: isTicker,
  date: parseStamp,
  time: (cell) => parseStamp(cell) ?? parseClock(cell),
  expiry: parseExpiry,
  t: (cell) => isNumber(cell) || isTerm(cell),
  tenor: isTerm,
  bidAsk: (cell) => halvesOf(cell).length === 2,
  moneyness: isNumber,
  spot: isNumber,
  spxSpot: isNumber,
  dividend: isNumber,
  delta: (cell) => isNumber(cell) || parseDelta(cell),
  last: (cell) => isNumber(unmarked(cell)),
  long: isNumber,
  short: isNumber,
  cost: isNumber,
  detail: levelOfDetail,
  multiplier: isNumber,
  style: isWord(/^(a|e|american|european)$/),
  settles: isWord(/^[ap]m?$/),
};

/** Values from all down a column. A zero counts only where it can be meant, since it may stand for a blank. */
function sampleOf(grid: Grid, { row, end, repeats }: Region, column: number): Cell[] {
  const sample: Cell[] = [];
  const stride = Math.max(1, Math.floor((end - row) / SAMPLE_SIZE));
  for (let at = row + 1; at < end;) {
    const cell = grid[at][column];
    const isValue = !isMissingOrZero(cell) && !repeats.has(at) && !(typeof cell === 'string' && isLabel(cell));
    if (isValue) sample.push(cell);
    at += isValue ? stride : 1;
  }
  return sample;
}

const isLabel = (text: string): boolean =>
  text.length > 1 && /^\D+$/.test(text) && !parseType(text) && isName(text) && levelOfDetail(text) === null;

function fits({ field }: Meaning, meanings: readonly Meaning[], sample: readonly Cell[], header: string): boolean {
  if (field === 'volume' && meanings.some((other) => other.field === 'iv')) {
    return (
      !header.includes('%') && sample.every(mayBeCount) && sample.some((cell) => Number.isInteger(parseNumber(cell)))
    );
  }
  if (field === 'time' && /^time$/i.test(header) && sample.some(isSmallHours)) return false;
  if (field === 'assetClass') return sample.some((cell) => parseType(cell) === 'F');
  if (field === 'type' && meanings.length === 1) return sample.some(isType);
  const test = VALUE_TESTS[field] ?? (meanings.length > 1 || /^\w$/.test(header) ? isNumber : undefined);
  return test === undefined || mostly(sample, test);
}

function meaningByValues(sample: readonly Cell[], { purpose }: Search): Meaning | undefined {
  const found = (field: Field): Meaning => ({ field, rank: RANK.unconfirmed, side: null, by: 'values' });
  if (mostly(sample, parseSymbol)) return found('symbol');
  const levels = new Set(sample.map(levelOfDetail));
  if (purpose === 'trades' && levels.size > 1 && !levels.has(null)) return found('detail');
  const areTypes = sample.length > 1 && sample.every((cell) => parseType(cell) && parseType(cell) !== 'F');
  const isTelling = new Set(sample.map(parseType)).size === 2 || sample.every((cell) => String(cell).length > 2);
  return areTypes && isTelling ? found('type') : undefined;
}

const ROWS_FOR_SLOPE = 400;
const NEARLY_ALL = 0.9;

/** Systems differ on whether 1 or 0 is the call. The prices of one must fall with the strike, and those of the other rise. */
function typeOfOnes(grid: Grid, region: Region, index: number, mapping: Search['mapping']): OptionType | null {
  const [[strike], [price]] = [
    columnsMeaning(region, { mapping }, 'strike'),
    columnsMeaning(region, { mapping }, 'ask', 'price', 'last'),
  ];
  const rows = grid.slice(region.row + 1, Math.min(region.end, region.row + ROWS_FOR_SLOPE));
  const slopeOf = (flag: number): number => {
    const own = rows.filter((cells) => parseNumber(cells[index]) === flag);
    const step = (at: number, column: number): number =>
      (parseNumber(own[at + 1][column]) ?? NaN) - (parseNumber(own[at][column]) ?? NaN);
    const signs = own
      .slice(1)
      .map((_, at) => Math.sign(step(at, strike) * step(at, price)))
      .filter(Boolean);
    return (
      [1, -1].find(
        (sign) => signs.length > 1 && signs.filter((each) => each === sign).length >= NEARLY_ALL * signs.length,
      ) ?? 0
    );
  };
  return slopeOf(1) * slopeOf(0) === -1 ? (slopeOf(1) < 0 ? 'C' : 'P') : null;
}

/** A type column of `is_call` or `is_put` flags, of 1 for a call and -1 for a put, or of ones and zeros. */
function flagColumn(grid: Grid, region: Region, index: number, { mapping, purpose }: Search): FoundColumn | undefined {
  const header = region.names[index - region.from];
  const name = foldText(header);
  if (!/^(is(call|put)|cp|cpflag|callput|(option)?type)$/.test(name)) return undefined;
  const meaning = meaningsAt(header, index, mapping).find(({ field }) => field === 'type');
  const sample = sampleOf(grid, region, index);
  const areSigns = mostly(
    sample.filter((cell) => parseNumber(cell) !== 0),
    (cell) => Math.abs(parseNumber(cell) ?? 0) === 1,
  );
  const isFlags = name.startsWith('is') || (areSigns && sample.some((cell) => parseNumber(cell) === -1));
  if (meaning && isFlags) return { ...meaning, index, header, flagged: name === 'isput' ? 'P' : 'C' };
  const flagged = meaning && areSigns && purpose === 'quotes' ? typeOfOnes(grid, region, index, mapping) : null;
  return meaning && flagged ? { ...meaning, index, header, flagged, by: 'values' } : undefined;
}

const MAY_BE_ZERO: readonly Field[] = ['bid', 'ask', 'bidIv', 'volume', 'rate', 't', ...SIZE_FIELDS];
/** Even empty, these must be read: a blank in them is a missing value, and no missing column. */
const NEVER_PASSED_OVER: readonly Field[] = ['bid', 'ask', 'bidIv', 'askIv', ...SIZE_FIELDS];

/** The side is chosen once the rows that count are known. */
const isSought = (field: Field, { purpose }: Search): boolean =>
  purpose === 'quotes'
    ? QUOTE_FIELDS.includes(field) || field === 'quantity'
    : !['direction', 'delta', 'dividend', 'spxSpot'].includes(field);

/** What the header as a whole says of each of its columns. */
interface Company {
  /** The columns that may hold a price or a vol. */
  readonly values: readonly number[];
  /** Whether symbols are all there is to go by, however many stocks stand among them. */
  readonly needsSymbols: boolean;
}

function meaningOf(grid: Grid, region: Region, index: number, search: Search, company: Company): Meaning | undefined {
  const header = region.names[index - region.from];
  const all = meaningsAt(header, index, search.mapping);
  if (all[0] && all[0].by !== 'name') return all[0];
  const meanings = all.filter(({ field }) => isSought(field, search));
  const [first] = meanings;
  // Beside the symbols of trades, this is when they are paid for.
  if (company.needsSymbols && search.purpose === 'trades' && /^settle(ment)?date$/.test(foldText(header)))
    return undefined;
  if (first?.field === 'settles' && isMorningFlag(header)) return first;
  const sample = sampleOf(grid, region, index);
  const unconfirmed = first && { ...first, rank: first.rank + RANK.unconfirmed };
  if (sample.length === 0) {
    const hasZeros = grid.slice(region.row + 1, region.row + SAMPLE_SIZE).some((cells) => cells[index] === 0);
    const isBlankSize = SIZE_FIELDS.includes(first?.field) && search.purpose === 'quotes';
    const isNeeded = NEVER_PASSED_OVER.includes(first?.field) && !isBlankSize;
    return isNeeded || (hasZeros && MAY_BE_ZERO.includes(first?.field)) ? unconfirmed : undefined;
  }
  if (mostly(sample, sideOfWord)) return undefined;
  const hasSymbol = (cells: readonly Cell[]): boolean => parseSymbol(cells[index]) !== null;
  if (first?.field === 'symbol' && company.needsSymbols && grid.slice(region.row + 1, region.end).some(hasSymbol))
    return first;
  const isOnlyValue = company.values.every((column) => column === index);
  const candidates = isOnlyValue && all.length > 1 ? meanings.filter(({ field }) => field !== 'volume') : meanings;
  const fitting = candidates.find((meaning) => fits(meaning, all, sample, header));
  if (fitting && SIZE_FIELDS.includes(fitting.field) && !sample.some(isNumber)) return unconfirmed;
  const isNamedDate = /date|expir/i.test(header) && (first?.field === 'date' || first?.field === 'expiry');
  return fitting ?? meaningByValues(sample, search) ?? (isNamedDate ? unconfirmed : undefined);
}

/** One-letter prefixes mark sides only where both occur: `c_bid` with `p_bid`, but not `bidp` alone. */
function hasRealSide({ side, header }: FoundColumn, sides: ReadonlySet<OptionType | null>): boolean {
  return side === null || /call|put/i.test(header) || (sides.has('C') && sides.has('P'));
}

/** What each named column of a region holds, by its name and its values together. */
export function columnsOf(grid: Grid, region: Region, search: Search): FoundColumn[] {
  const named = (...fields: readonly Field[]): number[] => columnsMeaning(region, search, ...fields);
  const company = {
    values: named(...VALUE_FIELDS),
    needsSymbols: named(...SIZE_FIELDS).length > 0 && named('strike').length === 0,
  };
  const columns = region.names.flatMap((header, offset): FoundColumn[] => {
    const index = region.from + offset;
    const flags = flagColumn(grid, region, index, search);
    if (flags) return [flags];
    const meaning = meaningOf(grid, region, index, search, company);
    if (!meaning || meaning.field === 'ignore') return [];
    if (meaning.field !== 'bidAsk') return [{ ...meaning, index, header }];
    return ([0, 1] as const).map((half) => ({
      ...meaning,
      field: half ? 'ask' : 'bid',
      rank: RANK.unconfirmed,
      index,
      header,
      half,
    }));
  });
  const sides = new Set(columns.map(({ side }) => side));
  return columns.map((column) => (hasRealSide(column, sides) ? column : { ...column, side: null }));
}
