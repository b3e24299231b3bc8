#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { CommanderError } from 'commander';
import { respellFlags } from './flags';
import { printRemarks, showProgress } from './output';
import { createProgram } from './program';

const BAD_INPUT = 1;
const BAD_USAGE = 2;

function fail(error: unknown): void {
  showProgress('');
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else {
    printRemarks('error', [error instanceof Error ? error.message : String(error)]);
    process.exitCode = BAD_INPUT;
  }
}

// A reader such as `head` may close the pipe once it has enough, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(error);
  process.exit();
});

// V8 would let the heap grow fourfold between collections, which doubles the peak memory of reading a large file.
setFlagsFromString('--heap-growing-percent=20');
// A command is over before deep inlining pays: with its usual budget of 920, V8 compiles for as long as a fit runs.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');

const program = createProgram();
program.parseAsync(respellFlags(program, process.argv.slice(2)), { from: 'user' }).catch(fail);
