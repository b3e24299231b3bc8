import type { Cell } from '../../src/quotes/cells';
import { runSelfTest } from '../../src/taskpane/start/selfTest';
import { MemoryWorkbook } from './memoryWorkbook';

/** A host that answers every formula with `answer`. */
async function selfTestOn(answer: () => Cell) {
  const workbook = new MemoryWorkbook();
  workbook.evaluate = answer;
  return { ...(await runSelfTest(workbook, new AbortController().signal)), sheets: await workbook.sheets() };
}

test('a host whose functions are not registered fails each formula, and the sheet is kept as evidence', async () => {
  const missing = { error: '#NAME?', message: '' };
  const { checks, keptSheet, sheets } = await selfTestOn(() => missing);
  expect(checks.filter(({ passed }) => passed).map(({ title }) => title)).toEqual(['Text stays text']);
  expect(checks[0].found).toBe('#NAME?');
  expect(sheets).toEqual(['Sheet1', keptSheet]);
});

test('it waits for busy cells, and a number that is nearly right fails', async () => {
  let reads = 0;
  const { checks } = await selfTestOn(() => (reads++ < 15 ? { error: '#BUSY!', message: '' } : 7.96556));
  expect(checks[0]).toMatchObject({ found: '7.96556', passed: false });
});

test('a cancelled self-test leaves no sheet', async () => {
  const workbook = new MemoryWorkbook();
  await expect(runSelfTest(workbook, AbortSignal.abort())).rejects.toThrow();
  expect(await workbook.sheets()).toEqual(['Sheet1']);
});
