import { hasField } from '../../apply/entries';
import { isBlankOrZero, type Grid } from '../../cells';
import { SIZE_FIELDS, TERM_FIELDS } from '../../fields';
import { splitPastedLines } from '../../files/delimited';
import type { MappedColumn } from '../../names';
import type { TableSchema } from '../../schema';
import { parseSymbol } from '../../values/symbols';
import { parseListing } from '../../values/underlyings';
import { groupsOfList, type FoundGroup } from './columnGroups';
import { columnsOf } from './columns';
import { contractGroups, gridGroups } from './gridGroups';
import { isGrid, withProfile, type Search } from './headers';
import { groupTicker, hasUnnamedSymbols, sortPositionRows } from './positionRows';
import { rowsByKind, sortQuoteRows, TITLE_OVERHANG, type Rows } from './rows';
import { findRegions, overlap, type Region } from './tableRegions';
import { parseTitle, saysAnything, type Title } from './titles';

/** Where something was found. Where lines of text were pasted into one column, `grid` holds their fields. */
export interface Site {
  readonly grid: Grid;
  /** That one column, or `null`. */
  readonly pastedColumn: number | null;
  readonly region: Region;
}

/** A table found in a grid, before any value is interpreted. */
export interface Table extends Site {
  readonly groups: readonly FoundGroup[];
  /** The columns that the user or a profile has mapped. */
  readonly mapping: readonly MappedColumn[];
  readonly rows: Rows;
  /** Its title lines, the lines among its rows, and its footers, where they say anything. */
  readonly titles: readonly Title[];
  /** The columns that its titles may lie in. */
  readonly span: { readonly from: number; readonly to: number };
}

type Body = Omit<Table, 'titles' | 'span'>;

const MOST_TITLE_ROWS = 30;
const MOST_FOOTER_ROWS = 10;

function spanOf({ from, to, beside }: Region): Table['span'] {
  return {
    from: beside.left ? from : Math.max(0, from - TITLE_OVERHANG),
    to: Math.min(to + TITLE_OVERHANG, beside.right - 1),
  };
}

/** In a chain that has its date, a line with only an expiry in that column stands for options that are folded away. */
function isFoldedExpiry({ grid, region, groups: [group] }: Body, { row, dates }: Title, isDated: boolean): boolean {
  const expiry = group.columns.expiry?.index;
  const first = grid[row].findIndex((cell, column) => column >= region.from && !isBlankOrZero(cell));
  const hasDashes = grid[row].slice(first + 1, region.to + 1).some((cell) => !isBlankOrZero(cell));
  return (
    (isDated || hasDashes) && row > region.row && first === expiry && dates.length === 1 && dates[0].role === 'plain'
  );
}

function titlesOf(body: Body, rows: readonly number[], { from, to }: Table['span']): Title[] {
  const { grid } = body;
  const titles = rows.flatMap((row) => {
    const cells = grid[row].slice(from, to + 1);
    if (cells.every(isBlankOrZero)) return [];
    const title = parseTitle(row, cells, grid[row - 1]?.slice(from, to + 1) ?? []);
    return saysAnything(title) ? [title] : [];
  });
  const isDated = titles.some(({ dates }) => dates.some(({ role }) => role === 'quote'));
  return titles.map((title) =>
    isFoldedExpiry(body, title, isDated) ? { ...title, dates: [{ ...title.dates[0], role: 'expiry' }] } : title,
  );
}

/**
 * The lines among trades head their groups, and say nothing of the day of valuation. Where symbols have no ticker, only
 * the line of a ticker names the underlying, since the rest are descriptions.
 */
function asGroupLines({ grid, region, rows, groups: [group] }: Body, titles: readonly Title[]): Title[] {
  const isInBody = ({ row }: Title): boolean => row > region.row && row < (rows.counted.at(-1) ?? 0);
  const own = titles.map((title) =>
    isInBody(title) ? { ...title, dates: hasField(group, 'expiry', 'symbol') ? [] : title.dates } : title,
  );
  if (!hasUnnamedSymbols(grid, rows.counted, group)) return own;
  const tickers = [...rows.lines, ...rows.counted].flatMap((row): Title[] => {
    const ticker = groupTicker(group, grid[row]);
    return ticker ? [{ row, dates: [], listing: parseListing(ticker), isTickerLine: true }] : [];
  });
  return [...own.filter((title) => !isInBody(title)), ...tickers].sort((left, right) => left.row - right.row);
}

/** What a grid holds: its tables of contracts, its curves of rates, and the headers of anything else. */
export interface Findings {
  readonly tables: Table[];
  readonly curves: Site[];
  readonly others: Site[];
}

/** What the user has said of the table that would have this place among those of the grid. */
type Said = (table: number) => { columns: readonly MappedColumn[]; skipRows: TableSchema['skipped'][number]['rows'] };

function groupsOf(grid: Grid, region: Region, search: Search): FoundGroup[] {
  if (region.shape === 'contractsAcross') return contractGroups(grid, region);
  return (isGrid(region) ? gridGroups : groupsOfList)(grid, region, columnsOf(grid, region, search));
}

function bodyOf(site: Site, search: Search, { columns, skipRows }: ReturnType<Said>): Body | null {
  const { grid, region } = site;
  const mapping = withProfile(columns, region.profile);
  const groups = groupsOf(grid, region, { ...search, mapping });
  if (groups.length === 0) return null;
  const isBook = search.purpose === 'trades';
  if (isBook && !hasField(groups[0], 'symbol', 'strike', 'type', 'expiry', ...TERM_FIELDS)) return null;
  const kinds = (isBook ? sortPositionRows : sortQuoteRows)(grid, region, groups);
  for (const row of skipRows.length > 0 ? kinds.keys() : []) {
    if (skipRows.some(([first, last]) => row >= first && row <= last)) kinds.set(row, { why: 'skipRows says' });
  }
  const rows = rowsByKind(kinds);
  return rows.counted.length > 0 ? { ...site, groups, mapping, rows } : null;
}

const between = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, at) => from + at);

/** A heading has no more cells than this. */
const MOST_HEADING_CELLS = 4;

/**
 * A statement is dated at its top, and the rows just above one of its tables are those of another, full of dates of their own.
 * @param top the row of the grid's first header that has a profile
 */
function statementTitleRows({ grid, region }: Body, first: number, top: number): number[] {
  const isHeading = (row: number): boolean =>
    grid[row].filter((cell) => !isBlankOrZero(cell)).length <= MOST_HEADING_CELLS;
  const near = between(Math.max(first, top), region.row);
  const headings = near.slice(near.findLastIndex((row) => !isHeading(row) || grid[row].some(parseSymbol)) + 1);
  const start = grid.findIndex((cells) => !cells.every(isBlankOrZero));
  return [...between(start, Math.min(top, start + MOST_TITLE_ROWS)), ...headings];
}

function findIn(part: Omit<Site, 'region'>, name: string, search: Search, found: Findings, said: Said): void {
  const bodies: Body[] = [];
  const regions = findRegions(part.grid, name, search);
  const top = regions.find(({ profile }) => profile)?.row ?? 0;
  for (const region of regions) {
    const site = { ...part, region };
    const isTable = region.shape !== 'other' && region.shape !== 'curve';
    const body = isTable ? bodyOf(site, search, said(found.tables.length + bodies.length)) : null;
    if (body) bodies.push(body);
    else (region.shape === 'curve' ? found.curves : found.others).push(site);
  }
  const nearest = (index: number, step: 1 | -1): Body | undefined => {
    let at = index + step;
    while (bodies[at] && !overlap(bodies[at].region, bodies[index].region)) at += step;
    return bodies[at];
  };
  bodies.forEach((body, index) => {
    const { region, rows } = body;
    const first = Math.max(region.row - MOST_TITLE_ROWS, (nearest(index, -1)?.rows.counted.at(-1) ?? -1) + 1);
    const last = (rows.counted.at(-1) ?? 0) + (nearest(index, 1) ? 0 : MOST_FOOTER_ROWS);
    const above =
      region.profile && search.purpose === 'trades' ? statementTitleRows(body, first, top) : between(first, region.row);
    const lines = [...above, ...rows.lines.filter((row) => row <= last)].filter(
      (row) => row !== body.groups[0].labelRow,
    );
    const span = spanOf(region);
    const titles = titlesOf(body, lines, span);
    found.tables.push({ ...body, span, titles: search.purpose === 'trades' ? asGroupLines(body, titles) : titles });
  });
}

/** @param name what messages call the grid */
export function findTables(grid: Grid, name: string, search: Search, said?: Said): Findings {
  const found: Findings = { tables: [], curves: [], others: [] };
  for (const { grid: cells, column } of splitPastedLines(grid) ?? [{ grid, column: null }]) {
    findIn(
      { grid: cells, pastedColumn: column },
      name,
      search,
      found,
      said ?? (() => ({ columns: search.mapping, skipRows: [] })),
    );
  }
  return found;
}

const REPORT_COLUMNS = /^(model ?(price|iv)|suspect|reason)$/i;

/** Positions have a quantity and no market. A report is what QUOTES, CHECK or BOOK spilled, a list of forwards or a grid of Greeks. */
export function kindOf({ region, groups: [group], titles }: Table): 'quotes' | 'trades' | 'report' {
  if (region.profile) return region.profile.holds === 'quotes' ? 'quotes' : 'trades';
  const said = titles.findLast(({ row, values }) => row < region.row && values !== undefined)?.values;
  if (isGrid(region) && said === 'other') return 'report';
  if (
    region.names.some((name) => REPORT_COLUMNS.test(name) || (/^discount$/i.test(name) && !hasField(group, 'strike')))
  )
    return 'report';
  return hasField(group, ...SIZE_FIELDS) && !hasField(group, 'bid', 'bidIv') ? 'trades' : 'quotes';
}

export function layoutOf({ region, groups }: Pick<Table, 'region' | 'groups'>): TableSchema['layout'] {
  if (isGrid(region)) return 'a grid of strikes by expiries';
  if (region.shape === 'contractsAcross') return 'a contract in each column';
  if (groups.length === 1) return 'one option a row';
  return groups[0].labelRow === undefined ? 'calls and puts side by side' : 'expiries side by side';
}
