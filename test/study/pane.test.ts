import { serialOfDate } from '../../src/engine/market/calendarDates';
import { entryText, type Table } from '../../src/engine/study/report/table';
import { summaryTables } from '../../src/engine/study/report/tables';
import type { Cell } from '../../src/quotes/cells';
import { createRuntime } from '../../src/runtime/runtime';
import { say } from '../../src/taskpane/quotes/actions';
import { changeSetup } from '../../src/taskpane/setup/change';
import { asContents } from '../../src/taskpane/sheets/plan';
import { createPane, openPane } from '../../src/taskpane/state/pane';
import { startStudy } from '../../src/taskpane/study/actions';
import { typicalModel } from '../calibration/markets';
import { describeOnBothHosts } from '../support/hosts';
import { MemoryWorkbook } from '../taskpane/memoryWorkbook';
import { User } from '../taskpane/user';
import { generateHistory, gridOf } from './history';
import { studyOf } from './support';

const days = generateHistory({ model: typicalModel('JH'), days: 5, noise: 0.01 });
const history = days.with(1, { ...days[1], rows: days[1].rows.slice(0, 3) });
const copied = (own: typeof days) =>
  gridOf(own)
    .map((row) => row.join('\t'))
    .join('\n');

/** The rows under a table's title, note and header. */
function rowsUnder(cells: Cell[][], { title, columns, rows }: Table): Cell[][] {
  const top = cells.findIndex(([first]) => first === title) + 3;
  return cells.slice(top, top + rows.length).map((row) => row.slice(0, columns.length));
}

test.each([
  ['date', days[0].date],
  ['spot', '1500'],
] as const)('a %s that was set for an earlier paste is questioned, and can be forgotten', async (option, value) => {
  const [workbook, runtime] = [new MemoryWorkbook(), createRuntime(null)];
  workbook.put('Sheet1', 'A1', asContents(gridOf(days.slice(0, 1))));
  const pane = createPane(workbook, runtime);
  await openPane(pane);
  await say(pane, option, value);
  await changeSetup(pane, 'fit', { study: { train: 9 } });
  workbook.put('Sheet1', 'A1', asContents(gridOf(days)));
  pane.store.subscribe(() => pane.store.get().question?.answer('Forget'));
  await startStudy(pane);
  runtime.dispose();
  expect(pane.store.get().setup.quotes.said).toEqual({});
  expect(pane.store.get().notice?.text).toContain('the quotes are of 5 dates');
});

describeOnBothHosts(
  'a study in the pane',
  (host) => {
    let user: User;
    beforeAll(() => void (user = new User(host())));

    test('one date is refused, with the reason', async () => {
      await host().keepOnly('Days');
      await host().paste('Days', 'A1', copied(history.slice(0, 1)));
      await user.view('Study');
      expect(await user.press('Run the study')).toContain('The quotes are of one date');
    });

    test('so is a training that leaves no day to test', async () => {
      await host().paste('Days', 'A1', copied(history));
      await user.box('Composite Heston').uncheck();
      await user.box('Composite JH').uncheck();
      await user.type('Days to train on', '5');
      expect(await user.press('Run the study')).toContain('"Days to train on" is 5, and the quotes are of 5 dates');
      await user.sees('5 dates, from 4 Apr 2007 to 2 May 2007.');
    });

    test("it writes the command line's tables, and shows their headline", async () => {
      await user.type('Days to train on', '2');
      expect(await user.press('Run the study')).toBe('Added the sheet CTC Study. Left out: 1 day.');
      const cells = await host().readSheet('CTC Study');
      const tables = summaryTables((await studyOf(history, { models: 'HESTON,JH', train: 2 })).study);
      for (const table of tables.filter(({ id }) => ['headline', 'leftOut', 'errors', 'maturity'].includes(id))) {
        const expected = table.rows.map((row) =>
          row.map((entry, at) => {
            if (table.columns[at].format === 'date') return serialOfDate(String(entry));
            return typeof entry === 'number' ? expect.closeTo(entry, 3) : entry;
          }),
        );
        expect(rowsUnder(cells, table)).toEqual(expected);
      }
      expect(cells.map(([first]) => first)).toEqual(expect.arrayContaining(tables.map(({ title }) => title)));

      const shown = await user.table('Mean error');
      expect(shown.map(([model]) => model)).toEqual(['Heston', 'JH']);
      const written = rowsUnder(cells, tables[0]).map((row) => entryText(100 * Number(row[5]), 'statistic'));
      expect(shown[1].slice(1)).toEqual(written.map((text) => `${text}%`));
      expect(await user.faults()).toEqual([]);
    });

    test('its sheet is not taken for quotes, nor overwritten by the next study', async () => {
      expect(await user.press('Run the study')).toMatch(/^Added the sheet CTC Study.+\. Left out: 1 day\.$/);
    });
  },
  { paneWidth: 320 },
);
