import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zeroRate } from '../../src/engine/curves';
import { contractOf } from '../../src/engine/market/contracts';
import { applyQuotes } from '../../src/quotes/apply/quotes';
import { applyTrades } from '../../src/quotes/apply/trades';
import type { NamedGrid } from '../../src/quotes/cells';
import { readFile } from '../../src/quotes/files';
import { loadQuoteSet } from '../../src/quotes/load';
import { PROFILES } from '../../src/quotes/profiles';
import { readQuotes } from '../../src/quotes/read';
import { readTrades } from '../../src/quotes/trades';
import { pasted } from './chain';

const FOLDER = join(__dirname, '../exports');
const load = (file: string) => readFile(readFileSync(join(FOLDER, file)), file);
const EXPECTED = ['expected.json', 'statements.json'].flatMap((file) =>
  Object.entries<any>(JSON.parse(readFileSync(join(FOLDER, file), 'utf8'))),
);

const FORMS: [string, (grid: NamedGrid) => NamedGrid][] = [
  ['from the file', (grid) => grid],
  ['from cells', (grid) => Object.assign(pasted(grid), { sheet: grid.sheet, name: grid.name })],
  [
    'from cells whose blanks arrive as 0',
    (grid) => Object.assign(pasted(grid, 0), { sheet: grid.sheet, name: grid.name }),
  ],
];

const near = (sample: Record<string, unknown>) =>
  expect.objectContaining(
    Object.fromEntries(
      Object.entries(sample)
        .filter(([, value]) => value !== undefined)
        .map(([key, value]) => [
          key,
          typeof value === 'number' ? expect.closeTo(value, key === 'forward' ? 0 : 5) : value,
        ]),
    ),
  );

/** The rows that are read without error, under the names that the samples use. */
async function recordsOf(grids: NamedGrid[], { kind, options, beside }: any) {
  if (kind === 'trades') {
    const { trades } = readTrades(grids, options);
    return trades
      .filter(({ problem }) => problem === null)
      .map((trade) => ({
        ...trade,
        multiplier: trade.multiplier ?? contractOf(trade)?.multiplier[trade.type === 'F' ? 'future' : 'option'],
      }));
  }
  if (kind === 'curve') {
    const all = [...(await load(beside)), ...grids];
    const { date, expiries } = loadQuoteSet(all);
    const knots = readQuotes(all).curves[0].days.at(-1)!.knots(date);
    for (const { t, rate } of expiries) expect(rate).toBeCloseTo(zeroRate(knots, t), 12);
    return knots.map(({ days, value }) => ({ date, t: days / 365, rate: value }));
  }
  return loadQuoteSet(grids, options)
    .quotes.filter(({ raw }) => raw.problem === null)
    .map((quote) => ({ ...quote.raw, ...quote, price: quote.mid, iv: quote.raw.iv }));
}

describe.each(EXPECTED)('%s', (file, wanted) => {
  test.each(FORMS)('is read %s', async (_, form) => {
    const records = await recordsOf((await load(file)).map(form), wanted);
    expect(records).toHaveLength(wanted.rows);
    // A delta beside a strike is not kept.
    for (const sample of wanted.samples) expect(records).toContainEqual(near({ ...sample, delta: undefined }));
  });

  if (wanted.kind === 'curve') return;
  test('has a schema that is plain data, and is all that reading needs', async () => {
    const grids = await load(file);
    const { tables } = (wanted.kind === 'trades' ? readTrades : readQuotes)(grids, wanted.options);
    for (const { schema, grid } of tables) {
      const apply: any = schema.kind === 'trades' ? applyTrades : applyQuotes;
      const copy = JSON.parse(JSON.stringify(schema));
      expect(copy).toEqual(schema);
      expect(apply(grids[grid], copy)).toEqual(apply(grids[grid], schema));
    }
  });

  if (wanted.warnings) {
    test('warns of nothing else', async () => {
      const { warnings } = (wanted.kind === 'trades' ? readTrades : readQuotes)(await load(file), wanted.options);
      expect(warnings).toEqual(wanted.warnings.map((words: string) => expect.stringContaining(words)));
    });
  }
});

test('every profile has a fixture', async () => {
  const used = new Set<string | null>();
  for (const [file, { kind, options }] of EXPECTED) {
    if (kind === 'curve') continue;
    const read = (kind === 'trades' ? readTrades : readQuotes)(await load(file), options);
    for (const { schema } of read.tables) used.add(schema.profile);
  }
  expect(PROFILES.filter(({ name, holds }) => holds !== 'other' && !used.has(name)).map(({ id }) => id)).toEqual([]);
});
