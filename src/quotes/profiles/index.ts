import { foldText, memoize } from '../values/text';
import { BROKERS } from './brokers';
import type { Profile } from './profile';
import { VENDORS } from './vendors';

export const PROFILES: readonly Profile[] = [...BROKERS, ...VENDORS];

const SIGNATURES = PROFILES.map(({ signature }) => signature.map((names) => names.split('|').map(foldText)));

const foldedName = memoize(foldText);

/** The first profile whose signature is among these headers. */
export function profileOf(headers: readonly string[]): Profile | null {
  const names = new Set(headers.map(foldedName));
  return (
    PROFILES.find((_, index) => SIGNATURES[index].every((either) => either.some((name) => names.has(name)))) ?? null
  );
}
