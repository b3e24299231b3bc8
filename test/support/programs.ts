import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The first of these programs that is on the PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** `describe` for tests that need something of the machine: skipped with a notice without it, and failed under CI. */
export function describeIf(isThere: unknown, notice: string, title: string, body: () => void) {
  if (isThere) return describe(title, body);
  if (process.env.CI === 'true') {
    return test(title, () => {
      throw new Error(notice);
    });
  }
  process.stderr.write(`Skipped "${title}": ${notice}\n`);
  return test.skip(title, () => undefined);
}
