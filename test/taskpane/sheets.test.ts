import { parseModel } from '../../src/engine/models/text';
import { callFunction, FUNCTIONS } from '../../src/functions';
import { gridOf } from '../../src/functions/arguments/ranges';
import { SAMPLE_HESTON } from '../../src/functions/samples';
import type { Cell, Grid } from '../../src/quotes/cells';
import { address } from '../../src/taskpane/areas';
import { createBlock } from '../../src/taskpane/block/create';
import { blockValues } from '../../src/taskpane/block/entries';
import { calibrate, judgeBlock } from '../../src/taskpane/calibrate/actions';
import { layOutExample } from '../../src/taskpane/sheets/example';
import { addSheet, asContents } from '../../src/taskpane/sheets/plan';
import { addSample } from '../../src/taskpane/start/actions';
import { addBookSheets, addVerifySheet } from '../../src/taskpane/write/deskActions';
import { addCheckSheet, addPricingSheet } from '../../src/taskpane/write/sheetActions';
import { inOneStep } from '../../src/taskpane/write/step';
import { parseAddress } from '../support/standIn/addresses';
import { answering, chainOf, open, toFit } from './desk';
import { MemoryWorkbook } from './memoryWorkbook';
import { recordsUnder } from './user';

/** The arguments that a sheet's one call of a function would be given. */
async function argumentsOf(workbook: MemoryWorkbook, sheet: string, name: string): Promise<(Grid | null)[]> {
  const formulas = workbook.cells
    .get(sheet)!
    .flat()
    .map((cell) => (cell as any)?.formula ?? '');
  const references: string[] = formulas
    .find((text) => text.startsWith(`=CTC.${name}(`))
    .split(/[()]/)[1]
    .split(',');
  return Promise.all(
    references.map((reference) => {
      const [, other = sheet, cells] = /^(?:'(.*)'!)?(.*)$/.exec(reference)!;
      return reference === '' ? null : workbook.read(workbook.names.get(cells) ?? parseAddress(other, cells));
    }),
  );
}

test("each function's example is laid out so that its formula gets the example's own arguments", async () => {
  for (const declaration of FUNCTIONS) {
    const [workbook, args] = [new MemoryWorkbook(), declaration.example()];
    await addSheet(workbook, 'Example', (plan) => layOutExample(plan, declaration, args, [[1, 2, 3]]));
    const width = (grid: Grid) => Math.max(...grid.map(({ length }) => length));
    const padded = (grid: Grid) => grid.map((row) => Array.from({ length: width(grid) }, (_, at) => row[at] ?? null));
    expect([declaration.name, ...(await argumentsOf(workbook, 'Example', declaration.name))]).toEqual([
      declaration.name,
      ...args.map((argument) => (argument === null ? null : asContents(padded(gridOf(argument))))),
    ]);
  }
});

test('a sheet that the host refuses halfway is removed', async () => {
  const workbook = new MemoryWorkbook();
  workbook.style = () => Promise.reject(new Error('refused'));
  await expect(addSheet(workbook, 'New', (plan) => plan.title('a', 'b'))).rejects.toThrow('refused');
  expect(await workbook.sheets()).toEqual(['Sheet1']);
});

test("a table's headers stand over what they head", async () => {
  const workbook = new MemoryWorkbook();
  const columns = [
    { header: 'root', value: () => 'SPXW' },
    { header: 'strike', value: (strike: number) => strike },
    { header: 'type', value: () => 'C', isCentred: true },
  ];
  await addSheet(workbook, 'Table', (plan) => plan.table(2, 0, columns, [4000, 4100]));
  const aligned = workbook.styles.filter(({ style }) => style.align);
  expect(aligned.map(({ area, style }) => `${address(area)} ${style.align}`)).toEqual(['B3 right', 'C3:C5 center']);
});

describe('a workbook of the first release, with a block and no market', () => {
  async function withBlock(tables: Record<string, Grid>, is1904 = false) {
    const workbook = Object.assign(new MemoryWorkbook(), { is1904 });
    await inOneStep(workbook, (step) => createBlock(step, blockValues(parseModel(SAMPLE_HESTON))));
    return open(tables, workbook);
  }
  const formulasOn = (workbook: MemoryWorkbook, sheet: string) => JSON.stringify(workbook.cells.get(sheet));

  test.each([false, true])('is marked to its quotes for a book, whose example prices (1904: %s)', async (is1904) => {
    const { pane, workbook } = await withBlock({ 'Chain!A1': chainOf('2026-01-13') }, is1904);
    expect((await answering(pane, addBookSheets)).notice).toMatch(/^Added the sheet CTC Book.*on CTC Trades\.$/);
    const options = `dateSystem=${is1904 ? 1904 : 1900}`;
    const trades = await workbook.read((await workbook.usedArea('CTC Trades'))!);
    const book = callFunction('BOOK', [pane.store.get().market!.text, trades, null, null, options]) as Cell[][];
    expect(recordsUnder(book, 'basis')[0]).toMatchObject({ expiry: '2026-04-17', price: expect.any(Number) });
    expect(formulasOn(workbook, 'CTC Book').includes('dateSystem=1904')).toBe(is1904);
  });

  test('gets prices from the model alone where it has no quotes', async () => {
    const { pane, workbook } = await withBlock({});
    await addPricingSheet(pane);
    expect(formulasOn(workbook, 'CTC Prices')).toContain('PRICE_CALL(ctc_model');
    expect(formulasOn(workbook, 'CTC Prices')).not.toContain('ctc_market');
  });

  test('is told when its book reads other cells than the quotes that were fitted', async () => {
    const subtitle =
      'Type your trades over the shaded examples. They are priced from ctc_model, marked to the quotes in';
    const book = (range: string) => [['CTC: book'], [`${subtitle} Chain!${range}.`]];
    const tables = {
      'Chain!A1': chainOf('2026-01-13'),
      'CTC Book!A1': book('A1:H99'),
      'CTC Book (2)!A1': book('A1:H473'),
    };
    const { notice } = await answering((await withBlock(tables)).pane, calibrate);
    expect(notice).toMatch(/marks\. CTC Book still reads other cells [^.]*\.$/);
  });

  test("never takes what is pasted on the vendor's sheet for its quotes", async () => {
    const { pane, workbook } = await withBlock({ 'Chain!A1': chainOf('2026-01-13') });
    await addVerifySheet(pane);
    workbook.rename('CTC Vendor', 'Broker');
    workbook.selected = workbook.put('Broker', 'A1', asContents(chainOf('2026-01-15')));
    expect(await toFit(pane)).toMatchObject({ asked: [], reading: { quotes: { date: '2026-01-13' } } });
  });
});

test('the sample is a day that the marks fit and the model does not, with no quote suspect or dropped as faulty', async () => {
  const { pane, workbook } = await open({});
  await addSample(pane);
  await judgeBlock(pane);
  const { verdict, rmsre, spx, reading } = pane.store.get().fit!;
  expect([verdict, rmsre > 0.03, spx.insideSpread! < 0.5]).toEqual(['good', true, true]);
  expect(reading.tallies.map(({ reason }) => reason)).toEqual(['', 'in the money', 'strike out of range']);
  expect(callFunction('MARKET_INFO', [pane.store.get().market!.text])).toContainEqual(['spxInsideSpread', 1]);
  expect((await answering(pane, addCheckSheet)).notice).toContain('0 quotes are suspect');
  expect(await workbook.sheets()).toContain('CTC Prices');
});
