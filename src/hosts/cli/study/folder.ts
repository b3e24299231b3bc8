/** What a study keeps on disk. */
import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../engine/errors';
import type { Checkpoints } from '../../../engine/study/dispatcher';

const reasonOf = (error: unknown): string => (error as Error).message;

export function makeFolder(folder: string, flag: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`${flag} is ${folder}; it must be a folder that can be written to (${reasonOf(error)})`);
  }
}

/**
 * Replaces all these files or none. Each is written beside its place and then renamed into it, so that whoever reads a
 * path, and whenever the process is killed, finds the old file or the new one, never a part.
 */
export function writeAll(files: ReadonlyMap<string, string | Uint8Array>): void {
  const beside = (path: string, kind: 'new' | 'old'): string => `${path}.${process.pid}.${kind}.tmp`;
  const replaced: string[] = [];
  let path = '';
  try {
    for (const [target, contents] of files) {
      path = target;
      writeFileSync(beside(path, 'new'), contents);
      if (existsSync(path)) copyFileSync(path, beside(path, 'old'));
    }
    for (path of files.keys()) {
      renameSync(beside(path, 'new'), path);
      replaced.push(path);
    }
  } catch (error) {
    for (const done of replaced) {
      if (existsSync(beside(done, 'old'))) renameSync(beside(done, 'old'), done);
      else rmSync(done);
    }
    throw new InputError(
      `${path} cannot be written, so no file was replaced; close any program that has it open (${reasonOf(error)})`,
    );
  } finally {
    for (const target of files.keys()) {
      for (const kind of ['new', 'old'] as const) rmSync(beside(target, kind), { force: true });
    }
  }
}

/**
 * A file for each checkpoint, in a subfolder named after the code that fits, since another build may fit otherwise.
 * @param script the path of that code
 */
export function checkpointsIn(folder: string, script: string): Checkpoints {
  const build = join(folder, createHash('sha256').update(readFileSync(script)).digest('hex').slice(0, 12));
  makeFolder(build, 'checkpoints');
  const pathOf = (key: string): string => join(build, `${key}.json`);
  return {
    get(key) {
      try {
        return readFileSync(pathOf(key), 'utf8');
      } catch {
        return undefined;
      }
    },
    set: (key, text) => writeAll(new Map([[pathOf(key), text]])),
  };
}
