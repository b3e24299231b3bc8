import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { describeIf } from './programs';

/** Real quotes are licensed to their vendors, so they lie outside the project. */
const DATA_FOLDER = process.env.CTC_DATA ?? resolve(__dirname, '../../../shared/data');

export const hasMarketData = existsSync(DATA_FOLDER);

export const dataPath = (...parts: string[]) => resolve(DATA_FOLDER, ...parts);

/** `describe` for tests that read real quotes: skipped with a notice where they are absent, and failed under CI. */
export function describeWithData(title: string, body: () => void) {
  return describeIf(hasMarketData, `no market data in ${DATA_FOLDER} (set CTC_DATA)`, title, body);
}
