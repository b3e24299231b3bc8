import fc from 'fast-check';
import { createModel } from '../../src/engine/models/model';
import { MODELS } from '../../src/engine/models/registry';
import { formatModel, parseModel } from '../../src/engine/models/text';
import type { Model } from '../../src/engine/models/types';
import { transpose } from '../../src/functions/arguments/ranges';
import { blockValues, type BlockValues } from '../../src/taskpane/block/entries';
import { MODEL_NAME, readBlock } from '../../src/taskpane/block/read';
import { writeBlock } from '../../src/taskpane/block/write';
import type { Ask } from '../../src/taskpane/state/types';
import type { Content } from '../../src/taskpane/workbook';
import { inOneStep } from '../../src/taskpane/write/step';
import { MemoryWorkbook } from './memoryWorkbook';

const HESTON = 'HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03';
const REFIT = 'HESTON kappaU=3 thetaU=0.05 sigmaU=0.9 rho=-0.7 u0=0.02';
const LONGER = `${REFIT} spot=4100 rate30d=0.04 rate365d=0.05 dividend365d=0.015`;
const JH = 'JH kappaU=2.7 thetaU=0.5 eta=4.1 C=0.2 G=2.2 M=22 Y=1.6 u0=0.1';

const USERS_BLOCK: Content[][] = [
  ['name', 'value', 'fix', 'min', 'max'],
  ['Model', 'Heston', null, null, null],
  ['κ', 2, null, 1, 5],
  ['theta', 0.04, null, null, null],
  ['sigma', 0.6, null, null, null],
  ['rho', -0.7, true, null, null],
  ['v0', 0.03, null, null, null],
];

const neverAsks: Ask = (title) => Promise.reject(new Error(`asked "${title}"`));
const answers = (choice: string | null) => jest.fn<ReturnType<Ask>, Parameters<Ask>>(async () => choice);

function withBlock(rows = USERS_BLOCK) {
  const workbook = new MemoryWorkbook();
  workbook.names.set(MODEL_NAME, workbook.put('Sheet1', 'B2', rows));
  return workbook;
}

const put = (workbook: MemoryWorkbook, values: BlockValues, ask: Ask) =>
  inOneStep(workbook, (step) => writeBlock(step, values, ask));
const write = (workbook: MemoryWorkbook, text: string, ask = neverAsks) =>
  put(workbook, blockValues(parseModel(text)), ask);
const modelIn = async (workbook: MemoryWorkbook) => formatModel((await readBlock(workbook))!.model!);

test('the first block goes to a new sheet, under the name', async () => {
  const workbook = new MemoryWorkbook();
  await write(workbook, LONGER);
  expect(await modelIn(workbook)).toBe(LONGER);
  expect(await workbook.usedArea('Sheet1')).toBeNull();
});

test("an update changes values alone, and keeps the user's spellings, bounds and notes in their rows", async () => {
  const workbook = withBlock();
  workbook.put('Sheet1', 'G4', [['desk view']]);
  await write(workbook, REFIT);
  expect(workbook.at('Sheet1', 'B4:G8')).toEqual([
    ['κ', 3, null, 1, 5, 'desk view'],
    ['theta', 0.05, null, null, null, null],
    ['sigma', 0.9, null, null, null, null],
    ['rho', -0.7, true, null, null, null],
    ['v0', 0.02, null, null, null, null],
  ]);
});

test('the name grows with the block, and a shorter block leaves no old knot under it', async () => {
  const workbook = withBlock();
  await write(workbook, LONGER);
  expect(await modelIn(workbook)).toBe(LONGER);
  await write(workbook, `${HESTON} spot=4200 rate90d=0.03`);
  expect(await modelIn(workbook)).toBe(`${HESTON} spot=4200 rate90d=0.03`);
});

test("a bound on a parameter that the next model lacks is set aside, and returns with that parameter's model", async () => {
  const workbook = withBlock();
  await write(workbook, JH);
  expect(await modelIn(workbook)).toBe(JH);
  expect(workbook.at('Sheet1', 'B7:D7')).toEqual([['(rho)', null, true]]);
  await write(workbook, HESTON);
  expect((await readBlock(workbook))!.constraints).toEqual({ kappaU: { min: 1, max: 5 }, rho: { fix: -0.7 } });
});

test('v0 as a spelling of u0 is corrected for a model that has both', async () => {
  const workbook = withBlock();
  const composite = `${REFIT.replace('HESTON', 'COMPOSITE_HESTON')} kappaV=4 thetaV=1 sigmaV=0.5 v0=1.5`;
  await write(workbook, composite);
  expect(await modelIn(workbook)).toBe(composite);
});

test('a transposed block grows to the right', async () => {
  const workbook = withBlock(transpose(USERS_BLOCK) as Content[][]);
  await write(workbook, LONGER);
  expect(await modelIn(workbook)).toBe(LONGER);
  expect(workbook.names.get(MODEL_NAME)).toMatchObject({ rows: 5, columns: 11 });
});

test("a name for a model's text form gets the new text", async () => {
  const workbook = withBlock([[HESTON]]);
  await write(workbook, LONGER);
  expect(workbook.at('Sheet1', 'B2')).toEqual([[LONGER]]);
});

describe('where the block would grow into other cells', () => {
  const crowded = () => {
    const workbook = withBlock();
    workbook.put('Sheet1', 'E10', [['mine']]);
    return workbook;
  };

  test('it asks, and a refusal changes nothing', async () => {
    const [workbook, ask] = [crowded(), answers(null)];
    expect(await write(workbook, LONGER, ask)).toBeNull();
    expect(ask.mock.calls[0][1]).toContain('Sheet1!B9:F12');
    expect(workbook.cells).toEqual(crowded().cells);
  });

  test('a new sheet takes the name and the bounds, and the old cells stay', async () => {
    const workbook = crowded();
    await write(workbook, LONGER, answers('Use a new sheet'));
    expect(await modelIn(workbook)).toBe(LONGER);
    expect((await readBlock(workbook))!.constraints.kappaU).toEqual({ min: 1, max: 5 });
    expect(workbook.cells.get('Sheet1')).toEqual(crowded().cells.get('Sheet1'));
  });

  test('a bound typed while the question stands is kept', async () => {
    const workbook = crowded();
    await write(workbook, LONGER, async () => (workbook.put('Sheet1', 'F4', [[9]]), 'Overwrite'));
    expect((await readBlock(workbook))!.constraints.kappaU).toEqual({ min: 1, max: 9 });
    expect(await modelIn(workbook)).toBe(LONGER);
  });

  test('leave to overwrite some cells is no leave for others, once the block has moved', async () => {
    const [workbook, ask] = [crowded(), answers(null)];
    ask.mockImplementationOnce(async () => {
      workbook.names.set(MODEL_NAME, workbook.put('Sheet1', 'H2', USERS_BLOCK));
      workbook.put('Sheet1', 'H10', [['mine too']]);
      return 'Overwrite';
    });
    expect(await write(workbook, LONGER, ask)).toBeNull();
    expect(ask.mock.calls[1][1]).toContain('Sheet1!H9:L12');
    expect(workbook.at('Sheet1', 'E10:H10')).toEqual([['mine', null, null, 'mine too']]);
  });

  test('overwritten cells are cleared, and never become bounds', async () => {
    const workbook = crowded();
    await write(workbook, LONGER, answers('Overwrite'));
    expect(await modelIn(workbook)).toBe(LONGER);
    expect(workbook.at('Sheet1', 'E10')).toEqual([[null]]);
  });
});

test('a formula in a value is replaced only with leave, and comes back with the previous parameters', async () => {
  const workbook = withBlock();
  workbook.evaluate = () => 0.04;
  workbook.put('Sheet1', 'C5', [[{ formula: '=0.2^2' }]]);
  const ask = answers('Overwrite');
  const { previous } = (await write(workbook, LONGER, ask))!;
  expect(ask.mock.calls[0][1]).toContain('thetaU');
  await put(workbook, previous!, neverAsks);
  expect(workbook.at('Sheet1', 'C5')).toEqual([[{ formula: '=0.2^2' }]]);
  expect(await modelIn(workbook)).toBe(HESTON);
});

test('cells under the name that are no block are never written to', async () => {
  const workbook = withBlock([['budget', 12]]);
  await write(workbook, HESTON, answers('Use a new sheet'));
  expect(workbook.at('Sheet1', 'B2:C2')).toEqual([['budget', 12]]);
  expect(await modelIn(workbook)).toBe(HESTON);
});

test('a longer block and its name are one edit, and a refusal of it leaves no new sheet behind', async () => {
  const workbook = withBlock();
  const apply = jest.spyOn(workbook, 'apply').mockRejectedValue(new Error('protected'));
  await expect(write(workbook, LONGER)).rejects.toThrow('protected');
  expect(apply.mock.calls).toMatchObject([[[{ contents: expect.any(Array) }, { name: MODEL_NAME }]]]);
  workbook.names.clear();
  await expect(write(workbook, LONGER)).rejects.toThrow('protected');
  expect(workbook.cells).toEqual(withBlock().cells);
});

test('through any run of models and notes, the block reads back exactly and each note stays by its name', async () => {
  const curve = fc
    .uniqueArray(fc.constantFrom(10, 30, 90, 180, 365), { maxLength: 4 })
    .map((days) => days.map((each) => ({ days: each, value: each / 10_000 })));
  const model: fc.Arbitrary<Model> = fc
    .tuple(fc.constantFrom(...MODELS), curve, curve, fc.constantFrom(null, 4100))
    .map(([{ name, typical }, shift, rate, spot]) => createModel(name, typical, shift, { spot, rate, dividend: [] }));
  const steps = fc.array(fc.tuple(model, fc.nat(30), fc.constantFrom(5, 6)), { minLength: 2, maxLength: 6 });

  const property = fc.asyncProperty(steps, async (run) => {
    const workbook = new MemoryWorkbook();
    const notes = new Map<string, Content>();
    for (const [next, offset, column] of run) {
      const { area } = (await put(workbook, blockValues(next), neverAsks))!;
      expect((await readBlock(workbook))!.model).toEqual(next);
      const rows = await workbook.readContents({ ...area, columns: 7 });
      for (const [note, name] of notes) {
        expect(String(rows.find((row) => row.includes(note))?.[0]).replace(/[()]/g, '')).toBe(name);
      }
      const row = 1 + (offset % (area.rows - 1));
      if (rows[row][0] === null || notes.has(`on ${row} ${column}`)) continue;
      await workbook.write({ ...area, row: area.row + row, column, rows: 1, columns: 1 }, [[`on ${row} ${column}`]]);
      notes.set(`on ${row} ${column}`, String(rows[row][0]).replace(/[()]/g, ''));
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 60 });
});
