import { readFileSync } from 'node:fs';
import type { Grid } from '../../src/quotes/cells';
import { readFile } from '../../src/quotes/files';
import { loadQuoteSet } from '../../src/quotes/load';
import type { QuoteOption } from '../../src/quotes/options';
import { describeArea } from '../../src/taskpane/areas';
import { lookIn, say, setColumn, tickTable } from '../../src/taskpane/quotes/actions';
import { tableAt } from '../../src/taskpane/quotes/ranges';
import { asContents } from '../../src/taskpane/sheets/plan';
import { perform } from '../../src/taskpane/state/activity';
import { followEdits } from '../../src/taskpane/state/follow';
import { openPane } from '../../src/taskpane/state/pane';
import type { Pane, UsableReading } from '../../src/taskpane/state/types';
import { ownLayout, pasted, serial, SPX, VIX } from '../quotes/chain';
import { until } from '../support/driver';
import { dataPath, describeWithData } from '../support/sharedData';
import { parseAddress } from '../support/standIn/addresses';
import { open, toFit, undated } from './desk';
import { MemoryWorkbook } from './memoryWorkbook';

const QUOTES_A_MARKET = 20;
const dated = (grid: Grid, date: string) => grid.map((row, at) => (at === 0 ? row : [date, ...row.slice(1)]));

const readingOf = (pane: Pane) => pane.store.get().reading!;
const usedIn = (pane: Pane) => readingOf(pane).used.map(({ area }) => describeArea(area));
const countIn = (pane: Pane, market: 'SPX' | 'VIX') =>
  readingOf(pane).tallies.reduce((sum, tally) => sum + tally[market], 0);

const kept = ({ expiries }: UsableReading['quotes']) =>
  expiries.flatMap(({ used }) => used.map(({ raw, iv, t }) => [raw.underlying, raw.strike, iv, t]));

describe('finding quotes', () => {
  test("takes the other market's table from another sheet, but only of the same day", async () => {
    const { pane } = await open({
      'SPX!A1': ownLayout(SPX),
      'Old VIX!A1': dated(ownLayout(VIX), '2023-02-14'),
      'VIX!C5': ownLayout(VIX),
      'Old SPX!A1': dated(ownLayout(SPX), '2023-02-14'),
    });
    expect(usedIn(pane)).toEqual(['SPX!A1:G21', 'VIX!C5:I25']);
  });

  test('follows the active sheet where it has quotes, and keeps the last ones where it has none', async () => {
    const both = ownLayout([...SPX, ...VIX]);
    const { pane, workbook } = await open({
      'Sheet1!A1': [['notes']],
      'New!A1': both,
      'Old!A1': dated(both, '2023-02-14'),
    });
    expect(readingOf(pane).dates).toEqual(['2023-02-14', '2023-02-15']);
    for (const [active, date] of [
      ['Old', '2023-02-14'],
      ['Sheet1', '2023-02-14'],
      ['New', '2023-02-15'],
    ]) {
      workbook.selected = parseAddress(active, 'A1');
      expect([active, (await toFit(pane)).reading?.quotes.date]).toEqual([active, date]);
    }
  });

  test('shows the quotes of a sheet that the user has turned to, as those are what Calibrate would fit', async () => {
    const both = ownLayout([...SPX, ...VIX]);
    const { pane, workbook } = await open({
      'Monday!A1': dated(both, '2023-02-13'),
      'Tuesday!A1': dated(both, '2023-02-14'),
    });
    const look = followEdits(pane);
    const first = readingOf(pane);
    workbook.selected = parseAddress('Tuesday', 'A1');
    look();
    await until('another reading', async () => readingOf(pane) !== first);
    expect([first.quotes?.date, readingOf(pane).quotes?.date]).toEqual(['2023-02-13', '2023-02-14']);
  });

  test('in a selection takes only those cells, whole columns included, and for one cell its table', async () => {
    const { pane, workbook } = await open({ 'Sheet1!A1': ownLayout(SPX), 'Sheet1!J1': ownLayout(VIX) });
    for (const selection of ['J1:P1048576', 'K7']) {
      workbook.selected = parseAddress('Sheet1', selection);
      await lookIn(pane, 'selection');
      expect(usedIn(pane)).toEqual(['Sheet1!J1:P21']);
    }
  });

  test.each(['auto', 'sheet', 'workbook'] as const)('by "%s" works while a chart is selected', async (scope) => {
    const { pane, workbook } = await open({ 'Chain!A1': ownLayout(SPX) });
    workbook.selection = () => Promise.reject(new Error('Select one rectangle of cells.'));
    await lookIn(pane, scope);
    expect(pane.store.get().notice).toBeNull();
    expect((await toFit(pane)).reading?.quotes.date).toBe('2023-02-15');
  });

  test('leaves out an unticked table, even one that lies between two others', async () => {
    const { pane } = await open({
      'Sheet1!A1': ownLayout(SPX),
      'Sheet1!J1': ownLayout(VIX.slice(0, 5)),
      'Sheet1!S1': ownLayout(VIX.slice(5)),
    });
    await tickTable(pane, readingOf(pane).found[1], false);
    expect(countIn(pane, 'VIX')).toBe(QUOTES_A_MARKET / 2);
  });

  test('one title dates both tables of its sheet', async () => {
    const { pane } = await open({
      'Sheet1!A1': [['Quotes as of 2023-02-15'], ...undated(ownLayout(SPX))],
      'Sheet1!A25': undated(ownLayout(VIX)),
    });
    expect([readingOf(pane).quotes?.date, countIn(pane, 'VIX')]).toEqual(['2023-02-15', QUOTES_A_MARKET]);
  });

  test('dates in a workbook of the 1904 system are read as such', async () => {
    const workbook = Object.assign(new MemoryWorkbook(), { is1904: true });
    const { pane } = await open({ 'Sheet1!A1': ownLayout(SPX, (date) => serial(date) - 1462) }, workbook);
    expect(readingOf(pane).quotes?.date).toBe('2023-02-15');
  });
});

describe('several dates', () => {
  test('the latest is fitted unless another is picked', async () => {
    const table = ownLayout(SPX);
    const { pane } = await open({ 'Sheet1!A1': [...dated(table, '2023-02-14'), ...table.slice(1)] });
    expect(readingOf(pane).quotes?.date).toBe('2023-02-15');
    await say(pane, 'day', '2023-02-14');
    const { reading } = await toFit(pane);
    expect([reading?.quotes.date, countIn(pane, 'SPX')]).toEqual(['2023-02-14', QUOTES_A_MARKET]);
  });

  test("a table whose title gives another day is left out, never taken for the chosen day's", async () => {
    const { pane } = await open({
      'Sheet1!A1': [['Quotes as of 2023-02-15'], ...undated(ownLayout(SPX))],
      'Sheet1!A25': [['Quotes as of 2023-02-14'], ...undated(ownLayout(VIX))],
    });
    expect([readingOf(pane).quotes?.date, countIn(pane, 'VIX')]).toEqual(['2023-02-15', 0]);
  });
});

describe("the user's corrections", () => {
  async function withGivenDate() {
    const opened = await open({ 'Sheet1!A1': undated(ownLayout(SPX)) });
    expect(readingOf(opened.pane).problem?.need?.option).toBe('date');
    await say(opened.pane, 'date', '2023-02-15');
    return opened;
  }

  test.each([
    ['beside', 'P3'],
    ['under', 'C60'],
  ])('a table %s another is called by its own address', async (_, cell) => {
    const { pane } = await open({ 'My chain!C3': ownLayout(SPX), [`My chain!${cell}`]: undated(ownLayout(VIX)) });
    const { fault, place } = readingOf(pane).problem!;
    expect(fault).toContain('has no quote date');
    expect(describeArea(tableAt(readingOf(pane), place!)!.area)).toContain(`My chain!${cell}:`);
  });

  test('the notice that asks for a date goes once the sheet has one', async () => {
    const { pane, workbook } = await open({ 'Sheet1!A1': undated(ownLayout(SPX)) });
    expect((await toFit(pane)).notice).toContain('need an answer');
    workbook.put('Sheet1', 'A1', asContents(ownLayout(SPX)));
    await openPane(pane);
    expect(pane.store.get().notice).toBeNull();
  });

  test('a button pressed as a field reports stays free, and its action follows the reading', async () => {
    const { pane } = await open({ 'Sheet1!A1': undated(ownLayout(SPX)) });
    void say(pane, 'date', '2023-02-15');
    await new Promise<void>((resume) => pane.store.subscribe(() => pane.store.get().activity && resume()));
    expect(pane.store.get().activity?.isBackground).toBe(true);
    await perform(pane, '', async () => ({ intent: 'info', text: `${readingOf(pane).quotes?.date}` }));
    expect(pane.store.get().notice?.text).toBe('2023-02-15');
  });

  test('a missing date is asked for once', async () => {
    const { reading, asked } = await toFit((await withGivenDate()).pane);
    expect([reading?.quotes.date, asked]).toEqual(['2023-02-15', []]);
  });

  test.each([
    ['Keep', '2023-02-15', 1],
    ['Always keep', '2023-02-15', 0],
    ['Forget', undefined, 0],
    [null, undefined, 1],
  ])('after a new paste the date is questioned, and "%s" gives %s', async (choice, date, laterQuestions) => {
    const { pane, workbook } = await withGivenDate();
    workbook.put('Sheet1', 'F2', [[9999]]);
    const { reading, asked } = await toFit(pane, choice);
    expect([reading?.quotes.date, asked.join()]).toEqual([date, expect.stringContaining('date 2023-02-15')]);
    workbook.put('Sheet1', 'F2', [[9998]]);
    expect((await toFit(pane)).asked).toHaveLength(laterQuestions);
  });

  test('a column of the second table on a sheet is corrected in that table alone', async () => {
    const [header, ...rows] = ownLayout(VIX);
    const withOther = [[...header, 'theirs'], ...rows.map((row) => [...row, Number(row[6]) + 0.5])];
    const { pane } = await open({ 'Sheet1!B2': ownLayout(SPX), 'Sheet1!K2': withOther });
    const asks = () => readingOf(pane).quotes!.expiries.map(({ used }) => used.at(-1)!.ask!);
    const before = asks();
    await setColumn(pane, readingOf(pane).used[1], 7, 'ask');
    expect(asks().map((ask, at) => Number((ask - before[at]).toFixed(6)))).toEqual([0, 0, 0.5, 0.5]);
  });

  test('a table with no known header can be selected, and its columns named', async () => {
    const [header, ...rows] = ownLayout(SPX);
    const { pane, workbook } = await open({
      'Sheet1!A1': [[...header.slice(0, 3), 'Niveau', 'type', 'Achat', 'Vente'], ...rows],
    });
    workbook.selected = parseAddress('Sheet1', 'A1:G21');
    await lookIn(pane, 'selection');
    expect(readingOf(pane).problem?.need?.option).toBe('columns');
    for (const [column, field] of [
      [3, 'strike'],
      [5, 'bid'],
      [6, 'ask'],
    ] as const) {
      await setColumn(pane, readingOf(pane).used[0], column, field);
    }
    expect(kept((await toFit(pane)).reading!.quotes)).toEqual(kept(loadQuoteSet([ownLayout(SPX)])));
  });
});

describeWithData("vendors' files", () => {
  test('each, pasted away from the corner of a sheet, gives every quote and its date', async () => {
    const expected: Record<string, any> = JSON.parse(readFileSync(dataPath('layouts/expected.json'), 'utf8'));
    for (const [file, { options, date, quotes }] of Object.entries(expected)) {
      const [grid] = await readFile(readFileSync(dataPath('layouts', file)), file);
      const { pane } = await open({ 'Sheet1!C4': pasted(grid) });
      for (const [key, value] of Object.entries(options)) await say(pane, key as QuoteOption, String(value));
      const { problem, quotes: set } = readingOf(pane);
      expect([file, problem, set?.date, countIn(pane, 'SPX') + countIn(pane, 'VIX')]).toEqual([
        file,
        null,
        date,
        quotes,
      ]);
    }
  });
});

test('a table of rates on another sheet is listed, and used from the time that it is ticked', async () => {
  const curve = [
    ['tenor', 'zero rate'],
    ['1M', 0.031],
    ['3M', 0.031],
    ['1Y', 0.031],
  ];
  const { pane, workbook } = await open({ 'Rates!A1': curve, 'Chain!A1': ownLayout(SPX) });
  const rate = async () => (await toFit(pane)).reading?.quotes.expiries[0].rate;
  expect(await rate()).not.toBeCloseTo(0.031, 4);
  await tickTable(
    pane,
    readingOf(pane).found.find(({ kind }) => kind === 'rates')!,
    true,
  );
  workbook.selected = parseAddress('Chain', 'A1');
  expect(await rate()).toBeCloseTo(0.031, 4);
});
