import { formatModel } from '../../src/engine/models/text';
import { callFunction } from '../../src/functions';
import { calibrate, compare, recalibrate } from '../../src/taskpane/calibrate/actions';
import { lastModel } from '../../src/taskpane/calibrate/request';
import { changeSetup } from '../../src/taskpane/setup/change';
import { readHistory } from '../../src/taskpane/sheets/history';
import { asContents } from '../../src/taskpane/sheets/plan';
import { refreshNamed } from '../../src/taskpane/state/named';
import type { Pane } from '../../src/taskpane/state/types';
import { markBlock, restorePrevious } from '../../src/taskpane/write/actions';
import { addHistoryRow, addReportSheet } from '../../src/taskpane/write/records';
import { answering, chainOf, open } from './desk';
import type { MemoryWorkbook } from './memoryWorkbook';

const named = async (pane: Pane) => {
  const { block, market } = await refreshNamed(pane);
  return { model: formatModel(block!.model!), market: market?.text, note: market?.note };
};

async function lastLogged(workbook: MemoryWorkbook) {
  const [header, ...rows] = (await readHistory(workbook))!.rows;
  return Object.fromEntries(header.map((name, at) => [name, rows.at(-1)![at]]));
}

function setParameter(workbook: MemoryWorkbook, name: string, cells: (number | boolean)[]) {
  const row = workbook.cells.get('CTC Model')!.findIndex((cells) => cells?.[0] === name);
  workbook.put('CTC Model', `B${row + 1}`, [cells]);
}

/** Fits two days, and gives what the names held after the first. */
async function afterTwoFits() {
  const { pane, workbook } = await open({ 'Chain!A1': chainOf('2026-01-13') });
  await calibrate(pane);
  const first = await named(pane);
  workbook.put('Chain', 'A1', asContents(chainOf('2026-01-15')));
  await recalibrate(pane);
  return { pane, workbook, first };
}

test('a fit writes its block, the market that MARKET gives and its history row as one edit', async () => {
  const chain = chainOf('2026-01-13');
  const { pane, workbook } = await open({ 'Chain!A1': chain });
  await changeSetup(pane, 'output', { logsEachFit: true });
  const apply = jest.spyOn(workbook, 'apply');
  const { notice } = await answering(pane, calibrate);
  expect(notice).toBe('ctc_model now holds this fit to the quotes of 13 Jan 2026 in Chain, and ctc_market its marks.');
  expect(apply).toHaveBeenCalledTimes(1);
  const { model, market } = await named(pane);
  expect(market).toBe(callFunction('MARKET', [model, chain]));
  expect(await lastLogged(workbook)).toMatchObject({ 'model text': model, 'market text': market, quotes: 234 });
});

describe('once the previous parameters are restored', () => {
  test('so is their market, and the history, the report and Recalibrate take them', async () => {
    const { pane, workbook, first } = await afterTwoFits();
    expect(await named(pane)).not.toEqual(first);
    await restorePrevious(pane);
    expect(await named(pane)).toEqual(first);
    await addHistoryRow(pane);
    expect(await lastLogged(workbook)).toMatchObject({ 'model text': first.model, 'market text': first.market });
    await addReportSheet(pane);
    expect(workbook.cells.get('CTC Report')!.flat()).toContain(first.model);
    expect(formatModel(lastModel(pane.store.get())!)).toBe(first.model);
  });

  test('by a pane that was opened later, the history takes them from the cells', async () => {
    const { workbook, first } = await afterTwoFits();
    const { pane } = await open({}, workbook);
    await restorePrevious(pane);
    await addHistoryRow(pane);
    expect(await lastLogged(workbook)).toMatchObject({ 'quote date': 46035, 'market text': first.market });
  });

  test('from before there were markets, the discarded one does not stay', async () => {
    const { pane } = await afterTwoFits();
    await changeSetup(pane, 'output', { previousMarket: null });
    expect((await answering(pane, restorePrevious)).notice).toContain('ctc_market is empty');
    expect((await named(pane)).market).toBeUndefined();
  });
});

test('a block changed by hand is not logged beside the old market, and can be marked as it stands', async () => {
  const { pane, workbook } = await afterTwoFits();
  setParameter(workbook, 'rho', [-0.5]);
  expect((await answering(pane, addHistoryRow)).notice).toContain('has changed since ctc_market was made');
  const block = structuredClone(workbook.cells.get('CTC Model'));
  await markBlock(pane);
  expect((await named(pane)).market).toContain('rho=-0.5 ');
  expect(workbook.cells.get('CTC Model')).toEqual(block);
});

test("a block marked to a later day is logged under that day, without the earlier fit's figures", async () => {
  const { pane, workbook } = await afterTwoFits();
  workbook.put('Chain', 'A1', asContents(chainOf('2026-01-16')));
  await markBlock(pane);
  await addHistoryRow((await open({}, workbook)).pane);
  expect(await lastLogged(workbook)).toMatchObject({ 'quote date': 46038, RMSRE: null });
});

test.each([
  ['a formula', { formula: '=CTC.MARKET(ctc_model,A1:H9)' }, 'Mine'],
  ['a note', 'my note', 'CTC Market'],
])('%s under the name ctc_market is never overwritten', async (_, content, sheet) => {
  const { pane, workbook } = await open({ 'Chain!A1': chainOf('2026-01-13') });
  workbook.names.set('ctc_market', workbook.put('Mine', 'A1', [[content]]));
  await calibrate(pane);
  expect([workbook.at('Mine', 'A1'), workbook.names.get('ctc_market')?.sheet]).toEqual([[[content]], sheet]);
});

test("a history of the first release gains the market's column, beside the user's own", async () => {
  const { pane, workbook } = await afterTwoFits();
  const header = workbook.put('Log', 'A4', [['logged', 'model', 'model text']]);
  workbook.put('Log', 'D4', [['my remark'], ['calm']]);
  workbook.names.set('ctc_history', header);
  await addHistoryRow(pane);
  await addHistoryRow(pane);
  expect(await lastLogged(workbook)).toMatchObject({ 'my remark': null, 'market text': (await named(pane)).market });
  expect(workbook.at('Log', 'A4:Z4')[0].filter((name) => name === 'market text')).toHaveLength(1);
});

test("in a comparison the block's fix binds its own model alone", async () => {
  const { pane, workbook } = await afterTwoFits();
  setParameter(workbook, 'kappaU', [9, true]);
  await changeSetup(pane, 'fit', { compared: ['HESTON', 'JH'] });
  await compare(pane);
  const statuses = pane.store.get().comparison.map(({ fit }) => fit!.estimates.find(({ name }) => name === 'kappaU')!);
  expect(statuses.map(({ status }) => status === 'fixed')).toEqual([true, false]);
});

test('under manual calculation a write says that prices are stale, and offers to recalculate', async () => {
  const { pane, workbook } = await open({ 'Chain!A1': chainOf('2026-01-13') });
  workbook.isManual = true;
  await calibrate(pane);
  const { intent, text, actions } = pane.store.get().notice!;
  expect([intent, text, workbook.recalculations]).toEqual(['warning', expect.stringContaining('stale'), 0]);
  await actions![0].run();
  expect(workbook.recalculations).toBe(1);
});
