import { InputError } from '../../engine/errors';
import { groupBy } from '../../engine/groupBy';
import { counted, listed } from '../../engine/market/remarks';
import { hasField } from '../apply/entries';
import { isBlankOrZero, type Cell, type Grid, type NamedGrid, type Options } from '../cells';
import { NeedsOption, TableError, type Place } from '../errors';
import { SIZE_FIELDS, VALUE_FIELDS } from '../fields';
import { refuseTooManyRows } from '../limits';
import { parseNumber } from '../numbers';
import {
  allMappedColumns,
  isPerTable,
  optionsOfTable,
  profileOption,
  tableOptions,
  type QuoteOption,
} from '../options';
import { Log } from '../remarks';
import { parseSymbol, parseType } from '../values/symbols';
import { foldText } from '../values/text';
import { columnsMeaning, type Search } from './layout/headers';
import { findTables, kindOf, type Findings, type Site, type Table } from './layout/tables';
import type { Purpose, TableContext } from './tableContext';

const isFilled = (cells: Grid[number]): boolean => !cells.every(isBlankOrZero);

/** Why a grid has no table. */
function noTable(place: Place, grid: Grid, { others }: Findings, search: Search): TableError {
  const regions = others.map(({ region }) => region);
  const header =
    regions.find(({ shape }) => shape !== 'other') ??
    regions.toSorted((left, right) => right.names.length - left.names.length)[0];
  if (!grid.some(isFilled)) return new TableError('is empty', place);
  const remedy = `Rename the columns, or name them with ${search.purpose === 'trades' ? 'tradeColumns=strike:Level,quantity:#4' : 'columns, such as columns=strike:Level,bid:#4'}`;
  if (!header) {
    const wanted =
      search.purpose === 'quotes'
        ? 'strike, type, bid, ask and expiry'
        : 'underlying, expiry, strike, type and quantity';
    return new NeedsOption(`has no header row with names such as ${wanted}. ${remedy}`, { option: 'columns' }, place);
  }
  const at = { ...place, row: header.row, column: header.from };
  if (header.shape !== 'other')
    return new TableError(`has a header in row ${header.row + 1}, but no ${search.purpose} under it`, at);
  if (header.profile) return new TableError(`holds no positions or trades, only: ${header.profile.name}`, at);
  const lacksValues = search.purpose === 'quotes' && columnsMeaning(header, search, ...VALUE_FIELDS).length === 0;
  const lack = lacksValues
    ? 'prices (bid and ask, mid or price) or vols (bid_iv and ask_iv, or iv)'
    : 'a strike or an option symbol';
  const names = header.names
    .filter((each) => each !== '')
    .slice(0, 12)
    .join(', ');
  return new NeedsOption(
    `has no column for ${lack}; its header in row ${header.row + 1} is ${names}. ${remedy}`,
    { option: 'columns' },
    at,
  );
}

/** More rows of numbers than this under a header that is not understood may be quotes that were missed. */
const MANY_ROWS = 5;

/** Beside a book, rows that name a contract or give a quantity may be positions, unless a broker's profile knows better. */
function remarkOnOthers(name: string, { tables, others }: Findings, search: Search, log: Log): void {
  const isBook = search.purpose === 'trades' && !tables.some(({ region }) => region.profile);
  for (const { grid, region } of others) {
    const rows = grid
      .slice(region.row + 1, region.end)
      .map((cells) => cells.slice(region.from, isBook ? undefined : region.to + 1));
    const numbers = (cells: readonly Cell[]): number => cells.filter((cell) => parseNumber(cell)).length;
    const hasSizes = isBook && columnsMeaning(region, search, ...SIZE_FIELDS).length > 0;
    const held = rows.filter(
      (cells) =>
        isBook && numbers(cells) > 0 && (hasSizes || cells.some((cell) => parseSymbol(cell) ?? parseType(cell))),
    );
    const filled = rows.filter((cells) => numbers(cells) > 1);
    const say = (count: number, what: string): string =>
      `In ${name}, ${counted(count, 'row')} under row ${region.row + 1} ${count === 1 ? 'is' : 'are'} ${what}.`;
    if (held.length > 0) log.warn(say(held.length, 'not read, since that header makes no table of options or futures'));
    else if (filled.length > MANY_ROWS) log.note(say(filled.length, 'not a table of options, and are left out'));
  }
}

function refuseUnknownHeaders(grids: readonly Grid[], options: Options): void {
  for (const { column } of allMappedColumns(options)) {
    const isIt = (cell: Cell): boolean => typeof cell === 'string' && /\p{L}/u.test(cell) && foldText(cell) === column;
    if (typeof column === 'number' || grids.some((grid) => grid.some((cells) => cells.some(isIt)))) continue;
    throw new InputError(`the columns are mapped to a header "${column}", which is in none of the tables`);
  }
}

function nameOf(grids: readonly NamedGrid[], index: number): string {
  const ordinal = ['first', 'second', 'third'][index] ?? `${index + 1}th`;
  return grids[index].name ?? (grids.length > 1 ? `the ${ordinal} range` : 'the range');
}

/** The same for the sheets of one workbook. */
export function sourceOf(grids: readonly NamedGrid[], index: number): string | number {
  const { name = '', sheet } = grids[index];
  return sheet === undefined ? index : name.replace(`, sheet ${sheet}`, '');
}

interface Placed<Found> {
  readonly found: Found;
  readonly place: Place;
}

/** What the grids hold. */
export interface Survey {
  readonly tables: readonly TableContext[];
  readonly curves: readonly Placed<Site>[];
}

/** The options of a table, by its place among all and among those of its grid. */
function optionsAt(options: Options, grid: NamedGrid, index: number, indexInGrid: number): Options {
  return { ...optionsOfTable(options, index), ...optionsOfTable(grid.options ?? {}, indexInGrid) };
}

function findAll(
  grids: readonly NamedGrid[],
  options: Options,
  purpose: Search['purpose'],
  log: Log,
): { tables: Placed<Table>[]; curves: Placed<Site>[] } {
  refuseUnknownHeaders(grids, options);
  const shared = allMappedColumns(options);
  const [tables, curves]: [Placed<Table>[], Placed<Site>[]] = [[], []];
  const bare: { error: TableError; hasHeader: boolean; isSheet: boolean }[] = [];
  grids.forEach((grid, index) => {
    const name = nameOf(grids, index);
    refuseTooManyRows(
      grid.reduce((count, cells) => count + Number(isFilled(cells)), 0),
      name,
    );
    refuseUnknownHeaders([grid], grid.options ?? {});
    const mapping = [...allMappedColumns(grid.options ?? {}), ...shared];
    const search = { purpose, mapping, profile: profileOption({ ...options, ...grid.options }) };
    const findings = findTables(grid, name, search, (table) =>
      tableOptions(optionsAt(options, grid, tables.length + table, table)),
    );
    const sites = [...findings.tables, ...findings.curves];
    const hasColumns = sites.some(({ region }) => region.from !== sites[0].region.from);
    const placed = <Found extends Site>(found: Found): Placed<Found> => {
      const { row, from } = found.region;
      const own = `the table at row ${row + 1}${hasColumns ? `, column ${from + 1}` : ''} of ${name}`;
      return {
        found,
        place: { grid: index, row, column: found.pastedColumn ?? from, name: sites.length > 1 ? own : name },
      };
    };
    for (const table of findings.tables) tables.push(placed(table));
    for (const curve of findings.curves) curves.push(placed(curve));
    if (sites.length > 0) return remarkOnOthers(name, findings, search, log);
    const error = noTable({ grid: index, row: 0, column: 0, name }, grid, findings, search);
    if (grid.sheet === undefined && grid.some(isFilled)) throw error;
    bare.push({ error, hasHeader: findings.others.length > 0, isSheet: grid.sheet !== undefined });
  });
  if (tables.length === 0) {
    const none =
      curves.length > 0
        ? new TableError('holds rates, but no quotes', curves[0].place)
        : new InputError(`there are no ${purpose}`);
    throw (bare.find(({ hasHeader }) => hasHeader) ?? bare[0])?.error ?? none;
  }
  const sheets = bare.flatMap(({ error, isSheet }) => (isSheet ? (error.place?.name ?? []) : []));
  if (sheets.length > 0) log.note(`No ${purpose} are found in ${listed(sheets)}.`);
  return { tables, curves };
}

/** Beside tables of the kind wanted, those of other kinds are left out, and so are a statement's transactions beside its positions. */
function wantedAmong(tables: readonly Placed<Table>[], purpose: Search['purpose'], log: Log): Placed<Table>[] {
  const wanted = tables.filter(({ found }) => kindOf(found) === purpose);
  const holds = ({ found }: Placed<Table>): string | undefined => found.region.profile?.holds;
  const hasPositions = wanted.some((table) => holds(table) === 'positions');
  return tables.filter((table) => {
    const isOther = wanted.length > 0 && kindOf(table.found) !== purpose;
    const isSummedUp = hasPositions && holds(table) === 'transactions';
    const lacksOnlySizes = purpose === 'trades' && !hasField(table.found.groups[0], 'bid', 'bidIv', 'iv', 'forward');
    if (isOther && lacksOnlySizes && !hasPositions) log.warn(`Left out, as it has no quantities: ${table.place.name}.`);
    else if (isOther) log.note(`Left out, as it holds no ${purpose}: ${table.place.name}.`);
    else if (isSummedUp) log.note(`Left out, as transactions that the positions already sum up: ${table.place.name}.`);
    return !isOther && !isSummedUp;
  });
}

/** Finds the tables in the grids. A range or a text file with none is an error, but a workbook may have sheets of other things. */
export function survey(grids: readonly NamedGrid[], options: Options, purpose: Purpose, log: Log): Survey {
  const sought = purpose === 'trades' ? 'trades' : 'quotes';
  const { tables, curves } = findAll(grids, options, sought, log);
  const sources = [...groupBy(tables, ({ place }) => sourceOf(grids, place.grid)).values()].map((own) =>
    wantedAmong(own, sought, log),
  );
  const kept = sources.flat().sort((left, right) => left.place.grid - right.place.grid);
  const contexts = [...groupBy(kept.entries(), ([, { place }]) => place.grid)].flatMap(([at, own]) =>
    own.map(([index, table], indexInGrid): TableContext => {
      const scopeOf = (option: QuoteOption): string => {
        const [ofGrid, ofCall] = [grids[at].options, options].map((given) => given?.[option.toLowerCase()]);
        if (ofGrid !== undefined && !isPerTable(ofGrid) && own.length > 1) return `grid ${at}`;
        return ofGrid !== undefined || isPerTable(ofCall) || kept.length === 1 ? `table ${index}` : 'call';
      };
      return {
        table: table.found,
        place: table.place,
        index,
        purpose,
        options: tableOptions(optionsAt(options, grids[at], index, indexInGrid)),
        scopeOf,
        isOwn: (option) => scopeOf(option) === `table ${index}`,
        isAlone: kept.length === 1,
        evidence: new Log(),
      };
    }),
  );
  return { tables: contexts, curves };
}
