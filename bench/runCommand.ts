import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

/** Runs `ctc` in a process of its own, as a user does. The memory is the peak of it all, workers included. */
export function runCommand(words: readonly string[]): { seconds: number; megabytes: number; stdout: string } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(__dirname, 'command.js'), ...words], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(stderr.split('\n').at(-1)) / 1024, stdout };
}
