/**
 * `npm run bench` runs every suite but the slow ones; `npm run bench -- pricing book` runs those named. With `--pairs 5`
 * each is run five times, in turn with QuantLib.
 */
import { fork } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSync, type BuildOptions } from 'esbuild';
import { median } from '../src/engine/math/median';
import type { Row, TimedRow, Yardstick } from './harness';
import { timeQuantLib } from './quantlib';
import { formatRow, HEADER } from './table';

const SUITES = join(__dirname, 'suites');
const BUILT = join(__dirname, '..', '.cache', 'bench');
const YARDSTICKS = { QS: '350-option Heston surface', QF: 'Heston fit to it' };

/** Bundled as the product is, since the loader that runs this file wraps functions in a way that slows hot loops. */
function bundle(name: string, options: BuildOptions): string {
  const outfile = join(BUILT, `${name}.js`);
  buildSync({ bundle: true, platform: 'node', target: 'node20', logLevel: 'error', outfile, ...options });
  return outfile;
}

/** In a process of its own, so that its first repetition is cold and its heap is its own. */
function runSuite(name: string, isNamed: boolean): Promise<{ rows: Row[]; hasPassed: boolean }> {
  const contents = `
    import { suite } from './${name}';
    const report = (row) => process.send(row);
    if (suite.isSlow && ${!isNamed}) report({ work: '${name}', skipped: 'it takes minutes; name it to run it' });
    else suite.run(report);`;
  const script = bundle(`${name}.suite`, { stdin: { contents, resolveDir: SUITES } });
  const rows: Row[] = [];
  return new Promise((resolve) =>
    fork(script, { execArgv: ['--expose-gc'], serialization: 'advanced' })
      .on('message', (row: Row) => rows.push(row))
      .on('close', (code) => resolve({ rows, hasPassed: code === 0 })),
  );
}

/** QuantLib's time for each yardstick that these rows are judged by, taken now. */
function timeYardsticks(rows: readonly Row[]): Map<Yardstick, number | undefined> {
  const needed = rows.flatMap((row) => ('target' in row && row.target && row.target.of !== 'ms' ? row.target.of : []));
  return new Map([...new Set(needed)].map((yardstick) => [yardstick, timeQuantLib(yardstick)?.warm]));
}

/** Runs a suite and then QuantLib, `pairs` times, since the machine's speed wanders. Each figure is the pairs' median. */
async function runPairs(name: string, isNamed: boolean, pairs: number): Promise<boolean> {
  const runs = [];
  for (let pair = 0; pair < pairs; pair++) {
    const run = await runSuite(name, isNamed);
    runs.push({ ...run, yardsticks: timeYardsticks(run.rows) });
    if (!run.hasPassed) break;
  }
  for (const [index, row] of runs[runs.length - 1].rows.entries()) {
    if (!('warm' in row)) {
      console.log(formatRow(row));
      continue;
    }
    const timings = runs.map(({ rows }) => rows[index] as TimedRow);
    const ratios = runs.map(
      ({ yardsticks }, at) => timings[at].warm / (yardsticks.get(row.target?.of as Yardstick) ?? NaN),
    );
    const [warm, cold] = [timings.map(({ warm }) => warm), timings.map(({ cold }) => cold)].map(median);
    console.log(formatRow({ ...row, warm, cold }, median(ratios)));
  }
  for (const yardstick of runs[0].yardsticks.keys()) {
    const work = `${yardstick}: QuantLib, ${YARDSTICKS[yardstick]}`;
    const value = median(runs.map(({ yardsticks }) => yardsticks.get(yardstick) ?? NaN));
    console.log(formatRow(Number.isNaN(value) ? { work, skipped: 'QuantLib is absent' } : { work, value, unit: 'ms' }));
  }
  return runs.every(({ hasPassed }) => hasPassed);
}

async function main(): Promise<number> {
  const { values, positionals: named } = parseArgs({
    options: { pairs: { type: 'string', default: '1' } },
    allowPositionals: true,
  });
  const known = readdirSync(SUITES).map((file) => basename(file, '.ts'));
  const unknown = named.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    console.error(`There is no suite "${unknown}"; there are ${known.join(', ')}.`);
    return 2;
  }
  bundle('worker', { entryPoints: [join(__dirname, '..', 'src', 'hosts', 'cli', 'worker.ts')] });
  bundle('command', { entryPoints: [join(__dirname, 'command.ts')] });
  console.log(`${cpus().length} × ${cpus()[0]?.model.trim()}, Node ${process.version}\n\n${HEADER.join('\n')}`);
  let exitCode = 0;
  for (const name of named.length > 0 ? named : known) {
    if (await runPairs(name, named.length > 0, Math.max(1, Number(values.pairs) || 1))) continue;
    console.log(`| ${name} | | | | | FAILED |`);
    exitCode = 1;
  }
  return exitCode;
}

void main().then((code) => (process.exitCode = code));
