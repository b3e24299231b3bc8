import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { readFile } from '../../src/quotes/files';
import { describeArea } from '../../src/taskpane/areas';
import { lookIn, say, setColumn, tickTable } from '../../src/taskpane/quotes/actions';
import { leftoverRows, rowCount, rowDigests } from '../../src/taskpane/quotes/digests';
import { tableAt } from '../../src/taskpane/quotes/ranges';
import { asContents } from '../../src/taskpane/sheets/plan';
import { openPane } from '../../src/taskpane/state/pane';
import type { Pane, Reading } from '../../src/taskpane/state/types';
import { ownLayout, pasted, SPX, VIX } from '../quotes/chain';
import { dataPath, describeWithData } from '../support/sharedData';
import { parseAddress } from '../support/standIn/addresses';
import { chainOf, isSpx, isVix, open, SAMPLE, toFit, undated } from './desk';

const BOTH = ownLayout([...SPX, ...VIX]);
const on = (date: string, grid = BOTH) => grid.map((row, at) => (at === 0 ? row : [date, ...row.slice(1)]));
const repriced = (grid = BOTH) => grid.map((row, at) => (at === 0 ? row : row.with(-1, Number(row.at(-1)) + 0.01)));
const FOREIGN = [['Jour', 'Sous', 'Fin', 'Niveau', 'Sens', 'Achat', 'Vente'], ...on('2023-02-16').slice(1)];

const readingOf = (pane: Pane) => pane.store.get().reading!;
const usedIn = (reading?: Reading) => reading?.used.map(({ area }) => describeArea(area));

describe('the sample', () => {
  const withSample = () => open({ 'Sample!A1': SAMPLE, 'Real!A1': BOTH });

  test('is fitted in a workbook that has nothing else', async () => {
    const { pane } = await open({ 'Sample!A1': SAMPLE });
    expect(await toFit(pane)).toMatchObject({ asked: [], reading: { quotes: { date: '2026-01-14' } } });
  });

  test.each(['auto', 'workbook'] as const)('is passed over by "%s", though it is later and active', async (scope) => {
    const { pane } = await withSample();
    await lookIn(pane, scope);
    const { reading } = await toFit(pane);
    expect([usedIn(reading), reading?.dates]).toEqual([['Real!A1:G41'], []]);
    expect(reading?.found.map(({ kind }) => kind).sort()).toEqual(['quotes', 'sample']);
  });

  test('does not stand in for real quotes that were deleted, even after the workbook is reopened', async () => {
    const { pane, workbook } = await withSample();
    await toFit(pane);
    await workbook.deleteSheet('Real');
    expect((await toFit((await open({}, workbook)).pane)).notice).toContain('Only the synthetic sample');
  });

  test.each([
    ['its tick', (pane: Pane) => tickTable(pane, readingOf(pane).found[0], true)],
    ['Sheet', (pane: Pane) => lookIn(pane, 'sheet')],
  ])('is picked by %s', async (_, pick) => {
    const { pane } = await withSample();
    await pick(pane);
    expect((await toFit(pane)).reading?.used.map(({ kind }) => kind)).toEqual(['sample']);
  });

  test('is not what is left of it under a shorter real day', async () => {
    const { pane, workbook } = await open({ 'Sample!A1': SAMPLE });
    workbook.put('Sample', 'A2', asContents(chainOf('2026-01-12', isSpx)));
    const { reading } = await toFit(pane, 'Leave them out');
    expect([reading?.used[0].kind, reading?.quotes.date, reading?.dates]).toEqual(['quotes', '2026-01-12', []]);
  });
});

describe('what the user has said', () => {
  test('of one table dates no other, and a market of another day is not dropped in silence', async () => {
    const titled = [['Quotes as of 2023-02-14'], ...undated(ownLayout(SPX))];
    const { pane } = await open({ 'SPX!A1': titled, 'VIX!A1': undated(ownLayout(VIX)) });
    await say(pane, 'date', '2023-02-15', readingOf(pane).used[1]);
    expect(readingOf(pane).dates).toEqual(['2023-02-14', '2023-02-15']);
    const { asked, reading } = await toFit(pane, 'Show the quotes');
    expect([asked, reading]).toEqual([[expect.stringContaining('The SPX quotes in SPX are of another')], undefined]);
  });

  test('is questioned a statement at a time', async () => {
    const { pane, workbook } = await open({ 'Chain!A1': undated(BOTH) });
    await say(pane, 'date', '2023-02-15');
    await say(pane, 'spot', '4100');
    workbook.put('Chain', 'A1', asContents(undated(repriced())));
    await openPane(pane);
    await say(pane, 'date', '2023-02-16');
    const { asked, reading } = await toFit(pane, 'Forget');
    expect(asked).toEqual(['For an earlier paste you set spot 4100. Does it still hold?']);
    expect(reading?.quotes.date).toBe('2023-02-16');
    expect(reading?.quotes.spot).not.toBe(4100);
  });

  test('includes the day that was picked', async () => {
    const days = [...on('2023-02-13'), ...on('2023-02-14').slice(1)];
    const { pane, workbook } = await open({ 'Chain!A1': days });
    await say(pane, 'day', '2023-02-13');
    workbook.put('Chain', 'A1', asContents([...days, ...BOTH.slice(1)]));
    expect((await toFit(pane, 'Forget')).reading?.quotes.date).toBe('2023-02-15');
  });

  test('of a column lasts through a rename, a move, a new paste and a reopening', async () => {
    const withOther = (grid: typeof BOTH) =>
      grid.map((row, at) => [...row, at === 0 ? 'theirs' : Number(row[6]) + 0.5]);
    const { pane, workbook } = await open({ 'Chain!A1': withOther(BOTH) });
    await setColumn(pane, readingOf(pane).used[0], 7, 'ask');
    const lastAsk = (reading?: Reading) => reading!.quotes!.expiries.at(-1)!.used.at(-1)!.ask;
    const corrected = lastAsk((await toFit(pane)).reading);
    workbook.rename('Chain', 'Today');
    workbook.cells.set('Today', []);
    workbook.put('Today', 'C4', asContents(withOther(on('2023-02-16'))));
    const { asked, reading } = await toFit((await open({}, workbook)).pane);
    expect([asked, lastAsk(reading)]).toEqual([[], corrected]);
  });
});

describe('a selection', () => {
  async function selected(under: typeof BOTH) {
    const { pane, workbook } = await open({ 'Chain!A1': ownLayout(SPX), ...(under.length && { 'Chain!A90': under }) });
    workbook.selected = parseAddress('Chain', 'A1:G21');
    await lookIn(pane, 'selection');
    workbook.put('Chain', 'A1', asContents(BOTH));
    return pane;
  }

  test('that reached the end of its sheet grows with a longer paste', async () => {
    const { asked, reading } = await toFit(await selected([]));
    expect([asked, usedIn(reading)]).toEqual([[], ['Chain!A1:G41']]);
  });

  test.each([
    ['Read to the end', 'Chain!A1:G41'],
    ['Keep the selection', 'Chain!A1:G21'],
  ])('that did not is questioned once, and "%s" reads %s', async (choice, area) => {
    const pane = await selected([['a note']]);
    const { asked, reading } = await toFit(pane, choice);
    expect([asked.join(), usedIn(reading)?.[0]]).toEqual([expect.stringContaining('ends at row 21'), area]);
    expect((await toFit(pane)).asked).toEqual([]);
  });
});

describe('a shorter paste over a longer one', () => {
  async function pastedOver() {
    const { pane, workbook } = await open({ 'Chain!B3': BOTH });
    await toFit(pane);
    workbook.put('Chain', 'B3', asContents(repriced().slice(0, -6)));
    return { workbook, pane: (await open({}, workbook)).pane };
  }

  test('is known after a reopening, and its leftovers stay out through an edit and are asked about after a paste', async () => {
    const { pane, workbook } = await pastedOver();
    const first = await toFit(pane, 'Leave them out');
    expect([first.asked.join(), usedIn(first.reading)]).toEqual([
      expect.stringContaining('38 to 43'),
      ['Chain!B3:H37'],
    ]);
    workbook.put('Chain', 'H5', [[9.99]]);
    expect(await toFit(pane)).toMatchObject({ asked: [], reading: { used: [{ area: { rows: 35 } }] } });
    workbook.put('Chain', 'B3', asContents(repriced(repriced()).slice(0, -2)));
    expect(usedIn((await toFit(pane, 'Leave them out')).reading)).toEqual(['Chain!B3:H41']);
    workbook.put('Chain', 'B3', asContents(on('2023-02-16')));
    expect(await toFit(pane)).toMatchObject({ asked: [], reading: { used: [{ area: { rows: 41 } }] } });
  });

  test.each([
    ['They are current', 1],
    ['Never ask', 0],
  ])('is read whole on "%s"', async (choice, laterQuestions) => {
    const { pane, workbook } = await pastedOver();
    expect(usedIn((await toFit(pane, choice)).reading)).toEqual(['Chain!B3:H43']);
    workbook.put('Chain', 'B3', asContents(BOTH.slice(0, -6)));
    expect((await toFit(pane)).asked).toHaveLength(laterQuestions);
  });

  test('is found at any lengths, and an edit of a few cells is not taken for one', () => {
    const rows = (count: number, day: number) => Array.from({ length: count }, (_, at) => [at, day + at / 7]);
    const property = fc.property(fc.integer({ min: 6, max: 300 }), fc.integer({ min: 1, max: 300 }), (short, more) => {
      const before = rows(short + more, 1);
      const left = (now: number[][]) => rowCount(leftoverRows(rowDigests(before), rowDigests(now)));
      expect(left([...rows(short, 2), ...before.slice(short)])).toBe(more);
      expect(left(before.with(1, [0, 0]).with(short - 1, [0, 0]))).toBe(0);
    });
    fc.assert(property, { seed: 7 });
  });
});

describe('another table than the one that is read', () => {
  async function afterPasting(grid: typeof BOTH, active: string) {
    const { pane, workbook } = await open({ 'Old!A1': BOTH });
    await toFit(pane);
    workbook.put('New', 'A1', asContents(grid));
    workbook.selected = parseAddress(active, 'A1');
    return pane;
  }

  test.each(['New', 'Sheet1'])(
    'with unknown headers is asked about from %s, and its columns can then be named',
    async (active) => {
      const pane = await afterPasting(FOREIGN, active);
      const { asked, notice } = await toFit(pane, 'Read New');
      expect(asked).toEqual([expect.stringMatching(/^New!A1:G41 has headers .* 15 Feb 2023 in Old instead/)]);
      expect(notice).toContain('need an answer');
      for (const [column, field] of 'date underlying expiry strike type bid ask'.split(' ').entries()) {
        await setColumn(pane, readingOf(pane).used[0], column, field);
      }
      expect(await toFit(pane)).toMatchObject({ asked: [], reading: { quotes: { date: '2023-02-16' } } });
    },
  );

  test('that was passed over is not asked about again', async () => {
    const pane = await afterPasting(FOREIGN, 'New');
    expect(usedIn((await toFit(pane, 'Pass it over')).reading)).toEqual(['Old!A1:G41']);
    expect((await toFit(pane)).asked).toEqual([]);
  });

  test("that holds the user's own CTC formulas is not asked about", async () => {
    const pane = await afterPasting(FOREIGN, 'New');
    await pane.workbook.write(parseAddress('New', 'H2'), [[{ formula: '=CTC.VIX(ctc_model)' }]]);
    expect((await toFit(pane)).asked).toEqual([]);
  });

  test('of quotes on a new sheet is offered, though the user has left that sheet', async () => {
    const pane = await afterPasting(on('2023-02-16'), 'Sheet1');
    expect((await toFit(pane, 'Read New')).reading?.quotes.date).toBe('2023-02-16');
  });
});

test.each([
  ['an earlier day', on('2023-02-14'), 'Use the older quotes'],
  ['a day without VIX', on('2023-02-16', ownLayout(SPX)), 'Use SPX alone'],
])('%s is fitted only once the user has said so', async (_, grid, choice) => {
  const { pane, workbook } = await open({ 'First!A1': BOTH });
  await toFit(pane);
  workbook.selected = workbook.put('Second', 'A1', asContents(grid));
  expect((await toFit(pane)).reading).toBeUndefined();
  expect((await toFit(pane, choice)).reading?.used[0].area.sheet).toBe('Second');
  expect((await toFit(pane)).asked).toEqual([]);
});

test('two markets on their own sheets raise no doubt', async () => {
  const { pane } = await open({ 'SPX!A1': chainOf('2026-01-13', isSpx), 'VIX!A1': chainOf('2026-01-13', isVix) });
  expect(await toFit(pane)).toMatchObject({ asked: [], reading: { used: [{}, {}] } });
});

describeWithData("Cboe's SPX file beside an undated VIX file of another day", () => {
  test('keeps its own date and rate when the VIX date is typed', async () => {
    const gridOf = async (file: string) => pasted((await readFile(readFileSync(dataPath('layouts', file)), file))[0]);
    const [spx, vix] = [await gridOf('cboe-quotedata-spx.csv'), await gridOf('cboe-quotedata-vix.csv')];
    const { pane } = await open({ 'SPX!A1': spx, 'VIX!A1': vix });
    await say(pane, 'date', '2023-10-09', tableAt(readingOf(pane), readingOf(pane).problem!.place!));
    expect((await toFit(pane)).asked).toEqual([expect.stringContaining('The SPX quotes in SPX are of another')]);
    await say(pane, 'day', '2023-03-13');
    const { quotes } = (await toFit(pane, 'Use SPX alone')).reading!;
    expect([quotes.date, quotes.expiries.every(({ rate }) => rate < 0.07)]).toEqual(['2023-03-13', true]);
  });
});
