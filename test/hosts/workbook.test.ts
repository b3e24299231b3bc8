import type { Area, Content } from '../../src/taskpane/workbook';
import { describeOnBothHosts } from '../support/hosts';
import { parseAddress } from '../support/standIn/addresses';

const formula = (text: string) => ({ formula: text });

describeOnBothHosts('The Workbook contract', (host) => {
  let sheet: string;
  const at = (address: string): Area => parseAddress(sheet, address);
  beforeEach(async () => void (sheet = await host().workbook.addSheet("Desk's data")));

  test('a new sheet is empty, and gets the nearest free name that Excel allows', async () => {
    const { workbook } = host();
    expect(await workbook.usedArea(sheet)).toBeNull();
    expect(await workbook.addSheet("desk's DATA")).toBe("desk's DATA (2)");
    expect(await workbook.addSheet('Fit 2023/02/15: a very long name indeed')).toBe('Fit 2023-02-15- a very long nam');
    await workbook.deleteSheet("desk's DATA (2)");
    expect((await workbook.sheets()).slice(-2)).toEqual([sheet, 'Fit 2023-02-15- a very long nam']);
  });

  test('text stays text, whatever it looks like', async () => {
    const texts = [
      '=1+1',
      '+5',
      '-x',
      '@SUM(1)',
      '<b>x</b>',
      "'quoted",
      '007',
      '1e5',
      'TRUE',
      '2023-02-15',
      '#N/A',
      'κ_u',
    ];
    await host().setCells(sheet, 'A1', [texts, texts.map((_, i) => formula(`=ISTEXT(${'ABCDEFGHIJKL'[i]}1)`))]);
    expect(await host().workbook.read(at('A1:L2'))).toEqual([texts, texts.map(() => true)]);
    expect(await host().workbook.readContents(at('A1:L1'))).toEqual([texts]);
  });

  test('values come back to the bit, a null clears, and contents can be put back', async () => {
    const { workbook } = host();
    const contents: Content[][] = [
      [0.1 + 0.2, -1e-300, 0],
      [true, false, null],
      [formula('=B2*2'), formula('=1/0'), 'text'],
    ];
    await workbook.write(at('B2:D4'), contents);
    const values = [...contents.slice(0, 2), [(0.1 + 0.2) * 2, { error: '#DIV/0!', message: '' }, 'text']];
    const read = await workbook.read(at('B2:D4'));
    expect(read.slice(0, 2)).toEqual(values.slice(0, 2));
    expect(read[2]).toEqual([expect.closeTo(0.6, 14), ...values[2].slice(1)]);
    expect(await workbook.usedArea(sheet)).toEqual(at('B2:D4'));
    expect(await workbook.readContents(at('B2:D4'))).toEqual(contents);

    await workbook.write(
      at('B2:D4'),
      contents.map((row) => row.map(() => null)),
    );
    expect(await workbook.usedArea(sheet)).toBeNull();
  });

  test('contents of the wrong shape are refused with no cell touched', async () => {
    await expect(host().workbook.write(at('A1:B2'), [[1, 2], [3]])).rejects.toThrow('are not 2 rows of 2');
    expect(await host().workbook.usedArea(sheet)).toBeNull();
  });

  test('a range of more than 5 MB is written and read whole', async () => {
    const rows = Array.from({ length: 3000 }, (_, row) => [row, `${row} `.padEnd(2000, 'é')]);
    await host().workbook.write(at('A1:B3000'), rows);
    expect(JSON.stringify(await host().workbook.read(at('A1:B3000'))) === JSON.stringify(rows)).toBe(true);
    await host().workbook.deleteSheet(sheet);
  });

  test('the selection is where it was put', async () => {
    await host().workbook.select(at('C1500:E1502'));
    expect(await host().workbook.selection()).toEqual(at('C1500:E1502'));
    expect(await host().workbook.activeSheet()).toBe(sheet);
  });

  test('a name feeds formulas, can be moved, follows its cells and dies with them', async () => {
    const { workbook } = host();
    expect(await workbook.namedArea('legs')).toBeNull();
    await host().setCells(sheet, 'A1', [[formula('=SUM(LEGS)')], [1], [2], [10], [20]]);
    expect(await workbook.read(at('A1'))).toEqual([[{ error: '#NAME?', message: '' }]]);
    await workbook.setName('legs', at('A2:A3'));
    expect(await workbook.read(at('A1'))).toEqual([[3]]);
    await workbook.setName('legs', at('A4:A5'));
    expect(await workbook.read(at('A1'))).toEqual([[30]]);
    await host().deleteRows(sheet, 2, 2);
    expect(await workbook.namedArea('LEGS')).toEqual(at('A2:A3'));
    await host().deleteRows(sheet, 2, 2);
    expect(await workbook.namedArea('legs')).toBeNull();
    await workbook.setName('legs', at('B2'));
    expect(await workbook.namedArea('legs')).toEqual(at('B2'));
    await workbook.deleteSheet(sheet);
    expect(await workbook.namedArea('legs')).toBeNull();
  });

  test('a protected sheet, a cell in edit mode and a deleted sheet are explained, and the next try works', async () => {
    const { workbook } = host();
    const write = (value: number) => workbook.write(at('A1'), [[value]]);
    await write(1);
    await host().protect(sheet);
    await expect(write(2)).rejects.toThrow(`The sheet "${sheet}" is protected`);
    await expect(workbook.style([{ area: at('A1'), style: { bold: true } }])).rejects.toThrow('is protected');
    await host().protect(sheet, false);
    await workbook.select(at('A1'));
    await host().edit();
    await expect(write(3)).rejects.toThrow('A cell is being edited');
    await host().edit(false);
    expect(await workbook.read(at('A1'))).toEqual([[1]]);
    await write(4);
    expect(await workbook.read(at('A1'))).toEqual([[4]]);
    await workbook.deleteSheet(sheet);
    await expect(write(5)).rejects.toThrow('has been deleted or renamed');
    await expect(workbook.read(at('A1'))).rejects.toThrow('has been deleted or renamed');
  });

  test('edits on two sheets and a name are undone in one step', async () => {
    const { workbook } = host();
    const other = parseAddress(await workbook.addSheet('Other'), 'B2');
    await workbook.apply([
      { area: at('A1:A2'), contents: [[1], [2]] },
      { area: at('A1:A2'), name: 'fitted' },
      { area: at('C1'), contents: [[formula('=SUM(fitted)')]] },
    ]);
    await workbook.select(at('A1'));
    await workbook.apply([
      { area: at('A1:A3'), contents: [[10], [20], [30]] },
      { area: at('A1:A3'), name: 'fitted' },
      { area: other, contents: [['market']] },
      { area: other, name: 'marked' },
      { area: other, style: { bold: true } },
    ]);
    expect(await host().readCell(sheet, 'C1')).toBe(60);
    await host().undo();
    expect(await workbook.read(at('A1:C3'))).toEqual([
      [1, null, 3],
      [2, null, null],
      [null, null, null],
    ]);
    expect([await workbook.namedArea('fitted'), await workbook.namedArea('marked')]).toEqual([at('A1:A2'), null]);
    expect(await workbook.read(other)).toEqual([[null]]);
  });

  test('edits of which one is refused change nothing', async () => {
    const { workbook } = host();
    const locked = parseAddress(await workbook.addSheet('Locked'), 'A1');
    await host().protect(locked.sheet);
    const edits = [at('A1'), locked].map((area) => ({ area, contents: [[1]] }));
    await expect(workbook.apply(edits)).rejects.toThrow('The sheet "Locked" is protected');
    await host().protect(locked.sheet, false);
    expect(await workbook.usedArea(sheet)).toBeNull();
  });

  test('a sheet keeps its id when it is renamed', async () => {
    const { id } = (await host().workbook.sheetIds()).find(({ name }) => name === sheet)!;
    await host().renameSheet(sheet, 'Renamed');
    expect(await host().workbook.sheetIds()).toContainEqual({ name: 'Renamed', id });
  });

  test('styles leave values alone', async () => {
    await host().setCells(sheet, 'A1', [[44972, '5']]);
    const style = { bold: true, fill: '#DDEBF7', numberFormat: 'yyyy-mm-dd', align: 'right', columnWidth: 14 } as const;
    await host().workbook.style([{ area: at('A1:B2'), style }]);
    const highlights = [{ text: '5', fill: '#FFC7CE', colour: '#9C0006' }];
    await host().workbook.style([
      { area: at('B1:B3'), style: { choices: ['C', 'P'], highlights, freezesRows: true, isTable: true } },
    ]);
    expect(await host().workbook.read(at('A1:B1'))).toEqual([[44972, '5']]);
  });

  test('an edit is reported with its sheet', async () => {
    await host().page.evaluate('void (window.heard = []), void ctc.workbook.onChange((sheet) => heard.push(sheet))');
    await host().paste(sheet, 'A1', '1\t2');
    await host().page.waitForFunction((sheet) => (window as any).heard.includes(sheet), sheet);
    expect(await host().readCells(sheet, 'A1:B1')).toEqual([[1, 2]]);
  });

  test('settings, names and live formulas are there when the workbook is opened again', async () => {
    const { workbook } = host();
    expect(await workbook.loadSetting('test.setup')).toBeNull();
    await workbook.saveSetting('test.setup', '{"version":1}');
    await host().setCells(sheet, 'A1', [[0.2, formula('=CTC.BLACK("C",100,100,1,vol)')]]);
    await workbook.setName('vol', at('A1'));
    await host().reopen();
    expect(await workbook.loadSetting('test.setup')).toBe('{"version":1}');
    await host().setCells(sheet, 'A1', [[0.4]]);
    // 100·(2·N(0.2) − 1)
    expect(await host().readCell(sheet, 'B1')).toBeCloseTo(15.8519418878206, 10);
    expect(await workbook.usesDate1904()).toBe(false);
  });
});
