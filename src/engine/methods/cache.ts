/** The one cache of pricing work. It is keyed on the model object, which is frozen, so that no entry can go stale. */
import { LRUCache } from 'lru-cache';
import { AccuracyError, orRefusal } from '../errors';
import { dynamicsOf, validModel } from '../models/model';
import type { Model } from '../models/types';
import type { Dynamics } from '../processes/types';

interface Entry {
  readonly value: unknown;
  readonly forget: () => void;
}

const MOST_BYTES = 48e6;
/** For a value that does not state its size: about that of a slice by Fourier inversion. */
const USUAL_BYTES = 1e5;

const byModel = new WeakMap<Model, { dynamics: Dynamics; kinds: Map<string, Map<number, Entry>> }>();
const recentlyUsed = new LRUCache<Entry, Entry>({ maxSize: MOST_BYTES, dispose: (entry) => entry.forget() });

/**
 * What `build` gives for this model, kind and t, kept until less recent work has filled the cache. An AccuracyError is
 * kept too, so that a hopeless expiry costs its time once. Every build for one model is given the same `Dynamics` object.
 * @param kind names the value, and every setting that it depends on
 */
export function cached<Value>(
  given: Model,
  kind: string,
  t: number,
  build: (dynamics: Dynamics, t: number, model: Model) => Value,
  bytesOf?: (value: Value) => number,
): Value {
  const model = byModel.has(given) ? given : validModel(given);
  let own = byModel.get(model);
  if (!own) byModel.set(model, (own = { dynamics: dynamicsOf(model), kinds: new Map() }));
  const { dynamics, kinds } = own;
  let entry = kinds.get(kind)?.get(t);
  if (entry) recentlyUsed.get(entry);
  else {
    const value = orRefusal(() => build(dynamics, t, model));
    const entries = kinds.get(kind) ?? new Map<number, Entry>();
    entry = { value, forget: () => entries.delete(t) && entries.size === 0 && kinds.delete(kind) };
    kinds.set(kind, entries.set(t, entry));
    const bytes = value instanceof AccuracyError || !bytesOf ? USUAL_BYTES : bytesOf(value);
    recentlyUsed.set(entry, entry, { size: Math.min(Math.ceil(bytes) + 1, MOST_BYTES / 2) });
  }
  if (entry.value instanceof AccuracyError) throw entry.value;
  return entry.value as Value;
}
