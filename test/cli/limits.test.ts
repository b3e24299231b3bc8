import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { writeAll } from '../../src/hosts/cli/study/folder';
import { bundledCli } from '../support/bundledCli';

const { run, file, script } = bundledCli();
const HESTON = 'HESTON kappaU=2 thetaU=0.04 sigmaU=0.6 rho=-0.7 u0=0.03';

test('stdin that never ends is refused at the limit', async () => {
  const child = spawn(process.execPath, [script, 'quotes', '-']);
  const megabyte = Buffer.alloc(1e6, '1,');
  const endless = new Readable({ read: () => endless.push(megabyte) });
  endless.pipe(child.stdin).on('error', () => endless.destroy());
  const [[message], [status]] = await Promise.all([once(child.stderr, 'data'), once(child, 'exit')]);
  expect([status, String(message)]).toEqual([1, expect.stringMatching(/stdin has reached 251 MB; the limit is 250/)]);
}, 60_000);

test.each([',', ';'])('a parameter block may begin with sep=%s', (mark) => {
  const rows = [
    ['model', 'HESTON'],
    ...HESTON.split(' ')
      .slice(1)
      .map((entry) => entry.split('=')),
  ];
  const across = [0, 1].map((column) => rows.map((row) => row[column]));
  for (const block of [rows, across]) {
    const text = [`sep=${mark}`, ...block.map((row) => row.join(mark))].join('\r\n');
    expect(run(['eval', 'MODEL', file('block.csv', text)]).stdout.trim()).toBe(HESTON);
  }
});

test("users' text is never printed as a formula", () => {
  const trades = file('trades.csv', 'underlying,t,strike,type,quantity\n=A1&B1,0.5,100,C,-2\n');
  const cells = run(['eval', 'BOOK', HESTON, trades, '', '', 'spot=100']).stdout.split('\n')[1].split('\t');
  expect(cells).toEqual(expect.arrayContaining(["'=A1&B1", '-2']));
});

test('reports are all replaced, or none', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ctc-'));
  const [first, second, third] = ['a', 'b', 'c'].map((name) => join(folder, name));
  writeFileSync(first, 'old');
  mkdirSync(third);
  const files = new Map([first, second, third].map((path) => [path, 'new']));
  expect(() => writeAll(files)).toThrow(/c cannot be written, so no file was replaced/);
  expect([readdirSync(folder), readFileSync(first, 'utf8')]).toEqual([['a', 'c'], 'old']);
  rmSync(third, { recursive: true });
  writeAll(files);
  expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(['new', 'new', 'new']);
  rmSync(folder, { recursive: true });
});
