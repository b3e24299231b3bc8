import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { changeSetup } from '../../src/taskpane/setup/change';
import { DEFAULT_SETUP, parseSetup, SETUP_FORMAT } from '../../src/taskpane/setup/format';
import { DAMAGED_SETUP_KEY, SETUP_KEY } from '../../src/taskpane/setup/storage';
import { createPane, openPane } from '../../src/taskpane/state/pane';
import { ownLayout, VIX } from '../quotes/chain';
import { open, runtime, toFit } from './desk';
import { MemoryWorkbook } from './memoryWorkbook';

/** Workbooks hold set-ups like this one. Never edit it: add another file for a later format. */
const FORMAT_1 = readFileSync(join(__dirname, '../compatibility/setup-1.json'), 'utf8');
const FORMAT_2 = readFileSync(join(__dirname, '../compatibility/setup-2.json'), 'utf8');

async function openWith(stored: string) {
  const workbook = new MemoryWorkbook();
  workbook.cells.set('Chains', []);
  workbook.settings.set(SETUP_KEY, stored);
  const pane = createPane(workbook, runtime);
  await openPane(pane);
  return { pane, settings: workbook.settings };
}

test('a set-up of format 1 is read under its key, with every field meaning what it did', async () => {
  expect(SETUP_KEY).toBe('ctc.setup');
  const { quotes, fit, output } = JSON.parse(FORMAT_1);
  const unconfirmed = (value: string) => ({ value, givenFor: null });
  const { pane } = await openWith(FORMAT_1);
  expect(pane.store.get().notice).toBeNull();
  expect(pane.store.get().setup).toMatchObject({
    fit,
    output,
    quotes: {
      scope: 'selection',
      sheets: quotes.sheets,
      selections: quotes.selections,
      excluded: quotes.excluded,
      options: { conventions: 'paper', spxMaxDays: '180' },
      said: { date: unconfirmed('2026-01-14'), day: unconfirmed('2026-01-14') },
      tables: [
        { sheet: 'Chains', row: 2, column: 15, use: false },
        {
          sheet: 'Chains',
          row: 2,
          column: 1,
          said: { underlying: unconfirmed('VIX'), columns: unconfirmed('strike:#4') },
        },
      ],
    },
  });
});

test('a correction of format 1 still reads its table, once the user has confirmed it', async () => {
  const workbook = new MemoryWorkbook();
  const quotes = {
    options: { date: '2023-02-15' },
    tableOptions: { 'Chain!B3': { underlying: 'VIX' } },
    givenFor: '1f',
  };
  workbook.settings.set(SETUP_KEY, JSON.stringify({ format: 1, quotes }));
  const { pane } = await open({ 'Chain!B3': ownLayout(VIX).map((row) => row.slice(2)) }, workbook);
  const { asked, reading } = await toFit(pane, 'Keep');
  expect(asked).toEqual([expect.stringContaining('date 2023-02-15, underlying VIX for Chain!B3:F23')]);
  expect([reading?.quotes.date, reading?.quotes.expiries[0].market]).toEqual(['2023-02-15', 'VIX']);
});

test('a set-up of format 2 is read as it stands', () => {
  expect(parseSetup(FORMAT_2)).toMatchObject({ status: 'read', setup: JSON.parse(FORMAT_2) });
});

test('no field of format 1 has been renamed or dropped, which reading alone would not notice', () => {
  const stored = JSON.parse(FORMAT_1);
  for (const part of ['quotes', 'fit', 'output'] as const) {
    for (const field of Object.keys(stored[part])) {
      const wrong = { ...stored, [part]: { ...stored[part], [field]: [[{}]] } };
      expect([part, field, parseSetup(JSON.stringify(wrong)).status]).toEqual([part, field, 'damaged']);
    }
  }
});

test('a field that is absent takes its default', () => {
  expect(parseSetup('{"format":1,"fit":{"model":"JH"}}')).toEqual({
    status: 'read',
    setup: { ...DEFAULT_SETUP, fit: { ...DEFAULT_SETUP.fit, model: 'JH' } },
  });
});

test('fields that a later version added survive a save', async () => {
  const { pane, settings } = await openWith('{"format":1,"later":[1],"fit":{"laterToo":"x"}}');
  await changeSetup(pane, 'fit', { model: 'JH' });
  expect(JSON.parse(settings.get(SETUP_KEY)!)).toMatchObject({ later: [1], fit: { laterToo: 'x', model: 'JH' } });
});

describe('a set-up of a newer format', () => {
  const newer = JSON.stringify({ format: SETUP_FORMAT + 1, fit: 'unlike ours' });

  test('is reported and never overwritten, and the pane still takes changes', async () => {
    const { pane, settings } = await openWith(newer);
    expect(pane.store.get().notice?.text).toContain('newer CTC');
    await changeSetup(pane, 'fit', { model: 'JH' });
    expect(pane.store.get().setup.fit.model).toBe('JH');
    expect([...settings]).toEqual([[SETUP_KEY, newer]]);
  });

  test('is not overwritten when it arrives while the pane is open', async () => {
    const { pane, settings } = await openWith(FORMAT_1);
    settings.set(SETUP_KEY, newer);
    await changeSetup(pane, 'fit', { model: 'JH' });
    expect(settings.get(SETUP_KEY)).toBe(newer);
  });
});

test.each(['{"format":1,"fit":', '{"format":1,"fit":{"shift":"maybe"}}', 'null'])(
  'the damaged set-up %s is reported, and kept aside by the next save',
  async (damaged) => {
    const { pane, settings } = await openWith(damaged);
    expect(pane.store.get().notice?.text).toContain('could not be read');
    await changeSetup(pane, 'fit', { model: 'JH' });
    expect(settings.get(DAMAGED_SETUP_KEY)).toBe(damaged);
    expect(parseSetup(settings.get(SETUP_KEY)!)).toMatchObject({ setup: { fit: { model: 'JH' } } });
  },
);

test('a pane that opens while a cell is being edited does not save its defaults over the set-up', async () => {
  const workbook = new MemoryWorkbook();
  workbook.settings.set(SETUP_KEY, FORMAT_2);
  const { loadSetting } = workbook;
  workbook.loadSetting = () => Promise.reject(new Error('A cell is being edited.'));
  const pane = createPane(workbook, runtime);
  await openPane(pane);
  workbook.loadSetting = loadSetting;
  await changeSetup(pane, 'fit', { model: 'JH' });
  const stored = JSON.parse(FORMAT_2);
  expect(JSON.parse(workbook.settings.get(SETUP_KEY)!)).toEqual({ ...stored, fit: { ...stored.fit, model: 'JH' } });
});
