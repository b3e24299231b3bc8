/** Which quotes something was made from, in words. */
import { listed } from '../../engine/market/remarks';
import type { Model } from '../../engine/models/types';
import { longDate, modelTitle } from '../format';
import type { Reading } from '../state/types';
import { sheetsOf } from './find';

export const SAMPLE_SOURCE = 'the synthetic sample';

export function isSample({ used }: Reading): boolean {
  return used.some(({ kind }) => kind === 'sample');
}

/** `the quotes of 15 Feb 2023 in SPX, VIX`. */
export function describeQuotes(reading: Reading): string {
  if (isSample(reading)) return SAMPLE_SOURCE;
  const date = reading.quotes?.date;
  return `the quotes${date ? ` of ${longDate(date)}` : ''} in ${listed(sheetsOf(reading.used))}`;
}

/** `Heston, marked to the quotes of 15 Feb 2023 in Chain.` */
export function marketNote({ name, shift }: Model, source: string): string {
  return `${modelTitle(name, shift.length > 0)}, marked to ${source}.`;
}
