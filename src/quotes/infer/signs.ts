import { cellOf, hasField, rowName } from '../apply/entries';
import { showCell, type Cell } from '../cells';
import { meaningsOf, RANK } from '../names';
import { parseNumber } from '../numbers';
import { parseSide, sideOfWord } from '../values/sides';
import { foldText, isMissingOrZero, mostly } from '../values/text';
import { cellsIn, unreadColumns } from './columnRoles';
import type { FoundGroup } from './layout/columnGroups';
import { textAbove } from './layout/headers';
import type { Table } from './layout/tables';
import { note, warn, type TableContext } from './tableContext';

/** Under these, `Long` and `Buy` speak of tax, of time or of an opinion. */
const NOT_A_SIDE =
  /term|tax|period|gain|duration|horizon|rating|recommend|signal|bias|view|outlook|sentiment|analyst|delta|vega|gamma/;
/** These can be nothing but a side, whatever stands under them. `BS` may also be a Black-Scholes price. */
const ONLY_A_SIDE = /^(buy(or)?sell|boughtsold|long(or)?short|[bl]s)$/;
/** Everyday names that are a side where they hold one. */
const MAY_BE_A_SIDE = /^(sub)?type$|^(position|pos|trade|order|activity|txn|trans)(type)?$|^(code|way|sens)$/;
/** Signs, and the 2 that some systems write for a sale, which is reported as unknown. */
const SIDE_CODES = [1, -1, 2];

/** An unread column that holds purchases or sales, and how well its header and its words speak for it. */
interface Candidate {
  readonly index: number;
  readonly header: string;
  readonly cells: readonly Cell[];
  readonly strength: 'named' | 'plausible' | 'words only' | 'a few words';
  readonly rank: number;
}

const STRENGTHS: readonly Candidate['strength'][] = ['named', 'plausible', 'words only', 'a few words'];

function candidateAt(table: Table, index: number, header: string): Candidate | null {
  const name = foldText(header);
  const cells = cellsIn(table, index);
  const filled = cells.filter((cell) => !isMissingOrZero(cell));
  const words = filled.filter(sideOfWord);
  const meaning = meaningsOf(header).find(({ field }) => field === 'direction');
  const found = (strength: Candidate['strength']): Candidate => ({
    index,
    header,
    cells,
    strength,
    rank: meaning?.rank ?? 0,
  });
  if (meaning) {
    const areCodes = mostly(filled, (cell) => SIDE_CODES.includes(parseNumber(cell) ?? 0));
    const isSure = ONLY_A_SIDE.test(name) && filled.length > 0 && !mostly(filled, (cell) => parseNumber(cell) !== null);
    return words.length > 0 || areCodes || isSure ? found('named') : null;
  }
  // A lone letter could be anything, unless both occur.
  const isTelling = words.some((cell) => String(cell).trim().length > 2) || new Set(words.map(sideOfWord)).size === 2;
  if (words.length === 0 || NOT_A_SIDE.test(name)) return null;
  if (MAY_BE_A_SIDE.test(name)) return found(isTelling ? 'plausible' : 'a few words');
  if (!isTelling) return null;
  return found(words.length === cells.length ? 'words only' : 'a few words');
}

const SALE_WORDS = /\b(shorts?|sold|sells?|sales?|written|credit)\b(?![- ]?(term|dated))/i;
const MONEY = /^(net)?(market|mkt|position|current|mark)?val(ue)?|^netliq|^notional|^exposure/;

/** With neither a side nor a negative quantity, every trade is a purchase. This finds what says otherwise. */
function signOfSales(table: Table): string | undefined {
  const { grid, region, rows } = table;
  const columns = unreadColumns(table).filter(({ header }) => !NOT_A_SIDE.test(foldText(header)));
  for (const { header, index } of columns) {
    const isMoney = MONEY.test(foldText(header));
    // Under the name of a side, any word at all may mean a sale.
    const isSide = meaningsOf(header).some(({ field }) => field === 'direction');
    const isTelling = (text: string): boolean =>
      SALE_WORDS.test(text) || (isSide && !isMissingOrZero(text) && parseNumber(text) === null);
    const hasPluses = cellsIn(table, index).includes('+');
    const isSale = (cell: Cell): boolean =>
      isMoney
        ? (parseNumber(cell) ?? 0) < 0
        : typeof cell === 'string' && (isTelling(cell) || (hasPluses && cell === '-'));
    const row = rows.counted.find((each) => isSale(grid[each][index]));
    if (row !== undefined)
      return `${header || `column ${index + 1}`} in ${rowName(row)} is ${showCell(grid[row][index])}`;
  }
  const headings = [
    ...textAbove(grid, region),
    ...rows.lines.map((row) =>
      grid[row]
        .slice(region.from, region.to + 1)
        .join(' ')
        .trim(),
    ),
  ];
  const heading = headings.find((text) => SALE_WORDS.test(text));
  return heading && `a line says ${showCell(heading)}`;
}

/**
 * A book's group, with the column that gives the sign of its quantities. A header that names a side is evidence enough, and
 * any other word under it is then an error in its row. Words alone are used with a warning, and never against a sign.
 */
export function inferSide(context: TableContext, group: FoundGroup): FoundGroup {
  const { table } = context;
  const sizes = table.rows.counted.map((row) => parseNumber(cellOf(group, table.grid[row], 'quantity')) ?? 1);
  const isSigned = sizes.some((size) => size < 0) || (!hasField(group, 'quantity') && hasField(group, 'short'));
  const size = [group.columns.quantity ?? [group.columns.long ?? [], group.columns.short ?? []]]
    .flat(2)
    .map(({ header }) => header)
    .join(' and ');
  const say = (side: string | undefined): void => {
    if (side) note(context, `The sign is from ${side}${size && `, and the size from ${size}`}.`);
    else if (size) note(context, `The size and the sign are from ${size}.`);
  };
  if (group.columns.direction) {
    say(group.columns.direction.header);
    return group;
  }

  const candidates = unreadColumns(table)
    .flatMap(({ index, header }) => candidateAt(table, index, header) ?? [])
    .sort(
      (left, right) => STRENGTHS.indexOf(left.strength) - STRENGTHS.indexOf(right.strength) || left.rank - right.rank,
    );
  const nameOf = ({ header, index }: Candidate): string => header || `column ${index + 1}`;
  const isUsable = ({ strength }: Candidate): boolean =>
    strength === 'named' || (!isSigned && strength !== 'a few words');
  const chosen = candidates.find(isUsable);
  const signAt = (at: number): number => (chosen && parseSide(chosen.cells[at])) ?? Math.sign(sizes[at]);
  const disagrees = (other: Candidate): boolean =>
    other !== chosen && other.cells.some((cell, at) => sideOfWord(cell) === -signAt(at));
  // Beside a side or a sign, a stray word in a column of notes is no rival.
  const rival = candidates.find(
    (other) => disagrees(other) && (other.strength !== 'a few words' || !(chosen || isSigned)),
  );
  const remedy = (candidate: Candidate): string => `tradeColumns=direction:#${candidate.index + 1}`;
  say(chosen && nameOf(chosen));
  if (rival)
    warn(context, `${nameOf(rival)} gives other signs, and is not read. If it is the side, set ${remedy(rival)}.`);
  if (!chosen) {
    const sign = isSigned || rival ? undefined : signOfSales(table);
    if (sign)
      warn(
        context,
        `Every trade is read as a purchase, but ${sign}. Give sales a negative quantity, or add a side column.`,
      );
    return group;
  }
  const { index, header, strength } = chosen;
  if (strength === 'words only' && chosen.cells.some((cell) => sideOfWord(cell) === -1))
    warn(
      context,
      `Sales are told by the words under ${nameOf(chosen)}. If that is no side, set tradeColumns=ignore:#${index + 1}.`,
    );
  const by = strength === 'named' ? 'name' : 'values';
  return {
    ...group,
    columns: {
      ...group.columns,
      direction: { field: 'direction', index, header, by, rank: RANK.unconfirmed, side: null },
    },
  };
}
