import { createRandom } from '../../src/engine/math/random';
import type { Cell } from '../../src/quotes/cells';
import { readTrades } from '../../src/quotes/trades';
import { csv, pasted, spell, toText } from './chain';

function chooser(seed: number) {
  const random = createRandom(seed);
  const below = (count: number) => Math.floor(random.uniform() * count);
  return { below, pick: <Item>(items: readonly Item[]) => items[below(items.length)] };
}
type Chooser = ReturnType<typeof chooser>;

interface Position {
  underlying: string;
  expiry: string;
  strike: number;
  type: string;
  quantity: number;
}

function positionsOf({ below, pick }: Chooser): Position[] {
  return Array.from({ length: 2 + below(9) }, () => {
    const isVix = below(4) === 0;
    return {
      underlying: isVix ? 'VIX' : 'SPX',
      expiry: pick(isVix ? ['2026-09-16', '2026-10-21'] : ['2026-09-18', '2026-10-16']),
      strike: isVix ? pick([18, 20, 30]) : pick([7000, 7400, 7600]),
      type: pick(['C', 'P']),
      quantity: (1 + below(30)) * pick([1, -1]),
    };
  });
}

type Columns = Record<string, (position: Position) => Cell>;

const CONTRACTS: Columns[] = [
  { underlying: (p) => p.underlying, expiry: (p) => p.expiry, strike: (p) => p.strike, type: (p) => p.type },
  {
    Symbol: (p) => p.underlying,
    Exp: (p) => spell(p.expiry, 'D MMM YYYY'),
    Strike: (p) => p.strike,
    'Call/Put': (p) => (p.type === 'C' ? 'Call' : 'Put'),
  },
  {
    Symbol: (p) => `${p.underlying}   ${spell(p.expiry, 'YYMMDD')}${p.type}${String(1000 * p.strike).padStart(8, '0')}`,
  },
  { Description: (p) => `${p.underlying} ${spell(p.expiry, 'MM/DD/YYYY')} ${p.strike}.00 ${p.type}` },
];

const sided = (size: string, side: string, buy: string, sell: string): Columns => ({
  [size]: (p) => Math.abs(p.quantity),
  [side]: (p) => (p.quantity > 0 ? buy : sell),
});
const SIZES: Columns[] = [
  { Quantity: (p) => p.quantity },
  { Lots: (p) => p.quantity },
  sided('Qty', 'Side', 'Buy', 'Sell'),
  sided('Qty', 'Transaction', 'BOT', 'SLD'),
  sided('Contracts', 'L/S', 'L', 'S'),
  sided('Qty', 'Trade Type', 'Buy to Open', 'Sell to Open'),
  { Long: (p) => (p.quantity > 0 ? p.quantity : null), Short: (p) => (p.quantity < 0 ? -p.quantity : null) },
];

const ODD_WORDS = [
  'Expired',
  'Assigned',
  'Total',
  'Short',
  'Long',
  'Sell',
  'Put',
  'Cash',
  'Lot',
  'Index',
  'n/a',
  'Cancelled',
];
const UNRELATED: [string, readonly Cell[]][] = [
  ['Term', ['Short', 'Long']],
  ['Rating', ['Buy', 'Sell', 'Hold']],
  ['Outlook', ['Long', 'Short']],
  ['Flag', ['S', 'L', 'C', 'P']],
  ['Notes', [null, null, 'sell soon', 'Total hedge', 'short dated', ...ODD_WORDS]],
  ['Account', ['A1', 'B2', 1001]],
  ['Strategy', ['Short Strangle', 'Long Call', 'Fly']],
  ['Status', ['Open', 'Open', 'Filled']],
  ['Size', [1, 5, 100]],
  ['Amount', [-1250, 300]],
  ['Position', [3, -4]],
  ['Code', ['O', 'C', 'P']],
  ['Opened', ['2026-06-01', '2026-07-02']],
  ['Level', [1, 2, 'Gold']],
  ['Delta', [0.25, -0.4]],
  ['', [1, 2, 'x']],
];

type Table = Cell[][];
const inBody = ({ below }: Chooser, table: Table) => 1 + below(table.length - 1);
const placed = (width: number, cells: Record<number, Cell>) =>
  Array.from({ length: width }, (_, at) => cells[at] ?? null);

/** Changes that leave what is held as it is. `sizeAt` is the column of the quantity. */
const HARMLESS: ((random: Chooser, table: Table, sizeAt: number) => Table)[] = [
  ({ pick, below }, table) => {
    const [header, values] = pick(UNRELATED.filter(([name]) => !table[0].includes(name)));
    const at = below(table[0].length + 1);
    return table.map((cells, row) => cells.toSpliced(at, 0, row === 0 ? header : pick(values)));
  },
  (random, table) => {
    const line = random.pick<Cell[]>([['Hedges'], ['SPX'], ['Account', 'A1'], ['Index', 'Option'], ['Sep 2026'], []]);
    return table.toSpliced(inBody(random, table), 0, placed(table[0].length, { ...line }));
  },
  (random, table, sizeAt) => {
    const label = random.pick(['Total', 'Subtotal', 'SPX Total', 'Grand Total', null]);
    return table.toSpliced(
      1 + inBody(random, table),
      0,
      placed(table[0].length, { 0: label, [sizeAt]: 1 + random.below(50) }),
    );
  },
  (random, table, sizeAt) => [...table, placed(table[0].length, { 0: 'Cash', [sizeAt]: 25_000 + random.below(9) })],
];

/** Changes after which a row may no longer say what is held. */
const HARMFUL: typeof HARMLESS = [ODD_WORDS, [null]].map((words) => (random, table) => {
  const [row, column] = [inBody(random, table), random.below(table[0].length)];
  const word = random.pick<Cell>(words);
  // Another side or type is another book, and so is one with a row erased.
  const isOtherBook =
    /^(short|long|sell|put)$/i.test(String(word)) && /side|trans|l\/s|type|call/i.test(String(table[0][column]));
  const erasesRow = table[row].every(
    (cell, at) => at === column || cell === null || !table[0][at] || UNRELATED.some(([name]) => name === table[0][at]),
  );
  return isOtherBook || erasesRow ? table : table.with(row, table[row].with(column, word));
});

function netOf(positions: readonly Record<string, any>[]) {
  const net = new Map<string, number>();
  for (const { underlying, expiry, strike, type, quantity } of positions) {
    const key = [underlying, expiry, strike, type].join(' ');
    net.set(key, (net.get(key) ?? 0) + quantity);
  }
  return [...net]
    .filter(([, quantity]) => quantity !== 0)
    .sort()
    .join('; ');
}

/** Whether a changed book keeps its net position, or else says why not. */
function outcomeOf(seed: number, isHarmed: boolean) {
  const random = chooser(seed);
  const positions = positionsOf(random);
  const size = random.pick(SIZES);
  const columns = Object.entries({ ...random.pick(CONTRACTS), ...size });
  let table: Table = [columns.map(([name]) => name), ...positions.map((each) => columns.map(([, cell]) => cell(each)))];
  const changes = Array.from({ length: 1 + random.below(4) }, () => random.pick(HARMLESS));
  for (const change of isHarmed ? changes.toSpliced(random.below(changes.length), 1, random.pick(HARMFUL)) : changes)
    table = change(random, table, table[0].indexOf(Object.keys(size)[0]));
  const grid = random.pick([() => table, () => csv(toText(table)), () => pasted(csv(toText(table)))])();
  try {
    const { trades, warnings, notes } = readTrades([grid], { date: '2026-07-24' });
    if (netOf(trades.filter(({ problem }) => problem === null)) === netOf(positions)) return 'unchanged';
    const isRelabelled = isHarmed && notes.some((note) => /^Left out, as (totals|cash)/.test(note));
    // A book refuses a trade on another underlying in its own row.
    const isForeign = trades.some(({ underlying }) => underlying !== 'SPX' && underlying !== 'VIX');
    const isSaid =
      isForeign ||
      isRelabelled ||
      warnings.length > 0 ||
      trades.some(({ problem, doubts }) => problem !== null || doubts?.length);
    return isSaid ? 'said' : `silently misread, from seed ${seed}:\n${toText(table)}`;
  } catch (error: any) {
    if (error.name !== 'InputError') throw error;
    return 'said';
  }
}

const BOOKS = Number(process.env.CTC_BOOKS ?? 500);
const outcomes = (isHarmed: boolean) => Array.from({ length: BOOKS }, (_, seed) => outcomeOf(seed + 1, isHarmed));
const silent = (all: string[]) => all.filter((outcome) => outcome !== 'unchanged' && outcome !== 'said').slice(0, 3);

test('unrelated columns, group lines, subtotals and cash leave the net position as it is, or the result says why not', () => {
  const all = outcomes(false);
  expect(silent(all)).toEqual([]);
  // A reader that refused everything would never be silent either.
  expect(all.filter((outcome) => outcome === 'unchanged').length).toBeGreaterThan(0.9 * BOOKS);
});

test('so do odd words and blank cells', () => expect(silent(outcomes(true))).toEqual([]));
