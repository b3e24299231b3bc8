import { createReadStream, statSync } from 'node:fs';
import { readFile as readBytes, stat } from 'node:fs/promises';
import { InputError } from '../../engine/errors';
import { findModel } from '../../engine/models/registry';
import { isMarketText } from '../../engine/surface/format';
import type { Argument } from '../../functions/declaration';
import type { NamedGrid } from '../../quotes/cells';
import { readFile } from '../../quotes/files';
import { refuseTooManyBytes } from '../../quotes/limits';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** A pipe has no size to ask for, so it is refused as soon as it has passed the limit. */
async function bytesOfPipe(pipe: AsyncIterable<Buffer>, name: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of pipe) {
    size += chunk.length;
    refuseTooManyBytes(size, `${name} has reached`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function bytesOf(path: string): Promise<Buffer> {
  try {
    if (path === '-') return await bytesOfPipe(process.stdin, 'stdin');
    const found = await stat(path);
    refuseTooManyBytes(found.size, `${path} is`);
    return await (found.isFile() ? readBytes(path) : bytesOfPipe(createReadStream(path), path));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path} cannot be read: ${REASONS[code] ?? message}`);
  }
}

/** UTF-8, or the UTF-16 that Windows PowerShell writes. `-` is stdin. */
export async function readText(path: string): Promise<string> {
  const bytes = await bytesOf(path);
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** Every sheet of every file: CSV, TSV or xlsx. */
export async function readGrids(paths: readonly string[]): Promise<NamedGrid[]> {
  const grids: NamedGrid[] = [];
  for (const path of paths) grids.push(...(await readFile(await bytesOf(path), path)));
  return grids;
}

/** A file as one range, with its sheets one under another. */
export async function readRange(path: string): Promise<NamedGrid> {
  const sheets = await readGrids([path]);
  return sheets.length === 1
    ? sheets[0]
    : Object.assign(
        sheets.flatMap((sheet) => [...sheet, []]),
        { name: path },
      );
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A model's name, its text or a market's, or a file that holds such text or a parameter block. */
export async function readModel(given: string): Promise<Argument> {
  if (findModel(given) || !isFile(given)) return given;
  const text = (await readText(given)).trim();
  return isMarketText(text) || /^(?!sep=)[\w\s=-]+=/i.test(text) ? text : readRange(given);
}
